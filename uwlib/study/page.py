"""How a notebook reports: prose, figures, tables, claims and plans.

What the book and ``run.json`` need is stored in each output's metadata, under ``uwlib``.
"""

import base64
import io
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from uwlib.common import checks, style
from uwlib.errors import InputError
from uwlib.sites import Sites
from uwlib.study import cards, catalog, ledger_tables, recording, stopping, tables, values, wording
from uwlib.study.claims import Ledger, plain
from uwlib.study.experiment import Rows
from uwlib.study.readings import AS_WRITTEN, Reading
from uwlib.study.survey import as_command, read_survey

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from uwlib.packets import Replay
    from uwlib.result import Result
    from uwlib.study.replays import Figures

EXPORT_VARIABLE = "UWLIB_EXPORT"
DPI = 130


class Page:
    """The reporting side of one notebook. Pass its name and ``globals()``.

    Parameters there that came as text, as papermill passes ``false`` or ``1e-3``, are converted.
    """

    def __init__(self, name: str, namespace: Mapping[str, Any]) -> None:
        if name in catalog.names() and isinstance(namespace, dict):
            namespace |= values.corrections(namespace, catalog.defaults(name))
        chapter, notebook = name.split("/")
        self._ledger = Ledger(chapter) if name in catalog.REPLAYS else Ledger.of(chapter)
        self._entries: dict[str, dict[str, Any]] = {}
        folder = os.environ.get(EXPORT_VARIABLE)
        self._export = Path(folder) if folder else None
        self.reading: Reading = {}
        """The option that this run takes of each choice, from its ``reading`` parameter."""
        if "reading" in namespace and self._ledger.readings.named:
            self.reading = self._ledger.readings.parse(namespace["reading"])
        setting = self._ledger.setting.get(notebook, {})
        if setting:  # TOML has no None, so a ledger leaves out the parameters that default to it.
            setting = {k: v for k, v in catalog.defaults(name).items() if v is None} | dict(setting)
        changed = [key for key, value in setting.items() if plain(namespace.get(key)) != value]
        if self.reading == self._ledger.readings.named.get(AS_WRITTEN) and "reading" in changed:
            changed.remove("reading")
        self._applies = not changed
        style.apply()
        if changed == ["reading"] and self.reading:
            self.say(
                f"**This run takes the reading {tables.text(namespace['reading'])}, and its "
                "verdicts are for that reading alone. The book's take in every allowed reading.**"
            )
        elif changed:
            self.say(
                f"**This run changes {checks.listed('parameter', (f'`{k}`' for k in changed))}. "
                "Its verdicts do not apply to the paper.**"
            )

    def say(self, markdown: str) -> None:
        """Prose with computed numbers in it."""
        self._show({"text/markdown": markdown})

    def answer(self, markdown: str, **headlines: Any) -> None:
        """The page's conclusion, which the book moves to its top, and its headline results."""
        self._show({"text/markdown": markdown}, answer=markdown, headlines=plain(headlines))

    def finding(self, markdown: str, figure: str) -> None:
        """The chapter's one finding for the front page, with the name of its figure here."""
        self._show({"text/markdown": markdown}, finding={"text": markdown, "figure": figure})

    def table(
        self,
        table: pd.DataFrame | pd.Series,
        name: str,
        caption: str = "",
        *,
        digits: int = 4,
        folded: bool = False,
        aliases: Mapping[str, str] | None = None,
    ) -> None:
        """A rounded table. ``name`` is its anchor and the name of its CSV file.

        ``aliases`` maps a heading to a second one, under which the file repeats that column.
        """
        if caption:
            self.say(caption)
        flat = tables.flat(table)
        self._table(flat, name, digits, folded, anchor=name)
        if aliases and self._export:
            repeated = flat.assign(**{alias: flat[heading] for heading, alias in aliases.items()})
            tables.write_csv(repeated, self._export / "tables" / f"{name}.csv")

    def figure(
        self,
        figure: "Figure",
        name: str,
        caption: str,
        *,
        alt: str,
        data: pd.DataFrame | pd.Series | None = None,
        digits: int = 4,
    ) -> None:
        """A figure above its caption and the folded numbers behind it."""
        import matplotlib.pyplot as plt

        plt.close(figure)
        if any(claim.evidence == name for claim in self._ledger.claims.values()):
            self._show({"text/html": f'<div id="{name}" class="uw-evidence"></div>'})
        self._image(figure, name, alt)
        self.say(caption)
        if note := style.key_to_numbers(figure):
            self.note(note)
        if data is not None:
            self._table(tables.flat(data), name, digits, folded=True, anchor=f"{name}-numbers")

    def claim(self, claim_id: str, **measured: Any) -> None:
        """Give a claim its measurements, and show the verdict."""
        record = self._judged(claim_id, measured)
        card = cards.card(self._entries[claim_id], self._ledger.readings, self.reading)
        self._show({"text/html": card}, claim=record)

    def claims(self, measured: Mapping[str, Mapping[str, Any]], *claim_ids: str) -> None:
        """The claims of one figure, from their measurements by id. By default, all in ``measured``.

        Each headline claim gets a card, and the others share a table.
        """
        lesser = []
        for claim_id in claim_ids or measured:
            if self._ledger.claims[claim_id].role == "headline":
                self.claim(claim_id, **measured[claim_id])
            else:
                lesser.append(self._judged(claim_id, measured[claim_id]))
        if lesser:
            entries = [self._entries[record["id"]] for record in lesser]
            table = cards.table(entries, self._ledger.readings, self.reading)
            self._show({"text/html": table}, claims=lesser)

    def verdict(self, claim_id: str) -> str:
        """The verdict of a claim made above, in words for a sentence."""
        return wording.label(self._entries[claim_id])

    def headlines(self) -> str:
        """How many of the headline claims made above have each verdict, in words."""
        return wording.in_words(wording.tally(self._entries.values()))

    def judge(self, claim_id: str, /, **measured: Any) -> str:
        """What a claim's rule says of other measurements, in words. Nothing is recorded."""
        return self._ledger.claims[claim_id].verdict(measured).replace("_", " ")

    def trials(self, trial: Callable[..., Rows], grid: Mapping[str, Iterable[Any]]) -> pd.DataFrame:
        """Run ``trial(reading, **point)`` over a grid, under this page's reading."""
        return recording.run_trials(trial, self.reading, grid)

    def recorded(self, reading: str) -> pd.DataFrame:
        """The trials that ``make readings`` recorded for a reading, at the default parameters."""
        readings = self._ledger.readings
        if (choices := readings.parse(reading)) not in readings.tried():
            raise InputError(f"reading={reading!r} was not recorded.")
        key = readings.trials_key(choices)
        return recording.read_trials(recording.trials_file(self._ledger.chapter, key))

    def under(self, reading: str, claim_id: str) -> dict[str, Any]:
        """A claim's recorded measurements under a reading, and its ``verdict`` there in words."""
        choices = self._ledger.readings.parse(reading)
        for each in self._ledger.under_readings(claim_id):
            if each["choices"] == choices:
                return each["measured"] | {"verdict": each["verdict"].replace("_", " ")}
        raise InputError(f"reading={reading!r} was not recorded for the claim {claim_id}.")

    def choices(self) -> None:
        """What the paper leaves open: each choice, with its options and their grounds."""
        self._show({"text/html": ledger_tables.choices(self._ledger.readings)})

    def readings(self, caption: str, *, alt: str) -> pd.DataFrame:
        """The figure of all recorded readings. Returns the table behind it."""
        from uwlib.study import readings_plot

        table = readings_plot.results(self._ledger)
        self.figure(
            readings_plot.plot(self._ledger), "readings", caption, alt=alt, data=table, digits=3
        )
        if self._export:  # The figure says what each claim's number is, and a file must do so too.
            claims = self._ledger.claims.values()
            labels = {c.id: f"{c.id}: {c.shown['label']}" for c in claims if c.shown}
            tables.write_csv(table.rename(columns=labels), self._export / "tables" / "readings.csv")
        return table

    def calibration(self) -> None:
        """What would have failed each headline claim made above."""
        self._show({"text/html": ledger_tables.false_papers(self._entries.values())})

    def sites(
        self,
        sites: str,
        *,
        columns: str = "",
        depth_m: float | None = None,
        seabed: str | None = None,
    ) -> Sites:
        """Read a sites file and any seabed grid, and say how they were read."""
        survey = read_survey(sites, columns, depth_m, seabed)
        notes = list(survey.notes)
        if seabed is not None:
            notes.append(
                f"Land and seabed are those of {Path(seabed).name}."
                if seabed
                else "Land was not checked. For that, give a bathymetry grid with seabed=FILE."
            )
        spelled = as_command if self._export else str  # Only a command exports.
        lines = "".join(
            f"\n- {'**Warning.** ' if note in survey.warnings else ''}{tables.text(spelled(note))}"
            for note in notes
        )
        label = f"{sites}, which is invented" if sites.startswith("example:") else Path(sites).name
        summary = f"Read {len(survey.names)} sites from {tables.text(label)}.\n{lines}"
        self._show({"text/markdown": summary}, notes=list(map(spelled, notes)))
        return survey

    def note(self, text: str) -> None:
        """A remark in plain text, for the page, the command's output and ``run.json``."""
        self._show({"text/markdown": tables.text(text)}, notes=[text])

    def warn(self, text: str) -> None:
        """A warning in plain text, for the page, the command's output and ``run.json``."""
        self._show({"text/markdown": f"**Warning.** {tables.text(text)}"}, notes=[text])

    def plan(
        self,
        plan: pd.DataFrame,
        sites: Sites,
        caption: str = "",
        *,
        links: pd.DataFrame | None = None,
        ends_m: ArrayLike = (),
    ) -> None:
        """The plan: a row a place, with ``x_m``, ``y_m`` and ``depth_m`` among its columns.

        ``links`` has a row a link, and ``ends_m`` the positions of the two ends of each.
        """
        plan = tables.flat(plan)
        if sites.latitude is not None:
            plan["latitude"], plan["longitude"] = sites.to_geographic(plan[["x_m", "y_m"]])
        self.table(tables.positions_first(plan), "plan", caption)
        if not self._export:
            return
        for file in ("plan.csv", "tables/plan.csv"):  # The files keep the given order of columns.
            tables.write_csv(plan, self._export / file)
        if sites.latitude is not None:
            latitude, longitude = sites.to_geographic(np.reshape(ends_m, (-1, 3)))
            lines = np.column_stack([longitude, latitude]).reshape(-1, 2, 2).tolist()
            tables.write_geojson(plan, self._export / "plan.geojson", links, lines)

    def time_limit(self, result: "Result[Any]", time_limit_s: float | None) -> str:
        """Warn if time ran out. Returns that warning for the answer, or else nothing."""
        if warning := stopping.out_of_time(result, time_limit_s):
            self.warn(warning)
        return warning and f"\n\n**Warning.** {tables.text(warning)}"

    def replay(self, found: "Replay", names: Sequence[str], figures: "Figures") -> str:
        """A plan's replay beside its model. Returns a sentence on it, for the answer."""
        from uwlib.study import replays

        low, high = found.delivered_ci95
        caption = (
            f"**The model and the replay**, over {found.generated:,} packets. The share delivered "
            f"has a 95% interval of {low:.1%} to {high:.1%}."
        )
        self.table(replays.comparison(found, figures), "replay", caption, digits=6)
        if doubts := replays.doubts(found, figures, names):
            self.warn(doubts)
            return f"\n\n**Warning.** {tables.text(doubts)}"
        return f"A replay with collisions delivers {found.delivered:.1%} of the packets."

    def _judged(self, claim_id: str, measured: Mapping[str, Any]) -> dict[str, Any]:
        rounded = plain(dict(measured), digits=6)
        self._entries[claim_id] = self._ledger.entry(claim_id, rounded, applies=self._applies)
        return {"id": claim_id, "measured": rounded, "applies": self._applies}

    def _image(self, figure: "Figure", name: str, alt: str) -> None:
        png = io.BytesIO()
        figure.savefig(png, format="png", dpi=DPI, bbox_inches="tight", metadata={"Software": None})
        if self._export:
            (self._export / "figures").mkdir(exist_ok=True)
            (self._export / "figures" / f"{name}.png").write_bytes(png.getvalue())
            figure.savefig(self._export / "figures" / f"{name}.pdf", bbox_inches="tight")
        image = base64.b64encode(png.getvalue()).decode("ascii")
        self._show({"image/png": image, "text/plain": alt}, figure={"name": name, "alt": alt})

    def _table(
        self, table: pd.DataFrame, name: str, digits: int, folded: bool, anchor: str
    ) -> None:
        html = tables.to_html(table, digits)
        if folded:
            html = f"<details><summary>The numbers</summary>\n{html}\n</details>"
        self._show({"text/html": f'<div id="{anchor}">{html}</div>'})
        if self._export:
            tables.write_csv(table, self._export / "tables" / f"{name}.csv")

    def _show(self, bundle: dict[str, str], **record: Any) -> None:
        from IPython.display import display

        display(bundle, raw=True, metadata={"uwlib": record} if record else {})
