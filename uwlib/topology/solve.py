"""The chapter's entry points."""

import math
from dataclasses import dataclass, field
from typing import Any

from uwlib.common import checks
from uwlib.common.solving import Run, solve_with
from uwlib.result import Result
from uwlib.seabed import gaps_named
from uwlib.topology.evaluate import assess, evaluate
from uwlib.topology.problem import Design, Problem

METHODS = {
    "exact": "uwlib.topology.improved.exact:exact",
    "milp": "uwlib.topology.published.milp:milp",
    "exhaustive": "uwlib.topology.published.exhaustive:exhaustive",
    "aco": "uwlib.topology.published.aco:aco",
    "greedy": "uwlib.topology.published.greedy:greedy",
    "anneal": "uwlib.topology.improved.anneal:anneal",
}


@dataclass(frozen=True)
class Front:
    """Designs that no other beats in both cost and peak drain, from the cheapest onwards."""

    designs: tuple[Design, ...] = field(repr=False)
    costs: tuple[float, ...]
    peak_drains: tuple[float, ...]
    complete: bool
    """Whether the last design has the least drain of all. If not, the front may go on."""


def solve(
    problem: Problem,
    method: str = "exact",
    seed: int = 0,
    time_limit_s: float | None = None,
    **options: Any,
) -> Result[Design]:
    """Design the network. The objective is cost + ``weight`` × peak drain, equation (9).

    ``exact`` is ours. It proves the least cost, and then narrows the gap that the drain leaves,
    down to ``target_gap=0`` or until its ``effort=1`` is spent. Effort counts the solver's steps,
    not seconds: 10 allows ten times as many, and ``None`` any number. Its first designs come
    from ``restarts=4`` runs of ``anneal``, which is a method too and takes a number of ``moves``.
    A full proof branches on the number of nodes in each tier, unless ``by_counts=False``.

    The paper's methods are ``milp`` (with an optional ``node_limit``), ``exhaustive``, ``greedy``
    (which may ``prefer`` the ``"next"`` tier, its ``"own"`` or the ``"nearest"`` node) and ``aco``.
    The colony takes ``iterations``, ``ants``, ``alpha``, ``beta``, ``global_evaporation``,
    ``local_evaporation`` and ``deposit``, and two other readings: ``local_reset="ant"`` and
    ``path_cost="added"``.

    A time limit cannot cut short building the graph, a first design (the greedy one, or one
    iteration of the colony) or the final check. HiGHS reads the clock only between its own steps.

    >>> from uwlib.topology import scenario
    >>> solve(scenario(3)).status
    'optimal'
    """
    from uwlib.topology.network import Network

    checks.choice("method", method, METHODS)
    with gaps_named(problem.seabed, problem.monitors_m):
        return solve_with(
            METHODS,
            method,
            Network(problem),
            lambda _, solution: evaluate(problem, solution),
            seed=seed,
            time_limit_s=time_limit_s,
            options=options,
        )


def front(
    problem: Problem,
    seed: int = 0,
    time_limit_s: float | None = None,
    *,
    most_drain: float | None = None,
    most_designs: int = 100,
    effort: float | None = 1.0,
) -> Front:
    """The cost-drain front, whatever the problem's weights. Only proven points are returned.

    With ``most_drain`` it starts at the cheapest design that lasts ``1 / most_drain`` time units,
    and is complete but empty if none does. The search ends after ``most_designs``, or at a step
    that takes more than ``effort``, which is as in ``exact``. A time limit cannot cut short what it
    cannot in ``solve``, and here every design gets the final check.
    """
    from uwlib.topology.improved.staircase import staircase
    from uwlib.topology.network import Network

    most_designs = checks.integer("most_designs", most_designs, least=1)
    limit = math.inf if most_drain is None else checks.number("most_drain", most_drain, least=0)
    network, run = Network(problem), Run(seed, time_limit_s)
    plans, complete = staircase(network, run, limit * (1 + 1e-9), most_designs, effort)
    designs = tuple(network.design(plan.routing) for plan in plans)
    checked = [assess(problem, design) for design in designs]
    costs, drains = (each.cost for each in checked), (each.peak_drain for each in checked)
    return Front(designs, tuple(costs), tuple(drains), complete)


def solve_as_printed(problem: Problem) -> tuple[Design, float]:
    """The links and the optimum of equations (9)-(20) without the repair that ``milp`` makes.

    The links may loop and never reach a station, so they are not checked.
    """
    from uwlib.topology.network import Network
    from uwlib.topology.published.milp import as_printed

    return as_printed(Network(problem))
