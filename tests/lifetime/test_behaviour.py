import re
from dataclasses import replace

import numpy as np
import pytest

from uwlib import InfeasibleError, InputError, lifetime
from uwlib.lifetime.readings import problem_under
from uwlib.lifetime.solve import METHODS

CHAIN = {"sensors_m": [(0, 0, 300), (0, 0, 600), (0, 0, 900)], "rates_bps": 10, "relay_count": 2}
FLOWS = np.diag([30.0, 20, 10], k=-1)
each_method = pytest.mark.parametrize("method", METHODS)


@pytest.fixture(scope="module")
def case_a():
    return lifetime.random_problem(0, 20)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"sensors_m": [(0, 0, -1)]}, "sensors_m[0] has depth -1"),
        ({"sensors_m": np.ones((2001, 3))}, "the limit is 2,000"),
        ({"rates_bps": [1, 2]}, "give one number or 3"),
        ({"rates_bps": 0}, "at least one must be above 0"),
        ({"energy_j": [1, 0, 1]}, "energy_j[1]=0"),
        ({"relay_count": -1}, "relay_count=-1"),
        ({"relay_count": 10**6}, "at most 2000"),
        ({"range_m": float("nan")}, "range_m=nan"),
        ({"range_m": 1e9}, "Lower range_m"),
        ({"energy_model": "paper"}, "paper_energy or modem_energy"),
        ({"field_m": (10, 700)}, "leaves out sensor 2"),
        ({"flows_bps": FLOWS[1:, 1:]}, "must be (4, 4)"),
        ({"flows_bps": -FLOWS}, "flows_bps[1, 0]=-30"),
        ({"flows_bps": FLOWS.T}, "the buoy only receives"),
        ({"flows_bps": np.diag([30, 25, 10], k=-1)}, "does not balance at sensors 0 and 1"),
        ({"flows_bps": FLOWS, "capacity_bps": 15}, "has sensors 0 and 1 send up to 30"),
        ({"flows_bps": FLOWS, "range_m": 299}, "from sensor 0 to the buoy is 300 m"),
    ],
)
def test_a_bad_problem_is_refused_by_name(change, words):
    with pytest.raises(InputError, match=re.escape(words)):
        lifetime.Problem(**CHAIN | change)


@each_method
def test_a_network_that_cannot_be_routed_names_its_nodes(method):
    chain = CHAIN | {"relay_count": 0}
    gap = lifetime.Problem(**chain | {"sensors_m": [(0, 0, 300), (0, 0, 950), (0, 0, 990)]})
    with pytest.raises(InfeasibleError, match=r"from sensors 1 and 2\..*bridge"):
        lifetime.solve(gap, method)
    with pytest.raises(InfeasibleError, match="30 bit/s must pass through sensor 0,"):
        lifetime.solve(lifetime.Problem(**chain, capacity_bps=25), method)


def test_evaluate_checks_every_constraint():
    problem = lifetime.Problem(**CHAIN)
    good = lifetime.solve(problem, "orns").solution
    leaking = good.flows_bps.copy()
    leaking[4] *= 0.5
    for changed, solution, error, words in [
        (problem, replace(good, flows_bps=leaking), InfeasibleError, "balance at .*relay 0"),
        (replace(problem, capacity_bps=25), good, InfeasibleError, "above capacity_bps=25"),
        (replace(problem, range_m=200), good, InfeasibleError, "beyond range_m=200"),
        (problem, replace(good, relays_m=good.relays_m + 9), InfeasibleError, "leaves out relays"),
        (replace(problem, relay_count=1), good, InputError, "relay_count=1 is the most"),
        (problem, good.relays_m, InputError, "must be a Deployment"),
    ]:
        with pytest.raises(error, match=words):
            lifetime.evaluate(changed, solution)


@each_method
def test_the_same_seed_gives_the_same_plan(case_a, method):
    first, second = (lifetime.solve(case_a, method, seed=4).solution for _ in range(2))
    assert np.array_equal(first.relays_m, second.relays_m)
    assert np.array_equal(first.flows_bps, second.flows_bps)


@each_method
def test_without_time_the_answer_is_the_tree_of_least_energy(case_a, method):
    result = lifetime.solve(case_a, method, time_limit_s=0)
    tree = lifetime.Deployment(np.empty((0, 3)), lifetime.tree_flows(case_a))
    assert result.objective == pytest.approx(lifetime.evaluate(case_a, tree))
    assert result.status == "feasible"


@each_method
@pytest.mark.parametrize(
    "sensors_m", [[(0, 0, 0)], [(5, 5, 100)] * 3, [(400, 0, 0), (0, 500, 0)], [(0, 0, 87)]]
)
def test_degenerate_layouts_lose_nothing_beyond_a_relays_reception(method, sensors_m):
    problem = lifetime.Problem(sensors_m=sensors_m, rates_bps=50, relay_count=3)
    alone_s = lifetime.solve(problem, "routing").objective
    assert lifetime.solve(problem, method).objective >= alone_s * (0.5 - 1e-9)


@each_method
def test_a_silent_sensor_that_idles_to_death_sets_the_lifetime(method):
    idling = replace(lifetime.paper_energy(unit_m=1000), idle_w=0.5)
    changes = {"rates_bps": [10, 10, 0], "energy_j": [4e5, 4e5, 2], "energy_model": idling}
    assert lifetime.solve(lifetime.Problem(**CHAIN | changes), method).objective == pytest.approx(4)


