"""Files whose numbers mean something other than they seem to, and their plain neighbours."""

from pathlib import Path

import pytest
from pyproj import Transformer

from tests.sites.user import FIRST, first_of, offers

pytestmark = pytest.mark.filterwarnings("error")
FILES = Path(__file__).with_name("files")


@pytest.mark.parametrize(
    "text",
    [
        "lat,lon,season,depth\n57.5,12.3,W,9",
        "lat,lon,wind,depth,recovered\n57.5,12.3,W,9,N",
        "lat,lon,shore,depth\n57.5,12.3,West,9\n57.6,12.4,West,9",
    ],
)
def test_a_w_under_another_heading_is_asked_about(read, text):
    joined, alone = offers(read, text)
    assert read(text, columns=joined).longitude[0] == -12.3
    with pytest.warns(UserWarning, match="unused column"):
        assert read(text, columns=alone).longitude[0] == 12.3


@pytest.mark.parametrize("title", ["", "Unnamed: 2", "E/W", "hemisphere", "lon_dir", "W"])
def test_a_w_that_belongs_to_the_longitude(read, title):
    assert read(f"lat,lon,{title},depth\n57.5,12.3,W,9").longitude[0] == -12.3


def test_a_w_in_a_file_without_headings(read):
    assert read("57.5 12.3 W 9", columns="lat=1,lon=2,depth=4").longitude[0] == -12.3


@pytest.mark.parametrize(
    "text",
    [
        "lat,a,lon,b,depth\n-57,28.25,-12,18.6,180\n-57.48,,-12.32,,165\n-57.49,,-12.33,,165",
        "lat,a,lon,b,depth\n-57,28.25,-12,18.6,180\n-57.48,0,-12.32,0,165",
        "lat,lon,depth,a,b\n-57,-12,180,28.25,18.6\n-57.48,-12.32,165,NA,NA",
        "lat,a,lon,b,depth\n-57,28.25,-12,18.6,180\n-57.48,gps,-12.32,n/a,165",
        "lat,a,lon,depth\n-57,28.25,-12.31,180\n-57.48,,-12.32,165",
    ],
)
def test_minutes_in_only_some_rows(read, text):
    sites = read(text, columns=offers(read, text)[0])
    assert first_of(sites) == FIRST
    assert (sites.latitude[1], sites.longitude[1]) == (-57.48, -12.32)


@pytest.mark.parametrize(
    ("titles", "sign"),
    [
        ("Lat (positive south),Lon (positive west)", -1),
        ("lat_south_positive,LonPositiveWestward", -1),
        ("Lat (+S/-N),Lon (W+ E-)", -1),
        ('"Lat (S positive, N negative)",Lon (negative east)', -1),
        ("Lat,Lon\npositive south,degrees positive west", -1),
        ("Lat (+N/-S),Lon (positive east; negative west)", 1),
        ("Lat - N,Lon - E", 1),
    ],
)
def test_which_way_is_positive(read, titles, sign):
    sites = read(f"depth,{titles.replace(chr(10), chr(10) + 'm,')}\n9,0.2,0.3\n9,-0.1,-0.4")
    assert (sign * sites.latitude).tolist() == [0.2, -0.1]
    assert (sign * sites.longitude).tolist() == [0.3, -0.4]


def test_positive_west_goes_round_the_world_and_yields_to_a_letter(read):
    text = "lat,lon (positive west),depth\n1.5,200.5,9\n1.5,159.6 E,9"
    assert read(text).longitude.tolist() == [159.5, 159.6]


def test_a_convention_in_a_title_is_pointed_out(read):
    with pytest.warns(UserWarning, match=r"not applied.*'lon \(positive W\)'"):
        read("# Longitudes are positive west\nlat,lon,depth\n57.5,12.3,9")


@pytest.mark.parametrize(
    "text",
    [
        "lat;lon;depth\n57.5;12.3;1.800\n57.6;12.4;2.150",
        "x;y;elevation\n0.5;0.5;-1.800\n90.5;0.5;-950",
        "lat\tlon\tdepth\n57.5\t12.3\t1.800\n57.6\t12.4\t950",
    ],
)
def test_a_point_that_may_mark_thousands(read, text):
    assert [read(text, columns=o).positions_m[0, 2] for o in offers(read, text)] == [1.8, 1800]


