"""Invented seabeds, written as GEBCO's service writes them, and a plain check against them."""

import h5py
import numpy as np
import rasterio
from pyproj import Geod
from scipy.interpolate import RegularGridInterpolator

LATITUDE, LONGITUDE = 33.0, -118.5


def island(cells=121, half_width=0.25, radius_m=3000, depth_m=600):
    """Longitudes, latitudes and elevations of a round island on a plain, with rising axes."""
    steps = np.linspace(-half_width, half_width, cells)
    east_m, north_m = np.meshgrid(steps * 111_320 * np.cos(np.radians(LATITUDE)), steps * 110_900)
    inland = 1 - np.hypot(east_m, north_m) / radius_m
    return LONGITUDE + steps, LATITUDE + steps, np.clip(900 * inland, -depth_m, 300).round()


def write_esri(file, longitude, latitude, elevation_m):
    step = longitude[1] - longitude[0]
    header = (
        f"ncols {len(longitude)}\nnrows {len(latitude)}\nxllcorner {longitude[0] - step / 2:.12f}\n"
        f"yllcorner {latitude[0] - step / 2:.12f}\ncellsize {step:.12f}\nNODATA_value -32767"
    )
    np.savetxt(file, elevation_m[::-1], fmt="%d", header=header, comments="")
    return str(file)


def write_netcdf4(file, longitude, latitude, elevation_m):
    with h5py.File(file, "w") as out:
        out["lon"], out["lat"], out["elevation"] = longitude, latitude, elevation_m.astype("i2")


def write_geotiff(file, longitude, latitude, elevation_m):
    step = longitude[1] - longitude[0]
    place = rasterio.Affine(step, 0, longitude[0] - step / 2, 0, -step, latitude[-1] + step / 2)
    shape = {"height": len(latitude), "width": len(longitude), "count": 1, "dtype": "float32"}
    with rasterio.open(file, "w", "GTiff", **shape, transform=place, compress="lzw") as out:
        out.write(elevation_m[::-1], 1)


def write_ring(file, count=8, radius_m=5500):
    """A sites file of sensors round the island, with no depths."""
    longitude, latitude, _ = Geod(ellps="WGS84").fwd(
        [LONGITUDE] * count, [LATITUDE] * count, np.arange(count) * 360 / count, [radius_m] * count
    )
    rows = (
        f"S{i},{a:.6f},{b:.6f}\n" for i, (a, b) in enumerate(zip(latitude, longitude, strict=True))
    )
    file.write_text("name,lat,lon\n" + "".join(rows), encoding="utf-8")
    return str(file)


def least_height_m(grid, start, end, samples=4000):
    """How far a line between two (longitude, latitude, depth) keeps above the ground."""
    longitude, latitude, elevation_m = grid
    points = np.linspace(start, end, samples)
    ground_m = -RegularGridInterpolator((longitude, latitude), elevation_m.T)(points[:, :2])
    return (ground_m - points[:, 2]).min()
