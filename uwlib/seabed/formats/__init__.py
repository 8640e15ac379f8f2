"""From a bathymetry file's bytes to a layer. The content tells the format.

A library gets only bytes in memory, and only for the format that their signature names.
"""

import warnings

from uwlib.common.text import decoded
from uwlib.errors import InputError
from uwlib.seabed.formats import esri, geotiff, netcdf, xyz
from uwlib.seabed.grid import GridError, Layer
from uwlib.seabed.options import Options

_BY_SIGNATURE = {
    (b"\x89HDF", b"CDF\1", b"CDF\2", b"CDF\5"): netcdf.read,
    (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"): geotiff.read,
}
_ARCHIVES = (b"PK\x03\x04", b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"7z\xbc\xaf")


def layer_of(content: bytes, given: Options) -> Layer:
    if not content:
        raise GridError("the file is empty.")
    if content.startswith(_ARCHIVES):
        raise GridError(
            "the file is a zip archive or the like. Unpack it, and give the grid itself."
        )
    read = next((f for start, f in _BY_SIGNATURE.items() if content.startswith(start)), _read_text)
    try:
        with warnings.catch_warnings(action="ignore"):
            return read(content, given)
    except (InputError, ImportError, MemoryError):
        raise
    except Exception as error:  # The libraries raise all kinds.
        cause = " ".join(str(error.__cause__ or error).split())[-120:].rstrip(".")
        raise GridError(
            f"the grid cannot be read ({cause}). It may be cut short or damaged, or use a rare "
            "feature. Download it again, or export it as a plain GeoTIFF."
        ) from None


def _read_text(content: bytes, given: Options) -> Layer:
    text, _ = decoded(content) or ("", "")
    if (layer := esri.read(text) or xyz.read(text)) is None:
        raise GridError(
            "the file is no Esri ASCII, netCDF or GeoTIFF grid, nor XYZ text of three plain "
            "numbers a line."
        )
    return layer
