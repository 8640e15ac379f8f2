"""The scorecard: each paper's claims by role, and the data behind its switch of readings.

The page is whole without JavaScript. ``book/static/scorecard.js`` only reveals the switch, and
replaces the cells of one column with those that are written here for the other readings.
"""

import json
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from uwlib.runner import scorecard
from uwlib.study import cards, wording
from uwlib.study.claims import Entry, Ledger
from uwlib.study.readings import AS_WRITTEN, Choice, Readings

_FOLDED = {"detail": "Details", "derivation": "Derivations", "note": "Notes, which are no evidence"}


def section(chapter: str, entries: list[Entry]) -> str:
    ledger = Ledger.of(chapter)
    parts = [
        f'<div class="uw-paper" data-chapter="{chapter}">',
        _switch(ledger, entries),
        _table([entry for entry in entries if entry["role"] == "headline"]),
    ]
    for role, title in _FOLDED.items():
        if own := [entry for entry in entries if entry["role"] == role]:
            summary = f"<summary>{title} ({len(own)})</summary>"
            body = _list(own) if role == "note" else _table(own)
            parts.append(f'<details class="uw-{role}s">{summary}{body}</details>')
    derive = f"../notebooks/{chapter}/derive.ipynb#what-the-paper-leaves-open"
    return (
        f"## {ledger.paper['title']}\n\n{ledger.paper['cite']}. {badges(entries)}\n\n"
        f"{scorecard.summary(chapter, entries)} See [all that it leaves open]({derive}).\n\n"
        f"{''.join(parts)}</div>"
    )


def badges(entries: Sequence[Entry]) -> str:
    return " ".join(cards.badge(*each) for each in wording.tally(entries).items())


def link(entry: Entry) -> str:
    address = f"../notebooks/{entry['notebook']}.html#claim-{entry['id']}"
    return f'<a href="{address}">{escape(entry["statement"])}</a>'


def verdict(entry: Entry) -> str:
    return f"{cards.badge(wording.label(entry))}<small>{escape(wording.grounds(entry))}</small>"


def _list(notes: Sequence[Entry]) -> str:
    return f"<ul>{''.join(f'<li>{link(note)}</li>' for note in notes)}</ul>"


def _table(entries: Sequence[Entry]) -> str:
    selected = f'<th class="uw-selected">Under <code>{AS_WRITTEN}</code></th>'
    head = f"<th>The paper says</th><th>Verdict</th>{selected}"
    rows = "\n".join(map(_row, entries))
    table = f"<table><thead><tr>{head}</tr></thead><tbody>\n{rows}</tbody></table>"
    return f'<div class="uw-table uw-scorecard">{table}</div>'


def _row(entry: Entry) -> str:
    remarks = f"{entry['source']}."
    if entry["shown"]:
        remarks += f" We measure: {entry['shown']['label']}."
    written = next(each for each in entry["readings"] if AS_WRITTEN in each["names"])
    if len(entry["readings"]) == 1:
        selected = f"<td>{wording.number(entry, written) or ''}</td>"
    else:
        marks = f'data-claim="{entry["id"]}" data-reading="{AS_WRITTEN}"'
        selected = f"<td {marks}>{_cell(entry, written)}</td>"
    claim = f"{link(entry)}<small>{escape(remarks)}</small>"
    return f"<tr><td>{claim}</td><td>{verdict(entry)}</td>{selected}</tr>"


def _cell(entry: Entry, result: Mapping[str, Any]) -> str:
    badge = cards.badge(wording.label(entry, result["verdict"]))
    return f"{badge} {wording.number(entry, result) or ''}"


def _switch(ledger: Ledger, entries: Sequence[Entry]) -> str:
    readings, varying = ledger.readings, [e for e in entries if len(e["readings"]) > 1]
    recorded = []
    for results in zip(*(entry["readings"] for entry in varying), strict=True):
        cells = {e["id"]: _cell(e, each) for e, each in zip(varying, results, strict=True)}
        recorded.append({"choices": results[0]["choices"], "cells": cells})
    content = {"named": readings.named, "about": readings.about, "recorded": recorded}
    data = json.dumps(content).replace("<", "\\u003c")
    return (
        f'<form class="uw-switch" hidden aria-label="Reading: {escape(ledger.paper["title"])}">'
        f"{_names(readings)}<details><summary>Change its choices</summary><div>"
        f"{''.join(map(_choice, readings.varied.values()))}</div>"
        f"{_in_brief(varying)}</details>"
        f'<p role="status"></p></form><script type="application/json">{data}</script>'
    )


def _in_brief(entries: Sequence[Entry]) -> str:
    """The headline results again, beside the choices, since the table is then out of view."""
    lines = (
        f'<li><small>{entry["id"]}</small> <span data-brief="{entry["id"]}"></span></li>'
        for entry in entries
        if entry["role"] == "headline"
    )
    return f"<ul>{''.join(lines)}</ul>"


def _names(readings: Readings) -> str:
    items = "".join(f"<option>{name}</option>" for name in readings.about)
    other = '<option value="" disabled>another combination</option>'
    select = f'<select name="reading">{items}{other}</select>'
    return f"<label><strong>Look at one reading</strong>{select}</label>"


def _choice(choice: Choice) -> str:
    items = "".join(
        f'<option value="{option.id}"{" data-against" * option.against_text}>'
        f"{escape(option.label)}{' (against the text)' * option.against_text}</option>"
        for option in choice.options.values()
    )
    name = f'<span title="{escape(choice.question)}">{escape(choice.topic)}</span>'
    return f'<label>{name}<select name="{choice.id}">{items}</select></label>'
