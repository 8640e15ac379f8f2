"""Optima found by other programs, and objectives worked out by hand."""

from pathlib import Path

import pytest

from tests.support import cases
from uwlib import topology

CASES = cases(Path(__file__).with_name("cases.jsonl"))


def sized(*sizes):
    return [case for case in CASES if int(case.id.split("-")[1]) in sizes]


def assert_proved(case, method):
    result = topology.solve(topology.Problem(**case["problem"]), method)
    assert result.objective == pytest.approx(case["objective"], rel=1e-6)
    assert result.status == "optimal"


@pytest.mark.parametrize("case", CASES)
def test_exact_proves_every_case(case):
    assert_proved(case, "exact")


@pytest.mark.parametrize("case", sized(0, 1))
@pytest.mark.parametrize("method", ["milp", "exhaustive"])
def test_the_papers_exact_methods_agree(case, method):
    assert_proved(case, method)


@pytest.mark.parametrize("case", sized(2, 7))
@pytest.mark.parametrize("method", ["aco", "greedy", "anneal"])
def test_heuristics_claim_no_proof_and_never_beat_one(case, method):
    result = topology.solve(topology.Problem(**case["problem"]), method)
    assert (result.status, result.bound) == ("feasible", None)
    assert case["objective"] * (1 - 1e-6) <= result.objective < 2.5 * case["objective"]


@pytest.mark.slow
def test_the_largest_weighted_case_is_proved_to_one_per_cent():
    problem = topology.Problem(**CASES[-1].values[0]["problem"] | {"weight": 2e6})
    result = topology.solve(problem, target_gap=0.01)
    assert result.gap <= 0.01
    assert result.bound > CASES[-1].values[0]["objective"]


def test_drains_worked_out_by_hand():
    problem = topology.Problem(
        monitors_m=[(0, 0, 2100), (0, 0, 1900)],
        underwater_m=[(0, 0, 2000)],
        surface_m=[(0, 0, 0), (5000, 0, 0)],
        edge_m=[(15_000, 0, 0)],
        aerial_m=[(30_000, 0, -500)],
        stations_m=[(50_000, 0, 0)],
        rate_bits=3,
        idle_j=1e-7,
    )
    chain = [("underwater", 0), ("surface", 0), ("surface", 1), ("edge", 0), ("aerial", 0)]
    links = [(("monitor", point), chain[0]) for point in (0, 1)]
    links += zip(chain, [*chain[1:], ("station", 0)], strict=True)
    design = topology.assess(problem, links)
    thorp_db = 0.11 * 100 / 101 + 44 * 100 / 4200 + 0.0275 + 0.003
    relay_nj = 6 * (10 + 50 * 2**1.5 * 10 ** (2 * thorp_db / 10)) + 100
    expected = [relay_nj / 3, (6 * (10 + 50 + 21) + 100) / 2, (6 * (50 + 50 + 84) + 100) / 2, 0, 0]
    assert [1e9 * design.drains[node] for node in chain] == pytest.approx(expected)
    assert design.cost == 15 + 2 * 10 + 9 + 9
    assert design.lifetime == pytest.approx(1e9 / max(expected))
    assert topology.evaluate(problem, links) == pytest.approx(53 + 2e-3 * max(expected))
