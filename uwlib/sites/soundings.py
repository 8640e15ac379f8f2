"""A bathymetry file under a set of sites: the depths that it gives them, and its objections."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from uwlib.common.checks import Booleans, Floats
from uwlib.errors import InputError
from uwlib.seabed import Seabed, meaning, systems
from uwlib.seabed.agreement import disagreement
from uwlib.seabed.gaps import gap_note
from uwlib.seabed.grid import Grid, GridError
from uwlib.seabed.options import Options
from uwlib.sites.options import few
from uwlib.sites.projection import Projection
from uwlib.sites.sites import Sites

# A grid's cell is a mean over hundreds of metres, so a true sounding may lie somewhat below it.
TOLERANCE, TOLERANCE_M = 0.1, 5.0


def seabed_under(
    grid: Grid, projection: Projection | None, names: list[str], xy_m: Floats
) -> Seabed:
    if projection is None:
        raise InputError(
            "the sites are in local metres, so the seabed grid cannot be laid under them. "
            "Give their latitudes and longitudes, or leave seabed out."
        )
    seabed = Seabed(
        x_m=grid.x, y_m=grid.y, depths_m=grid.depths_m, _projection=projection, _crs=grid.crs
    )
    if (gaps := seabed.crosses_gap(xy_m, xy_m)).any():
        raise GridError(
            f"the seabed grid has no data at {_sites(names, gaps)}. "
            "Fill its gaps, or give another grid."
        )
    if (outside := np.isnan(seabed.depth_m(xy_m))).any():
        y, x = ("latitudes", "longitudes") if systems.is_geographic(grid.crs) else ("y", "x")
        raise GridError(
            f"the seabed grid does not cover {_sites(names, outside)}. It spans {y} "
            f"{grid.y[0]:.3f} to {grid.y[-1]:.3f} and {x} {grid.x[0]:.3f} to {grid.x[-1]:.3f}. "
            "Download a wider one."
        )
    return seabed


def cross_checked(sites: Sites, grid: Grid, depth_m: float | None, given: Options) -> Sites:
    """The sites, with how the grid was read, and a warning if their own depths contradict that."""
    assert sites.seabed
    depths_m, ground_m = sites.positions_m[:, 2], sites.seabed.depth_m(sites.positions_m)
    own = (depths_m > 0) & (depths_m != ground_m) & (depths_m != depth_m)
    if grid.sign_assumed and len(own) > 1 and not own.any() and (ground_m < 0).all():
        raise GridError(
            "read as elevations, the grid puts every site on land, and it does not declare its "
            f"sign. {meaning.sign_question(given)}"
        )
    doubts = tuple(disagreement(grid, depths_m[own], ground_m[own], given))
    notes = [note for note in sites.notes if note not in sites.warnings]
    notes += filter(None, [grid.note, gap_note(sites.seabed, sites.positions_m)])
    warnings = (*doubts, *sites.warnings)
    return replace(sites, notes=(*notes, *warnings), warnings=warnings)


def on_land(seabed: Seabed, positions_m: Floats) -> Booleans:
    return ~seabed.holds(positions_m[:, :2])


def objections(seabed: Seabed, names: list[str], positions_m: Floats) -> Iterator[str]:
    if (dry := on_land(seabed, positions_m)).any():
        yield (
            f"On land by the seabed grid: {_sites(names, dry)}. "
            "Correct or remove such rows, or give a finer grid."
        )
    ground_m = seabed.depth_m(positions_m)
    buried = ~dry & (positions_m[:, 2] > (1 + TOLERANCE) * ground_m + TOLERANCE_M)
    if buried.any():
        sites = (
            f"{names[row][:30]} ({positions_m[row, 2]:.0f} m against {ground_m[row]:.0f} m)"
            for row in np.flatnonzero(buried)
        )
        yield (
            f"Deeper than the seabed grid: {few('site', sites)}. Check their depths and positions. "
            "Their links are checked from the grid's seabed."
        )


def _sites(names: list[str], rows: Booleans) -> str:
    return few("site", (names[row] for row in np.flatnonzero(rows)))
