"""A user's values for a notebook's parameters, from the command line or a file."""

import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from uwlib.common import checks
from uwlib.errors import InputError
from uwlib.study import catalog, inputs

FORMAT_VERSION = 1
MOST_BYTES = 5_000_000
_TRUTH = {"true": True, "yes": True, "on": True, "1": True}
_TRUTH |= {"false": False, "no": False, "off": False, "0": False}


class _Loader(yaml.BaseLoader):
    """Leaves values as text, so that the default's type decides what ``047`` or ``1e-3`` is."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        mapping = super().construct_mapping(node, deep)
        names = [key.value for key, _ in node.value]
        if twice := [name for name in mapping if names.count(name) > 1]:
            raise yaml.YAMLError(f"{twice[0]} is set twice")
        return mapping


def resolve(name: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """All parameters of a notebook: the defaults, with the given values converted in."""
    known = catalog.parameters(catalog.read(name))
    values = {key: parameter.default for key, parameter in known.items()}
    for key, value in given.items():
        checks.choice("parameter", key, known)
        values[key] = convert(key, value, known[key].default)
    return values


def options(notebook: str, name: str, text: str) -> list[Any]:
    """The distinct values of one axis of a grid."""
    known = catalog.parameters(catalog.read(notebook))
    default = known[checks.choice("parameter", name, known)].default
    items = split(name, f"[{text}]" if isinstance(default, list) else text)
    values = [convert(name, item, default) for item in items]
    if not values:
        raise InputError(f"-g {name} needs at least one value.")
    return list({json.dumps(value): value for value in values}.values())


def convert(name: str, value: Any, default: Any) -> Any:
    """A value in the type of the default. A default of ``None`` means an optional number.

    >>> convert("x", "1e-3", 1.0), convert("x", "false", True), convert("x", "3,4", [1])
    (0.001, False, [3, 4])
    """
    if isinstance(default, list | tuple):
        items = split(name, value) if isinstance(value, str) else value
        items = items if isinstance(items, list) else [items]
        if default and not items:
            raise InputError(f"{name}={value!r} needs at least one value.")
        mixed = any(isinstance(item, float) for item in default)
        sample = 0.0 if mixed or not default else default[0]
        return [convert(name, item, sample) for item in items]
    if isinstance(value, list | dict):
        raise InputError(f"{name} takes one value, such as {default!r}, not several.")
    text = str(value).strip()
    if isinstance(default, str):
        return "" if value is None else str(value)
    if isinstance(default, bool):
        if text.lower() not in _TRUTH:
            raise InputError(f"{name}={value!r} must be true or false.")
        return _TRUTH[text.lower()]
    if default is None and text.lower() in ("", "~", "none", "null"):
        return None
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{name}={value!r} must be a finite number.")
    if isinstance(default, int):
        return int(text) if text.isdecimal() else checks.integer(name, number)
    return number


def split(name: str, text: str) -> list[Any]:
    """The items of ``3,4`` or ``[3,4]``. Brackets and quotes keep their commas."""
    try:
        items = yaml.load(f"[{text}]", _Loader)
    except yaml.YAMLError:
        raise InputError(f"{name}={text!r} must be a list such as 3,4 or [3,4].") from None
    return items[0] if len(items) == 1 and isinstance(items[0], list) else items


def read_file(file: Path, notebook: str) -> dict[str, Any]:
    """The values in a YAML file of names and values, or in an earlier run's ``run.json``."""
    content = read_mapping(file)
    content.pop("format_version", None)
    if not isinstance(content.get("parameters"), dict):
        return content
    if content.get("notebook", notebook) != notebook:
        raise InputError(f"{file} records a run of {content['notebook']}, not of {notebook}.")
    try:
        return content["parameters"] | inputs.relocate(content.get("inputs", {}))
    except (AttributeError, KeyError, TypeError):
        raise InputError(f"{file} is no run.json: its inputs are not in that format.") from None


def read_mapping(file: Path) -> dict[str, Any]:
    """A JSON or YAML file of a format version that this release knows."""
    try:
        if file.stat().st_size > MOST_BYTES:
            raise InputError(f"it is over the limit of {MOST_BYTES // 10**6} MB")
        raw = file.read_bytes()
        content = json.loads(raw) if file.suffix == ".json" else yaml.load(raw, _Loader) or {}
    except (OSError, ValueError, RecursionError, yaml.YAMLError) as error:
        raise InputError(f"{file} cannot be read: {error}") from None
    if not isinstance(content, dict):
        raise InputError(f"{file} must hold lines of the form name: value.")
    if str(version := content.get("format_version", 1)) != str(FORMAT_VERSION):
        raise InputError(
            f"{file} has format_version {version}, and this uwlib reads {FORMAT_VERSION}. "
            "Upgrade uwlib."
        )
    return content
