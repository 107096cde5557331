"""An input that is a list of rows: written in the case, or the name of a table."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gearlib.cases import series
from gearlib.cases.sources import Copied, is_table, located, options_of
from gearlib.errors import InputError
from gearlib.inputs import Input, Table, did_you_mean, refuse_unknown
from gearlib.tables.cells import Row, folded
from gearlib.tables.headings import Column
from gearlib.tables.long import head_of
from gearlib.tables.numbers import is_quantity, looks_numeric, own_unit
from gearlib.tables.reading import Layout, Options, Source, missing_column, read_table
from gearlib.tables.summaries import SUMS, codes_among, names_a_statistic
from gearlib.tables.user_table import UserTable, label_of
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
    "step",
    "palier",
    "etape",
    "phase",
    "load case",
    "cas de charge",
}
# Headings that a table may have in place of a key.
_ALSO_CALLED = {
    "torque": ("couple", "load.torque", "pinion torque", "couple pignon", "moment"),
    "power": ("puissance", "load.power"),
    "wheel_torque": ("load.wheel_torque", "wheel torque", "couple roue"),
    "wheel_speed": ("load.wheel_speed", "wheel speed", "vitesse roue"),
    "speed": ("vitesse", "load.speed", "rpm", "tr/min", "pinion speed", "vitesse de rotation", "regime"),
    "hours": ("heures", "time", "duration", "duree", "temps", "life", "load.life"),
    "cycles": ("nombre de cycles", "number of cycles", "load cycles", "revolutions"),
    "share": ("part", "fraction", "percent", "pourcentage", "%"),
    "backlash": ("jeu",),
}
_MAY_BE_LABELS = ("regime", "moment")  # as in "Régime: démarrage"


def written_out(
    key: str, declared: Input, given: Any, folder: Path | None
) -> tuple[list[dict[str, Any]], Copied | None]:
    """The rows as a case holds them. Those of a file are copied in, so that the case stands alone."""
    assert declared.row is not None
    source, copied = {"file": given} if is_table(given) else given, None
    named = [name for name in ("file", "series") if isinstance(source, Mapping) and is_table(source.get(name))][:1]
    if named:
        is_spectrum = "torque" in declared.row.declarations()
        allowed = (*Options._fields, *series.OPTIONS * is_spectrum)
        refuse_unknown(source.keys() - (named if is_spectrum else ["file"]), allowed, f"{key}.")
        file, found = located(source[named[0]], folder), None
        if not source.keys() & {"series", *series.OPTIONS}:
            found = _from_file(file, declared.row, options_of(source, f"{key}."), is_spectrum)
        given, notes = found or series.rows_of(file, source, f"{key}.")
        copied = Copied.of(file, notes)
    if (
        not isinstance(given, list | tuple)
        or not all(isinstance(row, Mapping) for row in given)
        or not 0 < len(given) <= MOST_ROWS
    ):
        raise InputError(key, "allowed: {allowed}, at most {most} rows", allowed=declared.allowed, most=MOST_ROWS)
    for number, row in enumerate(given, 1):
        declared.row.check_keys(row, f"{key}[{number}].")
    return [dict(row) for row in given], copied


def _leave_out_summaries(table: UserTable, columns: list[Column]) -> None:
    """A last row named Max is a statistic, unless the other rows have names too: then it may be the worst load."""
    table.leave_out(lambda row: SUMS.fullmatch(folded(label_of(row))))
    statistics, read = set(), {column.index for column in columns}
    for last in table.rows[:0:-1]:
        at = next(i for i, cell in enumerate(last.cells) if cell != "")
        if not (names_a_statistic(last.cells[at]) and folded(last.cells[at]) not in ("nominal", "nominale")):
            break
        others = (row.cells[at] for row in table.rows if not names_a_statistic(row.cells[at]))
        if at not in read and (
            names_a_statistic(table.rows[0].cells[at]) or any(c != "" and not looks_numeric(c) for c in others)
        ):
            reason = "{label} may name a row or a summary. Rename the row, or delete it"
            raise table.error(last, None, say(reason, label=quoted(last.cells[at])))
        statistics.add(last.line)
    table.leave_out(lambda row: row.line in statistics)


def _columns(table: UserTable, names: Mapping[str, tuple[str, ...]]) -> dict[str, Column]:
    labels = [c for c in table.columns if c.name in _MAY_BE_LABELS and not any(map(is_quantity, table.cells(c)))]
    found = {
        name: column for name, others in names.items() if (column := table.column(*others)) and column not in labels
    }
    if "share" in names and "share" not in found and (time := found.get("hours")):
        units = {own_unit(cell) or time.unit for cell in table.cells(time)}
        found |= {"share": found.pop("hours")} if units == {"%"} else {}
    return found


def _check_other_columns(table: UserTable, read: Mapping[str, Column], known: list[str], expected: str) -> None:
    """A column of numbers, or a misspelt heading, must not pass for one of remarks."""
    for column in (column for column in table.columns if column not in read.values()):
        hint = did_you_mean(column.name, known, cutoff=0.8) * (column.name not in (*_MAY_BE_LABELS, *_LABELS))
        if hint or (column.name not in _LABELS and any(map(is_quantity, table.cells(column)))):
            reason = say("the column {column} is unknown or doubled", column=quoted(column.header))
            named = ", ".join(f"{name} = {quoted(own.header)}" for name, own in read.items())
            advice = say(
                ". Name the columns to read, as in {example}", example=f'{{ file = "...", headings = {{ {named} }} }}'
            )
            raise InputError(table.name, reason + (hint or f" ({expected}){advice}"))


def _from_file(
    source: Source, row_class: type[Table], options: Options, may_be_series: bool
) -> tuple[list[dict[str, Any]], list[str]] | None:
    """None for a series in time."""
    fields = row_class.declarations()
    if may_be_series and "time" in (options.headings or {}):
        return None
    refuse_unknown(options.headings or (), fields, "headings.")
    names = {name: (name, *_ALSO_CALLED.get(name, ())) for name in fields}
    expected = say("columns among {names}", names=", ".join(fields))
    known = [other for others in names.values() for other in others]
    layout = Layout(expected, known.__contains__)
    if may_be_series and (head := head_of(source, layout, options)) and series.is_series(head):
        return None
    table = read_table(source, layout, options)
    if may_be_series and series.is_series(table):
        return None
    if len(table.rows) > MOST_ROWS + 50:
        raise InputError(table.name, "too many rows: the limit is {most}", most=MOST_ROWS)
    columns = _columns(table, names)
    _leave_out_summaries(table, list(columns.values()))
    others = [column for column in table.columns if column not in columns.values()]
    if not options.headings:
        _check_other_columns(table, columns, known, expected)
    table.tell_unread(others)
    for group in row_class.ONE_OF:
        if not columns.keys() & group:
            raise missing_column(table, " / ".join(group))
    for name, column in columns.items():
        table.check_unit(column, fields[name].unit)
    rows = [_values(table, row, columns, row_class) for row in table.rows]
    for name in columns.keys() - {"hours", "cycles", "speed", "wheel_speed"}:
        for i in codes_among([row.get(name, 0.0) for row in rows] if fields[name].is_numeric and rows[2:] else []):
            raise table.error(
                table.rows[i],
                columns[name],
                say('this looks like a code for "not measured". Delete the row, or round the value'),
            )
    return rows, table.told


def _values(table: UserTable, row: Row, columns: Mapping[str, Column], row_class: type[Table]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, column in columns.items():
        declared = row_class.declarations()[name]
        if row.cells[column.index] != "" or declared.required or row.fault:
            values[name] = table.number(row, column, declared.unit) if declared.is_numeric else table.text(row, column)
            if declared.is_numeric and declared.rejects(values[name]):
                raise table.error(row, column, say("allowed: {allowed}", allowed=declared.allowed))
    for group in row_class.ONE_OF:
        if sum(name in values for name in group) != 1:
            raise table.error(row, None, say("give one of {keys}", keys=", ".join(group)))
    return values
