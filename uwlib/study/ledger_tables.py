"""A ledger's choices, and what its rules would fail, as HTML."""

from collections.abc import Iterable
from html import escape

from uwlib.study import wording
from uwlib.study.claims import Entry
from uwlib.study.readings import AS_WRITTEN, Option, Readings
from uwlib.study.tables import code, prose_table


def choices(readings: Readings) -> str:
    """The choices that we vary, and then the points that we take as settled."""
    parts = []
    for choice in readings.varied.values():
        rows = []
        for option in choice.options.values():
            plainest = readings.named[AS_WRITTEN][choice.id] == option.id
            mark = f' <span class="uw-reading">{AS_WRITTEN}</span>' * plainest
            taken = f"{code(option.id)}{mark}<br>{escape(option.label)}"
            rows.append([taken, _grounds(option)])
        question = f"<p>{code(choice.id)} <strong>{escape(choice.question)}</strong></p>"
        parts.append(question + prose_table(["Option", "Grounds"], rows))
    settled = [
        [escape(choice.question), escape(option.label), _grounds(option)]
        for choice in readings.choices.values()
        for option in choice.options.values()
        if len(choice.options) == 1
    ]
    if settled:
        parts.append("<p><strong>Points that we take as settled</strong>, in every reading:</p>")
        parts.append(prose_table(["Point", "We take", "Grounds"], settled))
    return "\n".join(parts)


def false_papers(entries: Iterable[Entry]) -> str:
    rows = [
        [code(entry["id"]), escape(wording.could_fail(entry))]
        for entry in entries
        if entry["role"] == "headline"
    ]
    return prose_table(["Claim", "Had the paper said otherwise"], rows)


def _grounds(option: Option) -> str:
    grounds = escape(option.grounds)
    if option.against_text:
        return f"{grounds} <strong>Not allowed: it goes against the paper's text.</strong>"
    if option.fitted_to:
        claims = ", ".join(map(code, option.fitted_to))
        return f"{grounds} <strong>Not allowed for {claims}, to which it was fitted.</strong>"
    return grounds
