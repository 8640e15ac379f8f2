"""The ``uwlib`` command."""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path

import nbformat
import yaml

from uwlib.common import checks
from uwlib.errors import InfeasibleError, InputError
from uwlib.study import book, catalog, scorecard
from uwlib.study.execute import BuildError, execute, tidied


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        arguments.command(arguments)
    except (InputError, InfeasibleError, BuildError) as error:
        print(f"{type(error).__name__}: {error}", file=sys.stderr)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="uwlib")
    commands = parser.add_subparsers(required=True)
    command = commands.add_parser("book", help="execute the notebooks and build the site")
    command.add_argument("--out", type=Path, default=Path("_build"))
    command.add_argument("--stored", action="store_true")
    command.set_defaults(command=lambda a: print(book.build(a.out, stored=a.stored)))
    command = commands.add_parser("list", help="the notebooks, or one notebook's parameters")
    command.add_argument("notebook", nargs="?")
    command.set_defaults(command=_list)
    command = commands.add_parser("claims", help="the ledger with its verdicts")
    command.add_argument("--json", action="store_true")
    command.set_defaults(command=_claims)
    command = commands.add_parser("run", help="run one notebook with new parameters")
    command.add_argument("notebook")
    command.add_argument("-p", nargs=2, action="append", default=[])
    command.add_argument("--out", type=Path, required=True)
    command.set_defaults(command=_run)
    return parser


def _list(arguments: argparse.Namespace) -> None:
    if not arguments.notebook:
        for name in catalog.names():
            print(f"{name:24}{catalog.title(catalog.read(name))}")
        return
    for parameter in catalog.parameters(catalog.read(arguments.notebook)).values():
        print(f"{parameter.name} = {parameter.default!r}  # {parameter.help}")


def _claims(arguments: argparse.Namespace) -> None:
    entries = scorecard.entries({name: catalog.read(name) for name in catalog.names()})
    if arguments.json:
        print(json.dumps(entries, indent=1))
        return
    for entry in entries:
        print(f"{entry['verdict']:16}{entry['chapter']}/{entry['id']}: {entry['statement']}")


def _run(arguments: argparse.Namespace) -> None:
    notebook = catalog.read(arguments.notebook)
    known = catalog.parameters(notebook)
    values = {checks.choice("parameter", k, known): yaml.safe_load(v) for k, v in arguments.p}
    arguments.out.mkdir(parents=True)
    export = {"UWLIB_EXPORT": str(arguments.out.resolve())}
    done = execute(arguments.notebook, notebook, values, folder=Path.cwd(), environment=export)
    nbformat.write(tidied(done), arguments.out / "notebook.ipynb")
