"""The article takes its results from the notebooks, and says what it must."""

import re

import pytest

from tests.support import ROOT
from uwlib.publish import article
from uwlib.runner import scorecard
from uwlib.study import catalog


@pytest.fixture
def notebooks():
    return {name: catalog.read(name) for name in catalog.names()}


def test_it_has_about_ten_pages_and_follows_the_results(notebooks):
    first = article.typeset(notebooks)
    assert 8 <= len(re.findall(rb"/Type\s*/Page\b", first)) <= 13
    assert article.typeset(notebooks) == first
    next(catalog.records(notebooks["lifetime/replicate"], "headlines"))["orns_over_ra"] += 1
    assert article.typeset(notebooks) != first


def test_no_result_is_typed_into_its_prose():
    source = (ROOT / "book/article/article.typ").read_text(encoding="utf-8")
    prose = re.sub(r"(?m)^#(set|show) .*|width: \d+%|\d[\d.]*(pt|cm|em)\b|CC BY 4\.0", "", source)
    assert re.findall(r"\d\.\d|\d%|\d times", prose) == []


@pytest.mark.parametrize("chapter", catalog.CHAPTERS)
def test_a_summary_is_shown_only_beside_the_verdicts_that_it_sums_up(chapter, notebooks):
    claims = [each for each in scorecard.entries(notebooks) if each["chapter"] == chapter]
    failed = [claim | {"verdict": "not_reproduced", "left_open": False} for claim in claims]
    assert scorecard.summary(chapter, failed).startswith("Headline claims:")
