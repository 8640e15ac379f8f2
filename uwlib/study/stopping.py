"""A planner's search that its time limit stopped."""

from typing import Any

from uwlib.common.solving import OPTIMAL_GAP, Found, certify
from uwlib.result import Result


def better_of(result: Result[Any], rival: Result[Any], *, maximise: bool = False) -> Result[Any]:
    """The search's own result or, if a baseline beats it, that one under the search's bound."""
    lead = rival.objective - result.objective
    if (lead if maximise else -lead) <= OPTIMAL_GAP * abs(result.objective):
        return result
    found = Found(rival.solution, result.bound)
    return certify(found, rival.objective, result.runtime_s, maximise=maximise)


def out_of_time(result: Result[Any], time_limit_s: float | None) -> str:
    """A warning where the limit came before a proof, or else nothing."""
    if time_limit_s is None or result.runtime_s < time_limit_s or result.status == "optimal":
        return ""
    gap = "" if result.gap is None else f", and its optimality gap is {result.gap:,.1%}"
    return (
        f"Time ran out at time_limit_s={time_limit_s:g}. This is the best plan found by then{gap}. "
        "Raise time_limit_s for a better plan or a smaller gap."
    )
