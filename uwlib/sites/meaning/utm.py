"""Eastings and northings in a UTM zone, or in any projection that has an EPSG code."""

import re
from itertools import permutations

import numpy as np

from uwlib.common.checks import Floats, Integers
from uwlib.errors import InputError
from uwlib.sites import quantities, values
from uwlib.sites.meaning import angles
from uwlib.sites.meaning.findings import Meaning
from uwlib.sites.options import Doubt, question
from uwlib.sites.projection import projected, to_wgs84
from uwlib.sites.table import Table

NORTH, SOUTH = 32600, 32700
"""A zone's EPSG code is its number plus one of these."""
LAST_ZONE = 60
_ZONE = re.compile(
    r"(?:WGS[ _]?(?:19)?84[\W_]*)?(?:UTM[\W_]*)?(?:zone[\W_]*)?"
    r"(-|[NS] ?(?=\d\d))?(\d\d?)(?:\.0)?[\s(-]*(?![ABIOYZ]\b)([a-z]*)\)?\s*([a-z]*)",
    re.IGNORECASE,
)
"""A sign or a hemisphere; the number; a band; a hemisphere."""
_EPSG = re.compile(r"(?:EPSG(?:/0/|[\W_]{0,3})|^(?=\d+(?:\.0)?$))(\d{4,5})(?!\d)", re.IGNORECASE)
_ZONE_WORDS = r"zone|zona|^utmz?$|huso|fuseau|^gzd$"
_SYSTEM = r"epsg|srid|crs|\bsrs|wkid|coord\w* sys|projection"
# Band S reaches from 32°N to 40°N.
_BAND_S_M = (3.53e6, 4.44e6)
_TORN = (
    "The eastings jump as they do from one UTM zone to the next, and were read on one map. "
    "If they are in two zones, add a column headed 'zone', with values such as 31N."
)
_UNREAD = "Column {!r} holds no EPSG code of a known projection, so x and y stay local metres."


def meaning(table: Table, x: int, y: int) -> Meaning:
    given = table.options.get("zone", "")
    if given.lower() == "none":
        return Meaning()
    eastings_m, northings_m = (quantities.lengths_m(table, i) for i in (x, y))
    in_range = ((eastings_m > 1e5) & (eastings_m < 9e5) & (northings_m >= 0)).mean() >= 0.5
    columns = table.named(given) if given else _zone_columns(table)
    if not columns:
        unread = [i for i in table.indices if table.headings[i].says(_SYSTEM) and table.sample(i)]
        # Sites at both edges of a zone, with none about its central meridian.
        off_m = eastings_m - 500_000
        at_edges = in_range and off_m.min() < 0 < off_m.max() and np.abs(off_m).min() > 50_000
        torn = [_TORN] if at_edges and np.ptp(northings_m) < np.ptp(eastings_m) / 2 else []
        return Meaning(warnings=(*torn, *(_UNREAD.format(table.label(i)) for i in unread)))
    if table.mostly(columns[0], _epsg):
        codes = epsg_codes(table, columns[:1], northings_m)
        is_plain = given or (in_range and all(projected(code).utm_zone for code in set(codes)))
        doubt = None if is_plain else _misfit(table, codes, x, y, table.label(columns[0]))
        return Meaning({"zone": columns[:1]}, doubt=doubt)
    if not given and not in_range:
        return Meaning()
    codes = epsg_codes(table, columns, northings_m)
    if (codes > LAST_ZONE).all():
        note = "A UTM zone without an EPSG code is taken to be on WGS 84."
        return Meaning({"zone": columns}, notes=(note,))
    text = " ".join(table.columns[i][int(np.argmin(codes))] for i in columns)
    cause = f"Zone {text!r} does not say which hemisphere it is in."
    sides = ["north", "south"]
    if text.upper().endswith("S"):
        cause = f"Zone {text!r} could be in the south, or in band S, from 32°N to 40°N."
        sides.reverse()
    doubt = Doubt(cause, {f"the sites are in the {side}": {"hemisphere": side} for side in sides})
    several = len(set(codes % 100)) > 1
    # Across a zone's border the eastings jump, unlike those in the numbered zones of a study.
    if given or (several and np.ptp(eastings_m) > 1e5) or sides[0] == "south":
        return Meaning(doubt=doubt)
    local = Doubt(f"{cause} So x and y stay local metres, without latitudes.", doubt.answers)
    remark = (question(local, table.options),)
    return Meaning(warnings=remark) if several else Meaning(notes=remark)


def with_given_zone(table: Table) -> Table:
    """``zone=31N``, or an EPSG code in a heading or a title, is as good as a column of it."""
    zone = table.options.get("zone", "")
    if not zone and (axes := table.with_role("x", "y")) and not _zone_columns(table):
        texts = [*(table.titles[i] for i in axes), *table.remarks]
        zone = next((f"EPSG:{_epsg(t)}" for t in texts if "epsg" in t.lower() and _epsg(t)), "")
    is_literal = _is_zone(zone) and table.find(zone) is None
    return table.adding(zone, [zone] * len(table.rows)) if is_literal else table


