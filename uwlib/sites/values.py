"""Numbers, lengths and angles, as people write them."""

import math
import re
from collections.abc import Iterable, Sequence

METRES = {
    word: metres
    for metres, words in {
        1.0: "m meter meters metre metres mbsl masl",
        1000.0: "km kilometer kilometers kilometre kilometres kms",
        0.01: "cm",
        0.001: "mm",
        0.3048: "ft feet foot ftus fuss pieds piedi pies",
        0.9144: "yd yards",
        1.8288: "fm fms ftm fth fthm fath fathom fathoms faden brazas brasses",
        1609.344: "mi miles",
        1852.0: "nm nmi",
    }.items()
    for word in words.split()
}
_BLANK = {"", "-", "--", "–", "—", "?", "na", "n/a", "#n/a", "nan", "none", "null", "unknown"}
_BLANK |= {"n.a.", "n.d.", "nd", "tbd", "missing", "unk", "nr", "not recorded", "no data", "nodata"}
_BLANK |= {".", "<null>", "<na>", "\\n", "#value!", "#div/0!", "#ref!", "#num!"}
_HEMISPHERES = {
    word: letter
    for letter, words in {
        "N": "n north northern nord norte noord",
        "S": "s south southern sud süd sur sul zuid",
        "E": "e east eastern ost est este oost",
        "W": "w west western ouest oeste ovest",
    }.items()
    for word in words.split()
}
_LONGEST = 80
_OTHER = {".": ",", ",": "."}
_DECIMAL = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_PLAIN = re.compile(r"-?[0-9]{1,9}(\.[0-9]{1,20})?")
"""What nearly every cell is, and so worth a short cut."""
POINT = re.compile(
    rf"(?:SRID=(?P<srid>\d+);)?(?:MULTI)?POINT\s*(?P<kind>ZM|Z|M)?\s*\(+\s*(?P<x>{_DECIMAL})\s+"
    rf"(?P<y>{_DECIMAL})(?:\s+(?P<z>{_DECIMAL}))?(?:\s+{_DECIMAL})?\s*\)+",
    re.IGNORECASE,
)
# Dashes for minus signs, and the full-width forms of East Asian keyboards.
_ASCII = str.maketrans("−–‐‑", "----") | {0xFEE0 + code: code for code in range(0x21, 0x7F)}
# What is typed for the marks of minutes and seconds.
_ASCII |= str.maketrans("´`‘“", "'''\"")
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_PART = r"(\d+(?:[.,]\d*)?|[.,]\d+)"
_GAP = r"""(?:\s*(?:[°º˚o*:'′’"″”-]|deg|min|d|m)\s*|\s+)"""
_ANGLE = re.compile(
    rf"""([NSEW]?)\s*([+-]?)\s*{_PART}(?:{_GAP}{_PART})?(?:{_GAP}{_PART})?"""
    r"""\s*(?:[°º˚'′’"″”]+|deg|min)?\s*([NSEW]?)""",
    re.IGNORECASE,
)


class Stored(str):
    """The text of a number that a file stores as one, so that its point is a decimal point."""

    __slots__ = ()


class TwoWays(ValueError):
    """A number such as 1,146, in a file that does not show its decimal mark."""


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANK


def is_decimal(cell: str) -> bool:
    return len(cell) < _LONGEST and bool(re.fullmatch(_DECIMAL, cell))


def is_point(cell: str) -> bool:
    return len(cell) < 3 * _LONGEST and bool(POINT.fullmatch(cell))


def is_stand_in(cell: str) -> bool:
    """Whether a coordinate is -999 or its like."""
    return "999" in cell and bool(re.fullmatch(r"[-−]?9{3,}([.,][09]*)?", cell))


def is_whole(cell: str) -> bool:
    """Whether a cell is one whole number, as are the degrees that minutes follow."""
    if is_decimal(cell):  # NumPy saves 57 as 5.7e+01.
        return float(cell).is_integer()
    whole = r"[NSEW]?\s?[+-]?\d+([.,]0*)?\s?[°º˚'′’]?\s?[NSEW]?"
    return bool(re.fullmatch(whole, cell.translate(_ASCII), re.IGNORECASE))


