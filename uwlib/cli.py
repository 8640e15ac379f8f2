"""The ``uwlib`` command. Each subcommand imports what it needs, so that mistakes show at once."""

import io
import json
import re
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import uwlib
from uwlib.common import checks
from uwlib.errors import BuildError, InfeasibleError, InputError


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(_unjoined(sys.argv[1:] if argv is None else argv))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Where JupyterLab has installed it, jsonschema spends over a second on loading this grammar of
    # web addresses, which no notebook needs. A None makes that optional import fail at once.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    earlier = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        arguments.command(arguments)
    except (InputError, InfeasibleError, BuildError) as error:
        print(f"{type(error).__name__}: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:
        return 1
    except OSError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 130
    finally:
        signal.signal(signal.SIGTERM, earlier)
    return 0


def _unjoined(arguments: Sequence[str]) -> list[str]:
    """Take ``-p NAME=VALUE`` for ``-p NAME VALUE``, and the same after ``-g``.

    >>> _unjoined(["-p", "columns=depth=4", "-p", "columns", "depth=4"])
    ['-p', 'columns', 'depth=4', '-p', 'columns', 'depth=4']
    """
    parts = []
    for before, argument in pairwise(["", *arguments]):
        is_pair = before in ("-p", "--parameter", "-g", "--grid")
        parts += argument.split("=", 1) if is_pair else [argument]
    return parts


def _parser() -> ArgumentParser:
    parser = ArgumentParser(prog="uwlib", description=uwlib.__doc__)
    parser.add_argument("--version", action="version", version=uwlib.__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(function: Callable[[Namespace], None]) -> ArgumentParser:
        about = function.__doc__
        sub = commands.add_parser(function.__name__.lstrip("_"), help=about, description=about)
        sub.set_defaults(command=function)
        # Left alone, argparse takes values such as -1e-3 and -62.4,-58.4 for options.
        sub._negative_number_matcher = re.compile(r"-\.?\d")
        return sub

    book = command(_book)
    book.add_argument(
        "--out", type=Path, default=Path("_build"), metavar="DIR", help="for DIR/html"
    )
    book.add_argument("--stored", action="store_true", help="use the stored outputs; run nothing")

    run, sweep = command(_run), command(_sweep)
    for sub in (run, sweep):
        sub.add_argument("notebook", metavar="CHAPTER/NOTEBOOK")
        pairs: dict[str, Any] = {"nargs": 2, "action": "append", "default": []}
        sub.add_argument("-p", "--parameter", metavar=("NAME", "VALUE"), help="set one", **pairs)
        sub.add_argument(
            "-f", "--file", type=Path, action="append", default=[], help="YAML, or a run.json"
        )
        sub.add_argument("--out", type=Path, required=True, metavar="DIR", help="for the results")
        sub.add_argument("--overwrite", action="store_true", help="replace earlier results in DIR")
    sweep.add_argument(
        "-g", "--grid", metavar=("NAME", "V1,V2"), required=True, help="vary one", **pairs
    )
    sweep.add_argument("--jobs", type=int, metavar="N", help="points at a time (all cores)")
    sweep.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")

    command(_list).add_argument("notebook", nargs="?", metavar="CHAPTER/NOTEBOOK")
    claims = command(_claims)
    claims.add_argument("chapter", nargs="?", metavar="CHAPTER", help="only this paper")
    claims.add_argument("--reading", help="judge under this one alone: NAME,CHOICE=OPTION,...")
    claims.add_argument("--json", action="store_true", help="print every field, as JSON")
    claims.add_argument("--book", type=Path, metavar="DIR", help="read a build, not stored outputs")
    return parser


def _book(arguments: Namespace) -> None:
    """Execute every notebook and build the site."""
    from uwlib.publish.book import build

    print(f"The book is at {build(arguments.out, stored=arguments.stored)}")


def _run(arguments: Namespace) -> None:
    """Run one notebook with new parameters."""
    from uwlib.runner import inputs

    values = _values(arguments, {})
    files = inputs.read([values])
    from uwlib.runner.run import beside_defaults, run

    record = run(arguments.notebook, values, files, arguments.out, overwrite=arguments.overwrite)
    for note in record["notes"]:
        print(note)
    for line in beside_defaults(record):
        print(line)
    if not all(claim["applies_to_paper"] for claim in record["claims"]):
        print("The parameters were changed, so this run's verdicts do not apply to the paper.")
    print(f"The report is at {arguments.out / 'report.html'}")


def _sweep(arguments: Namespace) -> None:
    """Run one notebook over a grid of parameters."""
    from uwlib.runner import inputs, parameters

    earlier = {} if arguments.overwrite else parameters.inherited(arguments.notebook, arguments.out)
    values, grid = _values(arguments, earlier), {}
    for name, text in arguments.grid:
        if name in grid or name in dict(arguments.parameter):
            raise InputError(f"{name} is given twice. List all its values in one -g.")
        grid[name] = parameters.options(arguments.notebook, name, text)
    jobs = None if arguments.jobs is None else checks.integer("--jobs", arguments.jobs, least=1)
    files = inputs.read(values | point for point in parameters.points(grid))
    from uwlib.runner.sweep import sweep

    results = sweep(
        arguments.notebook,
        values,
        grid,
        files,
        arguments.out,
        jobs=jobs,
        scheduler=arguments.scheduler,
        overwrite=arguments.overwrite,
    )
    print(f"The results are in {arguments.out / 'results.csv'}")
    if len(errors := results.error.dropna()):
        raise BuildError(
            f"{len(errors)} of {len(results)} points failed. The first: {errors.iloc[0]}"
        )


def _list(arguments: Namespace) -> None:
    """List the notebooks, or the parameters of one."""
    from uwlib.study import catalog

    if arguments.notebook:
        for parameter in catalog.parameters(catalog.read(arguments.notebook)).values():
            print(f"{parameter.name} = {parameter.default!r}  # {parameter.help}")
        return
    for name in catalog.names():
        notebook = catalog.read(name)
        print(f"{name:23}{catalog.title(notebook)}")
        print(f"{'':23}({', '.join(catalog.parameters(notebook))})")


def _claims(arguments: Namespace) -> None:
    """Print the papers' claims with their verdicts."""
    from uwlib.runner import scorecard
    from uwlib.study import catalog

    root = arguments.book / "executed" if arguments.book else catalog.NOTEBOOKS
    papers = {}
    for chapter in [arguments.chapter] if arguments.chapter else catalog.CHAPTERS:
        papers[chapter] = scorecard.entries(scorecard.notebooks_of(chapter, root))
        if arguments.reading is not None:
            papers[chapter] = scorecard.under(arguments.reading, chapter, papers[chapter])
    if arguments.json:
        print(json.dumps([claim for claims in papers.values() for claim in claims], indent=1))
    else:
        parts = (scorecard.lines(*paper, arguments.reading) for paper in papers.items())
        print("\n\n".join(map("\n".join, parts)))


def _values(arguments: Namespace, given: dict[str, Any]) -> dict[str, Any]:
    """The defaults, then those given here, then the files in order, then each -p."""
    from uwlib.runner import parameters

    for file in arguments.file:
        given = given | parameters.read_file(file, arguments.notebook)
    return parameters.resolve(arguments.notebook, given | dict(arguments.parameter))
