"""The seabed and the coast, as planners ask about them."""

from dataclasses import dataclass, field, replace
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from uwlib.common import checks
from uwlib.common.checks import Booleans, Floats
from uwlib.errors import InputError
from uwlib.seabed import systems

CLEARANCE_M = 2.0
"""A link is checked from at least this height above the ground, where a transducer stands."""
BEND_CELLS = 0.002
"""A link is walked in pieces, each of which strays no farther than this from it."""
SHORTEST_M = 0.01


class Projection(Protocol):
    def to_geographic(self, xy_m: Floats) -> tuple[Floats, Floats]: ...


@dataclass(frozen=True, kw_only=True, eq=False)
class Seabed:
    """The depth of the ground on an evenly spaced grid. It is negative on land.

    The ground between the grid's points is bilinear. The whole cell about a point at or above sea
    level counts as land, and so does one with no data. ``read_sites`` makes a seabed from a file.

    >>> ridge = Seabed(x_m=[0, 500, 1000], y_m=[0, 1000], depths_m=[[90, 40, 90], [90, 40, 90]])
    >>> ridge.depth_m([(250, 0)]), ridge.holds([(500, 0, 30), (500, 0, 50)])
    (array([65.]), array([ True, False]))
    >>> ridge.clear([(0, 0, 90)], [(1000, 0, 90), (500, 0, 0)])
    array([False,  True])
    """

    x_m: Floats
    """The rising x of the grid's columns."""
    y_m: Floats
    """The rising y of its rows."""
    depths_m: Floats
    """A row for each y, with NaN for no data."""
    # With a projection, x_m and y_m hold the file's own axes, in its system, and may be uneven.
    _projection: Projection | None = field(default=None, repr=False)
    _crs: str = field(default="", repr=False)
    _origin_m: tuple[float, float] = field(default=(0, 0), repr=False)

    def __post_init__(self) -> None:
        for name in ("x_m", "y_m"):
            axis = checks.array(name, getattr(self, name))
            steps = np.diff(axis) if axis.ndim == 1 and axis.size > 1 else np.zeros(1)
            if not (steps.min() > 0 and (self._projection or np.ptp(steps) <= 0.05 * steps.mean())):
                raise InputError(f"the seabed's {name} must be two or more evenly rising numbers.")
            checks.settle(self, **{name: axis})
        depths_m = checks.array("depths_m", self.depths_m)
        if depths_m.shape != (shape := (len(self.y_m), len(self.x_m))):
            raise InputError(f"depths_m has shape {depths_m.shape}; it must be {shape}.")
        checks.settle(self, depths_m=depths_m)

    def depth_m(self, points_m: ArrayLike) -> Floats:
        """The ground's depth under rows of ``(x, y, ...)``. It is NaN where the grid has none."""
        from uwlib.seabed import kernels

        return kernels.ground(self.depths_m, self._in_cells(points_m))

    def holds(self, points_m: ArrayLike) -> Booleans:
        """Whether each ``(x, y, depth)`` lies over the grid, in water or in the air."""
        from uwlib.seabed import kernels

        return kernels.free(self.depths_m, self._in_cells(points_m))

    def clear(self, from_m: ArrayLike, to_m: ArrayLike) -> Booleans:
        """Whether each straight link keeps out of the ground, as far as the grid reaches.

        An end that is lower than 2 m above the ground is taken to be there. One row on either side
        stands for all.
        """
        return self._walk(from_m, to_m, gaps_only=False)

    def crosses_gap(self, from_m: ArrayLike, to_m: ArrayLike) -> Booleans:
        """Whether each straight link passes over a cell with no data."""
        return ~self._walk(from_m, to_m, gaps_only=True)

    def about(self, origin_m: ArrayLike) -> "Seabed":
        """The same seabed, on a map whose origin is moved to ``(x, y)``."""
        x_m, y_m = np.add(self._origin_m, np.ravel(origin_m)[:2])
        return replace(self, _origin_m=(x_m, y_m))

    def plot(self, ax: Any, unit_m: float = 1) -> None:
        """Draw the land and the depth contours under a finished map, whose unit is ``unit_m``."""
        from uwlib.seabed import plot

        plot.chart(ax, lambda xy: self._charted_m(unit_m * xy))

    def plot_profile(self, ax: Any, along: ArrayLike, points_m: ArrayLike) -> None:
        """Draw the ground under a side view: below ``points_m``, at the abscissae ``along``."""
        from uwlib.seabed import plot

        plot.profile(ax, along, self.depth_m(points_m))

    def _charted_m(self, xy_m: Floats) -> Floats:
        depths_m = self.depth_m(xy_m)
        afloat = self.holds(np.column_stack([xy_m, np.zeros(len(xy_m))]))
        return np.where(afloat, depths_m, np.minimum(depths_m, -1))

    def _walk(self, from_m: ArrayLike, to_m: ArrayLike, gaps_only: bool) -> Booleans:
        """A link is straight on the map, so on a file's grid it bends, and jumps at a seam.

        It is halved until each piece is straight there too.
        """
        from uwlib.seabed import kernels

        sides_m = [np.atleast_2d(np.asarray(side, dtype=float)) for side in (from_m, to_m)]
        sides = (kernels.raised(self.depths_m, self._in_cells(s), CLEARANCE_M) for s in sides_m)
        starts, ends = (side.copy() for side in np.broadcast_arrays(*sides))
        if not self._projection:
            return kernels.clear(self.depths_m, starts, ends, gaps_only)
        starts_m, ends_m = np.broadcast_arrays(*(side[:, :2] for side in sides_m))
        links, clear = np.arange(len(starts)), np.ones(len(starts), dtype=bool)
        while len(links):
            middles_m, chords = (starts_m + ends_m) / 2, (starts + ends) / 2
            middles = np.column_stack([self._in_cells(middles_m)[:, :2], chords[:, 2]])
            bends = np.abs(middles - chords).max(axis=1)
            bent = (bends > BEND_CELLS) & np.isfinite(bends)
            jumps = bent & (np.hypot(*(ends_m - starts_m).T) < SHORTEST_M)
            free = kernels.clear(self.depths_m, starts[~bent], ends[~bent], gaps_only)
            clear[links[~bent][~free]] = False
            halved = bent & ~jumps & clear[links]
            links, starts, ends, starts_m, ends_m = (
                np.concatenate([first[halved], second[halved]])
                for first, second in [
                    (links, links),
                    (starts, middles),
                    (middles, ends),
                    (starts_m, middles_m),
                    (middles_m, ends_m),
                ]
            )
        return clear

    def _in_cells(self, points_m: ArrayLike) -> Floats:
        """Rows of column, row and depth, where the grid's first point is (0, 0)."""
        points = np.atleast_2d(np.asarray(points_m, dtype=float))
        x, y = (points[:, :2] + self._origin_m).T
        if self._projection:
            y, x = self._projection.to_geographic(np.column_stack([x, y]))
            if self._crs:
                x, y = systems.from_wgs84(self._crs).transform(x, y)
            if systems.is_geographic(self._crs):
                middle = (self.x_m[0] + self.x_m[-1]) / 2
                x = middle + (x - middle + 180) % 360 - 180
        cells = [_index(self.x_m, x), _index(self.y_m, y)]
        return np.column_stack([*cells, points[:, 2] if points.shape[1] > 2 else np.zeros(len(x))])


def _index(axis: Floats, values: Floats) -> Floats:
    """The fractional place of values on an axis, whose end steps go on beyond it."""
    low = (np.searchsorted(axis, values) - 1).clip(0, len(axis) - 2)
    return low + (values - axis[low]) / (axis[low + 1] - axis[low])
