"""The files that each release stored (format version 1) still open."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from uwlib.cli import main

RELEASES = ["release_0_1", "release_0_2"]


@pytest.fixture
def stored(request, tmp_path, monkeypatch):
    folder = Path(__file__).with_name(request.param) / "stored"
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def assert_same_results(*files):
    again, released = (json.loads(Path(file).read_bytes())["results"] for file in files)
    assert {key: again[key] for key in released} == pytest.approx(released)


@pytest.mark.parametrize(
    ("stored", "record"),
    [
        *((release, "run/run.json") for release in RELEASES),
        ("release_0_1", "freshness_replicate.json"),
        ("release_0_1", "lifetime_replicate.json"),
        ("release_0_2", "gateways_replicate.json"),
        ("release_0_2", "topology_replicate.json"),
    ],
    indirect=["stored"],
)
def test_a_run_is_repeated(stored, record):
    notebook = json.loads(Path(record).read_bytes())["notebook"]
    assert main(["run", notebook, "-f", record, "--out", "again"]) == 0
    assert_same_results("again/run.json", record)


@pytest.mark.parametrize("stored", RELEASES, indirect=True)
def test_a_parameter_file_gives_its_run(stored):
    options = ["-f", "parameters.yaml", "-p", "sites", "sites.csv"]
    assert main(["run", "gateways/plan", *options, "--out", "again"]) == 0
    assert_same_results("again/run.json", "run/run.json")


@pytest.mark.parametrize("stored", ["release_0_1"], indirect=True)
@pytest.mark.parametrize("named", [{}, {"reading": "best_fit"}], ids=RELEASES)
def test_a_sweep_keeps_the_reading_that_it_began_with(stored, named, monkeypatch, capsys):
    record, ran = json.loads(Path("freshness_replicate.json").read_bytes()), []
    record["parameters"] |= named
    began = named.get("reading", "release_0_1")
    fixed = {name: value for name, value in record["parameters"].items() if name != "seed"}
    plan = {"format_version": 1, "notebook": record["notebook"], "parameters": fixed, "inputs": {}}
    Path("old").mkdir()
    Path("old/sweep.json").write_text(json.dumps(plan | {"grid": {"seed": [0]}}))

    def without_a_kernel(job, *_, **__):
        ran.append(job.values)
        return {"run.json": json.dumps(record | {"parameters": job.values}).encode()}

    monkeypatch.setattr("uwlib.runner.run.Job.results", without_a_kernel)
    command = ["sweep", "freshness/replicate", "-p", "layouts", "2", "--out", "old", "-g", "seed"]
    assert main([*command, "0,1", "-p", "reading", "rival"]) == 1
    assert f"reading={began!r}" in capsys.readouterr().err
    assert main([*command, "0,1"]) == main([*command, "0,1,2"]) == 0
    assert sorted(values["seed"] for values in ran) == [0, 1, 2]
    assert all(values | fixed | {"reading": began} == values for values in ran)


@pytest.mark.parametrize("stored", RELEASES, indirect=True)
def test_a_sweep_is_widened_by_one_value(stored):
    before = pd.read_csv("sweep/results.csv")
    point = Path("sweep", before.folder[0], "run.json")
    stamp = point.stat().st_mtime_ns
    grid = ["-p", "sites", "sites.csv", "-g", "count", "1,2"]
    assert main(["sweep", "gateways/plan", *grid, "--out", "sweep"]) == 0
    after = pd.read_csv("sweep/results.csv")
    assert after.status.tolist() == ["ok", "ok"]
    pd.testing.assert_frame_equal(after.head(1)[before.columns], before)
    assert point.stat().st_mtime_ns == stamp, "the stored point was run again"
