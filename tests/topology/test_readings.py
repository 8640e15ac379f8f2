"""The generator on a wide field, and the designs that the readings compare."""

import time

import numpy as np
import pytest

from benchmarks.record import timed
from uwlib import InfeasibleError, InputError, topology
from uwlib.study.claims import Ledger
from uwlib.study.recording import read_trials, trials_file
from uwlib.topology import layouts
from uwlib.topology.readings import AREAS_M2, WEIGHTS, Layout, colony_options, scenario_options

WIDE_M2 = AREAS_M2["wide"]


@pytest.mark.parametrize(("index", "area_m2"), [(0, 4e8), (3, 3e8), (7, WIDE_M2), (7, 32e6)])
def test_the_quick_test_changes_no_layout(index, area_m2, monkeypatch):
    def drawn():
        return [topology.scenario(index, seed, area_a_point_m2=area_m2) for seed in range(4)]

    quick = drawn()
    monkeypatch.setattr(layouts, "_stranded", lambda _: False)
    for one, other in zip(quick, drawn(), strict=True):
        assert np.array_equal(one.underwater_m, other.underwater_m)


def test_the_largest_scenario_fills_the_wide_field_and_is_feasible():
    problem = topology.scenario(11, area_a_point_m2=WIDE_M2, coverage=2)
    assert np.ptp(problem.surface_m[:, :2], axis=0).prod() == pytest.approx(50 * WIDE_M2, rel=0.1)
    assert topology.solve(problem, "greedy").status == "feasible"


def test_a_field_too_wide_to_link_is_refused(monkeypatch):
    monkeypatch.setattr(layouts, "MOST_DRAWS", 20)
    with pytest.raises(InfeasibleError, match="Lower area_a_point_m2"):
        topology.scenario(7, area_a_point_m2=1e10)


@pytest.mark.parametrize("area_m2", [0, 150, float("nan"), "wide"])
def test_an_area_is_checked(area_m2):
    with pytest.raises(InputError, match="area_a_point_m2"):
        topology.scenario(0, area_a_point_m2=area_m2)


@pytest.mark.parametrize(
    ("prefer", "relays", "buoys"), [("next", 1, 1), ("own", 2, 2), ("nearest", 2, 1)]
)
def test_the_order_of_greedys_table(prefer, relays, buoys):
    # The second relay is nearer than a buoy, and the second buoy is further than the ship.
    problem = topology.Problem(
        monitors_m=[(0, 0, 1100)],
        underwater_m=[(0, 0, 1000), (0, 0, 700)],
        surface_m=[(0, 0, 0), (-6e3, 0, 0)],
        edge_m=[(2e3, 0, 0)],
        aerial_m=[(20e3, 0, -500)],
        stations_m=[(40e3, 0, 0)],
    )
    design = topology.solve(problem, "greedy", prefer=prefer).solution
    assert topology.assess(problem, design).cost == 15 * relays + 10 * buoys + 18


@pytest.mark.parametrize("weight", [2e5, 1e6, 2e8])
@pytest.mark.parametrize("seed", range(4))
def test_a_lighter_optimum_is_that_of_exhaustive_search(seed, weight):
    layout = Layout(0, seed, WIDE_M2)
    found, _ = layout.lighter_optimum(weight)
    expected = topology.solve(layout.problem(weight), "exhaustive").objective
    assert found.value(weight) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_the_two_single_aims_are_the_ends_of_the_front(seed):
    layout = Layout(1, seed, WIDE_M2)
    front, gentlest = topology.front(layout.problem()), layout.least_drain()
    assert (gentlest.cost, gentlest.drain) == pytest.approx(
        (front.costs[-1], front.peak_drains[-1]), rel=1e-6, abs=0
    )
    assert {each.cost for each in layout.blind_designs((0, 1, 2))} == {front.costs[0]}


def test_every_option_of_the_ledger_has_a_meaning():
    readings = Ledger.of("topology").readings
    assert readings.choices["field"].options.keys() == AREAS_M2.keys()
    assert readings.choices["weight"].options.keys() == WEIGHTS.keys()
    for reading in readings.tried():
        problem = topology.scenario(0, **scenario_options(reading))
        topology.solve(problem, "aco", iterations=1, **colony_options(reading))
        topology.solve(problem, "greedy", prefer=reading["greedy"])


def test_a_layout_takes_its_readings_depth_and_frequency():
    reading = Ledger.of("topology").readings.parse("as_written, depth=shelf, frequency=25_khz")
    problem = Layout(7, 0, **scenario_options(reading)).problem()
    assert problem.frequency_hz == 25_000
    assert 50 <= problem.monitors_m[:, 2].min() < problem.monitors_m[:, 2].max() <= 200
    assert 0 < problem.underwater_m[:, 2].min() < problem.underwater_m[:, 2].max() <= 210


@pytest.mark.parametrize("deepest_m", [0, 4_001, float("nan"), "shelf"])
def test_a_depth_is_checked(deepest_m):
    with pytest.raises(InputError, match="deepest_m"):
        topology.scenario(0, deepest_m=deepest_m)


def test_the_timing_claims_do_not_use_a_coarse_clock(monkeypatch):
    # On Windows these tick every 15.6 ms, and greedy takes about 1 ms.
    for clock in ("time", "monotonic", "process_time"):
        monkeypatch.setattr(time, clock, lambda: 0.0)
    assert timed(topology.solve, topology.scenario(0), "greedy")[1] > 0


def test_the_caveat_on_the_weak_baseline_quotes_the_record():
    trials = read_trials(trials_file("topology", "as_written"))
    for cost in trials[trials.scenario == 7][["own_cost", "next_cost"]].mean():
        assert f"{cost:,.0f}" in Ledger.of("topology").claims["aco-outlives-greedy"].caveat


def test_the_tuned_colony_changes_only_what_the_paper_leaves_open():
    readings = Ledger.of("topology").readings
    tuned = readings.parse("as_written, colony=exploring")
    assert not readings.departures(tuned, "aco-near-optimal-small")
    assert colony_options(tuned).items() > colony_options(readings.named["as_written"]).items()
    assert {reading["colony"] for reading in readings.named.values()} == {"default"}


def test_a_reading_without_a_colony_takes_the_defaults():
    options = colony_options({"path": "alone", "reset": "ant"})
    assert options == {"local_reset": "ant", "path_cost": "whole"}


def test_fewer_restarts_prove_the_same_optimum():
    problem = topology.scenario(1, area_a_point_m2=WIDE_M2)
    expected = topology.solve(problem, "exhaustive").objective
    assert topology.solve(problem, restarts=1).objective == pytest.approx(expected, rel=1e-6)
    with pytest.raises(InputError, match="restarts"):
        topology.solve(problem, restarts=0)
