"""A grid's coordinate system, through pyproj."""

import re
from functools import lru_cache
from typing import Any

from uwlib.seabed.grid import GridError

_NAMES_A_FILE = re.compile(
    r"(grids|file|model)\s*=|init\s*=(?!\s*epsg:\d+\b)|PARAMETERFILE|PROJ4_GRIDS", re.IGNORECASE
)


def require_self_contained(definition: str) -> None:
    if _NAMES_A_FILE.search(definition):
        raise GridError(
            "the grid's coordinate system refers to another file, which is not opened. "
            'Name it by its code, as in columns="seabed_crs=EPSG:32631".'
        )


def horizontal(definition: str) -> str:
    """The system as WKT, or nothing for longitude and latitude on WGS 84."""
    from pyproj import CRS
    from pyproj.exceptions import ProjError

    if not definition:
        return ""
    require_self_contained(definition)
    try:
        system = CRS(definition).to_2d()
        if system.equals("EPSG:4326", ignore_axis_order=True):
            return ""
        from_wgs84(system.to_wkt())
    except ProjError:
        raise GridError(
            f"the grid's coordinate system {definition[:60]!r} is unknown. "
            'Name it by its code, as in columns="seabed_crs=EPSG:32631".'
        ) from None
    return system.to_wkt()


@lru_cache(maxsize=16)
def from_wgs84(crs: str) -> Any:
    """A transformer from longitude and latitude to the system's x and y."""
    from pyproj import Transformer

    return Transformer.from_crs("EPSG:4326", crs, always_xy=True)


@lru_cache(maxsize=16)
def is_geographic(crs: str) -> bool:
    from pyproj import CRS

    return not crs or CRS(crs).is_geographic
