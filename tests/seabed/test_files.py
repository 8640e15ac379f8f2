"""Grids as the field's tools write them, against the depths from which they were made."""

import json
import re
import subprocess
import sys
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import rasterio
from pyproj import CRS, Transformer

from uwlib import InputError, read_sites

FILES = Path(__file__).parent / "files"
CASES = [json.loads(line) for line in (FILES / "expected.jsonl").read_text().splitlines()]
SITES = FILES / "three_sites.csv"
LON, LAT = -31.2 + 0.01 * np.arange(12), 41.3 + 0.01 * np.arange(9)
DEPTHS_M = 100 + 2000 * (LON + 31.2) + 500 * (LAT[:, None] - 41.3)
RIGHT_M = pytest.approx([135, 230, 305], abs=0.5)
DEGREES = (("lon", LON, {"units": "degrees_east"}), ("lat", LAT, {"units": "degrees_north"}))


def depths_m(grid, columns=None):
    return read_sites(SITES, columns, seabed=grid).positions_m[:, 2]


def offers(grid):
    with pytest.raises(InputError, match=f"^{re.escape(str(grid))}") as caught:
        depths_m(grid)
    return re.findall(r'columns="(.*?)"', str(caught.value))


@pytest.fixture(params=["NETCDF3_CLASSIC", "NETCDF4"])
def netcdf(request, tmp_path):
    def write(axes=DEGREES, **variables):
        with netCDF4.Dataset(tmp_path / "grid.nc", "w", format=request.param) as out:
            for name, values, attributes in axes:
                out.createDimension(name, len(values))
                out.createVariable(name, "f8", (name,))[:] = values
                out[name].setncatts(attributes)
            for name, (values, attributes) in variables.items():
                dimensions = (axes[1][0], axes[0][0])[: values.ndim]
                out.createVariable(name, values.dtype, dimensions)[...] = values
                out[name].setncatts(attributes)
        return tmp_path / "grid.nc"

    return write


def geotiff(file, bands, names=None, crs="EPSG:4326"):
    place = rasterio.Affine(0.01, 0, -31.205, 0, -0.01, 41.385)
    with rasterio.open(file, "w", "GTiff", 12, 9, len(bands), crs, place, "float32") as out:
        out.write(np.array(bands)[:, ::-1])
        if names:
            out.descriptions = names
    return file


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["seabed"])
def test_the_cases(case):
    sites, grid = FILES / case["sites"], FILES / case["seabed"]
    if None in case["depths_m"]:
        with pytest.raises(InputError, match=f"{grid.name}: .* no data at site Kelp2"):
            read_sites(sites, seabed=grid)
    else:
        found = read_sites(sites, seabed=grid)
        assert found.positions_m[:, 2] == pytest.approx(case["depths_m"], abs=0.5)
        assert not found.warnings


@pytest.mark.parametrize(
    ("name", "values", "attributes"),
    [
        ("z", -DEPTHS_M / 1.8288, {"units": "fathoms"}),
        ("z", -DEPTHS_M * 100, {"units": "centimetres"}),
        ("z", -DEPTHS_M / 0.3048, {"long_name": "Elevation (ft)"}),
        ("h", DEPTHS_M, {"standard_name": "sea_floor_depth_below_geoid"}),
        ("depth", DEPTHS_M, {}),
        ("depth", -DEPTHS_M, {}),
        (
            "z",
            (2 * (200 - DEPTHS_M)).round().astype("i2"),
            {"scale_factor": 0.5, "add_offset": -200},
        ),
    ],
)
def test_what_a_variable_declares(netcdf, name, values, attributes):
    assert depths_m(netcdf(**{name: (values, attributes)})) == RIGHT_M


@pytest.mark.filterwarnings("ignore:WARNING")
@pytest.mark.parametrize(
    ("mark", "attributes"),
    [
        (-888, {"missing_value": [-777.0, -888.0]}),
        (-999.9, {"missing_value": -999.9}),
        (-999, {"missing_value": "-999"}),
        (-5000, {"valid_range": [-4000.0, 0.0]}),
        (-5000, {"valid_min": -4000.0}),
        (-9999, {}),
        (-1e30, {}),
    ],
)
def test_marks_of_no_data(netcdf, mark, attributes):
    values = -DEPTHS_M.astype("f4")
    values[6, 5] = mark
    with pytest.raises(InputError, match="no data at site Kelp2"):
        depths_m(netcdf(z=(values, attributes)))


def test_a_gap_nearby_makes_no_shoal(netcdf, read):
    values = np.full(DEPTHS_M.shape, -500.0)
    values[6, 5] = np.nan
    sites = read("lat,lon\n41.36,-31.156\n41.31,-31.19", seabed=netcdf(z=(values, {})))
    assert sites.positions_m[:, 2] == pytest.approx(500)


def test_an_uneven_axis(netcdf):
    latitude = 41.3 + 0.08 * np.linspace(0, 1, 9) ** 2
    values = -100 - 2000 * (LON + 31.2) - 500 * (latitude[:, None] - 41.3)
    assert depths_m(netcdf((DEGREES[0], ("lat", latitude, {})), z=(values, {}))) == RIGHT_M


