import pytest

from uwlib import InputError
from uwlib.study import parameters


@pytest.mark.parametrize(
    ("text", "default", "value"),
    [
        ("1e-3", 0.5, 0.001),
        ("3", 0.5, 3.0),
        ("1e3", 5, 1000),
        ("False", True, False),
        ("[3,4]", [1], [3, 4]),
        ("3, 4", [1.0], [3.0, 4.0]),
        ("3", [1], [3]),
        ("a,b", ["c"], ["a", "b"]),
        ("047", "", "047"),
        ("none", None, None),
        ("2", None, 2.0),
    ],
)
def test_values_take_the_type_of_the_default(text, default, value):
    assert repr(parameters.convert("x", text, default)) == repr(value)


@pytest.mark.parametrize(
    ("value", "default"),
    [("2.5", 1), ("nan", 1.0), ("abc", 1.0), ("maybe", True), ("[1,", [1]), ("", [1]), ([1], 1)],
)
def test_unusable_values(value, default):
    with pytest.raises(InputError, match="speed"):
        parameters.convert("speed", value, default)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_yaml_file(encoding, tmp_path):
    file = tmp_path / "p.yaml"
    file.write_text("format_version: 1\r\nrate_pps: 1e-3\r\ncolumns: 047\r\ndepth_m:\r\n", encoding)
    values = parameters.resolve("gateways/plan", parameters.read_file(file, "gateways/plan"))
    assert (values["rate_pps"], values["columns"], values["depth_m"]) == (0.001, "047", None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("- 1", "name: value"),
        ("a: 1\na: 2", "twice"),
        ("format_version: 2", "Upgrade"),
        ("a: [", "read"),
        ("parameters: {count: 1}\ninputs: {sites.csv: abc}", "no run.json"),
    ],
)
def test_bad_files(text, message, tmp_path):
    (tmp_path / "p.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        parameters.read_file(tmp_path / "p.yaml", "gateways/plan")


def test_a_grid_of_lists():
    assert parameters.options("gateways/extend", "loads_pps", "[1,2],[3]") == [[1, 2], [3]]
    assert parameters.options("gateways/extend", "loads_pps", "[1,2]") == [[1, 2]]
    assert parameters.options("gateways/extend", "seed", "[1,2,1]") == [1, 2]
