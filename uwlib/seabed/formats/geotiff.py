"""GeoTIFF grids, through rasterio and GDAL."""

from typing import Any

import numpy as np

from uwlib.seabed import meaning
from uwlib.seabed.grid import GridError, Layer, require_modest, require_modest_blocks
from uwlib.seabed.options import Options

MOST_COMPARED = 4
_SETTINGS = {
    # No side files: world files, .aux.xml, masks and overviews.
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_GEOREF_SOURCES": "INTERNAL",
    "GTIFF_REPORT_COMPD_CS": "YES",
    "GDAL_CACHEMAX": 32_000_000,
}


def read(content: bytes, given: Options) -> Layer:
    import rasterio

    with (
        rasterio.Env(**_SETTINGS),
        rasterio.MemoryFile(content, filename="grid.tif") as memory,
        memory.open(driver="GTiff") as file,
    ):
        require_modest(file.height, file.width)
        size_bytes = np.dtype(file.dtypes[0]).itemsize * file.count
        require_modest_blocks(size_bytes * file.block_shapes[0][0] * file.block_shapes[0][1])
        if {"red", "palette"} & {each.name for each in file.colorinterp} and file.dtypes[
            0
        ] == "uint8":
            raise GridError("the TIFF is a picture, and no grid of elevations.")
        if (place := file.transform).is_identity:
            raise GridError("the TIFF holds no coordinates for its cells. Export it as a GeoTIFF.")
        if place.b or place.d:
            raise GridError("the grid is rotated. Turn it north up first, with gdalwarp.")
        band = _band(file, given)
        tags = {k.lower(): v for k, v in (file.tags() | file.tags(band)).items()}
        crs = file.crs.to_wkt(version="WKT2_2019") if file.crs else ""
        down = "down" if ",down" in crs.replace(" ", "") else ""
        return Layer(
            x=place.c + place.a * (np.arange(file.width) + 0.5),
            y=place.f + place.e * (np.arange(file.height) + 0.5),
            values=_values(file, band),
            name=f"band {band}" if file.count > 1 else "",
            words=f"{file.descriptions[band - 1] or ''} {tags.get('long_name', '')}",
            unit=file.units[band - 1] or tags.get("units") or tags.get("unit", ""),
            positive=tags.get("positive", down).strip().lower(),
            crs=crs,
        )


def _band(file: Any, given: Options) -> int:
    described = {str(band): file.descriptions[band - 1] or "" for band in file.indexes}
    for band, words in described.items():
        if given.get("seabed_variable") == words:
            return int(band)
    unnamed = not any(described.values()) and "seabed_variable" not in given
    if unnamed and 1 < file.count <= MOST_COMPARED:  # An uncertainty or a count is never negative.
        signed = [band for band in described if (_values(file, int(band)) < 0).any()]
        described = dict.fromkeys(signed or described, "")
    return int(meaning.chosen(described, given))


def _values(file: Any, band: int) -> np.ndarray:
    scale, offset = file.scales[band - 1], file.offsets[band - 1]
    scaled = (scale, offset) != (1, 0)
    kind = np.result_type(file.dtypes[band - 1], np.float64 if scaled else np.float32)
    values = file.read(band, out_dtype=kind)
    flags = {flag.name for flag in file.mask_flag_enums[band - 1]}
    if (mark := file.nodatavals[band - 1]) is not None:
        values[values == (np.float32(mark) if file.dtypes[0] == "float32" else mark)] = np.nan
    if "per_dataset" in flags:
        values[file.read_masks(band) == 0] = np.nan
    if scaled:
        values *= scale
        values += offset
    return values
