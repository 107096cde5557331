"""The one reader of users' tables: CSV, TSV, text exports and xlsx, however they were saved."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from gearlib.errors import InputError
from gearlib.files import decode, read_bytes
from gearlib.tables.numbers import Cell, Decimals
from gearlib.tables.workbooks import workbook_rows
from gearlib.text import quoted, say

MOST_MEGABYTES, MOST_ROWS, MOST_COLUMNS = 20, 200_000, 500
_HEADER_WITHIN = 50
_SEPARATORS = ("\t", ";", ",", "|", "  ", " ")
SUMS = r"(grand |sous-|sub)?tota(l|ux)( general)?|sum|somme"
TOTALS = rf"{SUMS}|mean|moyenne|moy|average|avg"
STATISTICS = (
    rf"{TOTALS}|min(imum|i)?|max(imum|i)?|mediane?|count|range|etendue|variance|ecart[- ]type|s\.?d|std\.? "
    rf"?(dev)?|standard deviation"
)


class Column(NamedTuple):
    index: int  # type: ignore[assignment]
    header: str  # as typed
    name: str  # in small letters, without accents or unit
    unit: str


class Row(NamedTuple):
    line: int
    cells: Sequence[Cell]
    fault: str = ""


@dataclass(frozen=True)
class UserTable:
    """`skipped` says which summary rows were left out."""

    name: str
    columns: list[Column]
    rows: list[Row]
    decimals: Decimals
    skipped: list[str]

    def column(self, *names: str) -> Column | None:
        return next((column for name in names for column in self.columns if column.name == name), None)

    def error(self, row: Row, column: Column | None, reason: str) -> InputError:
        if column is None:
            return InputError(self.name, "line {line}: {reason}", line=row.line, reason=reason)
        place = {"line": row.line, "column": quoted(column.header), "value": quoted(row.cells[column.index])}
        return InputError(self.name, "line {line}, column {column}, value {value}: {reason}", reason=reason, **place)

    def number(self, row: Row, column: Column, unit: str) -> float:
        """The cell in `unit`, from its own unit or its header's."""
        if row.fault:
            raise self.error(row, None, row.fault)
        try:
            return self.decimals.quantity(row.cells[column.index], column.unit, unit)
        except InputError as error:
            raise self.error(row, column, error.reason) from None


def folded(text: object) -> str:
    """Text for comparing names: small letters, no accents, single spaces."""
    letters = unicodedata.normalize("NFKD", str(text).casefold())
    return " ".join("".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf")).split())


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def _column(index: int, cell: Cell) -> Column:
    header = cell_text(cell)
    match = re.fullmatch(r"(.+?)\s*(?:\[(.*)\]|\((.*)\)|_(um|mm))", header[:200], re.DOTALL)
    name, unit = (match[1], match[2] or match[3] or match[4] or "") if match else (header, "")
    return Column(index, header, folded(name).rstrip(" :*"), unit.strip().strip("-"))


def _split(text: str, separator: str) -> Iterator[Row]:
    if separator.isspace() and separator != "\t":
        pattern = r"\s{2,}" if separator == "  " else r"\s+(?![(\[])"
        yield from (Row(n, re.split(pattern, line.strip())) for n, line in enumerate(text.split("\n"), 1))
        return
    reader, line = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=False), 1
    for cells in reader:
        runs_on = reader.line_num - line > 10 or (reader.line_num > line and cells[-1].endswith("\n"))
        if runs_on:
            raise csv.Error(say("a quotation mark on line {line} is never closed", line=line))
        yield Row(line, cells)
        line = reader.line_num + 1


def _tidied(rows: Iterator[Row]) -> Iterator[Row]:
    """Without stray spaces, Excel's ="..." wrappers, empty rows and ruled lines."""
    for row in rows:
        cells = [
            (cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell).strip().strip("\u200b\ufeff")
            if isinstance(cell, str)
            else cell
            for cell in row.cells
        ]
        if any(not isinstance(cell, str) or cell.strip("-=_+|:` ") for cell in cells):
            yield Row(row.line, cells)


Finder = Callable[[Sequence[Row]], int | None]


