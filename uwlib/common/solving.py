"""The path from a method's name to a checked ``Result``, the same in every chapter.

A method is a function ``(problem, run, **options) -> Found``. It never builds a ``Result``:
``certify`` does, from the chapter's independent ``evaluate``.
"""

import copy
import inspect
import math
import pkgutil
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from uwlib.common import checks
from uwlib.common.clock import CLOCK
from uwlib.errors import InputError
from uwlib.result import Result

OPTIMAL_GAP = 1e-6

Item = TypeVar("Item")


class OutOfTime(Exception):
    """Abandons a step at the time limit. The method catches it, and returns its incumbent."""


@dataclass(frozen=True)
class Found:
    """A method's answer. ``bound`` must be proven over all solutions of the problem."""

    solution: Any
    bound: float | None = None
    history: Sequence[Any] = ()


class Run:
    """The random generator and the clock of one call."""

    def __init__(self, seed: int = 0, time_limit_s: float | None = None) -> None:
        self.rng = np.random.default_rng(checks.integer("seed", seed, least=0))
        self._limit_s = math.inf
        if time_limit_s is not None:
            self._limit_s = checks.number("time_limit_s", time_limit_s, least=0)
        self._start_s = CLOCK.now_s()

    @property
    def elapsed_s(self) -> float:
        return CLOCK.now_s() - self._start_s

    @property
    def remaining_s(self) -> float:
        """Infinite without a limit."""
        return max(0.0, self._limit_s - self.elapsed_s)

    @property
    def expired(self) -> bool:
        return self.remaining_s == 0

    def check(self) -> None:
        """Raise ``OutOfTime`` if the run has expired."""
        if self.elapsed_s >= self._limit_s:
            raise OutOfTime

    def checked(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items, with a ``check`` before each."""
        for item in items:
            self.check()
            yield item

    def overtime(self) -> "Run":
        """The same run with a later limit, to round off an answer within twice the first."""
        longer = copy.copy(self)
        longer._limit_s = 1.5 * self._limit_s + 0.02
        return longer


def solve_with(
    methods: Mapping[str, str],
    method: str,
    problem: Any,
    evaluate: Callable[[Any, Any], float],
    *,
    seed: int,
    time_limit_s: float | None,
    options: Mapping[str, Any],
    maximise: bool = False,
) -> Result[Any]:
    """Run one of ``methods`` and check what it found.

    Methods are given as ``"module:function"``, so that a solver library loads only when a
    method needs it.
    """
    function = pkgutil.resolve_name(methods[checks.choice("method", method, methods)])
    allowed = [
        name
        for name, parameter in inspect.signature(function).parameters.items()
        if parameter.kind is parameter.KEYWORD_ONLY
    ]
    for name in options:
        if name not in allowed:
            raise InputError(
                f"method={method!r} has no option {name!r}; "
                f"it takes {', '.join(allowed) or 'none'}."
            )
    run = Run(seed, time_limit_s)
    found = function(problem, run, **options)
    runtime_s = run.elapsed_s
    return certify(found, evaluate(problem, found.solution), runtime_s, maximise=maximise)


def certify(
    found: Found, objective: float, runtime_s: float, *, maximise: bool = False
) -> Result[Any]:
    """Work out the gap and the status of an evaluated solution."""
    objective, bound, gap = float(objective), found.bound, None
    if bound is not None and not math.isfinite(bound):
        bound = None
    if bound is not None:
        slack = bound - objective if maximise else objective - bound
        if slack < -OPTIMAL_GAP * abs(objective):
            raise RuntimeError(f"a fault in uwlib: objective {objective} beats its bound {bound}.")
        if slack <= 0:
            bound, gap = objective, 0.0
        else:
            bound, gap = float(bound), float(slack / abs(objective)) if objective else math.inf
    return Result(
        solution=found.solution,
        objective=objective,
        bound=bound,
        gap=gap,
        status="optimal" if gap is not None and gap <= OPTIMAL_GAP else "feasible",
        runtime_s=runtime_s,
        history=tuple(found.history),
    )
