"""The claims ledger: what a paper states, the rule that decides it, and the verdict."""

import json
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from simpleeval import EvalWithCompoundTypes

from uwlib.common.paths import DATA

VERDICTS = ("reproduced", "partial", "not_reproduced", "not_checkable")
_FUNCTIONS = {function.__name__: function for function in (abs, all, any, len, max, min, sum, zip)}
_UNDEFINED = "A measurement is undefined at these parameters."

Measured = Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One ``[[claim]]`` of ``data/claims/CHAPTER.toml``."""

    id: str
    source: str
    statement: str
    published: Any = None
    rule: str | None = None
    """An expression in the measured values and ``published``. True means reproduced."""
    partial: str | None = None
    """A weaker expression, tried where the rule fails."""
    reason: str | None = None
    """Why the claim has no rule and cannot be checked."""
    note: str | None = None
    """What the measured names mean, and where a threshold comes from."""
    basis: str | None = None
    """``"fitted"`` or ``"by construction"`` where agreement is no evidence."""
    timing: bool = False
    """Whether the measurement depends on a clock."""

    def __post_init__(self) -> None:
        if (self.rule is None) == (self.reason is None):
            raise ValueError(
                f"claim {self.id!r} needs either a rule or the reason that it has none"
            )

    def verdict(self, measured: Measured) -> str:
        if self.rule is None or _undefined(list(measured.values())):
            return "not_checkable"
        names = {**measured, "published": self.published}
        holds = EvalWithCompoundTypes(names=names, functions=dict(_FUNCTIONS)).eval
        if holds(self.rule):
            return "reproduced"
        return "partial" if self.partial and holds(self.partial) else "not_reproduced"


@dataclass(frozen=True)
class Ledger:
    """A chapter's claims, and the notebook parameters under which they are about the paper."""

    chapter: str
    paper: Mapping[str, str]
    claims: Mapping[str, Claim]
    setting: Mapping[str, Mapping[str, Any]]
    second_seed: Mapping[str, Measured]

    @classmethod
    def of(cls, chapter: str) -> "Ledger":
        content = tomllib.loads((DATA / "claims" / f"{chapter}.toml").read_text(encoding="utf-8"))
        claims = {entry["id"]: Claim(**entry) for entry in content["claim"]}
        repeated = second_seed_file(chapter)
        again = json.loads(repeated.read_text(encoding="utf-8")) if repeated.exists() else {}
        return cls(chapter, content["paper"], claims, content.get("setting", {}), again)

    def entry(self, claim_id: str, measured: Measured, *, applies: bool = True) -> dict[str, Any]:
        """A claim with its verdict. One that changes under the second base seed is partial."""
        claim = self.claims[claim_id]
        verdict, second_seed = claim.verdict(measured), None
        again = self.second_seed.get(claim_id, measured)
        if applies and again != measured and again.keys() == measured.keys() and not claim.timing:
            other = claim.verdict(again)
            second_seed = {
                "measured": {name: again[name] for name in measured},
                "verdict": other,
                "flips": other != verdict,
            }
            verdict = verdict if other == verdict else "partial"
        return {
            "chapter": self.chapter,
            **vars(claim),
            "measured": dict(measured) or None,
            "verdict": verdict,
            "reason": (claim.reason or _UNDEFINED) if verdict == "not_checkable" else None,
            "second_seed": second_seed,
            "applies_to_paper": applies,
        }


def _undefined(value: Any) -> bool:
    return any(map(_undefined, value)) if isinstance(value, list) else value is None


def second_seed_file(chapter: str) -> Path:
    """Where ``make refresh`` records the measurements under the base seed plus one."""
    return DATA / "claims" / "second_seed" / f"{chapter}.json"
