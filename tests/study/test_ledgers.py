"""The five ledgers keep the rules of "How a claim is judged"."""

from functools import cache
from itertools import product

import pytest

import uwlib
from uwlib.runner import scorecard
from uwlib.study import catalog
from uwlib.study.claims import Ledger
from uwlib.study.published import off_by_two, scaled
from uwlib.study.rules import evaluate
from uwlib.study.wording import SUPPORTS

each_chapter = pytest.mark.parametrize("chapter", catalog.CHAPTERS)
judged = cache(uwlib.judge)


def evidence(chapter):
    return [claim for claim in judged(chapter) if claim["role"] != "note" and claim["rule"]]


def headlines(chapter):
    return [claim for claim in judged(chapter) if claim["role"] == "headline"]


def had_it_printed(claim, value):
    claims = uwlib.judge(claim["chapter"], published={claim["id"]: value})
    return next(each for each in claims if each["id"] == claim["id"])


def test_at_most_one_false_paper_in_ten_is_reproduced():
    claims = [claim for chapter in catalog.CHAPTERS for claim in judged(chapter)]
    for kind, verdicts in scorecard.false_papers(claims).items():
        assert len(verdicts) >= 10 and verdicts.count("reproduced") <= len(verdicts) / 10, kind


@each_chapter
@pytest.mark.slow
def test_no_reading_reproduces_both_a_number_and_its_double_or_half(chapter):
    for claim in evidence(chapter):
        if claim["published"] is None:
            continue
        assert "published" in f"{claim['rule']} {claim['where']}", claim["id"]
        for wrong in () if claim["one_sided"] else off_by_two(claim["published"]):
            pairs = zip(claim["readings"], had_it_printed(claim, wrong)["readings"], strict=True)
            assert not any(a["verdict"] == b["verdict"] == "reproduced" for a, b in pairs)


@each_chapter
@pytest.mark.slow
def test_a_value_passes_just_inside_what_is_accepted_and_not_outside(chapter):
    for claim in (claim for claim in evidence(chapter) if claim["accepts"]):
        for end, outwards in zip(claim["accepts"], (0.99, 1.01), strict=True):
            if end:
                assert had_it_printed(claim, end)["verdict"] == "reproduced", claim["id"]
                assert had_it_printed(claim, scaled(end, outwards))["verdict"] != "reproduced"


@each_chapter
def test_a_reversed_ordering_reverses_back_and_never_holds_beside_its_claim(chapter):
    def reversed_(swaps, measured):
        return measured | {name: evaluate(swap, measured) for name, swap in swaps.items()}

    for claim in (claim for claim in evidence(chapter) if claim["reverse"]):
        rule, swaps = Ledger.of(chapter).claims[claim["id"]], claim["reverse"]["measured"]
        for measured in (
            e["measured"] for e in claim["readings"] if e["verdict"] != "not_checkable"
        ):
            once = reversed_(swaps, measured)
            for name, value in reversed_(swaps, once).items():
                assert value == pytest.approx(measured[name], rel=1e-4), claim["id"]
            assert {rule.verdict(measured), rule.verdict(once)} != {"reproduced"}, claim["id"]


@each_chapter
def test_a_rate_of_false_alarms_is_low_and_says_what_it_counts(chapter):
    for claim in judged(chapter):
        assert (claim["false_alarm"] is None) == (claim["correct_model"] is None), claim["id"]
        assert (claim["false_alarm"] or 0) <= 0.1, claim["id"]


@each_chapter
def test_an_explanation_is_given_only_where_it_explains(chapter):
    for claim in judged(chapter):
        if claim["explained_by"]:
            assert claim["explanation"]["support"] in SUPPORTS, claim["id"]


@each_chapter
def test_a_few_headline_claims_each_have_readings_and_evidence(chapter):
    assert 2 <= len(headlines(chapter)) <= 6
    for claim in headlines(chapter):
        assert sum(each["allowed"] for each in claim["readings"]) > 1 and claim["shown"]
        page = str(catalog.read(claim["notebook"]))
        assert f'<div id="{claim["evidence"]}"' in page, claim["id"]


@each_chapter
def test_every_allowed_combination_of_the_choices_that_matter_was_run(chapter):
    for claim in headlines(chapter):
        assert claim["depends_on"] or not claim["left_open"]
        if chapter in ("lifetime", "topology") and claim["verdict"] == "partial":
            continue  # There are too many, as the book says.
        allowed = [each["choices"] for each in claim["readings"] if each["allowed"]]
        run = {tuple(choices[name] for name in claim["depends_on"]) for choices in allowed}
        assert run == set(product(*map(set, zip(*run, strict=True)))), claim["id"]


@each_chapter
def test_the_named_readings_take_every_choice_and_as_written_is_allowed(chapter):
    ledger = Ledger.of(chapter)
    readings = ledger.readings
    assert {"as_written", "best_fit", "release_0_1"} <= readings.named.keys()
    assert readings.about.keys() == readings.named.keys() - readings.aliases.keys()
    assert all(choice.topic for choice in readings.varied.values())
    for reading in readings.named.values():
        assert list(reading) == list(readings.varied)
        assert all(option in readings.choices[name].options for name, option in reading.items())
    assert not any(readings.departures(readings.named["as_written"], c) for c in ledger.claims)
    fitted = {
        c for each in readings.varied.values() for o in each.options.values() for c in o.fitted_to
    }
    assert {*fitted, *readings.chosen_on} <= ledger.claims.keys()


@each_chapter
def test_the_papers_one_sentence_sums_up_todays_verdicts(chapter):
    assert scorecard.summary(chapter, judged(chapter)) == Ledger.of(chapter).paper["summary"]
