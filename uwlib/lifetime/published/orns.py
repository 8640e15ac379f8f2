"""ORNS, the paper's Algorithm 1."""

from collections.abc import Callable

import numpy as np

from uwlib.common import checks
from uwlib.common.checks import Floats, Integers
from uwlib.common.solving import Found, Run
from uwlib.lifetime.problem import NO_RELAYS, Deployment, Problem
from uwlib.lifetime.published.falling_cost import best_in_hull
from uwlib.lifetime.published.network import Handover, Network, law_of
from uwlib.lifetime.published.position_kernels import best_on_segment, best_position
from uwlib.lifetime.routing import starting_flows_bps

Placer = Callable[[Problem, Handover], Floats]


def orns(problem: Problem, run: Run, *, solver: str = "ellipsoid", position: str = "best") -> Found:
    """Put each relay where it and the critical node last longest. ``history`` holds ``Step``."""
    place = placer(position)
    if checks.choice("solver", solver, ("ellipsoid", "cvxpy")) == "cvxpy" and position == "best":
        from uwlib.lifetime.published.convex import reference_position_m

        place = reference_position_m
    network = relieved(problem, run, Network.receivers, place)
    return Found(network.deployment(), history=network.history)


def placer(position: str) -> Placer:
    placers = {"best": position_m, "centroid": centroid_m}
    return placers[checks.choice("position", position, placers)]


def centroid_m(problem: Problem, handover: Handover) -> Floats:
    """One optimum of (27) as printed: the hull's centroid, drawn to the sender until in range."""
    ends_m = handover.ends_m
    points_m = np.linspace(ends_m.mean(axis=0), ends_m[0], 101)
    longest_m = np.linalg.norm(points_m[:, None] - ends_m, axis=2).max(axis=1)
    return points_m[np.argmax(longest_m <= problem.reach_m)]


def position_m(problem: Problem, handover: Handover) -> Floats:
    """The point of the hull (19) where the sender and the relay last longest together."""
    data = (handover.ends_m, handover.weights, handover.fixed, law_of(problem))
    if problem.energy_model.jump_j >= 0:
        return problem.confined(best_position(*data))
    if len(handover.ends_m) == 2:
        return problem.confined(best_on_segment(*data, 1))
    return problem.confined(best_in_hull(problem, handover))


def relieved(
    problem: Problem,
    run: Run,
    choose: Callable[[Network, int], Integers],
    place: Placer = position_m,
    start: Deployment | None = None,
) -> Network:
    """Hand the links that ``choose`` picks from the critical node to a relay, again and again."""
    network = Network(problem, start or Deployment(NO_RELAYS, starting_flows_bps(problem, run)))
    for _ in range(problem.relay_count):
        if run.expired or not relieve(network, network.critical(), choose, place):
            break
    return network


def relieve(
    network: Network, critical: int, choose: Callable[[Network, int], Integers], place: Placer
) -> bool:
    """Give one node a relay. Returns whether it had a link to hand over."""
    receivers = choose(network, critical)
    if receivers.size:  # A node that only idles is beyond help.
        if network.stalled(critical, receivers):
            at_m = network.history[-1].position_m
        else:
            at_m = place(network.problem, network.handover(critical, receivers))
        network.insert(critical, receivers, at_m)
    return bool(receivers.size)
