import tomllib
from pathlib import Path

import numpy as np
import pytest

from tests.compatibility.copies import run_cells
from uwlib import resurfacing
from uwlib.resurfacing.readings import problem_of, seeded_of
from uwlib.study import catalog
from uwlib.study.claims import Ledger

LEDGER = Ledger.of("resurfacing")
SETTINGS = Path(__file__).parents[1] / "notebooks/settings/resurfacing.toml"


def tour(changes, nodes=25):
    return problem_of(LEDGER.readings.parse(f"as_written, {changes}"), 0, nodes, 1.0)


@pytest.mark.parametrize("suffix", ["", "-text-model", "-simulator-model"])
@pytest.mark.parametrize(("name", "count"), [("plateau", 25), ("taper", 1)])
def test_of_the_counts_from_1_to_25_only_the_measured_one_passes(name, count, suffix):
    claim = LEDGER.claims[name + suffix]
    (rival,) = (each for each in LEDGER.under_readings(name) if "rival" in each["names"])
    assert [each for each in range(1, 26) if claim.passes(rival["measured"], each)] == [count]


def test_the_cost_of_g_opt_is_judged_with_a_clock_that_stands_still(monkeypatch):
    monkeypatch.setattr("time.perf_counter", lambda: 0.0)
    small = tomllib.loads(SETTINGS.read_text(encoding="utf-8"))["replicate"]["small"]
    found = run_cells(catalog.read("resurfacing/replicate"), small, exporting=False)
    assert LEDGER.claims["ga-costs-more"].verdict(found["claims"]["ga-costs-more"]) == "reproduced"


def test_an_older_notebook_is_still_judged_by_its_run_times():
    claim = LEDGER.claims["ga-costs-more"]
    verdicts = [claim.verdict({"least_time_ratio": ratio}) for ratio in (9, 0.9)]
    assert verdicts == ["reproduced", "not_reproduced"]


def test_the_driven_tour_leaves_a_twentieth():
    assert np.exp(-tour("decay=driven").chunks[:, 2] * 25 * 500) == pytest.approx(0.05)


def test_a_square_block_sets_the_rate_of_five_rows_of_five():
    square = resurfacing.paper_problem(0, 25, row_length=5)
    assert (tour("decay=square").chunks == square.chunks).all()


def test_equal_nodes_hold_one_fresh_chunk_at_the_usual_rate():
    equal, rate = tour("chunks=equal", 4), tour("chunks=mixed", 4).chunks[0, 2]
    assert equal.chunks.tolist() == [[node, 1, rate, equal.start_s] for node in range(4)]


def test_a_reading_without_the_later_choices_keeps_its_meaning():
    stored = {"travel": "vertical", "layout": "grid", "decay": "tour"}
    assert (problem_of(stored, 0, 25, 1.0).chunks == resurfacing.paper_problem(0, 25).chunks).all()
    assert seeded_of(stored) == seeded_of(LEDGER.readings.named["as_written"]) == 5
