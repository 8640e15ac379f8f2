import pytest

from uwlib import InputError
from uwlib.study import cards, wording
from uwlib.study.claims import Ledger
from uwlib.study.readings import Readings
from uwlib.study.rules import Claim


def choice(name, **second):
    options = [{"id": "x"}, {"id": "y", **second}]
    return {
        "id": name,
        "question": "",
        "option": [{"label": "", "grounds": ""} | o for o in options],
    }


READINGS = Readings.of(
    {
        "choice": [choice("a"), choice("b", fitted_to=["fit"]), choice("c", against_text=True)],
        "reading": {
            "as_written": {"a": "x", "b": "x", "c": "x"},
            "best_fit": {"a": "y", "b": "y", "c": "y"},
        },
        "readings": {"run": ["as_written, a=x|y, b=x|y"], "aliases": {"old": "as_written"}},
    }
)
RULES = {"rule": "v < 5", "partial": "v < 9", "too_close": "v == 5"}
EXPLANATION = {"reading": "as_written, c=y", "says": "pigs fly", "support": "fit"}


def spelt(reading):
    return "".join(reading.values())


def entry(claim_id="c", applies=True, **values):
    """A claim that measures ``values`` under the readings so spelt, and ``rest`` elsewhere."""
    shown = {"label": "Value", "value": "v"}
    claim = Claim(
        id=claim_id, source="", statement="", shown=shown, explained_by=EXPLANATION, **RULES
    )
    rows = [
        {"choices": each, "measured": {claim_id: {"v": values.get(spelt(each), values["rest"])}}}
        for each in READINGS.tried()
    ]
    ledger = Ledger("test", {}, {claim_id: claim}, {}, {}, READINGS, {"readings": rows})
    return ledger.entry(claim_id, rows[0]["measured"][claim_id], applies=applies)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("as_written", "xxx"), ("as_written, b=y", "xyx"), ("a = x,c=x", "xyx"), ("old", "xxx")],
)
def test_a_reading_is_a_name_and_changes(text, expected):
    assert spelt(READINGS.parse(text)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("best", "as_written, best_fit"),
        ("", "as_written, best_fit"),
        ("e=x", "a, b, c"),
        ("a=z", "x, y"),
        ("best_fit, as_written", "one name"),
    ],
)
def test_an_unknown_reading_gets_the_list(text, message):
    with pytest.raises(InputError, match=message):
        READINGS.parse(text)


def test_the_named_readings_single_changes_and_listed_combinations_are_tried_once():
    assert sorted(map(spelt, READINGS.tried())) == ["xxx", "xxy", "xyx", "yxx", "yyx", "yyy"]
    assert all(READINGS.parse(READINGS.spelt(each)) == each for each in READINGS.tried())


@pytest.mark.parametrize(
    ("values", "label", "depends_on"),
    [
        ({"rest": 1}, "reproduced", []),
        ({"rest": 20}, "not reproduced", []),
        ({"rest": 1, "yxx": 20, "yyx": 20}, "left open", ["a"]),
        ({"rest": 20, "yyx": 1}, "left open", ["a", "b"]),
        ({"rest": 1, "xyx": 7, "yyx": 7}, "partial", ["b"]),
        ({"rest": 20, "xyx": 7, "yyx": 7}, "partial", ["b"]),
        ({"rest": 1, "yxx": None}, "reproduced", []),
        ({"rest": 1, "xxy": 20, "yyy": 20}, "reproduced", []),
        ({"rest": 20, "xxy": 1, "yyy": 1}, "not reproduced", []),
    ],
)
def test_the_verdict_is_that_of_all_allowed_readings(values, label, depends_on):
    found = entry(**values)
    assert (wording.label(found), found["depends_on"]) == (label, depends_on)
    assert found["verdict"] == {"left open": "partial"}.get(label, label.replace(" ", "_"))


def test_an_option_counts_for_nothing_on_the_claim_that_it_was_fitted_to():
    values = {"rest": 20, "xyx": 1}
    assert entry("fit", **values)["verdict"] == "not_reproduced"
    assert entry("other", **values)["left_open"]


def test_an_explanation_is_shown_only_where_it_gives_a_result_that_the_text_does_not():
    explained = entry(rest=20, xxy=1)
    assert spelt(explained["explanation"]["choices"]) == "xxy"
    assert entry(rest=20, yyy=1)["explanation"] is entry(rest=1)["explanation"] is None
    card = cards.card(explained, READINGS, READINGS.parse("as_written"))
    assert "Holds under 0 of 4 allowed readings" in card and "if pigs fly" in card
    assert "<code>as_written, c=y</code>, not allowed" in card


def test_another_run_is_judged_on_its_own():
    found = entry(rest=1, xxx=20, applies=False)
    assert (found["verdict"], found["left_open"]) == ("not_reproduced", False)


def test_a_straddled_threshold_is_too_close_to_call():
    assert entry(rest=5)["why_partial"] == "It is too close to call."


@pytest.mark.parametrize(("measured", "rule"), [({"v": 9}, "v < 5"), ({"u": 9}, "u < 2")])
def test_a_copy_that_measures_for_a_replaced_rule_is_judged_by_it(measured, rule):
    replaced = {"rule": "v < 5", "replaced": {"rule": "u < 2"}}
    rules = {"rule": "p > 0.05", "replaced": replaced, "explained_by": EXPLANATION}
    rows = [{"choices": each, "measured": {"c": {"p": 1}}} for each in READINGS.tried()]
    claims = {"c": Claim(id="c", source="", statement="", **rules)}
    found = Ledger("test", {}, claims, {}, {}, READINGS, {"readings": rows}).entry("c", measured)
    assert (found["verdict"], found["rule"]) == ("not_reproduced", rule)
