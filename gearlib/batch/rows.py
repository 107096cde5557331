"""The rows of a batch table, as changes to a base case."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.cases.values import parse_setting
from gearlib.errors import InputError
from gearlib.inputs import Input
from gearlib.tables.cells import Row, cell_text, folded
from gearlib.tables.headings import REMARKS, Column
from gearlib.tables.numbers import looks_numeric
from gearlib.tables.reading import Layout, Options, Source, read_table
from gearlib.tables.summaries import SUMS
from gearlib.tables.user_table import UserTable, label_of
from gearlib.text import quoted, say
from gearlib.units import converted

_NAMES = ("name", "nom")


class BatchRow(NamedTuple):
    line: int
    name: str
    changes: dict[str, Any]
    problem: str = ""


class BatchTable(NamedTuple):
    table: UserTable
    columns: dict[str, Column]  # by case key
    rows: list[BatchRow]
    files: list[Path]  # that its cells name

    def located(self, index: int, key: str, reason: str) -> str:
        """A refusal of a row's case, with the cell that caused it if there is one."""
        row = self.table.rows[index]
        for name in self.rows[index].changes:
            if name in key.split(", ") or name == f"{key}.name":
                return self.table.error(row, self.columns[name], reason).reason
        return self.table.error(row, None, f"{key}: {reason}" if key else reason).reason


def _key(case_layout: str, column: Column) -> str:
    """Letter case counts only where it tells two keys apart, as f_betax from F_betax."""
    top = schema.table_of(case_layout, column.name)
    known = schema.table_keys(case_layout, top) if top in schema.TABLES[case_layout] else schema.TOP
    alike = [key for key in known if key.lower() == column.name]
    exact = [key for key in alike if column.header[len(top) :].startswith(key[len(top) :])]
    key = exact[0] if exact else alike[0] if len(alike) == 1 else column.name
    declared = schema.declaration(case_layout, key)
    if (
        column.unit
        and declared.is_numeric
        and declared.form != "hardness"
        and converted(1, column.unit, declared.unit) is None
    ):
        raise InputError(
            key, "the unit {unit} does not convert to {wanted}", unit=quoted(column.unit), wanted=declared.unit or "1"
        )
    return key


def _value(table: UserTable, row: Row, column: Column, case_layout: str, key: str, declared: Input) -> Any:
    cell = row.cells[column.index]
    if declared.form == "hardness":
        return (
            f"{cell_text(cell)} {column.unit}"
            if looks_numeric(cell) and cell_text(cell)[-1].isdigit()
            else table.text(row, column)
        )
    if isinstance(cell, str) and cell[0] in "[{" and declared.form != "text":
        if column.unit:
            raise table.error(row, column, say("a list cannot take its unit from the heading"))
        return parse_setting(case_layout, f"{key}={cell}")[1]
    return table.number(row, column, declared.unit) if declared.is_numeric else table.text(row, column)


def _keyed_columns(table: UserTable, case_layout: str, named: Mapping[str, str]) -> dict[str, Column]:
    """Once a user names headings, the columns that resemble no key are theirs alone, and are left out."""
    columns, unread, typed = dict[str, Column](), [], {folded(key): key for key in named}
    for column in (column for column in table.columns if column != table.column(*_NAMES)):
        if column.name in REMARKS or (named and not re.match(_keys(case_layout), column.name)):
            unread.append(column)
            continue
        try:
            key = _key(case_layout, column._replace(header=typed.get(column.name, column.header)))
        except InputError as error:
            raise InputError(
                table.name, "column {column}: {reason}", column=quoted(column.header), reason=error.reason
            ) from None
        if key in columns:
            raise InputError(table.name, "the column {column} is there twice", column=quoted(column.header))
        columns[key] = column
    table.tell_unread(unread)
    return columns


def _keys(case_layout: str) -> str:
    return rf"({'|'.join(schema.TABLES[case_layout])})\.\S+"


def _named_files(rows: list[BatchRow], folder: Path) -> list[Path]:
    values = (
        part
        for row in rows
        for value in row.changes.values()
        if not isinstance(value, float)
        for part in (value if isinstance(value, list) else [value])
    )
    named = (value.get("file") or value.get("series") if isinstance(value, dict) else value for value in values)
    names = {name for name in named if isinstance(name, str)}
    return [folder / name for name in names if name.isprintable() and len(name) < 250]


def read_batch(
    source: Source,
    base: Case,
    decimal: str | None = None,
    sheet: str | None = None,
    headings: Mapping[str, str] | None = None,
) -> BatchTable:
    """An empty cell keeps the base's value. A fault in a row is kept with that row; one in the header raises."""
    for key in (headings or {}).keys() - {"name"}:
        schema.declaration(base.layout, key)
    whole_keys = {key.lower() for key in schema.keys(base.layout)}
    near_keys = re.compile(_keys(base.layout)).fullmatch

    def known(name: str) -> object:
        return name in _NAMES or name in whole_keys or (near_keys(name) and name.rpartition("_")[0] not in whole_keys)

    layout = Layout(say("name, and case keys such as load.torque"), known)
    table = read_table(source, layout, Options(decimal, sheet, headings))
    table.leave_out(lambda row: SUMS.fullmatch(folded(label_of(row))))
    names, columns = table.column(*_NAMES), _keyed_columns(table, base.layout, headings or {})
    for key, column in columns.items():
        table.check_unit(column, schema.declaration(base.layout, key).unit)
    declared, rows = {key: schema.declaration(base.layout, key) for key in columns}, []
    for row in table.rows:
        name = (cell_text(row.cells[names.index]) if names else "") or say("line {line}", line=row.line)
        try:
            if row.fault:
                raise table.error(row, None, row.fault)
            changes = {
                key: _value(table, row, column, base.layout, key, declared[key])
                for key, column in columns.items()
                if row.cells[column.index] != ""
            }
            rows.append(BatchRow(row.line, name, changes))
        except InputError as error:
            rows.append(BatchRow(row.line, name, {}, error.reason))
    return BatchTable(table, columns, rows, _named_files(rows, base.folder or Path()))
