"""What a planner should know about a set of sites before trusting a plan."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from uwlib.common.checks import Booleans, Floats, listed

# Beyond this distance from its centre, the map stretches lengths by more than 0.1%.
FLAT_RADIUS_M = 500_000
MOST_NAMED = 100


def review(names: list[str], positions_m: Floats, *, projected: bool) -> Iterator[str]:
    """Each concern, with the sites' names and a remedy."""

    def sites(rows: Booleans) -> str:
        return listed("site", [names[row] for row in np.flatnonzero(rows)], MOST_NAMED)

    if (dry := positions_m[:, 2] <= 0).any():
        yield (
            f"On land or at the surface: {sites(dry)}. "
            "Remove such rows from the file, or correct their depths."
        )
    if (missing := np.isnan(positions_m[:, 2])).any():
        yield f"No depth is given for {sites(missing)}. Complete the file, or set depth_m=."
    at: defaultdict[tuple[float, ...], list[str]] = defaultdict(list)
    for name, position_m in zip(names, positions_m.round(2).tolist(), strict=True):
        at[tuple(position_m)].append(name)
    if shared := [" = ".join(group) for group in at.values() if len(group) > 1]:
        yield (
            f"Repeated positions: {listed('site', shared, MOST_NAMED)}. "
            "Each row counts as a site; keep one row if they are one instrument."
        )
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        yield (
            f"Repeated {listed('name', repeated, MOST_NAMED)}. Each row counts as a site; keep one "
            'row an instrument, or choose another column with columns="name=HEADING".'
        )
    if projected and (far := np.hypot(*positions_m[:, :2].T) > FLAT_RADIUS_M).any():
        yield (
            f"Too wide for a flat map: {sites(far)} lie more than {FLAT_RADIUS_M // 1000} km from "
            "the centre, where distances are distorted. Split the file into regions."
        )
