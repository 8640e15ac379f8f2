"""What every format is read into: rows of text."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from uwlib.errors import InputError
from uwlib.sites import headings, values
from uwlib.sites.headings import heading
from uwlib.sites.options import Options

MOST_BYTES = 20_000_000
MOST_ROWS = 100_000
MOST_COLUMNS = 1000
MOST_CELLS = 5_000_000
TOP = 500
"""The headings are looked for in this many rows, which do not count towards ``MOST_ROWS``."""


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def is_comment(self) -> bool:
        return self.cells[0].startswith(("#", "%", "//"))

    @property
    def is_data(self) -> bool:
        """Whether it has room for a position."""
        counts = (values.is_numeric(cell) or 2 * values.is_point(cell) for cell in self.cells)
        return any(total >= 2 for total in accumulate(counts))

    def is_header(self, options: Options) -> bool:
        """Whether it names both coordinates, in known words or in those of ``options``."""
        roles = {heading(cell).role for cell in self.cells if len(cell) < 80}
        roles |= {
            role
            for role, name in options.items()
            for part in (name, name.partition("+")[0])
            if not part.isdecimal() and any(headings.same(cell, part) for cell in self.cells)
        }
        pairs = [{"latitude", "longitude"}, {"x", "y"}, {"point"}]
        return any(pair <= roles for pair in pairs) and not self.is_data


class Sheet(NamedTuple):
    """A text file, a file of points, or one sheet of a workbook, without its empty rows."""

    rows: list[Row]
    form: str
    name: str = ""
    separator: str = ""
    encoding: str = ""
    item: str = "line"
    """What a row's number counts."""


def kept(rows: Iterable[Row]) -> list[Row]:
    """The rows that are not empty. Reading stops as soon as they pass a limit."""
    found, cells = [], 0
    for row in rows:
        if any(row.cells):
            found.append(row)
        cells += len(row.cells)
        require_modest(len(found) - TOP, cells)
    return found


def workbook_sheet(name: str, rows: Iterable[Row]) -> Sheet:
    return Sheet(kept(rows), "a workbook", name=name, item="row")


def require_modest(rows: int, cells: int = 0) -> None:
    if rows > MOST_ROWS:
        raise InputError(f"the file is over the limit of {MOST_ROWS:,} lines of data.")
    if cells > MOST_CELLS:
        raise InputError(f"the file is over the limit of {MOST_CELLS:,} cells.")


def clean(cell: str) -> str:
    if isinstance(cell, values.Stored):
        return cell
    if not cell.isascii():
        # JSON can hold half of a surrogate pair, which no file can be written with.
        cell = unicodedata.normalize("NFC", re.sub("[\ud800-\udfff]", "\ufffd", cell))
    cell = cell.strip().strip("\u200b")
    # Spreadsheets write ="047" to keep a leading zero.
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
