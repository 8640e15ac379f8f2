"""The flow program of Section IV, equations (1)-(8)."""

import numpy as np
import pulp

from uwlib.common import mip
from uwlib.common.solving import Found, OutOfTime, Run
from uwlib.errors import InfeasibleError, InputError
from uwlib.gateways.cover import smallest_cover
from uwlib.gateways.network import Network
from uwlib.gateways.published.greedy import fallback_placement

MOST_LINKS = 200_000


class FlowProgram:
    """The program as printed, with flows counted in units of the mean sensor's rate."""

    def __init__(self, network: Network, run: Run) -> None:
        graph, problem = network.graph, network.graph.problem
        if len(graph.tails) > MOST_LINKS:
            raise InputError(
                f"the flow program would have {len(graph.tails):,} links; the limit is "
                f"{MOST_LINKS:,}. Use fewer sensors or a shorter range_m. method='greedy' would "
                "cope, and so would 'exact' if capacity does not bind."
            )
        self.network = network
        self.rates = (problem.rates_pps / problem.rates_pps.mean()).tolist()
        self.total = float(graph.sensors)
        self.capacity = float(problem.capacity_pps / problem.rates_pps.mean())
        self.unit_s = float(graph.hops_s.mean()) / self.total

        self.model = mip.Model("gateways", run)
        self.opened = [  # (1)
            self.model.add_variable(f"x{j}", cat="Binary") for j in range(network.candidates)
        ]
        flows = [self.model.add_variable(f"f{e}", lowBound=0) for e in range(len(graph.tails))]
        self.leaving: list[list[pulp.LpVariable]] = [[] for _ in graph.nodes_m]
        self.entering: list[list[pulp.LpVariable]] = [[] for _ in graph.nodes_m]
        for flow, tail, head in zip(flows, graph.tails, graph.heads, strict=True):
            self.leaving[tail].append(flow)
            self.entering[head].append(flow)
        self.arriving = self.entering[graph.sensors :]

        hops = (graph.hops_s / graph.hops_s.mean()).tolist()
        terms = run.checked(zip(hops, flows, strict=True))
        self.model += pulp.lpSum(hop * flow for hop, flow in terms)  # (8)
        self._deployment()
        self._interference()
        self._conservation()
        self.model += pulp.lpSum(self.opened) <= network.count  # (7)

    def _deployment(self) -> None:
        for opened, flows in zip(self.opened, self.arriving, strict=True):
            for flow in flows:
                self.model += flow <= self.total * opened  # (2)

    def _interference(self) -> None:
        for leaving, entering in zip(self.leaving, self.entering, strict=True):
            if leaving or entering:
                self.model += pulp.lpSum(leaving + entering) <= self.capacity  # (3), (4)

    def _conservation(self) -> None:
        for rate, leaving, entering in zip(self.rates, self.leaving, self.entering, strict=False):
            self.model += pulp.lpSum(leaving) - pulp.lpSum(entering) == rate  # (5)
        self.model += pulp.lpSum(f for flows in self.arriving for f in flows) == self.total  # (6)

    def tighten(self) -> None:
        """Add what (2) and (4) imply together: a gateway receives at most its capacity."""
        for opened, flows in zip(self.opened, self.arriving, strict=True):
            self.model += pulp.lpSum(flows) <= min(self.total, self.capacity) * opened

    def solve(self, gap: float = 0.0) -> Found:
        """The solution is ``None`` if HiGHS stops before it has one."""
        network = self.network
        # Under the default tolerance, (2) lets a closed gateway take a sliver of the traffic.
        outcome = self.model.minimise(gap, mip_feasibility_tolerance=1e-9)
        if outcome.infeasible:
            raise InfeasibleError(
                f"no placement of count={network.count} gateways fits into every node's airtime "
                f"at capacity_bps={network.graph.problem.capacity_bps:g}: the sensors next to the "
                "gateways must relay too much. Raise count or capacity_bps, or lower rate_pps."
            )
        bound_s = max(outcome.bound * self.unit_s, network.costs_s.min(axis=1).sum())
        if outcome.values is None:
            return Found(None, bound_s)
        opened = np.flatnonzero([variable.value() > 0.5 for variable in self.opened])
        return Found(tuple(opened.tolist()), bound_s)


def milp(network: Network, run: Run) -> Found:
    """Hand the printed program to HiGHS. If time ends before it has a plan, greedy supplies one."""
    smallest_cover(network, run)  # Raises the more useful error where count is too small.
    try:
        found = FlowProgram(network, run).solve()
    except OutOfTime:
        found = Found(None, network.costs_s.min(axis=1).sum())
    return found if found.solution else Found(fallback_placement(network, run), found.bound)
