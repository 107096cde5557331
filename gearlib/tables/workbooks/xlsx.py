"""xlsx through openpyxl, after a survey of what its fast mode does not tell."""

import io
import re
import warnings
import zipfile
from typing import IO, Any
from xml.parsers import expat

import openpyxl
from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils import range_boundaries

from gearlib.errors import InputError
from gearlib.tables.cells import Cell, Uncalculated, check_size
from gearlib.tables.workbooks.sheets import STATISTIC, Merge, Worksheet, as_shown, unmerged

_WIDEST_ROW, _LAST_ROW, _MOST_EMPTY = 16_384, 1_048_576, 500_000


class _Survey:
    """The extent, formulas, merged cells and hidden rows of a sheet. It stops at once at one that runs away."""

    def __init__(self, name: str, earlier: "_Survey | None") -> None:
        self.name, self.formulas, self.merges, self.hidden = (
            name,
            dict[tuple[int, int], str](),
            list[Merge](),
            list[int](),
        )
        self.line = self.column = self.last_line = self.last_column = 0
        self.tags: int = earlier.tags if earlier else 0
        self.values: int = earlier.values if earlier else 0
        self.place, self.in_formula, self.raised = "", False, set[tuple[int, int]]()

    def read(self, xml: IO[bytes]) -> "_Survey":
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.CharacterDataHandler = self._start, self._text
        parser.StartDoctypeDeclHandler = self._refuse
        parser.ParseFile(xml)
        return self

    def _refuse(self, *_: Any) -> None:
        raise InputError(
            self.name, "the workbook has too many empty cells. Delete its unused rows and columns, or save it as CSV"
        )

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, self.in_formula = tag.rpartition(":")[2], False
        self.tags += 1
        if tag == "c":
            self.place, self.column = attributes.get("r", ""), self.column + 1
        elif tag in ("v", "is", "f"):
            if self.place:
                self.column, self.place = openpyxl.utils.column_index_from_string(self.place.rstrip("0123456789")), ""
            self.last_line, self.last_column = max(self.line, self.last_line), max(self.column, self.last_column)
            self.values += 1
            check_size(self.name, self.line, self.column, self.values)
            if tag == "f":
                self.formulas[self.line, self.column], self.in_formula = "=", True
        elif tag == "row":
            self.line, self.column = int(attributes.get("r", self.line + 1)), 0
            self.hidden += [self.line] * (attributes.get("hidden") in ("1", "true"))
            check_size(self.name, rows=self.line * (self.line > _LAST_ROW))
        elif tag == "vertAlign":
            self.raised.add((self.line, self.column))
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(attributes["ref"])
            self.merges.append(Merge(top or 1, (left or 1) - 1, bottom or _LAST_ROW, (right or _WIDEST_ROW) - 1))
        if self.column > _WIDEST_ROW or self.tags > _MOST_EMPTY + 6 * self.values:
            self._refuse()

    def _text(self, text: str) -> None:
        if self.in_formula:
            self.formulas[self.line, self.column] = (self.formulas[self.line, self.column] + text)[:200]


def _cell(cell: Any, formula: str | None, raised: bool, uncalculated: bool) -> Cell:
    value = cell.value
    if isinstance(value, CellRichText):  # 10 and a raised 6 are not 106
        value = "".join(
            "^" * (getattr(getattr(run, "font", None), "vertAlign", "") == "superscript") + str(run) for run in value
        )
    elif raised:
        value = f"{value}^?"
    if formula is None:
        return "" if value is None else as_shown(value, cell.number_format or "")
    if (value is None and cell.data_type != "str") or (uncalculated and not value):
        return Uncalculated(formula.strip())
    return as_shown(value, cell.number_format or "", bool(STATISTIC.search(formula)))


def worksheets(data: bytes, name: str) -> list[Worksheet]:
    surveys, latest = {}, None
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for part in (part for part in archive.namelist() if re.search(r"worksheets/[^/]+$", part)):
            with archive.open(part) as xml:
                surveys[part] = latest = _Survey(name, latest).read(xml)
        settings = b"".join(archive.read(part) for part in archive.namelist() if part.endswith("workbook.xml"))
    # A program that cannot calculate stores 0, and asks the next spreadsheet that opens the file to do it.
    uncalculated, manual = bool(re.search(rb'fullCalcOnLoad="(1|true)"', settings)), b'calcMode="manual"' in settings
    with warnings.catch_warnings(action="ignore"):
        book, found = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, rich_text=True), []
        for sheet in book.worksheets:
            survey = surveys[sheet._worksheet_path]
            stored = sheet.iter_rows(max_row=survey.last_line or 1, max_col=survey.last_column or 1)
            check_size(name, cells=survey.last_line * survey.last_column)
            rows = (
                (
                    line,
                    [
                        _cell(c, survey.formulas.get((line, i)), (line, i) in survey.raised, uncalculated)
                        for i, c in enumerate(row, 1)
                    ],
                )
                for line, row in enumerate(stored, 1)
            )
            cells, visible = unmerged(rows, survey.merges, name), sheet.sheet_state == "visible"
            found.append(Worksheet(sheet.title, cells, visible, survey.hidden, manual and bool(survey.formulas)))
    return found
