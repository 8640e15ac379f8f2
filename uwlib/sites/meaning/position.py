"""Which columns hold the position."""

import re
from itertools import product

import numpy as np

from uwlib.errors import InputError
from uwlib.sites import quantities, selection
from uwlib.sites.meaning import angles, guess, leftovers, utm
from uwlib.sites.meaning.findings import GEOGRAPHIC, LETTERS, LOCAL, Meaning
from uwlib.sites.options import ROLES, Doubt, few
from uwlib.sites.table import Table

Columns = tuple[int, ...]
_SAME_DEGREES = 1e-4


def meaning(table: Table) -> Meaning:
    given = table.options.keys()
    pairs = [pair for pair in (GEOGRAPHIC, LOCAL) if given & set(pair)] or [GEOGRAPHIC, LOCAL]
    for pair in pairs:
        rivals = {role: _candidates(table, role) for role in pair}
        if not all(rivals.values()):
            continue
        found = _likeliest(table, rivals)
        if pair == LOCAL and not found.doubt:
            return _local(table, found)
        if found.doubt or table.sheet.item == "point":
            return found
        taken = {column for groups in rivals.values() for group in groups for column in group}
        found |= angles.packing(table, found)
        return found if found.doubt else leftovers.checked(table, found, taken)
    if named := given & {*GEOGRAPHIC, *LOCAL}:
        (other,) = set(pairs[0]) - named or named
        raise InputError(f"no column is headed as {other}. Name it too, as {other}=HEADING.")
    # Columns headed as angles, in a form that we lack. Reading them names the cell at fault.
    digits = [i for i in table.indices if table.mostly(i, re.compile(r"\d").search)]
    unread = {r: (i,) for i in digits[::-1] for r in GEOGRAPHIC if table.headings[i].role == r}
    return Meaning(unread) if len(unread) == 2 else guess.meaning(table)


def _candidates(table: Table, role: str) -> list[Columns]:
    """Each column that could hold a coordinate, with those of its minutes and hemisphere."""
    if role in table.options:
        named = table.named(table.options[role])
        return [named if named[1:] or role in LOCAL else angles.parts(table, named[0], role)]
    named_as = (table.options.get(key, "none") for key in ROLES if key != "zone")
    others = {i for name in named_as if name.lower() != "none" for i in table.named(name)}
    firsts = [column for column in table.with_role(role) if column not in others]
    if role in LOCAL:
        return [(column,) for column in firsts]
    firsts = [i for i in firsts if not angles.holds_hemispheres(table, i, LETTERS[role])]
    groups = [angles.parts(table, column, role) for column in firsts]
    tails = {column for group in groups for column in group[1:]}
    return [group for group in groups if group[0] not in tails]


def _likeliest(table: Table, rivals: dict[str, list[Columns]]) -> Meaning:
    """A plain ``lat`` is preferred to a qualified one. Rivals that disagree are a doubt."""
    likely, notes = {}, []
    for role, groups in rivals.items():
        plain = [group for group in groups if table.headings[group[0]].plain] or groups
        likely[role] = plain[:1] if _agree(table, plain, role) else plain
        if others := [repr(table.label(*group)) for group in groups if group not in plain]:
            notes.append(f"Another {role} stands in {few('column', others)}.")
    firsts, seconds = likely.values()
    if not firsts[1:] and not seconds[1:]:
        return Meaning({role: groups[0] for role, groups in likely.items()}, notes=tuple(notes))
    pairs = (zip if len(firsts) == len(seconds) else product)(firsts, seconds)
    labels = [[table.label(*group) for group in pair] for pair in pairs]
    answers = {
        f"the sites lie at {a!r} and {b!r}": dict(zip(likely, (a, b), strict=True))
        for a, b in labels
    }
    role = max(likely, key=lambda each: len(likely[each]))
    named = few("column", (repr(table.label(*group)) for group in likely[role]))
    return Meaning(doubt=Doubt(f"There is a {role} in {named}.", answers))


def _agree(table: Table, groups: list[Columns], role: str) -> bool:
    """Files often give one position twice, in decimal degrees and in degrees and minutes."""
    if len({tuple(table.columns[i] for i in group) for group in groups}) == 1:
        return True
    if role in LOCAL:
        return False
    try:
        known = selection.placed(table, groups[0][0], groups[0][0], geographic=True)
        read = [quantities.degrees(known, group, LETTERS[role], "degrees") for group in groups]
    except InputError:
        return False
    return bool(np.ptp(read, axis=0).max() <= _SAME_DEGREES)


def _local(table: Table, found: Meaning) -> Meaning:
    """x and y can be UTM, and mapping programs head longitude and latitude as X and Y."""
    (x, *_), (y, *_) = found.columns["x"], found.columns["y"]
    units = {table.headings[column].unit for column in (x, y)}
    unasked = not table.options.keys() & set(LOCAL)
    if units == {"deg"} and unasked:
        return Meaning({"longitude": (x,), "latitude": (y,)}, notes=found.notes)
    table = selection.placed(table, x, y, geographic=False)
    xs, ys = quantities.lengths_m(table, x), quantities.lengths_m(table, y)
    in_range = np.abs(xs).max() <= 360 and np.abs(ys).max() <= 90
    close = max(np.ptp(xs), np.ptp(ys)) < 10 and (xs % 1).any() and (ys % 1).any()
    if not (units == {None} and unasked and in_range and close):
        return found | utm.meaning(table, x, y)
    answers = [
        ("they are degrees", {"longitude": table.label(x), "latitude": table.label(y)}),
        ("they are metres", {"x": table.label(x), "y": table.label(y)}),
    ]
    # Few arrays lie in the Gulf of Guinea, and many frames are measured from their centre.
    about_zero = max(np.abs(xs).max(), np.abs(ys).max()) < 10
    cause = f"Columns {table.titles[x]!r} and {table.titles[y]!r} look like degrees, or metres."
    return Meaning(doubt=Doubt(cause, dict(answers[:: -1 if about_zero else 1])))
