"""From a table and its meaning to coordinates and depths."""

from typing import NamedTuple

import numpy as np

from uwlib.common.checks import Floats
from uwlib.errors import InputError
from uwlib.sites import quantities
from uwlib.sites.meaning import Meaning, utm
from uwlib.sites.meaning.findings import GEOGRAPHIC, LETTERS, LOCAL, VERTICAL
from uwlib.sites.quantities import DEEPEST_M as DEEPEST_M
from uwlib.sites.table import Table


class Numbers(NamedTuple):
    places: Floats
    """Rows of latitude and longitude if ``geographic``, and else of x and y in metres."""
    geographic: bool
    depths_m: Floats


def numbers_of(table: Table, meaning: Meaning) -> Numbers:
    columns, depths_m = meaning.columns, _depths_m(table, meaning)
    if meaning.axes == GEOGRAPHIC:
        packing = meaning.packing or "degrees"
        angles = [quantities.degrees(table, columns[r], LETTERS[r], packing) for r in GEOGRAPHIC]
        return Numbers(np.column_stack(angles), True, depths_m)
    x, y = (columns[axis][0] for axis in LOCAL)
    places = np.column_stack([quantities.lengths_m(table, i) for i in (x, y)])
    if "zone" in columns:
        places = utm.degrees(table, utm.epsg_codes(table, columns["zone"], places[:, 1]), x, y)
    if (wild := np.flatnonzero(~(np.abs(places) < 1e9).all(axis=1))).size:
        raise InputError(f"{table.where(wild[0])} has x and y beyond any place on Earth.")
    return Numbers(places, "zone" in columns, depths_m)


def _depths_m(table: Table, meaning: Meaning) -> Floats:
    if not (role := next((each for each in VERTICAL if each in meaning.columns), None)):
        return np.full(len(table.rows), np.nan)
    written_m = quantities.lengths_m(table, meaning.columns[role][0], vertical=True)
    depths_m = (written_m if role == "depth" else -written_m) + 0.0
    if (wild := np.flatnonzero(np.abs(depths_m) > DEEPEST_M)).size:
        raise InputError(
            f"{table.where(wild[0])} has a depth of {depths_m[wild[0]]:g} m, beyond any "
            "sea. Correct it, or put the column's unit in its heading, as in 'depth (ft)'."
        )
    return depths_m
