"""The files of ``data/readings/CHAPTER/``, which ``make readings`` writes.

``summary.json`` has each reading's measurements, and the rates of false alarms. Beside it, a CSV
file for each reading has the trials from which they were worked out.
"""

import io
import json
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from uwlib.common.paths import DATA
from uwlib.study.experiment import Rows, repeat
from uwlib.study.readings import Reading

FOLDER = DATA / "readings"
FORMAT_VERSION = 1


def summary_file(chapter: str) -> Path:
    return FOLDER / chapter / "summary.json"


def trials_file(chapter: str, key: str) -> Path:
    return FOLDER / chapter / f"{key}.csv"


def read_summary(chapter: str) -> dict[str, Any]:
    file = summary_file(chapter)
    return json.loads(file.read_bytes()) if file.exists() else {}


def run_trials(
    trial: Callable[..., Rows], reading: Reading, grid: Mapping[str, Iterable[Any]]
) -> pd.DataFrame:
    """``trial(reading, **point)`` over a grid, rounded as the record is, so that the two agree."""
    return read_trials(io.StringIO(as_csv(repeat(partial(trial, reading), **grid))))


def as_csv(trials: pd.DataFrame) -> str:
    return trials.to_csv(index=False, float_format="%.7g", lineterminator="\n")


def read_trials(source: Path | io.StringIO) -> pd.DataFrame:
    return pd.read_csv(source, keep_default_na=False, na_values=[""])
