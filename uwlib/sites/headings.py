"""What a column's heading says about it."""

import re
import unicodedata
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from uwlib.sites.values import METRES, hemisphere

_ROLES = {
    word: role
    for role, words in {
        "latitude": "latitude lat stla latitud breite breitengrad",
        "longitude": "longitude lon long lng stlo longitud lange langengrad",
        "x": "x easting eastings east xcoord utmx utme utmeast utmeasting",
        "y": "y northing northings north ycoord utmy utmn utmnorth utmnorthing",
        "depth": "depth waterdepth tiefe wassertiefe profondeur profundidad",
        "elevation": "elevation elev altitude alt height stel",
        "z": "z",
        "point": "wkt geometry geom",
    }.items()
    for word in words.split()
}
_DEGREES = {"d", "dd", "ddd", "deg", "degs", "degree", "degrees", "decimal", "dec"}
_DEGREES |= {"dm", "ddm", "dms", "wgs84", "wgs"}
_MINUTES = {"min", "mins", "minute", "minutes", "decmin"}
_SECONDS = {"ss", "sec", "secs", "second", "seconds"}
_SIDES = {"n", "s", "e", "w", "north", "south", "east", "west"}
_HEMISPHERE = {"ns", "ew", "we", "hem", "hemi", "hemis", "hemisphere"}
_PACKINGS = {"ddmm", "dddmm", "ddmmss", "dddmmss", "mmm", "mmmm"}
_FILLERS = {"in", "84", "position", "coordinate", "coord", "pos", *_PACKINGS}
_NOT_A_POSITION = {"err", "error", "uncertainty", "sigma", "std", "sd", "accuracy", "flag", "qc"}
_NOT_A_POSITION |= {"stdev", "stddev", "precision", "resolution"}
# What else is called a depth or a height: audio samples, burial, and other things in the sea.
_NOT_IN_WATER = re.compile(
    r"\b(bits?|adc|quanti[sz]ation|bur(ial|ied|y)|embed(ded|ment)|penetration|(bore)?hole|vault|"
    r"sed(iment)?s?(?! trap)|core|soil|substrate|in (the )?(mud|sand)|(c?m ?)?b ?s ?f|depth top|"
    r"(above|off|from|below|beneath|under|into|in|sub) ?(the )?(sea ?floor|sea ?bed|bottom|ground)|"
    r"[mh]ab|cover|secchi|mixed|mld|thermocline|focal|hypocent(re|er)|event depth|"
    r"antenna|geoid|rat(ed|ing)|depth offset|"
    r"(local|snow|ice|waves?|riser|tide|colou?r|pixel|audio|wav|trench|keel) (depth|height))\b"
)
_IN_WATER = re.compile(r"(?<!pore )(?<!ground )\bwater ?depth|depth to (the )?sed|sounder")
# Units that we do not convert. A column in one of them must not be taken for metres.
_FOREIGN = {"dbar", "decibar", "db", "bar", "psi", "pa", "kpa"}
_FOREIGN |= {"inch", "inches", "rad", "radians", "px"}
_SUFFIXES = {*_DEGREES, *_MINUTES, *_SECONDS, *_HEMISPHERE, *"mnsewhg", "mm", "grad", "dir"}
_GLUED = re.compile(
    r"(deg|min|sec)?(lat(?:itude)?|long(?:itude)?|lon|lng)"
    rf"({'|'.join(sorted(_SUFFIXES))}|\d)?"
    r"|(bot|bottom|water|inst|instrument|sensor|receiver|)(depth|elev(?:ation)?)(m|ft|feet|fm|km)?"
    r"|(deg)([new])"
)
# Words by which a heading states a convention, as in "Lat (S negative)", and not a hemisphere.
_CONVENTION = re.compile(
    r"neg|minus|[(\[ ,][-−] ?[sw]|\b[sw](outh|est)? ?(=|is)? ?[-−]", re.IGNORECASE
)
_MARKS = {"[°º]": " deg ", "''|[\"″”]": " sec ", "['′’](?![a-z])": " min "}


