"""The claims ledger: one verdict on each claim, from all the readings that the text allows."""

import json
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from uwlib.common.paths import DATA
from uwlib.study import recording
from uwlib.study.published import Published, accepted, off_by_two
from uwlib.study.readings import AS_WRITTEN, BEST_FIT, Readings, deciding
from uwlib.study.rules import Claim, Measured

_UNDEFINED = "A measurement is undefined at these parameters."

Entry = dict[str, Any]
"""A claim as ``uwlib claims --json`` prints it."""


@dataclass(frozen=True)
class Ledger:
    """A chapter's claims, and the notebook parameters under which they are about the paper."""

    chapter: str
    paper: Mapping[str, str] = field(default_factory=dict)
    claims: Mapping[str, Claim] = field(default_factory=dict)
    setting: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    second_seed: Mapping[str, Measured] = field(default_factory=dict)
    readings: Readings = field(default_factory=Readings)
    summary: Mapping[str, Any] = field(default_factory=dict)
    """What ``make readings`` recorded."""

    @classmethod
    def of(cls, chapter: str) -> "Ledger":
        content = tomllib.loads((DATA / "claims" / f"{chapter}.toml").read_text(encoding="utf-8"))
        claims = {entry["id"]: Claim(**entry) for entry in content["claim"]}
        repeated = second_seed_file(chapter)
        again = json.loads(repeated.read_text(encoding="utf-8")) if repeated.exists() else {}
        readings, summary = Readings.of(content), recording.read_summary(chapter)
        return cls(
            chapter, content["paper"], claims, content.get("setting", {}), again, readings, summary
        )

    def had_it_printed(self, published: Mapping[str, Published]) -> "Ledger":
        changed = {key: replace(self.claims[key], published=published[key]) for key in published}
        return replace(self, claims={**self.claims, **changed})

    def entry(self, claim_id: str, measured: Measured, *, applies: bool = True) -> Entry:
        """A claim with its verdict. A run that is not the book's own is judged alone."""
        claim = self.claims[claim_id].as_measured(measured)
        readings = self.under_readings(claim_id) or [self._reading(claim, {}, measured)]
        allowed = that_count(readings)
        judged, again = [measured], None
        # A user's notebook may measure for an earlier rule, which the record does not.
        if applies and claim is self.claims[claim_id]:  # The run stands for as_written.
            judged += [each["measured"] for each in allowed if AS_WRITTEN not in each["names"]]
            again = self._second_seed(claim, measured)
        runs = [*judged, again["measured"]] if again else judged
        verdict = _agreed(map(claim.verdict, runs))
        holding = [each["verdict"] == "reproduced" for each in allowed]
        left_open = {"reproduced", "not_reproduced"} <= {*map(claim.verdict, judged)}
        depends_on = deciding([(each["choices"], each["verdict"]) for each in allowed])
        explanation = self._explanation(claim_id, readings) if verdict != "reproduced" else None
        return {
            "chapter": self.chapter,
            **vars(claim),
            "measured": dict(measured) or None,
            "verdict": verdict,
            "left_open": left_open,
            "why_partial": _why_partial(claim, judged, again) if verdict == "partial" else None,
            "reason": (claim.reason or _UNDEFINED) if verdict == "not_checkable" else None,
            "second_seed": again,
            "applies_to_paper": applies,
            "readings": readings,
            **{
                name: next(each["verdict"] for each in readings if name in each["names"])
                for name in (AS_WRITTEN, BEST_FIT)
            },
            "holds_under": "none" if not any(holding) else "all" if all(holding) else "some",
            "depends_on": depends_on,
            "turns_on": [self.readings.choices[name].topic or name for name in depends_on],
            "explanation": explanation,
            "chose_best_fit": claim_id in self.readings.chosen_on,
            "false_alarm": self.summary.get("false_alarm", {}).get(claim_id),
            **_had_it_said_otherwise(claim, runs, verdict),
        }

    def under_readings(self, claim_id: str) -> list[dict[str, Any]]:
        """A claim's measurements and verdict under each recorded reading."""
        return [
            self._reading(self.claims[claim_id], each["choices"], each["measured"][claim_id])
            for each in self.summary.get("readings", [])
            if claim_id in each["measured"]
        ]

    def _reading(self, claim: Claim, choices: dict[str, str], measured: Measured) -> dict[str, Any]:
        return {
            "choices": choices,
            "names": self.readings.names_of(choices) if choices else [AS_WRITTEN, BEST_FIT],
            "allowed": not self.readings.departures(choices, claim.id),
            "measured": dict(measured) or None,
            "verdict": claim.verdict(measured),
        }

    def _explanation(self, claim_id: str, readings: list[dict[str, Any]]) -> dict[str, Any] | None:
        """The ledger's, if its reading departs from the text and does give the paper's result."""
        claim = self.claims[claim_id]
        if not claim.explained_by:
            return None
        choices = self.readings.parse(claim.explained_by["reading"])
        for each in readings:
            if each["choices"] != choices or each["allowed"] or each["verdict"] == "not_checkable":
                continue
            if claim.passes(each["measured"], claim.published):
                return {**claim.explained_by, **each}
        return None

    def _second_seed(self, claim: Claim, measured: Measured) -> dict[str, Any] | None:
        again = self.second_seed.get(claim.id, measured)
        if again == measured or again.keys() != measured.keys() or claim.timing:
            return None
        verdict = claim.verdict(again)
        return {
            "measured": {name: again[name] for name in measured},
            "verdict": verdict,
            "flips": verdict != claim.verdict(measured),
        }


