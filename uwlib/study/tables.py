"""Tables and users' text, made safe and readable for pages and spreadsheets."""

import html
import json
import math
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

MOST_ROWS_SHOWN = 300


def text(value: object) -> str:
    """A user's text for ``Page.say`` or a caption, with no character left that marks anything up.

    >>> text("<b>$5")
    '&#60;b&#62;<span>&#36;</span>5'
    """
    escaped = re.sub(r"[^\w ,.-]|_", lambda match: f"&#{ord(match[0])};", str(value))
    return escaped.replace("&#36;", "<span>&#36;</span>")


def figure_of(value: Any, digits: int = 4) -> str:
    """One value, with a number cut to its significant digits.

    >>> [figure_of(v) for v in (12.3456, 52003.4, 2.5e-7, 7, True, None, [1, 0.5])]
    ['12.35', '52,003', '2.5e-07', '7', 'yes', '–', '1, 0.5']
    """
    if isinstance(value, list | tuple):
        return ", ".join(figure_of(item, digits) for item in value)
    if pd.isna(value):
        return "–"
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if not isinstance(value, int | float | np.number):
        return str(value)
    if 10**digits <= abs(float(value)) < 1e10:
        return f"{value:,.0f}"
    return str(value) if isinstance(value, int | np.integer) else f"{value + 0.0:.{digits}g}"


def flat(table: pd.DataFrame | pd.Series) -> pd.DataFrame:
    """A table with one row of headers, and any named index as ordinary columns."""
    frame = pd.DataFrame(table).copy()
    frame.columns = [
        " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)
        for name in frame.columns
    ]
    labelled = any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index)
    if labelled and not any(frame.index.names) and frame.index.nlevels == 1:
        frame = frame.rename_axis("")
    return frame.reset_index(drop=not labelled)


def positions_first(plan: pd.DataFrame) -> pd.DataFrame:
    """A plan with each place's position beside its name, where a narrow screen shows it."""
    local = ["x_m", "y_m"]
    first, last = (["latitude", "longitude"], local) if "latitude" in plan else (local, [])
    first = [name for name in ("name", *first, "depth_m") if name in plan]
    return plan[[*first, *plan.columns.drop(first + last), *last]]


def to_html(table: pd.DataFrame, digits: int) -> str:
    """A flat table, rounded, with every cell escaped."""
    shown = table.head(MOST_ROWS_SHOWN)
    columns = []
    for name, column in shown.items():
        side = ' class="number"' if pd.api.types.is_numeric_dtype(column) else ""
        write = _writer(str(name), column, digits)
        cells = [f"<td{side}>{_escaped(write(value))}</td>" for value in column]
        columns.append([f"<th{side}>{_escaped(name)}</th>", *cells])
    head, *body = (f"<tr>{''.join(cells)}</tr>" for cells in zip(*columns, strict=True))
    lines = ['<div class="uw-table"><table>', f"<thead>{head}</thead><tbody>", *body]
    lines.append("</tbody></table></div>")
    if len(table) > len(shown):
        lines.append(f"<p>The first {len(shown)} of {len(table):,} rows. The CSV file has all.</p>")
    return "\n".join(lines)


def prose_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A table whose cells are HTML. On a phone its rows stack, each cell under its heading."""
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    cells = (zip(headings, row, strict=True) for row in rows)
    lines = ("".join(f'<td data-heading="{h}">{cell}</td>' for h, cell in row) for row in cells)
    body = "\n".join(f"<tr>{line}</tr>" for line in lines)
    table = f"<table><thead><tr>{head}</tr></thead><tbody>\n{body}</tbody></table>"
    return f'<div class="uw-table uw-prose">{table}</div>'


def code(name: str | None) -> str:
    return f"<code>{html.escape(name or '')}</code>"


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Write a table so that a spreadsheet runs none of its text as a formula."""

    def inert(value: Any) -> Any:
        risky = isinstance(value, str) and value.lstrip(" ").startswith(tuple("=+-@\t\r"))
        return f"'{value}" if risky else value

    path.parent.mkdir(parents=True, exist_ok=True)
    safe = table.rename(columns=inert).astype(object).map(inert)
    # The writer quotes only those line breaks that are in its terminator, so give it both.
    quoted = safe.to_csv(index=False, lineterminator="\r\n")
    content = re.sub(r'("[^"]*")|\r\n', lambda match: match[1] or "\n", quoted)
    # Excel needs the byte-order mark to see UTF-8, and other readers do not want it for ASCII.
    path.write_text(content, encoding="utf-8" if content.isascii() else "utf-8-sig", newline="")


