"""Which column holds the water depth, and which way up it is."""

import numpy as np

from uwlib.common.checks import Floats
from uwlib.sites import quantities, values
from uwlib.sites.meaning.findings import VERTICAL, Meaning
from uwlib.sites.options import Doubt, few
from uwlib.sites.table import Table

_INSTRUMENT = {"instrument", "inst", "instr", "sensor", "receiver", "hydrophone", "recorder"}
_INSTRUMENT |= {"transducer", "modem", "node", "logger", "device", "deployment", "deploy"}
_INSTRUMENT |= {"adcp", "ctd"}
_FLOOR = {"bottom", "bot", "seabed", "seafloor", "floor", "bed"}
_FLOOR |= {"bathy", "bathymetry", "bathymetric", "sounding"}
_BOTTOM = {*_FLOOR, "water", "waterdepth"}
_SEISMIC = {"network", "net", "channel", "cha", "chan"}
_FDSN = {"network", "station", "channel", "elevation", "depth"}


def meaning(table: Table, position: Meaning) -> Meaning:
    for role in VERTICAL:
        if name := table.options.get(role):
            return Meaning({} if name.lower() == "none" else {role: table.named(name)[:1]})
    heights_m, notes = _candidates(table, position)
    if not heights_m:
        return Meaning(notes=notes)
    # Whatever the heading, most stations of an underwater array lie below the surface.
    depths_m = {i: np.maximum(0, h if np.nansum(h) >= 0 else -h) for i, h in heights_m.items()}
    rivals = sorted(heights_m, key=lambda i: table.headings[i].role != "depth")
    first_m = depths_m[rivals[0]]
    if all(np.allclose(each, first_m, 0, 0.5, equal_nan=True) for each in depths_m.values()):
        return Meaning(notes=notes) | _one(table, rivals[0], heights_m[rivals[0]])
    if (best := _instruments(table, depths_m)) is not None:
        others = few("column", (repr(table.titles[i]) for i in rivals if i != best))
        note = f"The instrument's depth in {table.titles[best]!r} was used, and not {others}."
        return Meaning(notes=(*notes, note)) | _one(table, best, heights_m[best])
    # The offers start with the instrument's. "Water depth" can be that too, unlike "bottom depth".
    rivals.sort(key=lambda i: (not _says(table, i, _INSTRUMENT), _says(table, i, _FLOOR)))
    # A depth of a metre beside an elevation of -2,000 is likelier to be burial.
    rivals.sort(key=lambda i: np.nanmax(depths_m[i]) < max(map(np.nanmax, depths_m.values())) / 20)
    answers = {
        f"the sites are at {table.label(i)!r}": {_role(table, i, heights_m[i]): table.label(i)}
        for i in rivals
    }
    named = few("column", (repr(table.label(i)) for i in rivals))
    return Meaning(doubt=Doubt(f"The depths in {named} disagree.", answers))


def _candidates(table: Table, position: Meaning) -> tuple[dict[int, Floats], tuple[str, ...]]:
    """The columns that could hold a water depth, and why others were passed over."""
    found = table.with_role("depth", "elevation") or table.with_role("z")
    own, foreign = _by_position(table, position)
    found += [i for i in table.with_role("z") if table.headings[i].plain or i in own]
    found = [i for i in dict.fromkeys(found) if i not in position.used]
    convertible = [i for i in found if table.headings[i].unit in (None, *values.METRES)]
    heights_m = {i: quantities.lengths_m(table, i, vertical=True) for i in convertible or found}
    heights_m = {i: each for i, each in heights_m.items() if not np.isnan(each).all()}
    # An instrument's height is no depth, even where the file has no other.
    for i, title in ((i, table.headings[i]) for i in found if i in heights_m):
        is_height = title.role == "elevation" and "height" in title.words and not title.plain
        if is_height and np.nanmin(heights_m[i]) >= 0:
            del heights_m[i]
    spelled = [title.text for title in table.headings]
    if _FDSN.issubset(spelled) and [spelled[i] for i in heights_m] == ["depth"]:
        return {}, ()  # It is burial even where the elevations are missing.
    below_sea = [i for i, each in heights_m.items() if np.nanmin(each) < 0]
    is_seismic = any(_says(table, i, _SEISMIC) for i in table.indices) and any(
        table.headings[i].role == "elevation" for i in below_sea
    )
    reasons = {
        "Only zeros stand in": lambda i: not np.nansum(np.abs(heights_m[i])),
        "The depth of another position stands in": lambda i: (
            i not in own
            and (i in foreign or bool(own & heights_m.keys() and not _says(table, i, _INSTRUMENT)))
        ),
        "Beside a seismic station's elevation, burial stands in": lambda i: (
            is_seismic
            and table.headings[i].role == "depth"
            and table.headings[i].qualifiers <= {"sensor"}
        ),
        "A height above the seabed seems to stand in": lambda i: (
            i not in below_sea and _says(table, i, {"height", "altitude", "alt"})
        ),
    }
    notes = []
    for reason, applies in reasons.items():
        if 0 < len(passed := [i for i in heights_m if applies(i)]) < len(heights_m):
            heights_m = {i: each for i, each in heights_m.items() if i not in passed}
            notes.append(f"{reason} {few('column', (repr(table.label(i)) for i in passed))}.")
    return heights_m, tuple(notes)


