"""The workbooks of Excel 97 to 2003, through xlrd."""

import datetime
import io
from typing import Any

import xlrd

from gearlib.tables.cells import Cell, check_size
from gearlib.tables.workbooks.sheets import Merge, Worksheet, as_shown, unmerged


def _cell(book: Any, cell: Any, runs: Any) -> Cell:
    number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
    if cell.ctype == xlrd.XL_CELL_DATE:
        is_time = not any(letter in number_format.lower() for letter in "yd") and (
            "[" in number_format or cell.value < 1
        )
        return as_shown(
            datetime.timedelta(cell.value) if is_time else xlrd.xldate_as_datetime(cell.value, book.datemode)
        )
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    value: Any = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
    for start, font in reversed(runs):  # 10 and a raised 6 are not 106
        value = value[:start] + "^" * (book.font_list[font].escapement == 1) + value[start:]
    return as_shown(value, number_format)


def worksheets(data: bytes, name: str) -> list[Worksheet]:
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    found = []
    for sheet in book.sheets():
        check_size(name, cells=sum(map(sheet.row_len, range(sheet.nrows))))
        rows = (
            (
                r + 1,
                [_cell(book, cell, sheet.rich_text_runlist_map.get((r, c), ())) for c, cell in enumerate(sheet.row(r))],
            )
            for r in range(sheet.nrows)
        )
        merges = (Merge(top + 1, left, bottom, right - 1) for top, bottom, left, right in sheet.merged_cells)
        hidden = [r + 1 for r, row in sheet.rowinfo_map.items() if row.hidden]
        found.append(Worksheet(sheet.name, unmerged(rows, merges, name), not sheet.visibility, hidden))
    return found
