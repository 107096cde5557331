"""Tables of measurements: one series per column, or one reading per line under a heading `value`."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from gearlib.cases.sources import located
from gearlib.errors import InputError
from gearlib.files import bundled, tell
from gearlib.inputs import did_you_mean
from gearlib.scatter.measured import Series
from gearlib.tables.cells import Row, Uncalculated, cell_text, folded
from gearlib.tables.headings import REMARKS, Column, column_of, is_unit_row
from gearlib.tables.numbers import is_quantity, looks_numeric, own_unit
from gearlib.tables.reading import Layout, Options, Source, read_table
from gearlib.tables.summaries import codes_among, names_a_statistic, says_not_measured, says_unmeasured_row
from gearlib.tables.user_table import UserTable
from gearlib.text import listed, printable, quoted, say
from gearlib.units import conversion

if TYPE_CHECKING:
    import pandas as pd

_VALUES = ("value", "valeur")
_PARTS = ("specimen", "gear", "roue", "pignon", "piece", "echantillon", "sample", "serial", "part")
_COUNTERS = re.compile(r"(n°|no|n|#|id|index|tooth|dent|reading|mesure|position|angle|date)( (no|n°|number))?\.?|n° .*")
_MAY_BE_READINGS = ("reading", "mesure")


class Measurements(dict[str, Series]):
    """The series of a table, by name."""

    def to_frame(self) -> "pd.DataFrame":
        """A row per reading, with its `series`, `part`, `value` and `unit`."""
        import pandas as pd

        return pd.concat((series.to_frame() for series in self.values()), ignore_index=True)

    def __missing__(self, name: str) -> Series:
        raise KeyError(f"{name!r} is not among {listed(self)}" + did_you_mean(str(name), self))

    def __repr__(self) -> str:
        return "\n".join(
            f"{name!r}: {s.values.size} × {s.unit or '1'}, {s.values.min():.4g} … {s.values.max():.4g}"
            for name, s in self.items()
        )


def _is_known(name: str) -> bool:
    return name in _VALUES or name in _PARTS or bool(_COUNTERS.fullmatch(name))


def _above_the_numbers(rows: Sequence[Row]) -> int | None:
    """A title block has labels with their values too; a table's rows begin with a number, or are more."""

    def filled(row: Row) -> int:
        return len(set(row.cells) - {""})

    widest, runs, at = max(map(filled, rows), default=0), dict[int, list[Row]](), None
    for i, row in enumerate(rows):
        if any(map(is_quantity, row.cells)):
            runs.setdefault(-1 if at is None else at, []).append(row)
        elif at is None or not is_unit_row(row):
            at = i if 2 * filled(row) >= widest and not any(map(says_not_measured, row.cells)) else at
    runs.pop(-1, None)
    for at, run in runs.items():
        named = any(column_of(0, cell).name in _VALUES for cell in rows[at].cells)
        if named or any(is_quantity(next(cell for cell in row.cells if cell != "")) for row in run):
            return at
    return max(runs, key=lambda at: (len(runs[at]), at), default=None)


def locate(file: Source, folder: Path | None) -> Source:
    """A file beside the case, or a shipped table by its name."""
    shipped = {path.stem: path for path in (bundled("data") / "measurements").glob("*.csv")}
    own = shipped.get(str(file).removesuffix(".csv")) if isinstance(file, str | Path) else None
    return own if own and not (folder and (folder / file).is_file()) else located(file, folder)


def read_measurements(
    name: Source, decimal: str | None = None, *, sheet: str | None = None, headings: Mapping[str, str] | None = None
) -> Measurements:
    """The series of a table, by name. What is left out of the table is said on standard error.

    Parameters
    ----------
    name : a path, the name of a shipped table, or a DataFrame
    decimal : "comma" or "point", for a file whose numbers do not show which
    sheet : the sheet of a workbook
    headings : the table's own headings for "value" and "part", if gearlib does not know them

    Examples
    --------
    Lengths come in µm if the table gives their unit.

    >>> left = gearlib.read_measurements("a01_helix_slope_pinion")["left"]
    >>> left.values.size, left.unit
    (84, 'µm')
    """
    found, notes = measurements(locate(name, Path()), Options(decimal, sheet, headings))
    tell(*notes)
    return Measurements(found)


