"""The one call from PuLP to HiGHS. Scale models to order one: HiGHS's tolerances are absolute."""

import math
from dataclasses import dataclass
from typing import Any

import highspy
import pulp


@dataclass(frozen=True)
class Outcome:
    """What HiGHS established. Where ``solved``, the model's variables hold a solution."""

    solved: bool
    infeasible: bool
    bound: float


def minimise(
    model: pulp.LpProblem, time_limit_s: float = math.inf, gap: float = 0.0, **options: Any
) -> Outcome:
    """Minimise to a relative ``gap``. ``options`` go to HiGHS, as in ``mip_max_nodes=100``.

    Status and bound come from HiGHS itself, since PuLP 3 calls a timed-out solve optimal.
    """
    if model.sense != pulp.LpMinimize:
        raise ValueError("negate the objective: PuLP versions disagree on a maximum's bound")
    limit = None if math.isinf(time_limit_s) else time_limit_s
    # Changing the thread count within a process makes later solves fail silently.
    solver = pulp.HiGHS(msg=False, threads=1, timeLimit=limit, gapRel=gap, gapAbs=0.0, **options)
    model.solve(solver)

    highs = model.solverModel
    status, info = highs.getModelStatus(), highs.getInfo()
    if status in (
        highspy.HighsModelStatus.kInfeasible,
        highspy.HighsModelStatus.kUnboundedOrInfeasible,
    ):
        return Outcome(solved=False, infeasible=True, bound=math.inf)
    if info.mip_node_count >= 0:
        bound = info.mip_dual_bound
    elif status == highspy.HighsModelStatus.kOptimal:
        bound = info.objective_function_value
    else:
        bound = -math.inf
    # PuLP 3 keeps the objective's constant from HiGHS, and PuLP 4 passes it on.
    constant = model.objective.constant - highs.getObjectiveOffset()[1]
    solved = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    return Outcome(solved=solved, infeasible=False, bound=bound + constant)
