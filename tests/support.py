"""Helpers that several test folders share."""

import json
from pathlib import Path
from unittest import mock

import pytest
from nbformat import v4

from benchmarks.pmed import OUTSIDE
from uwlib.runner.execute import tidied
from uwlib.study import catalog

ROOT = Path(__file__).parents[1]


def cases(file):
    """The lines of a JSON-lines file as named test parameters."""
    lines = [json.loads(line) for line in Path(file).read_text(encoding="utf-8").splitlines()]
    return [pytest.param(case, id=case["name"]) for case in lines]


def outside(name):
    """Other people's data, which is read in place. The test skips where it is absent."""
    if not (OUTSIDE / name).exists():
        pytest.skip(f"{name} is not in the folder of outside data; set UWLIB_OUTSIDE")
    return OUTSIDE / name


def planned(chapter, **values):
    """Run a planner's cells. Returns its variables, its headlines and its notes."""
    namespace, headlines, notes = {}, {}, []

    def keep(_, raw, metadata):
        headlines.update(metadata.get("uwlib", {}).get("headlines", {}))
        notes.extend(metadata.get("uwlib", {}).get("notes", []))

    with mock.patch("IPython.display.display", keep), mock.patch("uwlib.study.Page._image"):
        for cell in catalog.read(f"{chapter}/plan").cells:
            if cell.cell_type == "code":
                exec(cell.source, namespace)
            if "parameters" in cell.metadata.get("tags", []):
                namespace |= values
    return namespace, headlines, notes


def notebook_of(parameters, *sources):
    first = v4.new_code_cell(parameters, metadata={"tags": ["parameters"]})
    cells = [v4.new_markdown_cell("# A test"), first, *map(v4.new_code_cell, sources)]
    return tidied(v4.new_notebook(cells=cells))
