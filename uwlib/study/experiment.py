"""Repeated runs and their statistics."""

import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import Any

import joblib
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from tqdm import tqdm

from uwlib.common import checks

Rows = Mapping[str, Any] | Iterable[Mapping[str, Any]]


def seeds(seed: int, count: int, name: str = "runs") -> list[int]:
    """``count`` seeds from one. Other base seeds give unrelated lists, longer counts longer ones.

    ``name`` is the notebook's word for the count, for the error message.
    """
    sequence = np.random.SeedSequence(checks.integer("seed", seed, least=0))
    return sequence.generate_state(checks.integer(name, count, least=1, most=10**6)).tolist()


def repeat(trial: Callable[..., Rows], /, **grid: Iterable[Any]) -> pd.DataFrame:
    """Call ``trial`` at every point of a grid, on all cores, and gather a tidy table.

    A trial returns one row or several, as dictionaries. Each gains the point's coordinates.

    >>> repeat(lambda side: {"area": side**2}, side=[3])
       side  area
    0     3     9
    """
    axes = {name: list(values) for name, values in grid.items()}
    for name, values in axes.items():
        checks.integer(f"the number of values of {name}", len(values), least=1)
    points = [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]

    def rows_at(point: dict[str, Any]) -> list[dict[str, Any]]:
        found = trial(**point)
        return [{**point, **row} for row in ([found] if isinstance(found, Mapping) else found)]

    workers = joblib.Parallel(n_jobs=-1 if len(points) > 1 else 1, return_as="generator")
    results = workers(joblib.delayed(rows_at)(point) for point in points)
    # Bars are for a person who watches. They would make stored outputs differ from run to run.
    in_lab = bool(os.environ.get("JPY_SESSION_NAME"))
    stream = sys.stdout if in_lab else sys.stderr  # JupyterLab paints stderr red.
    watched = in_lab or stream.isatty()
    shown = tqdm(results, total=len(points), file=stream, disable=not watched, leave=False)
    return pd.DataFrame([row for rows in shown for row in rows])


def half_width(values: ArrayLike, confidence: float = 0.95) -> float:
    """Half the width of Student's interval for a mean; NaN for a single value.

    >>> round(half_width([1, 2, 3]), 3)
    2.484
    """
    from scipy.special import stdtrit

    sample = np.asarray(values, dtype=float)
    if len(sample) < 2:
        return float("nan")
    error = sample.std(ddof=1) / np.sqrt(len(sample))
    if error <= 1e-13 * abs(sample.mean()):
        return 0.0
    return float(stdtrit(len(sample) - 1, (1 + confidence) / 2) * error)


def geometric(values: ArrayLike, name: str = "mean") -> pd.Series:
    """The geometric mean under ``name``, and the ``low`` and ``high`` ends of its 95% interval.

    >>> geometric([1, 10, 100]).round(3).to_dict()
    {'mean': 10.0, 'low': 0.033, 'high': 3048.862}
    """
    logs = np.log(np.asarray(values, dtype=float))
    ends = logs.mean() + half_width(logs) * np.array([0, -1, 1])
    # Rounding noise must not lift a ratio of 1 over a rule's threshold.
    return pd.Series(np.exp(ends).round(14), [name, "low", "high"])


def summarise(runs: pd.DataFrame, by: str | Sequence[str], value: str) -> pd.DataFrame:
    """Each group's ``mean`` of a column, and ``ci95``, the half-width of its 95% interval."""
    groups = runs.dropna(subset=value).groupby(by, sort=False)[value]
    return groups.agg(mean="mean", ci95=half_width).reset_index()


def loss_pct(value: Any, best: Any) -> Any:
    """How far ``value`` lies above ``best`` in per cent, with rounding noise shown as 0.

    >>> float(loss_pct(1.12, 1.0)), float(loss_pct(0.1 + 0.2, 0.3))
    (12.0, 0.0)
    """
    return np.round(100 * (value / best - 1), 6) + 0.0
