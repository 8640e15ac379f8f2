"""``uwlib sweep``: a grid of runs, gathered into one table and one plot."""

import hashlib
import json
import sys
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import joblib
import pandas as pd
from tqdm import tqdm

from uwlib.errors import InputError
from uwlib.runner import folders, parameters, records, workers
from uwlib.runner.documents import FORMAT_VERSION, read_mapping
from uwlib.runner.records import SWEEP
from uwlib.runner.run import Files, Job
from uwlib.runner.sweep_plot import plot
from uwlib.study import catalog, tables

ERROR = "error.txt"
_RESULTS = ("results.csv", "results.png")


def sweep(
    name: str,
    values: Mapping[str, Any],
    grid: parameters.Grid,
    files: Files,
    out: Path,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    overwrite: bool = False,
) -> pd.DataFrame:
    """Run each point that ``out`` does not hold yet. Failed points are tried again."""
    points, notebook = _by_folder(grid), catalog.read(name)
    plan = {
        "format_version": FORMAT_VERSION,
        "notebook": name,
        "parameters": {key: value for key, value in values.items() if key not in grid},
        "grid": grid,
        "inputs": {given: file.sha256 for given, file in files.items()},
    }
    every = {key: Job.of(name, notebook, {**values, **at}, files) for key, at in points.items()}
    cores, errors = joblib.cpu_count(), {}
    pool = workers.cluster(scheduler) if scheduler else workers.local(min(jobs or cores, cores))
    with folders.held(out), pool as run_all:
        _begin(plan, out, overwrite)
        # The points fill the cores, so each keeps to one.
        todo = {
            key: partial(job.results, cores=1)
            for key, job in every.items()
            if not _is_done(job, out / key)
        }
        for key, future in tqdm(
            run_all(todo), "Points", len(every), initial=len(every) - len(todo)
        ):
            try:
                results, marker = future.result(), records.RUN
            except Exception as error:
                errors[key] = f"{type(error).__name__}: {error}"
                results, marker = {ERROR: errors[key].encode()}, ERROR
            folders.publish(results, out / key, marker, {*results, *_written(out / key)})

        table = pd.DataFrame([_row(at, key, errors.get(key), out) for key, at in points.items()])
        plot(table, list(grid)).savefig(out / "results.png", dpi=130)
        tables.write_csv(table, out / "results.csv")
    return table


def _begin(plan: Mapping[str, Any], out: Path, overwrite: bool) -> None:
    """Start a sweep folder, or resume one whose points all belong to this plan."""
    earlier = records.read(out / SWEEP, "grid") and read_mapping(out / SWEEP)
    folders.check_free(out, ours=bool(earlier), overwrite=True)
    if earlier and overwrite:
        for key in _by_folder(earlier["grid"]):
            folders.remove(out, [f"{key}/{name}" for name in _written(out / key)])
    elif earlier and (difference := _difference(earlier, plan)):
        raise InputError(
            f"{out} holds a sweep with {difference}. Give another --out, or --overwrite."
        )
    folders.publish({SWEEP: json.dumps(plan, indent=1).encode()}, out, SWEEP, {SWEEP, *_RESULTS})


def _difference(earlier: Mapping[str, Any], plan: Mapping[str, Any]) -> str | None:
    if earlier["notebook"] != plan["notebook"]:
        return f"the notebook {earlier['notebook']}"
    if earlier["grid"].keys() != plan["grid"].keys():
        return f"a grid over {', '.join(earlier['grid'])}"
    for name, options in earlier["grid"].items():
        if dropped := [option for option in options if option not in plan["grid"][name]]:
            return f"{name}={dropped[0]!r} in its grid"
    if setting := _other_setting(plan["notebook"], earlier["parameters"], plan["parameters"]):
        return setting
    for name, digest in earlier["inputs"].items():
        if plan["inputs"].get(name) != digest:
            return f"another version of {name}"
    return None


def _other_setting(name: str, recorded: Mapping[str, Any], values: Mapping[str, Any]) -> str | None:
    """A recorded value that is not the one wanted. A parameter added since had its default."""
    earlier = catalog.defaults(name) | parameters.migrated(name, recorded)
    return next((f"{key}={earlier[key]!r}" for key in values if earlier[key] != values[key]), None)


def _is_done(job: Job, folder: Path) -> bool:
    """Whether a point's folder holds a finished run of the job's very parameters and files."""
    if (record := records.of_run(folder)) is None:
        return False
    if other := _other_run(job, record):
        print(f"{folder} used {other}, and runs again.", file=sys.stderr)
    return not other


def _other_run(job: Job, record: Mapping[str, Any]) -> str | None:
    if record["notebook"] != job.name:
        return f"the notebook {record['notebook']}"
    if setting := _other_setting(job.name, record["parameters"], job.values):
        return setting
    for key, file in job.inputs.items():
        if record["inputs"].get(key, {}).get("sha256") != file.sha256:
            return f"another version of {file.given}"
    return None


def _by_folder(grid: parameters.Grid) -> dict[str, dict[str, Any]]:
    def digest(point: Mapping[str, Any]) -> str:
        return hashlib.sha256(json.dumps(point, sort_keys=True).encode()).hexdigest()[:12]

    return {f"points/{digest(point)}": point for point in parameters.points(grid)}


def _written(folder: Path) -> set[str]:
    return {ERROR, *records.written(folder)}


def _row(point: Mapping[str, Any], key: str, error: str | None, out: Path) -> dict[str, Any]:
    found = {} if error else read_mapping(out / key / records.RUN)["results"]
    row = {name: json.dumps(v) if isinstance(v, list) else v for name, v in point.items()}
    row |= {"status": "failed" if error else "ok", "error": error, "folder": key}
    return row | {f"result_{name}" if name in row else name: v for name, v in found.items()}
