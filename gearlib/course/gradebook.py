"""Grade a class, and write the gradebook, the feedback and what goes back to the platform."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from gearlib.course import class_results, decisions, uploads
from gearlib.course.collecting import Collection, Grade
from gearlib.course.downloads import returned_files
from gearlib.course.feedback import feedback_page, typeset_texts
from gearlib.course.handouts import prose
from gearlib.course.key import FILE, Key
from gearlib.course.owners import Directory
from gearlib.course.roster import read_roster
from gearlib.errors import InputError
from gearlib.files import file_errors
from gearlib.outputs import check_output, earlier_name, sole_run, write_results, write_whole
from gearlib.reports.spreadsheets import check_destination, spreadsheet
from gearlib.tables.reading import Source, name_of
from gearlib.text import joined, language_of, say

if TYPE_CHECKING:
    import pandas as pd


class Graded(NamedTuple):
    grades: dict[str, Grade]  # by id
    notes: list[str]  # everything that the teacher should look at; what needs a decision comes first
    gradebook: Path

    def to_frame(self) -> "pd.DataFrame":
        """The gradebook, with a row per student."""
        import pandas as pd

        headers, rows = _gradebook(list(self.grades.values()), None)
        return pd.DataFrame([dict(zip(headers, row, strict=False)) for row in rows], columns=headers).set_index("id")


def _gradebook(grades: Sequence[Grade], most: float | None) -> tuple[list[str], list[list[object]]]:
    marks = next((g.marks for g in grades if g.marks), [])
    most = most or float(sum(mark.out_of for mark in marks))
    rows: list[list[object]] = [
        [*g.student, g.status, g.points, most, g.file, " ".join(g.notes), *(float(m.points) for m in g.marks)]
        for g in grades
    ]
    return ["id", "name", "status", "points", "out_of", "file", "notes", *(mark.name for mark in marks)], rows


def stored_key(returned: Path, key: str | Path | None) -> tuple[Key, Path]:
    """And its file."""
    with file_errors(returned, "read"):
        if not (returned.is_dir() or returned.is_file()):
            raise InputError(str(returned), "no such folder or zip archive")
    place = Path(key or (returned.parent if returned.is_file() else returned))
    for path in (place, place / FILE, place / "teacher" / FILE):
        if path.is_file():
            return Key.read(path), path
    reason = "there is no teacher/key.json in {folder}. Name the folder that assign wrote"
    raise InputError("--key", reason, folder=place)


def _take_listing(key: Key, roster: Source, sheet: str | None, headings: Mapping[str, str] | None) -> list[str]:
    listed = read_roster(roster, sheet, headings)
    if not listed.listing.platform:
        raise InputError(name_of(roster), "this is not a list as Moodle, Canvas, Brightspace or Blackboard exports it")
    key.listing, unknown = Directory(key).listing_from(listed)
    absent = [student.called for id_, (student, _) in key.students.items() if id_ not in key.listing.accounts]
    told = {"On this list, but without a handout: {names}.": unknown, "Not found on this list: {names}.": absent}
    return [say(words, names=joined(names)) for words, names in told.items() if names]


def _for_the_platform(
    key: Key, grades: Sequence[Grade], feedback: Mapping[str, bytes], book: Path, item: str | None
) -> tuple[dict[Path, bytes], list[str]]:
    files, notes, listing = dict[Path, bytes](), list[str](), key.listing
    sources = Counter(g.hand_in.platform for g in grades if g.hand_in)
    platform = sources.most_common(1)[0][0] if sources else listing.platform
    places = {g.student.id: (g.hand_in and g.hand_in.place) or uploads.listed_place(listing, g.student) for g in grades}
    if pages := {
        f"{place}{key.file_stem(None)}-feedback.html": feedback[id_] for id_, place in places.items() if place
    }:
        path = book.with_name(f"feedback-{platform.lower()}.zip")
        files[path] = uploads.archive(pages)
        notes.append(
            say("Upload {path} to {platform}: it hands each student their feedback.", path=path, platform=platform)
        )
    elif platform:
        notes.append(
            say("No archive of feedback can be made for {platform}. Hand out the pages one by one.", platform=platform)
        )
    if listing.platform:
        titles = [item] if item else [" ".join(prose(key.assignment.title).split()), key.name]
        marks = uploads.marks_to_import(listing, {g.student: g.points for g in grades}, key.assignment.points, titles)
        path = book.with_name(f"{book.stem}-{listing.platform.lower()}.csv")
        files |= spreadsheet(path, marks.headers, marks.rows)
        notes.append(
            " ".join([say("Import {path} into {platform}.", path=path, platform=listing.platform), *marks.notes])
        )
    elif platform or item:
        notes.append(say("For a file of marks that the platform imports, give its own class list with --roster."))
    return files, notes


def grade(
    folder: str | Path,
    key: str | Path | None = None,
    output: str | Path | None = None,
    lang: str | None = None,
    *,
    item: str | None = None,
    marks: Mapping[str, float | str | None] | None = None,
    roster: Source = None,
    sheet: str | None = None,
    headings: Mapping[str, str] | None = None,
) -> Graded:
    """What `gearlib grade` does. The feedback goes beside the gradebook, by default in the handouts' language.

    Parameters
    ----------
    folder : a folder of returned notebooks, or a platform's download as a zip archive
    key : the folder that `assign` wrote
    item : the platform's column for these marks; by default the assignment's title. It is remembered
    marks : by id, points that you give in place of the computed ones. They are remembered; None takes one back
    roster : the platform's class list, if the handouts were set from another

    Examples
    --------
    >>> from gearlib.course import assign, grade
    >>> import pandas as pd
    >>> _ = assign("worm_drive", pd.DataFrame({"id": ["007"], "name": ["Student A"]}), 1, "week2")
    >>> grade("week2").grades["007"].points
    0.0
    """
    source = Path(folder)
    stored, path = stored_key(source, key)
    book = check_destination(output or path.parent / "grades.xlsx", path.with_suffix(".xlsx"), roster)
    teacher = path.parent.resolve()

    def is_ours(file: Path) -> bool:
        is_the_teachers = teacher != source.resolve() and teacher in file.resolve().parents
        return is_the_teachers or (file.suffix == ".zip" and file.name.startswith(("feedback-", "handouts")))

    with language_of(lang or stored.language):
        earlier_decisions = decisions.Decisions.read(path.with_name(decisions.FILE))
        decided = earlier_decisions.with_changes(stored, item, marks or {})
        unmatched = [] if roster is None else _take_listing(stored, roster, sheet, headings)
        collected, texts = Collection(stored, returned_files(source, is_ours)), typeset_texts(stored)
        grades, strays = list(collected.grades.values()), [*collected.strays, *unmatched]
        for id_, points in decided.marks.items():
            collected.grades[id_].decided = points
            collected.grades[id_].notes.append(say("Marked by the teacher."))
        feedback = {g.student.id: feedback_page(g, stored, texts) for g in grades}
        files, advice = _for_the_platform(stored, grades, feedback, book, decided.item)
        files |= {
            book.parent / "feedback" / f"{stored.file_stem(g.student)}.html": feedback[g.student.id] for g in grades
        }
        title = prose(stored.assignment.title)
        files[book.with_name(f"{book.stem}-summary.html")] = class_results.as_page(title, grades, strays)
        notes = [say("To decide: {what}", what=one) for one in class_results.decisions(grades, strays)]
        notes += [say("Give a mark of your own with --mark ID=POINTS.")] * bool(notes)
        notes += [*class_results.remarks(grades), *advice]
        if decided.marks and earlier_decisions.out_of not in (None, decided.out_of):
            note = "The total has changed from {before} to {now} points. Your own marks keep their share of it."
            notes.append(say(note, before=earlier_decisions.out_of, now=decided.out_of))
        for written in files:
            check_output(written, [source, roster])
        books = spreadsheet(book, *_gradebook(grades, stored.assignment.points))
        if decided != earlier_decisions:
            books[path.with_name(decisions.FILE)] = decided.to_bytes()
        with sole_run(book):
            if book.exists():  # the teacher may have corrected it
                with file_errors(book, "read"):
                    books[earlier := earlier_name(book)] = book.read_bytes()
                notes.append(say("The earlier gradebook is kept as {path}.", path=earlier))
            write_whole(books)
            write_results(files)
    return Graded(collected.grades, notes, book)
