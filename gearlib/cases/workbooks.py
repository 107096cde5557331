"""The cells of an xlsx workbook, as the table reader takes them."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from gearlib.cases.numbers import Cell
from gearlib.errors import InputError

_MOST_UNPACKED = 200_000_000


def _cell(value: Any, formula: Any, percent: bool) -> Cell:
    if value is None:
        # A formula that was never calculated must not pass for an empty cell.
        return str(formula) if formula is not None else ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return f"{100 * value:.12g} %" if percent else float(value)


def workbook_rows(data: bytes, name: str, most_rows: int, most_columns: int) -> Iterator[list[tuple[int, list[Cell]]]]:
    """For each visible sheet, its rows with their numbers."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED:
                raise InputError(name, "the workbook is too large: the limit is 200 MB unpacked")
            has_formulas = any(b"<f" in archive.read(part) for part in archive.namelist() if "worksheets/" in part)
        with warnings.catch_warnings(action="ignore"):
            values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True) if has_formulas else None
        for sheet in (sheet for sheet in values.worksheets if sheet.sheet_state == "visible"):
            sheet.reset_dimensions()  # the stated size is often wrong
            typed: list[Any] = []
            if formulas:
                formulas[sheet.title].reset_dimensions()
                typed = list(islice(formulas[sheet.title].values, most_rows + 100))
            rows = []
            for number, row in enumerate(sheet.iter_rows(), 1):
                cells = [
                    _cell(
                        c.value,
                        typed[number - 1][i] if typed and c.data_type != "str" else None,
                        "%" in (c.number_format or ""),
                    )
                    for i, c in enumerate(row[: most_columns + 1])
                ]
                if any(cell != "" for cell in cells):
                    if number > most_rows + 50:
                        raise InputError(name, "too many rows: the limit is {most}", most=most_rows)
                    rows.append((number, cells))
            yield rows
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in zipfile, the XML parser or openpyxl
        reason = "not a readable xlsx workbook ({why}). Save it as xlsx or CSV, without a password"
        raise InputError(name, reason, why=str(error)[:100]) from None
