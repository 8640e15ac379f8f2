"""Results folders. One file, written last, marks a folder as finished."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from uwlib.errors import InputError

_UNFINISHED = ".unfinished-"


def check_free(out: Path, marker: str, *, overwrite: bool) -> None:
    """Refuse a folder that cannot be written, or in which something would be lost."""
    existing = next(place for place in (out, *out.absolute().parents) if place.exists())
    if not existing.is_dir() or not os.access(existing, os.W_OK):
        raise InputError(f"--out {out}: {existing} is not a folder that can be written to.")
    if (out / marker).exists():
        if not overwrite:
            raise InputError(f"{out} holds earlier results. Give another --out, or --overwrite.")
    elif out.exists() and any(not entry.name.startswith(_UNFINISHED) for entry in out.iterdir()):
        raise InputError(f"{out} holds other files. Give a new or empty folder as --out.")


def publish(
    files: Mapping[str, bytes], out: Path, marker: str, replacing: Iterable[str] = ()
) -> None:
    """Write all files aside, then move them into ``out``, with the marker last."""
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=_UNFINISHED, dir=out) as aside:
        for name, content in files.items():
            Path(aside, name).parent.mkdir(exist_ok=True)
            Path(aside, name).write_bytes(content)
        remove(out, [marker, *replacing])
        for entry in sorted(Path(aside).iterdir(), key=lambda entry: entry.name == marker):
            entry.replace(out / entry.name)


def remove(out: Path, names: Iterable[str]) -> None:
    for entry in (out / name for name in names):
        if entry.is_dir():
            shutil.rmtree(entry)
        else:
            entry.unlink(missing_ok=True)
