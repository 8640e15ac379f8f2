"""The first relays of a network that has no routing without them.

A gap and an overload are both a cut. Chains of relays are laid across the cut, the shortest first,
until none is left. That is a heuristic for a Steiner tree, so fewer relays may exist that do.
"""

import math

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist

from uwlib.common.checks import Booleans, Floats, Integers
from uwlib.common.solving import Run
from uwlib.errors import InfeasibleError
from uwlib.lifetime import bottleneck
from uwlib.lifetime.improved.moves import Layout
from uwlib.lifetime.paths import paths_to_buoy
from uwlib.lifetime.problem import NO_RELAYS, Problem
from uwlib.lifetime.routing import link_costs_j, program_if_any

LATTICE = 31
DEPTH_SHARES = (0.0, 0.5, 0.9)
TRIES = 6
WIDENINGS = (1, 2, 4, 8, 16)
"""Over a seabed, the search for a way round the land widens by these factors in turn."""


def bridged(problem: Problem, run: Run, most_nodes: int) -> Layout:
    """A layout with a routing, or an error that says how many relays one takes."""
    most = most_nodes - len(problem.sensors_m)
    linking_m = _linking_m(problem, most)
    layout = _relieving(problem, linking_m, run, most)
    if layout and len(layout.relays_m) <= problem.relay_count:
        return layout

    sentences, needed = [], len(layout.relays_m if layout else linking_m)
    if len(linking_m) > problem.relay_count:
        sentences.append(
            f"{bottleneck.gap(problem, link_costs_j(problem, NO_RELAYS))} The shortest bridge that "
            f"was found takes {needed} relay{'s' * (needed > 1)}. Raise relay_count to {needed}."
        )
    if not (layout and sentences):
        overload = bottleneck.overload(problem, link_costs_j(problem, linking_m))
        more = f", or raise relay_count to {needed}" if layout else ""
        sentences.append(f"{'Also, ' * len(sentences)}{overload}{more}.")
    raise InfeasibleError(" ".join(sentences))


def _linking_m(problem: Problem, most: int) -> Floats:
    """Relays that give every sensor a path to the buoy."""
    relays_m = NO_RELAYS
    while bottleneck.stranded(problem, send_j := link_costs_j(problem, relays_m)).size:
        linked = np.isfinite(paths_to_buoy(send_j)[0])
        parts = connected_components(np.isfinite(send_j), directed=False)[1]
        chain_m = _chain_m(problem, relays_m, np.where(linked, -1, parts), linked, most)
        if chain_m is None:
            raise InfeasibleError(
                f"{bottleneck.gap(problem, send_j)} No bridge of up to {max(most, 0):,} relays in "
                "water was found. Leave those out, or plan them with a buoy of their own."
            )
        relays_m = np.vstack([relays_m, chain_m])
    return relays_m


def _relieving(problem: Problem, relays_m: Floats, run: Run, most: int) -> Layout | None:
    """A connected layout, with more relays round any nodes that are overloaded."""
    if problem.buoy_overloaded or problem.rates_bps.max() > problem.capacity_bps:
        return None
    while True:
        send_j = link_costs_j(problem, relays_m)
        if program := program_if_any(problem, send_j, run, must_route=True):
            return Layout(relays_m, program)
        cut = bottleneck.minimum_cut(problem, send_j)
        parts = np.where(cut.behind & ~cut.full, 0, -1)
        if (chain_m := _chain_m(problem, relays_m, parts, cut.ahead, most)) is None:
            return None
        relays_m = np.vstack([relays_m, chain_m])


def _chain_m(
    problem: Problem, relays_m: Floats, parts: Integers, ahead: Booleans, most: int
) -> Floats | None:
    """The chain on the narrowest lattice that has one."""
    widenings = WIDENINGS if problem.seabed else WIDENINGS[:1]
    chains_m = (_chain_within_m(problem, relays_m, parts, ahead, most, w) for w in widenings)
    return next((chain_m for chain_m in chains_m if chain_m is not None), None)


