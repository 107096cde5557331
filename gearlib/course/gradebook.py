"""Match returned notebooks with the class, mark them, and write the gradebook and the feedback."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from gearlib.course.handouts import mark_of, prose
from gearlib.course.key import FILE, Key
from gearlib.course.marking import Mark, marks
from gearlib.course.roster import Student
from gearlib.course.submissions import Submission, read_submission
from gearlib.errors import InputError
from gearlib.files import file_errors
from gearlib.outputs import earlier_name, sole_run, write_results, write_whole
from gearlib.reports import pages
from gearlib.reports.spreadsheets import check_destination, spreadsheet
from gearlib.text import language_of, say


@dataclass
class Grade:
    """`status` is graded, renamed, unexecuted, missing or damaged. The last two have no marks."""

    student: Student
    status: str = "missing"
    file: str = ""
    notes: list[str] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)

    @property
    def points(self) -> float | None:
        return round(float(sum(mark.points for mark in self.marks)), 6) if self.marks else None


class Graded(NamedTuple):
    grades: dict[str, Grade]  # by id
    notes: list[str]  # everything that the teacher should look at
    gradebook: Path


def _named_by(path: Path, key: Key) -> str | None:
    """The id in a file's name, to which a course platform may have added."""
    stem = path.stem.casefold()
    found = [
        s
        for slug, s in key.by_slug.items()
        if slug in stem and re.search(rf"(?<![^\W_]){re.escape(slug)}(?![^\W_])", stem)
    ]
    found = [s for s in found if key.file_stem(s).casefold() in stem] or (found if len(found) == 1 else [])
    return max(found, key=lambda student: len(student.slug)).id if found else None


def _owner(submission: Submission, named: str | None, key: Key) -> str:
    """What a notebook says of itself counts before its name, since its data are that student's."""
    stamp = submission.stamp
    owner = str(stamp.get("id", "")) if stamp else named
    if owner is None or owner not in key.students:
        raise InputError(str(submission.path), "this belongs to no student of the list")
    if stamp and stamp.get("mark") != mark_of(key.name, key.assignment, key.students[owner][1].data):
        raise InputError(str(submission.path), "this is another assignment, or was set with another seed")
    return owner


def _collected(
    folder: Path, key: Key, teacher: Path, grades: dict[str, Grade], notes: list[str]
) -> dict[str, list[Submission]]:
    found: dict[str, list[Submission]] = {}
    for path in sorted(folder.rglob("*")):
        parts = path.relative_to(folder).parts
        ours = teacher != folder.resolve() and teacher in path.resolve().parents
        if not path.is_file() or ours or any(part.startswith((".", "__MACOSX")) for part in parts):
            continue
        if ".ipynb" not in path.name.lower() and path.suffix.lower() not in (".json", ".txt", ".zip", ".pdf", ".py"):
            continue
        named = _named_by(path, key)
        try:
            submission = read_submission(path)
            owner = _owner(submission, named, key)
        except InputError as error:
            if named is not None:
                grades[named].status = "damaged"
            if path.name != FILE:
                (notes if named is None else grades[named].notes).append(f"{Path(*parts)}: {error.reason}")
            continue
        found.setdefault(owner, []).append(submission)
        if named not in (None, owner):
            note = say("{file} holds the handout of {id}.", file=Path(*parts), id=owner)
            grades[named or owner].notes.append(note)
    return found


