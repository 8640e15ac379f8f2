"""Run a release's notebooks as a user's copies. Run this file on its folder to record a release."""

import csv
import json
import os
import sys
import tempfile
import tomllib
from pathlib import Path
from unittest import mock

import joblib
import nbformat


def names(release):
    files = sorted((release / "notebooks").glob("*/*.ipynb"))
    return [f"{file.parent.name}/{file.stem}" for file in files]


def run_copy(release, name):
    """What a copy gives at its release's small settings, but for what depends on a clock."""
    chapter, kind = name.split("/")
    small = tomllib.loads((release / "small.toml").read_text(encoding="utf-8"))
    notebook = nbformat.read(release / "notebooks" / f"{name}.ipynb", as_version=4)
    return run_cells(notebook, small.get(chapter, {}).get(kind, {}), exporting=kind == "plan")


def run_cells(notebook, values, *, exporting):
    """The ``results``, the measurements of the ``claims``, and the columns of the ``exports``."""
    found, namespace = {"claims": {}}, {}

    def keep(_, raw, metadata):
        record = metadata.get("uwlib", {})
        if "headlines" in record:
            found["results"] = record["headlines"]
        if "nbval-ignore-output" not in tags:
            for claim in record.get("claims", [record["claim"]] if "claim" in record else []):
                found["claims"][claim["id"]] = claim["measured"]

    with (
        tempfile.TemporaryDirectory() as folder,
        mock.patch.dict(os.environ, {"UWLIB_EXPORT": folder if exporting else ""}),
        mock.patch("IPython.display.display", keep),
        mock.patch("matplotlib.figure.Figure.savefig", touch),  # For speed
        joblib.parallel_config("sequential"),
    ):
        for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
            tags = cell.metadata.get("tags", [])
            exec(cell.source, namespace)
            if "parameters" in tags:
                namespace |= values
        files = sorted(Path(folder).rglob("*.*"))
        found["exports"] = {file.relative_to(folder).as_posix(): columns(file) for file in files}
    return found


def touch(_figure, target, **_):
    if isinstance(target, Path):
        target.touch()


def columns(file):
    """A table's headings, or the properties of a map's features."""
    text = file.read_text(encoding="utf-8-sig")
    if file.suffix == ".geojson":
        return sorted({key for each in json.loads(text)["features"] for key in each["properties"]})
    return next(csv.reader(text.splitlines()), [])


if __name__ == "__main__":
    release = Path(sys.argv[1])
    lines = (f"{json.dumps(n)}: {json.dumps(run_copy(release, n))}" for n in names(release))
    (release / "results.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
