"""The net under the rules for angles: signs that a part of the position was left unread."""

from collections.abc import Iterator

from uwlib.sites import names, values
from uwlib.sites.meaning import angles
from uwlib.sites.meaning.findings import GEOGRAPHIC, LETTERS, Meaning
from uwlib.sites.options import Doubt, few
from uwlib.sites.table import Table


def checked(table: Table, found: Meaning, taken: set[int]) -> Meaning:
    """Ask about unused columns that look like minutes or hemispheres, or warn if already told."""
    taken = taken | {*names.by_heading(table, table.indices)[:1]}
    taken |= {*table.with_role("depth", "elevation", "z")}
    unused = [column for column in table.indices if column not in taken and table.sample(column)]
    joined = {role: found.columns[role] for role in GEOGRAPHIC}
    numbers = {r: [i for i in joined[r] if table.mostly(i, values.is_numeric)] for r in GEOGRAPHIC}
    bare = [each[0] for each in numbers.values() if len(each) == 1 and not found.packing]
    whole = [i for i in bare if all(map(values.is_whole, table.numbers(i)))]
    minutes = [] if found.packing else [i for i in unused if angles.holds_minutes(table, i)]
    seconds = all(len(n) == 2 and _following(table, n[1], minutes) for n in numbers.values())
    for role, own in numbers.items():
        extra = _following(table, own[1], minutes) if seconds else []
        if own and own[0] in bare:
            extra = _minutes(table, own[0], bare, [i for i in minutes if i in unused])
        unused = [column for column in unused if column not in extra]
        joined[role] = (*joined[role], *extra, *_hemispheres(table, joined[role], role, unused))
    suspects = [i for role in GEOGRAPHIC for i in joined[role] if i not in found.columns[role]]
    causes = ["Every angle is a whole number of degrees."] * (len(whole) == 2)
    if suspects:
        named = few("column", (repr(table.label(column)) for column in suspects))
        causes.append(f"The position's minutes or hemisphere could be in the unused {named}.")
    causes += _unread_sides(table, joined)
    if not suspects or set(GEOGRAPHIC) <= table.options.keys():
        advice = " Check that no part of the position is lost: a degree is up to 111 km."
        return found | Meaning(warnings=(" ".join(causes) + advice,) if causes else ())
    cases = {"so": joined, "the position is complete without": found.columns}
    answers = {case: {r: table.label(*each[r]) for r in GEOGRAPHIC} for case, each in cases.items()}
    # A sign on one of the angles shows that the file needs no hemispheres.
    signed = any(cell[0] in "-−" for r in GEOGRAPHIC for cell in table.sample(joined[r][0]))
    scatters = any(angles.would_scatter(table, c[0], c[-1], LETTERS[r]) for r, c in joined.items())
    order = -1 if (signed or scatters) and not whole and not set(suspects) & set(minutes) else 1
    return found | Meaning(doubt=Doubt(" ".join(causes), dict([*answers.items()][::order])))


def _unread_sides(table: Table, joined: dict[str, tuple[int, ...]]) -> Iterator[str]:
    """Hemispheres in unknown words. An O is east in German, and west in French and Spanish."""
    for role, columns in joined.items():
        i, has_side = columns[-1] + 1, angles.holds_hemispheres(table, columns[-1], LETTERS[role])
        is_free = i in table.indices and not any(i in each for each in joined.values())
        if has_side or not is_free or angles.is_signed(table, columns[0]):
            continue
        title, cells = table.headings[i], set(table.sample(i))
        headed = title.part == "hemisphere" or (title.role in GEOGRAPHIC and "sign" in title.words)
        is_known = cells <= {"N", "E", "+", "1"} or angles.holds_hemispheres(table, i, "NSEW")
        if not is_known and (headed or cells in ({"O"}, {"O", "E"})):
            yield f"Column {table.label(i)!r} was not read. Write any hemispheres as N, S, E or W."


def _minutes(table: Table, degrees: int, bare: list[int], unused: list[int]) -> list[int]:
    """Columns that could follow whole degrees. Any may, if both angles are whole beside it."""
    for column in sorted(unused, key=lambda i: (i < degrees, abs(i - degrees))):
        whole = [i for i in bare if angles.is_whole_beside(table, i, column)]
        is_next = column == degrees + 1
        if degrees in whole and (whole[1:] or is_next or table.headings[column].part == "minutes"):
            return [column, *(_following(table, column, unused) if is_next else [])]
    return []


def _following(table: Table, column: int, unused: list[int]) -> list[int]:
    """The next column, if it could hold seconds."""
    return [i for i in unused if i == column + 1 and angles.is_whole_beside(table, column, i)]


def _hemispheres(table: Table, columns: tuple[int, ...], role: str, unused: list[int]) -> list[int]:
    """A column that would move sites which carry no sign or letter of their own."""
    letters = LETTERS[role]
    cells = [cell for column in columns for cell in table.sample(column)]
    if any(cell[0] in "-−" or set(letters) & set(cell.upper()) for cell in cells):
        return []
    sides = {i: {values.hemisphere(cell, letters) for cell in table.sample(i)} for i in unused}
    return [i for i in unused if letters[1] in sides[i] and "" not in sides[i]][:1]
