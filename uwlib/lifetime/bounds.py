"""Lifetimes that no placement of the relays can exceed, under any routing."""

import heapq
from itertools import count

import numpy as np
from scipy.spatial.distance import cdist

from uwlib.common.checks import Floats
from uwlib.common.solving import OPTIMAL_GAP, Run
from uwlib.lifetime.problem import NO_RELAYS, Problem
from uwlib.lifetime.program import Program
from uwlib.lifetime.routing import costs_j, program_for

GRID = 2_000


def counting_bound_s(problem: Problem) -> float:
    """The shortest lifetime that either of two counting arguments rules out."""
    model, nodes_m = problem.energy_model, problem.nodes_m()
    apart_m = cdist(problem.sensors_m, nodes_m)
    np.fill_diagonal(apart_m[:, 1:], np.inf)
    # A link of a length between two marks costs at least the lower one's price.
    marks_m = np.linspace(0, problem.range_m * (1 + 1e-6), GRID + 1)
    marks_j = model.least_send_j(marks_m[:-1])
    metres_per_j = np.geomspace(marks_m[1] / marks_j[-1], marks_m[-1] / marks_j[0], 400)
    surplus_m = (marks_m[1:] - metres_per_j[:, None] * marks_j).max(axis=1).clip(min=0)
    batteries_j = problem.batteries_j(problem.relay_count)[1:]
    most_bps = min(problem.rates_bps.sum(), problem.capacity_bps * (1 + 1e-6))
    carriage = problem.rates_bps @ apart_m[:, 0]

    def too_long(lifetime_s: float) -> bool:
        budgets_w = (batteries_j / lifetime_s - model.idle_w).clip(min=0)
        # Every bit must travel to the buoy, and a node's power limits the bit-metres it adds.
        work = (budgets_w[:, None] * metres_per_j + most_bps * surplus_m).min(axis=1)
        if work.sum() < carriage:
            return True
        # A sensor must afford its own traffic, so some node must lie within a radius of it.
        active = np.flatnonzero(problem.rates_bps)
        affordable = np.searchsorted(
            marks_j, budgets_w[active] / problem.rates_bps[active], "right"
        )
        radii_m = np.full(len(apart_m), np.inf)
        radii_m[active] = marks_m[affordable]
        return _relays_needed(apart_m, radii_m) > problem.relay_count

    own_w = problem.rates_bps * model.electronics_j + model.idle_w
    high_s = 1 / float((own_w / problem.energy_j).max())
    low_s = 1e-40 * high_s
    for _ in range(32):
        middle_s = float(np.sqrt(low_s * high_s))
        low_s, high_s = (low_s, middle_s) if too_long(middle_s) else (middle_s, high_s)
    return high_s


def one_relay_search(
    problem: Problem, reached_s: float, boxes: int, run: Run
) -> tuple[float, Floats | None]:
    """Branch and bound on the position of one relay: a bound, and any position that does better.

    A relay that may be anywhere in a box is at best as near to each node as the box is. The
    routing program with those distances bounds every position in the box.
    """
    nodes_m = problem.nodes_m()
    lengths_m = np.pad(cdist(nodes_m, nodes_m), (0, 1))
    alone = program_for(problem, NO_RELAYS)

    def relaxed(low_m: Floats, high_m: Floats, hint: Program) -> Program:
        gaps_m = np.linalg.norm(nodes_m - nodes_m.clip(low_m, high_m), axis=1)
        lengths_m[-1, :-1] = lengths_m[:-1, -1] = gaps_m
        return Program(problem, costs_j(problem, lengths_m, least=True), hint=hint)

    # Moving a relay into the box round all nodes shortens its links, so no other place matters.
    order, box_m, best_m = count(), (nodes_m.min(axis=0), nodes_m.max(axis=0)), None
    pending = [(-1 / relaxed(*box_m, alone).floor(), next(order), box_m)]
    for split in range(boxes // 2):
        if run.expired or -pending[0][0] <= reached_s * (1 + OPTIMAL_GAP / 2):
            break
        parent, _, (low_m, high_m) = heapq.heappop(pending)
        middle_m, axis = (low_m + high_m) / 2, np.arange(3) == (high_m - low_m).argmax()
        if split % 8 == 7:
            point_m = problem.confined(middle_m[None])
            if (lifetime_s := 1 / program_for(problem, point_m, hint=alone).peak) > reached_s:
                reached_s, best_m = lifetime_s, point_m
        for box_m in [
            (low_m, np.where(axis, middle_m, high_m)),
            (np.where(axis, middle_m, low_m), high_m),
        ]:
            bound_s = min(-parent, 1 / relaxed(*box_m, alone).floor())
            heapq.heappush(pending, (-bound_s, next(order), box_m))
    return max(-pending[0][0], 1 / alone.floor()), best_m


def _relays_needed(apart_m: Floats, radii_m: Floats) -> int:
    """How many disjoint balls we can find round sensors that have no fixed node in theirs."""
    lonely, needed = apart_m.min(axis=1) > radii_m, 0
    for sensor in np.argsort(radii_m):
        if lonely[sensor]:
            needed += 1
            lonely &= apart_m[sensor, 1:] > radii_m + radii_m[sensor]
    return needed
