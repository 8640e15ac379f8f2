"""The graph of allowed links, in the arrays that the solvers share.

Candidates and stations are numbered tier by tier. After them come the *streams*: ``coverage``
senders for each monitoring point. A *routing* holds the arc that each sender uses, or -1.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from uwlib.common import checks
from uwlib.common.checks import Booleans, Floats, Integers
from uwlib.errors import InfeasibleError, InputError
from uwlib.topology.problem import TIERS, Design, Node, Problem

MONITOR, UNDERWATER, SURFACE, EDGE, AERIAL, STATION = range(6)
MOST_LINKS = 3_000_000


class Graph(NamedTuple):
    """The part of a network that compiled code reads. Arcs are sorted by sender, then length."""

    nodes: int
    coverage: int
    tier: Integers
    price: Floats
    idle: Floats
    start: Integers
    """The arcs of sender ``v`` are ``start[v]`` up to ``start[v + 1]``."""
    tail: Integers
    head: Integers
    send_j: Floats
    tail_drain: Floats
    """What one stream on an arc adds to its sender's drain."""
    head_drain: Floats


class Network:
    """A feasible problem as a graph, without the links from which no station can be reached."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        places = {tier: problem.positions_m(tier) for tier in TIERS[1:]}
        places["monitor"] = problem.monitors_m.repeat(problem.coverage, axis=0)
        tier = np.repeat([TIERS.index(name) for name in places], [*map(len, places.values())])
        self.positions_m = np.vstack(list(places.values()))
        self.first = dict(zip(places, np.cumsum([0, *map(len, places.values())]), strict=False))
        self.nodes, self.senders = int(self.first["monitor"]), len(tier)
        self.streams = np.arange(self.nodes, self.senders)
        self.stations = np.flatnonzero(tier == STATION)

        tail, head = self._links(places)
        alive = self.reaching(tail, head)
        self._require_feasible(tier, tail, head, alive)
        tail, head = tail[alive[head]], head[alive[head]]
        length_m = np.linalg.norm(self.positions_m[tail] - self.positions_m[head], axis=1)
        order = np.lexsort((head, length_m, tail))
        tail, head, length_m = tail[order], head[order], length_m[order]

        send_j = np.zeros(len(tail))
        with np.errstate(over="ignore"):
            for index, name in enumerate(TIERS[:-1]):
                send_j[tier[tail] == index] = problem.send_j(name, length_m[tier[tail] == index])
        if not (send_j < 1e30).all():
            raise InputError(
                f"frequency_hz={problem.frequency_hz:g} makes a link in range take over 1e30 J a "
                "bit. Lower it, or underwater_range_m."
            )
        battery_j = np.array([problem.battery_j(name) for name in TIERS])[tier]
        receive_j = np.array([problem.receive_j(name) for name in TIERS])[tier[tail]]
        self.graph = Graph(
            nodes=self.nodes,
            coverage=problem.coverage,
            tier=tier,
            price=np.array([problem.price(name) for name in TIERS])[tier],
            idle=problem.idle_j / battery_j,
            start=np.searchsorted(tail, np.arange(self.senders + 1)),
            tail=tail,
            head=head,
            send_j=send_j,
            tail_drain=problem.rate_bits * send_j / battery_j[tail],
            head_drain=problem.rate_bits * receive_j / battery_j[head],
        )

    @property
    def candidates(self) -> int:
        return self.nodes - len(self.stations)

    def arcs(self, sender: int | np.integer) -> range:
        return range(self.graph.start[sender], self.graph.start[sender + 1])

    def node(self, sender: int) -> Node:
        tier = TIERS[self.graph.tier[sender]]
        copies = self.problem.coverage if tier == "monitor" else 1
        return Node(tier, int(sender - self.first[tier]) // copies)

    def design(self, routing: Integers) -> Design:
        """The links of a routing, from the monitoring points upwards."""
        arcs = routing[routing >= 0]
        ends = zip(self.graph.tail[arcs], self.graph.head[arcs], strict=True)
        links = [(self.node(tail), self.node(head)) for tail, head in ends]
        return tuple(sorted(links, key=lambda link: (TIERS.index(link[0].tier), link)))

    def reaching(self, tail: Integers, head: Integers) -> Booleans:
        """The senders from which these arcs lead to a station."""
        return self._reached(head, tail, self.stations)

    def reached(self, tail: Integers, head: Integers) -> Booleans:
        """The senders to which these arcs lead from a monitoring point."""
        return self._reached(tail, head, self.streams)

    def _reached(self, tail: Integers, head: Integers, seeds: Integers) -> Booleans:
        arcs = csr_array((np.ones(len(tail)), _small(tail, head)), (self.senders,) * 2)
        return np.isfinite(dijkstra(arcs, indices=seeds, min_only=True))

    def _links(self, places: dict[str, Floats]) -> tuple[Integers, Integers]:
        trees = {tier: KDTree(positions_m) for tier, positions_m in places.items()}
        pairs = [*pairwise(TIERS), *((tier, tier) for tier in TIERS[1:-1])]
        count = sum(trees[a].count_neighbors(trees[b], self.problem.reach_m(a)) for a, b in pairs)
        if count > MOST_LINKS:
            raise InputError(
                f"the candidates allow about {count:,} links; the limit is {MOST_LINKS:,} for "
                "every method. Thin out the densest tier."
            )
        tails, heads = [], []
        for a, b in pairs:
            reach_m = self.problem.reach_m(a)
            near = trees[a].sparse_distance_matrix(trees[b], reach_m, output_type="ndarray")
            tails.append(near["i"] + self.first[a])
            heads.append(near["j"] + self.first[b])
        tail, head = np.concatenate(tails), np.concatenate(heads)
        return tail[tail != head], head[tail != head]

    def _require_feasible(
        self, tier: Integers, tail: Integers, head: Integers, alive: Booleans
    ) -> None:
        """Name the first monitoring point that is cut off, and the tier where its chain breaks."""
        problem, points = self.problem, self.streams[:: self.problem.coverage]
        near = np.bincount(tail, minlength=self.senders)[points]
        if (bare := np.flatnonzero(near < problem.coverage)).size:
            raise InfeasibleError(
                f"fewer than coverage={problem.coverage} underwater candidates lie within "
                f"monitor_range_m={problem.monitor_range_m:g} of "
                f"{checks.listed('monitoring point', bare)}. Add candidates there, or raise "
                "monitor_range_m."
            )
        served = np.bincount(tail[alive[head]], minlength=self.senders)[points]
        if not (cut_off := np.flatnonzero(served < problem.coverage)).size:
            return
        stranded = self._reached(tail, head, head[(tail == points[cut_off[0]]) & ~alive[head]])
        last = tier[stranded].max()
        name, following = TIERS[last], TIERS[last + 1]
        advice = f"There is no {following} candidate: add one."
        if (tier == last + 1).any():
            ends_m = self.positions_m[stranded & (tier == last)]
            gaps_m = KDTree(problem.positions_m(following)).query(ends_m)[0]
            x_m, y_m, _ = ends_m[gaps_m.argmin()]
            advice = (
                f"The shortest link to the {following} tier would need {gaps_m.min():.0f} m, from "
                f"({x_m:.0f}, {y_m:.0f}). Raise {name}_range_m={problem.reach_m(name):g} or add "
                "candidates near there."
            )
        raise InfeasibleError(
            f"{checks.listed('monitoring point', cut_off)} cannot reach a station through "
            f"coverage={problem.coverage} relays. The chain from monitoring point {cut_off[0]} "
            f"breaks after the {name} tier. {advice}"
        )


def _small(*indices: Integers) -> tuple[np.ndarray, ...]:
    """Older SciPy's graph routines take 32-bit indices only."""
    return tuple(each.astype(np.int32) for each in indices)
