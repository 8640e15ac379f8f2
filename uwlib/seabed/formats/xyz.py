"""XYZ text: a line for each point of a grid, in any order. Points left out have no data."""

import io
import re
import unicodedata

import numpy as np

from uwlib.common.checks import Floats, Integers
from uwlib.seabed.grid import MOST_CELLS, GridError, Layer, require_modest

_NUMBER = r'"?[-+]?(?:[\d{0}]+(?:e[-+]?\d+)?|nan)"?'
# The separator and the decimal mark, by a line's form.
_FORMS = {
    re.compile(
        rf"^[ \t]*{_NUMBER.format(mark)}(?:{gap}{_NUMBER.format(mark)}){{2}}[ \t,;]*$", re.I | re.M
    ): (separator, mark)
    for gap, separator, marks in [
        (" *, *", ",", "."),
        (" *; *", ";", ".,"),
        ("[ \t]+", r"\s+", ".,"),
    ]
    for mark in marks
}


def read(text: str) -> Layer | None:
    import pandas as pd

    text = unicodedata.normalize("NFKC", text).replace("−", "-").rstrip("\x1a")
    top = re.sub(r"\r\n?", "\n", text[:10_000])
    counts = {form: len(form.findall(top)) for form in _FORMS}
    form = max(counts, key=counts.__getitem__)
    if not (first := form.search(top)):
        return None
    if (lines := text.count("\n")) > MOST_CELLS + 1000:
        raise GridError(f"the grid has {lines:,} lines; the limit is {MOST_CELLS:,} cells.")
    separator, mark = _FORMS[form]
    above = top[: first.start()]
    try:
        table = pd.read_csv(
            io.BytesIO(text.encode()),
            sep=separator,
            decimal=mark,
            header=None,
            skiprows=above.count("\n"),
            usecols=range(3),
            comment="#",
            skipinitialspace=True,
            dtype=float,
        )
    except ValueError as error:
        raise GridError(f"each line of an XYZ grid needs three numbers ({error!s:.80}).") from None
    order, words = _headings(above, separator)
    points = table.dropna(subset=order[:2])
    x, y, z = (points[column].to_numpy() for column in order)
    (xs, columns), (ys, rows) = _lattice(x), _lattice(y)
    shared = all(np.bincount(places).max() > 1 for places in (rows, columns))
    if not shared or len(xs) * len(ys) > 100 * len(z):
        raise GridError(
            "the XYZ points lie on no grid of rows and columns. Grid scattered soundings first, "
            "with gmt surface or gdal_grid."
        )
    require_modest(len(ys), len(xs))
    values = np.full((len(ys), len(xs)), np.nan)
    values[rows, columns] = z
    if not np.array_equal(values[rows, columns], z, equal_nan=True):
        raise GridError("the XYZ grid gives two different values for one point.")
    return Layer(xs, ys, values, words=words)


def _headings(above: str, separator: str) -> tuple[list[int], str]:
    """The columns of x, y and the values, and the words about the values."""
    for line in reversed(above.lower().splitlines()):
        line = re.sub(r"\s+(?=[(\[])", "", line.strip("#% \t"))
        titles = [title.strip('" ') for title in re.split(separator, line)][:3]
        x, y = (
            [column for column, title in enumerate(titles) if re.match(pattern, title)]
            for pattern in (r"lon|east|x(?![a-z])", r"lat|north|y(?![a-z])")
        )
        if len(titles) == 3 and len(x) == len(y) == 1:
            z = 3 - x[0] - y[0]
            return [*x, *y, z], re.sub(r"_(\w+)$", r" (\1)", titles[z])
    return [0, 1, 2], ""


def _lattice(coordinates: Floats) -> tuple[Floats, Integers]:
    """An axis, with any whole rows or columns that are left out, and each point's place on it."""
    axis = np.unique(coordinates)
    places = np.searchsorted(axis, coordinates)
    if len(axis) > 2:
        steps = np.diff(axis) / np.quantile(np.diff(axis), 0.5, method="lower")
        whole = steps.round().clip(min=1)
        if np.abs(steps / whole - 1).max() < 0.2 and whole.sum() < MOST_CELLS:
            index = np.append(0, whole.cumsum()).astype(np.int64)
            return np.interp(np.arange(index[-1] + 1), index, axis), index[places]
    return axis, places
