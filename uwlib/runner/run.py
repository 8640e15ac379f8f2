"""``uwlib run``: one notebook with new parameters, into a folder of results."""

import json
import sys
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from uwlib.errors import InputError
from uwlib.runner import folders, inputs, provenance, records, scorecard, workers
from uwlib.runner.command import with_command
from uwlib.runner.documents import FORMAT_VERSION
from uwlib.runner.execute import execute, tidied, with_values
from uwlib.runner.kernel import Cancelled
from uwlib.runner.report import report
from uwlib.study import catalog
from uwlib.study.page import EXPORT_VARIABLE
from uwlib.study.survey import as_command
from uwlib.study.tables import figure_of

Files = Mapping[str, inputs.Input]


@dataclass(frozen=True)
class Job:
    """All that a run needs, so that it can go to a machine that does not share our disk."""

    name: str
    notebook: NotebookNode
    values: Mapping[str, Any]
    inputs: Files
    """By the name of the parameter."""

    @classmethod
    def of(
        cls, name: str, notebook: NotebookNode, values: Mapping[str, Any], files: Files
    ) -> "Job":
        own = {key: files[given] for key, given in inputs.named(values).items()}
        return cls(name, notebook, values, own)

    def results(
        self, cancelled: Cancelled, *, cores: int | None = None, progress: bool = False
    ) -> dict[str, bytes]:
        """Execute the notebook inside its results folder, and return that folder's files."""
        places = {key: inputs.copy_name(key, each.given) for key, each in self.inputs.items()}
        copies = {key: place for key, place in places.items() if place}
        notebook = with_command(self.name, self.notebook, self.values)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            folder = Path(scratch)
            for key, place in copies.items():
                (folder / place).parent.mkdir(parents=True)
                (folder / place).write_bytes(self.inputs[key].content)
            try:
                executed = execute(
                    self.name,
                    with_values(notebook, {**self.values, **copies}),
                    folder=folder,
                    environment={EXPORT_VARIABLE: scratch},
                    cores=cores,
                    cancelled=cancelled,
                    progress=progress,
                )
            except InputError as error:
                raise InputError(as_command(self._as_given(str(error), copies))) from None
            files = folders.contents(folder)
        files["notebook.ipynb"] = nbformat.writes(tidied(executed)).encode()
        files["report.html"] = report(executed, self.values).encode()
        record = self._record(executed) | {"files": sorted(files)}
        return files | {records.RUN: json.dumps(record, indent=1).encode()}

    def _as_given(self, message: str, copies: Mapping[str, str]) -> str:
        for key, place in copies.items():
            message = message.replace(place, self.values[key], 1)
        return message

    def _record(self, executed: NotebookNode) -> dict[str, Any]:
        kept = ("id", "measured", "verdict", "applies_to_paper")
        claims = scorecard.entries({self.name: executed})
        return {
            "format_version": FORMAT_VERSION,
            "notebook": self.name,
            "parameters": self.values,
            "seed": self.values.get("seed"),
            "inputs": {key: each.describe() for key, each in self.inputs.items()},
            "versions": provenance.versions(),
            "results": next(catalog.records(executed, "headlines"), {}),
            "claims": [{key: claim[key] for key in kept} for claim in claims],
            "notes": [note for notes in catalog.records(executed, "notes") for note in notes],
        }


def run(
    name: str, values: Mapping[str, Any], files: Files, out: Path, *, overwrite: bool = False
) -> dict[str, Any]:
    """Run a notebook at its resolved ``values``, and return what ``run.json`` holds."""
    job = Job.of(name, catalog.read(name), values, files)
    with folders.held(out):
        earlier = records.written(out)
        folders.check_free(out, ours=bool(earlier), overwrite=overwrite)
        results = workers.alone(partial(job.results, progress=sys.stderr.isatty()))
        folders.publish(results, out, records.RUN, earlier)
    return json.loads(results[records.RUN])


def beside_defaults(record: Mapping[str, Any]) -> Iterator[str]:
    """A run's results as lines. If it changed a parameter, the stored results stand with them."""
    name = record["notebook"]
    stored: Mapping[str, Any] = next(catalog.records(catalog.read(name), "headlines"), {})
    changed = record["parameters"] != catalog.defaults(name)
    for key, value in record["results"].items():
        yield f"{key}: {_printed(value)}"
        if key == "gap" and value:
            yield f"    that is, {figure_of(100 * value, 3)}%"
        if changed and key in stored:  # On a line of its own, since scripts read the one above.
            yield f"    at the defaults, {_printed(stored[key])}"


def _printed(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)
