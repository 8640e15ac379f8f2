"""Named positions on a flat local map."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.errors import InfeasibleError, InputError
from uwlib.seabed import Seabed
from uwlib.sites import quantities, values
from uwlib.sites.projection import Projection
from uwlib.sites.table import Table


@dataclass(frozen=True, kw_only=True, eq=False)
class Sites:
    """The sites of a station table, in the file's order."""

    names: list[str]
    """As written. A site without a name is numbered, as in ``#3``."""
    positions_m: Floats
    """Rows of ``(x, y, depth)``. A geographic file is projected about its centre.
    A missing depth is NaN, unless ``depth_m`` stands in for it."""
    latitude: Floats | None = None
    """Degrees north, or ``None`` for a local file."""
    longitude: Floats | None = None
    """Degrees east, from -180 to 180, or ``None`` for a local file."""
    notes: tuple[str, ...] = ()
    """Which columns and units were used, followed by the warnings."""
    warnings: tuple[str, ...] = ()
    """Land stations, repeats and the like, by name and with a remedy."""
    seabed: Seabed | None = field(default=None, repr=False)
    """The grid that was given, on the same map, for a ``Problem``'s ``seabed``."""
    _projection: Projection | None = field(default=None, repr=False)
    _table: Table | None = field(default=None, repr=False)

    def column(
        self, name: str, default: float, *, above: float | None = None, least: float | None = None
    ) -> Floats:
        """Another column of numbers, with ``default`` where it or one of its cells is missing.

        A cell that is not ``above`` or at ``least`` a given limit is an error that names its site.
        """
        if self._table is None or (column := self._table.find(name)) is None:
            return np.full(len(self.names), default, dtype=float)
        numbers = quantities.numbers(self._table, column)
        if above is not None or least is not None:
            for row in np.flatnonzero(~np.isnan(numbers)):
                cell = f"at site {self.names[row]}, the file's column {name}"
                checks.number(cell, numbers[row], above=above, least=least)
        return np.where(np.isnan(numbers), default, numbers)

    def source(self, parameter: str, *other_columns: str) -> str:
        """For advice: what sets a value that a column of the parameter's name overrides."""
        words, unset = [], np.ones(len(self.names), dtype=bool)
        for name in (parameter, *other_columns):
            if (given := unset & ~np.isnan(self.column(name, np.nan))).any():
                words.append(f"the values in the file's column {name}")
                unset &= ~given
        if words and unset.any():
            words.append(f"the parameter {parameter}")
        return " and ".join(words) or parameter

    def new_names(self, names: Iterable[str]) -> list[str]:
        """Names for planned nodes. If a site has one of them, all get the prefix "new"."""
        names, taken = list(names), {name.casefold() for name in self.names}
        while any(name.casefold() in taken for name in names):
            names = [f"new {name}" for name in names]
        return names

    def locate(self, name: str, place: str, depth_m: float = 0.0) -> Floats:
        """The local position of a site's name, or of ``"latitude, longitude"``.

        For a local file the two numbers are x and y in metres. ``name`` is for error messages.
        """
        if place in self.names:
            return np.append(self.positions_m[self.names.index(place), :2], depth_m)
        try:
            first, second = (part.strip() for part in place.strip("[]() ").split(","))
            if self._projection is None:
                xy_m = np.array([float(first), float(second)])
            else:
                angles = values.angle([first], "NS"), values.angle([second], "EW")
                xy_m = self._projection.to_local(*angles)[0]
        except ValueError:
            xy_m = np.full(2, np.nan)
        if not np.isfinite(xy_m).all():
            form = "latitude, longitude" if self._projection else "x, y"
            raise InputError(f'{name}={place!r} must be the name of a site, or "{form}".')
        return np.append(xy_m, depth_m)

    def to_geographic(self, positions_m: ArrayLike) -> tuple[Floats, Floats]:
        """The latitudes and longitudes of local positions."""
        if self._projection is None:
            raise InputError("these sites are local: they have no latitude and longitude.")
        return self._projection.to_geographic(np.atleast_2d(np.asarray(positions_m, dtype=float)))

    @contextmanager
    def naming(self, noun: str, **words: str) -> Iterator[None]:
        """Reword errors inside the block for a planner's user.

        Row numbers, as in "sensors 7 and 31", become names, and the arguments among ``words``
        become those words. A planner has no ``method``, so advice to take another is dropped.
        """

        def name(row: re.Match[str]) -> str:
            return self.names[int(row[0])] if int(row[0]) < len(self.names) else row[0]

        def names(rows: re.Match[str]) -> str:
            return re.sub(r"\b\d+\b(?! more)", name, rows[0])

        try:
            yield
        except (InputError, InfeasibleError) as error:
            rows = rf"\b{noun}(?: \d+|s \d+(?:, \d+)* and \d+(?: more)?)\b"
            message = re.sub(r" method='[^.]* would cope[^.]*\.$", "", str(error))
            message = re.sub(r"\w+", lambda word: words.get(word[0], word[0]), message)
            raise type(error)(re.sub(rows, names, message)) from None
