"""The data of a gateway placement problem."""

from dataclasses import dataclass

import numpy as np

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.errors import InputError
from uwlib.seabed import Seabed

MOST_SENSORS = 10_000
MOST_CANDIDATES = 5_000

Placement = tuple[int, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """Choose at most ``count`` candidates so that the mean delay of a packet is least.

    The defaults are those of Section VI-A, but for the capacity, which the paper does not give.
    """

    sensors_m: Floats
    """Rows of ``(x, y, depth)``."""
    candidates_m: Floats
    """Rows of ``(x, y, depth)`` where a gateway may be moored."""
    count: int
    """The most gateways allowed, N of equation (7)."""
    range_m: float = 150
    """Two nodes at this distance or less are linked."""
    packet_bits: float = 400
    """The length of a packet, L."""
    capacity_bps: float = 10_000
    """The bit rate of a link, B. It also limits what a node sends plus what it receives."""
    rate_pps: float | Floats = 0.01
    """Packets a second from each sensor: one number, or one a sensor."""
    sound_speed_m_s: float = 1500
    """The speed of propagation."""
    seabed: Seabed | None = None
    """No link passes through its land or ground, and every candidate must lie in its water."""

    def __post_init__(self) -> None:
        for name, most in [("sensors_m", MOST_SENSORS), ("candidates_m", MOST_CANDIDATES)]:
            positions_m = checks.rows(name, getattr(self, name), most=most)
            checks.settle(self, **{name: checks.submerged(name, positions_m)})
        for name in ("range_m", "packet_bits", "capacity_bps", "sound_speed_m_s"):
            checks.settle(self, **{name: checks.number(name, getattr(self, name), above=0)})
        rates_pps = checks.each("rate_pps", self.rate_pps, len(self.sensors_m), above=0)
        checks.settle(
            self,
            count=checks.integer("count", self.count, least=1),
            rate_pps=float(rates_pps[0]) if (rates_pps == rates_pps[0]).all() else rates_pps,
        )
        if seabed := checked_seabed(self.seabed):
            # A sensor's own sounding may be deeper than the grid, so only its place is checked.
            for noun, points_m in [
                ("sensor", self.sensors_m[:, :2]),
                ("candidate", self.candidates_m),
            ]:
                if (dry := np.flatnonzero(~seabed.holds(points_m))).size:
                    raise InputError(
                        f"the seabed grid has no water at {checks.listed(noun, dry)}. "
                        "Correct or remove such rows, or give a finer or wider grid."
                    )

    @property
    def rates_pps(self) -> Floats:
        """The packet rate of every sensor."""
        return checks.each("rate_pps", self.rate_pps, len(self.sensors_m))

    @property
    def capacity_pps(self) -> float:
        """B / L, the limit of equations (3) and (4) in the unit of the flows."""
        return self.capacity_bps / self.packet_bits

    @property
    def reach_m(self) -> float:
        """The range, widened so that rounding cannot break a link of exactly that length."""
        return self.range_m * (1 + 1e-12)


def checked_seabed(seabed: object) -> Seabed | None:
    if seabed is None or isinstance(seabed, Seabed):
        return seabed
    raise InputError(f"seabed={seabed!r} must be a Seabed, as read_sites gives one, or None.")
