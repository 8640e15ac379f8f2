from pathlib import Path

import pytest

from benchmarks import pmed
from tests.support import cases, outside
from uwlib import InfeasibleError, gateways


@pytest.mark.parametrize("method", ["exact", "milp"])
@pytest.mark.parametrize("case", cases(Path(__file__).with_name("cases.jsonl")))
def test_reference_case(case, method):
    problem = gateways.Problem(**case["problem"])
    if case["objective"] is None:
        with pytest.raises(InfeasibleError, match="Raise count"):
            gateways.solve(problem, method)
        return
    result = gateways.solve(problem, method)
    assert result.objective == pytest.approx(case["objective"], rel=1e-6)
    assert result.status == "optimal"


@pytest.mark.slow
@pytest.mark.parametrize("number", range(1, 21))
def test_select_proves_the_or_library_optimum(number):
    outside("pmed")
    distances, count, optimum = pmed.instance(number)
    result = gateways.select(distances, count)
    assert result.objective * len(distances) == pytest.approx(optimum)
    assert result.status == "optimal"


def test_a_link_of_exactly_the_range_counts():
    problem = gateways.Problem(
        sensors_m=[(0.1, 0, 0.4)], candidates_m=[(0.4, 0, 0)], count=1, range_m=0.5
    )
    assert gateways.solve(problem).objective == pytest.approx(0.04 + 0.5 / 1500)


def test_flow_splits_where_the_near_gateway_is_full():
    # 40 packets a second meet a limit of 25, so 15 go to the far gateway.
    problem = gateways.Problem(
        sensors_m=[(0, 0, 30), (0, 0, 30)],
        candidates_m=[(0, 0, 0), (40, 0, 0)],
        count=2,
        rate_pps=20,
    )
    expected_s = 0.04 + (25 * 30 + 15 * 50) / 40 / 1500
    for method in ("exact", "milp", "exhaustive", "greedy", "interchange", "random"):
        assert gateways.solve(problem, method).objective == pytest.approx(expected_s)
    received = gateways.route(problem, (0, 1)).groupby("receiver").flow_pps.sum()
    assert received.tolist() == pytest.approx([25, 15])


def test_busier_sensors_weigh_more():
    problem = gateways.Problem(
        sensors_m=[(0, 0, 60), (80, 0, 60)],
        candidates_m=[(0, 0, 0), (80, 0, 0)],
        count=1,
        rate_pps=[0.01, 0.03],
    )
    result = gateways.solve(problem)
    assert result.solution == (1,)
    assert result.objective == pytest.approx(0.04 + (0.25 * 100 + 0.75 * 60) / 1500)
