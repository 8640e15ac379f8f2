"""The command that repeats a run, for its report and its notebook."""

import copy
import json
import re
import shlex
from collections.abc import Mapping
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from uwlib.runner import inputs
from uwlib.study import catalog


def with_command(name: str, notebook: NotebookNode, values: Mapping[str, Any]) -> NotebookNode:
    """A copy with the run's command in place of its opening one, or else above its parameters."""
    notebook, line, fence = copy.deepcopy(notebook), _command(name, notebook, values), "```"
    while fence in line:
        fence += "`"
    block, opening = f"{fence}bash\n{line}\n{fence}", notebook.cells[0]
    opening.source, replaced = re.subn(
        r"```bash\nuwlib run [^`]*```", lambda _: block, opening.source, count=1
    )
    if not replaced:
        cell = new_markdown_cell(f"This command repeats the run:\n\n{block}", id="command")
        notebook.cells.insert(notebook.cells.index(catalog.parameters_cell(notebook)), cell)
    return notebook


def _command(name: str, notebook: NotebookNode, values: Mapping[str, Any]) -> str:
    """It names the run's files and what it changed, and writes to a new folder."""
    known, files, words = catalog.parameters(notebook), inputs.named(values), ["uwlib", "run", name]
    for key, value in values.items():
        if key in files or value != known[key].default:
            text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
            words += ["-p", key, text]
    return shlex.join([*words, "--out", "runs/again"])
