"""``make readings``, on a chapter small enough to check by hand."""

import joblib
import pytest

from tests.support import notebook_of
from uwlib.runner import readings
from uwlib.runner.experiments import Experiment
from uwlib.study import catalog, claims, readings_plot, recording

LEDGER = """
paper = {}
readings = { run = ["best_fit, sum=max"] }
reading.as_written = { unit = "m", sum = "mean" }
reading.best_fit = { unit = "km", sum = "mean" }

[[choice]]
id = "unit"
question = "Which unit?"
option = [{ id = "m", label = "m", grounds = "" }, { id = "km", label = "km", grounds = "" }]

[[choice]]
id = "sum"
question = "Which average?"
measurement_only = true
option = [{ id = "mean", label = "", grounds = "" }, { id = "max", label = "", grounds = "" }]

[[claim]]
id = "long"
source = ""
statement = "It is long."
role = "headline"
published = 1800
rule = "abs(length / published - 1) < 0.3"
shown = { label = "Length (m)", value = "length", line = 100, log = true }
"""
TRIALS = """
grid = {"size": [1, 2]}
def trial(reading, size):
    with open(log, "a") as file:
        file.write(reading["unit"] + " ")
    return {"length": size * {"m": 1, "km": 1000}[reading["unit"]]}
"""
MEASURES = """
def measure(reading, trials):
    return {"long": {"length": trials.length.agg(reading["sum"])}}
def correct_papers(reading, trials):
    for published in (1, 1.5, 2, 3):
        yield "long", published, measure(reading, trials)["long"]
"""


@pytest.fixture
def record(tmp_path, monkeypatch):
    """Records the chapter, and returns the trials that this took."""
    (tmp_path / "claims").mkdir()
    (tmp_path / "claims/toy.toml").write_text(LEDGER)
    monkeypatch.setattr(claims, "DATA", tmp_path)
    monkeypatch.setattr(recording, "FOLDER", tmp_path)
    log = tmp_path / "log"

    def run(trials=TRIALS):
        notebook = notebook_of(f"log = {str(log)!r}", "pass", trials, MEASURES, "1 / 0")
        notebook.cells[3].metadata.tags, notebook.cells[4].metadata.tags = ["trials"], ["measures"]
        monkeypatch.setattr(catalog, "read", lambda _: notebook)
        log.write_text("")
        readings.record(Experiment("toy"))
        return sorted(log.read_text().split())

    with joblib.parallel_config("sequential"):
        yield run


def test_the_record_gives_verdicts_and_rates(record):
    assert record() == ["km", "km", "m", "m"]
    ledger = claims.Ledger.of("toy")
    entry = ledger.entry("long", {"length": 1.5})
    assert [each["measured"]["length"] for each in entry["readings"]] == [1.5, 1500, 2, 2000]
    assert (entry["left_open"], entry["depends_on"]) == (True, ["unit"])
    assert entry["false_alarm"] == 0.5  # 1 and 3 are too far from the mean of 1.5.
    assert readings_plot.results(ledger).long.tolist() == [1.5, 2, 1500, 2000]


def test_only_missing_or_outdated_trials_run_again(record):
    record()
    assert record() == []
    recording.trials_file("toy", "as_written").unlink()
    assert record() == ["m", "m"]
    assert record(TRIALS.replace("[1, 2]", "[3]")) == ["km", "m"]


def test_a_cluster_records_the_same(record):
    distributed = pytest.importorskip("distributed")
    record()
    trials, summary = recording.trials_file("toy", "unit-km"), recording.summary_file("toy")
    before = trials.read_bytes(), summary.read_bytes()
    trials.unlink()
    with (
        distributed.LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None) as cluster,
        readings.on_cluster(cluster.scheduler_address),
    ):
        assert record() == ["km", "km"]
        assert cluster.scheduler.n_tasks
    assert (trials.read_bytes(), summary.read_bytes()) == before
