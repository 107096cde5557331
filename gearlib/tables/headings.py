"""Headings, and the places where people put their units: in the heading, in a row beside it, in a column."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from gearlib.tables.cells import Cell, Row, cell_text, folded
from gearlib.tables.numbers import looks_numeric
from gearlib.units import is_unit

REMARKS = {
    word + s for word in ("note", "comment", "remark", "remarque", "commentaire", "observation") for s in ("", "s")
}
Known = Callable[[str], object]  # whether a name is one that the reader asks for

_IN_BRACKETS = re.compile(r"\[[^\[\]]*\]|\((?:[^()]|\([^()]*\))*\)")
_BEFORE_A_UNIT = re.compile(
    r"(\s+(?:en|in)\s+|\s*[,;:]\s*|\s*/\s*)|[\s_]+|(?-i:(?<=[a-z])(?=(?:MM|UM|Nm)$))", re.IGNORECASE
)
_ALSO_WORDS = re.compile(
    r"[a-z]|in|an|min|mn|mois|months?|sec|ch|cv|cp|pa|lb|mil|bar|rev|tr|tours?|h[bv]|hrc|-|(hour|heure|day|jour|year|minute|degree?)s?"
)
_PLAIN_BRACKETS = str.maketrans("（）［］{}<>", "()[]()()")
_UNIT_WORD = r"(units?|unites?|uom)"
_SIDES = re.compile(r"(flanc )?(left|right|gauche|droite?|drive|coast|pinion|pignon|wheel|roue|[lrgd]|\d+)( flank)?")


class Column(NamedTuple):
    index: int  # type: ignore[assignment]
    header: str  # as typed
    name: str  # in small letters, without accents or unit
    unit: str


def bare_unit(text: str) -> str:
    """(mm), [en mm] and mm are one unit; that of a plain number is none."""
    return re.sub(r"(?i)^(en|in)\s+(?=\S)", "", re.sub(r"^[(\[](.*)[)\]]$", r"\1", text.strip()).strip()).strip("-–—")


def column_of(index: int, cell: Cell, known: Known = lambda _: False) -> Column:
    header = cell_text(cell)
    name, unit = header[:200].translate(_PLAIN_BRACKETS), ""
    brackets = [found for found in _IN_BRACKETS.finditer(name) if not _SIDES.fullmatch(folded(found[0][1:-1]))]
    of_units = [found for found in brackets if is_unit(bare_unit(found[0]))]
    # What closes a heading in brackets is its unit even if it is not known, so that it is refused and not dropped.
    if found := next(reversed(of_units or [one for one in brackets if not name[one.end() :].strip(" :*")]), None):
        name, unit = f"{name[: found.start()]} {name[found.end() :]}", bare_unit(found[0])
    elif not known(folded(name).rstrip(" :*")):
        name, unit = _with_words(name.rstrip(" :*"), known)
    return Column(index, header, folded(name).rstrip(" :*"), unit)


def _with_words(header: str, known: Known) -> tuple[str, str]:
    """Torque Nm, Écart en mm à gauche, time_h. A unit that is also a word needs a known name, or a mark."""
    ends = [len(header), *(gap.start() for gap in reversed(list(re.finditer(r"[\s_]+", header))))]
    for gap in list(_BEFORE_A_UNIT.finditer(header))[:8] if not is_unit(header) else ():
        for end in (end for end in ends[:8] if end > gap.end()):
            name, unit = header[: gap.start()], header[gap.end() : end]
            is_plain = not _ALSO_WORDS.fullmatch(folded(unit))
            is_expected = end == len(header) and known(folded(name)) and not ("." in name and "_" in gap[0])
            if name and is_unit(unit) and (is_plain or is_expected or (gap[1] and end == len(header))):
                return name + header[end:], bare_unit(unit)
    return header, ""


def is_unit_row(row: Row, header: Sequence[Cell] = ()) -> bool:
    """Nothing but units, apart from a label such as Unit, and headings that are merged over both rows."""
    cells = [cell for i, cell in enumerate(row.cells) if cell != "" and [cell] != list(header[i : i + 1])]
    if not all(isinstance(cell, str) for cell in cells):
        return False
    texts = [bare_unit(str(cell)) for cell in cells if not re.fullmatch(rf"{_UNIT_WORD}\W*", folded(cell))]
    units = [text for text in texts if text and folded(text) not in ("cycles", "1", "text", "texte")]
    if units == list(row.cells[:1]) and len(header) > 1 and _ALSO_WORDS.fullmatch(folded(units[0])):
        return False  # a row that is named N or S
    return bool(units) and all(map(is_unit, units))


def unit_in(row: Row, column: Column) -> str:
    text = cell_text(row.cells[column.index]) if column.index < len(row.cells) else ""
    return bare_unit(text) if text != column.header and is_unit(bare_unit(text)) else ""


def owner_of_units(column: Column) -> str | None:
    """For a column of units, the name of the column that they are of, or "" if it does not say; else None."""
    match = re.fullmatch(
        rf"{_UNIT_WORD}(?:[\s_.]+(?:of |du |de la |de )?(?P<after>.+))?|(?P<before>.+?)[\s_.]+(?:units?|unites?)",
        column.name,
    )
    return None if match is None else re.sub(r"^\d+$", "", match["after"] or match["before"] or "")


class Stated(NamedTuple):
    """A unit that a title names. It is `labelled` if the title calls it the unit."""

    line: int
    unit: str
    labelled: bool


def stated_units(titles: Sequence[Row]) -> list[Stated]:
    found = []
    for row in titles:
        text = " ".join(dict.fromkeys(cell_text(cell) for cell in row.cells if cell != ""))[:500]
        if not any(map(looks_numeric, row.cells)):  # else it is the unit of that number
            words = re.finditer(
                r"(?i)(?:\b(units?|unit[ée]s?)\s*[:=]?\s*[(\[]?|\b(?:en|in)\s+|[(\[])([^\s,;()\[\]]+)", text
            )
            units = [(word[2].rstrip(".:"), bool(word[1])) for word in words]
            found += [Stated(row.line, unit, labelled) for unit, labelled in units if bare_unit(unit) and is_unit(unit)]
    return found
