"""Links on a round Earth, gaps in a survey, and the way round a spit."""

import numpy as np
import pytest

from tests import grids
from tests.seabed.test_files import FILES
from uwlib import InfeasibleError, Seabed, gateways, lifetime, read_sites


def test_the_island_on_the_date_line():
    sites = read_sites(FILES / "round_the_world_sites.csv", seabed=FILES / "round_the_world.asc")
    assert not sites.seabed.clear(sites.positions_m, sites.positions_m[::-1]).any()


@pytest.mark.filterwarnings("ignore:.*whole number")
@pytest.mark.parametrize(
    ("west", "south", "text"),
    [
        (-179.5, -9.5, "0,177\n1,-177"),
        (0.5, -9.5, "0,-3\n1,3"),
        (-179.5, 70.5, "87,0\n87,180\n87,90\n87,-90"),
    ],
    ids=["date line", "Greenwich", "pole"],
)
def test_links_agree_with_points_along_them(tmp_path, read, west, south, text):
    rng = np.random.default_rng(0)
    land = rng.random((20, 360)) < (0.004 if south > 0 else 0.1)
    axes = west + np.arange(360), south + np.arange(20)
    grid = grids.write_esri(tmp_path / "grid", *axes, np.where(land, 0, -900))
    sites = read(f"lat,lon\n{text}", seabed=grid, depth_m=1)
    starts, ends = rng.uniform(-4e5, 4e5, (2, 150, 2))
    wet = sites.seabed.holds(starts) & sites.seabed.holds(ends)
    starts, ends = starts[wet], ends[wet]

    def afloat(start, end):
        latitude, longitude = sites.to_geographic(np.linspace(start, end, 20_000))
        cells = np.round([latitude - south, longitude - west]).astype(int)
        return not land[cells[0], cells[1] % 360].any()

    expected = np.array(list(map(afloat, starts, ends)))
    assert 0.1 < expected.mean() < 0.95
    assert (sites.seabed.clear(starts, ends) == expected).all()


def test_a_gap_in_the_survey_is_named():
    sites = read_sites(FILES / "three_sites.csv", seabed=FILES / "survey_gap.tif")
    assert any("no data block" in note for note in sites.notes)
    with pytest.raises(InfeasibleError, match="no data block"):
        gateways.plan(sites.positions_m, seabed=sites.seabed, count=1, range_m=7000)


@pytest.mark.parametrize("wall_m", [np.nan, -5])
def test_land_is_not_called_a_gap(wall_m):
    depths_m = np.full((5, 5), 50.0)
    depths_m[:, 3] = wall_m
    axis = np.linspace(-400, 400, 5)
    seabed = Seabed(x_m=axis, y_m=axis, depths_m=depths_m)
    problem = lifetime.Problem(sensors_m=[(400, 0, 40)], rates_bps=1, relay_count=2, seabed=seabed)
    with pytest.raises(InfeasibleError) as caught:
        lifetime.solve(problem)
    assert ("no data" in str(caught.value)) == np.isnan(wall_m)


@pytest.mark.parametrize(("range_m", "relays"), [(6000, 1), (600, 12)])
def test_relays_go_round_the_spit(range_m, relays):
    sites = read_sites(FILES / "spit_sites.csv", seabed=FILES / "spit.asc")
    buoy_m = sites.positions_m[0] * (1, 1, 0)
    problem = lifetime.Problem(
        sensors_m=sites.positions_m - buoy_m,
        rates_bps=1,
        relay_count=relays,
        range_m=range_m,
        seabed=sites.seabed.about(buoy_m),
    )
    found_m = lifetime.solve(problem).solution.relays_m + buoy_m
    assert sites.to_geographic(found_m)[0].max() > 1 / 60  # The latitude of its tip.
