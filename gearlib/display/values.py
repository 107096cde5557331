"""Inputs and results as plain text, with where each comes from."""

from collections.abc import Iterator
from typing import Any

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.quantities import Output, Sheet
from gearlib.text import say, short_number, typeset


def listed_text(value: Any) -> str:
    if isinstance(value, tuple | list):
        return " / ".join(map(listed_text, value))
    if value is None or value != value:
        return "–"
    if isinstance(value, str):
        return value
    return typeset(str(value) if isinstance(value, int) else short_number(float(value), 4))


def formula_of(sheet: Sheet, output: Output[Any]) -> str:
    return output.formula(sheet) if callable(output.formula) else output.formula


def origins(case: Case, sheet: Sheet, output: Output[Any]) -> list[str]:
    """Given, assumed, entered or computed; two words if the gears differ."""
    if output.key in sheet.entered:
        return ["entered"]
    if not output.echo:
        return ["computed"]

    def of(key: str) -> str:
        if key in case or case.holds(key):
            return "given"
        if key.partition(".")[0] not in schema.TABLES[case.layout]:  # a rack has no housing to describe
            return "assumed"
        derived = output.source or schema.rivals(case.layout, key)
        return "computed" if formula_of(sheet, output) or (derived and case[key] is None) else "assumed"

    method = "iso10300" if case.kind == "bevel" else "iso6336"  # which share their strengths
    return list(dict.fromkeys(of(output.echo.format(gear=gear, method=method)) for gear in sheet.MEMBERS))


def sections(sheet: Sheet) -> Iterator[tuple[str, str, list[Output[Any]]]]:
    """The name, title and computed results of each section of a sheet."""
    for section in (*type(sheet).__mro__[1:], type(sheet)):
        outputs = [o for o in vars(section).values() if isinstance(o, Output) and o.key in sheet and not o.listing]
        if outputs:
            yield section.__name__, say((section.__doc__ or "").splitlines()[0]), outputs
