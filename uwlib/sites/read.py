"""Reading a station table."""

import os
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from uwlib.common import checks, paths
from uwlib.common.checks import Floats
from uwlib.errors import InputError
from uwlib.sites.grid import read_grid
from uwlib.sites.headings import heading
from uwlib.sites.projection import Projection
from uwlib.sites.review import MOST_NAMED, review
from uwlib.sites.roles import Roles, parse_hints
from uwlib.sites.sites import Sites
from uwlib.sites.table import Table, score

DEEPEST_M = 11_100


def read_sites(
    path: str | Path,
    columns: str | Mapping[str, str | int] | None = None,
    depth_m: float | None = None,
) -> Sites:
    """Read every row of a station table, from text or an xlsx workbook.

    ``columns`` settles what the file leaves in doubt, as in ``"latitude=DeployLat,depth=4"`` or
    the same as a dictionary. ``depth_m`` stands in where a depth is missing. ``Sites.notes``
    says how the file was read, and anything suspect is also raised as a warning.

    >>> sites = read_sites("example:shelf_edge")
    >>> sites.names[0], sites.positions_m.shape
    ('S01', (24, 3))
    """
    if not isinstance(path, str | os.PathLike) or not str(path):
        raise InputError(f"sites={path!r} must be the path of a file.")
    hints = parse_hints(columns)
    if depth_m is not None:
        depth_m = checks.number("depth_m", depth_m, least=0, most=DEEPEST_M)
    file = paths.sites_file(path)
    try:
        grid = read_grid(file, lambda rows: score(rows, hints), hints)
        sites = _assembled(Roles(Table.of(grid, hints)), depth_m)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    for concern in sites.warnings:
        warnings.warn(f"{path}: {concern}", stacklevel=2)
    return sites


def _assembled(roles: Roles, depth_m: float | None) -> Sites:
    table, columns = roles.table, roles.columns
    given = table.cells(columns["name"]) if "name" in columns else [""] * len(table.rows)
    names = [name or f"#{number}" for number, name in enumerate(given, start=1)]
    notes = [f"Format: {table.grid.form}.", f"Columns: {'; '.join(_used(roles))}.", *roles.remarks]

    latitude = longitude = projection = None
    if "latitude" in columns:
        latitude = table.degrees(columns["latitude"], "NS")
        longitude = table.degrees(columns["longitude"], "EW")
        longitude = np.where(longitude > 180, (longitude - 360).round(12), longitude)
        projection = Projection.about(latitude, longitude)
        xy_m = projection.to_local(latitude, longitude)
        notes.append(
            f"x and y are metres east and north of latitude {projection.latitude:.5f}, "
            f"longitude {projection.longitude:.5f}."
        )
    else:
        xy_m = np.column_stack([table.lengths_m(columns[axis], required=True) for axis in "xy"])

    depths_m = _depths_m(roles, names)
    missing = np.isnan(depths_m)
    lacking = checks.listed("site", np.array(names)[missing], MOST_NAMED) if missing.any() else ""
    if missing.all() and depth_m is None:
        raise InputError(
            f"no depth is given for {lacking}. Set depth_m= for all, or name a column in columns=."
        )
    if lacking and depth_m is not None:
        depths_m[missing] = depth_m
        notes.append(f"depth_m={depth_m:g} stands in for {'all' if missing.all() else lacking}.")
    positions_m = np.column_stack([xy_m, depths_m])

    concerns = [*review(names, positions_m, projected=bool(projection)), *_doubts(roles, names)]
    if depth_m is not None and not lacking:
        concerns.append(
            f"depth_m={depth_m:g} was not used, since the file gives every depth. "
            'To replace them all, add columns="depth=none".'
        )
    return Sites(
        names=names,
        positions_m=positions_m,
        latitude=latitude,
        longitude=longitude,
        notes=(*notes, *concerns),
        warnings=tuple(concerns),
        _projection=projection,
        _table=table,
    )


def _depths_m(roles: Roles, names: list[str]) -> Floats:
    for role, sign in [("depth", 1), ("elevation", -1)]:
        if role in roles.columns:
            depths_m = sign * roles.table.heights_m(roles.columns[role]) + 0.0
            if (wild := np.flatnonzero(np.abs(depths_m) > DEEPEST_M)).size:
                raise InputError(
                    f"site {names[wild[0]]} has a depth of {depths_m[wild[0]]:g} m, beyond any "
                    "sea. Correct it, or put the column's unit in its heading, as in 'depth (ft)'."
                )
            return depths_m
    return np.full(len(names), np.nan)


def _used(roles: Roles) -> Iterator[str]:
    table = roles.table
    for role, column in sorted(roles.columns.items(), key=lambda item: item[1]):
        unit = {"name": "", "latitude": " in degrees", "longitude": " in degrees"}.get(role)
        if unit is None:
            unit = f" in {table.unit(column)}"
        yield f"{role} from {table.header[column]!r}{unit}"


def _doubts(roles: Roles, names: list[str]) -> Iterator[str]:
    table, upwards = roles.table, roles.columns.get("elevation")
    unasked = upwards is not None and "elevation" not in table.hints
    if unasked and heading(title := table.header[upwards or 0]).role == "depth":
        yield f"Column {title!r} has no positive value, so it was read as an elevation."
    if table.skipped:
        lines = [f"{row.line} ({row.cells[0][:40]})" for row in table.skipped]
        yield (
            f"Taken for remarks, not sites: {checks.listed('line', lines, MOST_NAMED)}. "
            "A site needs coordinates, and a line that does not start with # or %."
        )
    if table.grid.encoding in ("Windows-1252", "Latin-1") and not "".join(names).isascii():
        example = next(name for name in names if not name.isascii())
        yield (
            f"The file is not UTF-8, so names such as {example} were read as Western European. "
            'If they look wrong, name the code page, as in columns="encoding=cp1251".'
        )
