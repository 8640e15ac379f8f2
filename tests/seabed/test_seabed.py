"""Bathymetry grids in each format, and the seabed's answers against dense sampling."""

import numpy as np
import pytest
from scipy.io import netcdf_file

from tests import grids
from tests.support import outside
from uwlib import InputError, Seabed, read_sites

LONGITUDE, LATITUDE = np.linspace(-119, -118, 5), np.linspace(32.5, 33.25, 4)
TILTED = LONGITUDE, LATITUDE, -1000 + 400 * (LONGITUDE + 119) - 800 * (LATITUDE[:, None] - 32.5)


def write_classic(file, longitude, latitude, elevation_m):
    with netcdf_file(file, "w") as out:
        for name, axis in [("x", longitude + 360), ("y", latitude[::-1])]:
            out.createDimension(name, len(axis))
            out.createVariable(name, "d", (name,))[:] = axis
        heights = out.createVariable("z", "h", ("y", "x"))
        heights[:], heights.scale_factor = 2 * elevation_m[::-1], 0.5


@pytest.mark.parametrize(
    "write", [grids.write_esri, grids.write_netcdf4, write_classic, grids.write_geotiff]
)
def test_sites_take_their_depths_from_any_format(read, tmp_path, write):
    write(tmp_path / "grid", *TILTED)
    sites = read(
        "lat,lon,depth\n32.6,-118.9,\n33.1,-118.2,\n33,-118.5,20", seabed=tmp_path / "grid"
    )
    assert sites.positions_m[:, 2] == pytest.approx([1040, 1160, 20])


@pytest.mark.filterwarnings("ignore:.*at the surface")
def test_gebcos_own_file_has_its_islands(read):
    grid = outside("gebco_2022_southern_california.asc")
    with pytest.warns(UserWarning, match="On land by the seabed grid: site Catalina"):
        sites = read(
            "name,lat,lon\nCatalina,33.38,-118.42\nN,33.5,-118.35\nS,33.25,-118.5", seabed=grid
        )
    land, north, south = sites.positions_m
    assert land[2] < -100 and min(north[2], south[2]) > 500
    assert sites.seabed.clear(north, [south, north * (1, 1, 0)]).tolist() == [False, True]


@pytest.fixture
def island(tmp_path):
    return grids.write_esri(tmp_path / "island.asc", *grids.island())


def test_a_site_below_the_seabed_is_reported(read, island):
    with pytest.warns(
        UserWarning, match=r"Deeper than the seabed grid: site B \(900 m against 600"
    ):
        read("name,lat,lon,depth\nA,33.1,-118.5,610\nB,33.11,-118.5,900", seabed=island)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,lat,lon\nA,33.1,-118.5\nB,33.3,-118.5", "does not cover site B"),
        ("x,y,depth\n0,0,30\n50,0,40", "local metres"),
    ],
)
def test_sites_that_the_grid_cannot_serve(read, island, text, message):
    with pytest.raises(InputError, match=message):
        read(text, seabed=island)


HEADER = "ncols 2\nnrows 2\nxllcenter {}\nyllcenter 0\ncellsize 1\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("lat,lon", "no Esri ASCII"),
        (HEADER.format(0) + "-1 -2 -3", "3 values"),
        (HEADER.format(0) + "-1 -2 x -3", "damaged|2 values"),
        (HEADER.format(0) + "1 2 3 4", "negative in the sea"),
        (HEADER.format(500_000) + "-1 -2 -3 -4", "not in latitude and longitude"),
        ("ncols 90000\nnrows 90000", "the limit is"),
        ("II*\0abc", "damaged"),
        ("CDF\1abc", "damaged"),
    ],
)
def test_bad_grids(tmp_path, content, message):
    (tmp_path / "grid").write_text(content)
    with pytest.raises(InputError, match=message):
        read_sites("example:shelf_edge", seabed=tmp_path / "grid")


def test_links_agree_with_dense_sampling():
    rng, axis = np.random.default_rng(0), np.arange(8) * 100.0
    depths_m = rng.uniform(40, 100, (8, 8))
    seabed = Seabed(x_m=axis, y_m=axis, depths_m=depths_m)
    starts, ends = rng.uniform((0, 0, 30), (700, 700, 90), (2, 600, 3))
    ends[:100, 0] = starts[:100, 0] = 300  # Along a line of the grid
    for end in (starts, ends):
        end[:, 2] = np.minimum(end[:, 2], seabed.depth_m(end) - 2)
    heights_m = np.array(
        [
            grids.least_height_m((axis, axis, -depths_m), *link)
            for link in zip(starts, ends, strict=True)
        ]
    )
    decided = np.abs(heights_m) > 0.05
    assert 0.2 < (heights_m > 0).mean() < 0.8
    assert (seabed.clear(starts, ends) == (heights_m > 0))[decided].all()
    assert (
        seabed.about((50, 70)).clear(ends - (50, 70, 0), starts - (50, 70, 0)) == (heights_m > 0)
    )[decided].all()


@pytest.mark.parametrize("rock_m", [-1, np.nan])
def test_one_cell_of_land_stops_a_surface_link_but_not_one_in_the_air(rock_m):
    depths_m = np.full((3, 3), 500.0)
    depths_m[1, 1] = rock_m
    seabed = Seabed(x_m=[0, 100, 200], y_m=[0, 100, 200], depths_m=depths_m)
    assert seabed.holds([(130, 100, 0), (160, 100, 0), (100, 100, -50), (900, 0, 0)]).tolist() == [
        0,
        1,
        1,
        0,
    ]
    assert seabed.clear((0, 130, 0), [(200, 130, 0), (200, 130, -50), (200, 230, 0)]).tolist() == [
        0,
        1,
        1,
    ]
