from pathlib import Path

import numpy as np
import pytest

from tests.support import cases
from uwlib import lifetime
from uwlib.channel import acoustic

CASES = cases(Path(__file__).with_name("cases.jsonl"))
ALPHA = 10 ** ((0.05 + 40 / 4101 + 0.003275) / 10)


def bit_j(distance_m):
    return 1e-3 * (1 + ALPHA ** (distance_m / 1000) * distance_m ** (2 if distance_m < 87 else 4))


@pytest.mark.parametrize("case", CASES)
def test_reference_cases(case):
    problem = lifetime.Problem(**case["problem"])
    result = lifetime.solve(problem, case["method"])
    assert result.objective == pytest.approx(case["objective"], rel=1e-6, abs=0)
    assert result.status == ("optimal" if case["method"] == "routing" else "feasible")


@pytest.mark.parametrize("case", [c for c in CASES if c.values[0]["method"] == "orns"])
def test_cvxpy_solves_the_one_relay_cases(case):
    result = lifetime.solve(lifetime.Problem(**case["problem"]), "orns", solver="cvxpy")
    assert result.objective == pytest.approx(case["objective"], rel=1e-4, abs=0)


@pytest.mark.parametrize("distance_m", [0, 0.5, 86.999, 87, 500])
def test_equation_6(distance_m):
    assert lifetime.paper_energy().send_j(distance_m) == pytest.approx(bit_j(distance_m))


def test_in_kilometres_the_cost_falls_at_the_threshold():
    model = lifetime.paper_energy(unit_m=1000)
    assert model.jump_j == pytest.approx(1e-3 * (0.087**4 - 0.087**2), rel=2e-3)
    assert model.least_send_j(80) == model.send_j(87) < model.send_j(80)


def test_a_modem_follows_the_transmission_loss():
    model = lifetime.modem_energy(
        transmit_w=30, range_m=3000, bit_rate_bps=500, frequency_hz=2e4, receive_w=2
    )
    lengths_m = np.array([10, 800, 3000.0])
    loss_db = acoustic.transmission_loss_db(lengths_m, 2e4)
    assert 500 * model.send_j(lengths_m) == pytest.approx(
        2 + 28 * 10 ** ((loss_db - loss_db[-1]) / 10)
    )
    slopes = (model.send_j(lengths_m + 1e-3) - model.send_j(lengths_m - 1e-3)) / 2e-3
    assert model.slope_j_per_m(lengths_m) == pytest.approx(slopes, rel=1e-5)


def test_lifetimes_and_imbalance_of_a_chain_by_hand():
    chain = lifetime.Problem(
        sensors_m=[(0, 0, 50), (0, 0, 150)], rates_bps=[10, 20], energy_j=[1e5, 4e5], relay_count=0
    )
    solution = lifetime.Deployment([], [[0, 0, 0], [30, 0, 0], [0, 20, 0]])
    powers_w = np.array([30 * bit_j(50) + 20e-3, 20 * bit_j(100)])
    assert lifetime.node_lifetimes(chain, solution)[1:] == pytest.approx([1e5, 4e5] / powers_w)
    left_j = 1e5 - powers_w[0] * 4e5 / powers_w[1]
    assert lifetime.residual_energy(chain, solution) == pytest.approx([left_j, 0])
    assert lifetime.imbalance(chain, solution) == pytest.approx((left_j / 8e5) ** 2)
    assert lifetime.imbalance(chain, solution, at_s=0) == pytest.approx((3e5 / 8e5) ** 2)


@pytest.mark.parametrize("relays", [1, 2, 3])
def test_joint_spaces_relays_evenly_under_one_sensor_and_nearly_proves_it(relays):
    deep = lifetime.Problem(sensors_m=[(0, 0, 480)], rates_bps=100, relay_count=relays)
    result = lifetime.solve(deep)
    assert result.objective == pytest.approx(4e5 / (100 * bit_j(480 / (relays + 1))), rel=1e-3)
    assert result.gap < 0.03


def test_orns_halves_links_and_so_wastes_its_second_relay():
    deep = lifetime.Problem(sensors_m=[(0, 0, 480)], rates_bps=100, relay_count=2)
    assert lifetime.solve(deep, "orns").objective == pytest.approx(4e3 / bit_j(240))
    assert len(lifetime.solve(deep, "orns_select").solution.relays_m) == 1


@pytest.mark.parametrize("weights", [None, [1, 0], [0.2, 0.8], [0, 1]])
def test_the_printed_program_claims_a_free_link_wherever_the_relay_is(weights):
    deep = lifetime.Problem(sensors_m=[(0, 0, 400)], rates_bps=100, relay_count=1)
    printed = lifetime.printed_program(deep, weights)
    assert printed.claimed_distance_m == 0
    assert printed.claimed_lifetime_s == pytest.approx(4e6)
    assert printed.true_lifetime_s <= 4e3 / bit_j(200)
    assert weights is None or printed.true_distance_m == pytest.approx(400 * weights[1], abs=1e-3)
