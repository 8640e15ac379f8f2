"""Exhaustive search over all placements, the paper's reference (Section V-C)."""

import math
from itertools import combinations

import numpy as np

from uwlib.common.checks import Floats, Integers
from uwlib.common.compiled import compiled
from uwlib.common.solving import Found, Run
from uwlib.errors import InfeasibleError, InputError
from uwlib.gateways.choice import Choice
from uwlib.gateways.cover import smallest_cover

MOST_LOOKUPS = 10**10
MOST_ROUTED = 200_000


def exhaustive(choice: Choice, run: Run) -> Found:
    """Try every placement. ``history`` holds one number: how many were evaluated."""
    sensors, candidates = choice.costs_s.shape
    total = math.comb(candidates, choice.count)
    # The walk also visits every partial placement, and those number C(n + 1, m) - 1.
    if math.comb(candidates + 1, choice.count) * sensors > MOST_LOOKUPS:
        raise InputError(
            f"method='exhaustive' cannot finish C({candidates}, {choice.count}) placements of "
            f"{sensors:,} sensors; the limit is {MOST_LOOKUPS:.0e} look-ups. Use method='exact'."
        )
    cover = smallest_cover(choice)

    columns_s = np.ascontiguousarray(choice.costs_s.T)
    best = np.array([*cover, *(j for j in range(candidates) if j not in cover)][: choice.count])
    evaluated = 0
    for first in range(candidates - choice.count + 1):
        if not run.expired:
            evaluated += _walk(columns_s, first, best)
    placement = tuple(sorted(best.tolist()))
    if not choice.is_free(placement):
        return _route_all(choice, run, total)
    return Found(placement, choice.floor_s(placement) if evaluated == total else None, [evaluated])


def _route_all(choice: Choice, run: Run, total: int) -> Found:
    if total > MOST_ROUTED:
        raise InputError(
            f"capacity binds, so method='exhaustive' would route {total:,} placements; "
            f"the limit is {MOST_ROUTED:,}. Use method='exact'."
        )
    best, best_s = None, math.inf
    bound_s = math.inf
    for placement in sorted(
        combinations(range(choice.candidates), choice.count), key=choice.floor_s
    ):
        if (floor_s := choice.floor_s(placement)) >= best_s or (best and run.expired):
            bound_s = floor_s
            break
        if (delay_s := choice.delay_s(placement)) < best_s:
            best, best_s = placement, delay_s
    if best is None:
        raise InfeasibleError(
            f"no placement of count={choice.count} gateways keeps every node within capacity. "
            "Raise count or capacity_bps, or lower rate_pps."
        )
    return Found(best, min(bound_s, best_s), [total])


@compiled
def _walk(columns_s: Floats, first: int, best: Integers) -> int:
    """Visit the placements whose lowest candidate is ``first``, improving ``best`` in place."""
    candidates, sensors = columns_s.shape
    count = len(best)
    best_s = 0.0
    for i in range(sensors):
        least_s = np.inf
        for j in best:
            least_s = min(least_s, columns_s[j, i])
        best_s += least_s

    served_s = np.full((count + 1, sensors), np.inf)
    chosen = np.full(count, first)
    level, evaluated = 0, 0
    while chosen[0] == first:
        total_s = 0.0
        for i in range(sensors):
            served_s[level + 1, i] = min(served_s[level, i], columns_s[chosen[level], i])
            total_s += served_s[level + 1, i]
        if level < count - 1:
            level += 1
            chosen[level] = chosen[level - 1] + 1
            continue
        evaluated += 1
        if total_s < best_s:
            best_s = total_s
            for k in range(count):
                best[k] = chosen[k]
        while level > 0 and chosen[level] == candidates - count + level:
            level -= 1
        chosen[level] += 1
    return evaluated
