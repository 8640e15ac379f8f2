"""The files that a run reads: the parameters named ``seabed``, ``sites`` or ``..._sites``."""

import hashlib
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from uwlib.common import paths
from uwlib.errors import InputError
from uwlib.seabed import grid
from uwlib.sites.rows import MOST_BYTES
from uwlib.study.survey import as_command, read_survey


@dataclass(frozen=True)
class Input:
    """A file as it was when the command began."""

    given: str
    path: str
    content: bytes

    @classmethod
    def read(cls, name: str, given: str) -> "Input":
        file = paths.sites_file(given)
        if not file.is_file():
            raise InputError(f"{name}={given!r} is not a file.")
        most_bytes = grid.MOST_BYTES if name == "seabed" else MOST_BYTES
        if file.stat().st_size > most_bytes:
            raise InputError(f"{name}={given!r} is over the limit of {most_bytes // 10**6} MB.")
        return cls(given, given if _is_example(given) else str(file.resolve()), file.read_bytes())

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    def describe(self) -> dict[str, str]:
        """What ``run.json`` keeps of the file."""
        return {"given": self.given, "path": self.path, "sha256": self.sha256}


def named(values: Mapping[str, Any]) -> dict[str, str]:
    """The parameters that name a file."""
    return {k: v for k, v in values.items() if k.rpartition("_")[2] in ("sites", "seabed") and v}


def read(runs: Iterable[Mapping[str, Any]]) -> dict[str, Input]:
    """The files of some runs, by the paths given. It is an error if no run can use its sites."""
    runs = list(runs)
    names = {given: name for values in runs for name, given in named(values).items()}
    files = {given: Input.read(name, given) for given, name in names.items()}
    keys = ("sites", "columns", "depth_m", "seabed")
    ways: list[Any] = [tuple(map(run.get, keys)) for run in runs if "sites" in run]
    faults = []
    for way in dict.fromkeys(ways):
        try:
            read_survey(*way)
        except InputError as fault:
            faults.append(fault)
        else:
            return files
    if faults:
        raise InputError(as_command(str(faults[0])))
    return files


def copy_name(name: str, given: str) -> str | None:
    """Where a results folder keeps its copy of a user's file. The examples need none."""
    return None if _is_example(given) else f"inputs/{name}/{Path(given).name}"


def relocate(
    described: Mapping[str, Mapping[str, str]], values: Mapping[str, Any], folder: Path
) -> dict[str, str]:
    """Find the files of the run recorded in ``folder`` again, from wherever it is repeated."""
    found = {}
    for name, record in described.items():
        if values.get(name, record["given"]) != record["given"]:
            continue  # The user has edited the record to name another file.
        places = [p for p in (record["given"], record["path"]) if paths.sites_file(p).is_file()]
        copy = folder / (copy_name(name, record["given"]) or "")
        places = places or [str(copy)] * copy.is_file()
        same = [place for place in places if Input.read(name, place).sha256 == record["sha256"]]
        if places and not same:
            print(f"Warning: {places[0]} has changed since the recorded run.", file=sys.stderr)
        found[name] = (same or places or [record["given"]])[0]
    return found


def _is_example(given: str) -> bool:
    return given.startswith("example:")
