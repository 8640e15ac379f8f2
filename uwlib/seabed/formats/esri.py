"""Esri ASCII grids, and GeoClaw's form of them, in which a value stands before its key.

GDAL reads neither that form nor UTF-16, and takes a value that is no number for 0.
"""

import re
from collections.abc import Iterator

import numpy as np

from uwlib.seabed.grid import GridError, Layer, require_modest

_KEY = r"(?P<key>ncols|nrows|[xy]ll\w+|[xy]lower|cellsize|d[xy]|nodata\w*)"
_VALUE = r"(?P<value>[-+−]?(?:[\d.,]+(?:e[-+]?\d+)?|nan|inf))"
_REMARKS = r"(?:\s*+#.*+)*+\s*+"
_GAP = re.compile(r"\s")
_FORMS = [
    re.compile(rf"{_REMARKS}{first}[\s=:]+{second}(?!\S)", re.IGNORECASE)
    for first, second in [(_KEY, _VALUE), (_VALUE, _KEY)]
]


def read(text: str) -> Layer | None:
    header, start, top = {}, 0, text[:10_000]
    form = next((form for form in _FORMS if form.match(top)), _FORMS[0])
    while entry := form.match(top, start):
        header[entry["key"].lower()], start = float(_plain(entry["value"])), entry.end()
    if not {"ncols", "nrows"} <= header.keys():
        return None
    rows, columns = int(header["nrows"]), int(header["ncols"])
    require_modest(rows, columns)

    def centres(axis: str, count: int) -> np.ndarray:
        step = header.get(f"d{axis}") or header.get("cellsize")
        shifts = {"llcorner": 0.5, "llcenter": 0, "llcentre": 0, "lower": 0}
        key = next((key for key in shifts if axis + key in header), None)
        if not (step and key):
            raise GridError(f"the grid's header needs a cellsize above 0 and an {axis}llcorner.")
        return header[axis + key] + step * shifts[key] + step * np.arange(count)

    x, y = centres("x", columns), centres("y", rows)[::-1]
    values, count = np.empty(rows * columns), 0
    try:
        for part in _numbers(text, start):
            room = values[count : count + len(part)]
            room[:], count = part[: len(room)], count + len(part)
    except ValueError:
        raise GridError("the grid is damaged: one of its values is no number.") from None
    if count != rows * columns:
        raise GridError(
            f"the grid has {count:,} values, and its header promises {rows * columns:,}."
        )
    no_data = next((value for key, value in header.items() if key.startswith("nodata")), -9999)
    values[values == no_data] = np.nan
    return Layer(x, y, values.reshape(rows, columns))


def _numbers(text: str, start: int) -> Iterator[np.ndarray]:
    """A megabyte at a time, which saves a copy of the text. Integers parse far faster."""
    while start < len(text):
        gap = _GAP.search(text, start + 10**6)
        end = gap.end() if gap else len(text)
        if part := _plain(text[start:end]).strip():
            whole = not any(mark in part for mark in ".eEnN")
            yield np.fromstring(part, dtype=np.int64 if whole else float, sep=" ")
        start = end


def _plain(text: str) -> str:
    """ArcGIS writes the decimal mark of its user's language."""
    return text.replace(",", ".").replace("−", "-").rstrip("\x1a")
