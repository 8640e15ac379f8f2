"""Opening zip archives and XML within limits, so that a small file cannot fill the memory."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element

from uwlib.common.text import decoded
from uwlib.errors import InputError
from uwlib.sites.rows import MOST_BYTES

_DOCUMENT = re.compile(r"(?i)(\.kml|^content\.xml|^\[Content_Types\]\.xml)$")


@contextmanager
def damage_reported(what: str, remedy: str = "Save it again, or as CSV") -> Iterator[None]:
    """Libraries raise all kinds of errors on a damaged file, and a user needs just one."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:120].rstrip(".") or type(error).__name__
        raise InputError(f"the {what} is damaged or protected ({cause}). {remedy}.") from None


def members(content: bytes) -> dict[str, bytes]:
    """An archive's documents. zipfile unpacks no more than the sizes that are checked here."""
    with damage_reported("zip archive or workbook"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(item.file_size for item in archive.infolist()) > MOST_BYTES:
            raise InputError(f"unpacked, the file is over the limit of {MOST_BYTES // 10**6} MB.")
        names = dict.fromkeys(filter(_DOCUMENT.search, archive.namelist()))
        return {name: archive.open(name).read(MOST_BYTES) for name in names}


def xml_root(document: bytes | str) -> Element:
    """The root element. Tags and attributes lose their namespaces, which differ by version."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import ParseError, fromstring

    with damage_reported("XML"):
        try:
            root = fromstring(document)
        except DefusedXmlException:
            raise InputError("the XML defines entities, which are not expanded.") from None
        except ParseError:
            # Editors save under another encoding than the file declares, or add a first line.
            if isinstance(document, str) or not (found := decoded(document)):
                raise
            return xml_root(found[0].lstrip())
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        if element.attrib:
            element.attrib = {key.rpartition("}")[2]: v for key, v in element.attrib.items()}
    return root
