"""What is found out about a table's columns."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from uwlib.sites.options import Doubt

GEOGRAPHIC, LOCAL, VERTICAL = ("latitude", "longitude"), ("x", "y"), ("depth", "elevation")
LETTERS = {"latitude": "NS", "longitude": "EW"}


@dataclass(frozen=True)
class Meaning:
    columns: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    """By role. An angle or a zone can have several."""
    packing: str = ""
    """How one number holds degrees and minutes, if it does."""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    doubt: Doubt | None = None

    @property
    def axes(self) -> tuple[str, ...]:
        return next((pair for pair in (GEOGRAPHIC, LOCAL) if set(pair) <= self.columns.keys()), ())

    @property
    def used(self) -> set[int]:
        return {column for columns in self.columns.values() for column in columns}

    def __or__(self, other: "Meaning") -> "Meaning":
        return Meaning(
            {**self.columns, **other.columns},
            other.packing or self.packing,
            self.notes + other.notes,
            self.warnings + other.warnings,
            self.doubt or other.doubt,
        )
