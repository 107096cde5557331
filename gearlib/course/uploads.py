"""What goes up to a platform: an archive with a file for each student, and the marks in the form that it imports."""

import io
import re
import zipfile
from collections.abc import Mapping
from typing import Any, NamedTuple

from gearlib.course.listings import ITEMS, Listing, points_of
from gearlib.course.roster import Student
from gearlib.tables.cells import folded
from gearlib.text import listed, quoted, say


def archive(files: Mapping[str, bytes]) -> bytes:
    """The same files give the same bytes."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as zipped:
        for name, file in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            zipped.writestr(entry, file, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def moodle_folder(name: str, participant: str) -> str:
    """Moodle splits this at its underscores, and goes by the number."""
    plain = " ".join(re.sub(r"[^\w\s'’-]|_", " ", name).split())[:80] or "Participant"
    return f"{plain}_{participant}_assignsubmission_file_/"


def listed_place(listing: Listing, student: Student) -> str | None:
    """What to put before a file's name for the platform to hand it to this student, if the list alone tells."""
    participant = listing.accounts.get(student.id, {}).get("participant")
    return moodle_folder(student.name, re.sub(r"\D", "", participant)) if participant else None


class Import(NamedTuple):
    headers: list[str]
    rows: list[list[Any]]
    notes: list[str]


def _item(listing: Listing, titles: list[str], most: float) -> tuple[str | None, float, list[str]]:
    """The platform's own column for these marks, if it has one, and the points that it is out of."""
    pattern = ITEMS.get(listing.platform)
    known = {heading: found["title"] for heading in listing.items if pattern and (found := pattern.fullmatch(heading))}
    for heading, title in known.items():
        if {folded(heading), folded(title)} & set(map(folded, titles)):
            out_of = listing.items[heading] or most
            note = say("The marks go to its column {title}, out of {most}.", title=quoted(title), most=out_of)
            return heading, out_of, [note]
    note = say("The marks go to a column {title}, out of {most}.", title=quoted(titles[0]), most=most)
    others = say("Name another with --item; the list has {titles}.", titles=listed(map(quoted, known.values())))
    return None, most, [f"{note} {others}" if known else note]


def marks_to_import(listing: Listing, points: Mapping[Student, float | None], most: float, titles: list[str]) -> Import:
    """A student without points gets an empty cell. Points are scaled to what the platform's column is out of."""
    heading, out_of, notes = _item(listing, titles, most)
    theirs, platform = listing.headings, listing.platform
    students = [(s, listing.accounts[s.id], earned) for s, earned in points.items() if s.id in listing.accounts]

    def scaled(earned: float | None, to: float) -> float | None:
        return None if earned is None else round(earned * to / most + 1e-9, 2)  # halves go up

    def cells(account: Mapping[str, str], roles: list[str]) -> list[str]:
        return [account.get(role, "") for role in roles]

    if {"participant", "grade", "modified"} <= theirs.keys():
        roles: list[str] = [role for role in ("participant", "name", "most", "modified") if role in theirs]
        rows = [
            [*cells(own, roles), scaled(earned, points_of(own.get("most")) or most)]
            for _, own, earned in students
            if "participant" in own
        ]
        advice = (
            "In the activity, choose “Upload grading worksheet”, and allow it to update records that were modified "
            "more recently."
        )
        return Import([*map(theirs.__getitem__, roles), theirs["grade"]], rows, [say(advice)])
    if platform == "Canvas":  # which imports English headings only
        headers = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", heading or titles[0]]
        roles = ["number", "student_id", "login", "section"]
        rows = [[s.name, *cells(own, roles), scaled(earned, out_of)] for s, own, earned in students]
        return Import(headers, [["Points Possible", "", "", "", "", out_of], *rows], notes)
    roles = [role for role in ("last", "first", "student_id", "login", "email") if role in theirs]
    rows = [[*cells(own, roles), scaled(earned, out_of)] for _, own, earned in students]
    headers = [theirs[role] for role in roles]
    if platform == "Brightspace":
        title = heading.partition(" <")[0] if heading else f"{titles[0]} Points Grade"
        return Import([*headers, title, theirs.get("end", "End-of-Line Indicator")], [[*r, "#"] for r in rows], notes)
    return Import([*headers, heading or titles[0]], rows, notes)
