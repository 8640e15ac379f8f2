"""Named positions on a flat local map."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from uwlib.common.checks import Floats
from uwlib.errors import InfeasibleError, InputError


@dataclass(frozen=True, kw_only=True, eq=False)
class Sites:
    """Every row of a station table, in the file's order."""

    names: list[str]
    positions_m: Floats
    latitude: Floats | None = None
    longitude: Floats | None = None
    notes: tuple[str, ...] = ()
    extras: Mapping[str, Floats] = field(default_factory=dict)

    def column(self, name: str, default: float) -> Floats:
        return self.extras.get(name, np.full(len(self.names), default))

    def locate(self, name: str, place: str, depth_m: float = 0.0) -> Floats:
        """The local position of ``place``: a site's name, or two coordinates as in the file."""
        if place in self.names:
            return np.append(self.positions_m[self.names.index(place), :2], depth_m)
        return np.array([*map(float, place.split(",")), depth_m])

    @contextmanager
    def naming(self, noun: str) -> Iterator[None]:
        """Reword errors inside the block from row numbers, as in "sensors 7 and 31", to names."""

        def name(row: re.Match[str]) -> str:
            return self.names[int(row[0])] if int(row[0]) < len(self.names) else row[0]

        def names(rows: re.Match[str]) -> str:
            return re.sub(r"\b\d+\b(?! more)", name, rows[0])

        try:
            yield
        except (InputError, InfeasibleError) as error:
            rows = rf"\b{noun}(?: \d+|s \d+(?:, \d+)* and \d+(?: more)?)\b"
            raise type(error)(re.sub(rows, names, str(error))) from None
