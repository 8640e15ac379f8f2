"""The ``columns`` option, and the questions that offer a value for it."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from uwlib.common import checks
from uwlib.errors import InputError

Options = Mapping[str, str]

MOST_NAMED = 5
ROLES = ("name", "latitude", "longitude", "x", "y", "depth", "elevation", "zone")
_SHORT = {"lat": "latitude", "lon": "longitude"}
_WORDS = {
    "decimal": ("point", "comma"),
    "angles": ("degrees", "ddmm", "ddmmss", "dd.mm", "dd.mmss"),
    "hemisphere": ("north", "south"),
    "keep": ("first", "last"),
}
_KEYS = (*ROLES, *_WORDS, "where", "sheet", "encoding")


class Doubt(NamedTuple):
    """Something that a file leaves open."""

    cause: str
    answers: Mapping[str, Options]
    """The options that settle it, the likeliest first, by the case in which each is right."""


def parse(columns: str | Mapping[str, str | int] | None) -> dict[str, str]:
    """The ``columns`` option as a dictionary.

    >>> parse("lat=Lat, deg, where=status=active")
    {'latitude': 'Lat, deg', 'where': 'status=active'}
    """
    if isinstance(columns, Mapping):
        pairs = [(str(key), str(value)) for key, value in columns.items()]
    elif columns is None or isinstance(columns, str):
        entries = [e for e in re.split(r",(?=\s*\w+\s*=)", columns or "") if e.strip()]
        if not all("=" in entry for entry in entries):
            raise InputError(f"columns={columns!r} must be pairs such as latitude=Lat,depth=Z.")
        pairs = [entry.partition("=")[::2] for entry in entries]
    else:
        raise InputError(f"columns={columns!r} must be text or a dictionary of role: heading.")
    options = {_SHORT.get(key.strip(), key.strip()): value.strip() for key, value in pairs}
    if conditions := [value.strip() for key, value in pairs if key.strip() == "where"]:
        options["where"] = "&".join(conditions)
    for key, value in options.items():
        if checks.choice("the key in columns", key, _KEYS) in _WORDS:
            checks.choice(key, value, _WORDS[key])
    for one, other in [({"depth"}, {"elevation"}), ({"x", "y"}, {"latitude", "longitude"})]:
        if one & options.keys() and other & options.keys():
            raise InputError(f"columns={columns!r} mixes {min(one)} with {min(other)}; give one.")
    return options


def spelled(options: Options) -> str:
    """The option in full, so that a user can paste it in place of the one that they gave."""
    return f'columns="{",".join(f"{key}={value}" for key, value in options.items())}"'


def can_be_pasted(value: str) -> bool:
    """Whether a value comes through both a shell's quotes and ``parse`` as it is."""
    return bool(value) and len(value) <= 60 and not re.search(r'["$`\\!=+\n]', value)


def question(doubt: Doubt, given: Options) -> str:
    """A doubt's cause, and each option that would settle it."""
    offers = [f"  {spelled({**given, **a})} if {case}" for case, a in doubt.answers.items()]
    advice = f" Settle it with{' one of these' if offers[1:] else ''}:" if offers else ""
    return "\n".join([doubt.cause + advice, *offers[:MOST_NAMED]])


def few(noun: str, names: Iterable[object]) -> str:
    """At most five distinct names, each cut short, for a message."""
    return checks.listed(noun, dict.fromkeys(str(name)[:60] for name in names), MOST_NAMED)
