"""The graph of Section IV-A, its shortest paths, and routing within capacity."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from uwlib.common import checks, highs
from uwlib.common.checks import Floats, Integers
from uwlib.errors import InfeasibleError, InputError
from uwlib.gateways.choice import Choice
from uwlib.gateways.problem import Placement, Problem
from uwlib.gateways.reach import least_range_m, nearest_candidate_m

MOST_LINKS = 5_000_000


class Graph:
    """Directed links. Sensors are numbered first, then candidates, which only receive."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.sensors = len(problem.sensors_m)
        self.nodes_m = np.vstack([problem.sensors_m, problem.candidates_m])
        senders, receivers = KDTree(problem.sensors_m), KDTree(self.nodes_m)
        if senders.count_neighbors(receivers, problem.reach_m) - self.sensors > MOST_LINKS:
            raise InputError(
                f"range_m={problem.range_m:g} links more than {MOST_LINKS:,} pairs of nodes. "
                "Lower it, or use fewer sensors."
            )
        pairs = senders.sparse_distance_matrix(receivers, problem.reach_m, output_type="ndarray")
        pairs = pairs[pairs["i"] != pairs["j"]]
        if problem.seabed:
            pairs = pairs[problem.seabed.clear(self.nodes_m[pairs["i"]], self.nodes_m[pairs["j"]])]
        pairs = pairs[np.lexsort((pairs["j"], pairs["i"]))]
        self.tails: Integers = pairs["i"]
        self.heads: Integers = pairs["j"]
        self.hops_s: Floats = 1 / problem.capacity_pps + pairs["v"] / problem.sound_speed_m_s
        self._backwards = csr_array(
            (self.hops_s, (self.heads, self.tails)), shape=(len(self.nodes_m),) * 2
        )

    def path_delays_s(self) -> Floats:
        """The quickest path from every sensor (row) to every candidate (column)."""
        candidates = np.arange(self.sensors, len(self.nodes_m))
        return np.ascontiguousarray(
            dijkstra(self._backwards, indices=candidates)[:, : self.sensors].T
        )

    def flows_pps(self, placement: Placement, load: float = 1.0) -> Floats | None:
        """The best flow on each link for fixed gateways, or ``None`` if there is none."""
        rates_pps = self.problem.rates_pps * load
        if rates_pps.sum() > len(placement) * self.problem.capacity_pps * (1 + 1e-9):
            return None
        flows_pps = self.quickest_flows_pps(placement, load)
        if flows_pps is None or self.busy_pps(flows_pps).max() <= self.problem.capacity_pps:
            return flows_pps
        return self._split_flows_pps(self.sensors + np.array(placement), rates_pps)

    def quickest_flows_pps(self, placement: Placement, load: float = 1.0) -> Floats | None:
        """The same without the limit of capacity."""
        rates_pps = self.problem.rates_pps * load
        gateways = self.sensors + np.array(placement)
        delays_s, next_hop, _ = dijkstra(
            self._backwards, indices=gateways, min_only=True, return_predecessors=True
        )
        if np.isinf(delays_s[: self.sensors]).any():
            return None

        carried_pps = np.concatenate([rates_pps, np.zeros(len(self.nodes_m) - self.sensors)])
        for sensor in np.argsort(-delays_s[: self.sensors]):
            carried_pps[next_hop[sensor]] += carried_pps[sensor]
        return np.where(next_hop[self.tails] == self.heads, carried_pps[self.tails], 0)

    def busy_pps(self, flows_pps: Floats) -> Floats:
        """What each node sends plus what it receives: the left side of (3) and (4)."""
        ends = np.concatenate([self.tails, self.heads])
        return np.bincount(ends, np.tile(flows_pps, 2), len(self.nodes_m)).astype(float)

    def _split_flows_pps(self, gateways: Integers, rates_pps: Floats) -> Floats | None:
        links = np.flatnonzero((self.heads < self.sensors) | np.isin(self.heads, gateways))
        leaves, enters = (
            csr_array(
                (np.ones(len(links)), (end[links], np.arange(len(links)))),
                shape=(len(self.nodes_m), len(links)),
            )
            for end in (self.tails, self.heads)
        )
        unit_pps = rates_pps.mean()
        flows = highs.linprog(
            self.hops_s[links] / self.hops_s.mean(),
            A_ub=leaves + enters,
            b_ub=np.full(len(self.nodes_m), self.problem.capacity_pps / unit_pps),
            A_eq=(leaves - enters)[: self.sensors],
            b_eq=rates_pps / unit_pps,
        )
        if flows is None:
            return None
        flows_pps = np.zeros(len(self.hops_s))
        flows_pps[links] = flows * unit_pps
        return flows_pps


