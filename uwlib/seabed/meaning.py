"""Which of a file's layers is the ground, in what unit, and which way is up."""

import re
from collections.abc import Mapping

import numpy as np

from uwlib.common import checks
from uwlib.seabed.grid import GridError, Layer
from uwlib.seabed.options import UNITS_M, Options, offer

_METRE = r"met(?:er|re)s?"
_UNITS = {
    "km": f"km|kilo{_METRE}",
    "dm": f"dm|deci{_METRE}",
    "cm": f"cm|centi{_METRE}",
    "mm": f"mm|milli{_METRE}",
    "ft": "ft|ftus|foot|feet",
    "fathom": "fathoms?|fm|ftm|fath",
    "m": f"m|{_METRE}",
}
_NO_UNIT = {"", "1", "-", "z", "user_z_unit", "unknown", "none", "elevation", "depth"}
_HEIGHT = re.compile(r"elev|height|altitude|topo|relief")
_GROUND = re.compile(rf"{_HEIGHT.pattern}|depth|bath|floor|\b(?:z|(?:sea)?bed(?:rock)?)\b")
_ANCILLARY = re.compile(
    r"uncert|error|deviation|quality|\b(?:std|stdev|count|mask|flag|[ts]id|min|max|source)\b"
)


def unit_in(text: str) -> str | None:
    """The unit of length that some words name.

    >>> unit_in("US survey foot"), unit_in("Meters above MSL"), unit_in("m s-1")
    ('ft', 'm', None)
    """
    if re.search(r"/|\d", text.partition(" ")[0]) or re.search(r"[a-z]\^?-\d", text):
        return None
    return next(
        (u for u, forms in _UNITS.items() if re.search(rf"\b({forms})\b", _plain(text))), None
    )


def chosen(described: Mapping[str, str], given: Options) -> str:
    """The name of the layer that is the ground, from each one's name and descriptions."""
    if "seabed_variable" in given:
        return checks.choice("seabed_variable", given["seabed_variable"], described)
    main = [name for name, words in described.items() if not _ANCILLARY.search(_plain(words))]
    ground = [name for name, words in described.items() if _GROUND.search(_plain(words))]
    names = [name for name in main if name in ground] or main + ground or [*described]
    if len(names) > 1:
        offers = "".join(f"\n  {offer(given, seabed_variable=name[:60])}" for name in names[:5])
        raise GridError(
            f"the seabed could be any of the {checks.listed('layer', (n[:60] for n in names), 5)}. "
            f"Settle it with one of these:{offers}"
        )
    return names[0]


def unit_of(layer: Layer, given: Options) -> str:
    if unit := given.get("seabed_unit") or unit_in(layer.unit):
        return unit
    if layer.unit.strip().lower() in _NO_UNIT:
        bracketed = (unit_in(text) for text in re.findall(r"(?:[(\[]|\bin )(\w+)", layer.words))
        return next(filter(None, bracketed), "m")
    raise GridError(
        f"the grid's values are in {layer.unit[:40]!r}, which is no known unit of length. If they "
        f"are the seabed's, use {offer(given, seabed_unit='m')}, with one of {', '.join(UNITS_M)}."
    )


def positive_of(layer: Layer, given: Options) -> tuple[str, bool]:
    """Whether the values rise "up" or "down", and whether that is a mere convention."""
    if "seabed_positive" in given:
        return given["seabed_positive"], False
    below, above = np.nanmin(layer.values) < 0, np.nanmax(layer.values) > 0
    words = _plain(layer.words)
    depths = "depth" in words and not _HEIGHT.search(words)
    if layer.positive == "down":
        if above:
            return "down", False
        cause = "the grid declares depths that are positive down, but has no value above 0"
    elif depths and above and not layer.positive:
        if not below:
            return "down", False
        cause = "the grid holds depths of both signs, and does not say which is the sea's"
    elif below:
        return "up", not layer.positive
    else:
        cause = "the grid has no value below 0, and elevations are negative in the sea"
    raise GridError(f"{cause}. {sign_question(given)}")


def sign_question(given: Options) -> str:
    return (
        "Settle it with one of these:"
        f"\n  {offer(given, seabed_positive='down')} if its values are positive in the sea"
        f"\n  {offer(given, seabed_positive='up')} if they are negative in the sea"
    )


def _plain(text: str) -> str:
    return text.lower().replace("_", " ")
