"""Each paper's verdict and headline claims, and our own findings."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path

import pandas as pd
from nbformat import NotebookNode

from uwlib.publish.passages.scorecard import badges, link, section, verdict
from uwlib.runner import scorecard
from uwlib.runner.scorecard import Entries
from uwlib.study import catalog, tables, wording
from uwlib.study.claims import Ledger


def passages(notebooks: Mapping[str, NotebookNode], folder: Path) -> dict[str, str]:
    entries = scorecard.entries(notebooks)
    (folder / "scorecard.json").write_text(json.dumps(entries, indent=1), encoding="utf-8")
    cells = pd.DataFrame(entries).map(lambda v: json.dumps(v) if isinstance(v, dict | list) else v)
    tables.write_csv(cells, folder / "scorecard.csv")

    by_chapter: dict[str, Entries] = {chapter: [] for chapter in catalog.CHAPTERS}
    for entry in entries:
        by_chapter[entry["chapter"]].append(entry)
    return {
        "summaries": "\n".join(_summaries(by_chapter)),
        "tally": f"Of the papers' {sum(wording.tally(entries).values())} headline claims: "
        f"{badges(entries)}",
        "false-papers": _false_papers(entries),
        "headlines": "\n\n".join(_headlines(*each) for each in by_chapter.items()),
        "findings": "\n".join(_findings(notebooks)),
        "scorecard": "\n\n".join(section(*each) for each in by_chapter.items()),
        **{chapter: _verdict(chapter, own) for chapter, own in by_chapter.items()},
    }


def _summaries(by_chapter: Mapping[str, Entries]) -> Iterator[str]:
    for number, (chapter, entries) in enumerate(by_chapter.items(), 1):
        paper = Ledger.of(chapter).paper
        title = f"**[{paper['title']}]({chapter}.md)** ({paper['cite']})."
        yield f"{number}. {title} {scorecard.summary(chapter, entries)}"


def _headlines(chapter: str, entries: Entries) -> str:
    rows = (f"| {link(e)} | {verdict(e)} |" for e in entries if e["role"] == "headline")
    lines = [f"| {Ledger.of(chapter).paper['title']} | Verdict |", "|---|---|", *rows]
    return ":::{div} uw-headlines\n" + "\n".join(lines) + "\n:::"


def _false_papers(entries: Entries) -> str:
    lines = ["| The false paper has | Tried | We would call reproduced |", "|---|--:|--:|"]
    for kind, verdicts in scorecard.false_papers(entries).items():
        lines.append(f"| {kind} | {len(verdicts)} | {verdicts.count('reproduced')} |")
    passed = [e for e in entries if e["role"] != "note" and "reproduced" in e["false_papers"]]
    if passed:
        lines.append("\nThose that pass are changes to these claims:\n")
    lines += (f"- {link(entry)} As printed, it is *{wording.label(entry)}*." for entry in passed)
    return "\n".join(lines)


def _findings(notebooks: Mapping[str, NotebookNode]) -> Iterator[str]:
    for name, notebook in notebooks.items():
        for finding in catalog.records(notebook, "finding"):
            title = Ledger.of(name.split("/")[0]).paper["title"]
            yield f"- **[{title}](../notebooks/{name}.ipynb).** {finding['text']}"


def _verdict(chapter: str, entries: Entries) -> str:
    return (
        f"````{{admonition}} Does it replicate?\n:class: tip\n\n"
        f"{badges(entries)}\n\n{scorecard.summary(chapter, entries)} "
        f"[Replicate](../notebooks/{chapter}/replicate.ipynb) has the evidence.\n````"
    )
