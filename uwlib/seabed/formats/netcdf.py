"""netCDF grids, by the CF conventions or in GMT's old layout, through netCDF4."""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from uwlib.common.checks import Floats
from uwlib.seabed import meaning, systems
from uwlib.seabed.formats import hdf5
from uwlib.seabed.grid import GridError, Layer, require_modest, require_modest_blocks
from uwlib.seabed.options import UNITS_M, Options, offer

# What marks an axis, the surest first: its unit, standard name, axis, description and name.
_MARKS = [
    ("units", r"degrees?[_ ]?e(ast)?", r"degrees?[_ ]?n(orth)?"),
    ("standard_name", r"(grid_)?longitude|projection_x.*", r"(grid_)?latitude|projection_y.*"),
    ("axis", "x", "y"),
    ("long_name", "longitude.*|easting.*", "latitude.*|northing.*"),
    ("name", r"(.*_)?lon.*|x|easting", r"(.*_)?lat.*|y|northing"),
]


def read(content: bytes, given: Options) -> Layer:
    import netCDF4

    if not content.startswith(b"CDF"):
        hdf5.require_self_contained(content)
    with netCDF4.Dataset("grid.nc", memory=content) as file:
        file.set_auto_maskandscale(False)
        variables = {variable.name: variable for variable in _variables(file)}
        if {"x_range", "y_range", "dimension", "z"} <= variables.keys():
            return _gmt(file, variables)
        return _cf(variables, given)


def _variables(group: Any) -> Iterator[Any]:
    for inner in group.groups.values():
        yield from _variables(inner)
    yield from group.variables.values()


def _cf(variables: dict[str, Any], given: Options) -> Layer:
    numeric = [v for v in variables.values() if getattr(v.dtype, "kind", "") in ("i", "u", "f")]
    lines = [v for v in numeric if v.ndim == 1]
    xs, ys = ([v for v in lines if _axis_of(v) == axis] for axis in "xy")
    found = {
        v.name: (v, x, y) for v in numeric for x in xs[::-1] for y in ys[::-1] if _spans(v, x, y)
    }
    if not found:
        raise GridError(
            "the netCDF file has no variable with one value for each latitude and longitude, or "
            "each y and x. Select one time or level, or resample a curved grid with gdalwarp."
        )
    lengths = [name for name in found if not _has_other_unit(variables[name])]
    names = found if "seabed_variable" in given else lengths or found
    z, x, y = found[meaning.chosen({name: _words(variables[name]) for name in names}, given)]
    require_modest(y.size, x.size)
    values = _unpacked(z).squeeze()
    order = [d for d in z.dimensions if d in x.dimensions + y.dimensions]
    x_first = x.dimensions != y.dimensions and order == [*x.dimensions, *y.dimensions]
    if x_first or values.shape != (y.size, x.size):
        values = values.T
    crs, metres = _system(variables, z, x, given)
    axes = (
        _axis(v) * (UNITS_M[u] / metres if (u := meaning.unit_in(_text(v, "units"))) else 1)
        for v in (x, y)
    )
    return _layer(z, next(axes), next(axes), values)._replace(crs=crs)


def _gmt(file: Any, variables: dict[str, Any]) -> Layer:
    z = variables["z"]
    columns, rows = (int(count) for count in variables["dimension"][:2])
    require_modest(rows, columns)
    if z.size != rows * columns:
        raise GridError(f"the grid has {z.size:,} values, and promises {rows * columns:,}.")
    cells = int(getattr(z, "node_offset", getattr(file, "node_offset", 0)))

    def centres(name: str, count: int) -> Floats:
        low, high = variables[name][:2].astype(float)
        return low + (high - low) * (np.arange(count) + cells / 2) / (count - 1 + cells)

    values = _unpacked(z).reshape(rows, columns)
    return _layer(z, centres("x_range", columns), centres("y_range", rows)[::-1], values)


def _layer(z: Any, x: Floats, y: Floats, values: np.ndarray) -> Layer:
    positive = _text(z, "positive").lower()
    if positive not in ("up", "down"):
        depths = "depth" in _text(z, "standard_name") and "elev" not in z.name.lower()
        positive = "down" if depths else ""
    return Layer(x, y, values, f"variable {z.name[:60]}", _words(z), _text(z, "units"), positive)


def _text(variable: Any, attribute: str) -> str:
    return str(getattr(variable, attribute, "")).strip()


def _words(variable: Any) -> str:
    return " ".join(_text(variable, key) for key in ("name", "standard_name", "long_name"))