def degrees(table: Table, codes: Integers, x: int, y: int) -> Floats:
    """Rows of latitude and longitude. Without a unit, x and y are in that of their system."""
    places = np.column_stack([quantities.lengths_m(table, i) for i in (x, y)])
    unit_m = values.METRES[quantities.units(table, x)[0]]
    for code in set(codes):
        own_m = projected(code).axis_info[0].unit_conversion_factor
        # A foot on a map in survey feet is one of those.
        is_own = abs(unit_m / own_m - 1) < 1e-4 or (unit_m == 1 and not table.headings[x].unit)
        xy = places[codes == code] / (unit_m if is_own else own_m)
        places[codes == code] = np.column_stack(to_wgs84(f"EPSG:{code}")(*xy.T)[::-1])
    return places


def _misfit(table: Table, codes: Integers, x: int, y: int, zone: str) -> Doubt | None:
    """Sites far from where their system is used, or an x that it would take for the northing."""
    system = projected(codes[0])
    west, south, east, north = system.area_of_use.bounds
    latitude, longitude = degrees(table, codes, x, y)[codes == codes[0]].T.clip(-999, 999)
    fits = (south - 5 < latitude) & (latitude < north + 5)
    fits &= (longitude - west + 5) % 360 < ((east - west) % 360 or 360) + 10
    is_turned = system.axis_info[0].direction == "north" and "x" in table.headings[x].words
    if fits.mean() >= 0.5 and not is_turned:
        return None
    fault = "lists the northing first" if is_turned else "is not used where the sites would lie"
    orders = permutations([table.label(x), table.label(y)])
    answers = {f"{a!r} is the easting": {"x": a, "y": b, "zone": zone} for a, b in orders}
    local = {"x and y are local metres": {"zone": "none"}}
    return Doubt(f"EPSG:{codes[0]} ({system.name}) {fault}.", answers | local)


def epsg_codes(table: Table, columns: tuple[int, ...], northings_m: Floats) -> Integers:
    """Each row's code, or only its zone's number where the hemisphere is open."""
    rows = zip(*(table.columns[i] for i in columns), strict=True)
    texts = [" ".join(cells).strip() for cells in rows]
    if len(written := set(texts) - {""}) == 1:  # A zone that all share is often written once.
        texts = [*written] * len(texts)
    if faulty := [text for text in dict.fromkeys(texts) if not _is_zone(text)]:
        where = table.where(texts.index(faulty[0]))
        raise InputError(f"{where}: {faulty[0][:40]!r} is no UTM zone or projection's EPSG code.")
    zones = {text: match for text in set(texts) if (match := _ZONE.fullmatch(text))}
    letters = {(match[4] or match[3]).upper() for match in zones.values()}
    banded = any(len(letter) == 1 and letter not in "NS" for letter in letters)
    said = any(table.headings[i].part == "hemisphere" for i in columns[1:])
    as_band = banded or any("band" in table.headings[i].words for i in columns[1:])
    lettered_s = np.array([text in zones and zones[text][3].upper() == "S" for text in texts])
    within = (northings_m > _BAND_S_M[0]) & (northings_m < _BAND_S_M[1])
    told = {"north": NORTH, "south": SOUTH}.get(table.options.get("hemisphere", ""), 0)
    s_means = SOUTH if said or not within[lettered_s].all() else NORTH if as_band else told
    codes = {text: _code(match, s_means, told) for text, match in zones.items()}
    return np.array([codes.get(text) or _epsg(text) for text in texts])


def _epsg(text: str) -> int:
    """The code of a projection in a text, or 0."""
    match = _EPSG.search(re.sub(r"^(\d\d?)[,.'\s](\d{3})$", r"\1\2", text))  # As in 28,356.
    return int(match[1]) if match and projected(int(match[1])) else 0


def _is_zone(text: str) -> bool:
    return 1 <= int(match[2]) <= LAST_ZONE if (match := _ZONE.fullmatch(text)) else _epsg(text) > 0


def _code(zone: re.Match[str], s_means: int, told: int) -> int:
    prefix, number, letter, side = (part.strip().upper() for part in zone.groups(""))
    named = prefix or values.hemisphere(side or (letter if letter[1:] else ""), "NS")
    band = s_means if letter == "S" else NORTH if letter > "M" else SOUTH
    return {"N": NORTH, "S": SOUTH, "-": SOUTH}.get(
        named, band if len(letter) == 1 else told
    ) + int(number)


def _holds_zones(table: Table, column: int) -> bool:
    title = table.headings[column]
    if title.says("time") or not title.says(f"{_ZONE_WORDS}|{_SYSTEM}"):
        return False
    # Under "zone", 2263 may be an area of the study, so a bare code must be that of a UTM zone.
    codes = [_epsg(c) for c in table.sample(column) if c.isdecimal() and not title.says(_SYSTEM)]
    return table.mostly(column, _is_zone) and all(projected(c).utm_zone for c in codes if c)


def _zone_columns(table: Table) -> tuple[int, ...]:
    """The zone's column, and that of its band or hemisphere if it has one."""
    zones = [i for i in table.indices if _holds_zones(table, i)]
    sides = [i for i in table.indices if angles.holds_hemispheres(table, i, "NS")]
    bands = [i for i in table.indices if table.mostly(i, re.compile("[C-Xc-x]").fullmatch)]
    letters = [i for i in sides if table.headings[i].part or i - 1 in zones]
    unheaded = [i + 1 for i in zones if table.titles[i + 1 : i + 2] == [""]]
    letters += [i for i in bands if table.headings[i].says("band|letter|zone") or i in unheaded]
    return (zones[0], *letters[:1]) if zones else ()