def write_geojson(
    table: pd.DataFrame, path: Path, links: pd.DataFrame | None = None, lines: Sequence[Any] = ()
) -> None:
    """Write a table with ``latitude`` and ``longitude`` as points, and then ``links`` as lines."""
    shapes = [("Point", [row["longitude"], row["latitude"]], row) for row in plain_rows(table)]
    rows = [] if links is None else plain_rows(links)
    shapes += [(*_line(*ends), row) for ends, row in zip(lines, rows, strict=True)]
    features = [
        {"type": "Feature", "geometry": {"type": kind, "coordinates": where}, "properties": row}
        for kind, where, row in shapes
    ]
    collection = {"type": "FeatureCollection", "features": features}
    path.write_text(json.dumps(collection, indent=1), encoding="utf-8")


def _line(start: list[float], end: list[float]) -> tuple[str, list[Any]]:
    """A link across the antimeridian is cut in two there (RFC 7946, section 3.1.9)."""
    if abs(end[0] - start[0]) <= 180:
        return "LineString", [start, end]
    edge = math.copysign(180, start[0])
    before, after = abs(edge - start[0]), abs(edge + end[0])
    if not before:
        return "LineString", [[-edge, start[1]], end]
    if not after:
        return "LineString", [start, [edge, end[1]]]
    latitude = start[1] + (end[1] - start[1]) * before / (before + after)
    return "MultiLineString", [[start, [edge, latitude]], [[-edge, latitude], end]]


def plain_rows(table: pd.DataFrame) -> list[dict[str, Any]]:
    """Rows as JSON can hold them, with every digit. pandas' own writer keeps ten decimals.

    >>> plain_rows(pd.DataFrame({"gap": [2e-12, math.nan, math.inf]}))
    [{'gap': 2e-12}, {'gap': None}, {'gap': None}]
    """
    return json.loads(
        json.dumps(table.to_dict("records"), default=str), parse_constant=lambda _: None
    )


def _escaped(value: object) -> str:
    # A dollar sign in an element of its own cannot open a formula.
    return html.escape(str(value)).replace("$", "<span>$</span>")


def _writer(name: str, column: pd.Series, digits: int) -> Callable[[Any], str]:
    """Give a column of numbers the same decimals throughout, unless it spans many magnitudes.

    >>> column = pd.Series([180.4, 0.12, 0])
    >>> list(map(_writer("s", column, digits=3), column))
    ['180', '0.1', '0']
    """
    if pd.api.types.is_float_dtype(column):
        sizes = column[np.isfinite(column)].abs()
        sizes = sizes[sizes > 1e-12 * sizes.max()]
        if len(sizes) and 1e-2 <= sizes.max() < 1e10 and sizes.min() > 1e-6 * sizes.max():
            most = max(0, digits - 1 - math.floor(math.log10(sizes.max())))
            most = 5 if name in ("latitude", "longitude") else most
            rounded = sizes.round(most)
            places = next(p for p in range(most + 1) if rounded.round(p).equals(rounded))

            def aligned(value: float) -> str:
                if pd.isna(value) or (not round(value, places) and abs(value) >= sizes.min()):
                    return figure_of(value, digits=1)
                return f"{round(value, places) + 0.0:,.{places}f}"

            return aligned
    return lambda value: figure_of(value, digits)
