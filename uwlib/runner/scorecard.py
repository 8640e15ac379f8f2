"""All verdicts, gathered from executed notebooks."""

import json
import shlex
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from uwlib.common import checks
from uwlib.errors import InputError
from uwlib.study import catalog, wording
from uwlib.study.claims import Entry, Ledger
from uwlib.study.published import Published, checked
from uwlib.study.rules import ROLES

if TYPE_CHECKING:
    from nbformat import NotebookNode

Entries = list[Entry]


def judge(chapter: str, published: Mapping[str, Any] | None = None) -> Entries:
    notebooks = notebooks_of(chapter)
    if not isinstance(published, Mapping | None):
        raise InputError(f"published={published!r} must map the ids of claims to values.")
    claims, values = Ledger.of(chapter).claims, {}
    for claim_id, value in (published or {}).items():
        printed = claims[checks.choice("the claim", claim_id, claims)].published
        if printed is None:
            raise InputError(f"the claim {claim_id} has no published number. See its opposite.")
        values[claim_id] = checked(f"published[{claim_id!r}]", value, like=printed)
    return json.loads(json.dumps(entries(notebooks, values)))


def notebooks_of(chapter: str, root: Path = catalog.NOTEBOOKS) -> dict[str, "NotebookNode"]:
    checks.choice("chapter", chapter, catalog.CHAPTERS)
    return {n: catalog.read(n, root) for n in catalog.names() if n.startswith(f"{chapter}/")}


def entries(
    notebooks: Mapping[str, "NotebookNode"], published: Mapping[str, Published] | None = None
) -> Entries:
    """The claims that these notebooks measured, in the order of the ledgers."""
    measured = {
        (name.split("/")[0], record["id"]): (name, record)
        for name, notebook in notebooks.items()
        for record in catalog.claims(notebook)
    }
    found = []
    for chapter in dict.fromkeys(chapter for chapter, _ in measured):
        ledger = Ledger.of(chapter).had_it_printed(published or {})
        for claim_id in ledger.claims:
            if (chapter, claim_id) in measured:
                name, record = measured[chapter, claim_id]
                entry = ledger.entry(claim_id, record["measured"], applies=record["applies"])
                found.append(entry | {"notebook": name})
    return found


def under(reading: str, chapter: str, claims: Entries) -> Entries:
    """A chapter's claims with the measurements and verdicts that were recorded for one reading."""
    ledger = Ledger.of(chapter)
    if (choices := ledger.readings.parse(reading)) not in ledger.readings.tried():
        raise InputError(
            f"reading={reading!r} was not recorded. To run it: "
            f"uwlib run {chapter}/replicate -p reading {shlex.quote(reading)} --out DIR"
        )
    found = []
    for claim in claims:
        (own,) = (each for each in claim["readings"] if each["choices"] in (choices, {}))
        alone = ledger.entry(claim["id"], own["measured"] or {}, applies=False)
        found.append(claim | alone | {"applies_to_paper": claim["applies_to_paper"]})
    return found


def false_papers(claims: Entries) -> dict[str, list[str]]:
    """The verdicts that we would give to false papers, by the way in which they are false."""
    found: dict[str, list[str]] = {"An ordering reversed": [], "A number doubled or halved": []}
    orderings, numbers = found.values()
    for claim in (claim for claim in claims if claim["role"] != "note"):
        (orderings if claim["published"] is None else numbers).extend(claim["false_papers"])
    return found


def summary(chapter: str, claims: Entries) -> str:
    """The ledger's one sentence on a paper, so long as the verdicts are those that it sums up."""
    paper, tally = Ledger.of(chapter).paper, wording.in_words(wording.tally(claims))
    return paper["summary"] if tally == paper["summarises"] else f"Headline claims: {tally}."


def lines(chapter: str, claims: Entries, reading: str | None = None) -> Iterator[str]:
    """A chapter's part of the scorecard as plain text: in all, or under one reading."""
    ledger = Ledger.of(chapter)
    tally = wording.in_words(wording.tally(claims))
    yield f"# {ledger.paper['title']} ({ledger.paper['cite']}). Headline claims: {tally}."
    if reading is None:
        yield summary(chapter, claims)
    else:
        spelt = ledger.readings.spelt(ledger.readings.parse(reading))
        yield f"These verdicts are for the reading {spelt} alone."
    for role in ROLES:
        if own := [claim for claim in claims if claim["role"] == role]:
            yield f"## {role.capitalize()}s"
        for claim in own:
            yield f"{claim['verdict']:16}{chapter}/{claim['id']}: {claim['statement']}"
            if role == "headline" or (role != "note" and claim["left_open"]):
                yield " " * 16 + _evidence(claim, alone=reading is not None)


def _evidence(claim: Entry, *, alone: bool) -> str:
    number = wording.span(claim, [claim] if alone else wording.counted(claim))
    grounds = claim["why_partial"] if alone else wording.grounds(claim)
    sentences = [claim["left_open"] and "Left open.", grounds]
    return " ".join(filter(None, [*sentences, number and f"{claim['shown']['label']}: {number}."]))
