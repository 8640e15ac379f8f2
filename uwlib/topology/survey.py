"""A table of sites as a feasible problem, for the planner and in the names of its parameters."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.common.solving import Run
from uwlib.errors import InfeasibleError, InputError
from uwlib.seabed import gaps_named
from uwlib.topology.advice import RANGES, cause, remedy
from uwlib.topology.candidates import with_candidates
from uwlib.topology.improved.exact import MOST_CANDIDATES, MOST_LINKS, require_modest
from uwlib.topology.links import Links
from uwlib.topology.network import Network
from uwlib.topology.problem import TIERS, Problem


def feasible_problem(
    given_m: Mapping[str, Floats],
    *,
    ranges_m: ArrayLike,
    monitor_range_m: float,
    altitude_m: float,
    coverage: int,
    **settings: Any,
) -> Problem:
    """The problem on the places given for each tier. A tier without any is generated.

    Generated candidates move with the ranges and the altitude, so advice is tried on new ones.
    """

    def build(
        altitude_m: float, generated: bool = False, points: int | None = None, **values: Any
    ) -> Problem:
        levels_m = {"surface": 0, "edge": 0, "aerial": -altitude_m}
        places_m = {}
        for tier in () if generated else TIERS[1:-1]:
            if len(rows_m := np.array(given_m[tier])):
                rows_m[:, 2] = levels_m.get(tier, rows_m[:, 2])
                places_m[f"{tier}_m"] = rows_m
        values |= places_m | settings
        return with_candidates(
            given_m["monitor"][:points], given_m["station"], altitude_m=altitude_m, **values
        )

    each_m = checks.each("ranges_m", ranges_m, len(RANGES) - 1, above=0)
    lengths_m: dict[str, Any] = {"altitude_m": checks.number("altitude_m", altitude_m, least=0)}
    lengths_m |= dict(zip(RANGES, [monitor_range_m, *each_m], strict=True))
    _check_size(lambda points: build(points=points, coverage=coverage, **lengths_m))
    links = Links(build(coverage=coverage, **lengths_m))
    if links.feasible:
        return links.problem

    def afresh(**values: Any) -> Problem:
        return build(generated=True, **values)

    if changes := remedy(build, lengths_m, coverage):
        advice = f"It is feasible with {_spelled(changes, lengths_m)}."
    elif Links(afresh(coverage=coverage, **lengths_m)).feasible:
        advice = "It is feasible if sites keeps only its rows of tier 0."
    elif changes := remedy(afresh, lengths_m, coverage):
        advice = (
            "It is feasible if sites keeps only its rows of tier 0, with "
            f"{_spelled(changes, lengths_m)}."
        )
    else:
        advice = "No range or altitude that we tried helps: choose another station."
    with gaps_named(links.problem.seabed, np.vstack([given_m["monitor"], given_m["station"]])):
        raise InfeasibleError(f"{cause(links)} {advice}")


def _check_size(of_first: Callable[[int | None], Problem]) -> None:
    """Refuse what the search cannot take, and try it on ever fewer of the first points."""

    def fits(problem: Problem) -> bool:
        try:
            if Links(problem).feasible:
                require_modest(Network(problem), Run(time_limit_s=0))
        except InputError:
            return False
        return True

    if fits(whole := of_first(None)):
        return
    points = len(whole.monitors_m) // 2
    while points and not fits(of_first(points)):
        points //= 2
    advice = "Give fewer candidates in the sites file, or raise ranges_m if they are generated."
    if points:
        advice = f"Plan the sites in parts: the first {points} monitoring points would fit."
    raise InputError(
        f"these sites have more than the {MOST_CANDIDATES:,} candidates or {MOST_LINKS:,} possible "
        f"links that the search takes. {advice}"
    )


def _spelled(changes: Mapping[str, float], lengths_m: Mapping[str, float]) -> str:
    """The planner has one parameter for the ranges of the four tiers."""
    values = {name: f"{value:.15g}" for name, value in {**lengths_m, **changes}.items()}
    words = [f"{name}={values[name]}" for name in changes if name not in RANGES[1:]]
    if changes.keys() & RANGES[1:]:
        words.append(f"ranges_m={','.join(values[name] for name in RANGES[1:])}")
    return " and ".join(words)
