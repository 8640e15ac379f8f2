"""The study as an article. ``book/article/`` has the prose, and takes every result from here."""

import base64
import json
import re
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import typst
from nbformat import NotebookNode

import uwlib
from uwlib.common.paths import CONTENT
from uwlib.errors import BuildError
from uwlib.publish import drawing
from uwlib.runner import scorecard
from uwlib.study import catalog, wording
from uwlib.study.claims import Entry, Ledger

Notebooks = Mapping[str, NotebookNode]


def typeset(notebooks: Notebooks) -> bytes:
    """The PDF. It uses only the fonts that come with Typst, so it is the same on every machine."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        shutil.copytree(CONTENT / "book" / "article", folder, dirs_exist_ok=True)
        references = (CONTENT / "book" / "references.bib").read_text(encoding="utf-8")
        # Typst takes no year but a number, and marks a missing one itself.
        dated = re.sub(r"year\s*=\s*\{n\.d\.\},?", "", references)
        (folder / "references.bib").write_text(dated, encoding="utf-8")
        (folder / "results.json").write_text(json.dumps(results(notebooks)), encoding="utf-8")
        drawing.save(folder / "network.png")
        _write_figures(notebooks, folder)
        try:
            return typst.compile(str(folder / "article.typ"), ignore_system_fonts=True)
        except typst.TypstError as error:
            raise BuildError(f"Typst failed on the article: {error}") from None


def results(notebooks: Notebooks) -> dict[str, Any]:
    entries = scorecard.entries(notebooks)
    return {
        "version": uwlib.__version__,
        "tally": wording.in_words(wording.tally(entries)),
        "false_papers": [v for kind in scorecard.false_papers(entries).values() for v in kind],
        "papers": {
            chapter: _paper(chapter, [each for each in entries if each["chapter"] == chapter])
            for chapter in catalog.CHAPTERS
        },
        "notebooks": {name: _notebook(name, notebook) for name, notebook in notebooks.items()},
    }


def _paper(chapter: str, entries: scorecard.Entries) -> dict[str, Any]:
    ledger = Ledger.of(chapter)
    readings = ledger.readings
    return {
        **ledger.paper,
        "summary": scorecard.summary(chapter, entries),
        "tally": wording.in_words(wording.tally(entries)),
        "readings": len(readings.tried()),
        "allowed": sum(not readings.departures(reading) for reading in readings.tried()),
        "claims": {entry["id"]: _claim(entry) for entry in entries},
    }


def _claim(entry: Entry) -> dict[str, Any]:
    explanation = entry["explanation"]
    return entry | {
        "readings": len(wording.counted(entry)),
        "label": wording.label(entry),
        "grounds": wording.grounds(entry),
        "number": wording.number(entry, entry),
        "span": wording.span(entry, wording.counted(entry)),
        "number_explained": explanation and wording.number(entry, explanation),
    }


def _notebook(name: str, notebook: NotebookNode) -> dict[str, Any]:
    findings = [re.sub("[*`]", "", each["text"]) for each in catalog.records(notebook, "finding")]
    return {
        "parameters": catalog.defaults(name),
        "results": next(catalog.records(notebook, "headlines"), {}),
        "finding": " ".join(findings),
        "alts": {each["name"]: each["alt"] for each in catalog.records(notebook, "figure")},
    }


def _write_figures(notebooks: Notebooks, folder: Path) -> None:
    for name, notebook in notebooks.items():
        (folder / name).mkdir(parents=True)
        for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
            if figure := catalog.record(output, "figure"):
                png = base64.b64decode(output.data["image/png"])
                (folder / name / f"{figure['name']}.png").write_bytes(png)
