"""What a spreadsheet shows of a number under its format (ECMA-376, part 1, section 18.8.31).

The text keeps every digit of the value, since a position rounded for display would move.
"""

import math
import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from uwlib.sites.values import Stored

_TOKEN = re.compile(
    r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|AM/PM|E[+-]0+|.', re.IGNORECASE | re.DOTALL
)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+\.?\d*)\]")
_DIGITS = ("0", "#", "?")
_EPOCH = datetime(1899, 12, 30)


class _Section(NamedTuple):
    """The part of a format for one range of values."""

    tokens: tuple[str, ...]

    @property
    def condition(self) -> re.Match[str] | None:
        return next(filter(None, map(_CONDITION.fullmatch, self.tokens)), None)

    def holds(self, value: float) -> bool:
        if not (rule := self.condition):
            return True
        excess = value - float(rule[2])
        return ("<" if excess < 0 else ">" if excess > 0 else "=") in rule[1]

    @property
    def codes(self) -> str:
        """The letters that stand for parts of a date or a time."""
        bare = (t for t in self.tokens if re.fullmatch(r"[dmyhs]|\[(h+|m+|s+)\]", t, re.IGNORECASE))
        return "".join(bare).lower()

    @property
    def words(self) -> str:
        return "".join(_literal(t) for t in self.tokens if t[0] in '"\\' or t in "NW")


def shown(value: float, number_format: str) -> str:
    """A cell's text. A time comes as hours, minutes and seconds, which is also an angle.

    >>> shown(47, "000"), shown(-62.4125, '0.00"°N";0.00"°S"'), shown(2.0104166667, "[h]:mm:ss")
    ('047', '62.4125°S', '48:15:00')
    """
    if not math.isfinite(value):
        return ""
    sections = _sections(number_format)
    section, signed = _section_for(value, sections)
    sign = "-" if value < 0 and signed else ""
    if section.codes and not any(token in _DIGITS for token in section.tokens[:1]):
        return sign + _time(abs(value), section)
    return Stored(sign + _number(abs(value), section.tokens))


def clock(seconds: float, *, hours: bool = True) -> str:
    minutes, seconds = divmod(round(seconds, 4), 60)
    rest = f"{seconds:07.4f}".rstrip("0").rstrip(".")
    return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{rest}" if hours else f"{minutes:.0f}:{rest}"


def marked(angle: str, around: str) -> str:
    """An angle with the hemisphere or the minus sign that is shown around it."""
    side = re.search(r"\b([NSEW]|(?i:north|south|east|west))\b", around)
    return f"{angle} {side[0][0].upper()}" if side else "-" * around.startswith(("-", "−")) + angle


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Section]:
    tokens = _TOKEN.findall(number_format[:255])
    ends = [-1, *(i for i, token in enumerate(tokens) if token == ";"), len(tokens)]
    return [_Section(tuple(tokens[start + 1 : end])) for start, end in pairwise(ends[:4])]


def _section_for(value: float, sections: list[_Section]) -> tuple[_Section, bool]:
    """The section that shows a value, and whether the value keeps its minus sign there."""
    if any(section.condition for section in sections):
        section = next((s for s in sections if s.holds(value)), sections[-1])
    else:
        section = sections[1] if value < 0 and sections[1:] and sections[1].tokens else sections[0]
    # Red type or brackets mean a minus, and so does a section's own sign or hemisphere.
    says_so = "-" in section.tokens or re.search(r"-|\b([NSEW]|(?i:south|west))\b", section.words)
    return section, len(sections) == 1 or not says_so


def _time(days: float, section: _Section) -> str:
    if "y" in section.codes or "d" in section.codes or not {"h", "s"} & set(section.codes):
        moment = _EPOCH + timedelta(seconds=round(min(days, 2e6) * 86_400))
        return str(moment).removesuffix(" 00:00:00")
    around = f"{_literal(section.tokens[0])} {section.words}"
    return marked(clock(days * 86_400, hours="h" in section.codes), around)


def _number(size: float, tokens: tuple[str, ...]) -> str:
    places = [i for i, token in enumerate(tokens) if token in _DIGITS or token.lower() == "general"]
    if not places:
        return _plain(size, 0)
    start, end = places[0], places[-1] + 1
    before, mask, after = tokens[:start], tokens[start:end], tokens[end:]
    if before[-1:] == (".",):
        before, mask = before[:-1], (".", *mask)
    if "/" in mask:  # A fraction, whose value is more use than its looks.
        mask = ()
    thousands = next((i for i, token in enumerate(after) if token != ","), len(after))
    whole, _, fraction = _plain(size, 2 * ("%" in after) - 3 * thousands).partition(".")
    point = mask.index(".") if "." in mask else len(mask)
    fraction = fraction.ljust(mask[point:].count("0"), "0")
    digits, filled = list(whole), []
    for token in reversed(mask[:point]):  # From the right, so that 00"°"00 shows 5728 as 57°28.
        if token in _DIGITS:
            filled.append(digits.pop() if digits else "0" * (token == "0"))
        else:
            filled.append(_literal(token))
    number = "".join([*digits, *reversed(filled)]) + (f".{fraction}" if fraction else "")
    return "".join([*map(_literal, before), number, *map(_literal, after)]).strip()


def _plain(size: float, exponent: int) -> str:
    """The fifteen digits that a spreadsheet keeps, times a power of ten."""
    return f"{Decimal(f'{size:.15g}').scaleb(exponent).normalize():f}"


def _literal(token: str) -> str:
    if token[0] in '"\\' and len(token) > 1:
        token = token[1:-1] if token[0] == '"' else token[1]
    elif token.startswith("[$"):  # A unit set as a currency, before any code of a language.
        token = token[2:-1].partition("-")[0]
    elif len(token) > 1:
        return ""
    return "" if token in (",", ".", "(", ")", "@") else token
