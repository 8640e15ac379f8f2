"""The paper's layouts (Section VI-A), and a mesh of candidates for any other."""

import math

import numpy as np
from numpy.typing import ArrayLike

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.errors import InputError
from uwlib.gateways.problem import MOST_CANDIDATES, MOST_SENSORS, Problem, checked_seabed
from uwlib.seabed import Seabed

SIDE_M = 600.0
DEPTH_M = 100.0


def paper_candidates() -> Floats:
    """The 5 x 5 surface mesh, 150 m apart."""
    return _square(5, depth_m=0)


def uniform_sensors() -> Floats:
    """The 7 x 7 grid of Fig. 2, 100 m apart and 100 m deep."""
    return _square(7, DEPTH_M)


def random_sensors(seed: int, count: int = 49, side_m: float = SIDE_M) -> Floats:
    """Sensors scattered uniformly over a square, 100 m deep, as in Fig. 3."""
    rng = np.random.default_rng(checks.integer("seed", seed, least=0))
    count = checks.integer("count", count, least=1, most=MOST_SENSORS)
    xy_m = rng.uniform(0, checks.number("side_m", side_m, above=0), (count, 2))
    return np.column_stack([xy_m, np.full(count, DEPTH_M)])


def random_layout(seed: int, kind: str = "scatter") -> Floats:
    """The 49 sensors of Figs. 3 and 5-7, drawn in one of three ways.

    ``scatter`` is ``random_sensors(seed)``. ``connected`` draws again until one of the paper's
    candidates can serve every sensor at the paper's range. ``cells`` cuts the field into 7 x 7
    squares, and puts one sensor anywhere in each.

    >>> random_layout(0, "cells").shape
    (49, 3)
    """
    checks.choice("kind", kind, ("scatter", "connected", "cells"))
    sensors_m = random_sensors(seed)
    if kind == "cells":
        sensors_m[:, :2] = (sensors_m[:, :2] + SIDE_M * np.indices((7, 7)).reshape(2, -1).T) / 7
    redraws = np.random.default_rng([int(seed), 1])
    while kind == "connected" and not _one_gateway_serves(sensors_m):
        sensors_m[:, :2] = redraws.uniform(0, SIDE_M, (49, 2))
    return sensors_m


def surface_mesh(
    sensors_m: ArrayLike,
    range_m: float,
    spacing_m: float | None = None,
    seabed: Seabed | None = None,
) -> Floats:
    """Candidates over the sensors, such that each sensor shallower than the range reaches one.

    The mesh is square, by default a quarter of the range apart, and keeps only the points that
    some sensor reaches: with a ``seabed``, those in water with a clear link. A sensor that it
    misses gets a candidate straight above.
    """
    from scipy.spatial import KDTree

    sensors = checks.submerged("sensors_m", checks.rows("sensors_m", sensors_m, most=MOST_SENSORS))
    range_m = checks.number("range_m", range_m, above=0)
    step_m = range_m / 4 if spacing_m is None else checks.number("spacing_m", spacing_m, above=0)
    centre_m = (sensors[:, :2].min(axis=0) + sensors[:, :2].max(axis=0)) / 2
    too_many = InputError(
        f"spacing_m={step_m:g} gives more than {MOST_CANDIDATES:,} candidates. Raise spacing_m."
    )

    cells: set[tuple[int, int]] = set()
    shallow = sensors[sensors[:, 2] <= range_m]
    for x_m, y_m, depth_m in shallow:
        radius = math.sqrt(range_m**2 - depth_m**2) / step_m
        if radius**2 > MOST_CANDIDATES:
            raise too_many
        x, y = (np.array([x_m, y_m]) - centre_m) / step_m
        cells.update(
            (i, j)
            for i in range(math.ceil(x - radius), math.floor(x + radius) + 1)
            for j in range(math.ceil(y - radius), math.floor(y + radius) + 1)
            if math.hypot(i - x, j - y) <= radius
        )
        if len(cells) > MOST_CANDIDATES:
            raise too_many

    mesh_m = np.zeros((len(cells), 3))
    mesh_m[:, :2] = centre_m + step_m * np.reshape(sorted(cells), (-1, 2))
    links = KDTree(shallow).sparse_distance_matrix(KDTree(mesh_m), range_m, output_type="ndarray")
    if seabed := checked_seabed(seabed):
        links = links[seabed.holds(mesh_m)[links["j"]]]
        links = links[seabed.clear(shallow[links["i"]], mesh_m[links["j"]])]
        mesh_m = mesh_m[np.unique(links["j"])]
    # Where all are too deep, candidates overhead let the solver say what range is needed.
    missed = np.delete(shallow, links["i"], axis=0) if len(shallow) else sensors
    return np.vstack([mesh_m, np.unique(missed * [1, 1, 0], axis=0)])


def _one_gateway_serves(sensors_m: Floats) -> bool:
    from uwlib.gateways.network import Graph

    problem = Problem(sensors_m=sensors_m, candidates_m=paper_candidates(), count=1)
    return bool(np.isfinite(Graph(problem).path_delays_s()).all(axis=0).any())


def _square(points: int, depth_m: float) -> Floats:
    ticks_m = np.linspace(0, SIDE_M, points)
    return np.array([(x, y, depth_m) for x in ticks_m for y in ticks_m])