def that_count(readings: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """The readings that a verdict rests on."""
    return [each for each in readings if each["allowed"] and each["verdict"] != "not_checkable"]


def _had_it_said_otherwise(claim: Claim, runs: list[Measured], verdict: str) -> dict[str, Any]:
    """What these runs would say of other papers. The first run is the page's own."""
    passes_here = partial(claim.passes, runs[0])

    def verdict_at(value: Published) -> str:
        return _agreed(map(replace(claim, published=value).verdict, runs))

    def reproduces(value: Published) -> bool:
        return passes_here(value) and verdict_at(value) == "reproduced"

    opposite = accepts = accepts_here = wrong_model = None
    false_papers = []
    if claim.published is None:
        opposite = _agreed(map(claim.opposite, runs))
        if claim.reverse:
            false_papers, wrong_model = [opposite], claim.reverse["statement"]
    elif verdict != "not_checkable":
        accepts = accepted(claim.published, reproduces, runs[0])
        accepts_here = accepted(claim.published, passes_here, runs[0])
        false_papers = [*map(verdict_at, off_by_two(claim.published))]
        wrong_model = "The published value, doubled or halved."
    caught = [each != "reproduced" for each in false_papers]
    return {
        "opposite": opposite,
        "accepts": accepts,
        "accepts_here": accepts_here,
        "false_papers": false_papers,
        "wrong_model": wrong_model,
        "wrong_model_fails": sum(caught) / len(caught) if caught else None,
    }


def _agreed(verdicts: Iterable[str]) -> str:
    """The verdict that all give, or else partial. One that cannot be checked does not count.

    >>> _agreed(["reproduced", "not_checkable"]), _agreed(["reproduced", "not_reproduced"])
    ('reproduced', 'partial')
    """
    given = set(verdicts) - {"not_checkable"} or {"not_checkable"}
    return given.pop() if len(given) == 1 else "partial"


def _why_partial(claim: Claim, judged: list[Measured], again: Mapping[str, Any] | None) -> str:
    results = [claim.judged(measured) for measured in judged]
    verdicts = {verdict for verdict, _ in results}
    if {"reproduced", "not_reproduced"} <= verdicts:
        return "It holds under one allowed reading, and fails under another."
    sentences = []
    if reasons := ", or ".join(sorted({why for _, why in results if why})):
        mixed = verdicts - {"partial", "not_checkable"}
        sentences.append(f"Where partial, {reasons}." if mixed else f"{reasons.capitalize()}.")
    if again and again["flips"]:
        sentences.append("A second seed changes it.")
    return " ".join(sentences)


def plain(value: Any, digits: int = 17) -> Any:
    """A value as JSON would give it back: lists for arrays, and ``None`` for NaN."""
    encoded = json.dumps(value, default=lambda item: np.asarray(item).tolist())
    return json.loads(
        encoded,
        parse_float=lambda number: float(f"{float(number):.{digits}g}"),
        parse_constant=lambda _: None,
    )


def second_seed_file(chapter: str) -> Path:
    """Where ``make refresh`` records the measurements under the base seed plus one."""
    return DATA / "claims" / "second_seed" / f"{chapter}.json"
