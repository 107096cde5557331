"""The class list."""

import hashlib
import re
from collections.abc import Mapping
from typing import NamedTuple

from gearlib.course import listings
from gearlib.course.listings import EMAILS, LOGINS, STUDENT_NUMBERS, Listing
from gearlib.errors import InputError
from gearlib.files import safe_name
from gearlib.tables.cells import Row, cell_text, folded
from gearlib.tables.headings import Column
from gearlib.tables.reading import Layout, Options, Source, missing_column, read_table
from gearlib.tables.user_table import UserTable, label_of
from gearlib.text import listed, quoted, say

MOST_STUDENTS = 5000
_RANKS = ("numero", "n°", "no")
_FORMAT_1_IDS = ("id", "student id", "student_id", "identifiant", "matricule")
_IDS = (*_FORMAT_1_IDS, *STUDENT_NUMBERS, *_RANKS, *LOGINS, *EMAILS, "identifier")
_FIRST_NAMES = ["first name", "prenom", "firstname", "given name", "prenom usuel", "prenoms", "lib pr1 ind"]
_LAST_NAMES = [
    "last name",
    "surname",
    "nom de famille",
    "lastname",
    "family name",
    "nom d'usage",
    "nom usuel",
    "lib nom usu ind",
    "nom patronymique",
    "nom de naissance",
    "lib nom pat ind",
]
_WHOLE_NAMES = [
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
]
_NO_STUDENT = re.compile(
    r"((total|effectif)(\W+\d.*)?|points possibles?|student, test|test student|etudiant, test|test, etudiant|muted|"
    r"manual posting|publication manuelle)\W*"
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

    @property
    def called(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id


class Roster(NamedTuple):
    students: list[Student]
    notes: list[str]
    former_ids: dict[str, str]  # where format 1 of the key may have another id for the student
    listing: Listing


def _name_columns(table: UserTable) -> list[list[Column]]:
    """For each part of a name, the columns that may hold it: few students have a married name."""
    first, last, whole = (
        [column for name in names if (column := table.column(name))]
        for names in (_FIRST_NAMES, _LAST_NAMES, _WHOLE_NAMES)
    )
    if first and (family := last + [column for column in whole if column.name in ("nom", "name")]):
        return [first, family]
    return [part for part in ([whole[:1]] if whole else [first, last]) if part]


def _is_rank(table: UserTable, column: Column) -> bool:
    return [cell_text(cell) for cell in table.cells(column)] == [str(n) for n in range(1, len(table.rows) + 1)]


def _id_column(table: UserTable) -> Column | None:
    """The first that every student has, and that is no mere count of the rows."""
    found = [column for name in _IDS if (column := table.column(name)) and table.cells(column)]
    participants = listings.participant_column(table)  # these numbers change from one activity to the next
    found.sort(key=lambda column: column == participants)
    complete = [column for column in found if len(table.cells(column)) == len(table.rows)] or found
    better = [
        c
        for c in complete
        if not (c.name in _RANKS and _is_rank(table, c)) and c.name not in EMAILS and c != participants
    ]
    return next(iter(better or complete), None)


def _plain_heading(name: str) -> str:
    return name.replace("’", "'").replace("_", " ")


def _table(source: Source, sheet: str | None, named: Mapping[str, str]) -> UserTable:
    for name in named.keys() - {"id", "name", "first name", "last name"}:
        reason = "{value} is not possible; allowed: {allowed}"
        raise InputError("--heading", reason, value=quoted(name), allowed="id, name, first_name, last_name")
    known = {*_IDS, *_FIRST_NAMES, *_LAST_NAMES, *_WHOLE_NAMES}
    layout = Layout(say("the columns id and name"), lambda name: _plain_heading(name) in known, has_units=False)
    table = read_table(source, layout, Options("point", sheet, named))
    table.columns = [column._replace(name=_plain_heading(column.name)) for column in table.columns]
    if len(table.rows) > MOST_STUDENTS:
        raise InputError(table.name, "too many rows: the limit is {most}", most=MOST_STUDENTS)
    return table


def _id(table: UserTable, row: Row, ids: Column) -> str:
    id_ = table.text(row, ids)
    if row.fault:
        raise table.error(row, None, say("it has more cells than the header. A name with a comma needs quotes"))
    if not 0 < len(id_) <= 100 or not id_.isprintable():
        raise table.error(row, ids, say("an id has 1 to 100 characters, on one line"))
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", id_, re.IGNORECASE):
        reason = "a spreadsheet has rounded this id. Export the list again, and do not save it from the spreadsheet"
        raise table.error(row, ids, say(reason))
    return id_


def read_roster(source: Source, sheet: str | None = None, headings: Mapping[str, str] | None = None) -> Roster:
    named = {name.replace("_", " "): heading for name, heading in (headings or {}).items()}
    table = _table(source, sheet, named)
    listing, accounts = listings.recognised(table)
    if others := [row for row in table.rows if _NO_STUDENT.fullmatch(folded(label_of(row)))]:
        table.rows = [row for row in table.rows if row not in others]
        if not table.rows:
            raise InputError(table.name, "there is no row of data, only totals, statistics or limits")
        labels = listed(quoted(label_of(row)) for row in others)
        table.notes.append(say("These lines are no students, and are left out: {labels}.", labels=labels))
    ids = table.column("id") if "id" in named else _id_column(table)
    whole = table.column("name") if "name" in named and "first name" not in named else None
    names = [[whole]] if whole else _name_columns(table)
    if not names and (participants := listings.participant_column(table)):  # marked anonymously
        names = [[participants]]
    if ids is None or not names:
        raise missing_column(table, "id" if ids is None else "name")
    if len(table.columns) > 2:
        note = "The ids are taken from the column {ids}, and the names from {names}. Name others with --heading."
        headers = listed(quoted(column.header) for part in names for column in part)
        table.notes.append(say(note, ids=quoted(ids.header), names=headers))
    students, lines, former = [], dict[str, int](), {}
    for row in table.rows:
        id_ = _id(table, row, ids)
        if listing.platform == "Brightspace":  # which guards its ids from spreadsheets in this way
            id_ = id_.removeprefix("#") or id_
        if (first := lines.setdefault(folded(id_), row.line)) != row.line:
            raise table.error(row, ids, say("line {line} has the same id, apart from case and accents", line=first))
        name = " ".join(next(filter(None, (table.text(row, column) for column in part)), "") for part in names)
        if not name.strip():
            table.notes.append(say("Line {line} has no name, and is taken for a student all the same.", line=row.line))
        students.append(Student(id_, " ".join(name.split())[:200]))
        cell = row.cells[(table.column(*_FORMAT_1_IDS, "numero") or ids).index]
        former[id_] = cell if isinstance(cell, str) else f"{cell:.15g}"
        listing.accounts[id_] = accounts[row.line]
    return Roster(students, table.told, former, listing)
