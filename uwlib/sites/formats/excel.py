"""Excel workbooks: xlsx, and the xls of Excel 97 to 2003."""

import datetime
import io
import warnings
from collections.abc import Iterator
from typing import Any

from uwlib.errors import InputError
from uwlib.sites.formats.containers import damage_reported
from uwlib.sites.formats.shown import shown
from uwlib.sites.rows import MOST_CELLS, MOST_COLUMNS, Row, Sheet, clean, workbook_sheet

LAST_ROW = 2**20


def xlsx(content: bytes) -> list[Sheet]:
    from openpyxl.reader.excel import ExcelReader

    with damage_reported("workbook"), warnings.catch_warnings(action="ignore"):
        reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        # Charts hold no sites, and openpyxl fails on an empty one.
        reader.read_chartsheet = lambda *_: None
        reader.read()
        return [workbook_sheet(sheet.title, _rows(sheet)) for sheet in reader.wb.worksheets]


def xls(content: bytes) -> list[Sheet]:
    import xlrd

    def text(cell: Any) -> str:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            key = book.xf_list[cell.xf_index].format_key
            return shown(cell.value, book.format_map[key].format_str or "General")
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return str(bool(cell.value)) if cell.ctype == xlrd.XL_CELL_BOOLEAN else clean(cell.value)

    def rows(sheet: Any) -> Iterator[Row]:
        return (Row(n, list(map(text, cells))) for n, cells in enumerate(sheet.get_rows(), 1))

    with damage_reported("workbook"):
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        return [workbook_sheet(sheet.name, rows(sheet)) for sheet in book.sheets()]


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Otherwise one stray cell widens every row to its own column.
    spanned = 0
    for line, cells in enumerate(sheet.iter_rows(), start=1):
        spanned += len(cells)
        if line > LAST_ROW or spanned > 10 * MOST_CELLS:
            raise InputError(f"sheet {sheet.title!r} spans too many cells. Save it as CSV.")
        if cells:
            yield Row(line, [_text(cell, sheet.parent.epoch) for cell in cells[:MOST_COLUMNS]])


def _text(cell: Any, epoch: datetime.datetime) -> str:
    value = cell.value
    if isinstance(value, datetime.datetime | datetime.time | datetime.timedelta):
        from openpyxl.utils.datetime import to_excel

        is_date = isinstance(value, datetime.datetime) and value.year > epoch.year + 1
        value = to_excel(value) if is_date else to_excel(value, epoch)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return shown(value, cell.number_format or "General")
    return "" if value is None else clean(str(value))
