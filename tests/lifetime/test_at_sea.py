"""Power levels, airtime, the seabed and bridging, against programs and checks written here."""

import re
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from tests import grids
from tests.support import ROOT, planned
from uwlib import InfeasibleError, InputError, Seabed, lifetime
from uwlib.lifetime.solve import METHODS

SHEET = {
    "transmit_w": 60,
    "range_m": 6000,
    "bit_rate_bps": 1000,
    "frequency_hz": 12e3,
    "receive_w": 0.8,
    "idle_w": 0.005,
}
M16 = {"power_levels_w": [0.39, 0.555, 0.79, 1.105], "level_ranges_m": [300, 600, 900, 1000]}
RIDGE = Seabed(
    x_m=np.linspace(-8000, 8000, 17),
    y_m=[-8000, 8000],
    depths_m=np.tile(np.where(np.arange(17) == 10, 100, 1000), (2, 1)),
)
seeds = st.integers(0, 10**6)


def moored(sensors_m, rates_bps=2, relay_count=0, levels_w=(), **more):
    return lifetime.Problem(
        sensors_m=sensors_m,
        rates_bps=rates_bps,
        energy_j=3.6e6,
        relay_energy_j=3.6e6,
        relay_count=relay_count,
        range_m=6000,
        capacity_bps=1000,
        half_duplex=True,
        energy_model=lifetime.modem_energy(**SHEET, power_levels_w=levels_w),
        **more,
    )


def draw_w(length_m, levels_w):
    """Thorp's absorption at 12 kHz and practical spreading, rounded up to a level."""
    db_per_km = 0.11 * 144 / 145 + 44 * 144 / 4244 + 2.75e-4 * 144 + 0.003
    loss = (length_m / 6000) ** 1.5 * 10 ** (db_per_km * (length_m - 6000) / 10_000)
    return min(level_w for level_w in levels_w if level_w >= 0.8 + 59.2 * loss)


def best_routing_days(nodes_m, rates_bps, levels_w):
    """Minimise the highest power over every link, with airtime. It is 0 without a routing."""
    size, columns = len(nodes_m), []
    for i, j in permutations(range(size), 2):
        if i and (length_m := np.linalg.norm(nodes_m[i] - nodes_m[j])) <= 6000:
            out, into = np.eye(size)[[i, j]]
            columns.append([out - into, draw_w(length_m, levels_w) * out + 0.8 * into, out + into])
    columns.append([np.zeros(size), -np.ones(size), np.zeros(size)])
    balance, power, airtime = np.transpose(columns, (1, 2, 0))
    limits = np.repeat([-0.005, 1], [size - 1, size])
    costs, shares = np.eye(len(columns))[-1], np.divide(rates_bps, 1000)
    found = linprog(costs, np.vstack([power[1:], airtime]), limits, balance[1:], shares)
    return 1000 / 24 / found.fun if found.success else 0


def followed(problem, error):
    """The problems that an error's advice leads to."""
    relays = re.search(r"aise relay_count to (\d+)", str(error))
    rate = re.search(r"Lower rates_bps to at most ([\d.e+-]*\d)", str(error))
    changes = [{"relay_count": int(relays[1])}] if relays else []
    changes += [{"rates_bps": problem.rates_bps.clip(max=float(rate[1]))}] if rate else []
    if "Also" in str(error):
        changes = [changes[0] | changes[1]]
    assert changes, error
    return [replace(problem, **change) for change in changes]


@given(
    seeds, st.sampled_from([[60], [5, 20, 60], [80, 0.5, 2, 30]]), st.sampled_from([5, 250, 330])
)
def test_routing_with_levels_and_airtime_equals_an_independent_program(seed, levels_w, most_bps):
    rng = np.random.default_rng(seed)
    sensors_m = lifetime.random_sensors(seed, 6, 9000, 1000, 6000)[0]
    problem = moored(sensors_m, rng.uniform(0, most_bps, 6), levels_w=levels_w)
    if days := best_routing_days(problem.nodes_m(), problem.rates_bps, levels_w):
        result = lifetime.solve(problem, "routing")
        assert (result.objective / 86_400, result.status) == (pytest.approx(days), "optimal")
    else:
        with pytest.raises(InfeasibleError, match=r"(buoy|sensors? \d).* bit/s.*airtime"):
            lifetime.solve(problem, "routing", time_limit_s=0)


def test_a_data_sheets_table_replaces_the_curve():
    sheet = SHEET | {"transmit_w": 1.105, "range_m": 1000, "bit_rate_bps": 10, "receive_w": 0.1}
    draws_w = 10 * lifetime.modem_energy(**sheet, **M16).send_j([0, 300, 301, 600, 900, 1000])
    assert draws_w == pytest.approx([0.39, 0.39, 0.555, 0.555, 0.79, 1.105])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: lifetime.modem_energy(**SHEET, power_levels_w=[5, 20]), "below transmit_w=60"),
        (lambda: lifetime.modem_energy(**SHEET, power_levels_w=[-5, 60]), "power_levels_w[0]=-5"),
        (lambda: lifetime.modem_energy(**SHEET, level_ranges_m=[9]), "one range for each level"),
        (lambda: lifetime.modem_energy(**SHEET, **M16 | {"level_ranges_m": [4, 3, 2, 1]}), "rise"),
        (
            lambda: replace(
                moored([(0, 0, 9)]), energy_model=lifetime.modem_energy(**SHEET, **M16)
            ),
            "beyond the 1000 m",
        ),
        (lambda: moored([(0, 0, 9)], seabed="grid.asc"), "must be a Seabed"),
        (lambda: moored([(9000, 0, 9)], seabed=RIDGE), "land, or no data, at sensor 0"),
        (lambda: moored([(9000, 0, 9)], seabed=RIDGE.about((-9000, 0))), "at the buoy"),
    ],
)
def test_bad_input_is_refused_by_name(call, words):
    with pytest.raises(InputError, match=re.escape(words)):
        call()


