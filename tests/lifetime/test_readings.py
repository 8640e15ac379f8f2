"""The options of the ledger, and the rules that judge them."""

import time
from dataclasses import replace
from itertools import pairwise
from unittest import mock

import numpy as np
import pytest

from uwlib import InputError, lifetime
from uwlib.lifetime.readings import problem_under
from uwlib.study import catalog
from uwlib.study.claims import Ledger

LEDGER = Ledger.of("lifetime")


def under(changes, seed=0, sensors=30):
    return problem_under(LEDGER.readings.parse(f"as_written, {changes}"), seed, sensors)


@pytest.mark.parametrize("choice", ["distance", "amplifier", "routing", "radius", "rf", "upper"])
def test_each_option_gives_another_network(choice):
    options = LEDGER.readings.choices[choice].options
    problems = [under(f"{choice}={option}", sensors=60) for option in options]
    totals_s = {lifetime.solve(problem, "orns").objective for problem in problems}
    assert len(totals_s) == len(options)


@pytest.mark.parametrize(
    ("shares", "to_buoy"),
    [("equal", 1 / 2), ("by_distance", 1 / 5), ("by_energy", 2 / 3), ("direct", 1)],
)
def test_the_shares_of_a_split(shares, to_buoy):
    sensors_m = [(0, 0, 300), (0, 0, 400)]
    two = lifetime.Problem(sensors_m=sensors_m, rates_bps=1, energy_j=[1, 2], relay_count=0)
    assert lifetime.split_flows(two, shares)[2] == pytest.approx([to_buoy, 1 - to_buoy, 0])


def test_a_node_with_no_shallower_neighbour_sends_round_the_gap():
    sensors_m = [(300, 0, 300), (700, 0, 100)]
    two = lifetime.Problem(sensors_m=sensors_m, rates_bps=1, relay_count=0)
    assert lifetime.split_flows(two, upper="shallower").tolist() == np.diag([2, 1], -1).tolist()


def test_the_centroid_is_drawn_into_range():
    def relay_m(*receivers_m):
        """For a weak sender under the buoy, whose receivers send straight to the buoy."""
        count = len(receivers_m)
        flows_bps = np.zeros((count + 2, count + 2))
        flows_bps[1, 2:] = flows_bps[2:, 0] = 1
        problem = lifetime.Problem(
            sensors_m=[(0, 0, 200), *receivers_m],
            rates_bps=[count] + [0] * count,
            energy_j=[1] + [4e5] * count,
            flows_bps=flows_bps,
            relay_count=1,
        )
        return lifetime.solve(problem, "orns", position="centroid").solution.relays_m[0]

    assert relay_m((90, 0, 50), (0, 90, 50)) == pytest.approx([30, 30, 100])
    assert relay_m((-450, 0, 200), *[(450, 0, 200)] * 3) == pytest.approx([50, 0, 200], abs=2)


@pytest.mark.parametrize("position", ["best", "centroid"])
@pytest.mark.parametrize("seed", range(3))
def test_each_selection_keeps_the_lifetime_and_wins_on_its_own_aim(position, seed):
    problem = under("routing=by_cost", seed)
    results = [
        lifetime.solve(problem, "orns_select", position=position, minimise="count"),
        lifetime.solve(problem, "orns_select", position=position, minimise="power"),
        lifetime.solve(problem, "orns", position=position),
    ]
    assert all(each.objective >= results[-1].objective * (1 - 1e-9) for each in results)
    assert all(len(a.solution.relays_m) <= len(b.solution.relays_m) for a, b in pairwise(results))
    links = [lifetime.links(problem, each.solution) for each in results]
    powers_w = [each.flow_bps @ problem.energy_model.send_j(each.length_m) for each in links]
    assert powers_w[1] <= min(powers_w) * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_with_flat_costs_and_optimal_routes_orns_can_at_best_tie(seed):
    problem = under("distance=km, amplifier=mj, routing=lp", seed, sensors=80)
    alone_s = lifetime.solve(replace(problem, relay_count=0), "orns").objective
    steps_s = [step.lifetime_s for step in lifetime.solve(problem, "orns").history]
    assert max(steps_s) <= alone_s * (1 + 1e-6)
    assert steps_s[-1] < alone_s * (1 - 1e-6)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda p: lifetime.split_flows(p, upper="above"), "upper='above'"),
        (lambda p: lifetime.solve(p, "orns", position="middle"), "position='middle'"),
        (lambda p: lifetime.solve(p, "orns_select", minimise="cost"), "minimise='cost'"),
    ],
)
def test_a_bad_option_is_refused_by_name(call, words):
    with pytest.raises(InputError, match=words):
        call(under("routing=equal"))


@pytest.mark.parametrize(("published", "passes"), [(2, False), (5, True), (72, False)])
def test_the_rule_on_five_relays_has_two_sides(published, passes):
    claim = LEDGER.claims["five-relays-suffice"]
    assert claim.passes({"kept": [*range(3, 13)]}, published) == passes


def test_a_baseline_whose_lifetime_rises_counts_against_the_fall():
    orns = {"slope_lows": [-0.3], "slope_highs": [-0.1]}
    curves = {"curve_lows": [0.1, -0.3], "curve_highs": [0.3, -0.1], "curve_end_ratios": [1.3, 0.8]}
    assert LEDGER.claims["lifetime-falls-with-sensors"].verdict(orns | curves) == "partial"


def test_the_work_is_timed_under_a_process_clock_that_ticks_as_on_windows(monkeypatch):
    fine, tick_s = time.process_time, 1 / 64
    monkeypatch.setattr(time, "process_time", lambda: fine() // tick_s * tick_s)
    cells = [c.source for c in catalog.read("lifetime/replicate").cells if c.cell_type == "code"]
    page = mock.Mock()
    names = {"draws": [0], "model": lifetime.paper_energy(amplifier_j=1), "NAMES": {}}
    exec(cells[0] + "\n" + cells[1], names)
    exec(
        next(cell for cell in cells if '"quadratic-work"' in cell), names := names | {"page": page}
    )
    assert (names["times_ms"] > 0).all(axis=None)
    measured = page.claims.call_args.args[0]["quadratic-work"]
    assert LEDGER.claims["quadratic-work"].verdict(measured) == "reproduced"
