"""The three baselines of Section VI-B."""

import numpy as np

from uwlib.common.solving import Found, Run
from uwlib.resurfacing.problem import Problem
from uwlib.resurfacing.tour import as_solution


def every(problem: Problem, run: Run) -> Found:
    """Surface after every node."""
    return Found((True,) * len(problem.nodes_m))


def end(problem: Problem, run: Run) -> Found:
    """Surface after the last node only."""
    return Found((False,) * (len(problem.nodes_m) - 1) + (True,))


def random(problem: Problem, run: Run) -> Found:
    """Draw how often to surface, then where, both uniformly."""
    nodes = len(problem.nodes_m)
    before_the_end = run.rng.permutation(nodes - 1) < run.rng.integers(nodes)
    return Found(as_solution(np.append(before_the_end, True)))
