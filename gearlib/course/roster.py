"""The class list."""

import hashlib
import re
from collections.abc import Mapping
from typing import NamedTuple

from gearlib.errors import InputError
from gearlib.files import safe_name
from gearlib.tables.cells import cell_text, folded
from gearlib.tables.headings import Column
from gearlib.tables.reading import Layout, Options, Source, UserTable, label_of, missing_column, read_table
from gearlib.text import listed, quoted, say

MOST_STUDENTS = 5000
_RANKS = ("numero", "n°", "no")
_EMAILS = (
    "email address",
    "adresse de courriel",
    "email",
    "e-mail",
    "courriel",
    "mail",
    "adresse e-mail",
    "adresse mail",
)
_IDS = (
    *(
        "id",
        "student id",
        "student_id",
        "identifiant",
        "matricule",
        "id number",
        "numero d'identification",
        "numero d’identification",
    ),
    *(
        "student number",
        "numero etudiant",
        "numero d'etudiant",
        "n° etudiant",
        "no etudiant",
        "num etudiant",
        "code etudiant",
    ),
    *(
        "cod etu",
        "cod_etu",
        "code apogee",
        "code nip",
        "nip",
        "ine",
        "code permanent",
        "orgdefinedid",
        "org defined id",
    ),
    *_RANKS,
    *("username", "nom d'utilisateur", "login"),
    *_EMAILS,
)
_FIRST_NAMES = ("first name", "prenom", "firstname", "given name", "prenoms", "prenom usuel")
_LAST_NAMES = (
    "last name",
    "surname",
    "nom de famille",
    "lastname",
    "family name",
    "nom d'usage",
    "nom usuel",
    "nom patronymique",
)
_WHOLE_NAMES = (
    "full name",
    "nom complet",
    "name",
    "nom",
    "student",
    "student name",
    "etudiant",
    "nom prenom",
    "nom et prenom",
    "eleve",
)
_NO_STUDENT = re.compile(
    r"(total|effectif|points possible|points possibles|student, test|test student|etudiant, test|test, etudiant)\W*"
)


class Student(NamedTuple):
    id: str
    name: str

    @property
    def slug(self) -> str:
        """The id for a file name. One that needs changing gets a hash too, so that no two ids meet."""
        if re.fullmatch(r"[A-Za-z0-9]([\w.-]{0,48}[A-Za-z0-9])?", self.id, re.ASCII):
            return self.id
        return f"{safe_name(self.id)}-{hashlib.sha256(self.id.encode()).hexdigest()[:8]}"


class Roster(NamedTuple):
    students: list[Student]
    notes: list[str]
    former_ids: dict[str, str]  # where format 1 of the key may have another id for the student


def _name_columns(table: UserTable) -> list[Column]:
    first, last, whole = (table.column(*names) for names in (_FIRST_NAMES, _LAST_NAMES, _WHOLE_NAMES))
    if first and (family := last or table.column("nom", "name")):
        return [first, family]
    return [column for column in ([whole] if whole else [first, last]) if column]


def _is_rank(table: UserTable, column: Column) -> bool:
    return [cell_text(cell) for cell in table.cells(column)] == [str(n) for n in range(1, len(table.rows) + 1)]


def _id_column(table: UserTable) -> Column | None:
    """The first that every student has, and that is no mere count of the rows."""
    found = [column for name in _IDS if (column := table.column(name)) and table.cells(column)]
    complete = [column for column in found if len(table.cells(column)) == len(table.rows)] or found
    better = [c for c in complete if not (c.name in _RANKS and _is_rank(table, c)) and c.name not in _EMAILS]
    return next(iter(better or complete), None)


def read_roster(source: Source, sheet: str | None = None, headings: Mapping[str, str] | None = None) -> Roster:
    named = {name.replace("_", " "): heading for name, heading in (headings or {}).items()}
    for name in named.keys() - {"id", "name", "first name", "last name"}:
        raise InputError(
            "--heading",
            "{value} is not possible; allowed: {allowed}",
            value=quoted(name),
            allowed="id, name, first_name, last_name",
        )
    known = {*_IDS, *_FIRST_NAMES, *_LAST_NAMES, *_WHOLE_NAMES}
    table = read_table(
        source,
        Layout(say("the columns id and name"), known.__contains__, has_units=False),
        Options("point", sheet, named),
    )
    table.columns = [
        c._replace(name=re.sub("[’_]", lambda sign: "'" if sign[0] == "’" else " ", c.name)) for c in table.columns
    ]
    table.leave_out(lambda row: _NO_STUDENT.fullmatch(folded(label_of(row))))
    ids = table.column("id") if "id" in named else _id_column(table)
    names = (
        [column]
        if "name" in named and "first name" not in named and (column := table.column("name"))
        else _name_columns(table)
    )
    if ids is None or not names:
        raise missing_column(table, "id" if ids is None else "name")
    if len(table.rows) > MOST_STUDENTS:
        raise InputError(table.name, "too many rows: the limit is {most}", most=MOST_STUDENTS)
    if len(table.columns) > 2:
        note = "The ids are taken from the column {ids}, and the names from {names}; no other is read."
        table.notes.append(say(note, ids=quoted(ids.header), names=listed(quoted(column.header) for column in names)))
    students, lines, former = [], dict[str, int](), {}
    for row in table.rows:
        id_, name = table.text(row, ids), " ".join(table.text(row, column) for column in names)
        if row.fault:
            raise table.error(row, None, say("it has more cells than the header. A name with a comma needs quotes"))
        if not 0 < len(id_) <= 100 or not id_.isprintable():
            raise table.error(row, ids, say("an id has 1 to 100 characters, on one line"))
        if re.fullmatch(r"\d([.,]\d+)?E\+\d+", id_, re.IGNORECASE):
            raise table.error(
                row,
                ids,
                say(
                    "a spreadsheet has rounded this id. Export the list again, and do not save it from the spreadsheet"
                ),
            )
        if (first := lines.setdefault(folded(id_), row.line)) != row.line:
            raise table.error(row, ids, say("line {line} has the same id, apart from case and accents", line=first))
        if not name.strip():
            table.notes.append(say("Line {line} has no name, and is taken for a student all the same.", line=row.line))
        students.append(Student(id_, " ".join(name.split())[:200]))
        cell = row.cells[(table.column(*_IDS[:5], "numero") or ids).index]
        former[id_] = cell if isinstance(cell, str) else f"{cell:.15g}"
    return Roster(students, table.told, former)
