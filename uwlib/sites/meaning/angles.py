"""How a latitude or a longitude is written: over several columns, or packed into one number."""

import re

from uwlib.sites import values
from uwlib.sites.meaning.findings import GEOGRAPHIC, LETTERS, Meaning
from uwlib.sites.options import Doubt
from uwlib.sites.table import Table

_EXTENT = {"max", "maximum", "end", "stop"}


def parts(table: Table, first: int, role: str) -> tuple[int, ...]:
    """The columns of the angle that starts in ``first``: degrees, minutes, seconds, hemisphere."""
    found = [first]
    if table.sheet.item == "point":  # A geometry is complete, whatever its fields look like.
        return (first,)
    for part in ("minutes", "seconds"):
        others = [i for i in table.indices if i not in found]
        following = [i for i in others if i == found[-1] + 1 and _continues(table, i, role)]
        apart = [i for i in others if _is_named_as(table, i, first, role, part)]
        whole = table.mostly(found[-1], values.is_whole)
        fitting = [i for i in following + apart if whole or is_whole_beside(table, found[-1], i)]
        if not fitting:
            break
        found.append(fitting[0])
    return (*found, *_hemisphere(table, found, role))


def holds_hemispheres(table: Table, column: int, letters: str) -> bool:
    return table.mostly(column, lambda cell: values.hemisphere(cell, letters))


def holds_minutes(table: Table, column: int) -> bool:
    """Whether most of its numbers are under 60, whatever words stand in its other rows."""
    return sum(1 if values.size(cell) < 60 else -1 for cell in table.numbers(column)) > 0


def is_signed(table: Table, column: int) -> bool:
    return any(re.search(r"^[-−]|[NSEW](?![+-]\d)", cell) for cell in table.known(column))


def would_scatter(table: Table, degrees: int, sides: int, letters: str) -> bool:
    """Whether a column, taken for hemispheres, would tear a compact array in two."""
    named = {values.hemisphere(cell, letters) for cell in table.sample(sides)}
    sizes = [values.leading_number(c) for c in table.numbers(degrees)]
    least, most = min(sizes, default=0), max(sizes, default=0)
    return set(letters) <= named and most - least < 1 and 2 < least < 177


def packing(table: Table, found: Meaning) -> Meaning:
    """Both angles are packed alike, since 00118.6 alone could be 118.6 degrees."""
    if "angles" in table.options:
        return Meaning(packing=table.options["angles"])
    firsts = [found.columns[role][0] for role in GEOGRAPHIC]
    titles = " ".join(table.titles[column] for column in firsts).lower()
    if dotted := re.search(r"dd\.mm(ss)?", titles):
        return Meaning(packing=dotted[0])

    def has_digits(column: int, count: int) -> bool:
        one_number = rf"[A-Za-z]*\s?[+-]?\d{{{count},7}}([.,]\d*)?\s?[A-Za-z]*"
        return table.mostly(column, lambda cell: re.fullmatch(one_number, cell))

    def exceeds(column: int, most: int) -> bool:
        return table.mostly(column, lambda cell: values.size(cell) > most)

    lettered = table.mostly(firsts[0], lambda cell: re.search("[NSns]", cell))
    lettered |= bool(found.columns["latitude"][1:])
    short = "ddmm" in titles or (lettered and exceeds(firsts[0], 90))
    if not any(has_digits(column, 3 if short else 4) for column in firsts):
        return Meaning()
    form = "ddmmss" if has_digits(firsts[0], 5) or has_digits(firsts[1], 6) else "ddmm"
    if lettered or "ddmm" in titles:
        return Meaning(packing=form)
    too_large = exceeds(firsts[0], 90) or exceeds(firsts[1], 360)
    if not too_large or not unpacks(table, firsts, GEOGRAPHIC, form):
        return Meaning()
    cause = f"{table.sample(firsts[0])[0]!r} is no latitude in degrees."
    answers = {f"degrees and minutes are packed as {form}": {"angles": form}}
    return Meaning(doubt=Doubt(cause, answers))


