"""Text in columns."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from uwlib.errors import InputError
from uwlib.sites.options import Options
from uwlib.sites.rows import TOP, Row, Sheet, clean, kept, require_modest

LONGEST_LINE = 100_000
_DELIMITERS = {"tabs": "\t", "semicolons": ";", "pipes": "|", "commas": ","}
# A unit in brackets belongs to the word before it.
GAPS = {"spaces": r"(?<!\s)\s++(?![(\[])", "wide gaps": r"\s{2,}|\t"}


def read(text: str, encoding: str, options: Options) -> Sheet:
    text = text.replace("\ufeff", "").replace("\x1a", "")
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    require_modest(sum(map(bool, lines)) - TOP, cells=len(lines))
    if max(map(len, lines)) > LONGEST_LINE:
        raise InputError(f"the file has a line over the limit of {LONGEST_LINE:,} characters.")
    separator = max([*_DELIMITERS, *GAPS], key=lambda name: _fit(lines[:TOP], name, options))
    form = f"{encoding} text separated by {separator}"
    return Sheet(kept(_split(lines, separator)), form, separator=separator, encoding=encoding)


def _fit(lines: list[str], separator: str, options: Options) -> tuple[bool, int]:
    """Whether a separator finds known headings above data, and how many even rows it makes."""
    rows: list[Row] = []
    with suppress(InputError):
        rows.extend(_split(lines, separator))
    data = [row for row in rows if row.is_data and not row.is_comment]
    if not data:  # Positions in an unknown form must not be cut up at their spaces instead.
        pairs = pairwise(rows) if separator in _DELIMITERS else ()
        return any(a.is_header(options) and 1 < len(a.cells) == len(b.cells) for a, b in pairs), 0
    above = [row for row in rows if row.line < data[-1].line and row.is_header(options)]
    width = len((above[-1] if above else data[0]).cells)
    return bool(above), 1 + sum(len(row.cells) == width for row in data)


def _split(lines: list[str], separator: str) -> Iterator[Row]:
    delimiter = _DELIMITERS.get(separator, "\t")
    if separator in GAPS:
        gap = re.compile(rf'(?<!\S)("[^"]*")|{GAPS[separator]}')
        # A lone comment mark is no column.
        lines = [re.sub(r"^([#%])\s+", r"\1", line.strip()) for line in lines]
        lines = [gap.sub(lambda match: match[1] or "\t", line) for line in lines]
    # A stray quote in a comment must not swallow the rows below it.
    lines = [line.replace('"', "") if line.startswith("#") else line for line in lines]
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            swallowed = any("\n" in cell and cell.count(delimiter) > 1 for cell in cells)
            if swallowed and "".join(lines[start - 1 : reader.line_num]).count('"') % 2:
                raise csv.Error("a quotation mark is never closed")
            if cells:
                yield Row(start, [clean(cell) for cell in cells])
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {start} cannot be read: {error}.") from None