class Heading(NamedTuple):
    role: str | None
    plain: bool
    """Whether it has no qualifier: ``Lat (deg)`` is plain, and ``Buoy latitude`` is not."""
    unit: str | None
    """A word for a unit, known or not; ``"deg"`` for degrees."""
    words: tuple[str, ...]

    @property
    def text(self) -> str:
        return " ".join(self.words)

    def says(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.text))

    @property
    def part(self) -> str | None:
        """The part of an angle that it names, if that is not the degrees."""
        words = set(self.words)
        if words & _DEGREES - {"dec", "decimal"}:
            return None
        if words & _HEMISPHERE or "".join(self.words[-2:]) in _HEMISPHERE:
            return "hemisphere"
        if words & _MINUTES or (self.role in ("latitude", "longitude") and words & {"m", "mm"}):
            return "minutes"
        return "seconds" if words & _SECONDS else None

    @property
    def is_blank(self) -> bool:
        """Whether it names nothing of its own. pandas calls a blank heading "Unnamed: 2"."""
        return not self.qualifiers or self.words[0] == "unnamed"

    @property
    def qualifiers(self) -> frozenset[str]:
        """The words that tell two positions in one row apart, such as "deploy"."""
        known = {*_ROLES, *METRES, *_DEGREES, *_MINUTES, *_SECONDS, *_SIDES, *_HEMISPHERE}
        return frozenset(self.words) - known - _FILLERS


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    """Read a heading in any case and spelling.

    >>> heading("WaterDepth (ft)")[:3], heading("#LAT_deg")[:3], heading("LATMIN").part
    (('depth', False, 'ft'), ('latitude', True, 'deg'), 'minutes')
    """
    words = _words(text[:200])
    roles = [_ROLES[word] for word in words if word in _ROLES]
    # In "latitude (degrees north)" the last word is no northing.
    role = min(roles, key=lambda each: (each == "point", each in "xyz"), default=None)
    if _NOT_A_POSITION.intersection(words) or {"latitude", "longitude"} <= set(roles):
        role = None
    is_dry = _NOT_IN_WATER.search(" ".join(words)) and not _IN_WATER.search(" ".join(words))
    if role in ("depth", "elevation", "z") and is_dry:
        role = None
    units = [word for word in words if word in METRES or word in _FOREIGN]
    if re.search(r"[(\[]in[)\]]|_in$", text, re.IGNORECASE):
        units.append("inches")
    if role in ("depth", "elevation") and re.search(r"[(\[]['′][)\]]", text):
        units.append("ft")
    if role in ("depth", "elevation") and words[-1] == "f" and not units:
        units.append("feet or fathoms")
    unit = units[-1] if units else "deg" if _DEGREES.intersection(words) else None
    rest = set(words) - {*_ROLES, *units, *_DEGREES, *_SIDES, *_FILLERS}
    return Heading(role, not rest, unit, words)


def side(text: str, letters: str) -> str:
    """The one hemisphere of ``letters`` that a heading names, if any.

    >>> side("Longitude (°W)", "EW"), side("Lat (d m s)", "NS"), side("Lat (S negative)", "NS")
    ('W', '', '')
    """
    words = re.sub(r"\bd m s\b", "", heading(text).text)
    sides = {hemisphere(word, letters) for word in words.split()} - {""}
    return sides.pop() if len(sides) == 1 and not _CONVENTION.search(text) else ""


def is_reversed(text: str, letters: str) -> bool:
    """Whether a heading says that south or west is positive.

    >>> is_reversed("Lon (+W/-E)", "EW"), is_reversed("Lat (positive north, S negative)", "NS")
    (True, False)
    """
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[a-z])-(?=[a-z])|_|wards?", " ", text[:200]).lower()
    for clause in re.split(r"[,;()\[\]]|d m s", text):
        signs = re.findall(r"\b(positi|negati|neg\b|minus|plus|pos\b(?=.*neg))", clause)
        signs = signs or re.findall(r"[-−+]", clause)
        sides = list(filter(None, (hemisphere(w, letters) for w in re.findall(r"\w+", clause))))
        # A dash may be mere punctuation, and so never reverses anything.
        said = {a[0] + b for a, b in zip(signs, sides, strict=False) if len(signs) == len(sides)}
        if said & {"+S", "+W", "pS", "pW", "nN", "nE", "mN", "mE"}:
            return True
    return False


def _words(text: str) -> tuple[str, ...]:
    text = re.sub(r"(?<=[a-z])['’]s\b", "", text)
    for mark, word in _MARKS.items():
        text = re.sub(mark, word, text)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    ascii_text = unicodedata.normalize("NFKD", spaced.casefold()).encode("ascii", "ignore").decode()
    words = re.findall(r"[a-z0-9]+", ascii_text)
    if "".join(words) in _ROLES:
        return ("".join(words),)
    if words[:2] in (["utm", "e"], ["utm", "n"]):
        words[:2] = ["".join(words[:2])]
    # "latmin" is two words. The s of "lats" is a plural or seconds, and never south.
    glued = [(word, None if word in _ROLES else _GLUED.fullmatch(word)) for word in words]
    parts = (["ss" if p == "s" else p for p in m.groups() if p] if m else [w] for w, m in glued)
    return tuple(chain(*parts))


def same(one: str, other: str) -> bool:
    """Whether two headings differ at most in case, spaces and punctuation."""
    letters = [re.sub(r"[\W_]", "", text).casefold() for text in (one, other)]
    return one == other or letters[0] == letters[1] != ""


def is_unit(text: str) -> bool:
    """Whether a cell could stand in a row of units under the headings."""
    words = set(heading(text).words)
    angles = {*_DEGREES, *_MINUTES, *_SECONDS, *_SIDES, *_HEMISPHERE, *_PACKINGS}
    return bool(words) and words <= {*METRES, *_FOREIGN, *angles, "positive", "negative"}


def has_unit(text: str) -> bool:
    """Whether a cell is a unit, or holds one among other words, as does "ft below surface"."""
    return is_unit(text) or (heading(text).unit in METRES and not re.search(r"\d", text))
