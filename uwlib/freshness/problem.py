"""The data of a relay placement problem, and the form of its solution."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from uwlib.channel import optical
from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.errors import InputError
from uwlib.freshness.route import Route
from uwlib.freshness.terrain import Terrain

if TYPE_CHECKING:
    from uwlib.seabed import Seabed

X_AXIS = Route(np.zeros(3), np.array([1.0, 0, 0]))
MOST_SENSORS = 200
MOST_RELAYS = 200
FARTHEST_M = 1e8
NEVER_S = 1e150
"""A hop this slow carries no data. Sums of such times still fit a float, so they can be ranked."""

_LINK = (
    "bandwidth_hz",
    "power_w",
    "noise_w",
    "aperture_m",
    "misalignment_deg",
    "half_angle_deg",
    "attenuation_per_m",
    "offset_m",
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """Place relays on a line from the sink, and time the packets, for the least mean AoI.

    That is the Age of Information: how old the sink's newest data from a sensor is, on average.
    The defaults are those of Table II, but for the packet size, which the paper does not give.
    """

    sensors_m: Floats
    """Rows of ``(x, y)``: along the line from the sink, and away from it."""
    relay_count: int
    """The number of relays, N."""
    length_m: float = 300
    """Relays lie between 0 and this distance from the sink, L."""
    packet_bits: float = 8e6
    """The size of a packet, B. Every AoI is proportional to it."""
    bandwidth_hz: float = 5e8
    """The bandwidth of a link, W."""
    power_w: float = 0.5
    """The transmitted power."""
    noise_w: float = 2e-6
    """The noise power."""
    aperture_m: float = 0.2
    """The diameter of the receiver, D."""
    misalignment_deg: float = 10
    """The angle between the beam and the receiver's axis, φ."""
    half_angle_deg: float = 10
    """Half the opening of the beam, θ."""
    attenuation_per_m: float = 0.07
    """The beam attenuation coefficient of the water, K."""
    offset_m: float = 1
    """The constant ε, which keeps a link of no length finite."""
    sink_receives: bool = False
    """Whether sensors that are no nearer to a relay than to the sink send straight to the sink.

    They share an access link of their own, which works at the same time as the chain.
    """
    route: Route = X_AXIS
    """Where the line lies on a map. With a seabed it must be level, and y counts to its left."""
    seabed: "Seabed | None" = None
    """The ground. With it, the sink and the relays must be in water and every hop must be clear.

    They then keep the sensors' height above the ground, as fitted by a straight line along the
    route, and hops have their length in three dimensions. A sensor still sends to the node that is
    nearest along the route.
    """
    depths_m: Floats | None = None
    """Over a seabed, each sensor's depth. Sensors with none, or a deeper one, lie on the floor."""
    terrain: Terrain | None = field(default=None, init=False, repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.sink_receives, bool | np.bool_):
            raise InputError(f"sink_receives={self.sink_receives!r} must be True or False.")
        sensors_m = checks.rows("sensors_m", self.sensors_m, ("x", "y"), most=MOST_SENSORS)
        checks.number("the largest coordinate of sensors_m", abs(sensors_m).max(), most=FARTHEST_M)
        checks.settle(
            self,
            sensors_m=sensors_m,
            relay_count=checks.integer("relay_count", self.relay_count, least=1, most=MOST_RELAYS),
            length_m=checks.number("length_m", self.length_m, above=0, most=FARTHEST_M),
            packet_bits=checks.number("packet_bits", self.packet_bits, least=1),
            sink_receives=bool(self.sink_receives),
            **{name: checks.number(name, getattr(self, name)) for name in _LINK},
        )
        # The channel checks its own arguments, under the same names.
        checks.number("the capacity of a link of no length", float(self.capacity_bps(0)))
        if not isinstance(self.route, Route):
            raise InputError(f"route={self.route!r} must be a freshness.Route.")
        if self.seabed is not None:
            self._lay_on(self.seabed)
        elif self.depths_m is not None:
            raise InputError("depths_m needs a seabed. Without one, the floor is flat.")

    def _lay_on(self, seabed: "Seabed") -> None:
        from uwlib.seabed import Seabed

        if not isinstance(seabed, Seabed):
            raise InputError(f"seabed={seabed!r} must be a uwlib.Seabed, as read_sites gives.")
        if abs(self.route.direction[2]) > 1e-9:
            raise InputError("with a seabed the route must be level: fit it to sites at depth 0.")
        if self.depths_m is not None:
            depths_m = checks.array("depths_m", self.depths_m)
            if depths_m.shape != (len(self.sensors_m),) or not (depths_m >= 0).all():
                raise InputError("depths_m must hold a depth of at least 0 for each sensor.")
            checks.settle(self, depths_m=depths_m)
        terrain = Terrain.of(seabed, self.route, self.length_m, self.sensors_m, self.depths_m)
        checks.settle(self, terrain=terrain)

    def at(self, along_m: ArrayLike) -> Floats:
        """The ``(x, y, depth)`` on the map of nodes at the given distances from the sink."""
        return (self.terrain or self.route).at(along_m)

    def capacity_bps(self, distance_m: ArrayLike) -> Floats:
        """The capacity of links of the given lengths, equations (5) and (6)."""
        return optical.capacity_bps(distance_m, **{name: getattr(self, name) for name in _LINK})

    def hop_s(self, distance_m: ArrayLike) -> Floats:
        """How long a packet holds links of the given lengths, equation (4), up to 1e150 s.

        >>> Problem(sensors_m=[(0, 0)], relay_count=1).hop_s([50, 100]).round(3).tolist()
        [0.017, 1.572]
        """
        with np.errstate(divide="ignore", over="ignore"):
            return np.minimum(self.packet_bits / self.capacity_bps(distance_m), NEVER_S)


@dataclass(frozen=True)
class Plan:
    """Where the relays are, and when each packet sets out on each of its hops."""

    relays_m: tuple[float, ...]
    """Distances from the sink, along the chain. They ascend, unless the chain doubles back."""
    starts_s: tuple[tuple[float, ...], ...]
    """A row a sensor: the start of its access hop, then of any links down to the sink."""


def checked_relays(problem: Problem, relays_m: ArrayLike) -> Floats:
    """One position on the line for each relay."""
    positions_m = checks.array("relays_m", relays_m)
    if positions_m.shape != (problem.relay_count,):
        raise InputError(
            f"relays_m has shape {positions_m.shape}; it must list "
            f"relay_count={problem.relay_count} distances from the sink."
        )
    for index, position_m in enumerate(positions_m.tolist()):
        if not 0 <= position_m <= problem.length_m:
            raise InputError(
                f"relays_m[{index}]={position_m:.12g} must lie between 0 and "
                f"length_m={problem.length_m:g}."
            )
    return positions_m
