"""A table's columns as numbers. An error names the row and the column."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from uwlib.common.checks import Booleans, Floats
from uwlib.errors import InputError
from uwlib.sites import values
from uwlib.sites.headings import is_reversed, side
from uwlib.sites.options import Doubt, question
from uwlib.sites.table import Table

DEEPEST_M = 11_100
_NINES = [999, 999.9, 999.99, 999.999, 999.25]
_FEWER_NINES = [-99, -99.9, -99.99, -888, -8888]
_NO_DATA = [9999, 9999.9, 9999.99, 9999.999, 32767, 32768, 99999, 99999.9, 999999]


def numbers(table: Table, column: int) -> Floats:
    decimal = _decimal_mark(table)
    return _parsed(table, [column], lambda cell: values.number(cell, decimal))


def units(table: Table, column: int) -> list[str]:
    """Each row's unit of length: the cell's own, that in a column of units, or the heading's."""
    found = table.headings[column].unit or "m"
    if found not in values.METRES:
        raise InputError(
            f"column {table.titles[column]!r} is not in a known unit of length. "
            "Convert it to m, km or ft, or name another column."
        )
    beside = next((i for i in table.indices if _holds_units(table, i, column)), column)
    return [
        values.own_unit(cell) or values.own_unit(other) or found
        for cell, other in zip(table.columns[column], table.columns[beside], strict=True)
    ]


def lengths_m(table: Table, column: int, *, vertical: bool = False) -> Floats:
    """For depths and elevations, the usual stand-ins for no data become NaN."""
    metres = np.array([values.METRES[unit] for unit in units(table, column)])
    in_doubt = vertical and _may_be_thousands(table, column, metres.min())
    decimal = None if in_doubt else _decimal_mark(table)
    written = _parsed(table, [column], lambda cell: values.length(cell, decimal))
    return np.where(vertical and _stands_for_none(written), np.nan, metres * written)


def degrees(table: Table, columns: Sequence[int], letters: str, packing: str) -> Floats:
    """An angle from its columns. ``letters`` is ``"NS"`` or ``"EW"``."""
    title = table.headings[columns[0]]
    if title.unit in ("rad", "radians"):
        raise InputError(f"column {table.titles[columns[0]]!r} must be in degrees.")
    turned = any(is_reversed(table.titles[i], letters) for i in columns)
    headed = "" if turned else _headed_side(table, columns, letters)
    least, most = (-90, 90) if letters == "NS" else (-360 if turned else -180, 360)
    parts = [bool(table.numbers(i)) for i in columns]

    def is_filled(cell: str) -> bool:
        return values.size(cell) > 0 or bool(values.hemisphere(cell, letters))

    def angle(*cells: str) -> float:
        if cells[1:] and not values.is_whole(cells[0]):  # Decimal degrees need no minutes.
            pairs = zip(cells[1:], parts[1:], strict=True)
            cells = (cells[0], *(cell for cell, part in pairs if not part or is_filled(cell)))
        if not least <= (value := values.angle(cells, letters, packing, headed, turned)) <= most:
            raise ValueError("is out of range. Are the columns swapped, or not in degrees")
        return value if abs(value) <= 180 else round(value - math.copysign(360, value), 12)

    return _parsed(table, columns, angle)


def _holds_units(table: Table, column: int, lengths: int) -> bool:
    title = table.headings[column]
    if title.words and not {"unit", "units", "uom"} & set(title.words):
        return False
    belongs = title.role == table.headings[lengths].role or column == lengths + 1
    return belongs and any(cell.lower() in values.METRES for cell in table.sample(column))


def _headed_side(table: Table, columns: Sequence[int], letters: str) -> str:
    """The hemisphere in the heading of the degrees or of the minutes, as in "Longitude (W)"."""
    titles = [table.titles[column] for column in columns]
    # The last letter of LATS or LAT_DEGS is a hemisphere only beside LONW and its like.
    if letters == "NS" and {"ss", "degs"} & set(table.headings[columns[0]].words[-1:]):
        return "S" * any(side(table.titles[i], "EW") != "" for i in table.with_role("longitude"))
    titles[1:] = [table.titles[i] for i in columns[1:] if table.headings[i].part == "minutes"]
    return next(filter(None, (side(title, letters) for title in titles)), "")


def _stands_for_none(written: Floats) -> Booleans:
    """9999 always does. 999 can be a true depth, so it does only if the others are unlike it."""
    sizes = np.abs(written)
    none = np.isin(sizes, _NO_DATA) | (sizes > 1e8)
    nines, fewer = np.isin(sizes, _NINES), np.isin(written, _FEWER_NINES)
    others = written[~(none | nines | fewer | np.isnan(written))]
    if not others.size:
        return none | (nines & (written < 0) & (len(written) > 1))
    if np.median(others) >= 0:
        none |= (nines | fewer) & (written < 0)
    alike = (np.abs(others) > 999 / 2) & (np.abs(others) < 999 * 2)
    return none | (nines & ~alike.any() & ((written < 0) | (np.abs(others).max() < 999)))


def _may_be_thousands(table: Table, column: int, unit_m: float) -> bool:
    """Whether 1.800 could be 1800 m although positions, often pasted in, have decimal points."""
    cells, mark = table.numbers(column), _decimal_mark(table) or "."
    sizes = {cell: values.size(cell) for cell in cells}
    marked = [size for cell, size in sizes.items() if mark in cell]
    if "decimal" in table.options or not marked or values.decimal_marks(cells):
        return False
    suspect = max(sizes.values()) >= 100 or (table.sheet.separator, mark) == ("semicolons", ".")
    return suspect and 1000 * max(marked) * unit_m <= DEEPEST_M


def _decimal_mark(table: Table) -> str | None:
    """The file's decimal mark, where it can be told."""
    if "decimal" in table.options:
        return {"point": ".", "comma": ","}[table.options["decimal"]]
    angles = [cell for i in table.with_role("latitude", "longitude") for cell in table.sample(i)]
    columns = table.with_role("x", "y", "z", "depth", "elevation") or table.indices
    lengths = [cell for i in columns for cell in table.sample(i)]
    marks = values.decimal_marks(lengths, angles)
    if not marks and table.sheet.separator != "semicolons" and not any("," in c for c in lengths):
        return "."
    return marks.pop() if len(marks) == 1 else None


def _parsed(table: Table, columns: Sequence[int], parse: Callable[..., float]) -> Floats:
    parsed = np.full(len(table.rows), math.nan)
    for index, cells in enumerate(zip(*(table.columns[i] for i in columns), strict=True)):
        try:
            parsed[index] = parse(*cells)
        except ValueError as error:
            title, text = table.titles[columns[0]][:60], " ".join(cells)[:40]
            cause = f"{table.where(index)}, column {title!r}: {text!r} {error}."
            marks = ("point", "comma") if isinstance(error, values.TwoWays) else ()
            answers = {f"decimals follow a {mark}": {"decimal": mark} for mark in marks}
            raise InputError(question(Doubt(cause, answers), table.options)) from None
    return parsed
