import math
import random
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from deap import base, tools

from uwlib import InfeasibleError, InputError, freshness
from uwlib.freshness import Plan
from uwlib.freshness.published import ga
from uwlib.freshness.published.models import Model

METHODS = ["search", "ga", "ga_random", "equal"]
SMALL = {"search": {"schedules": 200, "boxes": 200}, "equal": {}}
PAPER = freshness.Problem(sensors_m=freshness.random_sensors(0, 10), relay_count=4)
TRIO = freshness.Problem(sensors_m=[(50, 0), (100, 5), (100, -5)], relay_count=2)
GOOD = ((0, 0.01), (0.1, 0.2, 0.3), (0.4, 0.5, 0.6))


def briefly(problem, method, seed=0):
    return freshness.solve(problem, method, seed, **SMALL.get(method, {"generations": 2}))


def crowd(sensors, relays):
    sensors_m = freshness.random_sensors(1, sensors, 60 * relays)
    return freshness.Problem(sensors_m=sensors_m, relay_count=relays, length_m=60 * relays)


def test_evaluate_counts_the_period_from_0_and_delay_from_the_first_hop():
    last_s = float(TRIO.hop_s(50))
    age_s = (0.6 + last_s) / 2 + (0.01 + 0.2 + 0.2) / 3 + last_s
    assert freshness.evaluate(TRIO, Plan((50, 100), GOOD)) == pytest.approx(age_s)


@pytest.mark.parametrize(
    ("last_row", "error", "words"),
    [
        ((0.1, 0.5, 0.6), InfeasibleError, "sensors 1 and 2 collide on access 2"),
        ((0.15, 0.21, 0.6), InfeasibleError, "sensors 1 and 2 collide on link 2"),
        ((0.15, 0.25, 0.29), InfeasibleError, "sensors 2 and 1 collide on link 1"),
        ((0.4, 0.5, 0.51), InfeasibleError, "leaves relay 1 at 0.51 s, before it has arrived"),
        ((0.4, 0.5), InputError, "it needs 3"),
        ((-1, 0.5, 0.6), InputError, "at least 0"),
        ((0.4, 0.5, math.nan), InputError, "finite"),
        (None, InputError, "a row of times"),
    ],
)
def test_evaluate_rejects_a_broken_timetable(last_row, error, words):
    with pytest.raises(error, match=words):
        freshness.evaluate(TRIO, Plan((50, 100), (*GOOD[:2], last_row)))


@pytest.mark.parametrize("method", ["exact", "milp", "fast"])
def test_a_link_too_long_for_data_is_named(method):
    far = freshness.Problem(sensors_m=[(0, 0), (2e4, 0)], relay_count=2, length_m=2e4)
    with pytest.raises(InfeasibleError, match=r"sensor 1 would need a hop.*relay_count"):
        freshness.schedule(far, [10, 2e4], method)
    with pytest.raises(InfeasibleError, match="link 2, which is too long"):
        freshness.evaluate(far, Plan((10, 2e4), ((0, 1), (0, 1, 2))))


@pytest.mark.parametrize("method", METHODS)
def test_a_sensor_that_no_relay_can_reach_is_named(method):
    with pytest.raises(InfeasibleError, match="sensor 1 "):
        briefly(freshness.Problem(sensors_m=[(9, 0), (0, 5e4)], relay_count=2), method)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "changes",
    [
        {"relay_count": 1},
        {"relay_count": 30},
        {"attenuation_per_m": 0},
        {"attenuation_per_m": 0.4},
        {"sensors_m": [(0, 0)]},
        {"sensors_m": [(-40, 0), (400, 0)]},
        {"length_m": 1e-3},
        {"sink_receives": True},
        {"sink_receives": True, "sensors_m": [(0, 0), (0, 0), (-5, 3)]},
    ],
    ids=str,
)
def test_odd_problems_give_a_finite_age(method, changes):
    assert 0 < briefly(replace(PAPER, **changes), method).objective < math.inf


