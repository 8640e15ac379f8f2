"""Step 2 of the paper, equations (28)-(32): keep the fewest of ORNS's relays.

ORNS gives each sensor a chain: the sensor sends all to a relay, that relay to the next, and the
last to the sensor's old receivers. Dropping a relay joins its two neighbours in the chain, so a
selection is a path along each chain, on hops whose sender still lasts as long as the network did.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np
import pulp

from uwlib.common import checks, mip
from uwlib.common.solving import Found, OutOfTime, Run
from uwlib.lifetime.problem import Deployment, Problem
from uwlib.lifetime.published.network import Network
from uwlib.lifetime.published.orns import placer, relieved

END = -1
ROUNDING = 1e-10


class Hop(NamedTuple):
    sender: int
    receiver: int
    """A later relay of the chain, or ``END`` for the old receivers."""
    drain: float
    """The sender's, as a share of the network's peak."""
    chain: int
    sending_w: float


def orns_select(
    problem: Problem, run: Run, *, position: str = "best", minimise: str = "count"
) -> Found:
    """ORNS, then the selection. ``history`` is that of ORNS, dropped relays included.

    ``minimise`` puts the weight of (29a) on the ``"count"`` of relays, or on the ``"power"``.
    """
    fewest = checks.choice("minimise", minimise, ("count", "power")) == "count"
    network = relieved(problem, run, Network.receivers, placer(position))
    return Found(selected(network, run, fewest), history=network.history)


def selected(network: Network, run: Run, fewest: bool = True) -> Deployment:
    """Those of a network's relays that keep its lifetime; all of them if time runs out."""
    chains = _chains(network)
    sensors = [chain[0] for chain in chains]
    try:
        by_chain = (_hops(network, chains, index, fewest) for index in range(len(chains)))
        hops = [hop for each in by_chain for hop in run.checked(each)]
        chosen = _fewest(hops, sensors, run) if fewest and hops else _least_power(hops, sensors)
    except OutOfTime:
        chosen = None
    if chosen is None:
        return network.deployment()

    flows_bps = network.flows_bps.copy()
    flows_bps[[node for chain in chains for node in chain]] = 0
    for hop in chosen:
        onward_bps = network.flows_bps[chains[hop.chain][-1]]
        if hop.receiver == END:
            flows_bps[hop.sender] = onward_bps
        else:
            flows_bps[hop.sender, hop.receiver] = onward_bps.sum()
    relays = sorted(hop.receiver for hop in chosen if hop.receiver != END)
    kept = [*range(1 + len(network.problem.sensors_m)), *relays]
    return Deployment(network.nodes_m[relays], flows_bps[np.ix_(kept, kept)])


def _chains(network: Network) -> list[list[int]]:
    sensors, chains = len(network.problem.sensors_m), []
    for sensor in range(1, 1 + sensors):
        chain = [sensor]
        while (receivers := network.receivers(chain[-1])).size and receivers[0] > sensors:
            chain.append(int(receivers[0]))
        if len(chain) > 1:
            chains.append(chain)
    return chains


def _hops(network: Network, chains: list[list[int]], index: int, fewest: bool) -> Iterator[Hop]:
    """The hops along one chain that keep the range and constraint (32b)."""
    problem, chain, peak = network.problem, chains[index], network.drains.max()
    receivers = network.receivers(chain[-1])
    onward_bps = network.flows_bps[chain[-1], receivers]
    # Of relays in a row at one point, as a stall leaves them, the last can stand for all.
    moves = np.diff(network.nodes_m[chain[1:]], axis=0).any(axis=1)
    chain = [chain[0], *compress(chain[1:], np.append(moves, True))]
    for place, sender in enumerate(chain):
        later = chain[place + 1 :]
        ends_m = network.nodes_m[[*later, *receivers]]
        lengths_m = np.linalg.norm(ends_m - network.nodes_m[sender], axis=1)
        within = lengths_m <= problem.range_m * (1 + ROUNDING)
        send_j = np.where(within, problem.energy_model.send_j(lengths_m * within), np.inf)
        sending_w = [*(onward_bps.sum() * send_j[: len(later)]), onward_bps @ send_j[len(later) :]]
        drains = (network.standing_w[sender] + sending_w) / network.batteries_j[sender] / peak
        allowed = np.flatnonzero(drains <= 1 + ROUNDING)
        if not later or (fewest and len(later) in allowed):  # No later relay is worth a visit.
            allowed = np.array([len(later)])
        for at in allowed:
            yield Hop(sender, [*later, END][at], drains[at], index, sending_w[at])


def _least_power(hops: list[Hop], sensors: list[int]) -> list[Hop] | None:
    """Objective (29a) with no weight on the count: the cheapest path along each chain."""
    paths: dict[int, list[Hop]] = {END: []}
    for hop in reversed(hops):
        if hop.receiver in paths:
            path = [hop, *paths[hop.receiver]]
            both = path, paths.get(hop.sender, path)
            paths[hop.sender] = min(both, key=lambda each: sum(step.sending_w for step in each))
    if not paths.keys() >= set(sensors):
        return None
    return [hop for sensor in sensors for hop in paths[sensor]]


def _fewest(hops: list[Hop], sensors: list[int], run: Run) -> list[Hop] | None:
    """Objective (29a), with weights under which no saving of energy is worth one more relay."""
    model = mip.Model("selection", run)
    used = {hop: model.add_variable(f"hop{k}", cat="Binary") for k, hop in enumerate(hops)}
    leaving, arriving = defaultdict(list), defaultdict(list)
    for hop, variable in used.items():
        leaving[hop.sender].append(variable)
        arriving[hop.receiver].append(variable)
    drain_weight = 0.5 / len(leaving)
    model += pulp.lpSum(
        ((hop.receiver != END) + drain_weight * float(hop.drain)) * x for hop, x in used.items()
    )
    for node in sorted({*leaving, *arriving} - {END}):
        model += pulp.lpSum(leaving[node]) - pulp.lpSum(arriving[node]) == int(node in sensors)
    if model.minimise().values is None:
        return None
    return [hop for hop, variable in used.items() if variable.value() > 0.5]
