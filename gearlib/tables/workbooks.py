"""The cells of an xlsx workbook, as the table reader takes them."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from gearlib.errors import InputError
from gearlib.tables.numbers import Cell

_MOST_UNPACKED = 200_000_000
_MERGED_DOWN = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d+):\1(\d+)"')
Rows = list[tuple[int, list[Cell]]]


def _cell(value: Any, formula: Any, percent: bool) -> Cell:
    if value is None:
        # A formula that was never calculated must not pass for an empty cell.
        return str(formula) if formula is not None else ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return f"{100 * value:.12g} %" if percent else float(value)


def _unmerged(rows: Rows, ranges: Iterable[tuple[bytes, bytes, bytes]]) -> Rows:
    """A cell merged over several rows holds for each of them, though only the first stores it."""
    from openpyxl.utils import column_index_from_string

    numbers = [number for number, _ in rows]
    for letters, top, bottom in ranges:
        column, span = (
            column_index_from_string(letters.decode()) - 1,
            rows[bisect_left(numbers, int(top)) : bisect_right(numbers, int(bottom))],
        )
        if span and span[0][0] == int(top) and column < len(span[0][1]):
            for _, cells in span[1:]:
                cells += [""] * (column + 1 - len(cells))
                cells[column] = span[0][1][column]
    return rows


def workbook_rows(data: bytes, name: str, most_rows: int, most_columns: int) -> Iterator[Rows]:
    """For each visible sheet, its rows with their numbers."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED:
                raise InputError(name, "the workbook is too large: the limit is 200 MB unpacked")
            sheets = {part: archive.read(part) for part in archive.namelist() if "worksheets/" in part}
        # In its fast mode openpyxl tells of neither.
        has_formulas = any(b"<f" in xml for xml in sheets.values())
        merged = {part: _MERGED_DOWN.findall(xml) for part, xml in sheets.items()}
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
            yield _unmerged(rows, merged.get(sheet._worksheet_path, ()))
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in zipfile, the XML parser or openpyxl
        reason = "not a readable xlsx workbook ({why}). Save it as xlsx or CSV, without a password"
        raise InputError(name, reason, why=str(error)[:100]) from None
