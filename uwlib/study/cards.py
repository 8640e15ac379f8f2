"""A claim and its verdict as HTML."""

from collections.abc import Mapping
from html import escape
from typing import Any

from uwlib.study.tables import figure_of

_COLOURS = {
    "reproduced": "#00694d",
    "partial": "#8a5a00",
    "not_reproduced": "#a63c00",
    "not_checkable": "#595959",
}


def badge(verdict: str, count: int | None = None) -> str:
    label = f"{count or ''} {verdict.replace('_', ' ')}".strip()
    # The style is inline because JupyterLab does not load the book's style sheet.
    style = f"background:{_COLOURS[verdict]};color:#fff;padding:.1em .5em;border-radius:.3em"
    return f'<span class="uw-badge" style="{style}">{label}</span>'


def values(measured: Any) -> str:
    if not isinstance(measured, Mapping):
        return escape(figure_of(measured))
    return "; ".join(f"<code>{escape(name)}</code> {values(v)}" for name, v in measured.items())


def card(entry: Mapping[str, Any]) -> str:
    facts = {
        "Published": entry["published"] is not None and values(entry["published"]),
        "Measured": entry["measured"] and values(entry["measured"]),
        "Rule": entry["rule"] and f"<code>{escape(entry['rule'])}</code>",
        "Partial if": entry["partial"] and f"<code>{escape(entry['partial'])}</code>",
        "Second seed": entry["second_seed"] and _second_seed(entry["second_seed"]),
        "Why not": entry["reason"] and escape(entry["reason"]),
        "Note": entry["note"] and escape(entry["note"]),
        "No evidence": entry["basis"] and f"Any agreement here is {escape(entry['basis'])}.",
        "Caution": not entry["applies_to_paper"]
        and "The parameters were changed, so this verdict does not apply to the paper.",
    }
    return "\n".join(
        [
            f'<div class="uw-claim" id="claim-{entry["id"]}">',
            f"<p>{badge(entry['verdict'])} <strong>{escape(entry['statement'])}</strong>"
            f" ({escape(entry['source'])})</p><dl>",
            *(f"<dt>{name}</dt><dd>{fact}</dd>" for name, fact in facts.items() if fact),
            "</dl></div>",
        ]
    )


def _second_seed(again: Mapping[str, Any]) -> str:
    outcome = "The verdict is the same."
    if again["flips"]:
        outcome = f"That gives “{again['verdict'].replace('_', ' ')}”, so the verdict is partial."
    return f"{values(again['measured'])}. {outcome}"