@pytest.mark.parametrize("method", METHODS[:3])
def test_a_seed_fixes_the_plan_and_leaves_global_state_alone(method):
    state = random.getstate()
    first, again, other = (briefly(PAPER, method, seed).solution for seed in (3, 3, 4))
    assert first == again != other
    assert random.getstate() == state


@pytest.mark.parametrize("scale", [1e-6, 1e6])
def test_age_is_proportional_to_the_packet_size(scale):
    scaled = replace(PAPER, packet_bits=8e6 * scale)
    ages_s = [freshness.schedule(p, [55, 110, 170, 240]).objective for p in (PAPER, scaled)]
    assert ages_s[1] == pytest.approx(scale * ages_s[0], rel=1e-8)


def test_search_beats_the_genetic_algorithm_on_the_same_number_of_schedules():
    ours, theirs = (freshness.solve(PAPER, method) for method in ("search", "ga"))
    assert ours.history[-1].schedules == theirs.history[-1].schedules == 50 + 30 * 100
    assert 0.9 * ours.objective < ours.bound < ours.objective < theirs.objective


def test_the_elite_is_never_lost_and_the_winner_is_timed_exactly():
    result = freshness.solve(PAPER, "ga_random")
    assert (np.diff([step.age_s for step in result.history]) <= 0).all()
    exact = freshness.schedule(PAPER, result.history[-1].relays_m)
    assert result.objective == pytest.approx(exact.objective)


def test_rare_mutants_number_about_one_a_generation():
    history = freshness.solve(PAPER, "ga", mutants="rare").history
    assert 10 < history[-1].schedules - 50 * 31 < 60


def test_copies_fill_a_population_and_change_only_by_chance():
    def history(chance):
        options = {"mutants": "copies", "mutation_probability": chance, "landing": "printed"}
        return freshness.solve(PAPER, "ga", **options).history

    never, always = history(0), history(1)
    assert never[-1].schedules == always[-1].schedules == 50 + 30 * 100
    assert min(never[-1].relays_m) >= 30 and always[-1].relays_m != never[-1].relays_m


def test_a_chain_that_doubles_back_pays_for_every_leg():
    one = replace(PAPER, sensors_m=[(20, 0)], relay_count=2)
    access_s, back_s, out_s = one.hop_s([0, 40, 60])
    plan = freshness.Plan(relays_m=(60, 20), starts_s=((0, access_s, access_s + back_s),))
    assert freshness.evaluate(one, plan) == pytest.approx(1.5 * (access_s + back_s + out_s))
    assert freshness.schedule(one, [60, 20]).solution.relays_m == (20, 60)


@pytest.mark.parametrize(("sort", "doubles_back"), [("always", False), ("on_mutation", True)])
def test_a_random_start_is_ranked_and_timed_in_the_order_of_its_chain(sort, doubles_back):
    options = {"population": 2, "generations": 0, "sort": sort}
    results = [freshness.solve(PAPER, "ga_random", seed, **options) for seed in range(5)]
    assert any(min(np.diff(each.solution.relays_m)) < 0 for each in results) == doubles_back
    for each in results:
        assert each.objective == pytest.approx(each.history[-1].age_s, rel=0.1)


@pytest.mark.parametrize(("landing", "farthest_m"), [("line", 300), ("printed", PAPER.relay_count)])
def test_where_a_mutated_relay_may_land(landing, farthest_m, monkeypatch):
    intervals = set()
    monkeypatch.setattr(ga, "mutate", lambda genes, within_m: intervals.add(within_m) or genes)
    freshness.solve(PAPER, "ga", generations=1, landing=landing)
    assert [high for _, high in intervals] == [farthest_m]


@pytest.mark.parametrize("seed", range(5))
def test_the_roulette_draws_what_deaps_does(seed):
    fitness = type("Fitness", (base.Fitness,), {"weights": (1.0,)})
    values = np.random.default_rng(seed).choice([1e-9, 0.3, 0.7, 2.0, 11.0], 40).tolist()
    ours = [ga.Individual((index,), value) for index, value in enumerate(values)]
    theirs = [SimpleNamespace(ours=each, fitness=fitness((each.fitness,))) for each in ours]
    with ga.seeded_globals(np.random.default_rng(seed)):
        drawn = ga.roulette(ours, 200)
    with ga.seeded_globals(np.random.default_rng(seed)):
        assert drawn == [each.ours for each in tools.selRoulette(theirs, 200)]


