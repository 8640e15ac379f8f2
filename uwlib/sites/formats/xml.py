"""The points of GPX, KML and FDSN StationXML."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from uwlib.sites.formats.points import Point
from uwlib.sites.headings import heading
from uwlib.sites.values import is_decimal, is_stand_in


def gpx(root: Element) -> Iterator[Point]:
    """Waypoints or, if there are none, the points of routes."""
    for waypoint in root.findall("wpt") or root.findall("rte/rtept"):
        # Chart plotters put the depth among the extensions.
        fields = {e.tag: e.text or "" for e in (*waypoint.iter(), *waypoint) if not len(e)}
        elevation = fields.pop("ele", "")
        if any(heading(tag).role == "depth" and text.strip("0. ") for tag, text in fields.items()):
            elevation = ""  # Beside a sounding, it is that of the boat's antenna.
        yield Point(fields, waypoint.get("lon", ""), waypoint.get("lat", ""), elevation)


def kml(root: Element) -> Iterator[Point]:
    """Placemarks, with their extended data as columns."""
    for mark in root.iter("Placemark"):
        fields = {"name": mark.findtext("name", "")}
        for data in mark.iterfind("ExtendedData/Data"):
            key = data.findtext("displayName") or data.get("name", "")
            fields[key] = data.findtext("value", "")
        fields |= {data.get("name", ""): data.text or "" for data in mark.iter("SimpleData")}
        if not (points := list(mark.iter("Point"))):
            yield Point(fields, is_outline=any(e.tag.startswith("Line") for e in mark.iter()))
        for point in points:
            coordinates = re.split(r"[,\s]+", point.findtext("coordinates", "").strip())
            longitude, latitude, height = [*coordinates, "", ""][:3]
            # A height above the sea floor says nothing of the depth.
            on_floor = "SeaFloor" in point.findtext("altitudeMode", "")
            yield Point(fields, longitude, latitude, "" if on_floor else height)


def station_xml(root: Element) -> Iterator[Point]:
    """Stations, below their ``WaterLevel``. A channel's ``Depth`` is burial, and is left out."""
    for network in root.findall("Network"):
        for station in network.findall("Station"):
            fields = {"network": network.get("code", ""), "station": station.get("code", "")}
            fields |= {end: station.get(f"{end}Date", "") for end in ("start", "end")}
            east, north, up = (
                station.findtext(t, "") for t in ("Longitude", "Latitude", "Elevation")
            )
            level = (station.findtext("WaterLevel") or station.findtext("*/WaterLevel", "")).strip()
            if level and is_decimal(up.strip()) and not is_stand_in(up.strip()):
                up = str(round(float(up) - float(level), 9)) if is_decimal(level) else level
            yield Point(fields, east, north, up)
