"""Points in GeoJSON (RFC 7946), with their properties as columns."""

import json
from collections.abc import Callable, Iterator
from typing import Any

from uwlib.errors import InputError
from uwlib.sites.formats.containers import damage_reported
from uwlib.sites.formats.points import Point, sheet_of
from uwlib.sites.projection import to_wgs84
from uwlib.sites.rows import Sheet
from uwlib.sites.values import Stored


def read(text: str) -> Sheet:
    with damage_reported("GeoJSON"):
        document = json.loads(text, parse_float=Stored, parse_int=Stored, parse_constant=str)
        if isinstance(document, list):
            document = {"type": "FeatureCollection", "features": document}
        features = document.get("features", [document])
        if not all("type" in feature for feature in features):
            raise InputError("the file is JSON, but not GeoJSON. Save it as GeoJSON or CSV.")
        # Before RFC 7946 a file could name another coordinate system, and QGIS still does so.
        system = ((document.get("crs") or {}).get("properties") or {}).get("name", "CRS84")
        convert = (lambda *xy: xy) if system.endswith(("CRS84", ":4326")) else to_wgs84(system)
        return sheet_of((p for each in features for p in _points(each, convert)), "GeoJSON")


def _points(feature: dict[str, Any], convert: Callable[..., Any]) -> Iterator[Point]:
    fields = dict(feature.get("properties") or {})
    if "id" in feature:  # Often a mere count, so any name among the properties goes first.
        fields.setdefault("feature id", feature["id"])
    fields = {key: _text(value) for key, value in fields.items()}
    if not (places := _places(feature.get("geometry", feature))):
        yield Point(fields, is_outline=True)
    for place in places:
        if len(place) < 2 or None in place[:2]:
            yield Point(fields)
        else:
            east, north, up = map(_text, [*convert(*place[:2]), *place[2:], None][:3])
            yield Point(fields, east, north, up)


def _places(geometry: dict[str, Any] | None) -> list[list[Any]]:
    if not geometry:
        return [[]]
    kind = geometry["type"].lower()
    if kind == "geometrycollection":
        return [place for part in geometry["geometries"] for place in _places(part)]
    if kind.endswith(("linestring", "polygon")):
        return []
    places = geometry.get("coordinates") or []
    # An unknown kind becomes a row without a position, which is reported.
    return {"point": [places], "multipoint": places or [[]]}.get(kind, [[]])


def _text(value: Any) -> str:
    if value is None or isinstance(value, list | dict):
        return ""
    return value if isinstance(value, str) else str(value)
