"""Reading a station table: the steps, in order."""

import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from uwlib.common import checks, paths
from uwlib.errors import InputError
from uwlib.seabed import grid as grids
from uwlib.seabed import options as grid_options
from uwlib.seabed.read import grid_of
from uwlib.sites import formats, options, selection, soundings, wkt
from uwlib.sites.assembly import assembled
from uwlib.sites.meaning import meaning_of, sites_only, utm
from uwlib.sites.numbers import DEEPEST_M, numbers_of
from uwlib.sites.rows import MOST_BYTES
from uwlib.sites.sites import Sites
from uwlib.sites.table import table_of


def read_sites(
    path: str | Path,
    columns: str | Mapping[str, str | int] | None = None,
    depth_m: float | None = None,
    *,
    seabed: str | Path | None = None,
) -> Sites:
    """Read a station table from text or a workbook, or the points of a map or of StationXML.

    ``columns`` settles what the file leaves in doubt and selects rows, as in
    ``"latitude=DeployLat,keep=last"`` or the same as a dictionary. ``depth_m`` stands in where a
    depth is missing. ``Sites.notes`` says how the file was read, and anything suspect is also
    raised as a warning.

    ``seabed`` is a bathymetry grid in Esri ASCII, netCDF, GeoTIFF or XYZ. It gives the depths that
    are still missing, checks the others, and becomes ``Sites.seabed``. What it leaves in doubt is
    settled in ``columns`` too, by ``seabed_variable``, ``seabed_positive``, ``seabed_unit`` and
    ``seabed_crs``.

    >>> sites = read_sites("example:shelf_edge")
    >>> sites.names[0], sites.positions_m.shape
    ('S01', (24, 3))
    """
    file = _file("sites", path)
    columns, for_grid = grid_options.split(columns)
    given = options.parse(columns) | for_grid
    if depth_m is not None:
        depth_m = checks.number("depth_m", depth_m, least=0, most=DEEPEST_M)
    grid = None
    if seabed not in (None, ""):
        with _blaming(seabed):
            grid = grid_of(_content(_file("seabed", seabed), grids.MOST_BYTES), given)
    with _blaming(path, seabed):
        table = table_of(formats.sheets_of(_content(file, MOST_BYTES), given), given)
        table = utm.with_given_zone(wkt.unpacked(selection.where(table)))
        meaning = meaning_of(table)
        table = sites_only(table, meaning)
        sites = assembled(table, meaning, numbers_of(table, meaning), depth_m, grid)
        if grid:
            sites = soundings.cross_checked(sites, grid, depth_m, given)
    for concern in sites.warnings:
        about = seabed if concern.startswith("The seabed grid") else path
        warnings.warn(f"{about}: {concern}", stacklevel=2)
    return sites


@contextmanager
def _blaming(path: object, seabed: object = None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        culprit = seabed if seabed and isinstance(error, grids.GridError) else path
        raise InputError(f"{culprit}: {error}") from None


def _file(name: str, path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or not str(path):
        raise InputError(f"{name}={path!r} must be the path of a file.")
    return paths.sites_file(str(path))


def _content(file: Path, most_bytes: int) -> bytes:
    try:
        with file.open("rb") as stream:
            too_large = file.stat().st_size > most_bytes
            content = b"" if too_large else stream.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"the file cannot be opened: {error.strerror}.") from None
    if too_large or len(content) > most_bytes:
        raise InputError(f"the file is over the limit of {most_bytes // 10**6} MB.")
    return content