def is_numeric(cell: str) -> bool:
    """Whether a cell could be a number or an angle."""
    if len(cell) >= _LONGEST:
        return False
    cell = cell.translate(_ASCII)
    digits, unit = _without_unit(cell)
    plain = re.fullmatch(r"[+-]?[.,]?\d[\d.,'’\s]*([eE][+-]?\d+)?", digits)
    # A letter before a bare whole number, as in S01, makes a name and not a latitude.
    named = re.fullmatch(r"[A-Za-z]\d+", cell)
    return bool((plain and unit in (*METRES, "")) or (not named and _angle_match(cell)))


def leading_number(cell: str) -> float:
    """The first digits of a cell, which are enough to suggest what it is."""
    found = re.search(r"-?\d+([.,]\d+)?([eE][+-]\d\d)?", cell[:_LONGEST].translate(_ASCII))
    return float(found[0].replace(",", ".")) if found else math.nan


def size(cell: str) -> float:
    return abs(leading_number(cell))


def hemisphere(cell: str, letters: str) -> str:
    """Which of ``letters`` a cell names, if any.

    >>> hemisphere("South", "NS"), hemisphere("SW", "EW"), hemisphere("w", "NS")
    ('S', 'W', '')
    """
    text = cell.translate(_ASCII).lower()
    text = re.sub(r"hemisphere|deg(rees?)?|(?<=th)(?=east|west)", " ", text)
    words = re.findall(r"[^\W_º]+", re.sub(r"^([ns])([ew])$", r"\1 \2", text))
    named = "".join(_HEMISPHERES.get(word, "?") for word in words)
    return next((c for c in letters if c in named), "") if re.fullmatch("[NS]?[EW]?", named) else ""


def decimal_marks(cells: Iterable[str], angles: Iterable[str] = ()) -> set[str]:
    """The marks that some cell shows beyond doubt to be decimal points."""
    found = {mark for cell in angles for mark in re.findall(r"\d([.,])\d", cell)}
    for cell in cells:
        digits = _without_unit(cell.translate(_ASCII))[0]
        marks = re.findall(r"[.,]", digits)
        if marks and is_numeric(cell) and not _TWO_WAYS.fullmatch(digits):
            grouped = marks.count(marks[-1]) > 1
            found.add(_OTHER[marks[-1]] if grouped else marks[-1])
    return found


def number(cell: str, decimal: str | None) -> float:
    """A number, or NaN for a blank. ``decimal`` is the file's decimal mark, if it is known.

    >>> number("1.146,5", None), number("1,146", "."), number("1,146", ","), number("−1 146", None)
    (1146.5, 1146.0, 1.146, -1146.0)
    """
    if is_blank(cell):
        return math.nan
    decimal = "." if isinstance(cell, Stored) else decimal
    cell = cell[:_LONGEST].translate(_ASCII)
    if _TWO_WAYS.fullmatch(cell) and decimal is None:
        raise TwoWays("could hold a decimal mark or a thousands mark")
    mark = next(iter(decimal_marks([cell])), decimal or ".")
    group = rf"[{_OTHER[mark]}'’\s]"
    whole = rf"(?:\d*|\d{{1,3}}(?:{group}\d{{3}})+)"
    if re.fullmatch(rf"[+-]?(?=.?\d){whole}(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?", cell):
        value = float(re.sub(group, "", cell).replace(mark, "."))
        if math.isfinite(value):
            return value
    raise ValueError("is not a number")


def own_unit(cell: str) -> str:
    """The unit of length that a cell ends in, if any."""
    return unit if (unit := _without_unit(cell)[1]) in METRES else ""


def length(cell: str, decimal: str | None) -> float:
    """The number of a length, without any unit that follows it."""
    if decimal == "." and _PLAIN.fullmatch(cell):
        return float(cell)
    digits, own = (cell, "") if is_blank(cell) else _without_unit(cell)
    if own and own not in METRES:
        raise ValueError("is not a length")
    return number(digits, "." if isinstance(cell, Stored) else decimal)


