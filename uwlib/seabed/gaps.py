"""Saying so where cells with no data, and not the ground, may be what rules out a plan."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from uwlib.common.checks import Floats
from uwlib.errors import InfeasibleError
from uwlib.seabed.seabed import Seabed

MOST_POINTS = 300
_BLOCKED = "Cells of the seabed grid with no data block"


def gap_note(seabed: Seabed | None, points_m: Floats) -> str:
    """A sentence, if such cells lie on the straight way between two of the points."""
    if seabed is None or not np.isnan(seabed.depths_m).any():
        return ""
    points_m = points_m[:: 1 + len(points_m) // MOST_POINTS]
    first, second = np.triu_indices(len(points_m), 1)
    if not seabed.crosses_gap(points_m[first], points_m[second]).any():
        return ""
    return (
        f"{_BLOCKED} the straight way between some of the nodes, since they count as land. "
        "If they are water, fill them (with gdal_fillnodata, say) or give a grid without gaps."
    )


@contextmanager
def gaps_named(seabed: Seabed | None, points_m: Floats) -> Iterator[None]:
    """Add that sentence to an ``InfeasibleError`` inside the block."""
    try:
        yield
    except InfeasibleError as error:
        if _BLOCKED not in str(error) and (note := gap_note(seabed, points_m)):
            error.args = (f"{error} {note}",)
        raise
