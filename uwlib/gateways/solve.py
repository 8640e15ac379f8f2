"""The chapter's entry points."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.common.solving import solve_with
from uwlib.errors import InfeasibleError, InputError
from uwlib.gateways.choice import Choice
from uwlib.gateways.evaluate import checked_placement, evaluate
from uwlib.gateways.problem import MOST_CANDIDATES, MOST_SENSORS, Placement, Problem
from uwlib.result import Result
from uwlib.seabed import gaps_named

if TYPE_CHECKING:
    import pandas as pd

_SEARCHES = {
    "exhaustive": "uwlib.gateways.published.exhaustive:exhaustive",
    "greedy": "uwlib.gateways.published.greedy:greedy",
    "interchange": "uwlib.gateways.published.interchange:interchange",
    "random": "uwlib.gateways.published.random:random",
}
METHODS = {
    "exact": "uwlib.gateways.improved.exact:exact",
    "milp": "uwlib.gateways.published.milp:milp",
    **_SEARCHES,
}
SELECT_METHODS = {"exact": "uwlib.gateways.improved.median:median", **_SEARCHES}


def solve(
    problem: Problem,
    method: str = "exact",
    seed: int = 0,
    time_limit_s: float | None = None,
    **options: Any,
) -> Result[Placement]:
    """Place the gateways. The objective is the mean delay of a packet, in seconds.

    ``exact`` is ours, and stops early at a proven ``target_gap`` if given one. The paper's are
    ``milp``, ``exhaustive``, ``greedy``, ``interchange`` and ``random``. The last returns its
    first draw; with ``draws=100`` the mean of its ``history`` is the paper's baseline.
    ``interchange`` may move any one gateway a step. With ``exchange="cumulative"`` it also keeps
    all but one gateway of every earlier step, and with ``"weakest"`` it may move only the gateway
    that is missed least.

    A time limit cannot cut short building the graph and its shortest paths, finding a first
    placement that serves every sensor, or the final check. Where capacity binds, that first
    placement can take many tries, and each routing of a placement is a linear program that runs
    to its end. In the flow program, HiGHS reads the clock only between its own steps.
    """
    from uwlib.gateways.network import Network

    checks.choice("method", method, METHODS)
    with gaps_named(problem.seabed, problem.sensors_m):
        return solve_with(
            METHODS,
            method,
            Network.of(problem),
            lambda _, solution: evaluate(problem, solution),
            seed=seed,
            time_limit_s=time_limit_s,
            options=options,
        )


def select(
    delays_s: ArrayLike,
    count: int,
    method: str = "exact",
    seed: int = 0,
    time_limit_s: float | None = None,
    **options: Any,
) -> Result[Placement]:
    """Choose ``count`` columns of a sensor-by-candidate delay matrix for the least mean delay.

    Each sensor uses its nearest chosen candidate, and ``inf`` marks a pair with no path. The
    methods are those of ``solve`` without ``milp``, which needs the links.

    A time limit cannot cut short a few passes over the matrix, or the listing of all pairs of
    candidates in ``interchange``. Where ``inf`` entries leave a greedy cover of the sensors larger
    than ``count``, the search for a smaller one runs to its end too.

    >>> result = select([[1, 4, 9], [8, 5, 1], [2, 3, 7]], count=2)
    >>> result.solution, round(result.objective, 3), result.status
    ((0, 2), 1.333, 'optimal')
    """
    delays = checks.array("delays_s", delays_s)
    if delays.ndim != 2 or not delays.size:
        raise InputError(
            f"delays_s has shape {delays.shape}; it needs a row a sensor and a column a candidate."
        )
    if len(delays) > MOST_SENSORS or delays.shape[1] > MOST_CANDIDATES:
        raise InputError(
            f"delays_s has shape {delays.shape}; the limit is {(MOST_SENSORS, MOST_CANDIDATES)}."
        )
    if not (delays >= 0).all():
        row, column = np.argwhere(~(delays >= 0))[0]
        raise InputError(
            f"delays_s[{row}, {column}]={delays[row, column]} must be at least 0 (inf: no path)."
        )
    count = min(checks.integer("count", count, least=1), delays.shape[1])
    if (stranded := np.flatnonzero(np.isinf(delays).all(axis=1))).size:
        raise InfeasibleError(
            f"{checks.listed('sensor', stranded)} can reach no candidate: every delay is infinite. "
            "Add a candidate within reach."
        )

    def mean_delay_s(_: Choice, solution: Placement) -> float:
        columns = checked_placement(solution, delays.shape[1], count)
        return float(delays[:, list(columns)].min(axis=1).mean())

    return solve_with(
        SELECT_METHODS,
        method,
        Choice(delays / len(delays), count),
        mean_delay_s,
        seed=seed,
        time_limit_s=time_limit_s,
        options=options,
    )


def path_delays(problem: Problem) -> Floats:
    """The delay in seconds of the quickest path from each sensor (row) to each candidate."""
    from uwlib.gateways.network import Graph

    return Graph(problem).path_delays_s()


def route(problem: Problem, solution: Iterable[int]) -> "pd.DataFrame":
    """The links that carry traffic in a best routing to the given gateways.

    Columns: ``sensor`` (the sender), ``receiver``, ``to_gateway`` (whether the receiver is a
    candidate's number or a sensor's), ``flow_pps`` and ``delay_s``.
    """
    import pandas as pd

    from uwlib.gateways.network import Graph

    placement = checked_placement(solution, len(problem.candidates_m), problem.count)
    evaluate(problem, placement)  # Names the cause where there is no routing.
    graph = Graph(problem)
    flows_pps = graph.flows_pps(placement)
    assert flows_pps is not None
    to_gateway = graph.heads >= graph.sensors
    links = {
        "sensor": graph.tails,
        "receiver": graph.heads - graph.sensors * to_gateway,
        "to_gateway": to_gateway,
        "flow_pps": flows_pps,
        "delay_s": graph.hops_s,
    }
    return pd.DataFrame(links)[flows_pps > 1e-9 * problem.rates_pps.min()].reset_index(drop=True)
