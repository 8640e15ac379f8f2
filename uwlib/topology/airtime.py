"""Whether the acoustic modems have time for a design's traffic, which the paper does not ask."""

import math
from collections import Counter
from collections.abc import Callable

from uwlib.common import checks
from uwlib.errors import InfeasibleError
from uwlib.packets import RANDOM_ACCESS_SHARE
from uwlib.topology.evaluate import assess
from uwlib.topology.problem import TIERS, Design, Node, Problem

__all__ = ["RANDOM_ACCESS_SHARE", "airtime"]


def airtime(
    problem: Problem,
    design: Design,
    rate_bps: float,
    bit_rate_bps: float,
    label: Callable[[Node], str] = str,
) -> dict[Node, float]:
    """The share of time in which each half-duplex modem sends or receives. Above 1 it refuses.

    Each monitoring point makes ``rate_bps``, and sends it once to each of its relays.
    """
    rate_bps = checks.number("rate_bps", rate_bps, least=0)
    bit_rate_bps = checks.number("bit_rate_bps", bit_rate_bps, above=0)
    load_bits = assess(problem, design).load_bits
    streams: Counter[Node] = Counter()
    for link in design:
        if link[0].tier in TIERS[:2]:
            carried = round(load_bits.get(link[0], problem.rate_bits) / problem.rate_bits)
            streams.update(dict.fromkeys(link, carried))
    [(busiest, most)] = streams.most_common(1)
    if most * rate_bps > bit_rate_bps * (1 + 1e-12):
        unit = 10 ** (math.floor(math.log10(bit_rate_bps / most)) - 2)
        raise InfeasibleError(
            f"the best design lacks airtime: {label(busiest)} would send and receive "
            f"{most * rate_bps:g} bit/s through a half-duplex modem of {bit_rate_bps:g} bit/s. "
            f"It fits with rate_bps={math.floor(bit_rate_bps / most / unit) * unit:g}. Airtime is "
            "not a constraint of the search, so a dearer design might carry more."
        )
    return {node: count * rate_bps / bit_rate_bps for node, count in streams.items()}
