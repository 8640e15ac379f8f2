"""What all planners promise on a user's own sites."""

import re

import numpy as np
import pytest

from tests.support import ROOT, planned
from uwlib import InfeasibleError, InputError
from uwlib.runner.run import beside_defaults
from uwlib.study import catalog

FILES = ROOT / "tests/sites/files"
QUICK = {
    "gateways": {"replay": False},
    "lifetime": {"replay": False},
    "freshness": {"boxes": 10, "relay_count": 3},
}


def plan(chapter, sites, **values):
    return planned(chapter, sites=str(sites), **QUICK.get(chapter, {}) | values)


@pytest.fixture
def table(tmp_path):
    def write(rows, *more_columns):
        lines = [("name", "x", "y", "depth", *more_columns), *rows]
        file = tmp_path / "sites.csv"
        file.write_text("\n".join(",".join(map(str, line)) for line in lines), encoding="utf-8")
        return file

    return write


def scattered(count, width_m):
    places_m = np.random.default_rng(0).uniform((0, 0, 100), (width_m, width_m, 500), (count, 3))
    return [(f"S{row}", *place_m) for row, place_m in enumerate(places_m.round())]


@pytest.mark.parametrize("sink", ["", "S6", "400, 0"])
def test_a_route_up_a_shallow_slope_stays_in_water(sink):
    found, _, _ = plan("freshness", FILES / "plan_shallow_slope.csv", sink=sink)
    problem = found["problem"]
    assert problem.at([0, problem.length_m])[:, 2].min() >= 0
    assert found["plan"].depth_m.min() >= 0


@pytest.mark.parametrize(
    ("chapter", "names", "step_m", "links"),
    [
        ("gateways", ["G1", "G2", "new G1"], 900, "hops"),
        ("lifetime", ["buoy", "R1", "R2"], 3000, "routes"),
        ("freshness", ["sink", "R1", "R2"], 60, "links"),
        ("topology", ["underwater 0", "underwater 1", "station 0"], 900, "links"),
    ],
)
def test_no_planned_node_has_the_name_of_a_site(chapter, names, step_m, links, table):
    found, _, _ = plan(chapter, table((name, k * step_m, 0, 300) for k, name in enumerate(names)))
    assert len(found["plan"]) > 1 and found["plan"].name.is_unique
    assert not set(found["plan"].name) & set(names)
    assert (found[links]["from"] != found[links]["to"]).all()


def test_advice_on_rates_names_the_column_and_works(table):
    with pytest.raises(InfeasibleError, match="in the file's column rate_bps to at most") as error:
        plan("lifetime", FILES / "plan_rate_column.csv")
    most_bps = re.search(r"at most (\d+)", str(error.value))[1]
    rows = [("A", 0, 0, 100, most_bps), ("B", 900, 0, 100, most_bps)]
    _, _, notes = plan("lifetime", table(rows, "rate_bps"))
    assert any(note.endswith("lower the values in the file's column rate_bps.") for note in notes)


@pytest.mark.parametrize(
    ("chapter", "column", "cells", "values", "words"),
    [
        ("lifetime", "rate_bps", (600, ""), {"rate_bps": 600}, "and the parameter rate_bps to"),
        ("lifetime", "rate_bps", (0, 0), {}, "Raise the values in the file's column rate_bps"),
        ("lifetime", "rate_bps", (1, -1), {}, "site B, the file's column rate_bps=-1"),
        ("lifetime", "battery_wh", (1, 0), {}, "site B, the file's column battery_wh=0"),
        ("resurfacing", "value", (1, -1), {}, "site B, the file's column value=-1"),
        ("resurfacing", "decay", (1, -1), {}, "site B, the file's column decay=-1"),
        ("resurfacing", "decay", (1e300, 1), {}, "the file's column decay reach"),
    ],
)
def test_an_error_names_the_column_at_fault(chapter, column, cells, values, words, table):
    sites = table([("A", 0, 0, 100, cells[0]), ("B", 900, 0, 100, cells[1])], column)
    with pytest.raises((InputError, InfeasibleError), match=words):
        plan(chapter, sites, **values)


def refusal(chapter, sites, **values):
    with pytest.raises(InputError) as error:
        plan(chapter, sites, **values)
    assert not re.search("method|solve|cope", str(error.value))
    return str(error.value)


def test_too_many_sensors_for_relays_get_advice_that_works(table, monkeypatch):
    monkeypatch.setattr("uwlib.lifetime.improved.joint.MOST_NODES", 6)
    for sensors, relays in [(5, 1), (7, 0)]:
        sites = table(scattered(sensors, 3000))
        assert f"Lower relay_count to {relays}," in refusal("lifetime", sites)
        plan("lifetime", sites, relay_count=relays)


