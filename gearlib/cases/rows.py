"""An input that is a list of rows: written in the case, or the name of a table."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gearlib.errors import InputError
from gearlib.inputs import Input, Table, did_you_mean
from gearlib.tables.numbers import looks_numeric
from gearlib.tables.reading import STATISTICS, SUMS, Column, UserTable, cell_text, folded, header_with, read_table
from gearlib.text import quoted, say

MOST_ROWS = 10_000
_LABELS = {
    "name",
    "nom",
    "bin",
    "no",
    "no.",
    "n°",
    "#",
    "id",
    "index",
    "level",
    "niveau",
    "class",
    "classe",
    "case",
    "cas",
}
# Headings that a table may have in place of a key.
_ALSO_CALLED = {
    "torque": ("couple", "load.torque"),
    "power": ("puissance", "load.power"),
    "wheel_torque": ("load.wheel_torque", "wheel torque", "couple roue"),
    "wheel_speed": ("load.wheel_speed", "wheel speed", "vitesse roue"),
    "speed": ("vitesse", "load.speed", "rpm", "tr/min"),
    "hours": ("heures", "time", "duration", "duree", "temps", "life", "load.life"),
    "share": ("part", "fraction"),
    "backlash": ("jeu",),
}


def written_out(key: str, declared: Input, given: Any, folder: Path) -> list[dict[str, Any]]:
    """The rows as a case holds them. Those of a file are copied in, so that the case stands alone."""
    assert declared.row is not None
    source = {"file": given} if isinstance(given, str) else given
    if isinstance(source, Mapping) and isinstance(source.get("file"), str) and source.keys() <= {"file", "decimal"}:
        given = _from_file(folder / source["file"], declared.row, source.get("decimal"))
    if (
        not isinstance(given, list | tuple)
        or not all(isinstance(row, Mapping) for row in given)
        or not 0 < len(given) <= MOST_ROWS
    ):
        raise InputError(key, "allowed: {allowed}, at most {most} rows", allowed=declared.allowed, most=MOST_ROWS)
    for number, row in enumerate(given, 1):
        declared.row.check_keys(row, f"{key}[{number}].")
    return [dict(row) for row in given]


def _drop_summaries(table: UserTable, columns: list[Column]) -> None:
    """A last row named Max is a statistic, unless the other rows have names too: then it may be the worst load."""
    while len(table.rows) > 1:
        last = table.rows[-1]
        at = next(i for i, cell in enumerate(last.cells) if cell != "")
        if not re.fullmatch(rf"({STATISTICS})\W*", folded(last.cells[at])):
            return
        others = (row.cells[at] for row in table.rows if not re.fullmatch(STATISTICS, folded(row.cells[at])))
        if at not in [column.index for column in columns] and any(c != "" and not looks_numeric(c) for c in others):
            reason = "{label} may name a row or a summary. Rename the row, or delete it"
            raise table.error(last, None, say(reason, label=quoted(last.cells[at])))
        table.rows.pop()


def _from_file(path: Path, row_class: type[Table], decimal: str | None) -> list[dict[str, Any]]:
    fields = row_class.declarations()
    names = {name: (name, *_ALSO_CALLED.get(name, ())) for name in fields}
    expected = say("columns among {names}", names=", ".join(fields))
    known = [other for others in names.values() for other in others]
    table = read_table(path, header_with(*known), expected, decimal, SUMS)
    columns = {name: column for name, others in names.items() if (column := table.column(*others))}
    _drop_summaries(table, list(columns.values()))
    for column in table.columns:  # a column of numbers, or a misspelt heading, must not pass for one of remarks
        hint = did_you_mean(column.name, known, cutoff=0.8)
        numeric = column.name not in _LABELS and any(looks_numeric(row.cells[column.index]) for row in table.rows)
        if column not in columns.values() and (hint or numeric):
            reason = say("the column {column} is unknown or doubled", column=repr(column.header))
            raise InputError(str(path), reason + (hint or f" ({expected})"))
    rows = []
    for row in table.rows:
        values: dict[str, Any] = {}
        for name, column in columns.items():
            if row.cells[column.index] != "" or fields[name].required or row.fault:
                numeric = fields[name].is_numeric
                values[name] = (
                    table.number(row, column, fields[name].unit) if numeric else cell_text(row.cells[column.index])
                )
                if numeric and fields[name].rejects(values[name]):
                    raise table.error(row, column, say("allowed: {allowed}", allowed=fields[name].allowed))
        for group in row_class.ONE_OF:
            if sum(name in values for name in group) != 1:
                raise table.error(row, None, say("give one of {keys}", keys=", ".join(group)))
        rows.append(values)
    return rows
