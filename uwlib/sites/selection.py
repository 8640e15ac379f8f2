"""Which of a table's rows are sites: those that an option selects, and that have a position."""

import re
from collections.abc import Sequence
from dataclasses import replace

from uwlib.errors import InputError
from uwlib.sites import values
from uwlib.sites.headings import Heading, heading
from uwlib.sites.options import few
from uwlib.sites.table import Table

_DIGIT = re.compile(r"\d")
_NO_LATITUDE = re.compile(r"-99([.,](0*|9+0*))?")


def where(table: Table) -> Table:
    """The rows that meet ``where=HEADING=A|B&HEADING!=C``."""
    for condition in filter(None, re.split(r"&(?=[^=&]+=)", table.options.get("where", ""))):
        name, equals, wanted = condition.partition("=")
        if not equals or name.endswith(("<", ">")):
            raise InputError(
                f"where={condition} must name a column and its values, as in where=year=2019|2020 "
                "or where=status!=lost."
            )
        name, unequal = name.removesuffix("!").strip(), name.endswith("!")
        cells = table.columns[table.named(name)[0]]
        allowed = set(map(_comparable, wanted.split("|")))
        meeting = [(_comparable(cell) in allowed) != unequal for cell in cells]
        if not any(meeting):
            held = f"That column has the {few('value', map(repr, cells))}."
            rows = "every" if unequal else "no"
            raise InputError(f"{rows} row has {wanted!r} under {name!r}. {held}")
        table = table.keeping(meeting)
    return table


def placed(table: Table, first: int, second: int, *, geographic: bool) -> Table:
    """The rows with both coordinates. The others join those that are skipped."""
    pairs = list(zip(table.columns[first], table.columns[second], strict=True))
    has = [_is_position(pair, geographic) for pair in pairs]
    if not any(has):
        raise InputError(
            f"no row has a position under {table.titles[first]!r} and {table.titles[second]!r}."
        )
    if all(has):
        return table
    lacking = [row for row, found in zip(table.rows, has, strict=True) if not found]
    last = max(row.line for row, found in zip(table.rows, has, strict=True) if found)
    for row in lacking:
        titles = zip(row.cells, table.headings, strict=True)
        differing = (_sense(heading(cell)) != _sense(title) for cell, title in titles if cell)
        if row.line < last and row.is_header(table.options) and any(differing):
            raise InputError(
                f"{table.sheet.item} {row.line} starts a second table, with other columns or "
                "units. Give both the same columns, or a file each."
            )
    return replace(table.keeping(has), skipped=sorted([*table.skipped, *lacking]))


def one_a_name(names: list[str], keep: str) -> list[bool]:
    """Whether each row is the ``"first"`` or the ``"last"`` of its name."""
    rows = list(enumerate(names))
    kept = {name: row for row, name in (rows if keep == "last" else reversed(rows))}
    return [kept[name] == row for row, name in rows]


def _sense(title: Heading) -> tuple[str | None, float]:
    return title.role, values.METRES.get(title.unit or "m", 1)


def _is_position(pair: Sequence[str], geographic: bool) -> bool:
    """Words such as "lost" are no coordinates. On a local map, -999 alone can be one."""
    first, second = pair
    if not (_DIGIT.search(first) and _DIGIT.search(second)) or any(map(values.is_blank, pair)):
        return False
    if geographic and _NO_LATITUDE.fullmatch(first):
        return False
    return values.is_stand_in(first) + values.is_stand_in(second) < (1 if geographic else 2)


def _comparable(cell: str) -> str:
    """In any case, and 2019 as 2019.0."""
    return re.sub(r"^(\d+)\.0+$", r"\1", cell.strip().casefold())