@pytest.mark.parametrize("declared", [True, False])
def test_a_projected_netcdf_in_kilometres(netcdf, declared):
    x, y = np.arange(645.0, 665), np.arange(4570.0, 4585)
    to_degrees = Transformer.from_crs(32625, 4326, always_xy=True).transform
    lon, lat = to_degrees(*np.meshgrid(1000 * x, 1000 * y))
    grid = netcdf(
        (("x", x, {"units": "km"}), ("y", y, {"units": "km"})),
        z=(
            -100 - 2000 * (lon + 31.2) - 500 * (lat - 41.3),
            {"grid_mapping": "crs"} if declared else {},
        ),
        crs=(np.array(0, "i4"), CRS(32625).to_cf()),
    )
    assert declared or offers(grid) == ["seabed_crs=EPSG:32631"]
    assert depths_m(grid, None if declared else "seabed_crs=EPSG:32625") == RIGHT_M


def test_two_variables_are_asked_about(netcdf):
    grid = netcdf(bed=(-DEPTHS_M, {}), surface_height=(-DEPTHS_M / 9, {}))
    assert offers(grid) == ["seabed_variable=bed", "seabed_variable=surface_height"]
    assert depths_m(grid, "seabed_variable=bed") == RIGHT_M


def test_ancillary_variables_are_not(netcdf):
    others = {"elevation_max": (DEPTHS_M, {}), "t": (DEPTHS_M, {"units": "degC"})}
    assert depths_m(netcdf(**others, elevation=(-DEPTHS_M, {}))) == RIGHT_M


@pytest.mark.parametrize("land_m", [0, 500])
def test_an_undeclared_sign_is_asked_about(tmp_path, land_m):
    values = DEPTHS_M.copy()
    values[0, 0] -= land_m
    grid = geotiff(tmp_path / "grid.tif", [values])
    assert offers(grid)[0] == "seabed_positive=down"
    assert depths_m(grid, {"seabed_positive": "down"}) == RIGHT_M


def test_bands(tmp_path):
    file = tmp_path / "grid.tif"
    assert depths_m(geotiff(file, [DEPTHS_M / 99, -DEPTHS_M])) == RIGHT_M
    assert (
        depths_m(geotiff(file, [-DEPTHS_M / 9, -DEPTHS_M], ("Uncertainty", "Elevation"))) == RIGHT_M
    )
    assert offers(geotiff(file, [-2 * DEPTHS_M, -DEPTHS_M]))[1] == "seabed_variable=2"
    assert depths_m(file, "seabed_variable=2") == RIGHT_M


def test_a_vertical_system_gives_the_sign_and_unit(tmp_path):
    grid = geotiff(tmp_path / "grid.tif", [DEPTHS_M / 0.3048], crs="EPSG:4326+6358")
    assert depths_m(grid) == RIGHT_M


@pytest.mark.parametrize(
    ("header", "line", "mark"),
    [
        ("", "{0:.2f}\t{1:.2f}\t{2:.1f}\r\n", "."),
        ("A survey\nLatitude,Longitude,Elevation (m)\n", "{1:.2f},{0:.2f},{2:.1f}\n", "."),
        ("x;y;z\n", "{0:.2f};{1:.2f};{2:.1f}\n", ","),
    ],
)
def test_xyz_in_any_order_and_with_points_left_out(tmp_path, header, line, mark):
    points = np.stack([*np.meshgrid(LON, LAT), -DEPTHS_M], axis=-1)
    points = np.random.default_rng(0).permutation(np.delete(points, 7, axis=1).reshape(-1, 3))
    text = header + "".join(line.format(*point) for point in points).replace(".", mark)
    (tmp_path / "grid").write_bytes(text.encode())
    sites = read_sites(SITES, seabed=tmp_path / "grid")
    assert sites.positions_m[:, 2] == RIGHT_M
    assert np.isnan(sites.seabed.depths_m[:, 7]).all()


def test_scattered_soundings_are_no_grid(tmp_path):
    np.savetxt(tmp_path / "grid", np.random.default_rng(0).uniform(-40, -30, (50, 3)))
    with pytest.raises(InputError, match="no grid of rows"):
        depths_m(tmp_path / "grid")


@pytest.mark.filterwarnings("ignore:.*(Deeper|On land)")
@pytest.mark.parametrize(
    ("factor", "words"), [(-1 / 0.3048, "factor of 3.28"), (-1e-3, "0.001"), (1, "sign")]
)
def test_the_cross_check_offers_the_remedy(tmp_path, read, factor, words):
    values = factor * DEPTHS_M
    values[0, 0] = -1
    grid = geotiff(tmp_path / "grid.tif", [values])
    text = "lat,lon,depth\n41.31,-31.185,133\n41.36,-31.15,233\n41.33,-31.105,305"
    with pytest.warns(UserWarning, match=f"grid.tif: .*{words}"):
        remedy = re.search(r'columns="(.*)"', read(text, seabed=grid).warnings[0])[1]
    assert not read(text, seabed=grid, columns=remedy).warnings


def test_moorings_in_midwater_are_no_disagreement(read):
    text = "lat,lon,depth\n41.31,-31.15,20\n41.32,-31.15,20\n41.33,-31.15,20"
    assert not read(text, seabed=FILES / "float64.tif").warnings


@pytest.mark.parametrize("name", ["float64.tif", "cdf5.nc", "named_bathy.nc", "gmt3_layout.grd"])
def test_a_file_that_is_cut_short(tmp_path, name):
    (tmp_path / name).write_bytes((FILES / name).read_bytes()[:-200])
    with pytest.raises(InputError, match="cut short"):
        depths_m(tmp_path / name)


def test_the_libraries_load_only_for_a_grid():
    script = (
        "import sys, uwlib; uwlib.read_sites('example:shelf_edge');"
        "assert not {'rasterio', 'netCDF4', 'h5py'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