@pytest.mark.parametrize(
    ("title", "other", "depth_m"),
    [("depth", "2.5", 1.8), ("depth", "21.500", 1.8), ("depth (km)", "2.150", 1800)],
)
def test_a_point_that_cannot(read, title, other, depth_m):
    text = f"lat;lon;{title}\n57.5;12.3;1.800\n57.6;12.4;{other}"
    assert read(text).positions_m[0, 2] == depth_m


@pytest.mark.parametrize(
    ("code", "place"),
    [(27700, (50.2, -4.1)), (2193, (-41.4, 174.8)), (2263, (40.5, -73.9)), (3031, (-75.1, -170.2))],
)
@pytest.mark.parametrize(
    "layout",
    [
        "easting,northing,depth,srid\n{x},{y},30,{code}",
        "easting,northing,depth,CRS\n{x},{y},30,urn:ogc:def:crs:EPSG::{code}",
        "easting;northing;depth;epsg\n{x};{y};30;{code:,}",
        "easting (EPSG:{code}),northing,depth\n{x},{y},30",
        "# System: EPSG {code}\neasting,northing,depth\n{x},{y},30",
    ],
)
def test_any_projection(read, code, place, layout):
    x, y = Transformer.from_crs(4326, code, always_xy=True).transform(*place[::-1])
    assert first_of(read(layout.format(x=x, y=y, code=code))) == (*place, 30)


def test_metres_on_a_map_in_feet(read):
    x, y = Transformer.from_crs(4326, 32118, always_xy=True).transform(-73.9, 40.5)
    sites = read(f"x (m),y (m),depth\n{x},{y},30", columns="zone=EPSG:2263")
    assert first_of(sites) == (40.5, -73.9, 30)


def test_a_code_that_does_not_fit(read):
    text = "x,y,depth,epsg\n6240000,350000,60,28356"
    assert first_of(read(text, columns=offers(read, text)[1])) == (-33.969843, 151.376362, 60)
    assert read(text, columns=offers(read, text)[2]).latitude is None
    with pytest.warns(UserWarning, match="'epsg' holds no EPSG code"):
        read(text.replace("28356", "99999"))


@pytest.mark.parametrize(
    "level",
    ["<WaterLevel>-28</WaterLevel>", "<Channel><WaterLevel> -28.0 </WaterLevel></Channel>"],
)
def test_a_sea_below_the_oceans_level(read, level):
    text = (FILES / "lake_station.xml").read_text().replace("<Elevation>", "<Elevation>-")
    text = text.replace("<WaterLevel>372</WaterLevel>", level)
    assert read(text).positions_m[:, 2].tolist() == [44, 54]


def test_no_placemark_is_dropped_without_a_word(read):
    more = "<Placemark><name>cable</name><LineString/></Placemark>"
    more += "<Placemark><name>D</name><Model/></Placemark></Document>"
    with pytest.warns(UserWarning, match=r"point 4 \(D\)"):
        sites = read((FILES / "nested_points.kml").read_text().replace("</Document>", more))
    assert "feature cable" in sites.notes[0]


def test_packed_angles_without_headings_are_offered(read):
    text = (FILES / "packed_no_headings.dat").read_text()
    assert offers(read, text)[1] == "latitude=2,longitude=3,depth=4,angles=ddmm"
    assert first_of(read(text, columns=offers(read, text)[1])) == (41.31, -31.185, 135)
    text = "A -572815 -121836 180\nB -572906 -121918 165"
    assert first_of(read(text, columns=offers(read, text)[1])) == FIRST


@pytest.mark.parametrize(
    "depths", ["elevation,SurveyZ", "depth,Surveyed depth", "DropDepth,SurveyDepth"]
)
def test_each_position_is_offered_with_its_own_depth(read, depths):
    drop, survey = depths.split(",")
    text = (FILES / "dropped_and_surveyed.csv").read_text()
    text = text.replace("elevation", drop).replace("SurveyZ", survey)
    dropped, surveyed = offers(read, text)
    assert surveyed.endswith(f"depth={survey}")
    assert first_of(read(text, columns=dropped)) == (41.31, -31.185, 2210)
    for columns in (surveyed, "lat=SurveyLatitude,lon=SurveyLongitude"):
        assert first_of(read(text, columns=columns)) == (41.3112, -31.1838, 2140)
