"""A user's values for a notebook's parameters, from the command line or a file."""

import difflib
import json
import math
import sys
from collections.abc import Collection, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

from uwlib.common import checks
from uwlib.errors import InputError
from uwlib.runner import inputs, records
from uwlib.runner.documents import read_mapping
from uwlib.study import catalog
from uwlib.study.readings import BEST_FIT
from uwlib.study.values import convert, split

MOST_POINTS = 10_000
FIRST_READING = "release_0_1"
_RECORD_KEYS = {
    "notebook",
    "parameters",
    "inputs",
    "versions",
    "results",
    "claims",
    "notes",
    "files",
}

Grid = Mapping[str, Sequence[Any]]


def resolve(name: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """All parameters of a notebook: the defaults, with the given values converted in."""
    defaults = catalog.defaults(name)
    return defaults | {
        key: convert(key, value, defaults[checks.choice("parameter", key, defaults)])
        for key, value in given.items()
    }


def options(notebook: str, name: str, text: str) -> list[Any]:
    """The distinct values of one axis of a grid."""
    defaults = catalog.defaults(notebook)
    default = defaults[checks.choice("parameter", name, defaults)]
    items = split(name, f"[{text}]" if isinstance(default, list) else text)
    values = [convert(name, item, default) for item in items]
    if not values:
        raise InputError(f"-g {name} needs at least one value.")
    return list({json.dumps(value): value for value in values}.values())


def points(grid: Grid) -> list[dict[str, Any]]:
    """Every combination of a grid's values."""
    if (size := math.prod(map(len, grid.values()))) > MOST_POINTS:
        raise InputError(f"the grid has {size:,} points; the limit is {MOST_POINTS:,}.")
    return [dict(zip(grid, each, strict=True)) for each in product(*grid.values())]


def read_file(file: Path, notebook: str) -> dict[str, Any]:
    """The values in a YAML file of names and values, or in an earlier run's ``run.json``."""
    content, known = read_mapping(file), catalog.defaults(notebook)
    content.pop("format_version", None)
    if not isinstance(block := content.get("parameters"), dict):
        # A block that is merged in with << needs some key to stand under.
        templates = [k for k, v in content.items() if k not in known and _is_merged(v, content)]
        return {key: value for key, value in content.items() if key not in templates}
    if content.get("notebook", notebook) != notebook:
        raise InputError(f"{file} records a run of {content['notebook']}, not of {notebook}.")
    try:
        found = inputs.relocate(content.get("inputs") or {}, block, file.parent)
    except (AttributeError, KeyError, TypeError):
        raise InputError(f"{file} is no run.json: its inputs are not in that format.") from None
    recorded = migrated(notebook, block) if "versions" in content else block
    return recorded | found | _beside_the_block(file, content, known)


def migrated(notebook: str, recorded: Mapping[str, Any]) -> dict[str, Any]:
    """A record's parameters. If it names no reading, it ran under the one of release 0.1."""
    takes_reading = "reading" in catalog.defaults(notebook)
    return {"reading": FIRST_READING, **recorded} if takes_reading else dict(recorded)


def of_sweep(notebook: str, record: Mapping[str, Any]) -> dict[str, Any]:
    """The fixed parameters that a ``sweep.json`` records."""
    values = migrated(notebook, record["parameters"])
    return {name: value for name, value in values.items() if name not in record["grid"]}


def inherited(notebook: str, out: Path) -> dict[str, Any]:
    """What a sweep keeps, so that the command that began it still widens it under new defaults."""
    record = records.read(out / records.SWEEP, "grid")
    values = of_sweep(notebook, record) if record and record["notebook"] == notebook else {}
    return values if values.get("reading") in (FIRST_READING, BEST_FIT) else {}


def _beside_the_block(
    file: Path, content: Mapping[str, Any], known: Collection[str]
) -> dict[str, Any]:
    """Parameters that stand beside ``parameters:`` count as if they stood under it."""
    block, found = content["parameters"], {}
    for key, value in content.items():
        if key in _RECORD_KEYS or (key, value) == ("seed", None) or _is_merged(value, block):
            continue
        if key not in known and not difflib.get_close_matches(key, known, cutoff=0.75):
            print(f"Warning: {file}: {key} is no parameter, and is ignored.", file=sys.stderr)
        elif key not in block:
            found[key] = value
        elif block[key] != value:
            twice = f"{file} gives {key} one value under parameters, and another beside it."
            if "versions" not in content:
                raise InputError(f"{twice} Keep one.")
            # A run.json repeats its seed, and whoever edits it need not change both.
            print(f"Warning: {twice} The first is used.", file=sys.stderr)
    return found


def _is_merged(value: Any, mapping: Mapping[str, Any]) -> bool:
    return isinstance(value, dict) and bool(value) and value.keys() <= mapping.keys()
