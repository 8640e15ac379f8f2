"""Every method is stopped at many points of its work, by a clock that ticks when it is read."""

import math
from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

from uwlib import freshness, gateways, lifetime, resurfacing, topology
from uwlib.common import highs, solving

# A tick is long in real terms, so HiGHS, which has a clock of its own, is never the one to stop.
TICK_S = 1000.0

LOADED = gateways.Problem(
    sensors_m=gateways.uniform_sensors(),
    candidates_m=gateways.paper_candidates()[::2],
    count=4,
    rate_pps=1.5,
)
DELAYS = np.random.default_rng(0).random((60, 16))
PATCHY = np.where(DELAYS < 0.5, DELAYS, np.inf)
TOUR = resurfacing.paper_problem(0, 400)
MIXED = replace(TOUR, chunks=np.vstack([TOUR.chunks, (9, 30, 1e-3, TOUR.start_s)]))
CHAIN = freshness.Problem(sensors_m=freshness.random_sensors(0, 5), relay_count=3)
FIELD = lifetime.Problem(sensors_m=lifetime.random_sensors(0, 20)[0], rates_bps=50, relay_count=3)
SEA = topology.scenario(1)

FAMILIES = {
    "gateways": (partial(gateways.solve, LOADED), "exact milp exhaustive greedy interchange"),
    "select": (partial(gateways.select, DELAYS, 4), "exact exhaustive greedy interchange"),
    "patchy": (partial(gateways.select, PATCHY, 6), "exact exhaustive greedy interchange"),
    "one rate": (partial(resurfacing.solve, TOUR), "exact ga periodic_ga periodic"),
    "mixed": (partial(resurfacing.solve, MIXED), "exact"),
    "freshness": (partial(freshness.solve, CHAIN), "search ga ga_random"),
    "schedule": (partial(freshness.schedule, CHAIN, [70, 140, 220]), "exact milp"),
    "lifetime": (partial(lifetime.solve, FIELD), "orns_reroute orns orns_select ra dca"),
    # Without a number of rounds, joint would spend any time that it is given.
    "relays": (partial(lifetime.solve, FIELD, rounds=1), "joint"),
    "one relay": (partial(lifetime.solve, replace(FIELD, relay_count=1), rounds=1), "joint"),
    "no relay": (partial(lifetime.solve, replace(FIELD, relay_count=0)), "routing"),
    "topology": (partial(topology.solve, SEA), "exact milp exhaustive aco anneal"),
}
MAXIMISED = ("one rate", "mixed", "lifetime", "relays", "one relay", "no relay")


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(ticks=0)

    def read():
        clock.ticks += 1
        return clock.ticks * TICK_S

    monkeypatch.setattr(solving, "CLOCK", SimpleNamespace(now_s=read))
    return clock


@pytest.fixture
def highs_runs(monkeypatch):
    """The time limit of each run that HiGHS is asked for."""
    limits_s, optimise = [], highs.optimise

    def recorded(solver, time_limit_s=math.inf, **options):
        limits_s.append(time_limit_s)
        return optimise(solver, time_limit_s, **options)

    monkeypatch.setattr(highs, "optimise", recorded)
    return limits_s