def measurements(source: Source, options: Options) -> tuple[dict[str, Series], list[str]]:
    for name in (options.headings or {}).keys() - {"value", "part"}:
        raise InputError(
            f"headings.{name}", "{value} is not possible; allowed: {allowed}", value=quoted(name), allowed="value, part"
        )
    expected = say("a row of headings, with numbers below it")
    table = read_table(
        source, Layout(expected, _is_known, _above_the_numbers, may_group_by_points=";", shares_units=True), options
    )
    part = table.column("part") if "part" in (options.headings or {}) else table.column(*_PARTS)
    values = [column for column in table.columns if column.name in _VALUES]
    _leave_out_statistics(table)
    for row in table.rows:
        if row.fault:
            raise table.error(row, None, row.fault)

    others = [c for c in table.columns if c != part and c.name not in REMARKS]
    numeric = [c for c in others if any(map(_holds_a_number, table.cells(c)))]
    labels = [c for c in others if c not in numeric and len({row.cells[c.index] for row in table.rows}) > 1]
    measured = values if len(values) == 1 else [c for c in numeric if not _is_counter(c)]
    measured = measured or [c for c in numeric if c.name in _MAY_BE_READINGS]
    table.leave_out(lambda row: any(says_unmeasured_row(cell) for cell in row.cells) or _is_only_text(row, measured))
    _check_labels(table, [c for c in table.columns if c == part or (c in numeric and c not in measured)], measured)
    if len(values) == 1:
        groups: dict[str, list[Row]] = {}
        words = {column.index: "" for column in labels if column not in values}
        for row in table.rows:  # a label is often written on the first line of its group only
            words = {index: folded(row.cells[index]) or word for index, word in words.items()}
            label = printable(" ".join(words.values()))
            groups.setdefault(label or values[0].name, []).append(row)
        found = [_series(table, label, values[0], rows, part) for label, rows in groups.items()]
    else:
        found = [_series(table, name, c, table.rows, part) for name, c in zip(_names(measured), measured, strict=True)]
    if not any(series.values.size for series in found):
        raise InputError(table.name, "no column holds readings")
    unread = [c for c in numeric if not _is_counter(c)] + [c for c in table.columns if c.name in REMARKS]
    table.tell_unread(c for c in unread + labels * (len(values) != 1) if c not in measured)
    return {series.name: series for series in found if series.values.size}, table.told


def _holds_a_number(cell: object) -> bool:
    return (
        isinstance(cell, float | Uncalculated) or looks_numeric(str(cell)) or bool(re.match(r"[-−+(<>]?\d", str(cell)))
    )


def _is_only_text(row: Row, measured: Sequence[Column]) -> bool:
    return (
        bool(measured) and all(row.cells[c.index] == "" for c in measured) and not any(map(_holds_a_number, row.cells))
    )


def _is_counter(column: Column) -> bool:
    return bool(_COUNTERS.fullmatch(column.name)) and not (column.name in _MAY_BE_READINGS and column.unit)


def _leave_out_statistics(table: UserTable) -> None:
    """A column that holds nothing but such words, as min and max, tells series apart."""
    labelling = [
        c.index
        for c in table.columns
        if c.name in REMARKS or all(names_a_statistic(row.cells[c.index]) for row in table.rows)
    ]
    all_formulas = all(any(getattr(cell, "statistic", False) for cell in row.cells) for row in table.rows)
    table.leave_out(
        lambda row: any(
            (names_a_statistic(cell) and i not in labelling) or (getattr(cell, "statistic", False) and not all_formulas)
            for i, cell in enumerate(row.cells)
        )
    )


