"""Verdicts in words, the same on a card, the scorecard, the command line and in the article."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from uwlib.study.claims import Entry, that_count
from uwlib.study.published import Published, numbers
from uwlib.study.rules import evaluate
from uwlib.study.tables import figure_of

LABELS = ("reproduced", "compatible", "partial", "left open", "not reproduced", "not checkable")
SUPPORTS = {
    "authors_code": "The authors' program does so.",
    "prediction": "We chose that without this result, and it then met it on fresh seeds.",
    "fit": "That is a fit, found after the fact.",
}


def label(entry: Entry, verdict: str | None = None) -> str:
    """The claim's own verdict, or the one that a single reading gives it."""
    if verdict is None and entry["left_open"]:
        return "left open"
    verdict = verdict or entry["verdict"]
    if verdict == "reproduced" and entry["only_compatible"]:
        return "compatible"
    return verdict.replace("_", " ")


def tally(entries: Iterable[Entry]) -> dict[str, int]:
    """How many headline claims have each label."""
    counts = Counter(label(entry) for entry in entries if entry["role"] == "headline")
    return {name: counts[name] for name in LABELS if counts[name]}


def in_words(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{count} {name}" for name, count in counts.items())


def counted(entry: Entry) -> list[dict[str, Any]]:
    return that_count(entry["readings"])


def extent(entry: Entry) -> str:
    """Under how many allowed readings a claim holds and fails, and which choices decide."""
    verdicts = [each["verdict"] for each in counted(entry)]
    if len(entry["readings"]) == 1 or not verdicts:
        return ""
    holds, partly, fails = map(verdicts.count, ("reproduced", "partial", "not_reproduced"))
    verb = "Compatible with our trials" if entry["only_compatible"] and holds else "Holds"
    sentence = f"{verb} under {holds} of {len(verdicts)} allowed readings"
    if partly:
        sentence += f", is partial under {partly}"
    if partly or fails:
        sentence += f", and fails under {fails}" if fails else ", and never fails"
    *others, last = entry["turns_on"] or [None]
    topics = f"{', '.join(others)} and {last}" if others else last
    return f"{sentence}. It turns on {topics}." if topics else f"{sentence}."


def grounds(entry: Entry) -> str:
    """All that stands beside a verdict."""
    why_partial = None if entry["left_open"] else entry["why_partial"]
    sentences = [extent(entry), why_partial, entry["reason"], entry["caveat"], explanation(entry)]
    return " ".join(filter(None, sentences))


def explanation(entry: Entry) -> str:
    if not (found := entry["explanation"]):
        return ""
    result = "It fits our trials" if entry["only_compatible"] else "We get the paper's result"
    sentences = [
        f"{result} if {found['says']}, which the text does not allow.",
        SUPPORTS[found["support"]],
        found["verdict"] != "reproduced" and "The paper gives too little to confirm it.",
    ]
    return " ".join(filter(None, sentences))


def number(entry: Entry, result: Mapping[str, Any]) -> str | None:
    """The number that stands for a claim, from its own entry or from one of its readings."""
    return span(entry, [result])


def span(entry: Entry, results: Iterable[Mapping[str, Any]]) -> str | None:
    """The least and the greatest of that number, over some readings."""
    shown, printed = entry["shown"], {"published": entry["published"]}
    found = [
        evaluate(shown["value"], printed | each["measured"], entry["where"])
        for each in results
        if shown and each["verdict"] != "not_checkable"
    ]
    ends = (figure_of(end, digits=3) for end in (min(found), max(found))) if found else ()
    return " to ".join(dict.fromkeys(ends)) or None


def could_fail(entry: Entry) -> str:
    """What the rule would have said of another paper."""
    if entry["published"] is None:
        if not entry["reverse"]:
            return "The rule has a threshold of ours, and fails on the other side of it."
        reverse = entry["reverse"]["statement"].removesuffix(".")
        return f"The reverse, “{reverse}”, would be {label(entry, entry['opposite'])}."
    here, everywhere = (_range(entry["published"], entry[k]) for k in ("accepts_here", "accepts"))
    sentences = [f"On this page's trials, the rule would pass {here}."]
    if len(entry["readings"]) > 1 and entry["applies_to_paper"]:
        sentences.append(f"Over all allowed readings, we would accept {everywhere}.")
    if entry["false_alarm"] is not None:
        sentences.append(f"It fails {entry['false_alarm']:.0%} of {entry['correct_model']}")
    return " ".join(sentences)


def _range(published: Published, ends: list[Published] | None) -> str:
    """
    >>> _range(5, [4, None]), _range([2, 4], [[1, 2], [3, 6]])
    ('values from 4 up', "0.5 to 1.5 times the paper's values")
    """
    if isinstance(published, int | float):
        if not ends:
            return "no value"
        low, high = (end and figure_of(end, digits=3) for end in ends)
        return f"values from {low} {f'to {high}' if high else 'up'}"
    if not ends:
        return "no multiple of the paper's values"
    first = next(numbers(published))
    low, high = (figure_of(next(numbers(end), math.inf) / first, digits=3) for end in ends)
    return f"{low} to {high} times the paper's values"
