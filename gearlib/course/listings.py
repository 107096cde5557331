"""Which platform a class list comes from, and what must be kept of it to send files and marks back there."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from gearlib.tables.cells import cell_text, folded
from gearlib.tables.headings import Column, column_of
from gearlib.tables.user_table import UserTable, label_of

EMAILS = [
    "email address",
    "adresse de courriel",
    "email",
    "e-mail",
    "courriel",
    "mail",
    "adresse e-mail",
    "adresse mail",
]
LOGINS = ("username", "nom d'utilisateur", "login")
_OF_BRIGHTSPACE = [
    "orgdefinedid",
    "org defined id",
    "code defini par l'organisation",
    "id defini par l'organisation",
    "identifiant defini par l'organisation",
]
STUDENT_NUMBERS = (
    *["id number", "numero d'identification", "student number", "numero etudiant", "numero d'etudiant", "n° etudiant"],
    *[
        "no etudiant",
        "num etudiant",
        "code etudiant",
        "id etudiant",
        "cod etu",
        "code apogee",
        "code nip",
        "nip",
        "ine",
    ],
    *("code permanent", *_OF_BRIGHTSPACE),
)
# The headings under which each platform gives what its import needs, as patterns of their plain forms.
_ROLES = {
    "Moodle": {
        "name": "full name|nom complet",
        "student_id": "id number|numero d'identification",
        "email": "email address|adresse de courriel",
        "grade": "grade|note",
        "most": "maximum grade|note maximale",
        "modified": r"last modified \(grade\)|derniere modification \(note\)",
    },
    "Canvas": {
        "name": "student|etudiant|eleve",
        "number": "id",
        "student_id": r"sis user id|id.*utilisateur.*sis",
        "login": r"sis login id|id.*connexion.*sis",
        "section": "section",
    },
    "Brightspace": {
        "student_id": "|".join(_OF_BRIGHTSPACE),
        "login": "username|nom d'utilisateur",
        "end": "end-of-line indicator|indicateur de fin de ligne",
    },
    "Blackboard": {
        "last": "last name|nom|nom de famille",
        "first": "first name|prenom",
        "login": "username|nom d'utilisateur",
        "student_id": "student id|code etudiant|id etudiant",
        "seen": "last access|dernier acces|availability|disponibilite",
    },
}
# The title of a column of marks, and the points that it is out of.
ITEMS = {
    "Canvas": re.compile(r"(?P<title>.+) \(\d+\)"),
    "Brightspace": re.compile(r"(?P<title>.+?) (Points Grade|Note en points)( <.*?MaxPoints ?: ?(?P<most>[\d.,]+).*)?"),
    "Blackboard": re.compile(r"(?P<title>.+?) \[[^\d]*(?P<most>\d[\d.,]*)[^|]*\|\d+"),
}


@dataclass
class Listing:
    """No other marks of the students are kept."""

    platform: str = ""
    headings: dict[str, str] = field(default_factory=dict)  # by role, as the platform wrote them
    items: dict[str, float | None] = field(default_factory=dict)  # its columns of marks, with their points
    accounts: dict[str, dict[str, str]] = field(default_factory=dict)  # by id, then by role

    def joined(self, later: "Listing") -> "Listing":
        """With a later list, which may be that of another group."""
        if later.platform != self.platform:
            return later if later.platform else self
        accounts = self.accounts | {id_: self.accounts.get(id_, {}) | own for id_, own in later.accounts.items()}
        return Listing(self.platform, self.headings | later.headings, self.items | later.items, accounts)


def points_of(text: str | None) -> float | None:
    return float(text.replace(",", ".")) or None if text and re.fullmatch(r"\d{1,9}([.,]\d+)?", text) else None


def participant_column(table: UserTable) -> Column | None:
    """That of Moodle's grading worksheet."""
    first = table.columns[0]
    is_one = all(re.fullmatch(r"Participant\s?\d+", cell_text(row.cells[first.index])) for row in table.rows)
    return first if is_one else None


def _columns(table: UserTable, roles: Mapping[str, str]) -> dict[str, Column]:
    plain = {folded(column.header).replace("’", "'"): column for column in table.columns}
    found = {role: [c for name, c in plain.items() if re.fullmatch(one, name)] for role, one in roles.items()}
    return {role: columns[0] for role, columns in found.items() if columns}


def _platform(table: UserTable) -> tuple[str, dict[str, Column]]:
    of = {platform: _columns(table, roles) for platform, roles in _ROLES.items()}
    if participants := participant_column(table):
        return "Moodle", of["Moodle"] | {"participant": participants}
    canvas = of["Canvas"].keys()
    has_points = any(folded(label_of(row)).startswith("points possible") for row in table.rows[:3])
    if {"number", "section"} <= canvas and (has_points or canvas & {"student_id", "login"}):
        return "Canvas", of["Canvas"]
    if "student_id" in of["Brightspace"] or {"login", "end"} <= of["Brightspace"].keys():
        return "Brightspace", of["Brightspace"]
    if {"login", "seen"} <= of["Blackboard"].keys():
        return "Blackboard", {role: column for role, column in of["Blackboard"].items() if role != "seen"}
    if "email" in of["Moodle"] and any(column_of(0, c.header).name in ("first name", "prenom") for c in table.columns):
        return "Moodle", {role: column for role, column in of["Moodle"].items() if role in ("student_id", "email")}
    return "", {
        role: column for role, names in (("login", LOGINS), ("email", EMAILS)) if (column := table.column(*names))
    }


def recognised(table: UserTable) -> tuple[Listing, dict[int, dict[str, str]]]:
    """The listing without its students, and the account on each line."""
    platform, columns = _platform(table)
    listing = Listing(platform, {role: column.header for role, column in columns.items()})
    possible = next((row for row in table.rows[:3] if folded(label_of(row)).startswith("points possible")), None)
    for column in table.columns if platform in ITEMS else ():
        if item := ITEMS[platform].fullmatch(column.header):
            most = cell_text(possible.cells[column.index]) if possible else item.groupdict().get("most")
            listing.items[column.header] = points_of(most)
    kept = {role: column.index for role, column in columns.items() if role not in ("grade", "end")}
    return listing, {row.line: {role: cell_text(row.cells[at]) for role, at in kept.items()} for row in table.rows}
