import contextlib
import json
import shutil
import threading
import time
from pathlib import Path

import pandas as pd
import pytest

from uwlib.cli import main
from uwlib.runner.sweep import sweep

SITES = "name,x,y,depth\nA,0,0,100\nB,900,0,120\nC,1800,300,90\n"
SWEEP = ["sweep", "gateways/plan", "-p", "sites", "sites.csv", "-g", "count", "0,1,2"]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """A serial sweep in ``serial``, whose first point fails."""
    folder = tmp_path_factory.mktemp("sweep")
    (folder / "sites.csv").write_text(SITES)
    with contextlib.chdir(folder):
        assert main([*SWEEP, "--jobs", "1", "--out", "serial"]) == 1
    return folder


@pytest.fixture
def serial(finished, tmp_path, monkeypatch):
    shutil.copytree(finished, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return pd.read_csv("serial/results.csv")


def test_a_failed_point_is_recorded_beside_the_others(serial):
    assert serial.status.tolist() == ["failed", "ok", "ok"]
    assert "count=0 must be at least 1" in serial.error[0]
    assert serial.mean_delay_s[2] < serial.mean_delay_s[1]
    assert Path("serial/results.png").read_bytes().startswith(b"\x89PNG")


def test_resuming_runs_only_what_is_missing(serial):
    kept, lost = (Path("serial", folder, "run.json") for folder in serial.folder[1:])
    stamp = kept.stat().st_mtime_ns
    lost.unlink()
    main([*SWEEP, "--out", "serial"])
    assert kept.stat().st_mtime_ns == stamp
    pd.testing.assert_frame_equal(pd.read_csv("serial/results.csv"), serial)


@pytest.mark.parametrize(
    ("arguments", "sites", "message"),
    [
        ([*SWEEP, "-p", "range_m", "2000"], SITES, "range_m=1500.0"),
        ([*SWEEP[:-1], "1,2"], SITES, "count=0 in its grid"),
        (SWEEP, SITES + "D,5,5,5\n", "another version of sites.csv"),
    ],
)
def test_another_sweep_is_not_mixed_in(serial, arguments, sites, message, capsys):
    Path("sites.csv").write_text(sites)
    assert main([*arguments, "--out", "serial"]) == 1
    assert message in capsys.readouterr().err
    pd.testing.assert_frame_equal(pd.read_csv("serial/results.csv"), serial)


@pytest.mark.parametrize("mishap", [Path.unlink, lambda file: file.write_text(SITES[:-15])])
def test_the_sites_are_read_once(serial, mishap, monkeypatch):
    def after_the_mishap(*arguments, **options):
        mishap(Path("sites.csv"))
        return sweep(*arguments, **options)

    monkeypatch.setattr("uwlib.runner.sweep.sweep", after_the_mishap)
    assert main([*SWEEP[:-1], "1", "--out", "later"]) == 0
    assert pd.read_csv("later/results.csv").mean_delay_s[0] == serial.mean_delay_s[1]


@pytest.mark.parametrize(
    ("part", "change", "message"),
    [
        ("inputs", {"sites": {"sha256": "another"}}, "used another version of sites.csv"),
        ("parameters", {"range_m": 2000.0}, "used range_m=2000.0"),
    ],
)
def test_a_point_from_another_experiment_runs_again(serial, part, change, message, capsys):
    file = Path("serial", serial.folder[1], "run.json")
    record = json.loads(file.read_bytes())
    record[part] |= change
    record["results"]["mean_delay_s"] = 99.0
    file.write_text(json.dumps(record))
    main([*SWEEP, "--out", "serial"])
    assert message in capsys.readouterr().err
    pd.testing.assert_frame_equal(pd.read_csv("serial/results.csv"), serial)


def test_a_cluster_gives_the_same_results_though_a_worker_stops(serial):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        stopped = []

        def stop_a_busy_worker():
            for _ in range(600):
                time.sleep(0.1)
                if all(worker.processing for worker in list(cluster.scheduler.workers.values())):
                    time.sleep(1)
                    stopped.append(cluster.workers[0].pid)
                    cluster.sync(cluster.workers[0].close)
                    return

        saboteur = threading.Thread(target=stop_a_busy_worker)
        saboteur.start()
        main([*SWEEP, "--scheduler", cluster.scheduler_address, "--out", "cluster"])
        saboteur.join()
    assert stopped
    pd.testing.assert_frame_equal(pd.read_csv("cluster/results.csv"), serial)
