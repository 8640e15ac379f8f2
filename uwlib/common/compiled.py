"""Numba compilation for hot loops."""

from collections.abc import Callable
from pathlib import Path
from typing import ParamSpec, TypeVar, cast

import numba
from numba.core import event

from uwlib.common.cache import cache_folder, writable
from uwlib.common.clock import CLOCK

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


class _OffTheClock(event.Listener):
    def on_start(self, _: event.Event) -> None:
        CLOCK.pause()

    def on_end(self, _: event.Event) -> None:
        CLOCK.resume()


# Numba holds this lock to compile, and also to load from its cache.
event.register("numba:compiler_lock", _OffTheClock())


def compiled(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Compile on first use, and keep the machine code in the user's cache, not the package.

    Numba notices a change only in a function's own file, so kernels that call one another
    belong in one module.
    """
    config = vars(numba.config)
    chosen = config["CACHE_DIR"]
    folder = chosen if chosen and writable(Path(chosen)) else cache_folder()
    config["CACHE_DIR"] = str(folder or "")
    try:
        return cast(Callable[Arguments, Returned], numba.njit(cache=bool(folder))(function))
    finally:
        config["CACHE_DIR"] = chosen
