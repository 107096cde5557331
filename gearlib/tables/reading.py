"""The one reader of users' tables. Every cell is a heading, a unit, a value, or named in a note as left out."""

import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from gearlib.errors import InputError
from gearlib.files import check_length, decode, garbled_word, read_bytes
from gearlib.tables.cells import (
    HEADER_WITHIN,
    Cell,
    Row,
    cell_text,
    check_size,
    folded,
    tidied,
)
from gearlib.tables.headings import (
    Column,
    Known,
    column_of,
    stated_units,
)
from gearlib.tables.numbers import Decimals, is_quantity
from gearlib.tables.texts import Finder, text_rows
from gearlib.tables.unit_cells import apply_unit_columns, with_unit_rows
from gearlib.tables.user_table import UserTable, label_of
from gearlib.tables.workbooks import is_workbook, worksheets
from gearlib.tables.workbooks.sheets import Worksheet, as_shown
from gearlib.text import listed, quoted, say
from gearlib.units import is_unit

MOST_MEGABYTES = 20


class Upload(NamedTuple):
    """A file that is in memory only."""

    name: str
    content: bytes


Source: TypeAlias = Any  # a path, an Upload or a pandas DataFrame


class Options(NamedTuple):
    """What a user may say of a table. `headings` gives, for a name that the reader asks for, the table's own."""

    decimal: str | None = None
    sheet: str | None = None
    headings: Mapping[str, str] | None = None


class Layout(NamedTuple):
    """What a kind of table looks like. `expected` describes its header, for when there is none."""

    expected: str
    known: Known
    find: Finder | None = None  # by default the first row with the most known names
    has_units: bool = True
    may_group_by_points: str = ";\t"  # in files with these separators, 9.000 may be nine thousand
    shares_units: bool = False  # a lone column of units is for every column, not just that on its left


def is_frame(source: Source) -> bool:
    return "pandas" in sys.modules and isinstance(source, sys.modules["pandas"].DataFrame)


def name_of(source: Source) -> str:
    return "DataFrame" if is_frame(source) else source.name if isinstance(source, Upload) else str(source)


def _frame_rows(frame: Any) -> list[Row]:
    """An index counts as a column if it has a name or holds texts. Lines are numbered as in a CSV file."""
    check_size("DataFrame", len(frame), len(frame.columns), frame.size)
    if any(frame.index.names) or frame.index.inferred_type == "string":
        frame = frame.reset_index(names=None if any(frame.index.names) else "name", allow_duplicates=True)
    levels = [frame.columns.get_level_values(i).tolist() for i in range(frame.columns.nlevels)]
    values = [*levels, *frame.astype(object).where(frame.notna(), None).to_numpy().tolist()]
    rows = (tidied([as_shown(value.item() if hasattr(value, "item") else value) for value in row]) for row in values)
    return [Row(line, cells) for line, cells in enumerate(rows, 1) if cells]


def _chosen(sheets: list[Worksheet], name: str, wanted: str | None, find: Finder, notes: list[str]) -> list[Row]:
    if wanted is not None:
        named = [sheet for sheet in sheets if folded(sheet.name) == folded(wanted)]
        if not named:
            names = listed(quoted(sheet.name) for sheet in sheets)
            raise InputError(
                name, "there is no sheet {sheet}; the workbook has {names}", sheet=quoted(wanted), names=names
            )
        sheets = named
    fitting = [sheet for sheet in sheets if find(sheet.rows[:HEADER_WITHIN]) is not None]
    read = next((sheet for sheet in (*fitting, *sheets) if sheet.rows and (sheet.visible or wanted)), None)
    if read is None:
        return []
    if others := [quoted(sheet.name) for sheet in fitting if sheet is not read]:
        note = (
            "The sheet {sheet} is read, and not {others}, which would fit too. "
            'Choose with --sheet (in a case file, sheet = "...").'
        )
        notes.append(say(note, sheet=quoted(read.name), others=listed(others)))
    elif others := [quoted(sheet.name) for sheet in sheets if sheet.rows and sheet is not read]:
        notes.append(
            say("The sheet {sheet} is read, and not {others}.", sheet=quoted(read.name), others=listed(others))
        )
    if hidden := sorted({row.line for row in read.rows}.intersection(read.hidden_lines)):
        notes.append(say("Hidden lines are read too: {lines}.", lines=listed(map(str, hidden))))
    if read.stale:
        notes.append(
            say("The workbook is calculated only on request, so the saved results of its formulas may be old.")
        )
    return read.rows


def _all_rows(
    source: Source, sheet: str | None, find: Finder, separators: str, notes: list[str]
) -> tuple[list[Row], bool]:
    """And whether one of these separators is theirs."""
    if is_frame(source):
        return _frame_rows(source), False
    name = name_of(source)
    data = source.content if isinstance(source, Upload) else read_bytes(Path(source), MOST_MEGABYTES)
    check_length(data, name, MOST_MEGABYTES)
    if is_workbook(data):
        return _chosen(worksheets(data, name), name, sheet, find, notes), False
    text = decode(data, name)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text[:200], re.IGNORECASE):
        raise InputError(
            name, "this is a web page or XML, not a table. Open it in a spreadsheet, and save it as xlsx or CSV"
        )
    if sheet is not None:
        raise InputError(name, "a text file has no sheet {sheet}", sheet=quoted(sheet))
    if word := garbled_word(text):
        note = "Some words look garbled, such as {word}. If they are, save the file again as CSV UTF-8 or as xlsx."
        notes.append(say(note, word=quoted(word)))
    return text_rows(text, name, find), max(map(text.count, separators)) >= max(text.count("\n"), 2)


