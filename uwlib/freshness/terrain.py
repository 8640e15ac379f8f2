"""Where a problem's nodes stand over a seabed."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.errors import InputError
from uwlib.freshness.route import Route

if TYPE_CHECKING:
    from uwlib.seabed import Seabed

SAMPLES = 4097
FOOT_M = 0.01
"""A node on the floor stands this high, so that the ground between two samples stays below it."""


@dataclass(frozen=True, eq=False)
class Terrain:
    """The sensors on the seabed's map, and the depth of a relay at each point of a level route."""

    seabed: "Seabed"
    route: Route
    sensors_m: Floats
    """Rows of ``(x, y, depth)``."""
    along_m: Floats
    depths_m: Floats
    """The depth of a relay at each of ``along_m``. It is linear between them."""

    @classmethod
    def of(
        cls,
        seabed: "Seabed",
        route: Route,
        length_m: float,
        sensors_m: Floats,
        depths_m: Floats | None,
    ) -> "Terrain":
        """Relays keep the sensors' height above the ground, as fitted by a straight line."""
        x_m, y_m = sensors_m.T
        sites_m = route.at(x_m) + np.outer(y_m, route.left)
        if (dry := np.flatnonzero(~seabed.holds(sites_m[:, :2]))).size:
            raise InputError(
                f"{checks.listed('sensor', dry)} would be on land or off the seabed grid. Light "
                "links only sensors in the water: leave out the others, or give a finer grid."
            )
        ground_m = seabed.depth_m(sites_m)
        sites_m[:, 2] = ground_m if depths_m is None else np.minimum(depths_m, ground_m)

        heights_m, along_m = ground_m - sites_m[:, 2], np.linspace(0, length_m, SAMPLES)
        spread_m = x_m - x_m.mean()
        slope = spread_m @ heights_m / (spread_m @ spread_m or 1)
        fitted_m = heights_m.mean() + slope * (along_m - x_m.mean())
        height_m = np.maximum(fitted_m.clip(heights_m.min(), heights_m.max()), FOOT_M)
        floor_m = np.nan_to_num(seabed.depth_m(route.at(along_m)))
        return cls(seabed, route, sites_m, along_m, np.maximum(floor_m - height_m, 0))

    def at(self, along_m: ArrayLike) -> Floats:
        """The ``(x, y, depth)`` of nodes at the given distances from the sink, in a last axis."""
        along = np.asarray(along_m, dtype=float)
        points_m = self.route.sink_m + along[..., None] * self.route.direction
        points_m[..., 2] = np.interp(along, self.along_m, self.depths_m)
        return points_m

    def lengths_m(self, from_m: Floats, to_m: Floats) -> Floats:
        """The lengths of hops between arrays of points. One through the ground is infinite."""
        starts_m, ends_m = np.broadcast_arrays(from_m, to_m)
        lengths_m = np.linalg.norm(ends_m - starts_m, axis=-1)
        clear = self.seabed.clear(starts_m.reshape(-1, 3), ends_m.reshape(-1, 3))
        return np.where(clear.reshape(lengths_m.shape), lengths_m, np.inf)

    def depth_range_m(self, low_m: Floats, high_m: Floats) -> tuple[Floats, Floats]:
        """Limits on a relay's depth within each interval: exact where the route only falls."""
        travel_m = np.abs(np.diff(self.depths_m, prepend=0)).cumsum()
        ends_m = np.stack([low_m, high_m])
        middle_m = np.interp(ends_m, self.along_m, self.depths_m).mean(axis=0)
        half_m = np.ptp(np.interp(ends_m, self.along_m, travel_m), axis=0) / 2
        return middle_m - half_m, middle_m + half_m