def unpacks(table: Table, columns: list[int], roles: tuple[str, ...], form: str) -> bool:
    try:
        return all(
            abs(values.angle([cell], LETTERS[role], form)) <= (90 if role == "latitude" else 360)
            for column, role in zip(columns, roles, strict=True)
            for cell in table.known(column)
        )
    except ValueError:
        return False


def is_whole_beside(table: Table, column: int, minutes: int) -> bool:
    """Whether a column is whole in the rows that have minutes. Others can be in decimal degrees."""
    pairs = zip(table.columns[column], table.columns[minutes], strict=True)
    cells = (a for a, b in pairs if values.size(b) > 0 and all(map(values.is_numeric, (a, b))))
    return values.is_whole(next(cells, "")) and all(map(values.is_whole, cells))


def _continues(table: Table, column: int, role: str) -> bool:
    """Whether a column after whole degrees or minutes holds the next part, by its heading."""
    title = table.headings[column]
    if title.role not in (None, role) or _EXTENT & set(title.words):
        return False
    # Of two columns headed "Min", pandas calls the second "Min.1".
    if title.part in ("minutes", "seconds") and (
        title.role or all(map(str.isdecimal, title.qualifiers))
    ):
        return table.mostly(column, values.is_numeric)
    same_axis = title.role == role or "".join(title.words).startswith(role[:3])
    # Beside whole degrees, "lat_dd" can be the same angle again, in decimal degrees.
    before, own = (values.size([*table.sample(i), ""][0]) for i in (column - 1, column))
    in_degrees = title.unit == "deg" and title.part is None and abs(own - before) < 1
    return (title.is_blank or same_axis) and not in_degrees and holds_minutes(table, column)


def _is_named_as(table: Table, column: int, first: int, role: str, part: str) -> bool:
    """As in lat_deg, lon_deg, lat_min, lon_min. Beside a lat_max, though, min is a minimum."""
    title, start = table.headings[column], table.headings[first]
    if (title.role, title.part, title.qualifiers) != (role, part, start.qualifiers):
        return False
    siblings = (table.headings[i].words for i in table.with_role(role))
    return table.mostly(column, values.is_numeric) and not any(_EXTENT & set(w) for w in siblings)


def _hemisphere(table: Table, numbers: list[int], role: str) -> list[int]:
    """The nearest column of hemispheres, if something shows that it belongs to the position.

    A lone column of N can mean "no", one of W winter, and one of North and South a river's banks.
    """
    letters, columns = LETTERS[role], table.indices
    other = next(each for each in LETTERS.values() if each != letters)
    start = table.headings[numbers[0]]
    signed = is_signed(table, numbers[0])
    numeric = [i for i in table.with_role(*GEOGRAPHIC) if table.mostly(i, values.is_numeric)]
    others = {i for i in numeric if i < numbers[0] - 2 or i > numbers[-1]}
    any_signed = signed or any(is_signed(table, i) for i in numeric)

    def belongs(column: int) -> bool:
        title = table.headings[column]
        if title.role == role:
            return title.qualifiers & start.qualifiers == start.qualifiers or column - 1 in numbers
        if title.part == "hemisphere":
            return True
        # The other angle's hemispheres stand beside these, or beside that angle.
        paired = any(
            table.headings[i].part or {i - 1, i + 1} & {column, *numeric} or {i - 2, i - 3} & others
            for i in columns
            if i != column and holds_hemispheres(table, i, other)
        )
        lone = title.is_blank or title.text.isdecimal()
        lone &= {cell.upper() for cell in table.sample(column)} <= set(letters)
        if column == numbers[-1] + 1 and not signed and (paired or lone):
            return True
        return paired and not any_signed and not would_scatter(table, numbers[0], column, letters)

    found = [i for i in columns if holds_hemispheres(table, i, letters) and belongs(i)]
    return sorted(found, key=lambda i: (abs(i - numbers[-1]), i < numbers[0]))[:1]