def _has_other_unit(variable: Any) -> bool:
    return not meaning.unit_in(_text(variable, "units") or "m")


def _axis_of(variable: Any) -> str:
    for attribute, *patterns in _MARKS:
        for axis, pattern in zip("xy", patterns, strict=True):
            if re.fullmatch(pattern, _text(variable, attribute), re.IGNORECASE):
                return axis
    return ""


def _spans(variable: Any, x: Any, y: Any) -> bool:
    if (
        variable.ndim < 2
        or variable.size != x.size * y.size
        or (_axis_of(variable) and _has_other_unit(variable))
    ):
        return False
    if x.dimensions[0].startswith("phony_dim"):  # Plain HDF5 names no dimensions.
        return sorted(variable.shape) == sorted([x.size, y.size])
    return len({*x.dimensions, *y.dimensions} & {*variable.dimensions}) == 2


def _axis(variable: Any) -> Floats:
    """Even steps, if the stored ones differ from them only by rounding."""
    axis = _unpacked(variable).astype(float)
    even = np.linspace(axis[0], axis[-1], len(axis))
    rounding = 2 * np.spacing(np.float32(np.abs(axis).max())) * (variable.dtype.itemsize == 4)
    return even if np.abs(axis - even).max() <= rounding else axis


def _system(variables: dict[str, Any], z: Any, x: Any, given: Options) -> tuple[str, float]:
    """The coordinate system, and the metres in the unit of its axes."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    mapping = variables.get(_text(z, "grid_mapping").partition(":")[0])
    in_degrees = re.fullmatch(_MARKS[0][1], _text(x, "units"), re.IGNORECASE)
    if "seabed_crs" in given:
        system = CRS(systems.horizontal(given["seabed_crs"]) or 4326)
    elif mapping is None:
        if meaning.unit_in(_text(x, "units")):
            raise GridError(
                "the grid is not in latitude and longitude, and names no projection. "
                f"Give its code, as in {offer(given, seabed_crs='EPSG:32631')}."
            )
        return "", 1
    else:
        systems.require_self_contained(" ".join(map(str, mapping.__dict__.values())))
        code = re.search(r"\d+", _text(mapping, "epsg_code") or _text(mapping, "epsg"))
        try:
            system = CRS(int(code[0])) if code else CRS.from_cf(mapping.__dict__)
        except (CRSError, KeyError):
            return "", 1
        if in_degrees and system.is_projected:
            return "", 1
    return system.to_wkt(), system.axis_info[0].unit_conversion_factor


def _unpacked(variable: Any) -> np.ndarray:
    """netCDF4's own masking drops a mark or a range of another type than the variable's."""
    from netCDF4 import default_fillvals

    if isinstance(chunk := variable.chunking(), list):
        require_modest_blocks(math.prod(chunk) * variable.dtype.itemsize)
    stored, kind = variable[...], variable.dtype

    def numbers(name: str, *default: Any) -> np.ndarray:
        value = getattr(variable, name, default)
        if isinstance(value, str):
            return np.array(re.findall(r"[-+]?\d[\d.]*(?:[eE][-+]?\d+)?", value) or default, float)
        return np.ravel(value)

    unwritten = [default_fillvals[kind.str[1:]]] if kind.itemsize > 1 else []
    missing = np.zeros(stored.shape, dtype=bool)
    for mark in (*numbers("_FillValue", *unwritten), *numbers("missing_value")):
        missing |= stored == (kind.type(mark) if kind.kind == "f" else mark)
    unsigned = kind.kind == "i" and _text(variable, "_Unsigned").lower() == "true"
    if unsigned:
        stored = stored.view(stored.dtype.str.replace("i", "u"))
    scale, offset = numbers("scale_factor", 1)[0], numbers("add_offset", 0)[0]
    if (scale, offset) == (1, 0):
        values = stored.astype(np.result_type(kind, np.float32), copy=False)
    else:
        values = stored * np.float64(scale)
        values += offset
    for limits, beyond in [
        (numbers("valid_range")[:1], np.less),
        (numbers("valid_range")[1:], np.greater),
        (numbers("valid_min"), np.less),
        (numbers("valid_max"), np.greater),
    ]:
        if unsigned and limits.dtype == kind:
            limits = limits.view(stored.dtype)
        for limit in limits:  # On packed integers, a limit that is a float is in unpacked units.
            missing |= beyond(values if limits.dtype.kind == "f" != kind.kind else stored, limit)
    values[missing] = np.nan
    return values
