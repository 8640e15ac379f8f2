"""Compiled loops over a grid of depths. A point is (column, row, depth), in fractions of cells."""

import numpy as np

from uwlib.common.checks import Booleans, Floats
from uwlib.common.compiled import compiled

ROUNDING_M = 1e-6


@compiled
def _is_over(depths_m: Floats, column: float, row: float) -> bool:
    rows, columns = depths_m.shape
    return -0.5 <= column <= columns - 0.5 and -0.5 <= row <= rows - 0.5


@compiled
def _cell_m(depths_m: Floats, column: float, row: float) -> float:
    rows, columns = depths_m.shape
    return depths_m[min(int(row + 0.5), rows - 1), min(int(column + 0.5), columns - 1)]


@compiled
def _ground_m(depths_m: Floats, column: float, row: float) -> float:
    """Bilinear, and level in the outer half cell. A corner with no data is the others' mean."""
    rows, columns = depths_m.shape
    column, row = min(max(column, 0.0), columns - 1.0), min(max(row, 0.0), rows - 1.0)
    left, low = min(int(column), columns - 2), min(int(row), rows - 2)
    total = summed_m = lacking = 0.0
    known = 0
    for up in range(2):
        for right in range(2):
            corner_m = depths_m[low + up, left + right]
            across, along = abs(1 - right - (column - left)), abs(1 - up - (row - low))
            if np.isnan(corner_m):
                lacking += across * along
            else:
                total += corner_m * across * along
                summed_m, known = summed_m + corner_m, known + 1
    return total + lacking * summed_m / max(known, 1)


@compiled
def _is_free(depths_m: Floats, column: float, row: float, depth_m: float) -> bool:
    on_land = depth_m >= 0 and not _cell_m(depths_m, column, row) > 0
    return not on_land and depth_m <= _ground_m(depths_m, column, row) + ROUNDING_M


@compiled
def ground(depths_m: Floats, points: Floats) -> Floats:
    found_m = np.full(len(points), np.nan)
    for index in range(len(points)):
        column, row = points[index, 0], points[index, 1]
        if _is_over(depths_m, column, row) and not np.isnan(_cell_m(depths_m, column, row)):
            found_m[index] = _ground_m(depths_m, column, row)
    return found_m


@compiled
def free(depths_m: Floats, points: Floats) -> Booleans:
    found = np.zeros(len(points), np.bool_)
    for index in range(len(points)):
        column, row, depth_m = points[index, 0], points[index, 1], points[index, 2]
        found[index] = _is_over(depths_m, column, row) and _is_free(depths_m, column, row, depth_m)
    return found


@compiled
def _raised_m(depths_m: Floats, column: float, row: float, depth_m: float, by_m: float) -> float:
    """The depth of a link's end. Raising it never takes it out of the water."""
    if not _is_over(depths_m, column, row):
        return depth_m
    ground_m = _ground_m(depths_m, column, row)
    in_sea = ground_m > 0 and _cell_m(depths_m, column, row) > 0
    return min(depth_m, max(ground_m - by_m, 0.0) if in_sea else min(ground_m, 0.0) - by_m)


@compiled
def _next_line(start: float, change: float, share: float) -> float:
    """The share of a link at which it next crosses a multiple of half a cell."""
    if change == 0:
        return np.inf
    halves = 2 * (start + share * change)
    line = np.floor(halves + 1e-9) + 1 if change > 0 else np.ceil(halves - 1e-9) - 1
    return (line / 2 - start) / change


@compiled
def _is_clear(
    depths_m: Floats,
    column: float,
    row: float,
    depth_m: float,
    east: float,
    north: float,
    down_m: float,
    gaps_only: bool,
) -> bool:
    """Between two such lines the link's height above the ground is a parabola: check its lowest."""
    first = 0.0
    while first < 1:
        last = min(_next_line(column, east, first), _next_line(row, north, first), 1.0)
        middle = (first + last) / 2
        over = _is_over(depths_m, column + middle * east, row + middle * north)
        if over and gaps_only:
            if np.isnan(_cell_m(depths_m, column + middle * east, row + middle * north)):
                return False
        elif over:
            a = _ground_m(depths_m, column + first * east, row + first * north) - first * down_m
            b = _ground_m(depths_m, column + middle * east, row + middle * north) - middle * down_m
            c = _ground_m(depths_m, column + last * east, row + last * north) - last * down_m
            lowest_m, bend = min(a, b, c), a - 2 * b + c
            if bend > 0 and abs(a - c) < 2 * bend:
                lowest_m = b - (a - c) ** 2 / (8 * bend)
            deepest_m = depth_m + max(first * down_m, last * down_m)
            land = not _cell_m(depths_m, column + middle * east, row + middle * north) > 0
            if lowest_m < depth_m - ROUNDING_M or (land and deepest_m >= 0):
                return False
        first = last
    return True


@compiled
def raised(depths_m: Floats, points: Floats, by_m: float) -> Floats:
    found = points.copy()
    for index in range(len(points)):
        column, row, depth_m = points[index, 0], points[index, 1], points[index, 2]
        found[index, 2] = _raised_m(depths_m, column, row, depth_m, by_m)
    return found


@compiled
def clear(depths_m: Floats, starts: Floats, ends: Floats, gaps_only: bool) -> Booleans:
    found = np.zeros(len(starts), np.bool_)
    for link in range(len(starts)):
        column, row, depth_m = starts[link, 0], starts[link, 1], starts[link, 2]
        east, north, down_m = ends[link, 0] - column, ends[link, 1] - row, ends[link, 2] - depth_m
        if abs(east) + abs(north) < 1e7:  # Neither NaN, nor too long a walk.
            found[link] = _is_clear(depths_m, column, row, depth_m, east, north, down_m, gaps_only)
    return found
