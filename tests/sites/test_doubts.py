"""What is ambiguous, wrong or suspect is named, with its remedy."""

import re

import pytest

from uwlib import InfeasibleError, InputError, read_sites


@pytest.mark.parametrize(
    ("text", "doubt", "depth_m"),
    [
        ("A 10.5 -120.5 -30\nB 10.6 -120.6 -40", "No heading", 30),
        ("x,y,planned depth,final depth\n0,0,30,90\n50,0,40,90", "disagree", 30),
        ("lat,lon,elevation\n10,20,30\n10,21,40", "no negative value", 30),
        ("X,Y,depth\n-120.5,10.5,30\n-120.6,10.6,40", "look like degrees", 30),
        ("x,y,z\n0,0,-30\n50,0,4", "both signs", 30),
        ("x;y;depth\n0;0;1.146\n50;0;900", "thousands mark", 1.146),
        ("x,y,depth,elevation\n0,0,0.5,-900\n50,0,1,-950", "disagree", 900),
        ("x,y,sensor depth,water depth\n0,0,300,90\n50,0,400,90", "disagree", 300),
    ],
)
@pytest.mark.filterwarnings("ignore:.*On land", "ignore:.*whole number")
def test_the_option_that_a_message_offers_settles_the_doubt(read, text, doubt, depth_m):
    with pytest.raises(InputError, match=doubt) as failure:
        read(text)
    option = re.search(r'columns="(.*?)"', str(failure.value))[1]
    assert read(text, columns=option).positions_m[0, 2] == depth_m


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no row with two coordinates"),
        ("x,y\n1,2", "depth_m="),
        ("name,x,y,depth\nA,1,2,3\nB,1?2,5,6", r"line 3 \(B\), column 'x'.*not a number"),
        ("lat,min,lon,min,depth\n10,5,20,5,9\n10,,20,7,9", "line 3.*lacks a part"),
        ("lat,NS,lon,depth\n10.5,S,20.5,9\n10.1,,20.1,9", "line 3.*lacks a part"),
        ("lat,min,lon,min,depth\n10,-5,20,5,9", "line 2.*not in degrees, minutes"),
        ("lat,NS,lon,depth\n1.5,S,2.5,9\n1.6,S,2.5,9\n1.7,Z,2.5,9", "line 4.*not an angle"),
        ("name,x,y,depth\nA,1,2,3\nB,1,5,deep", "line 3.*'deep'"),
        ("name,x,y,depth\nA,1,2,3\nB,1,5,6,5", "line 3 has 5 cells"),
        ('name,x,y,depth\n"A,1,2,3\nB,1,5,6\nC,1,5,7', "line 2|no row"),
        ("lat,lon,depth,age\n(10),(20),5,1", r"'\(10\)' is not an angle"),
        ("lat,lon,depth\n-120,10,5", "swapped"),
        ("lat,lon,depth\n10 75 N,10,5", "minutes"),
        ("lat,lon,depth\n10 E,10 N,5", "hemisphere"),
        ("x,y,depth (dbar)\n10,20,30", "known unit"),
        ("x,y,depth\n10,20,30000", "beyond any sea"),
        ("x,y,depth\n" + "1,2,3\n" * 100_001, "limit of 100,000 lines"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_files(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("rows", "concern"),
    [
        ("A,10,20,30\nB,10,21,-4", "On land.*site B"),
        ("A,10,20,30\nB,10,20,30", "Repeated positions: site A = B"),
        ("A,10,20,30\nA,10,21,30", "Repeated name A"),
        ("A,10,20,30\nB,10,21,", "No depth is given for site B.*depth_m="),
        ("A,10,20,30\nB,10,21,-9999", "No depth is given for site B"),
        ("A,10,20,30\nB,10,40,30", "Too wide.*A and B"),
        ("A,10,20,30\n#C,10,22,30\nB,10,21,30", r"line 3 \(#C\)"),
        ("A,10,20,30\nB,10,21,30\nTotal,20,41,60", r"line 4 \(Total\)"),
        ("A,10,20,-30\nB,10,21,-30", "read as an elevation"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*whole number")
def test_suspect_sites_are_kept_and_named(read, rows, concern):
    with pytest.warns(UserWarning, match=concern):
        assert len(read(f"name,lat,lon,depth\n{rows}").names) == 2


def test_depth_m_fills_gaps_and_replaces_nothing_unasked(read):
    text = "x,y,depth\n0,0,30\n50,0,"
    assert read(text, depth_m=7).positions_m[:, 2].tolist() == [30, 7]
    assert read(text, depth_m=7, columns="depth=none").positions_m[:, 2].tolist() == [7, 7]


def test_bad_options(read, tmp_path):
    with pytest.raises(InputError, match="Did you mean 'depth'"):
        read("x,y,depth\n0,0,1", columns={"depth": "dept"})
    with pytest.raises(InputError, match="cannot be opened"):
        read_sites(tmp_path / "absent.csv")


def test_errors_can_speak_of_sites_by_name(read):
    sites = read("name,x,y,depth\nA,0,0,1\nB,9,0,1")
    with pytest.raises(InfeasibleError, match="sensors A and B need 1 m"), sites.naming("sensor"):
        raise InfeasibleError("sensors 0 and 1 need 1 m")
