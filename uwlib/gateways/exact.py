"""Our method: solve the p-median relaxation, and the flow program only if capacity binds."""

from contextlib import suppress

from uwlib.common import checks
from uwlib.common.solving import Found, Run
from uwlib.errors import InfeasibleError
from uwlib.gateways.greedy import greedy
from uwlib.gateways.median import median
from uwlib.gateways.network import Network


def exact(network: Network, run: Run, *, target_gap: float = 0.0) -> Found:
    """Stop at a proof, or at a proven relative gap of ``target_gap``."""
    target_gap = checks.number("target_gap", target_gap, least=0, most=1)
    relaxed = median(network, run, target_gap=target_gap)
    if network.is_free(relaxed.solution):
        return relaxed

    from uwlib.gateways.milp import FlowProgram

    program = FlowProgram(network)
    program.tighten()
    found = program.solve(run, target_gap)
    placements = [found.solution, relaxed.solution]
    if run.expired:
        with suppress(InfeasibleError):
            placements.append(greedy(network, run).solution)
    bound_s = max(found.bound or 0.0, relaxed.bound or 0.0)
    return Found(min(placements, key=network.delay_s), bound_s, relaxed.history)
