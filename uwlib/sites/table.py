"""Finding the table among a file's rows, and reading its columns."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from uwlib.common.checks import Floats
from uwlib.errors import InputError
from uwlib.sites import headings, values
from uwlib.sites.grid import Grid, Row
from uwlib.sites.headings import heading

_PAIRS = [{"latitude", "longitude"}, {"x", "y"}]
_SUMMARIES = {"total", "totals", "sum", "mean", "average"}
_NO_DATA = [9999, 99999]


@dataclass(frozen=True)
class Table:
    """Rows of equal length under their headings. A file without any is headed 1, 2, 3, ..."""

    header: list[str]
    rows: list[Row]
    skipped: list[Row]
    """Rows among the data that might have been stations."""
    grid: Grid
    hints: Mapping[str, str]

    @classmethod
    def of(cls, grid: Grid, hints: Mapping[str, str]) -> "Table":
        header, body = _header_and_body(grid.rows, hints)
        if not body:
            raise InputError("the file has no row with two coordinates in it.")
        header = header or [str(number + 1) for number in range(len(body[0].cells))]
        rows, skipped = [], []
        for row in body:
            filled = [cell for cell in row.cells if cell]
            if row.is_comment or len(filled) == 1 or filled[0].lower().strip(":") in _SUMMARIES:
                if _is_data(row) or not row.is_comment:
                    skipped.append(row)
            elif not all(map(headings.same, row.cells, header)):
                rows.append(_fitted(row, len(header), grid.separator))
        if not rows:
            raise InputError("every row with coordinates is commented out.")
        return cls(header, rows, skipped, grid, hints)

    def cells(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.rows]

    def with_role(self, *roles: str) -> list[int]:
        """The columns that are headed as one of ``roles``, but for empty ones and remarks."""
        return [
            column
            for column, title in enumerate(map(heading, self.header))
            if title.role in roles
            and not all(map(values.is_blank, self.cells(column)))
            and (title.plain or any(map(values.is_numeric, self.cells(column))))
        ]

    def find(self, name: str) -> int | None:
        """The column with this heading, or with this number counted from 1."""
        found = [i for i, text in enumerate(self.header) if text == name]
        found = found or [i for i, text in enumerate(self.header) if headings.same(text, name)]
        if len(found) > 1:
            raise InputError(
                f"columns {found[0] + 1} and {found[1] + 1} are both headed {name!r}. "
                "Give the number of one in columns=."
            )
        if not found and name.isdecimal() and 1 <= int(name) <= len(self.header):
            return int(name) - 1
        return found[0] if found else None

    def label(self, column: int) -> str:
        """How ``columns=`` can refer to a column."""
        text = self.header[column]
        return text if text and self.header.count(text) == 1 else str(column + 1)

    @cached_property
    def decimal(self) -> str | None:
        """The file's decimal mark, where it can be told."""
        if "decimal" in self.hints:
            return {"point": ".", "comma": ","}[self.hints["decimal"]]
        angles = [cell for i in self.with_role("latitude", "longitude") for cell in self.cells(i)]
        lengths = self.with_role("x", "y", "z", "depth", "elevation") or range(len(self.header))
        marks = values.decimal_marks((cell for i in lengths for cell in self.cells(i)), angles)
        commas = any("," in cell for i in lengths for cell in self.cells(i))
        if not marks and not commas and self.grid.separator != "semicolons":
            return "."
        return marks.pop() if len(marks) == 1 else None

    def numbers(self, column: int) -> Floats:
        return self._parsed(column, lambda cell: values.number(cell, self.decimal))

    def unit(self, column: int) -> str:
        unit = heading(self.header[column]).unit or "m"
        if unit not in values.METRES:
            raise InputError(
                f"column {self.header[column]!r} is not in a known unit of length. "
                "Convert it to m, km or ft, or name the right column in columns=."
            )
        return unit

    def lengths_m(self, column: int, *, required: bool = False) -> Floats:
        unit = self.unit(column)

        def length_m(cell: str) -> float:
            value = values.length_m(cell, self.decimal, unit)
            if required and math.isnan(value):
                raise ValueError("is missing")
            return value

        return self._parsed(column, length_m)

    def heights_m(self, column: int) -> Floats:
        """Depths or elevations, with NaN for the usual stand-ins for no data."""
        heights_m = self.lengths_m(column)
        return np.where(np.isin(np.abs(heights_m), _NO_DATA), np.nan, heights_m)

    def degrees(self, column: int, letters: str) -> Floats:
        """An angle, with any minutes, seconds and hemisphere from the next columns joined on."""
        title = heading(self.header[column])
        if title.unit in ("rad", "radians"):
            raise InputError(f"column {self.header[column]!r} must be in degrees.")
        parts = [self.cells(i) for i in self.angle_parts(column, letters)]
        negative, positive = (
            {word, word[0]}.intersection(title.words)
            for word in (("south", "north") if letters == "NS" else ("west", "east"))
        )

        def angle(cell: str) -> float:
            value = values.degrees(cell, letters)
            if not (-90 <= value <= 90 if letters == "NS" else -180 <= value <= 360):
                raise ValueError("is out of range. Are the columns swapped, or not in degrees")
            return value

        cells = [" ".join(row).strip() for row in zip(*parts, strict=True)]
        if negative and not positive:  # As in "Longitude (W)".
            lettered = set(letters + letters.lower())
            cells = [cell if lettered & set(cell) else f"{cell} {letters[1]}" for cell in cells]
        return self._parsed(column, angle, cells)

    def angle_parts(self, column: int, letters: str) -> list[int]:
        """The columns that together hold the angle that starts in ``column``."""
        parts = [column]
        for following in range(column + 1, min(column + 4, len(self.header))):
            words = set(heading(self.header[following]).words)
            whole = all(cell.lstrip("+-").isdecimal() for cell in self.cells(parts[-1]))
            if not (whole and words & {"min", "minutes", "mins", "sec", "seconds", "secs"}):
                break
            parts.append(following)
        sides = [
            i
            for i, text in enumerate(self.header)
            if (i == parts[-1] + 1 or _names_a_hemisphere(text))
            and {cell.upper() for cell in self.cells(i)} <= set(letters)
        ]
        return parts + sorted(sides, key=lambda i: abs(i - parts[-1]))[:1]

    def _parsed(
        self, column: int, parse: Callable[[str], float], cells: list[str] | None = None
    ) -> Floats:
        parsed = []
        for row, cell in zip(self.rows, cells or self.cells(column), strict=True):
            try:
                parsed.append(parse(cell))
            except ValueError as error:
                raise InputError(
                    f"line {row.line} ({row.cells[0][:40]}), column {self.header[column]!r}: "
                    f"{cell[:40]!r} {error}."
                ) from None
        return np.array(parsed)


