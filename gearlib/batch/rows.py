"""The rows of a batch table, as changes to a base case."""

from pathlib import Path
from typing import Any, NamedTuple

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.cases.values import parse_setting
from gearlib.errors import InputError
from gearlib.inputs import Input
from gearlib.tables.numbers import looks_numeric
from gearlib.tables.reading import Column, Row, UserTable, cell_text, header_with, read_table
from gearlib.text import quoted, say
from gearlib.units import conversion

_NAMES = ("name", "nom")
_REMARKS = {word + s for word in ("note", "comment", "remark", "remarque", "commentaire") for s in ("", "s")}


class BatchRow(NamedTuple):
    line: int
    name: str
    changes: dict[str, Any]
    problem: str = ""


class BatchTable(NamedTuple):
    table: UserTable
    columns: dict[str, Column]  # by case key
    rows: list[BatchRow]

    def located(self, index: int, key: str, reason: str) -> str:
        """A refusal of a row's case, with the cell that caused it if there is one."""
        row = self.table.rows[index]
        for name in self.rows[index].changes:
            if name in key.split(", ") or name == f"{key}.name":
                return self.table.error(row, self.columns[name], reason).reason
        return self.table.error(row, None, f"{key}: {reason}" if key else reason).reason


def _key(kind: str, column: Column) -> str:
    """Letter case counts only where it tells two keys apart, as f_betax from F_betax."""
    top = column.name.partition(".")[0]
    known = schema.table_keys(kind, top) if top in schema.TABLES[kind] else schema.TOP
    alike = [key for key in known if key.lower() == column.name]
    exact = [key for key in alike if column.header[len(top) :].startswith(key[len(top) :])]
    key = exact[0] if exact else alike[0] if len(alike) == 1 else column.name
    declared = schema.declaration(kind, key)
    if (
        column.unit
        and declared.is_numeric
        and declared.form != "hardness"
        and not conversion(column.unit, declared.unit)
    ):
        raise InputError(
            key, "the unit {unit} does not convert to {wanted}", unit=quoted(column.unit), wanted=declared.unit or "1"
        )
    return key


def _value(table: UserTable, row: Row, column: Column, kind: str, key: str, declared: Input) -> Any:
    cell = row.cells[column.index]
    if declared.form == "hardness":
        return f"{cell_text(cell)} {column.unit}" if looks_numeric(cell) else cell
    if isinstance(cell, str) and cell[0] in "[{" and declared.form != "text":
        if column.unit:
            raise table.error(row, column, say("a list cannot take its unit from the heading"))
        return parse_setting(kind, f"{key}={cell}")[1]
    return table.number(row, column, declared.unit) if declared.is_numeric else cell_text(cell)


def read_batch(path: str | Path, base: Case, decimal: str | None = None) -> BatchTable:
    """An empty cell keeps the base's value. A fault in a row is kept with that row; one in the header raises."""
    keys = rf"({'|'.join(schema.TABLES[base.kind])})\.\S+"
    table = read_table(path, header_with(*_NAMES, keys), say("name, and case keys such as load.torque"), decimal)
    names, columns = table.column(*_NAMES), {}
    for column in table.columns:
        if column != names and column.name not in _REMARKS:
            try:
                key = _key(base.kind, column)
            except InputError as error:
                raise InputError(
                    table.name, "column {column}: {reason}", column=quoted(column.header), reason=error.reason
                ) from None
            if key in columns:
                raise InputError(table.name, "the column {column} is there twice", column=quoted(column.header))
            columns[key] = column
    declared, rows = {key: schema.declaration(base.kind, key) for key in columns}, []
    for row in table.rows:
        name = (cell_text(row.cells[names.index]) if names else "") or say("line {line}", line=row.line)
        try:
            if row.fault:
                raise table.error(row, None, row.fault)
            changes = {
                key: _value(table, row, column, base.kind, key, declared[key])
                for key, column in columns.items()
                if row.cells[column.index] != ""
            }
            rows.append(BatchRow(row.line, name, changes))
        except InputError as error:
            rows.append(BatchRow(row.line, name, {}, error.reason))
    return BatchTable(table, columns, rows)