@pytest.mark.parametrize("method", sorted(METHODS.keys() - {"joint", "routing"}))
def test_the_papers_methods_refuse_what_they_cannot_heed(method):
    with pytest.raises(InputError, match="cannot heed a seabed or power levels or half_duplex"):
        lifetime.solve(moored([(0, 0, 900)], 2, 1, [60], seabed=RIDGE), method)


def test_evaluate_checks_airtime_and_the_seabed():
    through_relay = np.array([[0, 0, 0], [0, 0, 1], [1, 0, 0]])
    for rate_bps, relay_m, words in [
        (600, (2000, 0, 50), "airtime of relay 0: up to 1200 bit/s"),
        (2, (2000, 0, 150), "no water at relay 0"),
        (2, (1000, 0, 500), "from sensor 0 to relay 0 passes through"),
    ]:
        problem = moored([(4000, 0, 900)], rate_bps, 1, seabed=RIDGE)
        with pytest.raises(InfeasibleError, match=words):
            lifetime.evaluate(problem, lifetime.Deployment([relay_m], rate_bps * through_relay))


@settings(max_examples=25)
@given(seeds, st.sampled_from([2, 150, 300, 1500]), st.integers(0, 1), st.booleans())
def test_advice_works_at_once(seed, rate_bps, relay_count, ridge):
    rng = np.random.default_rng(seed)
    sensors_m = rng.uniform((-8000, -8000, 500), (8000, 8000, 900), (4, 3))
    problem = moored(sensors_m, rate_bps * rng.uniform(0.5, 1, 4), relay_count)
    problem = replace(problem, seabed=RIDGE if ridge else None)
    try:
        lifetime.solve(problem, time_limit_s=0)
    except InfeasibleError as error:
        problems = followed(problem, error)
    else:
        problems = [problem]
    assert all(lifetime.solve(each, time_limit_s=0).objective > 0 for each in problems)


@pytest.mark.parametrize(
    ("sensors_m", "rate_bps", "needed"),
    [
        ([(20_000, 0, 100)], 2, 3),
        ([(7000, 4000, 100), (7000, -4000, 100)], 2, 1),  # One relay joins all three.
        ([(9000, 0, 100)], 900, 2),  # A relay has airtime for 500 bit/s.
    ],
)
def test_a_bridge_takes_the_fewest_relays_in_known_cases(sensors_m, rate_bps, needed):
    with pytest.raises(InfeasibleError, match=f"aise relay_count to {needed}"):
        lifetime.solve(moored(sensors_m, rate_bps, needed - 1))
    assert len(lifetime.solve(moored(sensors_m, rate_bps, needed)).solution.relays_m) == needed


def test_a_gap_that_no_bridge_crosses_is_named():
    wall = replace(RIDGE, depths_m=RIDGE.depths_m - 200)
    with pytest.raises(
        InfeasibleError, match=r"seabed leads to the buoy from sensor 1\. No bridge"
    ):
        lifetime.solve(moored([(0, 0, 500), (4000, 0, 500)], 2, 5, seabed=wall))


def test_the_planner_with_levels_agrees_with_the_independent_program():
    values = {"power_levels_w": "5,20,60", "relay_count": 2, "rate_bps": 20}
    found, headlines, notes = planned("lifetime", **values)
    days = best_routing_days(found["problem"].nodes_m(), [20] * 16, [5, 20, 60])
    assert headlines["lifetime_days"] > headlines["without_relays_days"] == pytest.approx(days)
    assert set(found["routes"].transmit_w.round(6)) <= {5, 20, 60}
    assert any("18% of airtime" in note and "buoy (32%)" in note for note in notes)


def test_the_planner_bridges_a_gap_or_says_how_and_leaves_the_modem_alone():
    sites = str(ROOT / "tests/sites/files/plan_range_inflates_life.csv")
    with pytest.raises(InfeasibleError, match=r"sensor D\. .* Raise relay_count to 2\.$"):
        planned("lifetime", sites=sites, relay_count=1)
    with pytest.raises(InfeasibleError, match=r"2400 bit/s.*airtime at bit_rate_bps.* rate_bps"):
        planned("lifetime", sites=sites, rate_bps=600)
    _, headlines, _ = planned("lifetime", sites=sites, relay_count=2)
    assert (headlines["relays"], headlines["without_relays_days"]) == (2, None)
    assert 0 < headlines["fixed_power_days"] < headlines["lifetime_days"]


@pytest.mark.parametrize("levels_w", [[], [5, 20, 60]])
def test_a_ring_round_an_island_is_planned_in_water(levels_w, tmp_path):
    grid = grids.island()
    seabed, sites = grids.write_esri(tmp_path / "g.asc", *grid), tmp_path / "ring.csv"
    values = {"seabed": seabed, "power_levels_w": levels_w, "relay_count": 3}
    found, _, _ = planned("lifetime", sites=grids.write_ring(sites, 6, 4000), **values)
    latitude, longitude = found["survey"].to_geographic(found["nodes_m"])
    places = np.column_stack([longitude, latitude, found["nodes_m"][:, 2]])
    assert len(found["relays_m"])
    for sender, receiver in np.argwhere(found["flows_bps"]):
        assert grids.least_height_m(grid, places[sender], places[receiver]) > -2.1
    drawn_m = found["top"].collections[0].get_offsets()[0].tolist()
    assert drawn_m == pytest.approx(found["nodes"].loc[0, ["x_m", "y_m"]].tolist(), abs=0.1)
