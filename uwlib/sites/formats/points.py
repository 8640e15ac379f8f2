"""What the formats that hold points have in common."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from uwlib.errors import InputError
from uwlib.sites import values
from uwlib.sites.headings import heading
from uwlib.sites.options import few
from uwlib.sites.rows import MOST_COLUMNS, Row, Sheet, clean, require_modest
from uwlib.sites.values import Stored


class Point(NamedTuple):
    fields: Mapping[str, str]
    longitude: str = ""
    latitude: str = ""
    elevation: str = ""
    is_outline: bool = False
    """Whether it is a line or an area, and so no site."""


def sheet_of(found: Iterable[Point], form: str) -> Sheet:
    """A row a point, under the names of its fields."""
    shapes = list(found)
    points = [shape for shape in shapes if not shape.is_outline]
    lines = [s.fields.get("name") or f"#{n}" for n, s in enumerate(shapes, 1) if s.is_outline]
    if not any(point.latitude for point in points):
        raise InputError(f"the {form} file has no points. Lines, tracks and areas are not sites.")
    keys = dict.fromkeys(key for point in points for key in point.fields)
    # The geometry gives the position, whatever a field repeats of it.
    position = ("latitude", "longitude", "x", "y", "point")
    fields = [key for key in list(keys)[:MOST_COLUMNS] if heading(key).role not in position]
    require_modest(len(points), len(points) * len(fields))
    # Map programs write a height of 0 for every point that has none.
    heights = {point.elevation.strip().strip("+-0.") for point in points}
    axes = ["longitude", "latitude", "elevation"][: 3 if any(heights) else 2]
    rows = [Row(0, [*axes, *map(clean, fields)])]
    for number, point in enumerate(points, start=1):
        place = (clean(getattr(point, axis)) for axis in axes)
        cells = [Stored(cell) if values.is_decimal(cell) else cell or "NA" for cell in place]
        rows.append(Row(number, cells + [clean(point.fields.get(key, "")) for key in fields]))
    form += f", without the lines and areas of {few('feature', lines)}" if lines else ""
    return Sheet(rows, form, item="point")
