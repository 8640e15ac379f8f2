"""Numbers, lengths and angles, as people write them."""

import math
import re
from collections.abc import Iterable

METRES = {
    word: metres
    for metres, words in {
        1.0: "m meter meters metre metres mbsl masl",
        1000.0: "km kilometer kilometers kilometre kilometres",
        0.01: "cm",
        0.001: "mm",
        0.3048: "ft feet foot",
        0.9144: "yd yards",
        1.8288: "fm ftm fathom fathoms",
        1609.344: "mi miles",
        1852.0: "nm nmi",
    }.items()
    for word in words.split()
}
_BLANK = {"", "-", "--", "–", "—", "?", "na", "n/a", "#n/a", "nan", "none", "null", "unknown"}
# Dashes for minus signs, and the full-width forms of East Asian keyboards.
_ASCII = str.maketrans("−–‐‑", "----") | {0xFEE0 + code: code for code in range(0x21, 0x7F)}
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_PART = r"(\d+(?:[.,]\d*)?|[.,]\d+)"
_GAP = r"""(?:\s*(?:[°º˚:'′’"″”-]|deg|min|d|m)\s*|\s+)"""
_ANGLE = re.compile(
    rf"""([NSEW]?)\s*([+-]?)\s*{_PART}(?:{_GAP}{_PART})?(?:{_GAP}{_PART})?"""
    r"""\s*(?:[°º˚'′’"″”]+|deg)?\s*([NSEW]?)""",
    re.IGNORECASE,
)


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANK


def is_numeric(cell: str) -> bool:
    """Whether a cell could be a number or an angle."""
    cell = cell.translate(_ASCII)
    digits, unit = _without_unit(cell)
    plain = re.fullmatch(r"[+-]?[.,]?\d[\d.,'’\s]*([eE][+-]?\d+)?", digits)
    # A letter before a bare whole number, as in S01, makes a name and not a latitude.
    named = re.fullmatch(r"[A-Za-z]\d+", cell)
    return bool((plain and unit in (*METRES, "")) or (_ANGLE.fullmatch(cell) and not named))


def decimal_marks(cells: Iterable[str], angles: Iterable[str] = ()) -> set[str]:
    """The marks that some cell shows beyond doubt to be decimal points."""
    found = {mark for cell in angles for mark in re.findall(r"\d([.,])\d", cell)}
    for cell in cells:
        digits = _without_unit(cell.translate(_ASCII))[0]
        marks = re.findall(r"[.,]", digits)
        if marks and is_numeric(cell) and not _TWO_WAYS.fullmatch(digits):
            grouped = marks.count(marks[-1]) > 1
            found.add(_other(marks[-1]) if grouped else marks[-1])
    return found


def number(cell: str, decimal: str | None) -> float:
    """A number, or NaN for a blank. ``decimal`` is the file's decimal mark, if it is known.

    >>> number("1.146,5", None), number("1,146", "."), number("1,146", ","), number("−1 146", None)
    (1146.5, 1146.0, 1.146, -1146.0)
    """
    if is_blank(cell):
        return math.nan
    cell = cell.translate(_ASCII)
    if _TWO_WAYS.fullmatch(cell) and decimal is None:
        raise ValueError(
            "could hold a decimal mark or a thousands mark. "
            'Say which with columns="decimal=point" or columns="decimal=comma"'
        )
    mark = next(iter(decimal_marks([cell])), decimal or ".")
    group = rf"[{_other(mark)}'’\s]"
    whole = rf"(?:\d*|\d{{1,3}}(?:{group}\d{{3}})+)"
    if re.fullmatch(rf"[+-]?(?=.?\d){whole}(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?", cell):
        value = float(re.sub(group, "", cell).replace(mark, "."))
        if math.isfinite(value):
            return value
    raise ValueError("is not a number")


def length_m(cell: str, decimal: str | None, unit: str) -> float:
    """A length in metres. A unit in the cell itself overrides the column's."""
    if is_blank(cell):
        return math.nan
    digits, own = _without_unit(cell)
    if own and own not in METRES:
        raise ValueError("is not a length")
    return number(digits, decimal) * METRES[own or unit]


def degrees(cell: str, letters: str) -> float:
    """An angle. ``letters`` is ``"NS"`` or ``"EW"``, the positive hemisphere first.

    >>> degrees("62°24.6' S", "NS"), degrees("W 58 30", "EW"), degrees("-0 30 00", "NS")
    (-62.41, -58.5, -0.5)
    """
    cell = cell.translate(_ASCII)
    if re.fullmatch(r"[+-]?\d+([.,]\d*)?[eE][+-]?\d+", cell):
        return float(cell.replace(",", "."))
    if not (match := _ANGLE.fullmatch(cell)):
        raise ValueError("is missing" if is_blank(cell) else "is not an angle in degrees")
    before, sign, *written, after = match.groups()
    parts = [float(part.replace(",", ".")) for part in written if part]
    letter = (before + after).upper()
    if letter not in ("", *letters) or (sign == "-" and letter == letters[0]):
        raise ValueError(f"has a wrong hemisphere; use a sign, or {letters[0]} or {letters[1]}")
    if any(part >= 60 for part in parts[1:]) or not all(part.is_integer() for part in parts[:-1]):
        raise ValueError("is not in degrees, minutes and seconds")
    size = sum(part / 60**place for place, part in enumerate(parts))
    return -size if sign == "-" or letter == letters[1] else size


def _without_unit(cell: str) -> tuple[str, str]:
    digits = cell.rstrip("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
    return digits.strip(), cell[len(digits) :].lower()


def _other(mark: str) -> str:
    return "," if mark == "." else "."
