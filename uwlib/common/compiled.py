"""Numba compilation for hot loops."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

import numba
import platformdirs

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


def compiled(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Compile on first use, and keep the machine code in the user's cache, not the package.

    Numba notices a change only in a function's own file, so kernels that call one another
    belong in one module.
    """
    config = vars(numba.config)
    chosen = config["CACHE_DIR"]
    config["CACHE_DIR"] = chosen or platformdirs.user_cache_dir("uwlib")
    try:
        return cast(Callable[Arguments, Returned], numba.njit(cache=True)(function))
    finally:
        config["CACHE_DIR"] = chosen
