"""Our method: choose positions and routing together.

For relays at x, the routing program gives the least peak drain q(x). q is not convex in x, so this
is a local search, beside an upper bound on the lifetime from ``relaxation`` and ``bounds``.
"""

import math
from contextlib import suppress
from itertools import count

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.common.solving import Found, OutOfTime, Run
from uwlib.errors import InfeasibleError, InputError
from uwlib.lifetime.evaluate import evaluate
from uwlib.lifetime.improved.bounds import counting_bound_s, one_relay_search
from uwlib.lifetime.improved.branching import MOST_RELAYS, Tree
from uwlib.lifetime.improved.bridging import bridged
from uwlib.lifetime.improved.moves import Layout
from uwlib.lifetime.improved.relaxation import Relaxation, Relaxed
from uwlib.lifetime.improved.routing import routing
from uwlib.lifetime.improved.search import Progress, Search
from uwlib.lifetime.problem import NO_RELAYS, Deployment, Problem
from uwlib.lifetime.published.network import Network, beyond_the_paper
from uwlib.lifetime.published.orns import relieved
from uwlib.lifetime.routing import routing_without_relays

MOST_NODES = 1_600
ENOUGH_GAP = 0.01
SPLITS = 40
PATIENCE = 20
"""Open-ended rounds stop when so many have closed less than ``LEAST_PROGRESS`` of the gap."""
LEAST_PROGRESS = 0.005


def joint(
    problem: Problem,
    run: Run,
    *,
    swaps: int = 8,
    moves: int = 30,
    boxes: int = 200,
    rounds: int | None = None,
) -> Found:
    """Add relays, move them, and drop those that the lifetime does not need.

    ``swaps`` limits the attempts to place a relay anew, and ``moves`` the steps of the last
    descent. With one relay, ``boxes`` limits a branch and bound on its position, which tightens
    the bound. Each of ``rounds`` starts the search again and, with up to four relays, branches on
    their positions, until the gap is 1%. By default there are none without a time limit, and with
    one they go on while they help. Where ORNS applies, the result is never below its.
    """
    swaps = checks.integer("swaps", swaps, least=0, most=1_000)
    moves = checks.integer("moves", moves, least=0, most=1_000)
    boxes = checks.integer("boxes", boxes, least=0, most=100_000)
    if rounds is not None:
        rounds = checks.integer("rounds", rounds, least=0, most=100_000)
    elif math.isinf(run.remaining_s):
        rounds = 0
    if not problem.relay_count:
        with suppress(InfeasibleError):  # Bridging says below how many relays would help.
            return routing(problem, run)
    elif (nodes := len(problem.sensors_m) + problem.relay_count) > MOST_NODES:
        room = max(0, MOST_NODES - len(problem.sensors_m))
        raise InputError(
            f"the search for relays got {nodes:,} sensors and relays; the limit is {MOST_NODES:,}. "
            f"Lower relay_count to {room}, or plan the sensors in parts. "
            "method='orns_select' or 'dca' would cope."
        )
    bound_s = counting_bound_s(problem, run)
    try:
        flows_bps, program = routing_without_relays(problem, run)
    except InfeasibleError:
        flows_bps, program = None, None
    # ORNS and DCA start from the problem's own routing, or else from this one.
    first, paper = None, None
    if flows_bps is not None:
        first = Deployment(NO_RELAYS, flows_bps if problem.flows_bps is None else problem.flows_bps)
        if not beyond_the_paper(problem):
            paper = relieved(problem, run, Network.receivers, start=first)
        if program is None:
            quick = paper.deployment() if paper else first
            return Found(quick, bound_s, [Progress(0, evaluate(problem, quick))])

    start = Layout(NO_RELAYS, program) if program else bridged(problem, run, MOST_NODES)
    search = Search(problem, run, start)
    with suppress(OutOfTime):
        run.check()
        relaxation, relaxed = _relaxed(problem, search.lifetime_s, run)
        bound_s, places = min(bound_s, relaxed.bound_s), relaxation.relay_places(relaxed)
        starts = search.swap(search.grow(), swaps), search.gathered(*places)
        search.descend(min(starts, key=lambda each: each.program.objective), moves, precise=True)
        run.check()
        for network in (
            [paper, relieved(problem, run, Network.farthest, start=first)] if paper else []
        ):
            if search.layout(network.deployment().relays_m, precise=True) is search.incumbent:
                search.descend(search.incumbent, moves, precise=True)
        if problem.relay_count == 1 and boxes:
            boxed_s, better_m = one_relay_search(problem, search.incumbent.program, boxes, run)
            bound_s = min(bound_s, boxed_s)
            if better_m is not None and (better := search.layout(better_m)):
                search.descend(better, moves, precise=True)
        if rounds != 0 and problem.relay_count:
            bound_s = _improve(search, Tree(relaxation, bound_s), places, moves, rounds)

    deployment = search.deployment()
    if paper and evaluate(problem, deployment) < paper.lifetime_s:
        from uwlib.lifetime.published.orns_select import selected  # It loads PuLP.

        deployment = selected(paper, run)
    return Found(deployment, bound_s, search.history)


def _relaxed(problem: Problem, lifetime_s: float, run: Run) -> tuple[Relaxation, Relaxed]:
    """Solve the relaxation in a third of the time left, and again if its scale was far off."""
    share = Run(time_limit_s=None if math.isinf(run.remaining_s) else run.remaining_s / 3)
    relaxation = Relaxation(problem, lifetime_s)
    kinds = relaxation.chains.anywhere()
    relaxed = relaxation.solve(kinds, share)
    for _ in range(2):
        if not 30 * relaxation.lifetime_s < relaxed.bound_s < math.inf:
            break
        relaxation.lifetime_s = min(relaxed.bound_s, 1000 * relaxation.lifetime_s)
        relaxed = min(relaxed, relaxation.solve(kinds, share), key=lambda each: each.bound_s)
    return relaxation, relaxed


def _improve(
    search: Search, tree: Tree, places: tuple[Floats, Floats], moves: int, rounds: int | None
) -> float:
    """Restart the search and split the tree in turn. Returns the bound."""
    branches, gaps = search.problem.relay_count <= MOST_RELAYS, []
    with suppress(OutOfTime):
        for turn in count() if rounds is None else range(rounds):
            gaps.append(tree.bound_s / search.lifetime_s - 1)
            stalled = turn >= PATIENCE and gaps[-1] > (1 - LEAST_PROGRESS) * gaps[-1 - PATIENCE]
            if gaps[-1] <= ENOUGH_GAP or (stalled and rounds is None):
                break
            if turn % 2 == 0:
                start = search.shaken()
            elif turn % 4 == 3 and branches:
                start = search.started_at(tree.centres_m)
            else:
                start = search.gathered(*places)
            search.descend(start, moves, precise=True)
            for _ in search.run.checked(range(SPLITS * branches)):
                tree.split(search.lifetime_s * (1 + ENOUGH_GAP), search.run)
    return tree.bound_s
