"""The chapter's entry points."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from uwlib.common.solving import solve_with
from uwlib.freshness.chain import Chain
from uwlib.freshness.evaluate import evaluate
from uwlib.freshness.problem import Plan, Problem, checked_relays
from uwlib.result import Result
from uwlib.seabed import gaps_named

METHODS = {
    "search": "uwlib.freshness.improved.search:search",
    "ga": "uwlib.freshness.published.ga:ga",
    "ga_random": "uwlib.freshness.published.ga_random:ga_random",
    "equal": "uwlib.freshness.published.equal:equal",
}
SCHEDULE_METHODS = {
    "exact": "uwlib.freshness.scheduler:exact",
    "milp": "uwlib.freshness.published.milp:milp",
    "fast": "uwlib.freshness.scheduler:fast",
}


def solve(
    problem: Problem,
    method: str = "search",
    seed: int = 0,
    time_limit_s: float | None = None,
    **options: Any,
) -> Result[Plan]:
    """Place the relays and time the packets. The objective is the mean AoI, in seconds.

    ``search`` is ours. It tries ``schedules=3050`` placements, as many as the paper's algorithm,
    and then bounds the AoI over *all* placements by examining at most ``boxes=100_000`` sets of
    them (0 for no bound; the default is smaller on large problems). With up to 12 sensors the exact
    scheduler strengthens that bound, on 80 nodes for each of ``boxes``, and the search ends soon
    after the AoI is within 1.25% of it. The bound is for chains that link their relays in order of
    distance.

    The paper's are ``ga``, its baseline ``ga_random``, and ``equal``. They prove no bound. Both
    genetic algorithms take ``population=50``, ``generations=30``, ``elite=2`` and
    ``mutation_probability=0.02``. Three more options choose a reading of the paper's text:

    - ``mutants="full"`` breeds a whole population of mutants each generation, and ``"rare"``
      mutates each individual with that probability. ``"copies"`` does so too, and keeps an
      unchanged copy of each of the others among the mutants.
    - ``sort="always"`` links relays in order of distance. ``"on_mutation"`` sorts only
      mutants, so that a chain can double back.
    - ``landing="line"`` puts a mutated relay anywhere, and ``"printed"`` from 1 to N metres out.

    Placements are ranked by the ``fast`` scheduler, and the winner is timed by ``exact``.
    ``history`` has the ``schedules`` used, the best ``age_s`` and its ``relays_m`` at each step.

    A time limit cannot cut short the ranking of one placement, a first schedule for the winner
    or the final check.
    """
    with gaps_named(problem.seabed, problem.at([0, problem.length_m])):
        return solve_with(
            METHODS,
            method,
            problem,
            evaluate,
            seed=seed,
            time_limit_s=time_limit_s,
            options=options,
        )


def schedule(
    problem: Problem,
    relays_m: ArrayLike,
    method: str = "exact",
    seed: int = 0,
    time_limit_s: float | None = None,
    **options: Any,
) -> Result[Plan]:
    """Time the packets for relays at the given distances from the sink, in any order.

    The bound and the status concern this placement only. ``exact`` is our branch and bound, which
    takes a limit on its ``nodes``; ``milp`` is the paper's program; ``fast`` is our heuristic.

    A time limit cannot cut short ``fast``, a first schedule, the branching of one node or the
    final check. In ``milp``, HiGHS reads the clock only between its own steps.

    >>> pair = Problem(sensors_m=[(60, 5), (130, -5)], relay_count=2)
    >>> result = schedule(pair, [50, 100])
    >>> round(result.objective, 4), result.status
    (0.0482, 'optimal')
    """
    return solve_with(
        SCHEDULE_METHODS,
        method,
        Chain.of(problem, np.sort(checked_relays(problem, relays_m))),
        lambda _, plan: evaluate(problem, plan),
        seed=seed,
        time_limit_s=time_limit_s,
        options=options,
    )