@pytest.mark.parametrize("size", [2, 21, 22, 50])
def test_parents_are_those_that_pythons_sample_draws(size):
    genes = [(index,) for index in range(size)]
    with ga.seeded_globals(np.random.default_rng(0)):
        drawn = [ga.couple(genes) for _ in range(300)]
    with ga.seeded_globals(np.random.default_rng(0)):
        assert drawn == [tuple(random.sample(genes, 2)) for _ in range(300)]


@pytest.mark.parametrize("method", METHODS[1:])
@pytest.mark.parametrize("sink", [False, True])
def test_the_default_model_is_that_of_solve(method, sink):
    problem = replace(PAPER, sink_receives=sink)
    options = {} if method == "equal" else {"generations": 2, "sort": "on_mutation"}
    result = freshness.solve(problem, method, 3, **options)
    relays_m = Model().place(problem, method, 3, **options)
    assert tuple(relays_m) == result.solution.relays_m
    assert Model().age_s(problem, relays_m)[0] == pytest.approx(result.objective)


def test_the_operators_are_those_of_section_2c():
    low_m, high_m = ga.near_equal_spacing(replace(PAPER, relay_count=3))
    assert (low_m.tolist(), high_m.tolist()) == ([50, 150, 250], [150, 250, 300])
    with ga.seeded_globals(np.random.default_rng(0)):
        children = {ga.cross((1, 5, 7), (2, 4, 8)) for _ in range(100)}
        mutants = [ga.mutate((10, 20, 30), (0, 300)) for _ in range(100)]
    assert children == {(1, 4, 8), (1, 5, 8), (1, 5, 7)}
    assert all(len({10, 20, 30} & set(m)) == 2 and list(m) == sorted(m) for m in mutants)
    assert max(map(max, mutants)) > 250


@pytest.mark.parametrize(
    "limit",
    [{"time_limit_s": 0}, {"nodes": 0}, {"nodes": 30}, {"method": "milp", "time_limit_s": 0}],
    ids=str,
)
def test_a_limit_returns_a_timetable_with_a_true_gap(limit):
    problem, relays_m = replace(PAPER, relay_count=3), [71, 142.1, 213.3]
    optimum, cut = (
        freshness.schedule(problem, relays_m),
        freshness.schedule(problem, relays_m, **limit),
    )
    assert (optimum.status, cut.status) == ("optimal", "feasible")
    assert cut.bound < optimum.objective <= cut.objective * (1 + 1e-9)


@pytest.mark.parametrize("method", METHODS[:3])
def test_no_time_still_gives_a_placement(method):
    assert len(freshness.solve(PAPER, method, time_limit_s=0).history) == 1


def test_ten_times_the_papers_size_is_scheduled_with_a_small_gap():
    result = freshness.schedule(crowd(110, 50), 60 * np.arange(1, 51), nodes=100)
    assert result.gap < 0.05


def test_work_that_cannot_finish_is_refused():
    with pytest.raises(InputError, match="time_limit_s, or use method='exact'"):
        freshness.schedule(crowd(12, 2), [60, 120], "milp")
    with pytest.raises(InputError, match="binary variables"):
        freshness.schedule(crowd(110, 50), 60 * np.arange(1, 51), "milp", time_limit_s=1)
    with pytest.raises(InputError, match="Lower population or generations"):
        freshness.solve(PAPER, "ga", generations=10**6)
    with pytest.raises(InputError, match="Lower schedules"):
        freshness.solve(crowd(200, 5), schedules=10**5)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("sensors_m", []),
        ("sensors_m", [(1, 2, 3)]),
        ("sensors_m", [(1, math.nan)]),
        ("sensors_m", [(1e300, 0)]),
        ("sensors_m", np.zeros((201, 2))),
        ("relay_count", 0),
        ("relay_count", 2.5),
        ("length_m", 0),
        ("packet_bits", -8),
        ("power_w", 0),
        ("sink_receives", "no"),
        ("half_angle_deg", 90),
        ("attenuation_per_m", "clear"),
    ],
)
def test_a_bad_problem_names_its_argument(name, value):
    with pytest.raises(InputError, match=name):
        replace(PAPER, **{name: value})


