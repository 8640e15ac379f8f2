"""The recorded readings are those of today's code."""

import io

import joblib
import numpy as np
import pandas as pd
import pytest

from uwlib.runner.experiments import Experiment
from uwlib.study import catalog, recording

SAMPLE = 4


@pytest.fixture(scope="module", params=catalog.CHAPTERS)
def experiment(request):
    return Experiment(request.param)


def numbers(measured):
    return pd.json_normalize(measured).iloc[0].sort_index().explode().explode().tolist()


def test_a_seeded_sample_of_the_trials_is_reproduced(experiment):
    rng, tried = np.random.default_rng(0), experiment.ledger.readings.tried()
    for index in rng.choice(len(tried), SAMPLE, replace=False):
        recorded = experiment.recorded(tried[index])
        point = recorded[list(experiment.grid)].sample(random_state=rng).to_dict("list")
        expected = recording.as_csv(recorded.merge(pd.DataFrame(point)))
        with joblib.parallel_config("sequential"):
            again = experiment.run(tried[index], point).dropna(axis=1, how="all")
        expected = recording.read_trials(io.StringIO(expected)).dropna(axis=1, how="all")
        pd.testing.assert_frame_equal(
            again, expected, check_dtype=False, check_like=True, rtol=1e-4
        )


def test_every_reading_is_recorded_and_follows_from_its_trials(experiment):
    summary = experiment.ledger.summary
    assert summary["format_version"] == 1
    assert [each["choices"] for each in summary["readings"]] == experiment.ledger.readings.tried()
    for each in summary["readings"]:
        again = numbers(experiment.measure(each["choices"]))
        assert again == pytest.approx(numbers(each["measured"]), rel=1e-4, nan_ok=True)
    assert experiment.false_alarms() == pytest.approx(summary["false_alarm"], abs=0.01)


def test_the_page_shows_what_the_record_has_for_as_written(experiment):
    for claim in catalog.claims(catalog.read(f"{experiment.chapter}/replicate")):
        for reading in experiment.ledger.under_readings(claim["id"]):
            if "as_written" in reading["names"]:
                expected = pytest.approx(numbers(reading["measured"]), rel=1e-4, nan_ok=True)
                assert numbers(claim["measured"]) == expected, claim["id"]
