"""OR-Library's p-median instances (Beasley, 1985), read from a folder outside the project."""

import os
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import shortest_path

OUTSIDE = Path(os.environ.get("UWLIB_OUTSIDE", Path(__file__).parents[2] / "shared" / "outside"))
FOLDER = OUTSIDE / "pmed"


def instance(number: int) -> tuple[np.ndarray, int, int]:
    """The distance matrix, the number of medians and the published least sum of distances."""
    (vertices, _, medians), *edges = np.loadtxt(FOLDER / f"pmed{number}.txt", dtype=int)
    costs = np.zeros((vertices, vertices))
    for i, j, cost in edges:
        costs[i - 1, j - 1] = costs[j - 1, i - 1] = cost
    lines = (FOLDER / "optima.txt").read_text(encoding="utf-8").strip().splitlines()[1:]
    optimum = dict(line.split() for line in lines)[f"pmed{number}"]
    return shortest_path(costs), int(medians), int(optimum)
