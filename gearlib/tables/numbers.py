"""Numbers in a table, whose decimal mark is judged from the whole file."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from gearlib.errors import InputError
from gearlib.tables.cells import Cell, Shown, Uncalculated
from gearlib.text import quoted
from gearlib.units import clock_hours, conversion, converted, is_unit, parse_quantity, plain

_SIMPLE = re.compile(r"-?\d+(\.(\d{1,2}|\d{4,}))?", re.ASCII)
_LEADING = re.compile(r"([+-]?(?:\d[\d.,]*(?:[ '’]\d{3}[\d.,]*)*|[.,]\d+)(?:[eE][+-]?\d+)?)(.*)", re.ASCII | re.DOTALL)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*((?!\1)[.,]\d*)?")
UNCALCULATED = "this formula was never calculated. Open the workbook in a spreadsheet, recalculate it and save it"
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
    return not isinstance(cell, str) or bool((match := _LEADING.fullmatch(plain(cell[:200]))) and not match[2])


def own_unit(cell: Cell) -> str:
    """The unit that a cell is written or shown with."""
    if not isinstance(cell, str):
        return cell.unit if isinstance(cell, Shown) else ""
    match = None if _SIMPLE.fullmatch(cell) else _LEADING.fullmatch(plain(cell[:200]))
    return match[2].strip() if match and is_unit(match[2]) and not match[2].strip()[:1].isdigit() else ""


def is_quantity(cell: Cell) -> bool:
    """A number, with a unit or without."""
    return looks_numeric(cell) or bool(own_unit(cell)) or clock_hours(str(cell)) is not None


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
        numbers = (_LEADING.fullmatch(plain(text[:200])) for text in texts)
        marks = {_evident_mark(match[1]) for match in numbers if match and (not match[2] or is_unit(match[2]))} - {None}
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
        if isinstance(cell, Uncalculated):
            raise InputError("", UNCALCULATED)
        if isinstance(cell, str) and not _SIMPLE.fullmatch(cell):
            if not cell:
                raise InputError("", "the cell is empty")
            text = self.normalised(cell)
            if text.count(":") == 1 and header_unit and conversion(header_unit, "h") != 1:
                raise InputError("", "this may be hours and minutes, or minutes and seconds. Write it as 0:12:30")
            bare = looks_numeric(text)
            try:
                value = parse_quantity("", text, unit)
            except InputError:
                reason = "not a number in {unit}" if header_unit or unit else "not a number"
                raise InputError("", reason, unit=header_unit or unit) from None
            found = converted(value, header_unit, unit) if bare else value
        else:
            found = converted(float(cell), own_unit(cell) or header_unit, unit)
        if found is None or not math.isfinite(found):
            raise InputError("", "not a number in a unit that converts to {unit}", unit=unit or "1")
        return found
