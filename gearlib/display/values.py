"""Inputs and results as plain text, with where each comes from."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.inputs import Input
from gearlib.quantities import Check, Output, Sheet
from gearlib.text import number_text, say, short_number, translated

_DECIMALS = {"mm": 3, "°": 3, "MPa": 1}


def result_text(value: Any, output: Output[Any]) -> str:
    if isinstance(value, tuple):
        first, second = (result_text(part, output) for part in value)
        return first if first == second and isinstance(value[0], str) else f"{first} / {second}"
    if value is None or value != value:
        return "–"
    if isinstance(value, bool | np.bool_):
        return say("yes") if value else say("no")
    if isinstance(value, str):
        return say(value) if output.names else value
    if value == np.inf:
        return say("unlimited")
    if digits := output.digits or 3 * output.key.startswith("P_f"):
        return number_text(float(f"{value:.{digits}g}"), digits)
    if output.whole:
        return str(int(value))
    if output.unit == "µm":
        return short_number(value, 4)
    if output.unit == "MPa" and value >= 1e4:
        return number_text(value)
    return number_text(value, decimals=_DECIMALS.get(output.unit, 0))


def listed_text(value: Any) -> str:
    if isinstance(value, tuple | list):
        return " / ".join(map(listed_text, value))
    if value is None or value != value:
        return "–"
    return value if isinstance(value, str) else str(value) if isinstance(value, int) else short_number(float(value), 4)


def input_text(value: Any, declared: Input) -> str:
    if isinstance(value, tuple | list):
        return " / ".join(dict.fromkeys(input_text(part, declared) for part in value))
    if isinstance(value, bool):
        return say("yes") if value else say("no")
    if isinstance(value, str):
        return translated(value) if declared.form == "choice" else value
    return short_number(value, 7)


def check_text(check: Check) -> str:
    """The value, with enough digits to show on which side of its limit it lies."""
    if check.value != check.value:
        return say("no value")
    if isinstance(check.value, int):
        return str(check.value)
    for digits in range(4, 12):
        text = number_text(check.value, digits)
        if check.passed or text != number_text(check.limit, digits):
            break
    return text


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
        derived = output.source or schema.rivals(case.kind, key)
        return "computed" if formula_of(sheet, output) or (derived and case[key] is None) else "assumed"

    return list(dict.fromkeys(of(output.echo.format(gear=gear)) for gear in sheet.MEMBERS))


def sections(sheet: Sheet) -> Iterator[tuple[str, str, list[Output[Any]]]]:
    """The name, title and computed results of each section of a sheet."""
    for section in (*type(sheet).__mro__[1:], type(sheet)):
        outputs = [o for o in vars(section).values() if isinstance(o, Output) and o.key in sheet and not o.listing]
        if outputs:
            yield section.__name__, say((section.__doc__ or "").splitlines()[0]), outputs
