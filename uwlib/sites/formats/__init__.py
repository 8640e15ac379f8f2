"""From a file's bytes to sheets of text. The content tells the format, whatever the file's name."""

import re

from uwlib.common.text import decoded
from uwlib.errors import InputError
from uwlib.sites.formats import containers, excel, geojson, ods, text, xml
from uwlib.sites.formats.points import sheet_of
from uwlib.sites.options import Options
from uwlib.sites.rows import Sheet

_BY_XML_ROOT = {"gpx": xml.gpx, "kml": xml.kml, "FDSNStationXML": xml.station_xml}
_XML = re.compile(rf"\s*<(\?xml|!--|!DOCTYPE|html|(\w+:)?({'|'.join(_BY_XML_ROOT)})\b)")
_JSON = re.compile(r'\s*(\[\s*)?\{\s*"')
_FORMATS = "text, an xlsx, xls or ods workbook, GeoJSON, GPX, KML, KMZ or StationXML"


def sheets_of(content: bytes, options: Options) -> list[Sheet]:
    if content.startswith(b"PK\x03\x04"):
        return _unzipped(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return excel.xls(content)
    written, encoding = _decoded(content, options.get("encoding"))
    if _XML.match(written):
        return [_of_xml(written if "encoding" in options else content)]
    if _JSON.match(written):
        return [geojson.read(written)]
    return [text.read(written, encoding, options)]


def _unzipped(content: bytes) -> list[Sheet]:
    members = containers.members(content)
    if "[Content_Types].xml" in members:
        return excel.xlsx(content)
    if "content.xml" in members:
        return ods.read(containers.xml_root(members["content.xml"]))
    if maps := [name for name in members if name.lower().endswith(".kml")]:
        return [_of_xml(members.get("doc.kml", members[maps[0]]))]
    raise InputError("the zip archive is no workbook and no KMZ. Unpack it, and give one file.")


def _of_xml(document: bytes | str) -> Sheet:
    root = containers.xml_root(document)
    if root.tag not in _BY_XML_ROOT:
        raise InputError(f"the file is XML of the kind <{root.tag[:40]}>. Save it as {_FORMATS}.")
    return sheet_of(
        _BY_XML_ROOT[root.tag](root), root.tag.upper() if root.tag.islower() else "StationXML"
    )


def _decoded(content: bytes, given: str | None) -> tuple[str, str]:
    if given:
        try:
            return content.decode(given).removeprefix("\ufeff"), given
        except (LookupError, ValueError) as error:
            raise InputError(f"the file cannot be read with encoding={given}: {error}.") from None
    if found := decoded(content):
        return found
    raise InputError(f"the file is in no known format. Save it as {_FORMATS}.")
