"""The class list."""

import hashlib
import re
from pathlib import Path
from typing import NamedTuple

from gearlib.errors import InputError
from gearlib.files import safe_name
from gearlib.tables.reading import cell_text, folded, header_with, read_table
from gearlib.text import say

MOST_STUDENTS = 5000
_IDS = ("id", "student id", "student_id", "identifiant", "matricule", "numero")
_NAMES = ("first name", "prenom", "name", "nom", "last name", "surname", "full name")


class Student(NamedTuple):
    id: str
    name: str

    @property
    def slug(self) -> str:
        """The id for a file name. One that needs changing gets a hash too, so that no two ids meet."""
        if re.fullmatch(r"[A-Za-z0-9]([\w.-]{0,48}[A-Za-z0-9])?", self.id, re.ASCII):
            return self.id
        return f"{safe_name(self.id)}-{hashlib.sha256(self.id.encode()).hexdigest()[:8]}"


def read_roster(path: str | Path) -> tuple[list[Student], list[str]]:
    """The students, and a note for each row that is left out."""
    table = read_table(path, header_with(*_IDS, *_NAMES), say("the columns id and name"), "point", "total")
    ids, names = table.column(*_IDS), [column for name in _NAMES if (column := table.column(name))]
    if ids is None or not names:
        raise InputError(
            table.name, "no header was found; expected: {expected}", expected=say("the columns id and name")
        )
    if len(table.rows) > MOST_STUDENTS:
        raise InputError(table.name, "too many rows: the limit is {most}", most=MOST_STUDENTS)
    students, lines = [], dict[str, int]()
    for row in table.rows:
        id_, name = cell_text(row.cells[ids.index]), " ".join(cell_text(row.cells[column.index]) for column in names)
        if row.fault:
            raise table.error(row, None, say("it has more cells than the header. A name with a comma needs quotes"))
        if not 0 < len(id_) <= 100 or not id_.isprintable():
            raise table.error(row, ids, say("an id has 1 to 100 characters, on one line"))
        if (first := lines.setdefault(folded(id_), row.line)) != row.line:
            raise table.error(row, ids, say("line {line} has the same id, apart from case and accents", line=first))
        students.append(Student(id_, " ".join(name.split())[:200]))
    return students, table.skipped
