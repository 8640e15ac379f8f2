from functools import partial

import nbformat
import pytest

import uwlib
from uwlib import study
from uwlib.study import catalog
from uwlib.study.claims import Ledger
from uwlib.study.rules import Claim

claim = partial(Claim, id="c", source="", statement="")
CLAIM = claim(published=5, rule="x <= published", partial="x < 9", one_sided=True)


@pytest.mark.parametrize(
    ("x", "verdict"), [(5, "reproduced"), (6, "partial"), (9, "not_reproduced")]
)
def test_the_rule_decides(x, verdict):
    assert CLAIM.verdict({"x": x}) == verdict


@pytest.mark.parametrize(
    ("rule", "verdict", "accepts"),
    [
        ("abs(x - published) <= 0.5", "reproduced", [4.5, 5.5]),
        ("abs(x / published - 1) <= 1e-9", "reproduced", [5, 5]),
        ("x <= published", "partial", None),
        ("x / 3 <= published <= x", "partial", [2.5, 3.333]),
        ("abs(2.2 * x - published) <= 1", "not_reproduced", [10, 12]),
    ],
)
def test_a_rule_that_passes_double_or_half_does_not_reproduce(rule, verdict, accepts):
    entry = Ledger("test", {}, {"c": claim(published=5, rule=rule)}).entry("c", {"x": 5})
    assert entry["verdict"] == verdict
    assert ("too little to tell" in (entry["why_partial"] or "")) == (verdict == "partial")
    assert entry["accepts"] == (accepts and pytest.approx(accepts, rel=1e-3))


def test_a_notebook_can_try_its_own_published_value_through_named_parts():
    near = claim(published=5, where={"error": "abs(x - published)"}, rule="error < 1")
    assert near.verdict({"x": 9}) == "not_reproduced"
    assert near.verdict({"x": 9, "published": 9}) == "reproduced"


def test_each_named_part_of_a_table_must_be_able_to_fail():
    blind = claim(published={"a": 1, "b": 2}, rule="published['a'] == x")
    sharp = claim(published={"a": 1, "b": 2}, rule="published['a'] == x == published['b'] / 2")
    assert (blind.verdict({"x": 1}), sharp.verdict({"x": 1})) == ("partial", "reproduced")


@pytest.mark.parametrize(
    ("rule", "opposite"), [("low > 0", "not_reproduced"), ("low > -9", "reproduced")]
)
def test_the_reverse_ordering_meets_the_same_rule_and_so_exposes_a_lax_one(rule, opposite):
    reverse = {"statement": "", "measured": {"low": "-high", "high": "-low"}}
    ledger = Ledger("test", {}, {"c": claim(rule=rule, reverse=reverse)})
    entry = ledger.entry("c", {"low": 1, "high": 2})
    assert (entry["verdict"], entry["opposite"]) == ("reproduced", opposite)


@pytest.mark.parametrize("x", [None, [1, None]])
def test_an_undefined_measurement_gives_no_verdict(x):
    entry = Ledger("test", {}, {"c": CLAIM}, {}, {}).entry("c", {"x": x})
    assert entry["verdict"] == "not_checkable"
    assert "undefined" in entry["reason"]


def test_a_claim_needs_a_rule_or_a_reason():
    assert Claim(id="c", source="", statement="", reason="No data.").verdict({}) == "not_checkable"
    with pytest.raises(ValueError, match="rule or the reason"):
        Claim(id="c", source="", statement="")


@pytest.mark.parametrize(
    ("first", "second", "verdict"),
    [(1, 2, "reproduced"), (1, 20, "partial"), (20, 1, "partial"), (20, 30, "not_reproduced")],
)
def test_a_verdict_that_flips_under_the_second_seed_is_partial(first, second, verdict):
    ledger = Ledger("test", {}, {"c": CLAIM}, {}, {"c": {"x": second}})
    assert ledger.entry("c", {"x": first})["verdict"] == verdict


@pytest.mark.parametrize(("change", "warnings"), [({}, 0), ({"range_m": 200}, 2)])
def test_changed_parameters_void_the_verdicts(change, warnings, monkeypatch):
    shown = []
    monkeypatch.setattr(study.Page, "_show", lambda _, bundle, **__: shown.append(str(bundle)))
    page = study.Page("gateways/replicate", Ledger.of("gateways").setting["replicate"] | change)
    page.claim("every-sensor-reaches-a-candidate", farthest_m=1)
    assert sum("not apply to the paper" in each for each in shown) == warnings


def test_lesser_claims_share_a_table_and_are_recorded_like_the_rest(monkeypatch):
    outputs = []

    def keep(_, bundle, **record):
        outputs.append({"data": bundle, "metadata": {"uwlib": record}})

    monkeypatch.setattr(study.Page, "_show", keep)
    page = study.Page("gateways/replicate", dict(Ledger.of("gateways").setting["replicate"]))
    names = ("every-sensor-reaches-a-candidate", "greedy-near-optimal-uniform", "greedy-count")
    stored = {each["id"]: each["measured"] for each in uwlib.judge("gateways")}
    measured = {name: stored[name] for name in names}
    page.claims(measured)
    card, table = (output["data"]["text/html"] for output in outputs)
    assert "gateways/greedy-near-optimal-uniform" in card
    assert table.count('id="claim-') == 2
    notebook = nbformat.from_dict({"cells": [{"outputs": outputs}]})
    assert {each["id"]: each["measured"] for each in catalog.claims(notebook)} == measured
