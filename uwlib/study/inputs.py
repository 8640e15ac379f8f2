"""The files that a run reads: the parameters named ``sites`` or ``..._sites``."""

import hashlib
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from uwlib.common import paths
from uwlib.errors import InputError
from uwlib.sites.grid import MOST_BYTES


def files(values: Mapping[str, Any]) -> dict[str, Path]:
    """The file behind each such parameter that is set."""
    found = {}
    for name, value in values.items():
        if name.rpartition("_")[2] == "sites" and isinstance(value, str) and value:
            found[name] = paths.sites_file(value)
            if not found[name].is_file():
                raise InputError(f"{name}={value!r} is not a file.")
            if found[name].stat().st_size > MOST_BYTES:
                raise InputError(f"{name}={value!r} is over the limit of {MOST_BYTES // 10**6} MB.")
    return found


def describe(values: Mapping[str, Any]) -> dict[str, dict[str, str]]:
    """What ``run.json`` keeps of each file."""
    described = {}
    for name, file in files(values).items():
        given = values[name]
        place = given if given.startswith("example:") else str(file.resolve())
        described[name] = {"given": given, "path": place, "sha256": _sha256(file)}
    return described


def relocate(described: Mapping[str, Mapping[str, str]]) -> dict[str, str]:
    """Find a recorded run's files again, from whichever folder it is repeated in."""
    found = {}
    for name, record in described.items():
        places = [p for p in (record["given"], record["path"]) if paths.sites_file(p).is_file()]
        same = [place for place in places if _sha256(paths.sites_file(place)) == record["sha256"]]
        if places and not same:
            print(f"Warning: {places[0]} has changed since the recorded run.", file=sys.stderr)
        found[name] = (same or places or [record["given"]])[0]
    return found


def _sha256(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()
