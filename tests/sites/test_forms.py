"""One table, saved in many ways, reads the same."""

import numpy as np
import pandas as pd
import pytest
from pyproj import Geod

from uwlib import read_sites

NAMES, LATITUDE, LONGITUDE = ["047", "Bé 2"], [-62.41, -62.5], [-58.45, -58.6]
DEPTH_M = [1146.0, 1460.5]
CLEAN = "name,latitude,longitude,depth\n047,-62.41,-58.45,1146\nBé 2,-62.5,-58.6,1460.5\n"
FORMS = {
    "clean": CLEAN,
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": "#" + CLEAN.replace(",", " | "),
    "spaces": CLEAN.replace(",", "  ").replace("Bé 2", '"Bé 2"').replace("depth", "depth (m)"),
    "aligned": CLEAN.replace(",", "    "),
    "decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "grouped": CLEAN.replace("1146", '"1,146"').replace("1460.5", '"1,460.5"'),
    "grouped with points": "name;lat;lon;depth\n047;-62,41;-58,45;1.146\nBé 2;-62,5;-58,6;1.460,5",
    "titles": "Cruise 12, 2024, leg 3\n# latitude, longitude\n\n" + CLEAN + ",,,\n\n# end\n",
    "header again": CLEAN.replace("Bé", "name,latitude,longitude,depth\nBé"),
    "other names": "ELEV_M,Lon,Station,LAT\n-1146,-58.45,047,-62.41\n-1460.5,-58.6,Bé 2,-62.5",
    "kilometres": CLEAN.replace("depth", "Depth [km]")
    .replace("1146", "1.146")
    .replace("1460.5", "1.4605"),
    "feet": "name,lat,lon,depth_ft\n047,-62.41,-58.45,3759.84252\nBé 2,-62.5,-58.6,4791.666667",
    "units row": CLEAN.replace("depth\n", "depth\n,degrees_north,degrees_east,m\n"),
    "one unit in a row": CLEAN.replace("depth\n", "depth\n,-,-,m\n"),
    "full width": CLEAN.replace("-62.41", "－６２．４１"),
    "units in cells": CLEAN.replace("1146", "1.146 km").replace("1460.5", "1460.5m"),
    "minutes": "name,lat,lon,z\n047,62°24.6'S,W 58 27,1146\nBé 2,62:30:00 S,58°36′0″W,1460.5",
    "split angles": "name,lat deg,lat min,N/S,lon deg,lon min,E/W,depth\n"
    "047,62,24.6,S,58,27,W,1146\nBé 2,62,30,S,58,36,W,1460.5",
    "side in heading": "name,Lat (°S),Lon (°W),depth\n047,62.41,58.45,1146\nBé 2,62.5,58.6,1460.5",
    "0 to 360": CLEAN.replace("-58.45", "301.55").replace("-58.6", "301.4"),
    "true minus": CLEAN.replace("-", "−"),
}


def check(sites):
    assert sites.names == NAMES
    assert sites.latitude == pytest.approx(LATITUDE)
    assert sites.longitude == pytest.approx(LONGITUDE)
    assert sites.positions_m[:, 2] == pytest.approx(DEPTH_M)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMS)
def test_forms(form, tmp_path):
    (tmp_path / "sites.txt").write_bytes(FORMS[form].encode())
    check(read_sites(tmp_path / "sites.txt"))


@pytest.mark.filterwarnings("ignore:.*not UTF-8")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(encoding, tmp_path):
    (tmp_path / "sites.csv").write_bytes(CLEAN.encode(encoding))
    check(read_sites(tmp_path / "sites.csv"))


def test_another_code_page(tmp_path):
    (tmp_path / "s.csv").write_bytes("name,x,y,depth\nБуй,1,2,3".encode("cp1251"))
    with pytest.warns(UserWarning, match="encoding=cp1251"):
        read_sites(tmp_path / "s.csv")
    assert read_sites(tmp_path / "s.csv", "encoding=cp1251").names == ["Буй"]


def test_a_workbook_with_a_cover_sheet_and_a_title(tmp_path):
    table = {"Site": NAMES, "Lat": LATITUDE, "Lon": LONGITUDE, "Depth (km)": [1.146, 1.4605]}
    with pd.ExcelWriter(tmp_path / "sites.xlsx") as workbook:
        pd.DataFrame({"About": ["A cruise"]}).to_excel(workbook, sheet_name="Cover")
        pd.DataFrame(table).to_excel(
            workbook, sheet_name="Sites", startrow=3, startcol=1, index=False
        )
    check(read_sites(tmp_path / "sites.xlsx"))


def test_the_map_keeps_geodesic_distances_across_the_date_line(tmp_path):
    (tmp_path / "s.csv").write_text("lat,lon,depth\n-17,179.9,50\n-17.2,-179.8,60\n-16.9,180.3,70")
    sites = read_sites(tmp_path / "s.csv")
    true_m = Geod(ellps="WGS84").line_lengths(sites.longitude, sites.latitude)
    assert np.hypot(*np.diff(sites.positions_m[:, :2], axis=0).T) == pytest.approx(true_m, rel=1e-5)
    assert np.allclose(sites.to_geographic(sites.positions_m), [sites.latitude, sites.longitude])
    assert sites.locate("buoy", "17.2 S, 179.8 W")[:2] == pytest.approx(sites.positions_m[1, :2])


def test_a_local_file_with_another_column(tmp_path):
    (tmp_path / "s.csv").write_text("x (km),y (km),depth,Value\n1,2,30,5\n3,4,50,\n")
    sites = read_sites(tmp_path / "s.csv")
    assert sites.positions_m.tolist() == [[1000, 2000, 30], [3000, 4000, 50]]
    assert (sites.names, sites.latitude, sites.longitude) == (["#1", "#2"], None, None)
    assert sites.column("value", 1).tolist() == [5, 1]
    assert "x from 'x (km)' in km" in " ".join(sites.notes)
