import contextlib
import html
import json
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pandas as pd
import psutil
import pytest

from uwlib.cli import main
from uwlib.runner import parameters
from uwlib.runner.execute import execute
from uwlib.runner.run import beside_defaults
from uwlib.study import catalog

SITES = """name,lat,lon,depth
=1+1,48.250,-125.720,200
<script>alert(1)</script>,48.255,-125.720,210
$\\bad{$ é,48.250,-125.728,220
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A finished run in ``first``, on sites with awkward names and given by a relative path."""
    folder = tmp_path_factory.mktemp("run")
    (folder / "my sites.csv").write_text(SITES, encoding="utf-8")
    options = ["-p", "sites", "my sites.csv", "-p", "count=1", "--out", "first"]
    with contextlib.chdir(folder):
        assert main(["run", "gateways/plan", *options]) == 0
    return folder


def record(out):
    return json.loads((out / "run.json").read_text(encoding="utf-8"))


def test_the_folder_has_everything(folder):
    out = folder / "first"
    assert {file.relative_to(out).as_posix() for file in out.rglob("*.*")} == {
        *("notebook.ipynb", "report.html", "run.json", "plan.csv", "plan.geojson"),
        "inputs/sites/my sites.csv",
        *("figures/map.png", "figures/map.pdf"),
        *("tables/map.csv", "tables/plan.csv", "tables/proof.csv", "tables/airtime.csv"),
        "tables/replay.csv",
    }
    point, *links = json.loads((out / "plan.geojson").read_text(encoding="utf-8"))["features"]
    assert point["geometry"]["coordinates"] == pytest.approx([-125.723, 48.252], abs=0.005)
    assert [link["geometry"]["type"] for link in links] == ["LineString"] * 3
    assert record(out)["results"]["status"] == "optimal"


def test_only_a_changed_run_is_set_beside_the_defaults(folder):
    changed = record(folder / "first")
    (stored,) = catalog.records(catalog.read("gateways/plan"), "headlines")
    assert list(beside_defaults(changed))[:2] == [
        f"mean_delay_s: {changed['results']['mean_delay_s']:.6g}",
        f"    at the defaults, {stored['mean_delay_s']:.6g}",
    ]
    unchanged = changed | {"parameters": catalog.defaults("gateways/plan")}
    assert len(list(beside_defaults(unchanged))) == len(changed["results"])


def test_names_stay_text_and_the_report_stands_alone(folder):
    report = (folder / "first/report.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;alert(1)" in report
    assert "<script>alert" not in report
    assert report.index("a packet takes") < report.index("The map")
    assert not re.search(r'(src|href)="(?!data:|#)', report)
    assert "'=1+1" in set(pd.read_csv(folder / "first/tables/map.csv")["from"])


def test_the_report_gives_its_own_command(folder):
    report = html.unescape((folder / "first/report.html").read_text(encoding="utf-8"))
    assert re.findall(r">(uwlib run .*) --out", report) == [
        "uwlib run gateways/plan -p sites 'my sites.csv' -p count 1"
    ]


def test_run_json_repeats_the_run_from_another_folder(folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["run", "gateways/plan", "-f", str(folder / "first/run.json"), "--out", "."]) == 0
    assert record(tmp_path)["results"] == record(folder / "first")["results"]
    assert (tmp_path / "plan.csv").read_bytes() == (folder / "first/plan.csv").read_bytes()


def test_the_notebook_runs_where_it_lies_and_heeds_an_edit(folder, tmp_path):
    moved = shutil.copytree(folder / "first", tmp_path / "moved")
    notebook = nbformat.read(moved / "notebook.ipynb", as_version=4)
    cell = catalog.parameters_cell(notebook)
    cell.source = cell.source.replace("count = 1 ", "count = 2 ")
    (answer,) = catalog.records(execute("edited", notebook, folder=moved), "answer")
    assert answer.startswith("With 2 gateways")


def test_run_json_falls_back_on_its_copy_of_the_sites(folder, tmp_path):
    moved = shutil.copytree(folder / "first", tmp_path / "moved")
    (moved / "run.json").write_text(json.dumps(record(moved)).replace(folder.name, "gone"))
    given = parameters.read_file(moved / "run.json", "gateways/plan")
    assert Path(given["sites"]) == moved / "inputs/sites/my sites.csv"


@pytest.mark.parametrize("command", [["run"], ["sweep", "-g", "count=1,2"]])
@pytest.mark.parametrize("sites", ["a,b\n1,2", "x,y,depth\n0,0,5\n9,9,"])
def test_bad_sites_are_refused_before_jupyter_loads(command, sites, tmp_path, python):
    (tmp_path / "bad.csv").write_text(sites)
    arguments = [*command, "gateways/plan", "-p", "sites", "bad.csv", "--out", "out"]
    done = python("-c", f"import sys, uwlib.cli; uwlib.cli.main({arguments}); print(*sys.modules)")
    assert done.stderr.startswith("InputError")
    assert not {"nbformat", "papermill", "jupyter_client", "matplotlib"} & set(done.stdout.split())
    assert not (tmp_path / "out").exists()


def test_earlier_results_and_other_files_are_kept(folder, capsys):
    before = record(folder / "first")
    assert main(["run", "gateways/plan", "--out", str(folder / "first")]) == 1
    assert "--overwrite" in capsys.readouterr().err
    assert main(["run", "gateways/plan", "--out", str(folder), "--overwrite"]) == 1
    assert "other files" in capsys.readouterr().err
    assert record(folder / "first") == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["gateway/plan"], "Did you mean 'gateways/plan'"),
        (["gateways/plan", "-p", "range", "3"], "Did you mean 'range_m'"),
        (["gateways/plan", "-p", "count", "-1e-3"], "whole number"),
        (["gateways/plan", "-p", "sites", "absent.csv"], "not a file"),
        (["gateways/plan", "-p", "range_m", "300"], "InfeasibleError: sensors S02"),
    ],
)
def test_a_failure_is_one_message_and_leaves_nothing(arguments, message, tmp_path, python):
    done = python("-m", "uwlib", "run", *arguments, "--out", "out")
    assert done.returncode == 1
    assert message in done.stderr
    assert len(done.stderr.splitlines()) == 1
    assert not (tmp_path / "out").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="a process cannot be sent an interrupt")
def test_an_interrupted_run_leaves_nothing(tmp_path):
    command = [sys.executable, "-m", "uwlib", "run", "gateways/extend", "--out", "out"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not psutil.Process(process.pid).children():
            time.sleep(0.1)
        time.sleep(3)
        process.send_signal(signal.SIGTERM)
        assert process.communicate(timeout=120)[1].strip() == "Interrupted."
    assert not (tmp_path / "out").exists()


def test_list_and_claims(capsys):
    main(["list", "gateways/plan"])
    assert re.search(r"^count = 3  # .*gateways", capsys.readouterr().out, re.M)
    main(["claims", "--json"])
    keys = {"chapter", "id", "source", "statement", "published", "rule", "measured", "verdict"}
    assert json.loads(capsys.readouterr().out)[0].keys() >= keys


def test_importing_a_chapter_loads_no_heavy_library(python):
    chapters = "gateways, resurfacing, freshness, lifetime, topology"
    done = python("-c", f"import sys; from uwlib import {chapters}; print(*sys.modules)")
    loaded = set(done.stdout.split())
    assert "uwlib.topology" in loaded
    assert not loaded & {"pandas", "matplotlib", "numba", "pulp", "cvxpy", "deap", "pyproj"}
