import json

import pytest

import uwlib
from uwlib.cli import main
from uwlib.study import catalog
from uwlib.study.claims import Ledger


def claims(capsys, *arguments):
    assert main(["claims", *arguments]) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize("chapter", catalog.CHAPTERS)
@pytest.mark.parametrize("name", ["as_written", "best_fit"])
@pytest.mark.slow
def test_one_reading_has_one_answer_however_it_is_spelt(chapter, name, capsys):
    spelt = ",".join(map("=".join, Ledger.of(chapter).readings.named[name].items()))
    named = json.loads(claims(capsys, chapter, "--json", "--reading", name))
    assert json.loads(claims(capsys, chapter, "--json", "--reading", spelt)) == named
    assert [claim["verdict"] for claim in named] == [claim[name] for claim in uwlib.judge(chapter)]


def test_judge_is_the_command_but_for_the_claim_that_it_changes(capsys):
    usual = json.loads(claims(capsys, "resurfacing", "--json"))
    assert uwlib.judge("resurfacing") == usual
    pairs = zip(usual, uwlib.judge("resurfacing", published={"plateau": 7}), strict=True)
    ((before, after),) = (pair for pair in pairs if pair[0] != pair[1])
    assert (before["as_written"], after["as_written"]) == ("not_reproduced", "reproduced")


@pytest.mark.parametrize(
    ("chapter", "published", "message"),
    [
        ("lifetme", {}, "Did you mean 'lifetime'"),
        ("resurfacing", {"plato": 3}, "Did you mean 'plateau'"),
        ("resurfacing", {"ga-beats-baselines": 3}, "no published number"),
        ("resurfacing", 3, "must map"),
        *(("resurfacing", {"plateau": v}, "above 0") for v in ("3", 0, float("nan"), True, [3])),
        ("gateways", {"complexity-orders": {"greedy": 2}}, "shaped like"),
    ],
)
def test_judge_names_what_is_wrong(chapter, published, message):
    with pytest.raises(uwlib.InputError, match=message):
        uwlib.judge(chapter, published=published)


def test_the_summary_has_every_claim_and_counts_the_headline_ones(capsys):
    every, text = json.loads(claims(capsys, "lifetime", "--json")), claims(capsys, "lifetime")
    assert all(f"{c['verdict']:16}lifetime/{c['id']}: {c['statement']}" in text for c in every)
    counts = text.splitlines()[0].partition("Headline claims: ")[2].split(", ")
    assert sum(int(count.split()[0]) for count in counts) == sum(
        c["role"] == "headline" for c in every
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["lifetme"], "Did you mean 'lifetime'"), (["lifetime", "--reading", "x"], "as_written")],
)
def test_mistakes_get_the_list_of_names(arguments, message, capsys):
    assert main(["claims", *arguments]) == 1
    assert message in capsys.readouterr().err
