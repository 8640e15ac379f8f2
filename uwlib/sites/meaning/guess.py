"""The columns to offer where no heading names the coordinates."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from uwlib.sites import values
from uwlib.sites.headings import side
from uwlib.sites.meaning import angles
from uwlib.sites.meaning.findings import GEOGRAPHIC, LETTERS, LOCAL, Meaning
from uwlib.sites.options import MOST_NAMED, Doubt
from uwlib.sites.table import Table

Columns = tuple[int, ...]


def meaning(table: Table) -> Meaning:
    examples = list(zip(table.titles, table.rows[0].cells, strict=True))[:MOST_NAMED]
    shown = ", ".join(f"{title[:20]}: {cell[:20]}" for title, cell in examples)
    cause = f"No heading says which columns are latitude and longitude, or x and y ({shown})."
    numeric = [i for i in table.indices if table.mostly(i, values.is_numeric)]
    others = table.with_role("depth", "elevation")
    numeric = [i for i in numeric if i not in others and "zone" not in table.headings[i].words]
    # S57 is taken for a name, unless minutes follow it and then the longitude's like.
    lettered = {i - 1 for i in numeric if i and table.mostly(i - 1, values.is_whole)}
    if not _split(table, numeric) and _split(table, sorted({*numeric, *lettered})):
        numeric = sorted({*numeric, *lettered})
    rest: dict[str, Columns] = {}
    counts_rows = len(numeric) > 3 and all(map(str.isdecimal, table.sample(numeric[0])))
    if counts_rows and not _split(table, numeric):
        rest["name"] = (numeric.pop(0),)
    if len(numeric) < 2:
        advice = " Head them so, or name them with latitude=HEADING,longitude=HEADING."
        return Meaning(doubt=Doubt(cause + advice, {}))
    groups = _split(table, numeric) or [(numeric[0],), (numeric[1],)]
    following = [i for i in numeric if i > max(groups[1])]
    told = table.options.keys() & {"depth", "elevation"}
    if following and not told and not table.with_role("depth", "elevation", "z"):
        negative = table.mostly(following[0], lambda cell: values.leading_number(cell) < 0)
        rest["elevation" if negative else "depth"] = (following[0],)
    rest = {role: columns for role, columns in rest.items() if role not in table.options}
    answers = {}
    for roles, packing in _readings(table, groups):
        layout = {r: _with_side(table, g, r) for r, g in zip(roles, groups, strict=True)} | rest
        options = {role: table.label(*columns) for role, columns in layout.items()}
        case = f"{roles[0]} comes first" + f", packed as {packing}" * bool(packing)
        answers[case] = options | ({"angles": packing} if packing else {})
    return Meaning(doubt=Doubt(cause, answers))


def _readings(table: Table, groups: list[Columns]) -> Iterator[tuple[tuple[str, ...], str]]:
    """Roles, and a packing if any. What passes for metres can be degrees and minutes, as 4118.6."""
    orders, firsts = _orders(table, groups), [group[0] for group in groups]
    yield from ((order, "") for order in orders)
    size = max(_sizes(table, i).min() for i in firsts) if "x" in orders[0] else 0
    for form, order in product(("ddmm", "ddmmss"), (GEOGRAPHIC, GEOGRAPHIC[::-1])):
        if size >= 10 ** (len(form) - 2) and angles.unpacks(table, firsts, order, form):
            yield order, form


def _with_side(table: Table, group: Columns, role: str) -> Columns:
    following = group[-1] + 1
    fits = role in LETTERS and following < len(table.header)
    has_side = fits and angles.holds_hemispheres(table, following, LETTERS[role])
    return (*group, following) if has_side else group


def _split(table: Table, numeric: list[int]) -> list[Columns]:
    """Two angles of the same shape, as in 57 28.25 N 12 18.60 W, if the table starts with them."""
    for size in (3, 2):
        groups = [tuple(numeric[:size]), tuple(numeric[size : 2 * size])]
        if len(numeric) >= 2 * size and all(
            group[-1] - group[0] == size - 1
            and all(table.mostly(column, values.is_whole) for column in group[:-1])
            and all(angles.holds_minutes(table, column) for column in group[1:])
            and (degrees := _sizes(table, group[0])).max() <= min(360, degrees.min() + 10)
            for group in groups
        ):
            return groups
    return []


def _orders(table: Table, groups: list[Columns]) -> list[tuple[str, ...]]:
    """The roles that two coordinates can have, the likeliest first. Hemispheres decide it."""
    for role, order in [("latitude", GEOGRAPHIC), ("longitude", GEOGRAPHIC[::-1])]:
        in_cells = any(table.mostly(i, set(LETTERS[role]).intersection) for i in groups[0])
        if in_cells or _with_side(table, groups[0], role) != groups[0]:
            return [order]
    first, second = (_sizes(table, group[0]) for group in groups)
    fractional = groups[0][1:] or (first % 1).any()
    if not fractional or max(first.max(), second.max()) > 360:
        return [LOCAL[::-1] if side(table.titles[groups[0][0]], "NS") == "N" else LOCAL]
    orders = [(GEOGRAPHIC, first), (GEOGRAPHIC[::-1], second)]
    return [order for order, latitudes in orders if latitudes.max() <= 90] or [LOCAL]


def _sizes(table: Table, column: int) -> np.ndarray:
    cells = [c for c in table.known(column) if values.is_numeric(c) or values.is_whole(c)]
    return np.array(list(map(values.size, cells)))
