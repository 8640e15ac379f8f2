"""Random scenarios with the sizes of Table 2. The paper publishes no coordinates."""

from typing import Any

import numpy as np

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.errors import InfeasibleError
from uwlib.topology.problem import Problem

TABLE_2 = tuple(
    dict(zip(("monitor", "aerial", "edge", "surface", "underwater"), row, strict=True))
    for row in [
        (2, 2, 3, 4, 6),
        (2, 1, 2, 10, 15),
        (4, 1, 2, 20, 25),
        (6, 2, 8, 20, 30),
        (8, 2, 8, 25, 40),
        (10, 3, 5, 35, 50),
        (12, 3, 10, 40, 60),
        (15, 3, 9, 50, 70),
        (20, 4, 12, 80, 100),
        (25, 5, 16, 100, 120),
        (35, 7, 25, 125, 150),
        (50, 7, 25, 170, 200),
    ]
)
"""The number of places in each tier of the twelve scenarios. Each has one station."""

OFFSHORE_M = 30_000
AREA_A_POINT_M2 = 32e6
DEEPEST_M = 4_000
MOST_DRAWS = 30_000


def scenario(
    index: int,
    seed: int = 0,
    *,
    scale: int = 1,
    area_a_point_m2: float = AREA_A_POINT_M2,
    deepest_m: float = DEEPEST_M,
    **settings: Any,
) -> Problem:
    """A feasible problem with the sizes of a row of Table 2, and a geometry of our own.

    The field is a square, 30 km off the station, with ``area_a_point_m2`` for each monitoring
    point. The points lie 1 to 4 km deep, each with two relay candidates in range, and all other
    candidates are uniform. A smaller ``deepest_m`` shrinks every depth in proportion. ``scale``
    multiplies every count, and ``settings`` go to ``Problem``.

    Whole layouts are drawn until ``coverage=2`` is feasible at the paper's ranges, and none is
    repaired. So a layout is uniform given that it is feasible. On a wide field that condition
    favours shallow points with a buoy near: at 150 km², scenario 11 takes about a thousand draws.

    >>> len(scenario(11).underwater_m)
    200
    """
    from uwlib.topology.links import Links

    index = checks.integer("index", index, least=0, most=len(TABLE_2) - 1)
    scale = checks.integer("scale", scale, least=1, most=20)
    area_m2 = checks.number("area_a_point_m2", area_a_point_m2, least=1e4, most=1e10)
    deepest_m = checks.number("deepest_m", deepest_m, least=10, most=DEEPEST_M)
    rng = np.random.default_rng([checks.integer("seed", seed, least=0), index])
    counts = {tier: scale * count for tier, count in TABLE_2[index].items()}
    for _ in range(draws := MOST_DRAWS // scale):
        layout = _layout(counts, area_m2, rng)
        for submerged in ("monitors_m", "underwater_m"):
            layout[submerged][:, 2] *= deepest_m / DEEPEST_M
        if not _stranded(layout) and Links(Problem(**layout, coverage=2)).feasible:
            return Problem(**layout, **settings)
    raise InfeasibleError(
        f"none of {draws:,} layouts of scenario {index} links every monitoring point to the "
        f"station. Lower area_a_point_m2={area_m2:g}, or the scenario's size."
    )


def _stranded(layout: dict[str, Any]) -> bool:
    """Whether some point has no chain of relays to a buoy: a quick test that most bad draws fail.

    It rejects no feasible layout, so it changes only the time that ``scenario`` takes.
    """
    from scipy.spatial.distance import cdist

    relays_m, reach_m = layout["underwater_m"], Problem.underwater_range_m + 1
    reached = linked = cdist(relays_m, layout["surface_m"]).min(axis=1) <= reach_m
    while reached.any():
        rest = np.flatnonzero(~linked)
        found = rest[cdist(relays_m[rest], relays_m[reached]).min(axis=1) <= reach_m]
        reached = np.zeros_like(linked)
        reached[found] = True
        linked = linked | reached
    gaps_m = cdist(layout["monitors_m"], relays_m[linked])
    return not (gaps_m <= Problem.monitor_range_m + 1).any(axis=1).all()


def _layout(counts: dict[str, int], area_m2: float, rng: np.random.Generator) -> dict[str, Any]:
    side_m = np.sqrt(area_m2 * counts["monitor"])

    def uniform(count: int, depths_m: tuple[float, float], near_m: float, far_m: float) -> Floats:
        low, high = (near_m, -side_m / 2, depths_m[0]), (far_m, side_m / 2, depths_m[1])
        return rng.uniform(low, high, (count, 3)).round()

    field_m = OFFSHORE_M, OFFSHORE_M + side_m
    monitors_m = uniform(counts["monitor"], (1000, 4000), *field_m)
    offsets = rng.normal(size=(2 * len(monitors_m), 3))
    offsets *= rng.uniform(50, 195, (len(offsets), 1)) / np.linalg.norm(offsets, axis=1)[:, None]
    beside_m = (monitors_m.repeat(2, axis=0) + offsets).round()
    between_m = uniform(counts["underwater"] - len(beside_m), (300, 3000), *field_m)
    return {
        "monitors_m": monitors_m,
        "underwater_m": np.vstack([beside_m, between_m]),
        "surface_m": uniform(counts["surface"], (0, 0), *field_m),
        "edge_m": uniform(counts["edge"], (0, 0), OFFSHORE_M - 5000, field_m[1]),
        "aerial_m": uniform(counts["aerial"], (-1000, -1000), 12_000, OFFSHORE_M + side_m / 4),
        "stations_m": [(0, 0, 0)],
    }
