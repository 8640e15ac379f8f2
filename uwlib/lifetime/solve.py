"""The chapter's entry points."""

from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from uwlib.common import checks
from uwlib.common.checks import Floats
from uwlib.common.solving import Run, solve_with
from uwlib.errors import InputError
from uwlib.lifetime.evaluate import checked_relays, evaluate
from uwlib.lifetime.problem import NO_RELAYS, Deployment, Problem
from uwlib.result import Result
from uwlib.seabed import gaps_named

if TYPE_CHECKING:
    from uwlib.lifetime.published.convex import Printed

METHODS = {
    "joint": "uwlib.lifetime.improved.joint:joint",
    "orns": "uwlib.lifetime.published.orns:orns",
    "orns_select": "uwlib.lifetime.published.orns_select:orns_select",
    "orns_reroute": "uwlib.lifetime.improved.orns_reroute:orns_reroute",
    "ra": "uwlib.lifetime.published.ra:ra",
    "dca": "uwlib.lifetime.published.dca:dca",
    "routing": "uwlib.lifetime.improved.routing:routing",
}


def solve(
    problem: Problem,
    method: str = "joint",
    seed: int = 0,
    time_limit_s: float | None = None,
    **options: Any,
) -> Result[Deployment]:
    """Place the relays. The objective is the time until the first node dies, in seconds.

    The paper's methods are ``orns`` (with ``solver="cvxpy"`` for the slower reference) and
    ``orns_select``; ``ra`` and ``dca`` are reconstructions of its baselines. A relay of ``dca``
    takes over one link or, with ``takes="all_links"``, all that the critical node sends. These
    four keep the starting routes. With ``position="centroid"``, the first two put each relay in
    the middle of its hull, and not at the best point. With ``minimise="power"``, the selection
    keeps the relays that save power, and not the fewest.

    Ours choose the routes anew: ``routing`` places no relay, ``orns_reroute`` re-routes after
    each step of ORNS, and ``joint`` also moves the relays and gives a bound. Its options are
    ``swaps``, its attempts to place a relay anew, ``moves``, the steps of its last descent,
    ``boxes``, the size of the branch and bound that it runs for a single relay, and ``rounds`` of
    further search and branching, which end at a gap of 1%. By default it runs none without a time
    limit, and with one it goes on while they help. Give ``rounds`` for a repeatable result.

    Only ``joint`` and ``routing`` heed a seabed, power levels and ``half_duplex``; the others
    refuse them. Only ``joint`` can start from a network that has no routing without relays.

    A time limit stops the routing programs too. If none has a routing by then, traffic takes the
    paths of least energy that have room, which can live far less long. The limit cannot cut short
    pricing the links, finding those paths, bridging, placing one relay or the final check. Where
    ``capacity_bps`` is so tight that those paths leave a sensor out, the program runs on until
    it has its first routing.

    >>> deep = Problem(sensors_m=[(0, 0, 400)], rates_bps=100, relay_count=1)
    >>> solve(deep, "orns").solution.relays_m.round().tolist()
    [[0.0, 0.0, 200.0]]
    """
    with gaps_named(problem.seabed, problem.nodes_m()):
        return solve_with(
            METHODS,
            method,
            problem,
            evaluate,
            seed=seed,
            time_limit_s=time_limit_s,
            options=options,
            maximise=True,
        )


def reroute(problem: Problem, relays_m: ArrayLike = ()) -> Deployment:
    """The routing of longest lifetime through relays at the given positions."""
    from uwlib.lifetime.routing import rerouted

    return rerouted(problem, checked_relays(problem, relays_m))


def tree_flows(problem: Problem) -> Floats:
    """A value for ``flows_bps`` in which all traffic takes its path of least energy."""
    from uwlib.lifetime.routing import tree_flows_bps

    return tree_flows_bps(problem)


def split_flows(
    problem: Problem, shares: str = "equal", nearest: int | None = None, upper: str = "path"
) -> Floats:
    """A value for ``flows_bps`` in which each node splits its traffic among its upper neighbours.

    These are the nodes in range with a shorter ``"path"`` to the buoy, a ``"cheaper"`` one or one
    of fewer ``"hops"``, or else those that are ``"nearer"`` to it or ``"shallower"``. Only the
    ``nearest`` few are used, if that is given. Like ``tree_flows``, it ignores the capacity.

    The ``shares`` are ``"equal"``, inverse to the energy of a bit (``"by_cost"``) or to the length
    (``"by_distance"``), or in proportion to the receivers' batteries (``"by_energy"``). With
    ``"direct"`` they are equal, but a node in range of the buoy sends all to it.

    >>> two = Problem(sensors_m=[(0, 0, 200), (0, 100, 400)], rates_bps=10, relay_count=0)
    >>> split_flows(two).tolist()
    [[0.0, 0.0, 0.0], [15.0, 0.0, 0.0], [5.0, 5.0, 0.0]]
    """
    from uwlib.lifetime.routing import split_flows_bps

    checks.choice("shares", shares, ("equal", "by_cost", "by_distance", "by_energy", "direct"))
    checks.choice("upper", upper, ("path", "cheaper", "hops", "nearer", "shallower"))
    most = len(problem.sensors_m) if nearest is None else nearest
    return split_flows_bps(problem, shares, checks.integer("nearest", most, least=1), upper)


def printed_program(problem: Problem, hull_weights: ArrayLike | None = None) -> "Printed":
    """Solve problem (27), as the paper prints it, for the first relay.

    The answer has ``position_m``, ``claimed_distance_m``, ``true_distance_m``,
    ``claimed_lifetime_s`` and ``true_lifetime_s``. ``hull_weights`` pins the relay to one point
    of the hull: a weight for the critical node, then one for each of its receivers.
    """
    from uwlib.lifetime.published.convex import as_printed
    from uwlib.lifetime.published.network import Network
    from uwlib.lifetime.routing import starting_flows_bps

    network = Network(problem, Deployment(NO_RELAYS, starting_flows_bps(problem, Run())))
    corners = 1 + len(network.receivers(network.critical()))
    if corners == 1:
        raise InputError(f"the critical node, sensor {network.critical() - 1}, sends nothing.")
    if hull_weights is None:
        return as_printed(network, None)
    weights = checks.each("hull_weights", hull_weights, corners, least=0)
    if abs(weights.sum() - 1) > 1e-9:
        raise InputError(f"hull_weights={weights.tolist()} must add up to 1.")
    return as_printed(network, weights)
