"""From a bathymetry file's bytes to a grid of depths in metres, on rising axes."""

import numpy as np

from uwlib.common.checks import Floats
from uwlib.seabed import formats, meaning, systems
from uwlib.seabed.grid import Grid, GridError
from uwlib.seabed.options import UNITS_M, Options, offer

FARTHEST_M = 12_000
"""A value that is farther from sea level marks no data."""


def grid_of(content: bytes, given: Options) -> Grid:
    layer = formats.layer_of(content, given)
    unit, values = meaning.unit_of(layer, given), layer.values
    farthest = FARTHEST_M / UNITS_M[unit]
    values[(values > farthest) | (values < -farthest)] = np.nan
    # The usual mark for no data is often left undeclared. A trench that deep has slopes.
    if (marked := values == -9999).any() and not ((values < -9500) & ~marked).any():
        values[marked] = np.nan
    if np.isnan(values).all():
        raise GridError(
            f"the grid has no data, or none within {FARTHEST_M // 1000} km of sea level. If its "
            f"unit is not {unit}, give it, as in {offer(given, seabed_unit='cm')}."
        )
    positive, assumed = meaning.positive_of(layer, given)
    values *= UNITS_M[unit] * (1 if positive == "down" else -1)

    crs = systems.horizontal(given.get("seabed_crs", layer.crs))
    x, y, geographic = layer.x, layer.y, systems.is_geographic(crs)
    if geographic:
        if np.abs(y).max() > 90.1 or np.abs(x).max() > 540:
            raise GridError(
                "the grid is not in latitude and longitude, and names no projection. "
                f"Give its code, as in {offer(given, seabed_crs='EPSG:32631')}."
            )
        x = np.unwrap(x, period=360)
    across, up = _rising(x, "columns"), _rising(y, "rows")
    x, y, values = x[across], y[up], values[up, across]
    if geographic and 0.5 < (x[0] + 360 - x[-1]) / (x[1] - x[0]) < 1.5:  # Close the seam.
        x, values = np.append(x, x[0] + 360), np.hstack([values, values[:, :1]])
    source = f"{layer.name} of the seabed grid" if layer.name else "the seabed grid"
    kind = "depths" if positive == "down" else "elevations"
    note = f"The values in {source} are read as {kind} in {unit}."
    return Grid(x, y, values, crs, positive, assumed, unit, note)


def _rising(axis: Floats, noun: str) -> slice:
    steps = np.diff(axis)
    if not (np.isfinite(axis).all() and ((steps > 0).all() or (steps < 0).all())):
        raise GridError(f"the coordinates of the grid's {noun} neither rise nor fall throughout.")
    return slice(None, None, 1 if steps[0] > 0 else -1)