@pytest.mark.parametrize("relays_m", [[50], [50, 301], [-1, 50], [50, math.nan], "near", 50])
def test_a_bad_placement_is_named(relays_m):
    with pytest.raises(InputError, match="relays_m"):
        freshness.schedule(TRIO, relays_m)


def test_the_pictures_show_every_relay_and_hop():
    plan = Plan((50, 100), GOOD)
    drawn = {each.get_label(): each for each in freshness.plot(TRIO, plan).collections}
    assert drawn["relay"].get_offsets().tolist() == [[50, 0], [100, 0]]
    assert [end[1, 0] for end in drawn["access hop"].get_segments()] == [50, 100, 100]
    starts_s = [bar.get_x() for bar in freshness.gantt(TRIO, plan).patches]
    assert starts_s == [start_s for row in GOOD for start_s in row]


def test_the_sinks_access_link_is_checked_and_drawn():
    problem = replace(TRIO, sensors_m=[(5, 0), (10, 0), (100, 0)], sink_receives=True)
    plan = Plan((50, 100), ((0,), (0.01,), (0, 0.1, 0.2)))
    assert freshness.timetable(problem, plan).link.tolist()[:3] == [*["access 0"] * 2, "access 2"]
    drawn = {each.get_label(): each for each in freshness.plot(problem, plan).collections}
    assert [end[1, 0] for end in drawn["access hop"].get_segments()] == [0, 0, 100]
    assert freshness.gantt(problem, plan).get_yticklabels()[0].get_text() == "access 0"
    with pytest.raises(InfeasibleError, match="collide on access 0"):
        freshness.evaluate(problem, replace(plan, starts_s=((0,), (0,), (0, 0.1, 0.2))))
    with pytest.raises(InputError, match="nearest to the sink, so it needs 1"):
        freshness.evaluate(problem, replace(plan, starts_s=((0, 1), (0.01,), (0, 0.1, 0.2))))


def test_a_plan_with_an_idle_chain_is_drawn():
    problem = replace(TRIO, sensors_m=[(5, 0)], sink_receives=True)
    (chain,) = freshness.plot(problem, Plan((50, 100), ((0,),))).lines[1:]
    assert list(chain.get_xdata()) == [0]


def test_a_sink_that_receives_needs_as_many_relays_for_the_farthest_sensor():
    long = replace(PAPER, sensors_m=[(0, 170), (1000, 0)], length_m=1000, sink_receives=True)
    with pytest.raises(InfeasibleError, match="needs 5 relays"):
        freshness.check_reach(long)
    enough = replace(long, relay_count=5)
    plan = freshness.schedule(enough, np.arange(1, 6) * 1000 / 6).solution
    hops = freshness.timetable(enough, plan)
    assert (hops.end_s - hops.start_s).max() <= enough.hop_s(freshness.check_reach(enough))


def test_sites_beyond_the_reach_of_light_are_told_what_would_help():
    assert PAPER.capacity_bps(freshness.check_reach(PAPER, 1e6)) == pytest.approx(1e6)
    with pytest.raises(InfeasibleError, match=r"sensor 1 cannot reach the route.*acoustic"):
        freshness.check_reach(replace(PAPER, sensors_m=[(10, 0), (50, 900)]))
    long = replace(PAPER, sensors_m=[(1000, 0)], length_m=1000)
    with pytest.raises(InfeasibleError, match=r"needs 5 relays\. Raise relay_count"):
        freshness.check_reach(long)
    assert 6 * freshness.check_reach(replace(long, relay_count=5)) > 1000
