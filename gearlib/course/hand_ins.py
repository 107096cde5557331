"""What the name that a platform gives to a downloaded file says: who handed it in, and when."""

import re
from pathlib import PurePosixPath
from typing import NamedTuple

from gearlib.course.uploads import moodle_folder
from gearlib.tables.cells import folded

_MOODLE = re.compile(r"(?P<name>.*?)_(?P<account>\d{1,12})_assignsubmission_(?P<plugin>[a-z]+)")
_CANVAS = re.compile(r"(?P<name>[^_]*)_(?P<late>LATE_|late_)?(?P<account>\d{1,18})_(?P<file>\d{1,18})_")
_BRIGHTSPACE = re.compile(r"(?P<account>\d+)-\d+ ?- ?(?P<name>.+?) ?- (?P<date>(?:(?! - ).)*\d{4}(?:(?! - ).)*)")
_BLACKBOARD = re.compile(r"(?P<before>.+?)_(?:attempt|tentative)_(?P<date>\d{4}(?:-\d\d){5})(?P<rest>.*)")
_MONTHS = ["jan", "feb|fev", "mar", "apr|avr", "may|mai", "jun|juin", "jul|juil", "aug|aou", "sep", "oct", "nov", "dec"]


class HandIn(NamedTuple):
    platform: str
    account: str  # the platform's number for the student; for Blackboard, a title that ends in their user name
    name: str = ""
    when: tuple[int, ...] = ()  # orders the attempts; empty if the platform gives only the last
    late: bool = False
    place: str | None = None  # what to put before a file's name for the platform to hand it to the same student
    is_receipt: bool = False  # the platform's own record of the attempt


def _brightspace_date(text: str) -> tuple[int, ...]:
    """As in Sep 24, 2024 926 PM, or 24 septembre 2024 21 h 26."""
    date = re.fullmatch(r"(.*?)(\d{4})\D+(\d{1,2})\D{0,3}(\d\d)\s*([ap])?.*", folded(text))
    day = date and re.search(r"\d+", date[1])
    month = date and next((n for n, names in enumerate(_MONTHS, 1) if re.search(rf"\b({names})", date[1])), None)
    if not (date and day and month):
        return ()
    hour = int(date[3]) % 12 + 12 * (date[5] == "p") if date[5] else int(date[3])
    return int(date[2]), month, int(day[0]), hour, int(date[4])


def _said_by(part: str, is_a_file: bool) -> HandIn | None:
    if found := _MOODLE.match(part):
        place = moodle_folder(found["name"], found["account"])
        return HandIn("Moodle", found["account"], found["name"], place=place, is_receipt=found["plugin"] != "file")
    if found := _BLACKBOARD.match(part):
        when = tuple(map(int, found["date"].split("-")))
        return HandIn("Blackboard", found["before"], when=when, is_receipt=found["rest"] == ".txt")
    if found := _BRIGHTSPACE.match(part):
        place = found[0] + (" - " if part != found[0] else "/")
        return HandIn("Brightspace", found["account"], found["name"], _brightspace_date(found["date"]), place=place)
    if is_a_file and (found := _CANVAS.match(part)):  # whose files are numbered as they arrive
        return HandIn("Canvas", found["account"], found["name"], (int(found["file"]),), bool(found["late"]), found[0])
    return None


def hand_in_of(path: PurePosixPath) -> HandIn | None:
    """The outermost name counts: those within it are the student's to choose."""
    last = len(path.parts) - 1
    said = (_said_by(part[:300], n == last or part.lower().endswith(".zip")) for n, part in enumerate(path.parts))
    return next(filter(None, said), None)
