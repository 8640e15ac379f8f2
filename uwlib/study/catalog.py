"""The book's notebooks, their parameters and what their outputs record."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from uwlib.common import checks
from uwlib.common.paths import NOTEBOOKS

CHAPTERS = ("gateways", "resurfacing", "freshness", "lifetime", "topology")
KINDS = ("derive", "replicate", "extend", "plan")


@dataclass(frozen=True)
class Parameter:
    name: str
    default: Any
    help: str


def names() -> list[str]:
    """Every ``CHAPTER/NOTEBOOK``, in reading order."""
    every = (f"{chapter}/{kind}" for chapter in CHAPTERS for kind in KINDS)
    return [name for name in every if path(name).exists()]


def path(name: str, root: Path = NOTEBOOKS) -> Path:
    return root / f"{name}.ipynb"


def read(name: str, root: Path = NOTEBOOKS) -> NotebookNode:
    return nbformat.read(path(checks.choice("notebook", name, names()), root), as_version=4)


def title(notebook: NotebookNode) -> str:
    return notebook.cells[0].source.splitlines()[0].lstrip("# ")


def parameters(notebook: NotebookNode) -> dict[str, Parameter]:
    """The assignments of the ``parameters`` cell, each with the comment at the end of its line."""
    (cell,) = (cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", []))
    lines = cell.source.encode().splitlines()
    found = {}
    for node in ast.parse(cell.source).body:
        assert isinstance(node, ast.Assign) and node.end_lineno, "only plain assignments"
        name = ast.unparse(node.targets[0])
        comment = lines[node.end_lineno - 1][node.end_col_offset :].decode().strip(" #")
        found[name] = Parameter(name, ast.literal_eval(node.value), comment)
    return found


def records(notebook: NotebookNode, kind: str) -> Iterator[Any]:
    """What ``Page`` recorded under one key, in the order of the outputs."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if (value := record(output, kind)) is not None:
                yield value


def record(output: NotebookNode, kind: str) -> Any:
    return output.get("metadata", {}).get("uwlib", {}).get(kind)
