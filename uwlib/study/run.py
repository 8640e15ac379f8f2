"""``uwlib run``: one notebook with new parameters, into a folder of results."""

import json
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from uwlib.errors import InputError
from uwlib.study import catalog, inputs, provenance, scorecard
from uwlib.study.execute import execute, tidied
from uwlib.study.folders import check_free, publish
from uwlib.study.page import EXPORT_VARIABLE
from uwlib.study.parameters import FORMAT_VERSION
from uwlib.study.report import report

OWNED = ("notebook.ipynb", "report.html", "figures", "tables", "plan.csv", "plan.geojson")


@dataclass(frozen=True)
class Job:
    """All that a run needs, so that it can go to a machine that does not share our disk."""

    name: str
    notebook: NotebookNode
    values: Mapping[str, Any]
    inputs: Mapping[str, Mapping[str, str]]
    contents: Mapping[str, bytes]

    @classmethod
    def of(cls, name: str, values: Mapping[str, Any]) -> "Job":
        contents = {
            key: file.read_bytes()
            for key, file in inputs.files(values).items()
            if not values[key].startswith("example:")
        }
        return cls(name, catalog.read(name), values, inputs.describe(values), contents)

    def results(
        self, environment: Mapping[str, str] | None = None, *, progress: bool = False
    ) -> dict[str, bytes]:
        """Execute the notebook, and return the files of its results folder."""
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            export, values = Path(scratch, "results"), dict(self.values)
            export.mkdir()
            for key, content in self.contents.items():
                values[key] = f"{key}/{Path(values[key]).name}"
                Path(scratch, key).mkdir()
                Path(scratch, values[key]).write_bytes(content)
            variables = {EXPORT_VARIABLE: str(export), **(environment or {})}
            try:
                executed = execute(
                    self.name,
                    self.notebook,
                    values,
                    folder=Path(scratch),
                    environment=variables,
                    progress=progress,
                )
            except InputError as error:
                raise InputError(self._as_given(str(error), values)) from None
            files = {
                file.relative_to(export).as_posix(): file.read_bytes()
                for file in sorted(export.rglob("*.*"))
            }
        for cell in executed.cells:
            if "injected-parameters" in cell.metadata.get("tags", []):
                cell.source = "\n".join(f"{key} = {value!r}" for key, value in self.values.items())
        return files | {
            "notebook.ipynb": nbformat.writes(tidied(executed)).encode(),
            "report.html": report(executed, self.values).encode(),
            "run.json": json.dumps(self._record(executed), indent=1).encode(),
        }

    def _as_given(self, message: str, shipped: Mapping[str, Any]) -> str:
        for key in self.contents:
            message = message.replace(shipped[key], self.values[key], 1)
        return message

    def _record(self, executed: NotebookNode) -> dict[str, Any]:
        kept = ("id", "measured", "verdict", "applies_to_paper")
        claims = scorecard.entries({self.name: executed})
        return {
            "format_version": FORMAT_VERSION,
            "notebook": self.name,
            "parameters": self.values,
            "seed": self.values.get("seed"),
            "inputs": self.inputs,
            "versions": provenance.versions(),
            "results": next(catalog.records(executed, "headlines"), {}),
            "claims": [{key: claim[key] for key in kept} for claim in claims],
            "notes": [note for notes in catalog.records(executed, "notes") for note in notes],
        }


def run(
    name: str, values: Mapping[str, Any], out: Path, *, overwrite: bool = False
) -> dict[str, Any]:
    """Run a notebook at its resolved ``values``, and return what ``run.json`` holds."""
    job = Job.of(name, values)
    check_free(out, "run.json", overwrite=overwrite)
    files = job.results(progress=sys.stderr.isatty())
    check_free(out, "run.json", overwrite=overwrite)  # Another run may have finished meanwhile.
    publish(files, out, "run.json", replacing=OWNED)
    return json.loads(files["run.json"])
