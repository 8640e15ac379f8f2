"""Only what we wrote is ever replaced or removed."""

import json
import shutil

import pytest

from tests.support import ROOT, notebook_of
from uwlib import InputError
from uwlib.cli import main
from uwlib.publish import book
from uwlib.runner import batch, folders, records
from uwlib.runner.run import Job

RELEASED = ROOT / "tests/compatibility/release_0_1/stored"
RUN = ["run", "gateways/plan", "--overwrite", "--out"]
SWEEP = ["sweep", "gateways/plan", "-g", "count", "2", "--overwrite", "--out"]


@pytest.fixture(autouse=True)
def quick_runs(monkeypatch):
    """Results with one figure, named after the count, and no kernel."""

    def results(job, *_, **__):
        files = {f"figures/{job.values['count']}.png": b"ours"}
        record = json.loads((RELEASED / "run/run.json").read_bytes()) | {"files": list(files)}
        return files | {"run.json": json.dumps(record).encode()}

    monkeypatch.setattr(Job, "results", results)


def add(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text('{"format_version": 1, "parameters": {}}')
    return set(names)


def test_a_run_replaces_its_own_files_only(tmp_path):
    assert main([*RUN, str(tmp_path), "-p", "count", "1"]) == 0
    mine = add(tmp_path, "figures/poster.svg", "figures/poster.png", "tables/x.csv", "plan.csv")
    assert main([*RUN, str(tmp_path), "-p", "count", "2"]) == 0
    assert folders.contents(tmp_path).keys() == {"run.json", "figures/2.png", *mine}


def test_a_run_that_lists_no_files_is_known_by_its_notebook(tmp_path):
    shutil.copytree(RELEASED / "run", tmp_path, dirs_exist_ok=True)
    assert records.written(tmp_path) == folders.contents(tmp_path).keys()
    mine = add(tmp_path, "figures/poster.png", "tables/mine.csv")
    assert main([*RUN, str(tmp_path)]) == 0
    assert folders.contents(tmp_path).keys() == {"run.json", "figures/3.png", *mine}


def test_a_users_file_in_the_way_stops_the_run(tmp_path, capsys):
    main([*RUN, str(tmp_path), "-p", "count", "1"])
    add(tmp_path, "figures/2.png")
    before = folders.contents(tmp_path)
    assert main([*RUN, str(tmp_path), "-p", "count", "2"]) == 1
    assert "did not write file figures/2.png" in capsys.readouterr().err
    assert folders.contents(tmp_path) == before


@pytest.mark.parametrize(("command", "marker"), [(RUN, "run.json"), (SWEEP, "sweep.json")])
def test_another_tools_folder_is_refused(command, marker, tmp_path, capsys):
    theirs = add(tmp_path, marker, "figures/a.png", "points/a/run.json", "results.csv")
    assert main([*command, str(tmp_path)]) == 1
    assert "holds other files" in capsys.readouterr().err
    assert folders.contents(tmp_path).keys() == theirs


def test_a_sweep_replaces_its_own_points_only(tmp_path):
    shutil.copytree(RELEASED / "sweep", tmp_path, dirs_exist_ok=True)
    (old,) = (f"points/{point.name}" for point in (tmp_path / "points").iterdir())
    mine = add(tmp_path, "points/notes.txt", f"{old}/figures/poster.svg", "points/mine/run.json")
    assert main([*SWEEP, str(tmp_path)]) == 0
    after = folders.contents(tmp_path).keys()
    assert mine <= after
    assert [name for name in after if name.startswith(old)] == [f"{old}/figures/poster.svg"]


@pytest.mark.parametrize(
    ("first", "second"),
    [(SWEEP, SWEEP), (RUN, RUN), (RUN, SWEEP), (SWEEP, ["book", "--stored", "--out"])],
    ids=lambda command: command[0],
)
def test_a_second_writer_is_refused(first, second, python, tmp_path, monkeypatch):
    out, results, seen = tmp_path / "out", Job.results, []

    def meanwhile(*arguments, **options):
        seen.append(python("-m", "uwlib", *second, out))
        return results(*arguments, **options)

    monkeypatch.setattr(Job, "results", meanwhile)
    assert main([*first, str(out)]) == 0
    (refused,) = seen
    assert refused.returncode == 1
    assert "another uwlib command is writing to" in refused.stderr


def test_a_writer_that_died_holds_nothing(python, tmp_path):
    hold = "held = folders.held(Path('out')); held.__enter__(); os._exit(0)"
    python("-c", f"import os; from pathlib import Path; from uwlib.runner import folders; {hold}")
    assert folders.contents(tmp_path / "out")
    assert main([*RUN, str(tmp_path / "out")]) == 0
    assert folders.contents(tmp_path / "out").keys() == {"run.json", "figures/3.png"}


def test_an_edited_list_cannot_reach_outside_the_folder(tmp_path):
    add(tmp_path, "mine", "out/ours")
    folders.remove(tmp_path / "out", ["../mine", str(tmp_path / "mine"), "ours"])
    assert folders.contents(tmp_path).keys() == {"mine"}


def test_a_site_keeps_what_the_user_added(tmp_path):
    book.publish_site({"index.html": b"1", "_images/old.png": b""}, tmp_path)
    mine = add(tmp_path, "CNAME", ".git/HEAD", "_images/mine.png")
    book.publish_site({"index.html": b"2"}, tmp_path)
    assert folders.contents(tmp_path).keys() == {"index.html", book.MANIFEST, *mine}
    assert (tmp_path / "index.html").read_bytes() == b"2"


def test_another_sphinx_site_is_refused(tmp_path):
    add(tmp_path, "html/.buildinfo", "html/index.html")
    with pytest.raises(InputError, match="not a built book"):
        book.build(tmp_path, stored=True)


def test_a_users_notebook_in_the_cache_is_refused(tmp_path):
    add(tmp_path, "a/b.ipynb")
    with pytest.raises(InputError, match="not a notebook that uwlib cached"):
        batch.execute_all({"a/b": notebook_of("x = 1")}, tmp_path)