def header_with(*names: str) -> Finder:
    """Find the header as the first row with a column whose name matches one of these patterns."""
    pattern = re.compile("|".join(names))

    def find(rows: Sequence[Row]) -> int | None:
        hits = [sum(bool(pattern.fullmatch(_column(0, cell).name)) for cell in row.cells) for row in rows]
        return hits.index(max(hits)) if any(hits) else None

    return find


def _text_rows(text: str, find: Finder) -> list[Row]:
    if declared := re.match(r'"?sep=(.)"?[;,\t]*\n', text, re.IGNORECASE):
        return list(_tidied(_split("\n" + text[declared.end() :], declared[1])))
    head = "\n".join(text.split("\n", 3 * _HEADER_WITHIN)[: 3 * _HEADER_WITHIN])

    def score(separator: str) -> tuple[bool, bool, bool]:
        try:
            rows = list(_tidied(_split(head, separator)))[:_HEADER_WITHIN]
        except csv.Error:
            return False, False, False
        at = find(rows)
        if at is None:
            return False, False, False
        width, below = len(rows[at].cells), [len(row.cells) for row in rows[at + 1 :]]
        even = 2 * below.count(width) >= len(below)
        return True, width > 1 and (even or separator[0] != " "), even

    return list(_tidied(_split(text, max(_SEPARATORS, key=score))))


def read_table(
    path: str | Path, find: Finder, expected: str, decimal: str | None = None, summaries: str = TOTALS
) -> UserTable:
    """The rows under the header that `find` picks. `expected` describes that header, for when there is none.

    `decimal` is "comma" or "point". Rows at the end whose first word matches `summaries` are left out.
    """
    path = Path(path)
    data = read_bytes(path, MOST_MEGABYTES)
    semicolons = False
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        sheets = (
            list(_tidied(Row(*row) for row in sheet))
            for sheet in workbook_rows(data, str(path), MOST_ROWS, MOST_COLUMNS)
        )
        rows = next((sheet for sheet in sheets if find(sheet[:_HEADER_WITHIN]) is not None), [])
    else:
        text = decode(data, str(path))
        if text.count("\n") > MOST_ROWS + _HEADER_WITHIN:
            raise InputError(str(path), "too many rows: the limit is {most}", most=MOST_ROWS)
        try:
            rows, semicolons = _text_rows(text, find), text.count(";") >= max(text.count("\n"), 2)
        except csv.Error as error:
            raise InputError(str(path), "not a table: {why}", why=str(error)) from None
    at = find(rows[:_HEADER_WITHIN])
    if at is None:
        raise InputError(str(path), "no header was found; expected: {expected}", expected=expected)
    header = rows[at].cells
    if len(header) > MOST_COLUMNS:
        raise InputError(str(path), "too many columns: the limit is {most}", most=MOST_COLUMNS)
    body = [_squared(row, header) for row in rows[at + 1 :] if row.cells != header]
    skipped: list[str] = []
    while body and re.fullmatch(rf"({summaries})\W*", folded(label := next(c for c in body[-1].cells if c != ""))):
        skipped.insert(
            0,
            say(
                "Line {line}, {label}, is taken for a summary and left out.", line=body.pop().line, label=quoted(label)
            ),
        )
    if not body:
        raise InputError(str(path), "there is no row under the header on line {line}", line=rows[at].line)
    columns = [_column(i, cell) for i, cell in enumerate(header) if cell != ""]
    for column in columns:
        if sum((other.name, other.unit) == (column.name, column.unit) for other in columns) > 1:
            raise InputError(str(path), "the column {column} is there twice", column=quoted(column.header))
    cells = (cell for row in body for cell in row.cells)
    return UserTable(str(path), columns, body, Decimals.judged(cells, decimal, semicolons), skipped)


def _squared(row: Row, header: Sequence[Cell]) -> Row:
    """The row at the header's width, with a fault if it has a value under no heading."""
    cells = [*row.cells, *[""] * (len(header) - len(row.cells))]
    first = next(i for i, cell in enumerate(header) if cell != "")
    strays = [
        cell for i, cell in enumerate(cells) if cell != "" and i > first and (i >= len(header) or header[i] == "")
    ]
    fault = "the value {value} is under no heading. A decimal comma in a file separated by commas needs quotes"
    return Row(row.line, cells, say(fault, value=quoted(strays[0])) if strays else "")