def test_orns_follows_equations_13_to_15(case_a):
    before = lifetime.solve(case_a, "routing").solution
    result = lifetime.solve(replace(case_a, relay_count=1), "orns")
    (step,), after = result.history, result.solution.flows_bps
    lifetimes_s = lifetime.node_lifetimes(case_a, before)
    assert lifetimes_s[step.critical] == pytest.approx(lifetimes_s.min())
    assert np.array_equal(after[-1, :-1], before.flows_bps[step.critical])
    assert np.flatnonzero(after[step.critical]).tolist() == [21]
    assert step.lifetime_s == pytest.approx(result.objective)


def test_on_a_tree_orns_is_the_line_segment_method(case_a):
    tree = replace(case_a, flows_bps=lifetime.tree_flows(case_a))
    assert (np.count_nonzero(tree.flows_bps[1:], axis=1) == 1).all()
    orns, dca = (lifetime.solve(tree, method).solution.relays_m for method in ("orns", "dca"))
    assert orns == pytest.approx(dca)


def test_ra_only_lowers_its_relays_and_never_does_harm(case_a):
    afloat_m = lifetime.solve(case_a, "ra", seed=1, time_limit_s=0).solution.relays_m
    result = lifetime.solve(case_a, "ra", seed=1)
    relays_m = result.solution.relays_m
    assert sorted(relays_m[:, :2].tolist()) == sorted(afloat_m[:, :2].tolist())
    assert np.count_nonzero(relays_m[:, 2]) == len(result.history) > 0
    assert result.objective >= lifetime.solve(case_a, "routing").objective


@pytest.mark.slow
def test_joint_is_half_as_good_again_as_orns_in_case_a():
    problems = [lifetime.random_problem(seed, 40) for seed in range(5)]
    joint, orns = ([lifetime.solve(p, m).objective for p in problems] for m in ("joint", "orns"))
    assert np.median(joint) >= 1.5 * np.median(orns)


def test_rerouting_after_each_relay_never_loses_lifetime(case_a):
    lifetimes_s = [step.lifetime_s for step in lifetime.solve(case_a, "orns_reroute").history]
    assert (np.diff(np.log(lifetimes_s)) > -1e-6).all()
    assert lifetimes_s[-1] > lifetime.solve(case_a, "routing").objective


def test_joint_keeps_no_relay_that_it_can_spare(case_a):
    problem = replace(case_a, energy_model=lifetime.paper_energy(unit_m=1000), relay_energy_j=1e9)
    result = lifetime.solve(problem)
    relays_m = result.solution.relays_m
    assert len(relays_m)
    for relay in range(len(relays_m)):
        without = lifetime.reroute(problem, np.delete(relays_m, relay, axis=0))
        assert lifetime.evaluate(problem, without) < result.objective


@pytest.mark.parametrize("method", ["joint", "orns_reroute"])
def test_a_search_too_large_to_finish_does_not_start(method):
    with pytest.raises(InputError, match=r"the limit is .*'orns"):
        lifetime.solve(lifetime.Problem(**CHAIN | {"relay_count": 2000}), method)


def test_one_sensor_of_a_deployment_has_the_residual_share():
    problem = lifetime.random_problem(2, 40, *lifetime.CASES["D"])
    assert sorted(problem.energy_j) == [1e5] + [4e5] * 39
    assert problem.relay_count == 36
    with pytest.raises(InfeasibleError, match="was connected"):
        lifetime.random_sensors(0, 3, range_m=1)


def test_on_a_given_routing_the_residual_share_goes_to_the_first_to_die():
    full, weak = (
        lifetime.random_problem(2, 30, rf, routing=lifetime.split_flows) for rf in (1, 0.5)
    )
    alone = lifetime.Deployment([], lifetime.split_flows(full))
    assert np.array_equal(weak.flows_bps, alone.flows_bps)
    assert lifetime.evaluate(weak, alone) == pytest.approx(lifetime.evaluate(full, alone) / 2)


def test_a_split_serves_sensors_that_share_a_place():
    problem = lifetime.Problem(**CHAIN | {"sensors_m": [(0, 0, 0), (0, 0, 99), (0, 0, 99)]})
    assert lifetime.split_flows(problem)[:, 0] == pytest.approx([0, 20, 5, 5])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda p: lifetime.split_flows(p, "fair"), "shares='fair'"),
        (lambda p: lifetime.split_flows(p, nearest=0), "nearest=0"),
        (lambda p: lifetime.solve(p, "dca", takes="some"), "takes='some'"),
        (lambda _: lifetime.paper_energy(amplifier_j=0), "amplifier_j=0"),
        (lambda _: lifetime.random_problem(0, 20, routing="tree"), "routing='tree'"),
        (lambda _: problem_under({"distance": "miles"}, 0, 20), "distance='miles'"),
    ],
)
def test_a_bad_option_is_refused_by_name(case_a, call, words):
    with pytest.raises(InputError, match=words):
        call(case_a)


@pytest.mark.parametrize("view", ["side", "top"])
def test_the_plot_draws_every_link_and_relay(case_a, view):
    solution = lifetime.solve(case_a, "orns").solution
    *_, routes, relays = lifetime.plot(case_a, solution, view=view).collections
    assert len(routes.get_segments()) == np.count_nonzero(solution.flows_bps)
    assert len(relays.get_offsets()) == 6
