"""The dynamic program for one decay rate, where a delay scales all later value alike."""

import math

import numpy as np

from uwlib.common.checks import Booleans, Floats, Integers
from uwlib.common.compiled import compiled
from uwlib.resurfacing.tour import Tour

TIE = 1e-13


def best_schedule(tour: Tour, rate_per_s: float) -> tuple[Booleans, float]:
    """The best schedule if all parcels decay at this rate, and the logarithm of its value.

    The last node must hold a parcel.
    """
    log_values = np.full(tour.nodes, -np.inf)
    np.logaddexp.at(log_values, tour.owner, tour.log_value)
    surface, batch_end = rate_per_s * tour.surface_s, np.arange(tour.nodes)
    log_best = _program(
        log_values - surface, np.exp(-np.diff(surface)), rate_per_s * tour.detour_s, batch_end
    )
    schedule, node = np.zeros(tour.nodes, dtype=bool), 0
    while node < tour.nodes:
        schedule[batch_end[node]] = True
        node = batch_end[node] + 1
    return schedule, log_best


@compiled
def _program(log_alone: Floats, fading: Floats, detour: Floats, batch_end: Integers) -> float:
    """Work back from the last node, filling in where a batch that starts at each should end.

    ``log_alone`` is a node's value if sent from above it, ``fading`` the factor for carrying it
    one node further, and ``detour`` the rate times the delay that an ascent causes.

    ``worth[j]`` is the value of the rest of the tour if its first batch ends at node ``j``. It
    is rescaled at each step, so that the end of a long tour is planned as finely as its start.
    """
    nodes, worth = len(log_alone), np.empty(len(log_alone))
    last, log_unit, log_best = nodes - 1, -np.inf, -np.inf
    for node in range(nodes - 1, -1, -1):
        log_own, log_rest = log_alone[node], log_best - detour[node]
        log_new_unit = max(log_own, log_rest, log_best)
        rescale, own = math.exp(log_unit - log_new_unit), math.exp(log_own - log_new_unit)
        best = worth[node] = own + math.exp(log_rest - log_new_unit)
        # More to carry favours an earlier ascent, so no batch ends later than the next node's.
        for end in range(node + 1, last + 1):
            own *= fading[end - 1]
            worth[end] = worth[end] * rescale + own
            if worth[end] >= best * (1 - TIE):
                best, batch_end[node] = max(best, worth[end]), end
        last, log_unit, log_best = batch_end[node], log_new_unit, log_new_unit + math.log(best)
    return log_best
