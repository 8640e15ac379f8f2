"""What a column's heading says about it."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from uwlib.sites.values import METRES

_ROLES = {
    word: role
    for role, words in {
        "latitude": "latitude lat latdd stla latitud breite breitengrad",
        "longitude": "longitude lon long lng londd stlo longitud lange langengrad",
        "x": "x easting east",
        "y": "y northing north",
        "depth": "depth waterdepth tiefe profondeur profundidad",
        "elevation": "elevation elev altitude alt height stel",
        "z": "z",
    }.items()
    for word in words.split()
}
_DEGREES = {"deg", "degree", "degrees", "decimal", "dec", "dd", "dm", "ddm", "dms", "wgs84", "wgs"}
_SIDES = {"n", "s", "e", "w", "north", "south", "east", "west"}
_FILLERS = {"in", "84", "position", "coordinate", "coord", "pos"}
_NOT_A_POSITION = {"err", "error", "uncertainty", "sigma", "std", "sd", "accuracy", "flag", "qc"}
# Units that we do not convert. A column in one of them must not be taken for metres.
_FOREIGN = {"dbar", "db", "bar", "psi", "pa", "kpa", "inch", "inches", "rad", "radians", "px"}
# Headings of a name column, the likeliest first.
_NAMES = [
    r"name",
    r"(station|sta|stn|site|sensor|node|buoy|mooring)( (name|id|code|no|number))?",
    r"(station|site)(name|id)|label|obs|reference designator",
    r"id|code",
    r".*\bname\b.*",
    r".*\b(id|station|site)\b.*",
]


class Heading(NamedTuple):
    role: str | None
    plain: bool
    """Whether it has no qualifier: ``Lat (deg)`` is plain, and ``Buoy latitude`` is not."""
    unit: str | None
    """A word for a unit, known or not; ``"deg"`` for degrees."""
    words: tuple[str, ...]


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    """Read a heading in any case and spelling.

    >>> heading("WaterDepth (ft)")[:3], heading("#LAT_deg")[:3]
    (('depth', False, 'ft'), ('latitude', True, 'deg'))
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text.replace("°", " deg "))
    ascii_text = unicodedata.normalize("NFKD", spaced).encode("ascii", "ignore").decode()
    words = tuple(re.findall(r"[a-z0-9]+", ascii_text.lower()))
    if "".join(words) in _ROLES:
        words = ("".join(words),)
    roles = [_ROLES[word] for word in words if word in _ROLES]
    # In "latitude (degrees north)" the last word is no northing.
    role = min(roles, key=lambda each: each in "xyz", default=None)
    if _NOT_A_POSITION.intersection(words) or {"latitude", "longitude"} <= set(roles):
        role = None
    units = [word for word in words if word in METRES or word in _FOREIGN]
    if re.search(r"[(\[]in[)\]]|_in$", text, re.IGNORECASE):
        units.append("inches")
    unit = units[-1] if units else "deg" if _DEGREES.intersection(words) else None
    rest = set(words) - {*_ROLES, *units, *_DEGREES, *_SIDES, *_FILLERS}
    return Heading(role, not rest, unit, words)


def name_rank(text: str) -> int | None:
    """How well a heading suits a column of names: 0 is best, and ``None`` not at all."""
    words = " ".join(heading(text).words)
    return next((i for i, pattern in enumerate(_NAMES) if re.fullmatch(pattern, words)), None)


def same(one: str, other: str) -> bool:
    """Whether two headings differ at most in case, spaces and punctuation."""
    letters = [re.sub(r"[\W_]", "", text).casefold() for text in (one, other)]
    return one == other or letters[0] == letters[1] != ""


def is_unit(text: str) -> bool:
    """Whether a cell could stand in a row of units under the headings."""
    words = set(heading(text).words)
    return bool(words) and words <= {*METRES, *_FOREIGN, *_DEGREES, *_SIDES}
