"""A grid cannot make a library read another file or a server, or more than the limits allow."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import h5py
import netCDF4
import numpy as np
import pytest
import rasterio

from tests.seabed.test_files import DEPTHS_M, FILES, LAT, LON, RIGHT_M, depths_m, geotiff
from uwlib import InputError

VRT = """<VRTDataset rasterXSize="12" rasterYSize="9">
<GeoTransform>-31.205, 0.01, 0, 41.385, 0, -0.01</GeoTransform><VRTRasterBand dataType="Float32">
<SimpleSource><SourceFilename>{}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>"""


@pytest.fixture
def server():
    """The address of a local server, which must get no request."""
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def log_message(self, *words):
            requests.append(words)

    with HTTPServer(("127.0.0.1", 0), Handler) as mock:
        threading.Thread(target=mock.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{mock.server_port}/grid"
        mock.shutdown()
    assert not requests


@pytest.mark.parametrize("start", ["", "II*\0", "CDF\1", "\x89HDF"])
def test_a_virtual_raster_is_not_opened(tmp_path, server, start):
    for source in (FILES / "float64.tif", f"/vsicurl/{server}"):
        (tmp_path / "grid.tif").write_bytes((start + VRT.format(source)).encode("latin-1"))
        with pytest.raises(InputError):
            depths_m(tmp_path / "grid.tif")


def test_an_address_is_no_file(server):
    for address in (server, f"/vsicurl/{server}"):
        with pytest.raises(InputError, match="cannot be opened"):
            depths_m(address)


def test_side_files_and_overviews_are_ignored(tmp_path, server):
    grid = geotiff(tmp_path / "grid.tif", [-DEPTHS_M])
    with rasterio.open(grid, "r+") as out:
        out.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=f"/vsicurl/{server}")
    (tmp_path / "grid.tif.aux.xml").write_text(
        '<PAMDataset><PAMRasterBand band="1"><Scale>2</Scale></PAMRasterBand></PAMDataset>'
    )
    assert depths_m(grid) == RIGHT_M


@pytest.mark.parametrize("way", ["link", "storage", "virtual", "circle"])
def test_hdf5_keeps_to_its_own_file(tmp_path, way):
    other, raw = str(tmp_path / "other.h5"), str(tmp_path / "other.bin")
    with h5py.File(other, "w") as out:
        out["z"] = -DEPTHS_M
    (-DEPTHS_M).tofile(raw)
    with h5py.File(tmp_path / "grid.nc", "w") as out:
        out["lon"], out["lat"] = LON, LAT
        if way == "link":
            out["z"] = h5py.ExternalLink(other, "z")
        elif way == "storage":
            out.create_dataset("z", DEPTHS_M.shape, "f8", external=[(raw, 0, DEPTHS_M.nbytes)])
        elif way == "virtual":
            layout = h5py.VirtualLayout(DEPTHS_M.shape, "f8")
            layout[:] = h5py.VirtualSource(other, "z", DEPTHS_M.shape)
            out.create_virtual_dataset("z", layout)
        else:
            out.create_group("inner")["outer"] = out["/"]
    with pytest.raises(InputError, match="not followed"):
        depths_m(tmp_path / "grid.nc")


def test_a_coordinate_system_names_no_file(tmp_path):
    with h5py.File(tmp_path / "grid.nc", "w") as out:
        out["lon"], out["lat"], out["z"], out["crs"] = LON, LAT, -DEPTHS_M, 0
        out["z"].attrs["grid_mapping"] = "crs"
        out["crs"].attrs["crs_wkt"] = f"+proj=longlat +nadgrids={tmp_path / 'shifts'}"
    with pytest.raises(InputError, match="refers to another file"):
        depths_m(tmp_path / "grid.nc")


def test_limits_are_refused_from_the_header(tmp_path):
    """The files are small. Read, each would take 40 GB."""
    side, place = 100_000, rasterio.Affine(1e-4, 0, 0, 0, -1e-4, 0)
    sparse = {"sparse_ok": True, "tiled": True, "blockxsize": 4096, "blockysize": 4096}
    rasterio.open(
        tmp_path / "a", "w", "GTiff", side, side, 1, None, place, "float32", **sparse
    ).close()
    with netCDF4.Dataset(tmp_path / "b", "w") as out:
        for name in ("lat", "lon"):
            out.createDimension(name, side)
            out.createVariable(name, "f8", (name,))
        out.createVariable("z", "f4", ("lat", "lon"), zlib=True)
    for name in "ab":
        with pytest.raises(InputError, match="100,000 × 100,000 cells; the limit"):
            depths_m(tmp_path / name)


def test_a_small_grid_in_huge_chunks(tmp_path):
    with h5py.File(tmp_path / "grid.nc", "w") as out:
        out["lon"], out["lat"] = LON, LAT
        out.create_dataset("z", (9, 12), np.float32, maxshape=(None, None), chunks=(20_000, 20_000))
    with pytest.raises(InputError, match="blocks of 1,600 MB"):
        depths_m(tmp_path / "grid.nc")
