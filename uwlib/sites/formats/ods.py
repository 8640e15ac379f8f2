"""OpenDocument spreadsheets, whose cells hold both a value and the text that is shown."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from uwlib.sites.formats.containers import damage_reported
from uwlib.sites.formats.shown import clock, marked, shown
from uwlib.sites.rows import MOST_COLUMNS, Row, Sheet, clean, workbook_sheet
from uwlib.sites.values import Stored

_DURATION = re.compile(r"(-?)PT(\d+)H(\d+)M([\d.]+)S")
_ONE_NUMBER = re.compile(r"(\D*)(\d+(?:[.,'\s]\d+)*)(\D*)")


def read(root: Element) -> list[Sheet]:
    with damage_reported("workbook"):
        tables = root.iterfind("body/spreadsheet/table")
        return [workbook_sheet(table.get("name", ""), _rows(table)) for table in tables]


def _rows(table: Element) -> Iterator[Row]:
    line = 1
    for row in table.iter("table-row"):
        cells: list[str] = []
        column = 0
        for cell in row:
            end = min(column + int(cell.get("number-columns-repeated", 1)), MOST_COLUMNS)
            if text := _text(cell):
                cells += [""] * (column - len(cells)) + [text] * (end - column)
            column = end
        repeats = int(row.get("number-rows-repeated", 1))
        if cells:
            yield from (Row(line + each, cells) for each in range(repeats))
        line += repeats


def _text(cell: Element) -> str:
    for space in cell.iter("s"):
        space.text = " "
    text = clean("\n".join("".join(paragraph.itertext()) for paragraph in cell.findall("p")))
    if time := _DURATION.fullmatch(cell.get("time-value", "")):
        seconds = 3600 * int(time[2]) + 60 * int(time[3]) + float(time[4])
        minutes_first = len(re.findall(r"\d+(?:[.,]\d+)?", text)) == 2 and re.search(r"[.,]", text)
        return marked(clock(seconds, hours=not minutes_first), time[1] + text)
    return _in_full(float(cell.get("value", "")), text) if cell.get("value") else text


def _in_full(value: float, text: str) -> str:
    """The shown text with all digits of the value, and a decimal point in any language."""
    if not (parts := _ONE_NUMBER.fullmatch(text.strip("()"))):
        bare = re.fullmatch(r"[-−+\d\s.,/Ee#]*", text)  # An exponent or a fraction.
        return shown(value, "General") if bare else text
    before, digits, after = parts.groups()
    whole, mark, decimals = re.sub(r"['\s]", "", digits).replace(",", ".").rpartition(".")
    as_grouped = float(re.sub(r"\D", "", digits))
    if not mark or abs(as_grouped - abs(value)) <= 0.5:
        whole, decimals = re.sub(r"\D", "", digits), ""
    whole = whole.replace(".", "")
    if abs(float(f"{whole}.{decimals}") - abs(value)) > 10 ** -len(decimals):
        return text  # Scaled, as in per cent or thousands.
    zeros = len(whole) if whole.startswith("0") else 1
    number = shown(abs(value), f"{'0' * zeros}.{'0' * len(decimals)}")
    unsigned = value < 0 and not re.search(r"[-−]|\b[SW]", before + after)
    return Stored(f"{'-' * unsigned}{before}{number}{after}")
