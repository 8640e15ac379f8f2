"""The visiting order and the ascents, chosen together. The paper takes the order as given."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from uwlib.common import checks
from uwlib.common.clock import CLOCK
from uwlib.common.solving import Found, OutOfTime, Run, certify
from uwlib.errors import InputError
from uwlib.result import Result
from uwlib.resurfacing.evaluate import evaluate
from uwlib.resurfacing.improved import order_bounds, order_labels
from uwlib.resurfacing.improved.exact import check_size, exact
from uwlib.resurfacing.improved.network import Network
from uwlib.resurfacing.improved.order import MOST_ORDERED, short_order
from uwlib.resurfacing.problem import SMALLEST_VALUE, Problem, Route, travel_s

MOST_PARCELS = 20_000
# Up to here a short path's best ascents take so little time that no limit need cut them short.
MOST_UNHURRIED = 200


def best_order(problem: Problem, seed: int = 0, time_limit_s: float | None = None) -> Result[Route]:
    """Choose the visiting order, from node 0, and the ascents, so that most value is delivered.

    Up to 16 nodes a label search looks for a proof. Longer tours are planned by simulated
    annealing, with a true but loose bound. The route delivers no less than ``solve`` does on the
    problem's own order or on ``short_order``, unless time runs out on more than 200 nodes.

    Each chunk must exist by the time that the vehicle could come straight from node 0.

    >>> nodes_m = [(0, 0, 100), (-1000, 0, 100), (3000, 0, 100)]
    >>> result = best_order(Problem(nodes_m=nodes_m, chunks=[(1, 1, 2e-4, 0), (2, 9, 2e-4, 0)]))
    >>> result.solution, result.status
    (Route(order=(0, 2, 1), surfaces=(False, True, True)), 'optimal')
    """
    run = Run(seed, time_limit_s)
    _check(problem)
    found = _search(problem, run)
    runtime_s = run.elapsed_s
    return certify(found, evaluate(problem, found.solution), runtime_s, maximise=True)


def _search(problem: Problem, run: Run) -> Found:
    network, value_of = Network.of(problem), partial(evaluate, problem)
    if network.nodes == 1 or not len(network.owner):
        route = _scheduled(problem, short_order(problem.nodes_m), run)
        return Found(route, value_of(route))

    def in_full(value: float) -> float:
        lasting = float(problem.chunks[problem.chunks[:, 2] == 0, 1].sum())
        return lasting + math.exp(network.log_unit + math.log(value))

    routes, bound = [], in_full(order_bounds.soonest_bound(network))
    if small := order_labels.fits(network):
        with suppress(OutOfTime):
            for route, upper_bound in order_labels.search(network, run):
                routes, bound = [_tidied(problem, network, route)], min(bound, in_full(upper_bound))
    if not routes or bound > value_of(routes[0]) * (1 + 10 * order_labels.TOLERANCE):
        clock = Run() if network.nodes <= MOST_UNHURRIED else run
        for order in (short_order(problem.nodes_m), range(network.nodes)):
            routes.append(_scheduled(problem, order, clock))
    if not small and not run.expired:
        with CLOCK.paused():  # This loads Numba.
            from uwlib.resurfacing.improved.order_annealing import anneal

        bound = in_full(order_bounds.assignment_bound(network))
        route = _tidied(problem, network, anneal(network, max(routes, key=value_of), run))
        routes += [route, _scheduled(problem, route.order, run.overtime())]
    # Below the smallest value all routes evaluate to 0, which must not pass for a proof.
    return Found(max(routes, key=value_of), bound if bound >= SMALLEST_VALUE else None)


def _scheduled(problem: Problem, order: Sequence[int], run: Run) -> Route:
    """An order with its best ascents."""
    chunks = problem.chunks.copy()
    chunks[:, 0] = np.argsort(order)[chunks[:, 0].astype(int)]
    ordered = replace(problem, nodes_m=problem.nodes_m[list(order)], chunks=chunks, seabed=None)
    return Route(tuple(order), exact(ordered, run).solution)


def _tidied(problem: Problem, network: Network, route: Route) -> Route:
    """Once all that decays is sent, any order is as good as another: take a short one."""
    last_held = int(np.flatnonzero(np.isin(route.order, network.owner))[-1])
    done = route.surfaces.index(True, last_held)
    if not (rest := route.order[done + 1 :]):
        return route
    stops = [route.order[done], *rest]
    ending = [stops[row] for row in short_order(problem.nodes_m[stops])]
    surfaces = (*route.surfaces[: done + 1], *[False] * (len(rest) - 1), True)
    return Route((*route.order[:done], *ending), surfaces)


def _check(problem: Problem) -> None:
    nodes_m = checks.rows("nodes_m", problem.nodes_m, most=MOST_ORDERED)
    node, value, decay_per_s, recorded_s = problem.chunks.T
    decaying = (value > 0) & (decay_per_s > 0)
    rates_per_s, kind = np.unique(decay_per_s[decaying], return_inverse=True)
    check_size("best_order", len(nodes_m), len(rates_per_s))
    if (parcels := len(np.unique(kind * len(nodes_m) + node[decaying]))) > MOST_PARCELS:
        raise InputError(
            f"best_order got {parcels:,} chunks, counting a node's chunks of one rate once; the "
            f"limit is {MOST_PARCELS:,}. Round decay_per_s to {MOST_PARCELS // len(nodes_m):,} or "
            "fewer rates."
        )
    earliest_s = np.minimum(*travel_s(problem, nodes_m[0], nodes_m))[node.astype(int)]
    if (recorded_s - problem.start_s > earliest_s * (1 + 1e-12)).any():
        row = int((recorded_s - earliest_s).argmax())
        raise InputError(
            f"chunks[{row}] has recorded_s={recorded_s[row]:.12g}, but in another order the "
            f"vehicle can pass node {node[row]:.0f} at {problem.start_s + earliest_s[row]:.12g} s. "
            f"With start_s={math.ceil(recorded_s[row] - earliest_s[row])}, all chunks exist in "
            "every order."
        )
