"""The rule on Table III passes correct tables, and no verdict hangs on their level."""

import pytest

import uwlib
from uwlib.runner.experiments import Experiment
from uwlib.study.claims import Ledger, plain
from uwlib.study.published import scaled

LEDGER = Ledger.of("freshness")
WHOLE = LEDGER.claims["table3-whole"]
TABLE = WHOLE.published
FALSE_TABLES = {
    "random start a tenth": TABLE | {"ga_random": scaled(TABLE["ga_random"], 0.1)},
    "random start fourfold": TABLE | {"ga_random": scaled(TABLE["ga_random"], 4)},
    "random start always best": TABLE | {"ga_random": scaled(TABLE["ga"], 0.9)},
    "algorithm worse with more relays": TABLE | {"ga": TABLE["ga"][::-1]},
    "algorithm and equal spacing swapped": TABLE | {"ga": TABLE["equal"], "equal": TABLE["ga"]},
}


@pytest.fixture(scope="module")
def experiment():
    return Experiment("freshness")


def judged(table):
    claims = uwlib.judge("freshness", published={WHOLE.id: table})
    return next(claim for claim in claims if claim["id"] == WHOLE.id)


def own_tables(experiment, name):
    """Each of a reading's tables, with the measurements of its other layouts."""
    reading = LEDGER.readings.parse(name)
    papers = experiment._names["correct_papers"](reading, experiment.recorded(reading))
    return [plain(paper[1:]) for paper in papers if paper[0] == WHOLE.id]


@pytest.mark.parametrize("name", FALSE_TABLES)
def test_no_reading_is_called_compatible_with_a_false_table(name):
    assert all(each["verdict"] != "reproduced" for each in judged(FALSE_TABLES[name])["readings"])


@pytest.mark.parametrize("name", sorted(FALSE_TABLES.keys() - {"random start always best"}))
def test_a_grossly_false_table_fails_even_under_the_best_fit(name):
    assert judged(FALSE_TABLES[name])["best_fit"] == "not_reproduced"


def test_the_best_fit_is_too_blunt_to_be_credited_with_the_tables_of_another_reading(experiment):
    measured = experiment.measure(LEDGER.readings.named["best_fit"])[WHOLE.id]
    for table, _ in own_tables(experiment, "as_written"):
        assert (
            LEDGER.had_it_printed({WHOLE.id: table}).claims[WHOLE.id].verdict(measured)
            != "reproduced"
        )


@pytest.mark.parametrize("name", ["as_written", "best_fit"])
def test_nine_in_ten_held_out_tables_pass(experiment, name):
    passed = [WHOLE.passes(measured, table) for table, measured in own_tables(experiment, name)]
    assert sum(passed) >= 0.9 * len(passed)


@pytest.mark.parametrize("factor", [1e-3, 0.5, 1.3, 10])
def test_the_level_neither_saves_the_printed_table_nor_fails_a_correct_one(experiment, factor):
    assert judged(scaled(TABLE, factor))["verdict"] == "not_reproduced"
    table, _ = own_tables(experiment, "as_written")[0]
    assert judged(scaled(table, factor))["as_written"] != "not_reproduced"


def test_the_rule_reads_nothing_that_depends_on_the_printed_table(experiment, monkeypatch):
    reading = LEDGER.readings.named["as_written"]
    before = experiment.measure(reading)[WHOLE.id]
    printed_s = experiment._names["PUBLISHED_S"]
    assert printed_s.T.tolist() == list(TABLE.values())
    monkeypatch.setitem(experiment._names, "PUBLISHED_S", printed_s * [1, 2, 3])
    after = experiment.measure(reading)[WHOLE.id]
    assert WHOLE.measures({name: value for name, value in after.items() if value == before[name]})


def test_the_caveat_names_a_fit_that_passes_but_says_too_little(experiment):
    measured = experiment.measure(LEDGER.readings.parse("as_written, sink=direct, chain=genes"))
    halved = TABLE | {"ga_random": scaled(TABLE["ga_random"], 0.5)}
    assert WHOLE.passes(measured[WHOLE.id], TABLE) and WHOLE.passes(measured[WHOLE.id], halved)
