"""What the options in ``data/claims/topology.toml`` mean for the scenarios of Section 5.

Most readings differ only in their colony. So all that needs no ants is remembered, and a
process that runs many readings works it out once.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

from uwlib.common import checks
from uwlib.topology.evaluate import assess
from uwlib.topology.layouts import AREA_A_POINT_M2, DEEPEST_M, scenario
from uwlib.topology.problem import Design, Problem
from uwlib.topology.solve import front, solve

AREAS_M2 = {"wide": 150e6, "narrow": AREA_A_POINT_M2}
DEPTHS_M = {"deep": DEEPEST_M, "shelf": 200}
FREQUENCIES_HZ = {"10_khz": Problem.frequency_hz, "25_khz": 25_000}
WEIGHTS = {"table": Problem.weight, "example": 1e6, "per_cent": 100 * Problem.weight}
"""On the drain as a fraction. Table 3's weight on a drain in per cent is 100 times as much."""
COLONIES: dict[str, dict[str, float]] = {
    "default": {},
    "exploring": {
        "alpha": 1,
        "beta": 0,
        "global_evaporation": 0.9,
        "local_evaporation": 0,
        "deposit": 100,
        "ants": 10,
    },
}

_remembered = lru_cache(maxsize=4096)


class Outcome(NamedTuple):
    """The two parts of a design's objective, and whether a search proved it the best."""

    cost: float
    drain: float
    proved: bool = False

    def value(self, weight: float) -> float:
        return self.cost + weight * self.drain


def scenario_options(reading: Mapping[str, str]) -> dict[str, float]:
    """The options of ``scenario`` and of ``Layout``."""
    return {
        "area_a_point_m2": AREAS_M2[reading["field"]],
        "deepest_m": DEPTHS_M[reading["depth"]],
        "frequency_hz": FREQUENCIES_HZ[reading["frequency"]],
    }


def colony_options(reading: Mapping[str, str]) -> dict[str, str | float]:
    """The options of ``method="aco"``."""
    credit = checks.choice("path", reading["path"], ("alone", "credit")) == "credit"
    colony = COLONIES[checks.choice("colony", reading.get("colony", "default"), COLONIES)]
    return {"local_reset": reading["reset"], "path_cost": "added" if credit else "whole", **colony}


@dataclass(frozen=True)
class Layout:
    """The arguments of one ``scenario``, with the designs that the paper compares on it.

    >>> layout = Layout(0, seed=0, area_a_point_m2=AREAS_M2["wide"])
    >>> layout.optimum(2e6)[0].cost == layout.least_cost().cost
    True
    """

    index: int
    seed: int
    area_a_point_m2: float
    deepest_m: float = DEEPEST_M
    frequency_hz: float = Problem.frequency_hz

    def problem(self, weight: float = Problem.weight) -> Problem:
        return replace(self._drawn(), weight=weight)

    @_remembered
    def _drawn(self) -> Problem:
        return scenario(**vars(self))

    def outcome(self, design: Design, proved: bool = False) -> Outcome:
        found = assess(self._drawn(), design)
        return Outcome(found.cost, found.peak_drain, proved)

    @_remembered
    def greedy(self, prefer: str) -> Outcome:
        return self.outcome(solve(self._drawn(), "greedy", prefer=prefer).solution)

    @_remembered
    def optimum(self, weight: float, **limits: Any) -> tuple[Outcome, float]:
        """P1: the design of ``exact``, and how far below its objective the optimum may lie.

        ``limits`` are the options of ``exact``. A search that they cut short ends where its path
        takes it, and the record is that of the search over costs.
        """
        result = solve(self.problem(weight), by_counts=False, **limits)
        slack = result.objective - (result.bound or 0)
        return self.outcome(result.solution, result.status == "optimal"), max(slack, 0)

    def lighter_optimum(self, weight: float, **limits: Any) -> tuple[Outcome, float]:
        """As ``optimum``, without a search where the design for Table 3's weight must do.

        A design of least cost that is within s of the optimum stays so at any lower weight, and s
        shrinks with the weight: a rival can gain only on the drain.
        """
        if weight < Problem.weight:
            found, slack = self.optimum(Problem.weight, **limits)
            if found.cost == self.least_cost().cost:
                return found, slack * weight / Problem.weight
        return self.optimum(weight, **limits)

    @_remembered
    def least_cost(self) -> Outcome:
        """P2. Among the nodes that it buys, ``exact`` routes on the least energy."""
        result = solve(self.problem(0))
        return self.outcome(result.solution, result.status == "optimal")

    @_remembered
    def blind_designs(self, seeds: tuple[int, ...]) -> tuple[Outcome, ...]:
        """P2's optima as annealing finds them, blind to the drain. Runs that miss are dropped."""
        found = (self.outcome(solve(self.problem(0), "anneal", each).solution) for each in seeds)
        return tuple(each for each in found if each.cost == self.least_cost().cost)

    @_remembered
    def least_drain(self, effort: float = 1, **limits: Any) -> Outcome:
        """P3: the cheapest design of least drain, or else the best that the effort finds."""
        problem = self.problem()
        gentlest = solve(replace(problem, cost_weight=0, weight=1), effort=effort, **limits)
        cheapest = front(problem, most_drain=gentlest.objective, most_designs=1, effort=effort)
        proved = gentlest.status == "optimal" and bool(cheapest.designs)
        return self.outcome((*cheapest.designs, gentlest.solution)[0], proved)
