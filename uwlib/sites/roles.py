"""Deciding which column is which, or saying what the choices are."""

import re
from collections.abc import Mapping

import numpy as np

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.errors import InputError
from uwlib.sites import headings, values
from uwlib.sites.headings import heading
from uwlib.sites.table import Table

ROLES = ("name", "latitude", "longitude", "x", "y", "depth", "elevation")
_SHORT = {"lat": "latitude", "lon": "longitude"}


def parse_hints(columns: str | Mapping[str, str | int] | None) -> dict[str, str]:
    """The ``columns`` option as a dictionary.

    >>> parse_hints("lat=Lat, deg, depth=4")
    {'latitude': 'Lat, deg', 'depth': '4'}
    """
    if isinstance(columns, Mapping):
        pairs = [(str(role), str(name)) for role, name in columns.items()]
    elif columns is None or isinstance(columns, str):
        entries = [e for e in re.split(r",(?=\s*\w+\s*=)", columns or "") if e.strip()]
        if not all("=" in entry for entry in entries):
            raise InputError(f'columns={columns!r} must read like "latitude=Lat,depth=Z".')
        pairs = [entry.partition("=")[::2] for entry in entries]
    else:
        raise InputError(f"columns={columns!r} must be text or a dictionary of role: heading.")
    hints = {_SHORT.get(role.strip(), role.strip()): name.strip() for role, name in pairs}
    for role in hints:
        checks.choice("the role in columns", role, (*ROLES, "sheet", "decimal", "encoding"))
    checks.choice("decimal", hints.get("decimal", "point"), ("point", "comma"))
    for one, other in [({"depth"}, {"elevation"}), ({"x", "y"}, {"latitude", "longitude"})]:
        if one & hints.keys() and other & hints.keys():
            raise InputError(f"columns={columns!r} mixes {min(one)} with {min(other)}; give one.")
    return hints


