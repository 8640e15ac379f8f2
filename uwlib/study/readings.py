"""The ways to read a paper: its open *choices*, and *readings* that take one option of each."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from uwlib.common import checks
from uwlib.errors import InputError

AS_WRITTEN, BEST_FIT = "as_written", "best_fit"

Reading = dict[str, str]
"""The option taken, by choice."""


@dataclass(frozen=True, kw_only=True)
class Option:
    id: str
    label: str
    grounds: str
    """Why the authors may have meant this, apart from how well it fits."""
    against_text: bool = False
    fitted_to: Sequence[str] = ()
    """The claims from which its value was worked out. It is not allowed for those."""


@dataclass(frozen=True, kw_only=True)
class Choice:
    """One ``[[choice]]`` of a ledger. With a single option, it is a point taken as settled."""

    id: str
    question: str
    options: Mapping[str, Option]
    topic: str = ""
    """A few words for it, which follow "It turns on"."""
    measurement_only: bool = False
    """Whether it changes only how the trials are summed up, so that its options can share them."""


@dataclass(frozen=True)
class Readings:
    """A paper's choices, its named readings, and which combinations are run."""

    choices: Mapping[str, Choice] = field(default_factory=dict)
    named: Mapping[str, Reading] = field(default_factory=dict)
    run: Sequence[str] = ()
    """Further readings to record. ``a=x|y, b=x|y`` stands for all four combinations."""
    about: Mapping[str, str] = field(default_factory=dict)
    """A sentence on each named reading."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """Earlier names, which users' stored runs hold."""
    chosen_on: Sequence[str] = ()
    """The claims by which ``best_fit`` was chosen."""

    @classmethod
    def of(cls, ledger: Mapping[str, Any]) -> "Readings":
        choices = {}
        for entry in ledger.get("choice", []):
            options = {option["id"]: Option(**option) for option in entry["option"]}
            rest = {key: value for key, value in entry.items() if key != "option"}
            choices[entry["id"]] = Choice(**rest, options=options)
        named, rest = ledger.get("reading", {}), ledger.get("readings", {})
        aliased = {alias: named[name] for alias, name in rest.get("aliases", {}).items()}
        return cls(choices, named | aliased, **rest)

    @property
    def varied(self) -> dict[str, Choice]:
        return {name: choice for name, choice in self.choices.items() if len(choice.options) > 1}

    def parse(self, text: str) -> Reading:
        """A name, then any changes to it, as in ``"as_written, routing=tree"``.

        Changes without a name start from ``best_fit``.
        """
        first, *changes = (part.strip() for part in str(text).split(","))
        if "=" in first:
            first, changes = BEST_FIT, [first, *changes]
        reading = dict(self.named[checks.choice("reading", first, self.named)])
        for change in changes:
            name, equals, option = (part.strip() for part in change.partition("="))
            if not equals:
                raise InputError(
                    f"reading={text!r} must be one name, and then CHOICE=OPTION pairs."
                )
            choice = self.varied[checks.choice("the choice", name, self.varied)]
            reading[name] = checks.choice(name, option, choice.options)
        return reading

    def spelt(self, reading: Reading) -> str:
        """A reading's name, or else its changes to ``as_written``. ``parse`` reads it back."""
        changes = (f"{name}={option}" for name, option in self._changes(reading).items())
        return next(iter(self.names_of(reading)), ", ".join([AS_WRITTEN, *changes]))

    def tried(self) -> list[Reading]:
        """The named readings, every single change to ``as_written``, and those of ``run``."""
        singles = (f"{AS_WRITTEN}, {name}={'|'.join(c.options)}" for name, c in self.varied.items())
        texts = (text for pattern in (*singles, *self.run) for text in _combinations(pattern))
        found = [*self.named.values(), *map(self.parse, texts)]
        return list({tuple(reading.values()): reading for reading in found}.values())

    def departures(self, reading: Reading, claim_id: str | None = None) -> list[str]:
        """The choices for which a reading is not allowed, in general or on one claim."""
        options = {name: self.choices[name].options[taken] for name, taken in reading.items()}
        return [n for n, each in options.items() if each.against_text or claim_id in each.fitted_to]

    def names_of(self, reading: Reading) -> list[str]:
        return [name for name, named in self.named.items() if named == reading]

    def trials_key(self, reading: Reading) -> str:
        """The same for all readings that share their trials, whatever choices are added later."""
        changes = self._changes(reading).items()
        parts = (f"{n}-{option}" for n, option in changes if not self.choices[n].measurement_only)
        return ".".join(parts) or AS_WRITTEN

    def _changes(self, reading: Reading) -> Reading:
        return {n: option for n, option in reading.items() if option != self.named[AS_WRITTEN][n]}


def _combinations(pattern: str) -> Iterator[str]:
    """
    >>> list(_combinations("as_written, a=x|y, b=x"))
    ['as_written,a=x,b=x', 'as_written,a=y,b=x']
    """
    parts = (part.strip().rpartition("=") for part in pattern.split(","))
    spelt = ([name + equals + o for o in options.split("|")] for name, equals, options in parts)
    return map(",".join, product(*spelt))


def deciding(verdicts: Sequence[tuple[Reading, str]]) -> list[str]:
    """The choices of which a change, with nothing else changed, gives another verdict.

    >>> deciding([({"a": "x", "b": "x"}, "partial"), ({"a": "x", "b": "y"}, "reproduced")])
    ['b']
    """
    found = set()
    for (one, verdict), (other, other_verdict) in product(verdicts, repeat=2):
        differing = [name for name in one if one[name] != other[name]]
        if len(differing) == 1 and verdict != other_verdict:
            found.update(differing)
    return [name for name in verdicts[0][0] if name in found] if found else []