def _finder(known: Known) -> Finder:
    def find(rows: Sequence[Row]) -> int | None:
        names = ({column_of(0, cell, known).name for cell in row.cells[:600] if isinstance(cell, str)} for row in rows)
        hits = [sum(bool(known(name)) for name in row) for row in names]
        return hits.index(max(hits)) if any(hits) else None

    return find


def read_table(source: Source, layout: Layout, options: Options | None = None) -> UserTable:
    """The rows under a table's header, at its width, and its columns with their units."""
    name, notes, (decimal, sheet, headings) = name_of(source), list[str](), options or Options()
    theirs = {column_of(0, heading).name for heading in (headings or {}).values()}

    def known(heading: str) -> object:
        return heading in theirs or layout.known(heading)

    find = _finder(known) if theirs or not layout.find else layout.find
    rows, semicolons = _all_rows(source, sheet, find, layout.may_group_by_points, notes)
    at = find(rows[:HEADER_WITHIN])
    if at is None:
        reason = say("no header was found; expected: {expected}", expected=layout.expected)
        raise InputError(name, reason + _seen(max(rows[:HEADER_WITHIN], key=_texts_in, default=Row(0, ())).cells))
    header, titles = rows[at], rows[:at]
    check_size(name, columns=max(i + 1 for i, cell in enumerate(header.cells) if cell != ""))
    columns = [column_of(i, cell, known) for i, cell in enumerate(header.cells) if cell != ""]
    body = [row for row in rows[at + 1 :] if row.cells != header.cells]
    if layout.has_units:
        columns, titles, body = with_unit_rows(name, columns, header, titles, body)
        footers = [
            row
            for row in body[-5:]
            if len(set(row.cells) - {""}) == 1 and stated_units([row]) and not is_quantity(label_of(row))
        ]
        titles, body = titles + footers, body[:-5] + [row for row in body[-5:] if row not in footers]
    if not body:
        raise InputError(name, "there is no row under the header on line {line}", line=header.line)
    if titles:
        notes.append(
            say(
                "Lines of text above or below the table are left out: {lines}.",
                lines=listed(str(row.line) for row in titles),
            )
        )
    if any(cell != "" for row in body for cell in row.cells[: columns[0].index]):
        notes.append(say("The cells to the left of the first heading are not read."))
    body = [_squared(row, header.cells, columns[0].index) for row in body]
    decimals = Decimals.judged((cell for row in body for cell in row.cells), decimal, semicolons)
    table = UserTable(name, columns, body, decimals, notes, stated_units(titles))
    if layout.has_units:
        apply_unit_columns(table, layout.shares_units)
    _join_twins(table)
    _rename(table, headings or {})
    return table


def _texts_in(row: Row) -> int:
    return sum(cell != "" and not is_quantity(cell) for cell in row.cells[:50])


def _seen(headings: Iterable[Cell]) -> str:
    names = [quoted(cell_text(cell)[:40]) for cell in headings if cell != ""]
    advice = (
        ". The headings seen are {names}. Name other headings with --heading (in a case file, headings = {{ ... }})"
    )
    return say(advice, names=listed(names)) if names else ""


def missing_column(table: UserTable, wanted: str) -> InputError:
    return InputError(
        table.name, say("no column gives {wanted}", wanted=wanted) + _seen(c.header for c in table.columns)
    )


def _squared(row: Row, header: Sequence[Cell], first: int) -> Row:
    """The row at the header's width, with a fault if it has a value under no heading."""
    cells = [*row.cells, *[""] * (len(header) - len(row.cells))]
    strays = [
        cell for i, cell in enumerate(cells) if cell != "" and i > first and (i >= len(header) or header[i] == "")
    ]
    fault = "the value {value} is under no heading. A decimal comma in a file separated by commas needs quotes"
    return Row(row.line, cells, say(fault, value=quoted(cell_text(strays[0]))) if strays else "")


def _join_twins(table: UserTable) -> None:
    """A heading that is merged over columns is there several times, over the same values or over none."""
    kept = dict[str, Column]()
    for column in table.columns:
        first = kept.setdefault(column.header, column)
        for n, row in enumerate(table.rows if first is not column else ()):
            own, other = row.cells[first.index], row.cells[column.index]
            if other not in ("", own):
                if own != "" or column.unit != first.unit:
                    raise InputError(table.name, "the column {column} is there twice", column=quoted(column.header))
                table.rows[n] = row._replace(cells=[*row.cells[: first.index], other, *row.cells[first.index + 1 :]])
    table.columns = list(kept.values())


def _rename(table: UserTable, headings: Mapping[str, str]) -> None:
    """A column that the user names takes the name from any that had it. Its unit may be named with it."""
    chosen = {}
    for name, heading in headings.items():
        typed = column_of(0, heading)
        found = [c for c in table.columns if c.header == heading] or [c for c in table.columns if c.name == typed.name]
        if len(found) != 1 or found[0].index in chosen:
            raise missing_column(table, quoted(heading))
        chosen[found[0].index] = found[0]._replace(
            name=folded(name),
            unit=found[0].unit or typed.unit or (heading if is_unit(heading) and len(heading) > 1 else ""),
        )
    taken = {column.name for column in chosen.values()}
    table.columns = [chosen.get(c.index) or (c._replace(name="") if c.name in taken else c) for c in table.columns]