def _mark(grade: Grade, submissions: list[Submission], key: Key, folder: Path) -> None:
    student, variant = key.students[grade.student.id]
    own_name = f"{key.file_stem(student)}.ipynb"

    def merit(one: Submission) -> tuple[bool, int, float]:
        answered = sum(map(bool, one.answers.values()))
        return _named_by(one.path, key) in (None, student.id), answered, one.path.stat().st_mtime

    chosen = max(submissions, key=merit)
    grade.file, grade.marks = str(chosen.path.relative_to(folder)), marks(key.assignment, variant.data, chosen.answers)
    grade.status = (
        "unexecuted" if chosen.unrun or not chosen.answers else "graded" if chosen.path.name == own_name else "renamed"
    )
    if chosen.unrun:
        grade.notes.append(
            say("Not run, so that only a typed number can count: {names}.", names=", ".join(chosen.unrun))
        )
    if chosen.stamp.get("solution"):
        grade.notes.append(say("This is the teacher's worked solution."))
    for other in (other for other in submissions if other is not chosen):
        grade.notes.append(say("{file} is a second copy, and was not graded.", file=other.path.relative_to(folder)))


def _feedback(grade: Grade, key: Key) -> bytes:
    assignment = key.assignment
    total = (
        say("{points} of {most} points.", points=grade.points, most=assignment.points)
        if grade.marks
        else say("No readable notebook was handed in.")
    )
    rows = [
        (
            re.sub(r"[`$*]", "", mark.text),
            mark.given,
            mark.expected,
            pages.Verdict(
                say("{points} / {most}", points=float(mark.points), most=float(mark.out_of)),
                mark.passed,
            ),
            mark.feedback,
        )
        for mark in grade.marks
    ]
    headers = (say("Question"), say("Yours"), say("Expected"), say("Points"), say("Remark"))
    blocks = [
        *map(pages.paragraph, (grade.student.name, grade.student.id, total)),
        pages.table(headers, rows) * bool(rows),
    ]
    return pages.page(prose(assignment.title), *blocks)


def grade(
    folder: str | Path, key: str | Path | None = None, output: str | Path | None = None, lang: str | None = None
) -> Graded:
    """What `gearlib grade` does. The feedback goes beside the gradebook, by default in the handouts' language.

    Examples
    --------
    >>> from gearlib.course import assign, grade
    >>> import pandas as pd
    >>> _ = assign("worm_drive", pd.DataFrame({"id": ["007"], "name": ["Student A"]}), 1, "week2")
    >>> grade("week2").grades["007"].points
    0.0
    """
    folder, place = Path(folder), Path(key or folder)
    if not folder.is_dir():
        raise InputError(str(folder), "no such folder")
    path = next((p for p in (place, place / FILE, place / "teacher" / FILE) if p.is_file()), None)
    if path is None:
        raise InputError(
            "--key", "there is no teacher/key.json in {folder}. Name the folder that assign wrote", folder=place
        )
    stored, book = Key.read(path), check_destination(output or path.parent / "grades.xlsx", path.with_suffix(".xlsx"))
    grades, notes = {id_: Grade(student) for id_, (student, _) in stored.students.items()}, list[str]()
    with language_of(lang or stored.language):
        for id_, submissions in _collected(folder, stored, path.parent.resolve(), grades, notes).items():
            _mark(grades[id_], submissions, stored, folder)
        feedback = {
            book.parent / "feedback" / f"{stored.file_stem(g.student)}.html": _feedback(g, stored)
            for g in grades.values()
        }
        for g in grades.values():
            if g.status != "graded" or g.notes:
                notes.append(" ".join([f"{g.student.id}: {say(g.status)}.", *g.notes]))
    names = next(([mark.name for mark in g.marks] for g in grades.values() if g.marks), [])
    most = stored.assignment.points
    rows = (
        [
            *g.student,
            g.status,
            g.points,
            most,
            g.file,
            " ".join(g.notes),
            *(float(m.points) for m in g.marks),
        ]
        for g in grades.values()
    )
    sheet = spreadsheet(book, ["id", "name", "status", "points", "out_of", "file", "notes", *names], rows)
    with sole_run(book):
        if book.exists():  # the teacher may have corrected it
            with file_errors(book, "read"):
                sheet[earlier := earlier_name(book)] = book.read_bytes()
            notes.append(say("The earlier gradebook is kept as {path}.", path=earlier))
        write_whole(sheet)
        write_results(feedback)
    return Graded(grades, notes, book)
