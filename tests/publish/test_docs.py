"""Every command and example in the README, the guides and the planners runs as typed."""

import doctest
import re
import shlex
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest

from tests.support import ROOT
from uwlib.cli import main
from uwlib.runner import scorecard
from uwlib.study import catalog, wording
from uwlib.study.rules import VERDICTS

BLOCK = re.compile(r"^```(\S+)[^\n]*\n(?::caption: (\S+)\n\n)?(.*?)^```", re.M | re.S)
PAGES = {
    file.relative_to(ROOT).as_posix(): file.read_text(encoding="utf-8")
    for file in [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("book/**/*.md"))]
} | {name: catalog.read(name).cells[0].source for name in catalog.names()}


def stop(process):
    for each in [*psutil.Process(process.pid).children(recursive=True), process]:
        each.kill()
    process.wait()


def run(line, servers):
    program, *arguments = shlex.split(line, comments=True)
    if program == "uwlib":
        assert main(arguments) == 0, line
    elif program == "dask":
        process = subprocess.Popen([Path(sys.executable).with_name("dask"), *arguments])
        servers.callback(stop, process)
    else:
        # CI runs the make targets itself, and this test is part of one.
        assert program == "make", f"no test runs {line}"
        subprocess.run(["make", "--dry-run", *arguments], cwd=ROOT, check=True, capture_output=True)


@pytest.mark.parametrize("page", [p for p in PAGES if re.search("```(bash|py)", PAGES[p])])
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as free:
        text = PAGES[page].replace("8786", str(free.getsockname()[1]))
    with ExitStack() as servers:
        for language, file, body in BLOCK.findall(text):
            assert language != "python", "write Python examples as pycon, with their results"
            if file:
                Path(file).write_text(body, encoding="utf-8")
            elif language == "bash":
                for line in body.replace("\\\n", " ").splitlines():
                    run(line, servers)
            elif language == "pycon":
                example = doctest.DocTestParser().get_doctest(body, {}, page, page, 0)
                outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
                assert outcome.attempted and not outcome.failed


def test_the_make_targets_in_the_reference_exist():
    documented = set(re.findall(r"`make (\w+)`", PAGES["book/reference/commands.md"]))
    phony = re.search(r"\.PHONY:(.*)", (ROOT / "Makefile").read_text(encoding="utf-8"))[1]
    assert documented == set(phony.split())


def test_the_readme_repeats_the_computed_findings():
    readme = " ".join(PAGES["README.md"].split())
    for name in catalog.names():
        for finding in catalog.records(catalog.read(name), "finding"):
            assert finding["text"] in readme


@pytest.mark.parametrize("chapter", catalog.CHAPTERS)
def test_the_readme_repeats_the_computed_verdicts(chapter):
    readme = " ".join(PAGES["README.md"].split())
    claims = scorecard.entries(scorecard.notebooks_of(chapter))
    assert scorecard.summary(chapter, claims) in readme
    for claim in (claim for claim in claims if claim["role"] == "headline"):
        verdicts = [each["verdict"] for each in wording.counted(claim)]
        counts = " / ".join(str(verdicts.count(verdict)) for verdict in VERDICTS[:3])
        assert f"| {claim['statement']} | {wording.label(claim)} | {counts} |" in readme
