import csv
import json
import re

import pandas as pd
import pytest

from uwlib import read_sites
from uwlib.study import Page, tables


@pytest.mark.parametrize("name", ["a\rb", "a\nb", "a\r\nb", 'a"\r\n,b'])
def test_a_line_break_in_a_name_stays_in_its_cell(name, tmp_path):
    tables.write_csv(pd.DataFrame({name: [name, "c"], "x": [1, 2]}), tmp_path / "t.csv")
    with (tmp_path / "t.csv").open(newline="") as stream:
        assert list(csv.reader(stream)) == [[name, "x"], [name, "1"], ["c", "2"]]


def test_geojson_keeps_every_digit(tmp_path):
    row = {"latitude": 48.123456789012345, "longitude": 2e-12, "drain": 2e-300, "surface": True}
    tables.write_geojson(pd.DataFrame([row | {"days": float("nan")}]), tmp_path / "t.json")
    (point,) = json.loads((tmp_path / "t.json").read_bytes())["features"]
    assert point["properties"] == row | {"days": None}
    assert point["geometry"]["coordinates"] == [2e-12, 48.123456789012345]


@pytest.mark.parametrize(
    ("ends", "kind", "drawn"),
    [
        ([[179, 0], [-177, 8]], "MultiLineString", [[[179, 0], [180, 2]], [[-180, 2], [-177, 8]]]),
        ([[-177, 8], [179, 0]], "MultiLineString", [[[-177, 8], [-180, 2]], [[180, 2], [179, 0]]]),
        ([[180, 0], [-179, 1]], "LineString", [[-180, 0], [-179, 1]]),
        ([[179, 0], [-180, 1]], "LineString", [[179, 0], [180, 1]]),
        ([[-1, 0], [1, 1]], "LineString", [[-1, 0], [1, 1]]),
    ],
)
def test_a_link_is_cut_at_the_antimeridian(ends, kind, drawn, tmp_path):
    tables.write_geojson(pd.DataFrame(), tmp_path / "t.json", pd.DataFrame({"to": ["A"]}), [ends])
    (link,) = json.loads((tmp_path / "t.json").read_bytes())["features"]
    assert link["geometry"] == {"type": kind, "coordinates": drawn}


def test_a_plan_shows_positions_first_and_its_files_keep_their_order(tmp_path, monkeypatch):
    shown = []
    monkeypatch.setenv("UWLIB_EXPORT", str(tmp_path))
    monkeypatch.setattr(Page, "_show", lambda _, bundle: shown.append(bundle["text/html"]))
    plan = pd.DataFrame([{"name": "A", "tier": "edge", "x_m": 0, "y_m": 0, "depth_m": 0}])
    Page("topology/plan", {}).plan(plan, read_sites("example:slope_array"))
    headings = re.findall(r">(\w+)</th>", shown[0])
    assert headings == ["name", "latitude", "longitude", "depth_m", "tier", "x_m", "y_m"]
    for file in ("plan.csv", "tables/plan.csv"):
        assert list(pd.read_csv(tmp_path / file)) == [*plan, "latitude", "longitude"]
