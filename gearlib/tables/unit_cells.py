"""Units that stand in a row or a column of their own."""

from gearlib.errors import InputError
from gearlib.tables.cells import (
    Row,
    cell_text,
    with_unit,
)
from gearlib.tables.headings import (
    Column,
    bare_unit,
    is_unit_row,
    owner_of_units,
    stated_units,
    unit_in,
)
from gearlib.tables.numbers import is_quantity
from gearlib.tables.user_table import UserTable
from gearlib.text import quoted, say
from gearlib.units import conversion, is_unit


def with_unit_rows(
    name: str, columns: list[Column], header: Row, titles: list[Row], body: list[Row]
) -> tuple[list[Column], list[Row], list[Row]]:
    above = [row for row in titles[-1:] if is_unit_row(row, header.cells) and not _is_labelled_title(row, columns)]
    below = [row for row in body if is_unit_row(row, header.cells)]
    for row in above + below:
        leads = row in above or row is body[0]
        for i, column in enumerate(columns):
            if (unit := unit_in(row, column)) and leads and not column.unit:
                columns[i] = column._replace(unit=unit)
            elif unit and unit != column.unit and not (column.unit and conversion(unit, column.unit) == 1):
                reason = (
                    "line {line} gives the column {column} the unit {unit}, unlike its heading. A column has one unit"
                )
                raise InputError(name, reason, line=row.line, column=quoted(column.header), unit=unit)
        if any(
            is_unit(bare_unit(cell_text(cell)))
            for i, cell in enumerate(row.cells)
            if header.cells[i : i + 1] in ([], [""])
        ):
            raise InputError(name, "line {line} has a unit that belongs to no heading", line=row.line)
    lines = {row.line for row in below}
    return columns, titles[: len(titles) - len(above)], [row for row in body if row.line not in lines]


def _is_labelled_title(row: Row, columns: list[Column]) -> bool:
    """Unit | mm, over more columns than that: it need not be the unit of the second one only."""
    return len(columns) > 2 and not any(row.cells[2:]) and any(stated.labelled for stated in stated_units([row]))


def _holds_units(table: UserTable, column: Column) -> bool:
    return any(isinstance(cell, str) and is_unit(bare_unit(cell)) for cell in table.cells(column)[:100])


def apply_unit_columns(table: UserTable, shared: bool) -> None:
    """Each unit joins the number that it is of. A column that has one unit only need not repeat it."""
    of_units = [
        c for c in table.columns if owner_of_units(c) is not None and (_holds_units(table, c) or not owner_of_units(c))
    ]
    table.columns = [column for column in table.columns if column not in of_units]
    table.has_unit_column = bool(of_units)
    for units in of_units:
        named, numeric = owner_of_units(units), [c for c in table.columns if any(map(is_quantity, table.cells(c)))]
        on_its_left = [column for column in numeric if column.index < units.index][-1:]
        owners = (
            [c for c in numeric if c.name == named]
            if named
            else numeric
            if shared and len(of_units) == 1
            else on_its_left
        )
        distinct = {bare_unit(cell_text(cell)) for cell in table.cells(units)}
        if not distinct:
            continue
        if not owners:
            reason = "the column {column} gives units, but of which column? Put it on that column's right"
            raise InputError(table.name, reason, column=quoted(units.header))
        if len(distinct) == 1 and not any(owner.unit for owner in owners):
            table.columns = [c._replace(unit=next(iter(distinct))) if c in owners else c for c in table.columns]
            continue
        for n, row in enumerate(table.rows):
            unit, cells = bare_unit(cell_text(row.cells[units.index])), list(row.cells)
            for owner in owners:
                cells[owner.index] = with_unit(cells[owner.index], unit)
                if row.cells[units.index] == "" and cells[owner.index] != "" and not owner.unit:
                    row = row._replace(
                        fault=row.fault
                        or say("the column {column} gives no unit for this row", column=quoted(units.header))
                    )
            table.rows[n] = row._replace(cells=cells)
