"""All that a release offered is still offered. More may be, if it is optional."""

import json
from pathlib import Path

import pytest

from tests.compatibility.interface import interface

RELEASES = sorted(Path(__file__).parent.glob("release_*"))


@pytest.fixture(scope="module", params=RELEASES, ids=lambda folder: folder.name)
def then(request):
    return json.loads((request.param / "interface.json").read_bytes())


@pytest.fixture(scope="module")
def now():
    return interface()


def takes_the_same_calls(then, now):
    positional = [each for each in then if not each.startswith("*")]
    required = [each for each in now if "=" not in each and not each.startswith(("**", "..."))]
    return now[: len(positional)] == positional and set(required) <= set(then) <= set(now)


@pytest.mark.parametrize(
    ("now", "compatible"),
    [
        (["a", "b=1", "d=0", "*e=0", "*c=2"], True),
        (["a", "b=2", "*c=2"], False),
        (["a", "d=0", "b=1", "*c=2"], False),
        (["a", "b=1"], False),
        (["a", "b=1", "*c=2", "*d"], False),
    ],
)
def test_the_comparison_of_arguments(now, compatible):
    assert takes_the_same_calls(["a", "b=1", "*c=2"], now) == compatible


def test_functions_classes_and_methods(then, now):
    assert then["python"].keys() - now["python"].keys() == set()
    changed = {
        name: now["python"][name]
        for name, arguments in then["python"].items()
        if arguments is not None and not takes_the_same_calls(arguments, now["python"][name])
    }
    assert changed == {}


def test_commands_and_flags(then, now):
    for command, flags in then["commands"].items():
        kept = {
            f: use for f, use in now["commands"][command].items() if f in flags or use["needed"]
        }
        if "--reading" in flags:  # A correction: without it, the verdict is that of all readings.
            kept["--reading"] = kept["--reading"] | {"default": flags["--reading"]["default"]}
        assert kept == flags, command


@pytest.mark.parametrize("part", ["claims", "claim_keys"])
def test_the_ledger(part, then, now):
    assert set(then[part]) - set(now[part]) == set()


@pytest.mark.parametrize("part", ["parameters", "results"])
def test_notebooks(part, then, now):
    for name, notebook in then["notebooks"].items():
        assert notebook[part].keys() - now["notebooks"][name][part].keys() == set(), name


def test_named_readings_keep_their_choices(then, now):
    for chapter, named in then.get("readings", {}).items():
        for name, choices in named.items():
            assert choices.items() <= now["readings"][chapter][name].items(), (chapter, name)


def test_the_package_runs_as_a_module(python):
    done = python("-m", "uwlib", "book", "--help")
    assert (done.returncode, "--stored" in done.stdout) == (0, True)
