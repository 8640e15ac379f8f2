"""Branch and bound for the p-median problem, on Lagrangian bounds with variable fixing.

The chapter's ``derive`` notebook proves the bound and the fixing rules.
"""

import heapq
import math
from itertools import count as counter

import numpy as np

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.common.solving import Found, Run
from uwlib.gateways.choice import Choice
from uwlib.gateways.cover import smallest_cover
from uwlib.gateways.median_kernels import CLOSED, FREE, OPEN, ascend, improve

PROOF_GAP = 1e-9
# Steps without progress before the step length is halved.
ROOT_PATIENCE, NODE_PATIENCE = 40, 8


def median(choice: Choice, run: Run, *, target_gap: float = 0.0) -> Found:
    """``history`` holds ``(objective, bound)`` each time that the objective improves."""
    gap = max(checks.number("target_gap", target_gap, least=0, most=1), PROOF_GAP)
    costs = _finite(choice.costs_s)
    order = np.argsort(costs, axis=1, kind="stable")
    ranked = np.take_along_axis(costs, order, axis=1)
    grain = _grain(costs)

    numbers = np.arange(choice.candidates)
    best = numbers == costs.sum(axis=0).argmin()
    upper = improve(ranked, order, best, choice.count)
    if math.isinf(choice.floor_s(tuple(numbers[best]))):
        best = np.isin(numbers, smallest_cover(choice))
        upper = improve(ranked, order, best, choice.count)
    history = [(upper, float(ranked[:, 0].sum()))]

    def cutoff() -> float:
        """A branch whose bound reaches this is not worth searching."""
        return min(upper * (1 - gap), upper - grain * (1 - 1e-4))

    serial = counter()
    root = np.full(choice.candidates, FREE)
    queue = [(history[0][1], next(serial), root, costs[:, best].min(axis=1))]
    discarded = math.inf
    explored = 0
    while queue and queue[0][0] < cutoff() and not run.expired:
        inherited, _, state, prices = heapq.heappop(queue)
        patience = NODE_PATIENCE if explored else ROOT_PATIENCE
        prices, usage, trial = prices.copy(), np.zeros(len(state)), best.copy()
        bound, dropped = ascend(
            ranked, order, choice.count, state, prices, upper, cutoff(), patience, usage, trial
        )
        bound, discarded = max(bound, inherited), min(discarded, dropped)
        explored += 1
        if (value := improve(ranked, order, trial, choice.count)) < upper:
            best, upper = trial, value
            history.append((upper, min(upper, discarded, bound, queue[0][0] if queue else bound)))
        if bound >= cutoff() or FREE not in state:
            discarded = min(discarded, bound)
            continue
        undecided = int(np.where(state == FREE, np.abs(usage - 0.5), np.inf).argmin())
        for decision in (OPEN, CLOSED):
            child = state.copy()
            child[undecided] = decision
            heapq.heappush(queue, (bound, next(serial), child, prices))

    lower = min(upper, discarded, queue[0][0] if queue else math.inf)
    if grain:
        lower = math.ceil(lower / grain - 1e-5) * grain
    return Found(tuple(np.flatnonzero(best).tolist()), min(lower, upper), history)


def _finite(costs_s: Floats) -> Floats:
    """Price a missing path above any whole solution that avoids missing paths."""
    known = np.isfinite(costs_s)
    worst_s = np.where(known, costs_s, 0).max(axis=1).sum()
    return np.where(known, costs_s, 2 * worst_s or 1.0)


def _grain(costs: Floats) -> float:
    """The least step between objectives if the delays are whole numbers, else 0."""
    delays = costs * len(costs)
    whole = np.abs(delays - delays.round()).max() <= 1e-14 * delays.max()
    return 1 / len(costs) if whole and 1 <= delays.max() * len(costs) < 1e7 else 0.0
