"""Folders of results, in which we replace and remove only what we wrote.

One file, the *marker*, lists the others. It is written last, and marks the folder as finished.
A command holds its folder from start to end, so that no two write to one.
"""

import os
import tempfile
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import filelock

from uwlib.common import checks
from uwlib.errors import InputError

_UNFINISHED = ".unfinished-"
_LOCK = ".uwlib-lock"


@contextmanager
def held(out: Path) -> Iterator[None]:
    """Be the only writer of a folder. If we made it and it stays empty, it is removed again.

    The lock is the operating system's, and ends with the process. Its file alone locks nothing.
    """
    places = [out, *out.absolute().parents]
    existing = next(place for place in places if place.exists())
    if not existing.is_dir() or not os.access(existing, os.W_OK):
        raise InputError(f"--out {out}: {existing} is not a folder that can be written to.")
    out.mkdir(parents=True, exist_ok=True)
    lock = filelock.FileLock(out / _LOCK)
    try:
        lock.acquire(blocking=False)
    except filelock.Timeout:
        raise InputError(
            f"another uwlib command is writing to {out}. Wait for it, or give another --out."
        ) from None
    try:
        yield
    finally:
        # Before the release, or it could be the next holder's file that goes.
        with suppress(OSError):
            (out / _LOCK).unlink()
        lock.release()
        with suppress(OSError):
            for place in places[: places.index(existing)]:
                place.rmdir()


def check_free(out: Path, *, ours: bool, overwrite: bool) -> None:
    """Refuse a folder that holds anything but results to replace."""
    if ours:
        if not overwrite:
            raise InputError(f"{out} holds earlier results. Give another --out, or --overwrite.")
    elif any(not entry.name.startswith((_UNFINISHED, _LOCK)) for entry in out.iterdir()):
        raise InputError(f"{out} holds other files. Give a new or empty folder as --out.")


def publish(files: Mapping[str, bytes], out: Path, marker: str, earlier: Collection[str]) -> None:
    """Put ``files`` in the place of the ``earlier`` ones, by writing them all aside first."""
    if blocked := [
        name for name in files if name not in earlier and _taken(out, name, files[name])
    ]:
        raise InputError(
            f"uwlib did not write {checks.listed('file', blocked)} in {out}, and will not replace "
            "what is not its own. Move it away, or give another --out."
        )
    out.mkdir(parents=True, exist_ok=True)
    names = sorted(files, key=lambda name: name == marker)
    with tempfile.TemporaryDirectory(prefix=_UNFINISHED, dir=out) as aside:
        for number, name in enumerate(names):
            Path(aside, str(number)).write_bytes(files[name])
        remove(out, [marker, *earlier])
        for number, name in enumerate(names):
            (out / name).parent.mkdir(parents=True, exist_ok=True)
            Path(aside, str(number)).replace(out / name)


def contents(folder: Path) -> dict[str, bytes]:
    """All files below a folder, by their paths from it."""
    files = filter(Path.is_file, sorted(folder.rglob("*")))
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def remove(out: Path, names: Iterable[str]) -> None:
    """Remove files, and the folders within ``out`` that this leaves empty."""
    for name in map(Path, names):
        # The names come from a file that anybody may have edited.
        if name.anchor or ".." in name.parts or not (out / name).is_file():
            continue
        (out / name).unlink()
        with suppress(OSError):
            for parent in name.parents[:-1]:
                (out / parent).rmdir()


def _taken(out: Path, name: str, content: bytes) -> bool:
    file = out / name
    if file.is_file():
        return file.read_bytes() != content
    return file.exists() or any((out / parent).is_file() for parent in Path(name).parents)
