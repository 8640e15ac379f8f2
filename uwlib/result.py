"""What every solver returns."""

from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

Solution = TypeVar("Solution")


@dataclass(frozen=True, kw_only=True)
class Result(Generic[Solution]):
    """A checked solution, with what is proven about it."""

    solution: Solution
    """The plan, in the form that the chapter's ``evaluate`` takes."""
    objective: float
    """Its value, as computed by ``evaluate``."""
    bound: float | None
    """A value that no solution can beat, or ``None`` where the method proves nothing."""
    gap: float | None
    """``|objective - bound| / |objective|``, or ``None`` without a bound."""
    status: Literal["optimal", "feasible"]
    """``"optimal"`` only where the gap is at most 1e-6."""
    runtime_s: float
    """Wall time of the method, without the final check and Numba's compilation."""
    history: tuple[Any, ...] = field(default=(), repr=False)
    """The method's progress, one entry a step. Each method says what an entry holds."""
