import joblib
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from uwlib import study


def draw(seed):
    return {"value": np.random.default_rng(seed).random()}


def test_results_do_not_depend_on_the_number_of_workers():
    seeds = study.seeds(0, 5)
    with joblib.parallel_config("sequential"):
        serial = study.repeat(draw, seed=seeds)
    parallel = study.repeat(
        lambda seed: {"value": np.random.default_rng(seed).random()}, seed=seeds
    )
    pd.testing.assert_frame_equal(parallel, serial)


def test_neighbouring_base_seeds_share_no_run():
    assert not set(study.seeds(0, 1000)) & set(study.seeds(1, 1000))


@pytest.mark.parametrize(("notebook", "shown"), [("plan.ipynb", True), ("", False)])
def test_progress_shows_only_in_jupyterlab(notebook, shown, monkeypatch, capsys):
    monkeypatch.setenv("JPY_SESSION_NAME", notebook)
    study.repeat(draw, seed=[0])
    assert ("0/1" in capsys.readouterr().out) == shown


def test_the_interval_is_students():
    sample = np.random.default_rng(0).random(7)
    low, high = stats.ttest_1samp(sample, 0).confidence_interval(0.999)
    assert study.half_width(sample, 0.999) == pytest.approx((high - low) / 2)
