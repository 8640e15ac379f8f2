"""One claim of a paper, and what its rule says of the measurements under one reading."""

import ast
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from simpleeval import EvalWithCompoundTypes

from uwlib.study.published import Published, off_by_two

VERDICTS = ("reproduced", "partial", "not_reproduced", "not_checkable")
ROLES = ("headline", "detail", "derivation", "note")
_FUNCTIONS = {
    function.__name__: function
    for function in (abs, all, any, len, max, min, range, sum, zip, math.log, math.sqrt)
}
_NEGATED = {"reproduced": "not_reproduced", "not_reproduced": "reproduced"}

Measured = Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One ``[[claim]]`` of a ledger. ``book/reference/formats.md`` explains its keys."""

    id: str
    source: str
    statement: str
    role: str = "detail"
    published: Published = None
    where: Mapping[str, str] | None = None
    rule: str | None = None
    partial: str | None = None
    too_close: str | None = None
    one_sided: bool = False
    only_compatible: bool = False
    reverse: Mapping[str, Any] | None = None
    explained_by: Mapping[str, str] | None = None
    reason: str | None = None
    criterion: str | None = None
    caveat: str | None = None
    note: str | None = None
    basis: str | None = None
    timing: bool = False
    shown: Mapping[str, Any] | None = None
    evidence: str | None = None
    correct_model: str | None = None
    replaced: Mapping[str, Any] | None = None

    def __post_init__(self) -> None:
        if (self.rule is None) == (self.reason is None):
            raise ValueError(
                f"claim {self.id!r} needs either a rule or the reason that it has none"
            )
        if self.role not in ROLES:
            raise ValueError(f"claim {self.id!r} needs one of the roles {', '.join(ROLES)}")

    def verdict(self, measured: Measured) -> str:
        return self.judged(measured)[0]

    def judged(self, measured: Measured) -> tuple[str, str | None]:
        """The verdict under one reading and, if that is partial, why."""
        claim = self.as_measured(measured)
        if "published" in measured:  # A notebook may try a value of its own.
            claim = replace(claim, published=measured["published"])
        if not claim.rule or _undefined(list(measured.values())) or not claim.measures(measured):
            return "not_checkable", None
        if claim.too_close and claim.evaluate(claim.too_close, measured):
            return "partial", "it is too close to call"
        if claim.passes(measured, claim.published):
            if claim.is_blunt(measured):
                return "partial", "the paper gives too little to tell its value from half or double"
            return "reproduced", None
        if claim.partial and claim.evaluate(claim.partial, measured):
            return "partial", "only a weaker form holds"
        return "not_reproduced", None

    def passes(self, measured: Measured, published: Published) -> bool:
        """Whether the rule would hold, had the paper printed this value."""
        return bool(self.rule and self.evaluate(self.rule, {**measured, "published": published}))

    def is_blunt(self, measured: Measured) -> bool:
        if self.published is None or self.one_sided:
            return False
        return any(self.passes(measured, wrong) for wrong in off_by_two(self.published))

    def opposite(self, measured: Measured) -> str:
        """The verdict on the reverse ordering, by the same rule. Failing that, on the negation."""
        swaps = self.reverse["measured"] if self.reverse else {}
        verdict = self.verdict(measured)
        if not swaps or verdict == "not_checkable" or not _names(swaps.values()) <= {*measured}:
            return _NEGATED.get(verdict, verdict)
        return self.verdict({**measured, **{n: evaluate(swaps[n], measured) for n in swaps}})

    def evaluate(self, expression: str, measured: Measured) -> Any:
        return evaluate(expression, {"published": self.published, **measured}, self.where)

    def measures(self, measured: Measured) -> bool:
        """Whether these are all the values that the claim's expressions need."""
        shown = (self.shown or {}).get("value")
        where = self.where or {}
        needed = _names((self.rule, self.partial, self.too_close, shown, *where.values()))
        return needed <= {*measured, *where, "published"}

    def as_measured(self, measured: Measured) -> "Claim":
        """The latest rule for which these are the measurements. A user's notebook may be older."""
        if self.measures(measured):
            return self
        former = self.former()
        return former.as_measured(measured) if self.replaced else former

    def former(self) -> "Claim":
        """The claim under the rule that was replaced, if any, and without its later additions."""
        rules: dict[str, Any] = {"too_close": None, "shown": None, "replaced": None}
        if self.replaced:
            rules |= {"where": None, "partial": None, "one_sided": True, "reverse": None}
            rules |= self.replaced
        return replace(self, **rules)


def evaluate(expression: str, names: Measured, where: Mapping[str, str] | None = None) -> Any:
    """The value of an expression, in which ``where`` defines further names, each from the last."""
    for name, definition in (where or {}).items():
        names = {**names, name: evaluate(definition, names)}
    evaluator = EvalWithCompoundTypes(names=names, functions=dict(_FUNCTIONS))
    return evaluator.eval(expression, previously_parsed=_parsed(expression))


@cache
def _parsed(expression: str) -> ast.AST:
    return EvalWithCompoundTypes.parse(expression)


def _names(expressions: Iterable[str | None]) -> set[str]:
    return {name for expression in expressions if expression for name in _read_by(expression)}


@cache
def _read_by(expression: str) -> set[str]:
    names = [node for node in ast.walk(_parsed(expression)) if isinstance(node, ast.Name)]
    loop_variables = {name.id for name in names if isinstance(name.ctx, ast.Store)}
    return {name.id for name in names} - loop_variables - _FUNCTIONS.keys()


def _undefined(value: Any) -> bool:
    return any(map(_undefined, value)) if isinstance(value, list) else value is None
