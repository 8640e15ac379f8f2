"""A column of points in well-known text, as GIS programs export it."""

from uwlib.sites import values
from uwlib.sites.options import MOST_NAMED
from uwlib.sites.projection import to_wgs84
from uwlib.sites.table import Table
from uwlib.sites.values import Stored


def unpacked(table: Table) -> Table:
    """The table with a column for each coordinate of its points, unless it has its own."""
    holding = [i for i in table.indices if any(map(values.is_point, table.sample(i)))]
    if not holding or (table.with_role("latitude") and table.with_role("longitude")):
        return table
    has_own = bool(table.with_role("x") and table.with_role("y"))
    for column in holding[:MOST_NAMED]:
        places = [_place(cell) for cell in table.columns[column]]
        xs, ys, heights = ([Stored(place[axis]) for place in places] for axis in range(3))
        title = table.titles[column]
        if all(abs(float(cell)) <= 360 for cell in (*xs, *ys) if cell):
            table = table.adding(f"{title} longitude", xs).adding(f"{title} latitude", ys)
        elif not has_own:
            table = table.adding(f"{title} x", xs).adding(f"{title} y", ys)
        if any(float(cell) for cell in heights if cell):
            table = table.adding(f"{title} elevation", heights)
    return table


def _place(cell: str) -> tuple[str, str, str]:
    if not (point := values.POINT.fullmatch(cell)):
        return "", "", ""
    x, y = point["x"], point["y"]
    if point["srid"] not in (None, "0", "4326"):
        x, y = map(str, to_wgs84(f"EPSG:{point['srid']}")(x, y))
    return x, y, "" if (point["kind"] or "").upper() == "M" else point["z"] or ""
