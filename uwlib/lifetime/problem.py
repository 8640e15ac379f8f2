"""The data of a relay placement problem, and the form of its solutions."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from uwlib.common import checks
from uwlib.common.checks import Booleans, Floats, Integers
from uwlib.errors import InputError
from uwlib.lifetime import constraints
from uwlib.lifetime.energy import EnergyModel, checked_absorption_db, paper_energy
from uwlib.seabed import CLEARANCE_M, Seabed

MOST_SENSORS = 2_000
MOST_RELAYS = 2_000
PRIMARY_ENERGY_J = 4e5
NO_RELAYS = np.empty((0, 3))


@dataclass(frozen=True, eq=False)
class Deployment:
    """Where the relays are and how the traffic flows."""

    relays_m: Floats
    """Rows of ``(x, y, depth)``."""
    flows_bps: Floats
    """From the row's node to the column's. The buoy is node 0, then the sensors, then relays."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """Place at most ``relay_count`` relays so that the first battery runs out as late as possible.

    All traffic goes to a buoy at the origin. The defaults are those of Table IV.
    """

    sensors_m: Floats
    """Rows of ``(x, y, depth)``."""
    rates_bps: Floats
    """What each sensor generates, g: one number, or one a sensor."""
    energy_j: Floats = field(default_factory=lambda: np.array(PRIMARY_ENERGY_J))
    """What is left in each sensor's battery: one number, or one a sensor."""
    relay_count: int
    """The most relays allowed, M."""
    flows_bps: Floats | None = None
    """The routing that the paper's methods start from, with the buoy as row and column 0.
    ``None`` stands for the routing of longest lifetime."""
    relay_energy_j: float = PRIMARY_ENERGY_J
    """The battery of a relay."""
    range_m: float = 500
    """Two nodes at this distance or less are linked."""
    capacity_bps: float = 10_000
    """The most that a node may send, equation (4)."""
    energy_model: EnergyModel = field(default_factory=paper_energy)
    """The cost of a bit: ``paper_energy()`` or ``modem_energy(...)``."""
    field_m: tuple[float, float] | None = None
    """The radius and depth of the cylinder under the buoy that relays must stay in, equation (8f).
    ``None`` stands for the smallest that holds the sensors. With a seabed it then has no limit
    in radius, since the way round the land may lie beyond them."""
    half_duplex: bool = False
    """Whether what a node receives counts against ``capacity_bps`` too, at the buoy as well."""
    seabed: Seabed | None = None
    """With the buoy at its origin. Relays stay in its water, and no link passes through it."""

    def __post_init__(self) -> None:
        sensors_m = checks.rows("sensors_m", self.sensors_m, most=MOST_SENSORS)
        checks.settle(
            self,
            sensors_m=checks.submerged("sensors_m", sensors_m),
            rates_bps=checks.each("rates_bps", self.rates_bps, len(sensors_m), least=0),
            energy_j=checks.each("energy_j", self.energy_j, len(sensors_m), above=0),
            relay_count=checks.integer("relay_count", self.relay_count, least=0, most=MOST_RELAYS),
        )
        for name in ("relay_energy_j", "range_m", "capacity_bps"):
            checks.settle(self, **{name: checks.number(name, getattr(self, name), above=0)})
        if not self.rates_bps.any():
            raise InputError("rates_bps is 0 for every sensor; at least one must be above 0.")
        if not isinstance(self.energy_model, EnergyModel):
            raise InputError(
                f"energy_model={self.energy_model!r} must come from paper_energy or modem_energy."
            )
        checked_absorption_db(self.energy_model.absorption_db_per_km, self.range_m)
        if (levels := self.energy_model.levels) and self.range_m > levels[-1][0]:
            raise InputError(
                f"range_m={self.range_m:g} is beyond the {levels[-1][0]:g} m that the highest "
                "power level reaches."
            )
        if not isinstance(self.half_duplex, bool | np.bool_):
            raise InputError(f"half_duplex={self.half_duplex!r} must be True or False.")
        self._check_seabed()
        if self.field_m is not None:
            radius_m, depth_m = checks.each("field_m", self.field_m, 2, least=0).tolist()
            checks.settle(self, field_m=(radius_m, depth_m))
            if (outside := constraints.outside(sensors_m, radius_m, depth_m)).size:
                raise InputError(
                    f"field_m={self.field_m} leaves out {checks.listed('sensor', outside)}."
                )
        if self.flows_bps is not None:
            flows_bps = constraints.flow_matrix(self.flows_bps, len(sensors_m), relays=0)
            checks.settle(self, flows_bps=flows_bps)
            if fault := flow_fault(self, NO_RELAYS, flows_bps):
                raise InputError(fault)

    def _check_seabed(self) -> None:
        if self.seabed is None:
            return
        if not isinstance(self.seabed, Seabed):
            raise InputError(f"seabed={self.seabed!r} must be a Seabed or None.")
        if (dry := np.flatnonzero(~self.seabed.holds(self.nodes_m()[:, :2]))).size:
            raise InputError(
                f"the seabed grid has land, or no data, at "
                f"{constraints.named(dry, len(self.sensors_m))}. Every node must be in water."
            )

    @property
    def reach_m(self) -> float:
        """The range, widened so that rounding cannot break a link of exactly that length."""
        return self.range_m * (1 + 1e-12)

    @property
    def cylinder_m(self) -> tuple[float, float]:
        """The radius and the depth of the field."""
        x_m, y_m, depths_m = self.sensors_m.T
        radius_m = np.inf if self.seabed else float(np.hypot(x_m, y_m).max())
        return self.field_m or (radius_m, float(depths_m.max()))

    def nodes_m(self, relays_m: Floats = NO_RELAYS) -> Floats:
        """The positions of the buoy, the sensors and the given relays."""
        return np.vstack([np.zeros(3), self.sensors_m, relays_m])

    def batteries_j(self, relays: int = 0) -> Floats:
        """The energy of the same nodes. The buoy's is infinite."""
        return np.concatenate([[np.inf], self.energy_j, np.full(relays, self.relay_energy_j)])

    def sources_bps(self, relays: int = 0) -> Floats:
        """What the same nodes generate."""
        return np.concatenate([[0], self.rates_bps, np.zeros(relays)])

    def send_limits_bps(self, relays: int = 0) -> Floats:
        """The most that the same nodes may send.

        A node receives what it sends less what it generates, so airtime is a limit on sending too.
        """
        sources_bps = self.sources_bps(relays)
        if self.half_duplex:
            return (self.capacity_bps + sources_bps) / 2
        return np.full_like(sources_bps, self.capacity_bps)

    @property
    def buoy_overloaded(self) -> bool:
        """Whether the traffic exceeds the buoy's airtime, whatever the routes."""
        return bool(self.half_duplex and self.rates_bps.sum() > self.capacity_bps * (1 + 1e-12))

    @cached_property
    def blocked(self) -> Booleans:
        """Which links within range among the buoy and the sensors pass through the seabed."""
        nodes_m = self.nodes_m()
        blocked = np.zeros((len(nodes_m),) * 2, dtype=bool)
        if self.seabed:
            lengths_m = np.linalg.norm(nodes_m[:, None] - nodes_m, axis=2)
            pairs = np.nonzero(np.triu(lengths_m <= self.reach_m, 1))
            blocked[pairs] = ~self.clear(nodes_m, *pairs)
        return blocked | blocked.T

    def clear(self, nodes_m: Floats, senders: Integers, receivers: Integers) -> Booleans:
        """Whether each link keeps out of the seabed. Rounding is the same in both directions."""
        if self.seabed is None or not len(senders):
            return np.ones(len(senders), dtype=bool)
        return self.seabed.clear(*nodes_m[np.sort([senders, receivers], axis=0)])

    def in_water(self, points_m: Floats) -> Booleans:
        """Whether each point is off the land and above the seabed."""
        if self.seabed is None or not len(points_m):
            return np.ones(len(points_m), dtype=bool)
        return self.seabed.holds(points_m)

    def confined(self, points_m: Floats) -> Floats:
        """The nearest points of the field, raised above any seabed. They may be on land.

        Without a seabed, no distance to a node of the field grows.
        """
        radius_m, depth_m = self.cylinder_m
        offsets_m = np.hypot(points_m[..., :1], points_m[..., 1:2])
        shrink = np.divide(
            radius_m, offsets_m, out=np.ones_like(offsets_m), where=offsets_m > radius_m
        )
        map_m, depths_m = shrink * points_m[..., :2], points_m[..., 2:]
        if self.seabed:
            ground_m = self.seabed.depth_m(map_m).reshape(depths_m.shape)
            depths_m = np.fmin(depths_m, ground_m - CLEARANCE_M)
        return np.concatenate([map_m, depths_m.clip(0, depth_m)], -1)


def flow_fault(problem: Problem, relays_m: Floats, flows_bps: Floats) -> str | None:
    """The first of the problem's conditions that the flows break, if any."""
    nodes_m, sensors = problem.nodes_m(relays_m), len(problem.sensors_m)
    fault = constraints.flow_fault(
        flows_bps,
        nodes_m=nodes_m,
        sources_bps=problem.sources_bps(len(relays_m)),
        sensors=sensors,
        capacity_bps=problem.capacity_bps,
        range_m=problem.range_m,
    )
    if not fault and problem.half_duplex:
        fault = constraints.airtime_fault(flows_bps, sensors, problem.capacity_bps)
    if not fault and problem.seabed:
        links = np.array(np.nonzero(flows_bps))
        if (blocked := links[:, ~problem.clear(nodes_m, *links)]).size:
            sender, receiver = (constraints.named(ends[:1], sensors) for ends in blocked)
            fault = f"the link from {sender} to {receiver} passes through land or the seabed."
    return fault