def _chain_within_m(
    problem: Problem, relays_m: Floats, parts: Integers, ahead: Booleans, most: int, widening: int
) -> Floats | None:
    """The fewest new relays from a node ``ahead`` to one with a part (not -1), breadth first.

    Of those chains it takes the one that reaches most parts, and then has the shortest hops.
    """
    nodes_m, room = problem.nodes_m(relays_m), most - len(relays_m)
    behind_m, layer_m, parts = nodes_m[parts >= 0], nodes_m[ahead], parts[parts >= 0]
    if not len(parts) or cdist(behind_m, layer_m).min() > (room + 1) * problem.range_m:
        return None
    waiting_m = _waypoints_m(problem, behind_m, layer_m, widening)
    longest_m = np.zeros(len(layer_m))
    layers: list[tuple[Floats, Integers]] = []
    while len(layers) < room and len(waiting_m):
        parents, longest_m = _best_links(problem, waiting_m, layer_m, longest_m)
        if not (reached := parents >= 0).any():
            break
        layer_m, longest_m, waiting_m = waiting_m[reached], longest_m[reached], waiting_m[~reached]
        layers.append((layer_m, parents[reached]))
        near = np.unique(parts[cdist(behind_m, layer_m).min(axis=1) <= problem.range_m])
        last_m = np.reshape(
            [_best_links(problem, layer_m, behind_m[parts == part], 0)[1] for part in near],
            (len(near), len(layer_m)),
        )
        if (joined := np.isfinite(last_m).sum(axis=0)).any():
            point = np.lexsort([np.maximum(longest_m, last_m.min(axis=0)), -joined])[0]
            chain_m = []
            for points_m, before in reversed(layers):
                chain_m.append(points_m[point])
                point = before[point]
            return np.array(chain_m)
    return None


def _best_links(
    problem: Problem, points_m: Floats, ends_m: Floats, longest_m: Floats | float
) -> tuple[Integers, Floats]:
    """For each point, the end that keeps the longest hop shortest, and that hop; or -1 and inf."""
    lengths_m = cdist(points_m, ends_m)
    hops_m = np.where(lengths_m <= problem.reach_m, np.maximum(lengths_m, longest_m), np.inf)
    ends, best_m = np.full(len(points_m), -1), np.full(len(points_m), np.inf)
    for _ in range(TRIES):
        points = np.flatnonzero((ends < 0) & np.isfinite(hops_m).any(axis=1))
        if not points.size:
            break
        tried = hops_m[points].argmin(axis=1)
        clear = problem.clear(np.vstack([ends_m, points_m]), tried, len(ends_m) + points)
        ends[points[clear]], best_m[points[clear]] = tried[clear], hops_m[points, tried][clear]
        hops_m[points, tried] = np.inf
    return ends, best_m


def _waypoints_m(problem: Problem, behind_m: Floats, ahead_m: Floats, widening: int) -> Floats:
    """Even steps across the narrowest gap, and water columns on a lattice and over the nodes."""
    gaps_m = cdist(behind_m, ahead_m)
    behind, ahead = np.unravel_index(gaps_m.argmin(), gaps_m.shape)
    hops = max(2, math.ceil(gaps_m.min() / problem.reach_m))
    straight_m = np.linspace(behind_m[behind], ahead_m[ahead], hops + 1)[1:-1]
    radius_m, depth_m = problem.cylinder_m
    centre_m = straight_m.mean(axis=0)
    half_m = min(widening * (gaps_m.min() + problem.range_m), 2 * radius_m)
    steps_m = np.linspace(-half_m, half_m, round(LATTICE * math.sqrt(widening)))
    lattice_m = centre_m[:2] + np.stack(np.meshgrid(steps_m, steps_m), axis=-1).reshape(-1, 2)
    map_m = np.vstack([lattice_m, straight_m[:, :2], behind_m[:, :2], ahead_m[:, :2]])
    floor_m = problem.confined(np.column_stack([map_m, np.full(len(map_m), depth_m)]))
    columns_m = [floor_m * (1, 1, share) for share in DEPTH_SHARES]
    points_m = np.vstack([problem.confined(straight_m), *columns_m])
    return points_m[problem.in_water(points_m)]
