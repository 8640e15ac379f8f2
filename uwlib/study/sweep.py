"""``uwlib sweep``: a grid of runs, gathered into one table and one plot."""

import hashlib
import json
import math
from collections.abc import Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd
from tqdm import tqdm

from uwlib.errors import InputError
from uwlib.study import folders, inputs, tables, workers
from uwlib.study.parameters import FORMAT_VERSION, read_mapping
from uwlib.study.run import OWNED, Job
from uwlib.study.sweep_plot import plot

MOST_POINTS = 10_000
_RESULTS = ("results.csv", "results.png")

Grid = Mapping[str, Sequence[Any]]


def sweep(
    name: str,
    values: Mapping[str, Any],
    grid: Grid,
    out: Path,
    *,
    jobs: int = -1,
    scheduler: str | None = None,
    overwrite: bool = False,
) -> pd.DataFrame:
    """Run each point that ``out`` does not hold yet. Failed points are tried again."""
    if (size := math.prod(map(len, grid.values()))) > MOST_POINTS:
        raise InputError(f"the grid has {size:,} points; the limit is {MOST_POINTS:,}.")
    points = [dict(zip(grid, each, strict=True)) for each in product(*grid.values())]
    folder_of = {_key(point): point for point in points}
    plan = {
        "format_version": FORMAT_VERSION,
        "notebook": name,
        "parameters": {key: value for key, value in values.items() if key not in grid},
        "grid": grid,
        "inputs": {
            file["given"]: file["sha256"]
            for key, options in ({k: [v] for k, v in values.items()} | dict(grid)).items()
            for option in options
            for file in inputs.describe({key: option}).values()
        },
    }

    errors = {}
    with workers.runner(jobs, scheduler) as run_all:
        _begin(plan, out, overwrite)
        todo = [key for key in folder_of if not (out / "points" / key / "run.json").exists()]
        done = run_all((key, Job.of(name, {**values, **folder_of[key]})) for key in todo)
        progress = tqdm(done, "Points", len(folder_of), initial=len(folder_of) - len(todo))
        for key, outcome in progress:
            folder = out / "points" / key
            if isinstance(outcome, str):
                errors[key] = outcome
                folders.publish({"error.txt": outcome.encode()}, folder, "error.txt")
            else:
                folders.publish(outcome, folder, "run.json", replacing=(*OWNED, "error.txt"))

    rows = [_row(point, key, errors.get(key), out) for key, point in folder_of.items()]
    results = pd.DataFrame(rows)
    plot(results, list(grid)).savefig(out / "results.png", dpi=130)
    tables.write_csv(results, out / "results.csv")
    return results


def _begin(plan: Mapping[str, Any], out: Path, overwrite: bool) -> None:
    """Start a sweep folder, or resume one whose points all belong to this plan."""
    resuming = (out / "sweep.json").exists() and not overwrite
    folders.check_free(out, "sweep.json", overwrite=overwrite or resuming)
    if resuming and (difference := _difference(read_mapping(out / "sweep.json"), plan)):
        raise InputError(
            f"{out} holds a sweep with {difference}. Give another --out, or --overwrite."
        )
    folders.remove(out, _RESULTS if resuming else (*_RESULTS, "points"))
    folders.publish({"sweep.json": json.dumps(plan, indent=1).encode()}, out, "sweep.json")


def _difference(earlier: Mapping[str, Any], plan: Mapping[str, Any]) -> str | None:
    if earlier["notebook"] != plan["notebook"]:
        return f"the notebook {earlier['notebook']}"
    if earlier["grid"].keys() != plan["grid"].keys():
        return f"a grid over {', '.join(earlier['grid'])}"
    for name, options in earlier["grid"].items():
        if dropped := [option for option in options if option not in plan["grid"][name]]:
            return f"{name}={dropped[0]!r} in its grid"
    for name, value in earlier["parameters"].items():
        if plan["parameters"].get(name) != value:
            return f"{name}={value!r}"
    for name, digest in earlier["inputs"].items():
        if plan["inputs"].get(name) != digest:
            return f"another version of {name}"
    return None


def _key(point: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(point, sort_keys=True).encode()).hexdigest()[:12]


def _row(point: Mapping[str, Any], key: str, error: str | None, out: Path) -> dict[str, Any]:
    found = {} if error else read_mapping(out / "points" / key / "run.json")["results"]
    row = {name: json.dumps(v) if isinstance(v, list) else v for name, v in point.items()}
    row |= {"status": "failed" if error else "ok", "error": error, "folder": f"points/{key}"}
    return row | {f"result_{name}" if name in row else name: v for name, v in found.items()}
