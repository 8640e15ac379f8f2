"""Between latitude and longitude and a flat map about an array's centre."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from uwlib.common.checks import Floats
from uwlib.errors import InputError


@dataclass(frozen=True)
class Projection:
    """Azimuthal equidistant on WGS 84: x points east and y north at the centre."""

    latitude: float
    longitude: float

    @classmethod
    def about(cls, latitude: Floats, longitude: Floats) -> "Projection":
        """Centre on the mean of the unit vectors, which the date line cannot upset."""
        north, east = np.radians(latitude), np.radians(longitude)
        level, up = (np.cos(north) * np.exp(1j * east)).mean(), np.sin(north).mean()
        return cls(float(np.degrees(np.arctan2(up, abs(level)))), float(np.angle(level, deg=True)))

    def to_local(self, latitude: ArrayLike, longitude: ArrayLike) -> Floats:
        return np.column_stack(self._proj()(np.ravel(longitude), np.ravel(latitude)))

    def to_geographic(self, xy_m: Floats) -> tuple[Floats, Floats]:
        longitude, latitude = self._proj()(xy_m[:, 0], xy_m[:, 1], inverse=True)
        return latitude, longitude

    def _proj(self) -> Any:
        from pyproj import Proj

        return Proj(proj="aeqd", lat_0=self.latitude, lon_0=self.longitude, ellps="WGS84")


@lru_cache(maxsize=128)
def projected(epsg: int) -> Any:
    """The ``pyproj.CRS`` of an EPSG code, or ``None`` unless it is that of a map."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        system = CRS.from_epsg(epsg)
    except CRSError:
        return None
    return system if system.is_projected else None


@lru_cache(maxsize=128)
def to_wgs84(system: str) -> Callable[[Any, Any], tuple[Any, Any]]:
    """A function from the x and y of a system such as ``EPSG:32631`` to longitude and latitude."""
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        transform = Transformer.from_crs(system, "EPSG:4326", always_xy=True).transform
    except ProjError:
        raise InputError(f"the coordinate system {system[:60]!r} is unknown. Use WGS 84.") from None
    return lambda x, y: transform(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