def _by_position(table: Table, position: Meaning) -> tuple[set[int], set[int]]:
    """The columns that are headed like this position, as SurveyZ like SurveyLat, or like others."""
    stems = [{word[:4] for word in each.qualifiers} for each in table.headings]
    own = stems[position.columns[position.axes[0]][0]]
    rivals = [stems[i] for i in table.with_role(position.axes[0]) if stems[i] != own]
    alike = {i for i, each in enumerate(stems) if rivals and own and own <= each}
    return alike, {i for i, each in enumerate(stems) if any(r and r <= each for r in rivals)}


def _says(table: Table, column: int, words: set[str]) -> bool:
    return bool(words.intersection(table.headings[column].words))


def _instruments(table: Table, depths_m: dict[int, Floats]) -> int | None:
    """The instrument's column, if the others are plainly the bottom's and mostly lie below it."""
    titles = {i: table.headings[i] for i in depths_m}
    # As in "sensor depth below the water surface".
    afloat = [i for i in titles if _says(table, i, _INSTRUMENT) and _says(table, i, {"surface"})]
    bottoms = [i for i in titles if _says(table, i, _BOTTOM) and i not in afloat]
    depths = [i for i, title in titles.items() if title.role == "depth" and i not in bottoms]
    named = [i for i in depths if _says(table, i, _INSTRUMENT)]
    plain = [i for i in depths if titles[i].plain]
    chosen = named or plain
    bottoms += [i for i in depths if named and titles[i].qualifiers <= {"site", "station"}]
    if len(chosen) != 1 or depths_m.keys() - {*chosen, *plain, *bottoms}:
        return None
    below = [depths_m[chosen[0]] > 1.05 * each + 1 for i, each in depths_m.items()]
    return None if np.mean(below, axis=1).max() > 0.5 else chosen[0]


def _role(table: Table, column: int, heights_m: Floats) -> str:
    as_headed = table.headings[column].role == "depth" and np.nanmax(heights_m) > 0
    return "depth" if as_headed or np.nanmin(heights_m) >= 0 else "elevation"


def _one(table: Table, column: int, heights_m: Floats) -> Meaning:
    """The one candidate, whose signs must fit its heading."""
    title, label = table.titles[column], table.label(column)
    headed, role = table.headings[column].role, _role(table, column, heights_m)
    lowest, highest = np.nanmin(heights_m), np.nanmax(heights_m)
    down = {"down is positive": {"depth": label}}
    up = {"up is positive": {"elevation": label}}
    if headed == "elevation" and lowest >= 0 < highest:
        cause = (
            f"Column {title!r} has no negative value, which would put every site on land. If it "
            "holds heights, such as a boat's, put depth=none into columns and give a depth for all."
            " In a lake, subtract the water level from each."
        )
        return Meaning(doubt=Doubt(cause, {"it holds depths": {"depth": label}}))
    mostly_up = np.nansum(heights_m) < 0
    if lowest < 0 < highest and (headed == "z" or (headed == "depth" and mostly_up)):
        answers = up | down if mostly_up else down | up
        return Meaning(doubt=Doubt(f"Column {title!r} has both signs.", answers))
    turned = (f"Column {title!r} has no positive value, so it was read as an elevation.",)
    return Meaning({role: (column,)}, warnings=turned * ((headed, role) == VERTICAL))
