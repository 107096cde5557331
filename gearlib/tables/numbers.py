"""Numbers in a table, whose decimal mark is judged from the whole file."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from gearlib.errors import InputError
from gearlib.text import quoted
from gearlib.units import conversion, parse_quantity, plain

Cell = str | float
_SIMPLE = re.compile(r"-?\d+(\.(\d{1,2}|\d{4,}))?", re.ASCII)
_LEADING = re.compile(r"([+-]?(?:\d[\d.,]*(?:[ '’]\d{3}[\d.,]*)*|[.,]\d+)(?:[eE][+-]?\d+)?)(.*)", re.ASCII | re.DOTALL)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*((?!\1)[.,]\d*)?")
_OTHER = {".": ",", ",": "."}


def _evident_mark(number: str) -> str | None:
    """The decimal mark, if this number shows it."""
    if _EITHER.fullmatch(number):
        return None
    if grouped := _GROUPED.fullmatch(number):
        return _OTHER[grouped[1]]
    marks = re.findall("[.,]", number)
    return marks[0] if len(marks) == 1 else None


def looks_numeric(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool((match := _LEADING.fullmatch(plain(cell))) and not match[2])


class Decimals(NamedTuple):
    """`mark` is what decides a number such as 1,250 or 1.250; None if nothing does."""

    mark: str | None
    stated: bool
    doubt_points: bool  # whether 1.250 may be a thousand, as in much of Europe

    @classmethod
    def judged(cls, cells: Iterable[Cell], option: str | None, semicolons: bool) -> "Decimals":
        if option is not None:
            if option not in ("comma", "point"):
                raise InputError("decimal", '{value} is not possible; allowed: "comma", "point"', value=quoted(option))
            return cls("," if option == "comma" else ".", True, False)
        texts = {cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)}
        marks = {_evident_mark(plain(text)) for text in texts if looks_numeric(text)} - {None}
        return cls(next(iter(marks)) if len(marks) == 1 else None, False, "," in marks or (semicolons and not marks))

    def normalised(self, text: str) -> str:
        """The text with a decimal point and no thousands marks."""
        match = _LEADING.fullmatch(plain(text[:200]))
        if not match:
            return text
        number, rest = match.groups()
        if either := _EITHER.fullmatch(number):
            typed = either[1]
            if not self.stated and (self.doubt_points if typed == "." else self.mark is None):
                reason = "this may be {decimals} or {thousands}. Settle it with --decimal comma or --decimal point"
                reason += ' (in a case file, decimal = "comma" or "point")'
                raise InputError("", reason, decimals=number.replace(",", "."), thousands=number.replace(typed, ""))
            number = number if typed == (self.mark or ".") else number.replace(typed, "")
        elif grouped := _GROUPED.fullmatch(number):
            number = number.replace(grouped[1], "")
        return number.replace(",", ".") + rest

    def quantity(self, cell: Cell, header_unit: str, unit: str) -> float:
        if isinstance(cell, str) and not _SIMPLE.fullmatch(cell):
            if not cell:
                raise InputError("", "the cell is empty")
            text = self.normalised(cell)
            try:
                value = parse_quantity("", text, unit)
            except InputError:
                raise InputError(
                    "", "not a number in {unit}" if unit else "not a number", unit=header_unit or unit
                ) from None
            if not looks_numeric(text):
                return value
        else:
            value = float(cell)
        factor = conversion(header_unit, unit) if header_unit else 1.0
        if factor is None or not math.isfinite(value):
            raise InputError("", "not a number in a unit that converts to {unit}", unit=unit or "1")
        return value * factor
