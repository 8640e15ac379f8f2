"""What a paper printed, and the other values that it might have printed."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from uwlib.errors import InputError

Published = Any
"""A number, or lists and tables of numbers."""

_FACTORS = np.geomspace(1e-3, 1e3, 121).tolist()


def scaled(published: Published, factor: float) -> Published:
    if isinstance(published, Mapping):
        return {name: scaled(part, factor) for name, part in published.items()}
    if isinstance(published, list):
        return [scaled(part, factor) for part in published]
    return published * factor


def off_by_two(published: Published) -> Iterator[Published]:
    """The value doubled and halved: as a whole, and then each named part alone.

    >>> list(off_by_two(4))
    [8, 2.0]
    >>> list(off_by_two({"a": 4, "b": 1}))[1:3]
    [{'a': 2.0, 'b': 0.5}, {'a': 8, 'b': 1}]
    """
    yield from (scaled(published, factor) for factor in (2, 0.5))
    if isinstance(published, Mapping) and len(published) > 1:
        for name, part in published.items():
            yield from ({**published, name: scaled(part, factor)} for factor in (2, 0.5))


def accepted(
    published: Published, passes: Callable[[Published], bool], measured: Any
) -> list[Published] | None:
    """The least and the greatest value that passes, with a table scaled as a whole.

    The search spans a factor of 1,000 each way. Beyond it, the ends are 0 and ``None``.

    >>> accepted(5, lambda value: 3 <= value <= 72, []), accepted(5, lambda value: value >= 9, [])
    ([3.0, 72.0], [9.0, None])
    """
    # A table's unknown is the factor. A narrow range lies at a measured number, or at the paper's.
    unit, start = (published, 1) if isinstance(published, Mapping | list) else (1, published)
    near = (number for number in numbers(measured) if _FACTORS[0] < number / start < _FACTORS[-1])
    tried = sorted({start, *near, *(start * factor for factor in _FACTORS)})
    passing = [index for index, value in enumerate(tried) if passes(scaled(unit, value))]
    if not passing:
        return None

    def edge(inside: float, outside: float) -> Published:
        while (
            min(inside, outside)
            < (mid := float(f"{(inside + outside) / 2:.4g}"))
            < max(inside, outside)
        ):
            inside, outside = (mid, outside) if passes(scaled(unit, mid)) else (inside, mid)
        return scaled(unit, inside)

    first, last = passing[0], passing[-1]
    return [
        edge(tried[first], tried[first - 1]) if first else scaled(unit, 0),
        edge(tried[last], tried[last + 1]) if last + 1 < len(tried) else None,
    ]


def numbers(value: Any) -> Iterator[float]:
    """The numbers within lists and tables, in their order."""
    if isinstance(value, Mapping | list):
        for part in value.values() if isinstance(value, Mapping) else value:
            yield from numbers(part)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        yield value


def checked(name: str, value: Any, like: Published) -> Published:
    """A user's value in place of a paper's: of the same shape, and above 0."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(like, Mapping):
        if isinstance(value, Mapping) and value.keys() == like.keys():
            return {key: checked(f"{name}[{key!r}]", value[key], like[key]) for key in like}
    elif isinstance(like, list):
        if isinstance(value, list | tuple) and len(value) == len(like):
            return [checked(f"{name}[{n}]", value[n], part) for n, part in enumerate(like)]
    elif type(value) in (int, float) and 0 < value < math.inf:
        return value
    wanted = f"shaped like {like}" if isinstance(like, Mapping | list) else "a number above 0"
    raise InputError(f"{name}={value!r} must be {wanted}.")