def score(rows: list[Row], hints: Mapping[str, str]) -> int:
    """How much some rows look like a station table. Known headings count for most."""
    header, body = _header_and_body(rows, hints)
    width = len(header or (body[0].cells if body else []))
    even = sum(len(row.cells) == width and _is_data(row) for row in body[:500])
    return 10_000 * bool(body and _is_header(header, hints)) + even + bool(body)


def _header_and_body(rows: list[Row], hints: Mapping[str, str]) -> tuple[list[str], list[Row]]:
    for index, row in enumerate(rows[:500]):
        if not _is_header(row.cells, hints):
            continue
        header = [row.cells[0].lstrip("#% "), *row.cells[1:]]
        body = rows[index + 1 :]
        if body and _holds_units(body[0].cells, header):
            units = body.pop(0).cells + [""] * len(header)
            header = [
                f"{a} ({b})" if headings.is_unit(b) else a
                for a, b in zip(header, units, strict=False)
            ]
        first = next((r for r in body if _is_data(r) or _is_header(r.cells, hints)), None)
        if first and _is_data(first):  # Otherwise this was a title that mentions coordinates.
            return header, body
    start = next((i for i, r in enumerate(rows) if _is_data(r) and not r.is_comment), len(rows))
    above = rows[start - 1].cells if 0 < start < len(rows) else []
    headed = above and all(above) and len(above) == len(rows[start].cells)
    return (above if headed else []), rows[start:]


def _is_header(cells: list[str], hints: Mapping[str, str]) -> bool:
    roles = {heading(cell).role for cell in cells if len(cell) < 80}
    roles |= {
        role
        for role, name in hints.items()
        if not name.isdecimal() and any(headings.same(cell, name) for cell in cells)
    }
    return any(pair <= roles for pair in _PAIRS) and not _is_data(Row(0, cells))


def _holds_units(cells: list[str], header: list[str]) -> bool:
    under = [cell for cell, title in zip(cells, header, strict=False) if heading(title).role]
    return any(map(headings.is_unit, under)) and not any(map(values.is_numeric, under))


def _is_data(row: Row) -> bool:
    return sum(values.is_numeric(cell) for cell in row.cells if len(cell) < 80) >= 2


def _names_a_hemisphere(text: str) -> bool:
    title = heading(text)
    named = "".join(title.words) in ("ns", "ew", "hem", "hemisphere")
    return named or title.role in ("latitude", "longitude")


def _fitted(row: Row, width: int, separator: str) -> Row:
    # Between spaces a missing value leaves no trace, and the cells after it shift.
    short = len(row.cells) < width and separator in ("spaces", "wide gaps")
    if short or any(row.cells[width:]):
        raise InputError(
            f"line {row.line} has {len(row.cells)} cells where the table has {width} columns. "
            f"Quote values that contain {separator}, and write NA for a missing one."
        )
    return Row(row.line, (row.cells + [""] * width)[:width])