class Roles:
    """The column of each role. All doubts go into one error, so that one option settles them."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.columns: dict[str, int] = {}
        self.remarks: list[str] = []
        self._doubts: list[str] = []
        for role, name in table.hints.items():
            if role in ROLES and name.lower() != "none":
                if (column := table.find(name)) is None:
                    checks.choice(f"the column for {role}", name, table.header)
                self.columns[role] = column or 0
        self._horizontal()
        if not {"depth", "elevation"} & table.hints.keys():
            self._vertical()
        if "name" not in table.hints:
            self._name()
        if self._doubts:
            hints = {**table.hints, **{r: table.label(c) for r, c in self.columns.items()}}
            option = ",".join(f"{role}={name}" for role, name in hints.items())
            raise InputError(
                f'{" ".join(self._doubts)} Settle it with columns=, such as columns="{option}".'
            )

    def _horizontal(self) -> None:
        table, given = self.table, self.columns.keys()
        pairs = [("latitude", "longitude"), ("x", "y")]
        pairs = [pair for pair in pairs if given & set(pair)] or pairs
        for pair in pairs:
            if all(role in given or table.with_role(role) for role in pair):
                unasked = not given & set(pair)
                for role in pair:
                    if role not in given:
                        self._coordinate(role)
                if unasked and pair == ("x", "y"):
                    self._maybe_degrees()
                return
        self._guess()

    def _coordinate(self, role: str) -> None:
        table = self.table
        found = [i for i in table.with_role(role) if i not in self.columns.values()]
        if not found:
            raise InputError(f"columns= must also name the column for {role}.")
        if role in ("latitude", "longitude"):
            letters = "NS" if role == "latitude" else "EW"
            tails = {i for first in found for i in table.angle_parts(first, letters)[1:]}
            found = [i for i in found if i not in tails]
        likely = [i for i in found if heading(table.header[i]).plain] or found
        self.columns[role] = likely[0]
        if len({tuple(table.cells(i)) for i in likely}) > 1:
            self._doubts.append(f"The {role} could be in {self._either(likely)}.")
        elif others := [i for i in found if i not in likely]:
            self.remarks.append(f"Another {role} stands in {self._either(others)}.")

    def _maybe_degrees(self) -> None:
        """Mapping programs head longitude and latitude as X and Y."""
        table, x, y = self.table, self.columns["x"], self.columns["y"]
        units = {heading(table.header[i]).unit for i in (x, y)}
        if units == {None}:
            xs, ys = table.lengths_m(x, required=True), table.lengths_m(y, required=True)
            fits = np.abs(xs).max() <= 360 and np.abs(ys).max() <= 90
            if not (
                fits and max(np.ptp(xs), np.ptp(ys)) < 10 and (xs % 1).any() and (ys % 1).any()
            ):
                return
        elif units != {"deg"}:
            return
        self.columns["longitude"], self.columns["latitude"] = map(self.columns.pop, "xy")
        if units == {None}:
            self._doubts.append(
                f"Columns {table.header[x]!r} and {table.header[y]!r} look like degrees "
                "(if they are metres, give them as x and y)."
            )

    def _guess(self) -> None:
        table = self.table
        numeric = [
            i
            for i in range(len(table.header))
            if all(map(values.is_numeric, table.cells(i))) and i not in self.columns.values()
        ]
        samples = zip(table.header[:12], table.rows[0].cells, strict=False)
        shown = ", ".join(f"{title}: {cell[:20]}" for title, cell in samples)
        self._doubts.append(
            f"No heading says which columns are latitude and longitude, or x and y ({shown})."
        )
        if len(numeric) > 3 and all(cell.isdecimal() for cell in table.cells(numeric[0])):
            self.columns.setdefault("name", numeric.pop(0))
        if len(numeric) < 2:
            return
        sizes = [np.abs(self._loosely(i)) for i in numeric[:2]]
        order = ["x", "y"]
        if min(map(max, sizes)) <= 90 and max(map(max, sizes)) <= 360 and (sizes[0] % 1).any():
            order = ["latitude", "longitude"][:: 1 if sizes[0].max() <= 90 else -1]
        self.columns |= dict(zip(order, numeric, strict=False))
        if numeric[2:] and not table.with_role("depth", "elevation", "z"):
            negative = np.median(self._loosely(numeric[2])) < 0
            self.columns["elevation" if negative else "depth"] = numeric[2]

    def _vertical(self) -> None:
        table = self.table
        found = table.with_role("depth", "elevation") or table.with_role("z")
        found += [i for i in table.with_role("z") if heading(table.header[i]).plain]
        found = [i for i in dict.fromkeys(found) if i not in self.columns.values()]
        convertible = [i for i in found if heading(table.header[i]).unit in (None, *values.METRES)]
        raw = {i: table.heights_m(i) for i in convertible or found}
        raw = {i: heights for i, heights in raw.items() if not np.isnan(heights).all()}
        if len(used := [i for i in raw if np.nansum(np.abs(raw[i]))] or list(raw)) < len(raw):
            self.remarks.append(f"Only zeros stand in {self._either(sorted(raw.keys() - used))}.")
        if not used:
            return
        used.sort(key=lambda i: heading(table.header[i]).role != "depth")
        # Whatever the heading, most stations of an underwater array lie below the surface.
        signs = {i: 1 if np.nansum(raw[i]) >= 0 else -1 for i in used}
        first, title = used[0], table.header[used[0]]
        role, lowest, highest = heading(title).role, np.nanmin(raw[first]), np.nanmax(raw[first])
        as_depth = lowest >= 0 or (role == "depth" and highest > 0)
        self.columns["depth" if as_depth else "elevation"] = first

        depths = [np.maximum(0, signs[i] * raw[i]) for i in used]
        if not all(np.allclose(d, depths[0], rtol=0, atol=0.5, equal_nan=True) for d in depths):
            self._doubts.append(f"The depth could be in {self._either(used)}, which disagree.")
        elif role == "elevation" and lowest >= 0 < highest:
            self._doubts.append(
                f"Column {title!r} has no negative value: it holds depths (give it as depth) "
                "or heights above the sea (give it as elevation)."
            )
        elif lowest < 0 < highest and (role == "z" or (role == "depth" and signs[first] < 0)):
            self._doubts.append(
                f"Column {title!r} has both signs: give it as depth if down is positive, "
                "or as elevation if up is."
            )

    def _name(self) -> None:
        table = self.table
        free = [
            i
            for i in range(len(table.header))
            if i not in self.columns.values() and any(table.cells(i))
        ]
        ranks = {i: rank for i in free if (rank := headings.name_rank(table.header[i])) is not None}
        distinct = [
            i
            for i in free
            if len(set(table.cells(i))) == len(table.rows)
            and not all(values.is_numeric(c) or values.is_blank(c) for c in table.cells(i))
        ]
        if likely := sorted(ranks, key=ranks.__getitem__) or distinct:
            self.columns.setdefault("name", likely[0])

    def _loosely(self, column: int) -> Floats:
        """The leading digits of each cell, enough to suggest a reading."""
        found = (re.search(r"-?\d+([.,]\d+)?", cell) for cell in self.table.cells(column))
        return np.array([float(match[0].replace(",", ".")) for match in found if match])

    def _either(self, columns: list[int]) -> str:
        return " or ".join(repr(self.table.label(column)) for column in columns)
