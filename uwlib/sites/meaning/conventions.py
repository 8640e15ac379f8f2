"""Signs that a column follows another convention than the one by which it is read."""

import re
from collections.abc import Iterator

from uwlib.sites import quantities, values
from uwlib.sites.headings import is_reversed, side
from uwlib.sites.meaning.findings import LETTERS, LOCAL, VERTICAL, Meaning
from uwlib.sites.table import Table

_OTHER_UNIT = re.compile(r"\b(feet|ft|fathoms?)\b", re.IGNORECASE)
_OF_LENGTHS = re.compile(r"\b(depths?|soundings?|elevations?|units?)\b", re.IGNORECASE)


def meaning(table: Table, found: Meaning) -> Meaning:
    return Meaning(warnings=(*_units(table, found), *_signs(table, found)))


def _units(table: Table, found: Meaning) -> Iterator[str]:
    """Metres are only assumed, and a title or a column of units speaks of feet or fathoms."""
    lengths = (found.columns[role][0] for role in (*LOCAL, *VERTICAL) if role in found.columns)
    bare = (i for i in lengths if not table.headings[i].unit)
    assumed = [table.titles[i] for i in bare if set(quantities.units(table, i)) == {"m"}]
    remarks = table.remarks + [
        f"{title}: {table.sample(column)[0]}"
        for column, title in enumerate(table.titles)
        if table.headings[column].says("^units?$") and table.sample(column)
    ]
    for remark in remarks:
        if assumed and _OF_LENGTHS.search(remark) and (unit := _OTHER_UNIT.search(remark)):
            title = assumed[-1][:60]
            yield (
                f"The file says {remark.strip()[:60]!r}, but column {title!r} was read in metres. "
                f"Put its unit in its heading, as in '{title} ({unit[0].lower()})'."
            )
            return


def _signs(table: Table, found: Meaning) -> Iterator[str]:
    """Under "Longitude (W)", a minus can repeat the W, or it can mean east."""
    remarks = [remark for remark in table.remarks if re.search("(?i)positive|negative", remark)]
    for role, letters in LETTERS.items():
        if role not in found.columns or is_reversed(table.titles[found.columns[role][0]], letters):
            continue
        title, cells = table.titles[found.columns[role][0]], table.numbers(found.columns[role][0])
        negative = [values.leading_number(cell) < 0 for cell in cells]
        is_headed = side(title, letters) == letters[1]
        said = next((remark for remark in remarks if is_reversed(remark, letters)), "")
        if is_headed and any(negative) and (said or not all(negative)):
            yield (
                f"Column {title[:60]!r} has negative values, which were read as {letters[1]} "
                f"too. If they mean {letters[0]}, give every value its letter and no sign."
            )
        elif said and not is_headed:
            yield (
                f"The file says {said.strip()[:60]!r}, which was not applied. "
                f"To apply it, head the column '{title[:60]} (positive {letters[1]})'."
            )
