import pytest

from uwlib import study
from uwlib.study.claims import Claim, Ledger

CLAIM = Claim(id="c", source="", statement="", published=5, rule="x <= published", partial="x < 9")


@pytest.mark.parametrize(
    ("x", "verdict"), [(5, "reproduced"), (6, "partial"), (9, "not_reproduced")]
)
def test_the_rule_decides(x, verdict):
    assert CLAIM.verdict({"x": x}) == verdict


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
