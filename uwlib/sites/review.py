"""What a planner should know about a set of sites before trusting a plan.

Each concern gives its cause, at most five names, and a remedy.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from uwlib.common.checks import Booleans, Floats, listed
from uwlib.sites import names as naming
from uwlib.sites.options import few, spelled
from uwlib.sites.projection import Projection
from uwlib.sites.table import Table

# Beyond this distance from its centre, the map stretches lengths by more than 0.1%.
FLAT_RADIUS_M = 500_000


def of_sites(table: Table, names: list[str], positions_m: Floats) -> Iterator[str]:
    if (dry := positions_m[:, 2] <= 0).any():
        yield (
            f"On land or at the surface: {_sites(names, dry)}. "
            "Remove such rows from the file, or correct their depths."
        )
    if (missing := np.isnan(positions_m[:, 2])).any():
        yield (
            f"No depth is given for {_sites(names, missing)}: the cell is empty, or holds -999 or "
            "its like. Complete the file, or fill the gaps with depth_m=METRES."
        )
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated:
        yield (
            f"Repeated {few('name', repeated)}. Each row counts as a site. To keep the last row of "
            f"each name, use {spelled({**table.options, 'keep': 'last'})}."
        )
    at: defaultdict[tuple[float, ...], dict[str, None]] = defaultdict(dict)
    for name, position_m in zip(names, positions_m.round(2).tolist(), strict=True):
        at[tuple(position_m)][name] = None
    pairs = [[name[:60] for name in group][:2] for group in at.values() if len(group) > 1]
    if pairs:
        yield (
            f"Repeated positions: {listed('site', map(' = '.join, pairs), most=2)}. "
            "Each row counts as a site; keep one row if they are one instrument."
        )


def of_map(names: list[str], degrees: Floats, xy_m: Floats) -> Iterator[str]:
    """Sites far from the others, which a slip of a sign explains, or a map that is too wide."""
    # The median site, which a few slips do not move.
    middle = degrees[np.hypot(*(xy_m - np.median(xy_m, axis=0)).T).argmin()]
    about = Projection(*middle)

    def away_m(places: Floats) -> Floats:
        return np.hypot(*about.to_local(*places.T).T)

    distances_m = away_m(degrees)
    near_m = 5 * max(np.sort(distances_m)[len(names) // 2], 1000)
    outlying = distances_m > 4 * near_m
    for slip, mended in [
        ("the sign of the latitude", degrees * (-1, 1)),
        ("the sign of the longitude", degrees * (1, -1)),
        ("both signs", -degrees),
        ("the order of latitude and longitude", np.clip(degrees[:, ::-1], (-90, -180), (90, 180))),
    ]:
        if (slipped := outlying & (away_m(mended) <= near_m)).any():
            outlying &= ~slipped
            yield (
                f"Probably a slip: {_sites(names, slipped)}, "
                f"{distances_m[slipped].min() / 1000:,.0f} km from the rest, would lie among them "
                f"with {slip} changed. Correct the file."
            )
            distances_m[slipped] = 0
    if distances_m.max() <= FLAT_RADIUS_M:
        return
    if (far := outlying & (distances_m > FLAT_RADIUS_M)).any():
        yield f"Far from the other sites: {_sites(names, far)}. Correct or remove such rows."
    elif (far := np.hypot(*xy_m.T) > FLAT_RADIUS_M).any():
        yield (
            f"Too wide for a flat map: {_sites(names, far)} lie more than {FLAT_RADIUS_M // 1000} "
            "km from the centre, where distances are distorted. Check the signs, or split the file."
        )


def of_file(table: Table, names: list[str]) -> Iterator[str]:
    if table.skipped:
        column = next(iter(naming.by_heading(table, table.indices)), 0)
        rows = (
            f"{row.line} ({next(filter(None, [*row.cells[column : column + 1], *row.cells]))[:40]})"
            for row in table.skipped
        )
        yield (
            f"Skipped as remarks, or for want of a position: {few(table.sheet.item, rows)}. "
            "A site needs both coordinates, and a line that does not start with # or %."
        )
    if table.sheet.encoding in ("Windows-1252", "Latin-1") and not "".join(names).isascii():
        example = next(name for name in names if not name.isascii())
        yield (
            f"The file is not UTF-8, so names such as {example[:60]} were read as Western "
            "European. If they look wrong, add their code page to columns: encoding=cp1251, say."
        )


def _sites(names: list[str], rows: Booleans) -> str:
    return few("site", (names[row] for row in np.flatnonzero(rows)))
