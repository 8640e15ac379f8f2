"""Claims as HTML: what the paper says, what we measure, the verdict, and why."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import Any

from uwlib.study import wording
from uwlib.study.claims import Entry
from uwlib.study.readings import AS_WRITTEN, Reading, Readings
from uwlib.study.rules import VERDICTS
from uwlib.study.tables import code, figure_of, prose_table

_COLOURS = {
    "reproduced": "#00694d",
    "compatible": "#00694d",
    "partial": "#8a5a00",
    "left open": "#1d5c96",
    "not reproduced": "#a63c00",
    "not checkable": "#595959",
}
_ROLES = {
    "headline": "Headline claim",
    "detail": "Detail",
    "derivation": "Derivation",
    "note": "Note",
}


def badge(label: str, count: int | None = None) -> str:
    # The style is inline because JupyterLab does not load the book's style sheet.
    style = f"background:{_COLOURS[label]};color:#fff;padding:.1em .5em;border-radius:.3em"
    text = f"{count} {label}" if count else label
    return f'<span class="uw-badge" style="{style}">{text}</span>'


def values(measured: Any) -> str:
    if not isinstance(measured, Mapping):
        return escape(figure_of(measured))
    return "; ".join(f"<code>{escape(name)}</code> {values(v)}" for name, v in measured.items())


def card(entry: Entry, readings: Readings, reading: Reading) -> str:
    """One claim of a run under ``reading``, with its rule and all its numbers folded away."""
    by_reading = entry["applies_to_paper"] and len(entry["readings"]) > 1 and entry["shown"]
    facts = {
        "The paper says": f"<strong>{escape(entry['statement'])}</strong> {_source(entry)}",
        "We measure": not by_reading and _measured(entry),
        "Verdict": _verdict(entry, readings, reading),
    }
    results = ""
    if by_reading:
        headings = ["Reading", escape(entry["shown"]["label"]), "Verdict there"]
        results = prose_table(headings, list(_results(entry, readings)))
    return (
        f'<div class="uw-claim" id="claim-{entry["id"]}">\n'
        f"<p>{_id(entry)}</p>{_facts(facts)}{results}"
        f"{_facts({'The test': _test(entry)})}{_working(entry)}</div>"
    )


def table(entries: Sequence[Entry], readings: Readings, reading: Reading) -> str:
    """Lesser claims, a row each."""
    rows = [
        [
            f'<span id="claim-{entry["id"]}">{escape(entry["statement"])}</span> '
            f"{_source(entry)}<br>{_id(entry)}",
            _measured(entry) or "–",
            f"{_verdict(entry, readings, reading)}{_working(entry, test=True)}",
        ]
        for entry in entries
    ]
    headings = ["The paper says", "We measure here", "Verdict, and why"]
    return f'<div class="uw-claims">{prose_table(headings, rows)}</div>'


def _id(entry: Entry) -> str:
    link = f'<a href="#claim-{entry["id"]}">{code(entry["chapter"] + "/" + entry["id"])}</a>'
    evidence = entry["evidence"] and f' · <a href="#{entry["evidence"]}">Go to its evidence</a>'
    return f"<small>{_ROLES[entry['role']]} {link}{evidence or ''}</small>"


def _source(entry: Entry) -> str:
    return f"({escape(entry['source'])})"


def _measured(entry: Entry) -> str | None:
    if found := wording.number(entry, entry):
        return f"{escape(entry['shown']['label'])}: <strong>{found}</strong>"
    return values(entry["measured"]) if entry["measured"] and not entry["shown"] else None


def _verdict(entry: Entry, readings: Readings, reading: Reading) -> str:
    basis = entry["basis"] and f"Any agreement here is {entry['basis']}."
    if entry["role"] == "note":
        return escape(
            " ".join(filter(None, ["None: a note is no evidence.", basis, entry["reason"]]))
        )
    grounds = escape(wording.grounds(entry))
    if not entry["applies_to_paper"]:
        under = f", under {code(readings.spelt(reading))}" if reading else ""
        alone = f"This is for this run alone{under}, and does not apply to the paper."
        grounds = " ".join(
            filter(None, [entry["why_partial"], escape(entry["reason"] or ""), alone])
        )
    return " ".join(filter(None, [badge(wording.label(entry)), grounds, basis]))


def _results(entry: Entry, readings: Readings) -> Iterator[list[str]]:
    """Rows for ``as_written``, the other allowed readings by verdict, and any explanation."""

    def row(name: str, results: Sequence[Mapping[str, Any]], verdict: str) -> list[str]:
        return [name, wording.span(entry, results) or "–", badge(wording.label(entry, verdict))]

    yield row(f"{code(AS_WRITTEN)}, as drawn here", [entry], entry[AS_WRITTEN])
    others = [each for each in wording.counted(entry) if AS_WRITTEN not in each["names"]]
    for verdict in VERDICTS:
        if group := [each for each in others if each["verdict"] == verdict]:
            yield row(_described(group, others, entry["depends_on"], readings), group, verdict)
    if found := entry["explanation"]:
        yield row(
            f"{code(readings.spelt(found['choices']))}, not allowed", [found], found["verdict"]
        )


def _described(
    group: Sequence[Entry], among: Sequence[Entry], deciding: Sequence[str], readings: Readings
) -> str:
    """Some readings, by the deciding options that set them apart."""
    if len(group) == 1:
        return code(readings.spelt(group[0]["choices"]))
    marks = []
    for name in deciding:
        own, every = (dict.fromkeys(e["choices"][name] for e in each) for each in (group, among))
        if own.keys() != every.keys():
            marks.append(code(f"{name}={'|'.join(own)}"))
    count = f"{len(group)} other allowed readings"
    return f"{count}, all with {' and '.join(marks)}" if marks else count


def _test(entry: Entry) -> str:
    can_differ = entry["wrong_model"] and entry["applies_to_paper"] and entry["role"] != "note"
    otherwise = can_differ and wording.could_fail(entry)
    return escape(" ".join(filter(None, [entry["criterion"], otherwise])))


def _working(entry: Entry, *, test: bool = False) -> str:
    facts = {
        "The test": test and _test(entry),
        "Choices": ", ".join(map(code, entry["depends_on"])),
        "Note": entry["note"] and escape(entry["note"]),
        "Published": entry["published"] is not None and values(entry["published"]),
        "Measured": entry["measured"] and values(entry["measured"]),
        "Where": "<br>".join(code(" = ".join(each)) for each in (entry["where"] or {}).items()),
        "Rule": entry["rule"] and code(entry["rule"]),
        "Partial if": entry["partial"] and code(entry["partial"]),
        "Too close if": entry["too_close"] and code(entry["too_close"]),
        "Second seed": entry["second_seed"] and values(entry["second_seed"]["measured"]),
    }
    if not any(facts.values()):
        return ""
    return f"<details><summary>The rule and its numbers</summary>{_facts(facts)}</details>"


def _facts(facts: Mapping[str, Any]) -> str:
    lines = (f"<dt>{name}</dt><dd>{fact}</dd>\n" for name, fact in facts.items() if fact)
    return f"<dl>{''.join(lines)}</dl>"
