"""OpenDocument spreadsheets, through odfdo. They store each cell's text as it is shown."""

import datetime
import io
import re
from decimal import Decimal
from typing import Any

from odfdo import Document

from gearlib.tables.cells import MOST_COLUMNS, Cell, Shown, Uncalculated, cell_text, check_size
from gearlib.tables.workbooks.sheets import STATISTIC, Merge, Worksheet, as_shown, unmerged

_SHOWN_UNIT = re.compile(r"[^\d]*?(\d[\d\s.,'’]*)(?:[eE][+-]?\d+)?((?:[^\W\d]|[%°]).*)?", re.DOTALL)


def _text(paragraph: Any, raised: set[str]) -> str:
    """10 and a raised 6 are not 106."""
    parts = (
        "^" * (part.get_attribute_string("text:style-name") in raised) + part.inner_text + (part.tail or "")
        for part in paragraph.children
    )
    return str(paragraph.text or "") + "".join(parts)


def _cell(cell: Any, raised: set[str]) -> Cell:
    kind, formula = cell.get_attribute_string("office:value-type"), cell.get_attribute_string("table:formula") or ""
    paragraphs = [child for child in cell.children if child.tag == "text:p"]
    text = "\n".join(_text(paragraph, raised) for paragraph in paragraphs)
    if kind is None and formula and not paragraphs:
        return Uncalculated(formula.partition(":")[2][:200])
    if kind in (None, "string") or text.startswith(("#", "Err:")):
        return text
    value, statistic = cell.value, bool(STATISTIC.search(formula[:200]))
    if kind == "percentage" or isinstance(value, datetime.timedelta | datetime.date | bool):
        return as_shown(float(value) if isinstance(value, Decimal) else value, "0%", statistic)
    shown = _SHOWN_UNIT.fullmatch(text[:200])
    if shown and shown[2]:
        # A format may show thousands: 520 as 0.52 kN·m.
        digits = float(re.sub(r"[^\d.]", "", re.sub(r"[.,](?=.*[.,])", "", shown[1]).replace(",", ".")))
        in_thousands = re.search(r"[.,](\d{1,2}|\d{4,})\s*$|^\d+\s*$|^0[.,]", shown[1]) and 0 < 300 * digits < abs(
            value
        )
        return Shown(float(value) / (1000 if in_thousands else 1), shown[2].strip(), statistic=statistic)
    return Shown(float(value), text=text if re.fullmatch(r"0\d+", text) else "", statistic=statistic)


def _count(element: Any, attribute: str) -> int:
    return max(int(element.get_attribute_string(f"table:number-{attribute}") or 1), 1)


def _row(row: Any, line: int, raised: set[str], merges: list[Merge], name: str) -> list[Cell]:
    cells, column = list[Cell](), 0
    for cell in row.children:
        value, count = (
            "" if cell.tag == "table:covered-table-cell" else _cell(cell, raised),
            _count(cell, "columns-repeated"),
        )
        if cell_text(value):
            check_size(name, columns=column + count)
            cells += [""] * (column - len(cells)) + [value] * count
            rows, columns = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            merges += [Merge(line, column, line + rows - 1, column + columns - 1)] * (rows * columns > 1)
        column += count
        check_size(name, columns=MOST_COLUMNS + (column > 20_000))
    return cells


def worksheets(data: bytes, name: str) -> list[Worksheet]:
    document, found, total = Document(io.BytesIO(data)), [], 0

    def styles(condition: str) -> set[str]:
        return set(map(str, document.content.xpath(f"//style:style[*[{condition}]]/@style:name")))

    raised = styles("@style:text-position and not(starts-with(@style:text-position, '0'))")
    invisible = styles("@table:display='false'")
    for table in document.body.get_elements("table:table"):
        rows, merges, hidden, line = list[tuple[int, list[Cell]]](), list[Merge](), list[int](), 1
        for row in table.get_elements("descendant::table:table-row"):
            cells, count = _row(row, line, raised, merges, name), _count(row, "rows-repeated")
            if cells:
                check_size(name, line + count, cells=(total := total + count * len(cells)))
                rows += [(number, cells) for number in range(line, line + count)]
                hidden += (
                    range(line, line + count)
                    if row.get_attribute_string("table:visibility") in ("collapse", "filter")
                    else ()
                )
            line += count
        visible = table.get_attribute_string("table:style-name") not in invisible
        found.append(
            Worksheet(table.get_attribute_string("table:name") or "", unmerged(rows, merges, name), visible, hidden)
        )
    return found
