import json
import math
from dataclasses import replace
from itertools import count, permutations, product
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import given, settings

from tests.resurfacing.test_brute_force import drawn, problems
from tests.support import cases
from uwlib import InputError, resurfacing
from uwlib.common import solving
from uwlib.resurfacing.improved import order_annealing, order_labels

LINE = resurfacing.Problem(
    nodes_m=[(0, 0, 200), (800, 0, 200), (400, 0, 200)],
    chunks=[(1, 8, math.log(2) / 100, 0), (2, 8, math.log(2) / 100, 0)],
)


def in_order(problem, order):
    chunks = [(list(order).index(node), *rest) for node, *rest in problem.chunks]
    return replace(problem, nodes_m=problem.nodes_m[list(order)], chunks=chunks)


def optimum(problem):
    others = range(1, len(problem.nodes_m))
    routes = product(permutations(others), product([False, True], repeat=len(others)))
    return max(resurfacing.evaluate(problem, ((0, *o), (*up, True))) for o, up in routes)


@pytest.mark.parametrize("case", cases(Path(__file__).with_name("order_cases.jsonl")))
def test_the_known_optimum_is_proved(case):
    result = resurfacing.best_order(resurfacing.Problem(**case["problem"]))
    assert result.objective == pytest.approx(case["objective"], rel=1e-9)
    assert result.status == "optimal"


@settings(max_examples=50)
@given(problems(most=5))
def test_the_proof_and_every_bound_agree_with_brute_force(problem):
    best, result = optimum(problem), resurfacing.best_order(problem)
    assert result.objective == pytest.approx(best, rel=1e-9, abs=0)
    assert result.status == "optimal" or (best == 0 and result.bound is None)
    for name, value in [("WIDTHS", (1,)), ("WIDTHS", (1, 10**6)), ("MOST_NODES", 0)]:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(order_labels, name, value)
            patch.setattr(order_annealing, "MOVES_A_NODE", 4)
            crude = resurfacing.best_order(problem)
        assert crude.bound is None or crude.bound >= best * (1 - 1e-9)
        assert value != (1, 10**6) or crude.objective == pytest.approx(best, rel=1e-9, abs=0)


@pytest.mark.parametrize("travel", ["vertical", "diagonal", "hop_free"])
def test_annealing_finds_the_proven_optimum_of_ten_nodes(travel, monkeypatch):
    problem = drawn(4, "three", travel, 150, 10)
    proven = resurfacing.best_order(problem)
    monkeypatch.setattr(order_labels, "MOST_NODES", 0)
    annealed = resurfacing.best_order(problem)
    assert proven.status == "optimal"
    assert annealed.objective == pytest.approx(proven.objective, rel=1e-3)
    assert annealed.bound >= proven.objective


def test_a_long_tour_follows_its_seed(monkeypatch):
    monkeypatch.setattr(order_annealing, "MOVES_A_NODE", 30)
    problem = drawn(1, "one", "vertical", 150, 40)
    first, again, other = (resurfacing.best_order(problem, seed).solution for seed in (0, 0, 1))
    assert first == again != other


@pytest.mark.parametrize("nodes", [7, 25])
def test_a_stop_at_any_point_is_no_worse_than_the_given_or_a_short_order(nodes, monkeypatch):
    monkeypatch.setattr(order_annealing, "MOVES_A_NODE", 100)
    problem = drawn(4, "three", "diagonal", 150, nodes)
    short = in_order(problem, resurfacing.short_order(problem.nodes_m))
    least = max(resurfacing.solve(each).objective for each in (problem, short))
    best = resurfacing.best_order(problem).objective
    assert best > least
    for limit in (0, 10, 60, 130, 400):
        clock = count()
        monkeypatch.setattr(solving, "CLOCK", SimpleNamespace(now_s=clock.__next__))
        stopped = resurfacing.best_order(problem, time_limit_s=limit)
        assert least * (1 - 1e-9) <= stopped.objective <= stopped.bound
        assert stopped.bound >= best * (1 - 1e-9)
        assert next(clock) <= 2 * limit + 6 * nodes + 30


def test_a_route_is_followed_in_its_own_order():
    route = resurfacing.Route(order=(0, 2, 1), surfaces=(False, True, True))
    assert resurfacing.evaluate(LINE, route) == pytest.approx(8 / 2**3 + 8 / 2**7)
    assert resurfacing.evaluate(LINE, json.loads(json.dumps(route))) == pytest.approx(1.0625)
    times = resurfacing.timetable(LINE, route)
    assert times.delivered_s.to_dict() == {0: 300, 2: 300, 1: 700}
    assert (times.index.tolist(), times.surfaces.tolist()) == ([0, 2, 1], [False, True, True])
    assert resurfacing.legs(LINE, route).to.tolist() == [2, 1]


@pytest.mark.parametrize(
    ("route", "message"),
    [
        (((1, 0, 2), (1, 1, 1)), "start with node 0"),
        (((0, 1, 1), (1, 1, 1)), "each of 0 to 2 once"),
        (((0, 1), (1, 1)), "each of 0 to 2 once"),
        (((0, 2, 1), (1, 1, 0)), r"solution.surfaces\[2\]"),
    ],
)
def test_a_faulty_route_is_refused(route, message):
    with pytest.raises(InputError, match=message):
        resurfacing.evaluate(LINE, route)


def test_a_chunk_that_another_order_would_miss_gets_advice_that_works():
    late = replace(LINE, chunks=[(2, 1, 1e-3, 500)])
    with pytest.raises(InputError, match=r"reaches node 2 at 200 s, before chunks\[0\] exists"):
        resurfacing.evaluate(late, ((0, 2, 1), (0, 0, 1)))
    with pytest.raises(InputError, match="With start_s=300,"):
        resurfacing.best_order(late)
    assert resurfacing.best_order(replace(late, start_s=300)).solution.order == (0, 2, 1)
