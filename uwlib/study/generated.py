"""The passages of the book that are written from the executed notebooks."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from nbformat import NotebookNode

from uwlib.study import cards, catalog, scorecard
from uwlib.study.claims import VERDICTS


def write(notebooks: Mapping[str, NotebookNode], folder: Path) -> None:
    folder.mkdir()
    entries = scorecard.entries(notebooks)
    for chapter in dict.fromkeys(name.split("/")[0] for name in notebooks):
        tally = Counter(entry["verdict"] for entry in entries if entry["chapter"] == chapter)
        badges = " ".join(f"{cards.badge(v)} {tally[v]}" for v in VERDICTS if tally[v])
        answers = [
            answer
            for kind in ("replicate", "extend")
            if f"{chapter}/{kind}" in notebooks
            for answer in catalog.records(notebooks[f"{chapter}/{kind}"], "answer")
        ]
        (folder / f"{chapter}.md").write_text("\n\n".join([badges, *answers]), encoding="utf-8")