@pytest.mark.parametrize(
    ("family", "method"),
    [(family, method) for family, (_, methods) in FAMILIES.items() for method in methods.split()],
)
def test_a_stop_at_any_point_gives_a_checked_solution_and_a_true_bound(family, method, clock):
    solve, methods = FAMILIES[family]
    sign = -1 if family in MAXIMISED else 1
    best = sign * solve(methods.split()[0]).objective
    unlimited, clock.ticks = solve(method), 0
    generous = solve(method, time_limit_s=1e12)
    assert (generous.objective, generous.bound) == (unlimited.objective, unlimited.bound)

    needed = clock.ticks
    for ticks in {0, *np.geomspace(1, needed, 12).astype(int), *range(0, needed, 1 + needed // 4)}:
        clock.ticks = 0
        stopped = solve(method, time_limit_s=float(ticks * TICK_S))
        assert clock.ticks <= 2 * ticks + 60
        assert stopped.bound is None or sign * stopped.bound <= best + 1e-6 * abs(best)


def test_a_stopped_front_holds_only_points_of_the_whole(clock):
    whole = topology.front(SEA)
    needed = clock.ticks
    for ticks in range(0, needed, 1 + needed // 8):
        part = topology.front(SEA, time_limit_s=ticks * TICK_S)
        assert part.costs == whole.costs[: len(part.costs)]
        assert not part.complete or part.costs == whole.costs


@pytest.mark.parametrize("family", ["gateways", "schedule", "topology"])
def test_a_program_is_abandoned_while_it_is_built(family, clock, highs_runs):
    assert FAMILIES[family][0]("milp", time_limit_s=20 * TICK_S).status == "feasible"
    assert not highs_runs


def test_no_linear_program_gets_more_than_the_time_that_remains(clock, monkeypatch):
    ends_s, optimise = [], highs.optimise

    def recorded(solver, time_limit_s=math.inf, **options):
        ends_s.append((clock.ticks - 1) * TICK_S + time_limit_s)
        return optimise(solver, time_limit_s, **options)

    monkeypatch.setattr(highs, "optimise", recorded)
    lifetime.solve(FIELD, time_limit_s=300 * TICK_S)
    assert len(ends_s) > 10
    assert max(ends_s) == 300 * TICK_S


def test_without_time_traffic_goes_round_a_full_node(highs_runs):
    line_m = [(0, 0, 100), (0, 0, 200), (0, 0, 300)]
    problem = lifetime.Problem(sensors_m=line_m, rates_bps=100, relay_count=0, capacity_bps=200)
    flows_bps = lifetime.solve(problem, time_limit_s=0).solution.flows_bps
    assert flows_bps[:, 0].tolist() == [0, 200, 100, 0]
    assert not highs_runs


def test_without_time_a_flow_that_must_split_is_still_routed():
    fork_m = [(100, 0, 400), (-100, 0, 400), (0, 0, 800)]
    problem = lifetime.Problem(sensors_m=fork_m, rates_bps=100, relay_count=0, capacity_bps=160)
    assert np.count_nonzero(lifetime.solve(problem, time_limit_s=0).solution.flows_bps[3]) == 2


def test_the_program_for_one_rate_stops():
    stopped, best = resurfacing.solve(TOUR, time_limit_s=0), resurfacing.solve(TOUR)
    assert stopped.objective < best.objective < stopped.bound


def test_a_population_is_not_scored_to_its_end_without_time():
    tour = resurfacing.paper_problem(0, 50_000)
    assert resurfacing.solve(tour, "ga", time_limit_s=0, seeded=0).history[0].evaluations < 50
    crowd = freshness.Problem(sensors_m=freshness.random_sensors(0, 100), relay_count=5)
    assert freshness.solve(crowd, "ga", time_limit_s=0).history[0].schedules < 50


@pytest.mark.parametrize(
    ("constant", "solve"),
    [
        ("gateways.improved.median.LOOKUPS", partial(gateways.select, DELAYS, 4)),
        ("gateways.improved.median.SORTED", partial(gateways.select, DELAYS, 4)),
        (
            "gateways.published.exhaustive.LOOKUPS",
            partial(gateways.select, DELAYS, 4, "exhaustive"),
        ),
        ("resurfacing.improved.completion_bound.WORK", partial(resurfacing.solve, MIXED)),
        (
            "resurfacing.published.evolution.WORK",
            partial(resurfacing.solve, TOUR, "ga", generations=5),
        ),
    ],
)
def test_pausing_for_the_clock_changes_no_result(constant, solve, monkeypatch):
    usual = solve()
    monkeypatch.setattr(f"uwlib.{constant}_BETWEEN_CLOCK_READINGS", 1)
    assert replace(solve(), runtime_s=0) == replace(usual, runtime_s=0)
    assert solve(time_limit_s=0).status == "feasible"
