"""A plan for a user's own sensors, whose candidates follow from the range."""

from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from uwlib.common.solving import Run
from uwlib.errors import InfeasibleError
from uwlib.gateways.layouts import surface_mesh
from uwlib.gateways.problem import Placement, Problem
from uwlib.gateways.solve import route, solve
from uwlib.result import Result
from uwlib.seabed import gaps_named


def plan(
    sensors_m: ArrayLike,
    *,
    range_m: float,
    spacing_m: float | None = None,
    time_limit_s: float | None = None,
    **settings: Any,
) -> tuple[Problem, Result[Placement]]:
    """Lay a ``surface_mesh`` over the sensors, and solve. The ``settings`` are ``Problem``'s.

    Gateways that would get no packets are left out, so there may be fewer than ``count``.
    Where there is no plan, each sentence of advice in the error is enough to get one.

    >>> plan([(0, 0, 1800), (12_000, 0, 2100)], count=2, range_m=1500)
    ... # doctest: +NORMALIZE_WHITESPACE
    Traceback (most recent call last):
    uwlib.errors.InfeasibleError: sensors 0 and 1 can reach no gateway within range_m=1500,
    directly or through other sensors. Raise range_m to 2100.
    """
    settings |= {"sensors_m": sensors_m, "range_m": range_m}
    mesh_m = surface_mesh(sensors_m, range_m, spacing_m, settings.get("seabed"))
    problem = Problem(candidates_m=mesh_m, **settings)
    try:
        result = solve(problem, time_limit_s=time_limit_s)
    except InfeasibleError:
        from uwlib.gateways.improved.advice import advice

        with gaps_named(problem.seabed, problem.sensors_m):
            raise InfeasibleError(advice(problem, spacing_m, Run(0, time_limit_s))) from None
    return problem, replace(result, solution=_without_idle(problem, result.solution))


def _without_idle(problem: Problem, placement: Placement) -> Placement:
    links = route(problem, placement)
    used = tuple(sorted(set(links.receiver[links.to_gateway].tolist())))
    # Among fewer gateways, a tie between routes may fall the other way.
    return used if used == placement else _without_idle(problem, used)
