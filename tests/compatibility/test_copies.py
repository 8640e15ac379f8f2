"""A user's copy of a released notebook gives its numbers, and today's planners its files."""

import json
from functools import cache
from pathlib import Path

import nbformat
import pandas as pd
import pytest

from tests.compatibility.copies import names, run_cells, run_copy
from uwlib.study import catalog

RELEASES = sorted(Path(__file__).parent.glob("release_*"))
# A later release may prove more of the same plan.
GAPS = {"results.gap", "results.search_above_bound_pct"}
# A later release may record more readings, under which more verdicts change.
COUNTS = {"results.verdicts_that_change"}
COPIES = [
    pytest.param(release, name, id=f"{release.name}/{name}")
    for release in RELEASES
    for name in names(release)
]


@cache
def released(release):
    return json.loads((release / "results.json").read_bytes())


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    # Given a time limit, lifetime's search would spend it on its bound.
    monkeypatch.setattr("uwlib.lifetime.improved.joint.PATIENCE", 0)


def numbers(found):
    """Each result and measurement, under a name such as ``claims.plateau.fewest_ga``."""
    parts = {part: found[part] for part in ("results", "claims")}
    return pd.json_normalize(parts).to_dict("records")[0]


def close_to(value):
    return value if isinstance(value, str | None) else pytest.approx(value, rel=1e-3, abs=1e-6)


def missing(exports, now):
    """The columns of each file that are gone, or ``None`` for a file that is."""
    gone = {file: set(exports[file]) - set(now[file]) if file in now else None for file in exports}
    return {file: columns for file, columns in gone.items() if columns != set()}


@pytest.mark.parametrize(("release", "name"), COPIES)
def test_a_copy_gives_its_numbers(release, name):
    then, now = released(release)[name], run_copy(release, name)
    expected, found = numbers(then), numbers(now)
    for gap in GAPS & expected.keys():
        assert found.pop(gap) <= expected.pop(gap) * (1 + 1e-3) + 1e-6
    for count in COUNTS & expected.keys():
        assert found.pop(count) >= expected.pop(count)
    assert found == {key: close_to(value) for key, value in expected.items()}
    assert missing(then["exports"], now["exports"]) == {}


@pytest.mark.parametrize("name", [f"{chapter}/plan" for chapter in catalog.CHAPTERS])
def test_a_planner_exports_the_files_and_columns_of_every_release(name):
    now = run_cells(catalog.read(name), {}, exporting=True)["exports"]
    for release in RELEASES:
        assert missing(released(release)[name]["exports"], now) == {}, release.name


def test_a_copy_runs_under_plain_papermill(python, tmp_path):
    copy = RELEASES[0] / "notebooks/resurfacing/plan.ipynb"
    done = python("-m", "papermill", copy, "out.ipynb", "-p", "reorder", "false")
    assert done.returncode == 0, done.stderr
    (found,) = catalog.records(nbformat.read(tmp_path / "out.ipynb", as_version=4), "headlines")
    expected = released(RELEASES[0])["resurfacing/plan"]["results"]["value"]
    assert found["value"] == pytest.approx(expected)
