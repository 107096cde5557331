"""Tables of measurements: one series per column, or one reading per line under a heading `value`."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from gearlib.errors import InputError
from gearlib.files import bundled
from gearlib.inputs import did_you_mean
from gearlib.scatter.measured import Series
from gearlib.tables.numbers import looks_numeric
from gearlib.tables.reading import STATISTICS, Column, Row, UserTable, cell_text, folded, read_table
from gearlib.text import quoted, say
from gearlib.units import conversion

_VALUES = ("value", "valeur")
_PARTS = ("specimen", "gear", "roue", "pignon", "piece", "echantillon", "sample", "serial", "part")
_COUNTERS = re.compile(
    r"(n°|no|n|#|id|index|tooth|dent|reading|mesure|position|angle(_deg)?|date)( (no|n°|number))?\.?"
)


def _above_first_numbers(rows: Sequence[Row]) -> int | None:
    def filled(row: Row) -> int:
        return sum(cell != "" for cell in row.cells)

    widest = max(map(filled, rows), default=0)
    for at, row in enumerate(rows[1:]):
        headed = not any(map(looks_numeric, rows[at].cells)) and 2 * filled(rows[at]) >= widest
        if headed and any(map(looks_numeric, row.cells)):
            return at
    return None


def locate(name: str | Path, folder: Path) -> Path:
    """A file beside the case, or a shipped table by its name."""
    shipped = {path.stem: path for path in (bundled("data") / "measurements").glob("*.csv")}
    path = folder / name
    return shipped.get(str(name).removesuffix(".csv"), path) if not path.is_file() else path


def read_measurements(name: str | Path, decimal: str | None = None) -> dict[str, Series]:
    """The series of a table, or of a shipped one, by name. Lengths come in µm if the heading gives their unit."""
    expected = say("a row of headings, with numbers below it")
    table = read_table(locate(name, Path()), _above_first_numbers, expected, decimal, STATISTICS)
    for row in table.rows:
        if row.fault:
            raise table.error(row, None, row.fault)
    part, value = table.column(*_PARTS), table.column(*_VALUES)

    def holds_text(column: Column) -> bool:
        return not any(
            looks_numeric(row.cells[column.index]) or re.match(r"[-−+(]?\d", cell_text(row.cells[column.index]))
            for row in table.rows
        )

    labels = [
        c for c in table.columns if c != part and holds_text(c) and len({row.cells[c.index] for row in table.rows}) > 1
    ]
    if value is None:
        measured = [c for c in table.columns if c != part and not holds_text(c) and not _COUNTERS.fullmatch(c.name)]
        found = [
            _series(table, column.header.partition("(")[0].partition("[")[0].strip(), column, table.rows, part)
            for column in measured
        ]
    else:
        groups: dict[str, list[Row]] = {}
        for row in table.rows:
            groups.setdefault(" ".join(folded(row.cells[c.index]) for c in labels) or value.name, []).append(row)
        found = [_series(table, label, value, rows, part) for label, rows in groups.items()]
    if not any(series.values.size for series in found):
        raise InputError(table.name, "no column holds readings")
    return {series.name: series for series in found if series.values.size}


def _series(table: UserTable, name: str, column: Column, rows: Sequence[Row], part: Column | None) -> Series:
    unit = "µm" if column.unit and conversion(column.unit, "µm") else column.unit
    rows = [row for row in rows if row.cells[column.index] != ""]
    parts, current = [], ""
    for row in rows:  # a part's number is often written on its first line only
        current = cell_text(row.cells[part.index]) or current if part else str(row.line)
        parts.append(current)
    return Series(name, np.array([table.number(row, column, unit) for row in rows]), tuple(parts), unit)


def one_series(found: dict[str, Series], name: str | None) -> Series:
    by_name = {folded(known): series for known, series in found.items()}
    if name is None and len(found) == 1:
        return next(iter(found.values()))
    if folded(name) in by_name:
        return by_name[folded(name)]
    if name is None:
        raise InputError("series", "missing: the table holds {names}", names=", ".join(found))
    reason = say("{value} is not in the table; allowed: {allowed}", value=quoted(name), allowed=", ".join(found))
    raise InputError("series", reason + did_you_mean(name, found))
