"""What a cell holds: a text, a number, or a number whose workbook says more of it."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple, Self

from gearlib.errors import InputError

MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 200_000, 500, 4_000_000
HEADER_WITHIN = 50  # rows


class Shown(float):
    """A number with the unit or the zeros that it is shown with. A `statistic` is a formula over the rows above."""

    unit: str
    text: str
    statistic: bool

    def __new__(cls, value: float, unit: str = "", text: str = "", statistic: bool = False) -> Self:
        shown = super().__new__(cls, value)
        shown.unit, shown.text, shown.statistic = unit, text or f"{value:.15g} {unit}".strip(), statistic
        return shown


class Uncalculated(str):
    """A formula without a result, which must not pass for an empty cell or a zero."""


Cell = str | float


class Row(NamedTuple):
    line: int
    cells: Sequence[Cell]
    fault: str = ""


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.text if isinstance(cell, Shown) else f"{cell:.15g}"


def folded(text: object) -> str:
    """Text for comparing names: small letters, no accents, single spaces."""
    letters = unicodedata.normalize("NFKD", str(text).casefold())
    return " ".join("".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf")).split())


def tidied(cells: Sequence[Cell]) -> list[Cell]:
    """Without stray spaces and Excel's ="..." wrappers; no cells at all for an empty row or a ruled line."""
    kept = [
        (cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell).strip().strip("\u200b\ufeff")
        if type(cell) is str
        else cell
        for cell in cells
    ]
    return kept if any(not isinstance(cell, str) or cell.strip("-=_+|:` ") for cell in kept) else []


def with_unit(cell: Cell, unit: str) -> Cell:
    if cell == "" or not unit or isinstance(cell, Uncalculated) or re.search(r"[^\W\d_eE]|[%°]", cell_text(cell)):
        return cell
    return f"{cell} {unit}" if isinstance(cell, str) else Shown(cell, unit, "", getattr(cell, "statistic", False))


def check_size(name: str, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    if rows > MOST_ROWS + HEADER_WITHIN:
        raise InputError(name, "too many rows: the limit is {most}", most=MOST_ROWS)
    if columns > MOST_COLUMNS:
        raise InputError(name, "too many columns: the limit is {most}", most=MOST_COLUMNS)
    if cells > MOST_CELLS:
        raise InputError(name, "too many cells: the limit is {most}", most=MOST_CELLS)
