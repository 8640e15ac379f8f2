"""What a release ships: the wheel, the citation files and the environment."""

import json
import os
import re
import shutil
import subprocess
import sys
from importlib import metadata

import pytest
import yaml
from packaging.requirements import Requirement

import uwlib
from tests.support import ROOT
from uwlib.publish.passages import records

LOCK = ROOT / "requirements.lock"


def uv(*arguments):
    subprocess.run([sys.executable, "-m", "uv", "--quiet", *map(str, arguments)], check=True)


def test_the_wheel_runs_outside_the_checkout_and_writes_nothing_into_itself(tmp_path):
    uv("build", "--wheel", ROOT, "--out-dir", tmp_path)
    uv("venv", tmp_path / "env", "--python", sys.executable)
    uv("pip", "install", "--python", tmp_path / "env", "-c", LOCK, *tmp_path.glob("*.whl"))
    (content,) = tmp_path.glob("env/[lL]ib/**/uwlib/_content")

    def files():
        return {file for file in content.parent.rglob("*.*") if file.suffix != ".pyc"}

    before = files()
    program = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "uwlib"
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONPATH": ""}
    environment = os.environ | ascii_only | {"XDG_CACHE_HOME": str(tmp_path / "cache")}
    command = [program, "run", "gateways/plan", "--out", "out"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)
    assert json.loads((tmp_path / "out/run.json").read_bytes())["results"]["status"] == "optimal"
    assert files() == before


def test_the_citation_file_is_valid_and_gives_the_year_of_the_citing_page(tmp_path):
    # The validator needs an older jsonschema than Jupyter does, so it gets its own environment.
    convert = ["tool", "run", "cffconvert==2.0.0", "--infile", ROOT / "CITATION.cff"]
    uv(*convert, "--validate")
    uv(*convert, "--format", "bibtex", "--outfile", tmp_path / "entry.bib")
    (year,) = re.findall(r"year = ({\d+})", (tmp_path / "entry.bib").read_text(encoding="utf-8"))
    assert year in records.citation()


def test_the_citation_files_agree_with_the_package():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_bytes())
    zenodo = json.loads((ROOT / ".zenodo.json").read_bytes())
    assert citation["version"] == zenodo["version"] == uwlib.__version__
    assert (citation["title"], citation["authors"]) == (zenodo["title"], zenodo["creators"])
    assert (citation["license"], citation["abstract"]) == (zenodo["license"], zenodo["description"])


@pytest.mark.parametrize(
    ("python", "system", "machine", "refusal"),
    [
        ((3, 10, 9), "linux", "x86_64", "3.11 to 3.14"),
        ((3, 15, 0), "linux", "x86_64", "3.11 to 3.14"),
        ((3, 12, 0), "darwin", "x86_64", "Intel Macs"),
        ((3, 14, 2), "darwin", "arm64", None),
    ],
)
def test_make_refuses_a_python_that_the_lock_cannot_serve(
    python, system, machine, refusal, tmp_path
):
    for file in ("Makefile", "pyproject.toml", LOCK.name):
        shutil.copy(ROOT / file, tmp_path)
    (tmp_path / "pretend.py").write_text(
        "import platform, sys\n"
        f"sys.version_info, sys.platform = {python}, {system!r}\n"
        f"platform.machine = lambda: {machine!r}\n"
        "exec(sys.argv[2]) if sys.argv[1] == '-c' else sys.exit('accepted')\n"
    )
    command = ["make", "setup", f"PYTHON={sys.executable} pretend.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (refusal or "accepted") in done.stderr


def test_the_conda_environment_uses_the_lock_and_the_lock_meets_the_requirements():
    *_, from_pip = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"]
    assert from_pip == {"pip": [f"-r {LOCK.name}", "-e ."]}
    pins = map(Requirement, LOCK.read_text(encoding="utf-8").splitlines())
    locked = {
        pin.name: str(pin.specifier).removeprefix("==")
        for pin in pins
        if pin.marker is None or pin.marker.evaluate()
    }
    for needed in map(Requirement, metadata.requires("uwlib")):
        assert locked[needed.name.lower()] in needed.specifier
