"""From a table's numbers to ``Sites``: with names, on a map, and with what there is to say."""

from collections.abc import Iterator

import numpy as np

from uwlib.common.checks import Floats
from uwlib.errors import InputError
from uwlib.seabed import Seabed
from uwlib.seabed.grid import Grid
from uwlib.sites import names, options, quantities, review, selection, soundings
from uwlib.sites.meaning import Meaning
from uwlib.sites.numbers import Numbers
from uwlib.sites.options import few
from uwlib.sites.projection import Projection
from uwlib.sites.sites import Sites
from uwlib.sites.table import Table


def assembled(
    table: Table, meaning: Meaning, numbers: Numbers, depth_m: float | None, grid: Grid | None
) -> Sites:
    named_by = names.name_columns(table, meaning.used, _mapped(numbers)[1])
    meaning |= Meaning({"name": named_by} if named_by else {})
    written = names.written(table, named_by)
    labels = [name or f"#{number}" for number, name in enumerate(written, start=1)]
    notes = [*_description(table, meaning), *meaning.notes]
    if keep := table.options.get("keep"):
        wanted = selection.one_a_name(labels, keep)
        notes.append(f"The {keep} row of each name is kept: {sum(wanted)} of {len(wanted)} rows.")
        table, labels = table.keeping(wanted), np.array(labels, dtype=object)[wanted].tolist()
        numbers = Numbers(numbers.places[wanted], numbers.geographic, numbers.depths_m[wanted])

    projection, xy_m = _mapped(numbers)
    if projection:
        notes.append(
            f"x and y are metres east and north of latitude {projection.latitude:.5f}, "
            f"longitude {projection.longitude:.5f}."
        )
    seabed = soundings.seabed_under(grid, projection, labels, xy_m) if grid else None
    positions_m = np.column_stack([xy_m, numbers.depths_m])
    filled = _fill_depths(positions_m, labels, depth_m, seabed)
    concerns = (
        *review.of_sites(table, labels, positions_m),
        *(review.of_map(labels, numbers.places, xy_m) if projection else ()),
        *(soundings.objections(seabed, labels, positions_m) if seabed else ()),
        *meaning.warnings,
        *review.of_file(table, labels),
    )
    if depth_m is not None and not filled:
        replacing = {k: v for k, v in table.options.items() if k != "elevation"} | {"depth": "none"}
        concerns += (
            f"depth_m={depth_m:g} was not used, since the file gives every depth. "
            f"To replace them all, use {options.spelled(replacing)}.",
        )
    return Sites(
        names=labels,
        positions_m=positions_m,
        latitude=numbers.places[:, 0] if projection else None,
        longitude=numbers.places[:, 1] if projection else None,
        notes=(*notes, *filled, *concerns),
        warnings=concerns,
        seabed=seabed,
        _projection=projection,
        _table=table,
    )


def _mapped(numbers: Numbers) -> tuple[Projection | None, Floats]:
    if not numbers.geographic:
        return None, numbers.places
    projection = Projection.about(*numbers.places.T)
    return projection, projection.to_local(*numbers.places.T)


def _fill_depths(
    positions_m: Floats, labels: list[str], depth_m: float | None, seabed: Seabed | None
) -> list[str]:
    """Put ``depth_m``, or else the seabed's depth, into the gaps. Returns a note if it does."""
    missing = np.isnan(positions_m[:, 2])
    if not missing.any():
        return []
    lacking = few("site", (labels[row] for row in np.flatnonzero(missing)))
    whom = "all" if missing.all() else lacking
    if depth_m is not None:
        positions_m[missing, 2] = depth_m
        return [f"depth_m={depth_m:g} stands in for {whom}."]
    if seabed:
        positions_m[missing, 2] = seabed.depth_m(positions_m[missing])
        return [f"The seabed grid gives the depth for {whom}."]
    if missing.all():
        raise InputError(
            f"the file has no depth column, or none with a water depth, for {lacking}. "
            "Give one depth for all with depth_m=METRES, or a bathymetry grid with seabed=FILE."
        )
    return []


def _description(table: Table, meaning: Meaning) -> Iterator[str]:
    sheet, used = table.sheet, []
    for role, columns in sorted(meaning.columns.items(), key=lambda item: item[1]):
        unit = f" in {meaning.packing or 'degrees'}" if role in ("latitude", "longitude") else ""
        if role in ("x", "y", "depth", "elevation"):
            unit = f" in {' and '.join(dict.fromkeys(quantities.units(table, columns[0])))}"
        titles = (repr(table.titles[i][:60] or f"column {i + 1}") for i in columns)
        used.append(f"{role} from {' + '.join(titles)}{unit}")
    yield f"Format: {f'sheet {sheet.name!r} of ' if sheet.name else ''}{sheet.form}."
    yield f"Columns: {'; '.join(used)}."
