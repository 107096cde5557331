"""Tables for a spreadsheet, in which text stays text."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from gearlib.errors import InputError
from gearlib.files import write_whole


def check_destination(output: str | Path, *inputs: str | Path) -> Path:
    path = Path(output)
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(str(path), "the name must end in .xlsx or .csv")
    if path.exists() and any(Path(given).exists() and path.samefile(given) for given in inputs):
        raise InputError(str(path), "this is an input, and would be overwritten. Choose another name")
    return path


def _cell(value: Any) -> str | float | None:
    if isinstance(value, float):
        return value if math.isfinite(value) else None if math.isnan(value) else "inf"
    if isinstance(value, bool):
        return str(value).lower()
    return value if value is None or isinstance(value, int) else str(value)


def _csv_cell(value: str | float | None) -> str | float | None:
    """CSV has no types, so an apostrophe marks text that a spreadsheet would run."""
    if isinstance(value, str):
        return f"'{value}" if value.lstrip()[:1] in ("=", "+", "-", "@") else value
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value


def _as_csv(width: int, rows: Iterable[Sequence[Any]]) -> bytes:
    text = io.StringIO()
    for row in rows:
        cells = [_csv_cell(_cell(value)) for value in row] + [None] * (width - len(row))
        # Where Excel splits at semicolons, the rest of an unquoted text would start a cell.
        risky = any(isinstance(cell, str) and (";" in cell or "\t" in cell) for cell in cells)
        csv.writer(text, quoting=csv.QUOTE_NONNUMERIC if risky else csv.QUOTE_MINIMAL).writerow(cells)
    return text.getvalue().encode()


def _as_xlsx(headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as workbook:
        sheet, bold, number = workbook.add_worksheet(), workbook.add_format({"bold": True}), 0
        for column, header in enumerate(headers):
            sheet.write_string(0, column, header, bold)
            sheet.set_column(column, column, 28 if header in ("name", "message") else max(len(header) + 4, 10))
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(map(_cell, row)):
                if isinstance(value, int | float):
                    sheet.write_number(number, column, value)
                elif value:
                    sheet.write_string(number, column, value)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, number, len(headers) - 1)
    return content.getvalue()


def write_spreadsheet(path: Path, headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    write_whole(
        {path: _as_xlsx(headers, rows) if path.suffix.lower() == ".xlsx" else _as_csv(len(headers), [headers, *rows])}
    )
