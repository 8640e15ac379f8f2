"""The figure of a paper's readings: headline results above the choices that made them."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter

from uwlib.common import style
from uwlib.study.claims import Ledger
from uwlib.study.rules import Claim

# A verdict has a shape as well as a colour.
_LOOKS: dict[str, dict[str, Any]] = {
    "reproduced": {"marker": "o", "color": style.GREEN},
    "partial": {"marker": "^", "color": style.ORANGE},
    "not_reproduced": {"marker": "X", "color": style.RED},
}
_PANEL_IN, _OPTION_IN = 1.05, 0.185


def results(ledger: Ledger) -> pd.DataFrame:
    """A row a reading: its choices and its headline results. The allowed ones come first."""
    rows = []
    for each in ledger.summary["readings"]:
        row = {"name": ", ".join(ledger.readings.names_of(each["choices"])), **each["choices"]}
        row["allowed"] = not any(
            ledger.readings.departures(each["choices"], claim.id) for claim in _headlines(ledger)
        )
        for claim in _headlines(ledger):
            measured = each["measured"][claim.id]
            row[claim.id] = claim.evaluate((claim.shown or {})["value"], measured)
            row[f"{claim.id} verdict"] = claim.verdict(measured)
        rows.append(row)
    table = pd.DataFrame(rows)
    held = (table.filter(like=" verdict") == "reproduced").sum(axis=1)
    order = np.lexsort((table[_headlines(ledger)[0].id], held, ~table.allowed))
    return table.iloc[order].reset_index(drop=True)


def plot(ledger: Ledger) -> Figure:
    table, claims = results(ledger), _headlines(ledger)
    options = sum(len(choice.options) for choice in ledger.readings.varied.values())
    heights = [*[_PANEL_IN] * len(claims), _OPTION_IN * options]
    figure = Figure(figsize=(7.6, sum(heights) + 0.25 * len(claims) + 0.9), layout="constrained")
    *panels, grid = figure.subplots(len(heights), sharex=True, height_ratios=heights)
    for ax, claim in zip(panels, claims, strict=True):
        _draw_claim(ax, claim, table)
    _draw_choices(grid, ledger, table)
    for ax in figure.axes:
        ax.xaxis.grid(visible=False)
        ax.axvspan(table.allowed.sum() - 0.5, len(table), color=style.GREY, alpha=0.2, lw=0)
    named = table.name[table.name != ""].str.partition(",")[0]
    grid.set_xticks(named.index, named, rotation=90, size=8)
    sides = "the readings that the text allows" + ", then those that it does not (shaded)" * (
        not table.allowed.all()
    )
    grid.set(xlim=(-0.6, len(table) - 0.4), xlabel=sides)
    keys = [Line2D([], [], ls="", label=v.replace("_", " "), **look) for v, look in _LOOKS.items()]
    figure.legend(handles=keys, loc="outside upper right", ncols=3)
    return figure


def _headlines(ledger: Ledger) -> list[Claim]:
    return [claim for claim in ledger.claims.values() if claim.role == "headline"]


def _draw_claim(ax: Any, claim: Claim, table: pd.DataFrame) -> None:
    shown = claim.shown or {}
    for verdict, look in _LOOKS.items():
        ax.plot(table[claim.id][table[f"{claim.id} verdict"] == verdict], ls="", ms=5, **look)
    if "line" in shown:
        ax.axhline(shown["line"], color=style.BLACK, ls="--", lw=0.9)
    if shown.get("log"):
        ax.set_yscale("log")
        low, high = ax.get_ylim()
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 30 * low else (1,)))
        ax.yaxis.set(major_formatter="{x:g}", minor_formatter=NullFormatter())
    ax.margins(y=0.15)
    ax.set_title(shown["label"], loc="left", size=9)


def _draw_choices(ax: Any, ledger: Ledger, table: pd.DataFrame) -> None:
    labels: list[str] = []
    for choice in ledger.readings.varied.values():
        if labels:
            ax.axhline(len(labels) - 0.5, color=style.GREY, lw=0.6)
        for option in choice.options:
            columns = table.index[table[choice.id] == option]
            ax.plot(columns, [len(labels)] * len(columns), "s", ms=3.8, color=style.BLACK)
            labels.append(f"{choice.id}: {option}")
    ax.set_yticks(range(len(labels)), labels, size=8)
    ax.set_ylim(len(labels) - 0.5, -0.5)
