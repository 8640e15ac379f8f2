"""From a survey to a problem that has a plan, or to the changes that would give it one."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from uwlib.common import checks
from uwlib.common.checks import Booleans, Floats
from uwlib.errors import InfeasibleError
from uwlib.freshness.problem import Problem
from uwlib.freshness.reach import check_reach, reach_of_light_m, relays_needed
from uwlib.freshness.route import Route
from uwlib.seabed import gaps_named

if TYPE_CHECKING:
    from uwlib.sites import Sites

MOST_SUBSETS = 12


def along_route(survey: "Sites", sink: str = "", **arguments: Any) -> Problem:
    """The problem on the straight route through a survey, over its seabed if it has one.

    ``sink`` is a site's name or two coordinates, and ``""`` the end of the route nearer the first
    site. The other arguments are those of ``Problem``. If light cannot link the sites, the error
    gives changes that were tried and found to work.
    """
    with gaps_named(survey.seabed, survey.positions_m), survey.naming("sensor"):
        problem = _problem(survey, survey.positions_m, sink, arguments)
        reach_m = reach_of_light_m(problem)
        try:
            needed = relays_needed(problem, reach_m)
        except InfeasibleError as error:
            raise InfeasibleError(f"{error} {_remedy(survey, sink, arguments, reach_m)}") from None
    if needed > problem.relay_count:
        check_reach(problem)
    return problem


def _problem(survey: "Sites", sites_m: Floats, sink: str, arguments: dict[str, Any]) -> Problem:
    sink_m = None
    if sink:
        sink_m = survey.locate("sink", sink)
        nearest = np.linalg.norm(sites_m[:, :2] - sink_m[:2], axis=1).argmin()
        sink_m[2] = sites_m[nearest, 2]
    if survey.seabed is None:
        route, length_m = _in_water(Route.through(sites_m, sink_m), sites_m)
        sensors_m = route.flatten(sites_m)
    else:
        level = np.array([1, 1, 0])
        route = Route.through(level * sites_m, None if sink_m is None else level * sink_m)
        sensors_m = (sites_m - route.sink_m) @ np.column_stack([route.direction, route.left])
        arguments = arguments | {"seabed": survey.seabed, "depths_m": sites_m[:, 2]}
        length_m = max(1.0, sensors_m[:, 0].max())
    return Problem(sensors_m=sensors_m, length_m=length_m, route=route, **arguments)


def _in_water(route: Route, sites_m: Floats) -> tuple[Route, float]:
    """The route and its length. An end above the sea is lowered to the shallowest site's depth."""
    length_m = max(1.0, route.flatten(sites_m)[:, 0].max())
    ends_m = route.at([0, length_m])
    if not (dry := ends_m[:, 2] < 0).any():
        return route, length_m
    ends_m[dry, 2] = sites_m[:, 2].min()
    length_m = float(np.linalg.norm(ends_m[1] - ends_m[0]))
    return Route(ends_m[0], (ends_m[1] - ends_m[0]) / length_m), length_m


def _remedy(survey: "Sites", sink: str, arguments: dict[str, Any], reach_m: float) -> str:
    for kept, new_sink, words in _alternatives(survey, sink):
        problem = _problem(survey, survey.positions_m[kept], new_sink, arguments)
        try:
            needed = relays_needed(problem, reach_m)
        except InfeasibleError:
            continue
        changes = [words] if words else []
        changes += [f'set sink="{new_sink}"'] * (new_sink != sink)
        changes += [f"raise relay_count to {needed}"] * (needed > problem.relay_count)
        return f"For a plan, {', and '.join(changes)}."
    return "Check power_w and attenuation_per_m: not even one site can be served."


def _alternatives(survey: "Sites", sink: str) -> Iterator[tuple[Booleans, str, str]]:
    """Which sites to keep, a sink, and words for the former. The mildest change comes first."""
    xy_m = survey.positions_m[:, :2]
    apart_m = np.linalg.norm(xy_m[:, None] - xy_m, axis=2)
    ends = np.unravel_index(apart_m.argmax(), apart_m.shape)
    for other in dict.fromkeys(["", *(survey.names[end] for end in ends)]):
        if other != sink:
            yield np.ones(len(xy_m), dtype=bool), other, ""

    centre = int(apart_m.sum(axis=1).argmin())
    away_m = np.linalg.norm(survey.positions_m - survey.positions_m[centre], axis=1)
    radii_m = np.unique(np.ceil(away_m))[-2::-1]
    if len(radii_m) > MOST_SUBSETS:
        radii_m = radii_m[np.unique(np.geomspace(1, len(radii_m), MOST_SUBSETS).astype(int)) - 1]
    for radius_m in radii_m:
        kept = away_m <= radius_m
        words = (
            f"leave out {checks.listed('sensor', np.flatnonzero(~kept))} (all that lie over "
            f"{radius_m:,.0f} m from sensor {centre})"
        )
        for other in dict.fromkeys([sink, ""]):
            if other not in survey.names or kept[survey.names.index(other)]:
                yield kept, other, words
