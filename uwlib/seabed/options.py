"""The entries of the ``columns`` option that settle what a grid leaves in doubt."""

import re
from collections.abc import Mapping
from typing import Any

from uwlib.common import checks

Options = Mapping[str, str]

UNITS_M = {"m": 1.0, "km": 1000.0, "dm": 0.1, "cm": 0.01, "mm": 0.001}
UNITS_M |= {"ft": 0.3048, "fathom": 1.8288}
_KEYS = ("seabed_variable", "seabed_positive", "seabed_unit", "seabed_crs")
_WORDS = {"seabed_positive": ("up", "down"), "seabed_unit": tuple(UNITS_M)}
_ENTRY = re.compile(r"(?:^|,)\s*(seabed\w*)\s*=([^,]*)")


def split(columns: Any) -> tuple[Any, dict[str, str]]:
    """The entries that are about the sites file, as they were given, and those about the grid.

    >>> split("keep=last, seabed_positive=down")
    ('keep=last', {'seabed_positive': 'down'})
    """
    ours = {}
    if isinstance(columns, Mapping):
        ours = {k: str(v).strip() for k, v in columns.items() if str(k).startswith("seabed")}
        columns = {key: value for key, value in columns.items() if key not in ours}
    elif isinstance(columns, str):
        ours = {key: value.strip() for key, value in _ENTRY.findall(columns)}
        columns = _ENTRY.sub("", columns)
    for key, value in ours.items():
        if checks.choice("the key in columns", key, _KEYS) in _WORDS:
            checks.choice(key, value, _WORDS[key])
    return columns, ours


def offer(given: Options, **answer: str) -> str:
    """The option in full, so that a user can paste it in place of the one that they gave."""
    return f'columns="{",".join(f"{k}={v}" for k, v in {**given, **answer}.items())}"'
