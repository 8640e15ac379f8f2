"""From a reading of the paper to its scenario and to the settings of its G_Opt.

A reading takes one option of each choice in ``data/claims/resurfacing.toml``.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from uwlib.common import checks
from uwlib.resurfacing.layouts import SPACING_M, SPEED_M_S, paper_problem
from uwlib.resurfacing.problem import MOST_NODES, Problem

NETWORK_NODES = 100


def problem_of(
    reading: Mapping[str, str], seed: int, nodes: int, ratio: float, remaining: float = 0.05
) -> Problem:
    """A tour of the paper's scenario. One seed draws the same chunks under every reading."""
    decay = reading["decay"]
    nodes = checks.integer("nodes", nodes, least=2, most=MOST_NODES)
    grid_row = math.ceil(math.sqrt(nodes)) if decay == "square" else 10
    problem = paper_problem(
        seed,
        nodes,
        ratio,
        travel=reading["travel"],
        row_length={"grid": grid_row, "line": 1}[reading["layout"]],
        remaining=remaining,
        network_nodes=max(nodes, NETWORK_NODES) if decay == "network" else None,
    )
    chunks = problem.chunks.copy()
    if decay == "driven":
        chunks[:, 2] = math.log(1 / remaining) * SPEED_M_S / (nodes * SPACING_M)
    if reading.get("chunks") == "equal":
        chunks = np.array([(node, 1, chunks[0, 2], problem.start_s) for node in range(nodes)])
    return replace(problem, chunks=chunks)


def seeded_of(reading: Mapping[str, str]) -> int:
    """G_Opt's ``seeded``, the number of G_PR's best periods that it starts with."""
    return {"one": 1, "five": 5, "many": 25}[reading.get("seeds", "five")]


def mutation_of(reading: Mapping[str, str]) -> float:
    """G_Opt's ``mutation``, the chance that a gene is redrawn. Half of all redraws flip it.

    >>> mutation_of({"mutation": "table", "operator": "flip"})
    0.3
    """
    rate = {"table": 0.15, "code": 0.015}[reading["mutation"]]
    return rate * {"redraw": 1, "flip": 2}[reading["operator"]]
