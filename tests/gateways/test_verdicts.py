"""The chapter's rules read what the paper printed, and no margin lifts a failure."""

import pytest

import uwlib


def judged(claim_id, **options):
    return next(each for each in uwlib.judge("gateways", **options) if each["id"] == claim_id)


@pytest.mark.parametrize(("bound_pct", "verdict"), [(3, "not_reproduced"), (9, "reproduced")])
def test_the_interval_is_judged_by_the_printed_bound(bound_pct, verdict):
    assert judged("random-interval", published={"random-interval": bound_pct})["verdict"] == verdict


def test_greedy_fails_on_the_grid_wherever_its_mean_is_over_the_line():
    for each in judged("greedy-near-optimal-uniform")["readings"]:
        assert (each["verdict"] == "not_reproduced") == (each["measured"]["mean_loss_pct"] > 5)
