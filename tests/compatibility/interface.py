"""What the installed uwlib offers, as plain data. Run this file to record a release."""

import argparse
import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import pkgutil

from uwlib import cli
from uwlib.study import catalog
from uwlib.study.claims import Ledger

CHAPTERS = [f"uwlib.{chapter}" for chapter in catalog.CHAPTERS]
MODULES = [
    *("uwlib", *CHAPTERS, "uwlib.channel.acoustic", "uwlib.channel.optical"),
    *("uwlib.channel.radio", "uwlib.packets", "uwlib.study"),
    *("uwlib.common.checks", "uwlib.common.style"),
]
# What released notebooks import from other modules. The rest of those modules is private.
IMPORTED = {
    "uwlib.freshness.published.models": ["Model"],
    "uwlib.lifetime.readings": ["ROUTINGS", "UNLIMITED_BPS", "problem_under"],
    "uwlib.resurfacing.improved.order": ["MOST_ORDERED"],
    "uwlib.resurfacing.readings": ["mutation_of", "problem_of"],
    "uwlib.study.claims": ["Ledger"],
    "uwlib.topology.airtime": ["RANDOM_ACCESS_SHARE", "airtime"],
    "uwlib.topology.readings": ["AREAS_M2", "WEIGHTS", "Layout", "colony_options"],
    "uwlib.topology.survey": ["feasible_problem"],
}


def interface():
    claims = json.loads(printed("claims", "--json"))
    return {
        "python": dict(each for module in MODULES for each in names(module))
        | dict(methods())
        | dict(imported()),
        "commands": commands(),
        "claims": [f"{claim['chapter']}/{claim['id']}" for claim in claims],
        "claim_keys": sorted(set.intersection(*map(set, claims))),
        "readings": {chapter: Ledger.of(chapter).readings.named for chapter in catalog.CHAPTERS},
        "notebooks": {name: notebook(name) for name in catalog.names()},
    }


def printed(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as stream:
        cli.main(arguments)
    return stream.getvalue()


def names(module_name):
    """Each public name with its arguments, or with ``None`` if it cannot be called."""
    module = importlib.import_module(module_name)
    own = [
        name
        for name, value in vars(module).items()
        if (name.isupper() and name != "TYPE_CHECKING")
        or (inspect.isfunction(value) and value.__module__ == module_name and name[0] != "_")
    ]
    for name in getattr(module, "__all__", own):
        value = getattr(module, name)
        is_error = inspect.isclass(value) and issubclass(value, Exception)
        yield f"{module_name}.{name}", None if is_error else arguments(value)
        if inspect.isclass(value):
            fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
            for member in sorted({*vars(value), *(field.name for field in fields)}):
                if member[0] != "_":
                    yield f"{module_name}.{name}.{member}", arguments(getattr(value, member, None))


def imported():
    for module, listed in IMPORTED.items():
        for name in listed:
            yield f"{module}.{name}", arguments(pkgutil.resolve_name(f"{module}:{name}"))


def methods():
    """Each value of ``method``, with the options that it takes."""
    for chapter in CHAPTERS:
        for table, listed in vars(importlib.import_module(f"{chapter}.solve")).items():
            for method, place in listed.items() if table.endswith("METHODS") else ():
                options = arguments(pkgutil.resolve_name(place))
                yield f"{chapter} {table} {method}", [o for o in options if o.startswith("*")]


def arguments(function):
    """``name`` or ``name=default`` for each argument, after a star if it is keyword-only."""
    if not callable(function):
        return None
    marks = {"KEYWORD_ONLY": "*", "VAR_KEYWORD": "**", "VAR_POSITIONAL": "..."}
    return [
        marks.get(each.kind.name, "")
        + each.name
        + ("" if each.default is each.empty else f"={each.default!r}")
        for each in inspect.signature(function).parameters.values()
        if each.name[0] != "_"
    ]


def commands():
    (choice,) = (a for a in cli._parser()._actions if isinstance(a, argparse._SubParsersAction))
    return {
        command: {
            flag: {"takes": action.nargs, "default": str(action.default), "needed": action.required}
            for action in parser._actions
            for flag in action.option_strings or [action.dest]
        }
        for command, parser in {"": cli._parser(), **choice.choices}.items()
    }


def notebook(name):
    stored = catalog.read(name)
    return {
        "parameters": {key: each.default for key, each in catalog.parameters(stored).items()},
        "results": next(catalog.records(stored, "headlines")),
    }


if __name__ == "__main__":
    print(json.dumps(interface(), indent=1))