def _check_labels(table: UserTable, numbering: Sequence[Column], measured: Sequence[Column]) -> None:
    """Among numbered rows, one with a word in the place of its number may be a statistic that has no known name."""
    with_readings = [row for row in table.rows if any(is_quantity(row.cells[column.index]) for column in measured)]
    for column in numbering:
        texts = [cell_text(row.cells[column.index]) for row in with_readings]
        counted = [bool(re.fullmatch(r"\d+([.,-]\d+|[a-d]| ?bis)?", text)) for text in texts]
        has_digits = [bool(re.search(r"\d", text)) for text in texts]
        usual = counted if 2 * sum(counted) > sum(map(bool, texts)) else has_digits
        odd = [i for i, text in enumerate(texts) if text and not usual[i] and any(usual)]
        # Rows without a number belong to the part above them, unless every other row has its own.
        odd += (
            [texts.index("")]
            if "" in texts[3:]
            and all(texts[: texts.index("")])
            and texts.index("") > 2
            and not any(texts[texts.index("") :])
            else []
        )
        if odd and column.name in (*_PARTS, "n°", "no", "#", "id", "index", "tooth", "dent", "reading"):
            reason = "the other rows are numbered, so this may be no reading. Give the row a number, or delete it"
            raise table.error(with_readings[odd[0]], column, say(reason))


def _names(columns: Sequence[Column]) -> list[str]:
    """A heading up to its first bracket; where that is alike, up to its unit; where that is too, all of it."""
    ways = (r"\s*[(\[].*", r"\s*[(\[][^(\[]*$", "$^")
    names = [
        [printable(re.sub(way, "", c.header, flags=re.DOTALL)).strip() or _VALUES[0] for c in columns] for way in ways
    ]
    counts = [Counter(way) for way in names]
    return [
        next((way[i] for way, count in zip(names, counts, strict=True) if count[way[i]] == 1), c.header)
        for i, c in enumerate(columns)
    ]


def _unit(table: UserTable, column: Column, rows: Sequence[Row]) -> Column:
    """With the unit of its first reading, or of the title, if its heading has none."""
    units = [own_unit(row.cells[column.index]) for row in rows]
    if column.unit:
        return column
    if any(units):
        if "" in units:
            raise table.error(rows[units.index("")], column, say("other readings have a unit, and this one has none"))
        return column._replace(unit=units[0])
    if len(labelled := {stated.unit for stated in table.stated if stated.labelled}) == 1:
        return column._replace(unit=labelled.pop())
    table.check_unit(column, "µm")
    return column


def _series(table: UserTable, name: str, column: Column, rows: Sequence[Row], part: Column | None) -> Series:
    parts, current = {}, ""
    for row in rows:  # a part's number is often written on its first line only
        parts[row.line] = current = cell_text(row.cells[part.index]) or current if part else str(row.line)
    filled = [row for row in rows if row.cells[column.index] != ""]
    taken = [row for row in filled if not says_not_measured(row.cells[column.index])]
    column = _unit(table, column, taken)
    units = [own_unit(row.cells[column.index]) or column.unit for row in taken]
    codes = set(codes_among([table.number(row, column, unit) for row, unit in zip(taken, units, strict=True)]))
    taken = [row for i, row in enumerate(taken) if i not in codes]
    if len(taken) < len(filled):
        lines = listed(map(str, sorted({row.line for row in filled} - {row.line for row in taken})))
        note = 'In the column {column}, these lines are taken to mean "not measured", and left out: {lines}.'
        table.notes.append(say(note, column=quoted(column.header), lines=lines))
    unit = units[0] if units else ""
    unit = "µm" if unit and conversion(unit, "µm") else unit
    values = np.array([table.number(row, column, unit) for row in taken])
    typical = float(np.median(abs(values - np.median(values)))) if values.size > 3 else 0.0
    if typical and (far := np.flatnonzero(abs(values - np.median(values)) > 100 * typical)).size:
        note = "In the column {column}, these lines are far from all the others, and are read as they stand: {lines}."
        table.notes.append(say(note, column=quoted(column.header), lines=listed(str(taken[i].line) for i in far)))
    return Series(name, values, tuple(parts[row.line] for row in taken), unit)


def one_series(found: dict[str, Series], name: str | None) -> Series:
    """Letter case counts only where it tells two series apart, as fp from Fp."""
    alike = [known for known in found if name is None or folded(name) in (folded(known), column_of(0, known).name)]
    if name in found or len(alike) == 1:
        return found[name if name in found else alike[0]]
    if name is None:
        raise InputError("series", "missing: the table holds {names}", names=listed(found, 40))
    reason = say("{value} is not in the table; allowed: {allowed}", value=quoted(name), allowed=listed(found, 40))
    raise InputError("series", reason + did_you_mean(name, found))