@dataclass(frozen=True, eq=False)
class Network(Choice):
    """A choice of gateways in which capacity may force packets off their quickest paths."""

    graph: Graph

    @classmethod
    def of(cls, problem: Problem) -> "Network":
        """The problem's network, or an error where it plainly has no plan."""
        network = cls.on(Graph(problem))
        _require_paths(problem, network.stranded)
        _require_capacity(problem)
        return network

    @classmethod
    def on(cls, graph: Graph) -> "Network":
        problem, delays_s = graph.problem, graph.path_delays_s()
        shares = problem.rates_pps / problem.rates_pps.sum()
        return cls(delays_s * shares[:, None], min(problem.count, delays_s.shape[1]), graph)

    @property
    def stranded(self) -> Integers:
        """The sensors with no path to any candidate."""
        return np.flatnonzero(np.isinf(self.costs_s).all(axis=1))

    def delay_s(self, placement: Placement, load: float = 1.0) -> float:
        problem = self.graph.problem
        total_pps = problem.rates_pps.sum() * load
        # A path without loops passes a node once, so no node handles more than twice the total.
        if 2 * total_pps <= problem.capacity_pps:
            return self.lower_bound_s(placement)
        flows_pps = self.graph.flows_pps(placement, load)
        return np.inf if flows_pps is None else float(flows_pps @ self.graph.hops_s / total_pps)


def _require_paths(problem: Problem, stranded: Integers) -> None:
    if not stranded.size:
        return
    direct_m = np.zeros(len(problem.sensors_m))
    direct_m[stranded] = [nearest_candidate_m(problem, sensor) for sensor in stranded]
    range_m = least_range_m(problem, direct_m)
    x_m, y_m, _ = problem.sensors_m[direct_m.argmax()]
    remedy = f"Their paths need {range_m:.0f} m. Raise range_m to that, or"
    raise InfeasibleError(
        f"{checks.listed('sensor', stranded)} can reach no gateway candidate within "
        f"range_m={problem.range_m:g}. "
        f"{remedy if np.isfinite(range_m) else 'The seabed is in the way at any range, so'} "
        f"add candidates near ({x_m:.0f}, {y_m:.0f})."
    )


def _require_capacity(problem: Problem) -> None:
    limit_pps = problem.capacity_pps * (1 + 1e-9)
    loud = np.flatnonzero(problem.rates_pps > limit_pps)
    if loud.size:
        raise InfeasibleError(
            f"{checks.listed('sensor', loud)} would generate up to "
            f"{problem.rates_pps.max() * problem.packet_bits:g} bit/s, more than the airtime of "
            f"capacity_bps={problem.capacity_bps:g} allows. Raise capacity_bps or lower rate_pps."
        )
    total_pps = problem.rates_pps.sum()
    gateways = min(problem.count, len(problem.candidates_m))
    if total_pps > gateways * limit_pps:
        raise InfeasibleError(
            f"the sensors generate {total_pps * problem.packet_bits:g} bit/s, more than {gateways} "
            f"gateway(s) have airtime for at capacity_bps={problem.capacity_bps:g}. Raise count "
            f"to at least {np.ceil(total_pps / limit_pps):.0f}, raise capacity_bps or lower "
            "rate_pps."
        )
