"""Argument checks. Each returns the cleaned value or raises an ``InputError`` that names it."""

import difflib
import math
import reprlib
from collections.abc import Collection, Iterable
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from uwlib.errors import InputError

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Booleans = NDArray[np.bool_]


def number(
    name: str,
    value: Any,
    *,
    above: float | None = None,
    least: float | None = None,
    most: float | None = None,
) -> float:
    """A finite real number within the given limits."""
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name}={_shown(value)} must be a finite number.")
    _within(name, np.asarray(value, dtype=float), above, least, most)
    return float(value)


def integer(name: str, value: Any, *, least: int | None = None, most: int | None = None) -> int:
    """A whole number within the given limits."""
    if not number(name, value, least=least, most=most).is_integer():
        raise InputError(f"{name}={_shown(value)} must be a whole number.")
    return int(value)


def array(name: str, value: Any) -> Floats:
    """A read-only float copy, so that a frozen problem stays as it was checked."""
    try:
        if np.iscomplexobj(value):
            raise TypeError
        copy = np.array(value, dtype=float, order="C")
    except (TypeError, ValueError):
        raise InputError(
            f"{name}={_shown(value)} must hold real numbers only, in rows of equal length."
        ) from None
    copy.flags.writeable = False
    return copy


def rows(
    name: str,
    value: Any,
    columns: tuple[str, ...] = ("x", "y", "depth"),
    *,
    fewest: int = 1,
    most: int | None = None,
) -> Floats:
    """A table of finite numbers with the given columns."""
    table = array(name, value)
    if table.shape == (0,):
        table = table.reshape(0, len(columns))
    if table.ndim != 2 or table.shape[1] != len(columns):
        raise InputError(
            f"{name} has shape {table.shape}; it must be rows of ({', '.join(columns)})."
        )
    if len(table) < fewest:
        raise InputError(f"{name} has {len(table)} rows; it needs at least {fewest}.")
    if most is not None and len(table) > most:
        raise InputError(f"{name} has {len(table):,} rows; the limit is {most:,}.")
    broken = np.flatnonzero(~np.isfinite(table).all(axis=1))
    if broken.size:
        raise InputError(
            f"{name}[{broken[0]}]={table[broken[0]].tolist()} must hold finite numbers."
        )
    return table


def submerged(name: str, positions_m: Floats) -> Floats:
    """Positions at or below the surface."""
    above = np.flatnonzero(positions_m[:, 2] < 0)
    if above.size:
        raise InputError(
            f"{name}[{above[0]}] has depth {positions_m[above[0], 2]:g}; "
            "depth is positive downwards and must be at least 0."
        )
    return positions_m


def each(
    name: str, value: Any, size: int, *, above: float | None = None, least: float | None = None
) -> Floats:
    """One finite number for each of ``size`` items; a single number stands for all."""
    values = array(name, value)
    if values.shape not in [(), (size,)]:
        raise InputError(f"{name} has shape {values.shape}; give one number or {size}.")
    if not np.isfinite(values).all():
        raise InputError(f"{name}={_shown(value)} must be finite.")
    _within(name, values, above, least, None)
    return array(name, np.broadcast_to(values, size))


def choice(name: str, value: Any, allowed: Collection[str]) -> str:
    """One of a few names."""
    if isinstance(value, str) and value in allowed:
        return value
    nearest = difflib.get_close_matches(str(value), allowed, n=1, cutoff=0.4)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    raise InputError(f"{name}={_shown(value)} must be one of: {', '.join(allowed)}.{hint}")


def settle(instance: object, **cleaned: Any) -> None:
    """Store cleaned values on a frozen dataclass, from its ``__post_init__``."""
    for name, value in cleaned.items():
        object.__setattr__(instance, name, value)


def listed(noun: str, items: Iterable[object], most: int = 8) -> str:
    """Name the items at fault in a message.

    >>> listed("sensor", [7]), listed("sensor", [7, 31]), listed("node", range(9), most=2)
    ('sensor 7', 'sensors 7 and 31', 'nodes 0, 1 and 7 more')
    """
    names = [str(item) for item in items]
    if len(names) == 1:
        return f"{noun} {names[0]}"
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most} more"]
    return f"{noun}s {', '.join(names[:-1])} and {names[-1]}"


def _within(
    name: str, values: Floats, above: float | None, least: float | None, most: float | None
) -> None:
    for limit, holds, words in [
        (above, np.greater, "above"),
        (least, np.greater_equal, "at least"),
        (most, np.less_equal, "at most"),
    ]:
        if limit is not None and not holds(values, limit).all():
            first = int(np.argmin(holds(values, limit)))
            where = f"[{first}]" if values.ndim else ""
            raise InputError(f"{name}{where}={values.flat[first]:.12g} must be {words} {limit:g}.")


def _shown(value: Any) -> str:
    return reprlib.repr(value.tolist() if isinstance(value, np.generic | np.ndarray) else value)
