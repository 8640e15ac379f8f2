"""Our method: a schedule with a proof that none is better."""

import math
from typing import NamedTuple

import numpy as np

from uwlib.common.checks import Booleans, Floats
from uwlib.common.clock import CLOCK
from uwlib.common.solving import OPTIMAL_GAP, Found, Run
from uwlib.errors import InputError
from uwlib.resurfacing.improved import listing, one_rate
from uwlib.resurfacing.problem import SMALLEST_VALUE, Problem
from uwlib.resurfacing.tour import Tour, as_solution

MOST_MIXED_NODES = 5_000
MOST_MIXED_WORK = 10**9
# Columns of the completion bound, and the labels after which a finer one is the better investment.
ROUNDS = ((24, 10_000), (128, 100_000), (1024, 2_000_000))


class Round(NamedTuple):
    """One entry of ``Result.history``, which is empty unless the label search was needed."""

    columns: int
    """Delays at which the completion bound was computed."""
    labels: int
    """Labels that the completion bound could not rule out."""


def exact(problem: Problem, run: Run) -> Found:
    """A dynamic program for one decay rate, and for several a listing or a label search."""
    node, value, decay_per_s, _ = problem.chunks.T
    lasting, decaying = float(value[decay_per_s == 0].sum()), (value > 0) & (decay_per_s > 0)
    schedule = np.arange(len(problem.nodes_m)) == len(problem.nodes_m) - 1
    log_bound, proven, history = -math.inf, True, list[Round]()
    if decaying.any():
        # What does not decay is worth the same under every schedule.
        tour = Tour.of(problem, problem.chunks[decaying], int(node[decaying].max()) + 1)
        if len(tour.rates_per_s) == 1:
            schedule[: tour.nodes], log_best = one_rate.best_schedule(
                tour, tour.rates_per_s[0], run
            )
            proven = log_best is not None
            log_bound = (
                float(np.logaddexp.reduce(_at_soonest(tour))) if log_best is None else log_best
            )
        else:
            schedule[: tour.nodes], log_bound, history = _several_rates(tour, run)
            proven = log_bound - float(tour.log_total(schedule[: tour.nodes])) <= OPTIMAL_GAP
    bound = lasting + math.exp(log_bound)
    if bound < SMALLEST_VALUE:
        # All schedules read as 0 here, which must not pass for a proof.
        return Found(as_solution(schedule), 0.0 if proven else None, history)
    return Found(as_solution(schedule), bound, history)


def _several_rates(tour: Tour, run: Run) -> tuple[Booleans, float, list[Round]]:
    otherwise = " method='periodic_ga' would cope."
    check_size("the exact search", tour.nodes, len(tour.rates_per_s), otherwise)
    if listing.fits(tour) and not run.expired:
        best = listing.best_schedule(tour)
        return best, float(tour.log_total(best)), []
    with CLOCK.paused():  # These load Numba.
        from uwlib.resurfacing.improved import completion_bound, labels

    rates_per_s, at_best = tour.rates_per_s[tour.kind], _at_soonest(tour)
    log_bound = float(np.logaddexp.reduce(at_best))
    typical_per_s = float(np.average(rates_per_s, weights=np.exp(at_best - log_bound)))
    best, history = one_rate.best_schedule(tour, typical_per_s, run)[0], []

    start = labels.Label(node=0, delay_s=0.0, log_delivered=-math.inf, parent=None)
    for columns, most_labels in ROUNDS:
        if (completion := completion_bound.build(tour, columns, run)) is None:
            break
        schedule, proven, made = labels.search(tour, completion, start, most_labels, run)
        history.append(Round(columns, made))
        if proven:
            log_bound = float(tour.log_total(schedule)) + labels.TOLERANCE
            schedule = labels.refine_endings(tour, completion, schedule, ROUNDS[-1][1], run)
            return schedule, log_bound, history
        best = max(schedule, best, key=lambda each: float(tour.log_total(each)))
        log_bound = min(log_bound, completion.table[0, 0])
    return best, log_bound, history


def _at_soonest(tour: Tour) -> Floats:
    """The logarithm of each parcel's value if it is delivered as soon as any schedule could."""
    soonest_s = (tour.surface_s + tour.least_delays_s()[:-1])[tour.owner]
    return tour.log_value - tour.rates_per_s[tour.kind] * soonest_s


def check_size(caller: str, nodes: int, rates: int, otherwise: str = "") -> None:
    most = MOST_MIXED_WORK // nodes**2 if nodes <= MOST_MIXED_NODES else 1
    if rates > most:
        raise InputError(
            f"{caller} got {nodes:,} nodes with {rates:,} decay rates; with several "
            f"rates the limits are {MOST_MIXED_NODES:,} nodes, and {MOST_MIXED_WORK:.0e} for nodes "
            f"squared times rates. Round decay_per_s to {most:,} or fewer rates.{otherwise}"
        )
