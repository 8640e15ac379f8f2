"""What every bathymetry format is read into, and the limits on its size."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

from uwlib.common.checks import Floats
from uwlib.errors import InputError

MOST_BYTES = 200_000_000
MOST_CELLS = 25_000_000


class GridError(InputError):
    """A fault of the grid, and not of the sites on it."""


class Layer(NamedTuple):
    """A file's values, with what it declares about them."""

    x: Floats
    """Of the cells' centres, in the file's order."""
    y: Floats
    values: NDArray[Any]
    """Floats, scaled and offset. A row for each y, with NaN for no data."""
    name: str = ""
    """The variable or band, where the format has several."""
    words: str = ""
    """Its name and descriptions."""
    unit: str = ""
    positive: str = ""
    crs: str = ""
    """Empty if the file names no coordinate system."""


class Grid(NamedTuple):
    x: Floats
    """Rising."""
    y: Floats
    depths_m: NDArray[Any]
    crs: str
    """Empty for longitude and latitude on WGS 84."""
    positive: str
    """The direction in which the file's values were taken to rise."""
    sign_assumed: bool
    unit: str
    note: str
    """How the file was read."""


def require_modest(rows: int, columns: int) -> None:
    if rows * columns > MOST_CELLS:
        raise GridError(
            f"the grid has {rows:,} × {columns:,} cells; the limit is {MOST_CELLS:,}. "
            "Download a smaller area."
        )
    if min(rows, columns) < 2:
        raise GridError("the grid needs at least two rows and two columns.")


def require_modest_blocks(size_bytes: int) -> None:
    """A library unpacks a whole tile or chunk at a time, however small the grid is."""
    if size_bytes > 2 * MOST_BYTES:
        raise GridError(
            f"the grid is packed in blocks of {size_bytes // 10**6:,} MB; the limit is "
            f"{2 * MOST_BYTES // 10**6} MB. Export it with smaller tiles or chunks."
        )
