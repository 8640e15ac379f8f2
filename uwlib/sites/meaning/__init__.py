"""What each column of a table means, or else what the file leaves open."""

from contextlib import suppress
from dataclasses import replace

from uwlib.errors import InputError
from uwlib.sites import selection
from uwlib.sites.meaning import conventions, position, vertical
from uwlib.sites.meaning.findings import VERTICAL, Meaning
from uwlib.sites.options import MOST_NAMED, Doubt, Options, question
from uwlib.sites.table import Table

__all__ = ["Meaning", "meaning_of", "sites_only"]


def meaning_of(table: Table) -> Meaning:
    """All doubts go into one error, so that one option settles them."""
    found = _found(table)
    if found.doubt:
        raise InputError(question(_in_full(table, found.doubt), table.options))
    return found | conventions.meaning(table, found)


def _found(table: Table) -> Meaning:
    found = position.meaning(table)
    return found if found.doubt else found | vertical.meaning(sites_only(table, found), found)


def _in_full(table: Table, doubt: Doubt) -> Doubt:
    """Try each answer, and add to it what settles the doubts that it leads to."""
    causes, depths = [doubt.cause], []
    likeliest: dict[str, Options] = {}
    others: dict[str, Options] = {}
    for case, answer in list(doubt.answers.items())[:MOST_NAMED]:
        tried, found = replace(table, options={**table.options, **answer}), Meaning()
        with suppress(InputError):  # A faulty cell is reported once this answer is chosen.
            found = _found(tried) if tried.options != table.options else found
        depths.append({r: table.label(*found.columns[r]) for r in VERTICAL if r in found.columns})
        offers = [(case, {**answer, **(depths[-1] if depths[-1] != depths[0] else {})})]
        if found.doubt and (rest := _in_full(tried, found.doubt)).answers:
            causes += [] if likeliest else [rest.cause]
            offers = [(f"{case}, and {c}", {**answer, **a}) for c, a in rest.answers.items()]
        likeliest |= dict(offers[:1])
        others |= dict(offers[1:])
    return Doubt(" ".join(causes), likeliest | others)


def sites_only(table: Table, meaning: Meaning) -> Table:
    """The rows that have a position."""
    first, second = (meaning.columns[axis][0] for axis in meaning.axes)
    return selection.placed(table, first, second, geographic="latitude" in meaning.axes)