@pytest.mark.parametrize("module", ["improved.exact", "links"])
def test_too_many_close_points_get_advice_that_works(module, table, monkeypatch):
    monkeypatch.setattr(f"uwlib.topology.{module}.MOST_LINKS", 1000)
    rows = scattered(40, 2000)
    points = int(re.search(r"the first (\d+) ", refusal("topology", table(rows)))[1])
    plan("topology", table(rows[:points]), time_limit_s=0)


def test_no_other_planner_advises_a_method(table, monkeypatch):
    monkeypatch.setattr("uwlib.resurfacing.improved.exact.MOST_MIXED_NODES", 2)
    monkeypatch.setattr("uwlib.gateways.published.milp.MOST_LINKS", 2)
    rows = [(*row, (1 + k) * 1e-5) for k, row in enumerate(scattered(4, 500))]
    sites = table(rows, "decay")
    assert "Round the values in the file's column decay to 1" in refusal("resurfacing", sites)
    assert "fewer sensors" in refusal("gateways", "example:shelf_edge", rate_pps=3)


@pytest.mark.parametrize("chapter", catalog.CHAPTERS)
def test_a_planner_says_that_time_ran_out(chapter):
    values = {"best_order": True} if chapter == "resurfacing" else {}
    _, headlines, notes = planned(chapter, time_limit_s=0, **QUICK.get(chapter, {}), **values)
    (warning,) = (note for note in notes if note.startswith("Time ran out"))
    assert f"gap is {100 * headlines['gap']:,.1f}%" in warning


def test_the_command_prints_a_gap_as_a_percentage_too():
    record = {"notebook": "lifetime/plan", "parameters": {}, "results": {"gap": 26.7}}
    assert list(beside_defaults(record))[:2] == ["gap: 26.7", "    that is, 2,670%"]


def test_a_search_out_of_time_exports_no_worse_than_its_baseline(table):
    found, headlines, _ = plan("lifetime", table(scattered(40, 15_000)), time_limit_s=0)
    days = headlines["without_relays_days"]
    assert headlines["lifetime_days"] == days == pytest.approx(found["nodes"].lasts_days.min())
    assert headlines["gap"] == pytest.approx(found["result"].bound / 86_400 / days - 1)


def test_a_tour_out_of_time_is_no_worse_than_its_baselines():
    found, headlines, _ = planned("resurfacing", speed_m_s=0.2, time_limit_s=0)
    assert headlines["value"] == pytest.approx(found["compared"].value.max())


def test_idle_gateways_are_left_out(table):
    found, headlines, notes = plan("gateways", table([("A", 0, 0, 300)]), count=3)
    assert found["plan"].traffic_pct.tolist() == [100]
    assert headlines["mean_delay_s"] == pytest.approx(300 / 1500 + 400 / 10_000)
    assert any("1 of the 3 gateways" in note and "idle" in note for note in notes)
    assert not any("Time ran out" in note for note in notes)


@pytest.mark.parametrize("chapter", catalog.CHAPTERS)
def test_the_prose_holds_for_any_sites(chapter):
    cells = catalog.read(f"{chapter}/plan").cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    prose = re.sub(r"```bash\nuwlib run [^`]*```", "", prose)
    assert not re.search(r"example|default\s+sites|Vancouver", prose)


@pytest.mark.filterwarnings("error:Glyph")
def test_names_that_no_font_can_draw_get_one_note(table, monkeypatch):
    monkeypatch.setattr("uwlib.common.fonts.installed", list)
    rows = [("相模湾", 0, 0, 300), ("B", 900, 900, 300), ("駿河湾", 2000, 0, 300)]
    found, _, notes = plan("resurfacing", table(rows))
    assert [label.get_text() for label in found["ax"].texts] == ["[1]", "B", "[2]"]
    (note,) = (note for note in notes if "font" in note)
    assert note.endswith("[1] 相模湾, [2] 駿河湾.")


@pytest.mark.parametrize(
    ("chapter", "values"),
    [
        ("gateways", lambda share: {"rate_pps": 25 * share}),
        ("lifetime", lambda share: {"rate_bps": 1000 * share, "relay_count": 0}),
        ("topology", lambda share: {"rate_bps": 500 * share}),  # A relay receives and sends.
    ],
)
@pytest.mark.parametrize(("share", "warned"), [(0.183, False), (0.185, True)])
def test_all_warn_at_the_same_limit_of_aloha(chapter, values, share, warned, table):
    _, _, notes = plan(chapter, table([("A", 0, 0, 300)]), **values(share))
    assert any("andom access" in note for note in notes) == warned
