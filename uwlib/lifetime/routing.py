"""Routing for nodes that stay where they are."""

from contextlib import suppress
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from uwlib.common.checks import Booleans, Floats
from uwlib.common.solving import OutOfTime, Run
from uwlib.errors import InfeasibleError
from uwlib.lifetime import bottleneck
from uwlib.lifetime.paths import paths_to_buoy
from uwlib.lifetime.problem import NO_RELAYS, Deployment, Problem
from uwlib.lifetime.quick_routing import least_energy_flows_bps
from uwlib.lifetime.routing_program import TIE_BREAK, Overloaded, Program, spread


def rerouted(problem: Problem, relays_m: Floats) -> Deployment:
    """The routing of longest lifetime, with ties broken by the least mean drain."""
    return Deployment(relays_m, program_for(problem, relays_m, Run()).flows_bps())


def starting_flows_bps(problem: Problem, run: Run) -> Floats:
    """The routing before any relay is placed."""
    if problem.flows_bps is not None:
        return problem.flows_bps
    return routing_without_relays(problem, run)[0]


def routing_without_relays(problem: Problem, run: Run) -> tuple[Floats, Program | None]:
    """The best routing without relays that time allows, and the program if it supplied it.

    If time ends before the program has a routing, traffic takes the paths of least energy that
    have room. Only where those leave a sensor out does the program run past the limit.
    """
    send_j = connected_costs_j(problem, NO_RELAYS)
    with suppress(OutOfTime):
        run.check()
        program = _solved(problem, send_j, run)
        return program.flows_bps(), program
    if (flows_bps := least_energy_flows_bps(problem, send_j)) is not None:
        return flows_bps, None
    program = _solved(problem, send_j, run, must_route=True)
    return program.flows_bps(), program


def tree_flows_bps(problem: Problem) -> Floats:
    """Every sensor's traffic on its path of least energy."""
    send_j = connected_costs_j(problem, NO_RELAYS)
    parents = paths_to_buoy(send_j + problem.energy_model.receive_j)[1]
    senders = np.arange(1, len(parents))
    return spread(problem.sources_bps(), senders, parents[1:], np.ones(len(senders)))


def split_flows_bps(problem: Problem, shares: str, nearest: int, upper: str) -> Floats:
    """Every node's traffic shared among its upper neighbours, as ``split_flows`` describes."""
    send_j, nodes_m = connected_costs_j(problem, NO_RELAYS), problem.nodes_m()
    linked, hops_j = np.isfinite(send_j), send_j + problem.energy_model.receive_j
    lengths_m = np.where(linked, cdist(nodes_m, nodes_m), np.inf)
    prices = {"cheaper": hops_j, "hops": np.where(linked, 1.0, np.inf)}.get(upper, lengths_m)
    levels, parents = paths_to_buoy(prices)
    if upper in ("nearer", "shallower"):
        heights_m = np.linalg.norm(nodes_m, axis=1) if upper == "nearer" else nodes_m[:, 2]
        levels = _flooded(linked, heights_m)
    used = linked & (levels < levels[:, None])
    alone = np.flatnonzero(~used.any(axis=1))[1:]  # These lie at the very place of their parent.
    used[alone, parents[alone]] = True
    if shares == "direct":
        used[linked[:, 0]] = np.arange(len(used)) == 0
    ranks = np.where(used, lengths_m, np.inf).argsort(axis=1, kind="stable").argsort(axis=1)
    senders, receivers = np.nonzero(used & (ranks < nearest))
    amounts = {
        "by_cost": 1 / hops_j[senders, receivers],
        "by_distance": 1 / lengths_m[senders, receivers].clip(min=1e-9),
        "by_energy": problem.batteries_j().clip(max=problem.energy_j.max())[receivers],
    }.get(shares, np.ones(len(senders)))
    return spread(problem.sources_bps(), senders, receivers, amounts)


def _flooded(linked: Booleans, heights_m: Floats) -> Floats:
    """Each node's turn in a search from the buoy that always takes the lowest node in reach.

    That is the order of the heights, but a node with no lower neighbour waits for a way out.
    """
    turns, reached = np.full(len(linked), np.inf), np.arange(len(linked)) == 0
    for turn in range(len(linked)):
        node = np.where(reached & np.isinf(turns), heights_m, np.inf).argmin()
        turns[node] = turn
        reached |= linked[:, node]
    return turns


def program_for(
    problem: Problem,
    relays_m: Floats,
    run: Run,
    mean_weight: float = TIE_BREAK,
    hint: Program | None = None,
) -> Program:
    """The solved program with relays at the given positions. It may raise ``OutOfTime``."""
    run.check()
    send_j = connected_costs_j(problem, relays_m)
    return _solved(problem, send_j, run, mean_weight=mean_weight, hint=hint)


def program_if_any(problem: Problem, send_j: Floats, run: Run, **options: Any) -> Program | None:
    """The solved program for these costs, or ``None`` where they allow no routing."""
    with suppress(Overloaded):
        if not bottleneck.stranded(problem, send_j).size:
            return Program(problem, send_j, run, **options)
    return None


def costs_j(problem: Problem, lengths_m: Floats) -> Floats:
    """The cost of a bit between nodes at these distances, infinite where there is no link.

    Of the seabed, it knows only which links among the buoy and the sensors are blocked.
    """
    linked, first = lengths_m <= problem.reach_m, 1 + len(problem.sensors_m)
    linked[0] = False
    np.fill_diagonal(linked, False)
    if problem.seabed:
        linked[:first, :first] &= ~problem.blocked
    send_j = np.full(lengths_m.shape, np.inf)
    send_j[linked] = problem.energy_model.send_j(lengths_m[linked])
    return send_j


def link_costs_j(problem: Problem, relays_m: Floats) -> Floats:
    """The same with relays at the given positions. One that is not in water has no link."""
    nodes_m, first = problem.nodes_m(relays_m), 1 + len(problem.sensors_m)
    lengths_m = cdist(nodes_m, nodes_m)
    if problem.seabed:
        wet = np.append(np.ones(first, dtype=bool), problem.in_water(relays_m))
        relays, others = np.nonzero(np.tril(lengths_m <= problem.reach_m, -1)[first:])
        relays += first
        cut = ~(problem.clear(nodes_m, relays, others) & wet[relays] & wet[others])
        lengths_m[relays[cut], others[cut]] = lengths_m[others[cut], relays[cut]] = np.inf
    return costs_j(problem, lengths_m)


def connected_costs_j(problem: Problem, relays_m: Floats) -> Floats:
    """The costs of the links of a network in which every sensor has a path to the buoy."""
    send_j = link_costs_j(problem, relays_m)
    if bottleneck.stranded(problem, send_j).size:
        raise InfeasibleError(
            f"{bottleneck.gap(problem, send_j)} The method 'joint' bridges a gap with relays, or "
            "says how many that takes."
        )
    return send_j


def _solved(problem: Problem, send_j: Floats, run: Run, **options: Any) -> Program:
    try:
        return Program(problem, send_j, run, **options)
    except Overloaded:
        raise InfeasibleError(f"{bottleneck.overload(problem, send_j)}.") from None