def angle(
    cells: Sequence[str], letters: str, packing: str = "degrees", side: str = "", turn: bool = False
) -> float:
    """Degrees, from one cell or from several that hold its parts and its hemisphere.

    ``letters`` is ``"NS"`` or ``"EW"``, and ``side`` the hemisphere if no cell gives one.
    With ``turn``, a number without a hemisphere is positive to the south or west.

    >>> angle(["62°24.6' S"], "NS"), angle(["58", "30", "West"], "EW")
    (-62.41, -58.5)
    """
    if len(cells) == 1 and packing == "degrees" and not side and _PLAIN.fullmatch(cells[0]):
        return -float(cells[0]) if turn else float(cells[0])
    parts: list[float] = []
    signs, sides = [], set()
    for cell in cells:
        if letter := hemisphere(cell, letters):
            sides.add(letter)
        elif is_decimal(cell := cell.translate(_ASCII).replace(",", ".")):
            parts.append(abs(float(cell)))
            signs.append(cell.startswith("-"))
        elif match := _angle_match(cell):
            before, sign, *written, after = match.groups()
            parts += [float(part) for part in written if part]
            signs.append(sign == "-")
            sides |= set((before + after).upper())
        else:
            raise ValueError("lacks a part" if is_blank(cell) else "is not an angle in degrees")
    if not sides <= set(letters) or len(sides) > 1 or (any(signs) and letters[0] in sides):
        raise ValueError(f"has a wrong hemisphere; use a sign, or {letters[0]} or {letters[1]}")
    if packing != "degrees" and len(parts) == 1:
        parts = _unpacked(parts[0], packing)
    # Minutes carry the sign only beside negative degrees, or where the degrees are 0.
    stray_sign = any(signs[1:]) and not signs[0] and parts[0] > 0
    fractions = not all(part.is_integer() for part in parts[:-1])
    if stray_sign or fractions or not 1 <= len(parts) <= 3 or max(parts[1:], default=0) >= 60:
        raise ValueError("is not in degrees, minutes and seconds")
    total = sum(part / 60**place for place, part in enumerate(parts))
    negative = any(signs) != (turn and not sides)
    return -total if negative or letters[1] in (sides or {side}) else total


def _angle_match(cell: str) -> re.Match[str] | None:
    if len(cell) >= _LONGEST:
        return None
    # In 57d28m15s the last letter stands for seconds, and not for south.
    cell = re.sub(r"(?i)(\dm(?:in)?\s*[\d.,]+)s(?:ec)?", r'\1"', cell)
    cell = re.sub(r"(?i)(deg)rees?|(min)utes?", r"\1\2", cell)
    # Navigators put the mark over the decimal point, as in 57°28'.25, and the letter in the middle.
    cell = re.sub(r"""(\d)([°º˚'′’"″”]+)([.,]\d+)""", r"\1\3\2", cell)
    cell = re.sub(r"^(\d+[°º˚]) ?([NSEW])( ?\d.*)", r"\1\3\2", cell)
    cell = re.sub(r"[^\W\d_]{3,}", lambda word: _HEMISPHERES.get(word[0].lower(), word[0]), cell)
    return _ANGLE.fullmatch(cell)


def _unpacked(packed: float, packing: str) -> list[float]:
    """The parts of 5728.25 under ddmm, of 572815 under ddmmss, or of 57.2825 under dd.mm."""
    parts = [round(packed * {"dd.mm": 100, "dd.mmss": 10_000}.get(packing, 1), 9)]
    for _ in range(2 if packing.endswith("ss") else 1):
        parts[:1] = divmod(parts[0], 100)
    return parts


def _without_unit(cell: str) -> tuple[str, str]:
    if cell.endswith(("'", "′", "’")):
        return cell[:-1].strip(), "ft"
    digits = cell.rstrip("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
    return digits.strip(), cell[len(digits) :].lower()
