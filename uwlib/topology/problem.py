"""The data of a sea-air network design problem, and the form of its solutions."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from uwlib.common import checks
from uwlib.common.checks import Booleans, Floats
from uwlib.errors import InputError
from uwlib.seabed import Seabed

TIERS = ("monitor", "underwater", "surface", "edge", "aerial", "station")
MOST_MONITORS = 2_000
MOST_CANDIDATES = 10_000
MOST_COVERAGE = 10

_POSITIONS = ("monitors_m", "underwater_m", "surface_m", "edge_m", "aerial_m", "stations_m")


class Node(NamedTuple):
    """A place in the network."""

    tier: str
    """The name of its tier."""
    row: int
    """Its row among that tier's positions."""

    def __str__(self) -> str:
        return f"{self.tier} {self.row}"


Design = tuple[tuple[Node, Node], ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """Link every monitoring point to a station at the least cost + ``weight`` × peak drain.

    A node's drain is the fraction of its battery that it spends in one time unit. Positions are
    rows of ``(x, y, depth)``. The defaults are those of Table 3, or ours where marked.
    """

    monitors_m: Floats
    """The monitoring points (MP), where the data arise."""
    underwater_m: Floats
    """Candidates for underwater relays (URN)."""
    surface_m: Floats
    """Candidates for sea-surface nodes (SSN), the buoys."""
    edge_m: Floats
    """Candidates for edge computing nodes (ECN), the unmanned ships."""
    aerial_m: Floats
    """Candidates for aerial relays (ARN). Their depth is negative."""
    stations_m: Floats
    """The base stations (BS). Any one will do, and they cost nothing."""
    weight: float = 2e6
    """ω of equation (9). With 0 the problem is the paper's P2, cost alone."""
    cost_weight: float = 1
    """The factor on the cost. With 0 the problem is the paper's P3, drain alone."""
    coverage: int = 1
    """K of equation (10): each monitoring point sends its data to this many relays."""
    monitor_range_m: float = 200
    """The longest link from a monitoring point. Each range is that of the sender."""
    underwater_range_m: float = 5_000
    surface_range_m: float = 10_000
    edge_range_m: float = 25_000
    aerial_range_m: float = 30_000
    underwater_cost: float = 15
    """The price of one node, in the paper's generic cost unit (gcu)."""
    surface_cost: float = 10
    edge_cost: float = 9
    aerial_cost: float = 9
    underwater_battery_j: float = 3
    surface_battery_j: float = 2
    acoustic_send_j_bit: float = 50e-9
    """E₀ of equation (1), where distances are in kilometres."""
    acoustic_receive_j_bit: float = 10e-9
    """E_r of equation (2)."""
    circuit_j_bit: float = 50e-9
    """E_elec of equations (1) and (2)."""
    amplifier_j_bit_km2: float = 0.84e-9
    """ε_amp of equation (1). The unit is ours."""
    spreading: float = 1.5
    """k of equation (1). Ours."""
    frequency_hz: float = 10_000
    """The acoustic carrier. Ours."""
    rate_bits: float = 1
    """What each monitoring point makes in a time unit. Ours."""
    idle_j: float = 0
    """What a node spends idle or asleep in a time unit, equation (4). Ours."""
    seabed: Seabed | None = None
    """With one, no node is placed in the ground or afloat on land, and no link passes through
    either. Only stations and aerial relays may lie beyond the grid, where links are not checked."""

    def __post_init__(self) -> None:
        for name in _POSITIONS:
            most = MOST_MONITORS if name == "monitors_m" else MOST_CANDIDATES
            fewest = int(name in ("monitors_m", "stations_m"))
            positions_m = checks.rows(name, getattr(self, name), fewest=fewest, most=most)
            checks.settle(self, **{name: positions_m})
        for name in _POSITIONS[:2]:
            checks.submerged(name, getattr(self, name))
        if (sunk := np.flatnonzero(self.aerial_m[:, 2] > 0)).size:
            raise InputError(
                f"aerial_m[{sunk[0]}] has depth {self.aerial_m[sunk[0], 2]:g}; depth is positive "
                "downwards, so an aerial node's must be at most 0."
            )
        for name, value in list(vars(self).items()):
            if name.endswith(("_range_m", "_battery_j", "_hz", "_bits")):
                checks.settle(self, **{name: checks.number(name, value, above=0)})
            elif name not in (*_POSITIONS, "coverage", "seabed"):
                checks.settle(self, **{name: checks.number(name, value, least=0)})
        coverage = checks.integer("coverage", self.coverage, least=1, most=MOST_COVERAGE)
        checks.settle(self, coverage=coverage)
        if not self.weight and not self.cost_weight:
            raise InputError("weight=0 and cost_weight=0 leave no objective; raise one of them.")
        if not isinstance(self.seabed, Seabed | None):
            raise InputError(
                f"seabed is a {type(self.seabed).__name__}; it must be a Seabed or None. "
                "read_sites(..., seabed=FILE).seabed makes one."
            )
        if (dry := np.flatnonzero(~self.allows("surface", self.monitors_m * (1, 1, 0)))).size:
            raise InputError(
                f"the seabed has no water at {checks.listed('monitoring point', dry)}."
            )

    def positions_m(self, tier: str) -> Floats:
        """The positions of one tier, named as in a solution."""
        return getattr(self, _POSITIONS[TIERS.index(checks.choice("tier", tier, TIERS))])

    def allows(self, tier: str, places_m: Floats) -> Booleans:
        """Whether the seabed lets a node of this tier be at each place.

        Monitoring points and stations are there already, whatever the grid says.
        """
        if self.seabed is None or tier in ("monitor", "station"):
            return np.ones(len(places_m), dtype=bool)
        if tier == "aerial":
            return self.seabed.holds(places_m) | np.isnan(self.seabed.depth_m(places_m))
        # A mast above the water line still needs water under it.
        return self.seabed.holds(np.maximum(places_m, (-np.inf, -np.inf, 0)))

    def reach_m(self, tier: str) -> float:
        """A tier's range, widened so that rounding cannot break a link of exactly that length."""
        return getattr(self, f"{tier}_range_m") * (1 + 1e-12)

    def price(self, tier: str) -> float:
        """The cost of one node. Monitoring points and stations are there already."""
        return getattr(self, f"{tier}_cost", 0.0)

    def battery_j(self, tier: str) -> float:
        """A node's battery: infinite in the tiers that equation (7) leaves out."""
        return getattr(self, f"{tier}_battery_j", np.inf)

    def send_j(self, tier: str, distance_m: ArrayLike) -> Floats:
        """Equation (1): what a node of this tier spends to send one bit over a distance."""
        from uwlib.channel import acoustic, radio

        if tier not in TIERS[:2]:
            return radio.send_j(distance_m, 1, self.circuit_j_bit, self.amplifier_j_bit_km2)
        distance_km = np.asarray(distance_m) / 1000
        absorbed_db = distance_km * acoustic.thorp_db_per_km(self.frequency_hz)
        return self.acoustic_send_j_bit * distance_km**self.spreading * 10 ** (absorbed_db / 10)

    def receive_j(self, sender_tier: str) -> float:
        """Equation (2): what it takes to receive one bit from a node of this tier."""
        return self.acoustic_receive_j_bit if sender_tier in TIERS[:2] else self.circuit_j_bit
