"""The command in a run's report repeats that run, in every notebook."""

import shlex

import pytest
from markdown_it import MarkdownIt

from uwlib.runner import parameters
from uwlib.runner.command import with_command
from uwlib.study import catalog


def changed(default):
    if isinstance(default, str):
        return "it's ``` \\1 $HOME 東"
    if isinstance(default, bool):
        return not default
    return default * 2 if isinstance(default, list) else (default or 0) + 1


@pytest.mark.parametrize("name", catalog.names())
def test_the_one_command_shown_gives_the_values_of_the_run(name):
    values = {key: changed(default) for key, default in catalog.defaults(name).items()}
    cells = with_command(name, catalog.read(name), values).cells
    prose = "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    (line,) = (block.content for block in MarkdownIt().parse(prose) if block.info == "bash")
    words = shlex.split(line)
    assert words[:3] == ["uwlib", "run", name]
    given = dict(zip(words[4:-2:3], words[5:-2:3], strict=True))
    assert parameters.resolve(name, given) == values
