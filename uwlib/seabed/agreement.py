"""Whether the depths that sites have of their own show a grid's unit or sign to be wrong."""

from collections.abc import Iterator

import numpy as np

from uwlib.common.checks import Floats
from uwlib.seabed.grid import Grid
from uwlib.seabed.options import UNITS_M, Options, offer

STEADY = 0.15
"""Ratios within this share of each other are one factor."""


def disagreement(grid: Grid, depths_m: Floats, ground_m: Floats, given: Options) -> Iterator[str]:
    if not len(depths_m):
        return
    ratios = ground_m / depths_m
    ratio = float(np.median(ratios))
    steady = (
        ratio != 0
        and len(ratios) > 1
        and np.mean(np.abs(ratios - ratio) <= STEADY * abs(ratio)) >= 0.8
    )
    faults, answer = [], {}
    if (ratios < 0).all() or (steady and ratio < 0):
        faults.append("the opposite sign")
        answer["seabed_positive"] = "up" if grid.positive == "down" else "down"
    if steady and not 0.75 < abs(ratio) < 1 / 0.75:
        for unit, metres in UNITS_M.items():
            if abs(abs(ratio) * metres / UNITS_M[grid.unit] - 1) < STEADY / 2:
                answer["seabed_unit"] = unit
        # Moorings at one depth over a level floor have a steady ratio too.
        varied = np.ptp(depths_m) > 2 * STEADY * depths_m.max()
        if varied or abs(ratio) < 1 or ("seabed_unit" in answer and np.ptp(depths_m) > 0):
            faults.append(f"a steady factor of {abs(ratio):.3g}")
    if faults:
        remedy = f"If it is the grid's, use {offer(given, **answer)}." if answer else ""
        yield (
            f"The seabed grid disagrees with the sites' own depths by {' and '.join(faults)}. "
            f"One of the two may have the wrong unit or sign. {remedy}"
        ).strip()
