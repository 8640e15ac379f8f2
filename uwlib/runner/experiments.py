"""A chapter's experiment, taken from the tagged cells of its ``replicate`` notebook.

Cells tagged ``trials`` define ``trial(reading, **point)`` and its ``grid``. Those tagged
``measures`` define ``measure(reading, trials)``, which gives each claim's measurements. So the page
and the record cannot run different experiments.

Where the paper drew a value from few runs, those cells also define ``correct_papers(reading,
trials)``. It yields ``(claim id, published, measurements)``: a value drawn as the paper drew its
own, and what the other trials measure.
"""

import hashlib
import json
from collections import defaultdict
from typing import Any

import pandas as pd

from uwlib.common.paths import PACKAGE
from uwlib.runner import provenance
from uwlib.study import catalog, recording
from uwlib.study.claims import Ledger, plain
from uwlib.study.readings import AS_WRITTEN, Reading


class Experiment:
    def __init__(self, chapter: str) -> None:
        self.chapter, self.ledger = chapter, Ledger.of(chapter)
        notebook = catalog.read(f"{chapter}/replicate")
        parameters, setup, *rest = (cell for cell in notebook.cells if cell.cell_type == "code")
        trials, measures = (
            [cell for cell in rest if tag in cell.metadata.get("tags", [])]
            for tag in ("trials", "measures")
        )
        self._sources = [cell.source for cell in (parameters, setup, *trials)]
        self._names: dict[str, Any] = {"__name__": "__main__"}  # So that functions travel by value.
        for source in [*self._sources, *(cell.source for cell in measures)]:
            exec(source, self._names)
        self.grid = self._names["grid"]

    def fingerprint(self) -> str:
        """A hash of all that the trials depend on."""
        folders = (PACKAGE / name for name in (self.chapter, "channel", "common"))
        code = [file.read_text("utf-8") for each in folders for file in sorted(each.rglob("*.py"))]
        content = json.dumps([self._sources, code, provenance.versions()])
        return hashlib.sha256(content.encode()).hexdigest()[:16]

    def run(self, reading: Reading, grid: dict[str, Any] | None = None) -> pd.DataFrame:
        return recording.run_trials(self._names["trial"], reading, grid or self.grid)

    def recorded(self, reading: Reading) -> pd.DataFrame:
        key = self.ledger.readings.trials_key(reading)
        return recording.read_trials(recording.trials_file(self.chapter, key))

    def measure(self, reading: Reading) -> dict[str, Any]:
        """Each claim's measurements, from the recorded trials."""
        return plain(self._names["measure"](reading, self.recorded(reading)), digits=6)

    def false_alarms(self) -> dict[str, float]:
        """The share of correct papers that each rule would fail, under ``as_written``."""
        if "correct_papers" not in self._names:
            return {}
        reading, failed = self.ledger.readings.named[AS_WRITTEN], defaultdict(list)
        for paper in self._names["correct_papers"](reading, self.recorded(reading)):
            claim_id, published, measured = plain(paper, digits=6)
            failed[claim_id].append(not self.ledger.claims[claim_id].passes(measured, published))
        return {claim_id: round(sum(each) / len(each), 4) for claim_id, each in failed.items()}
