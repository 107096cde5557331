"""Write the handouts of a class, and the teacher's folder."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from gearlib.course import handouts
from gearlib.course.assignment import assignment_source, parse_assignment, proofread
from gearlib.course.handouts import mark_of
from gearlib.course.key import FILE, Key
from gearlib.course.roster import Roster, Student, read_roster
from gearlib.course.submissions import read_submission
from gearlib.course.variants import Variant, check_units, variant
from gearlib.errors import InputError
from gearlib.files import file_errors
from gearlib.outputs import check_output, sole_run, write_results, write_whole
from gearlib.reports.spreadsheets import spreadsheet
from gearlib.studies.parallel import progress
from gearlib.tables.cells import folded
from gearlib.tables.reading import Source, name_of
from gearlib.text import language, quoted, say


class Assigned(NamedTuple):
    handouts: dict[str, Path]  # by id
    notes: list[str]


def _opened(path: Path, wanted: Key) -> Key:
    if not path.exists():
        return wanted
    key = Key.read(path)
    if (key.name, key.source, key.seed, key.language) != (wanted.name, wanted.source, wanted.seed, wanted.language):
        reason = (
            "this folder was set with another assignment, seed or language ({name}, {seed}, {lang}). Choose a new one"
        )
        raise InputError(str(path.parent.parent), reason, name=key.name, seed=key.seed, lang=key.language)
    return key


def _check_handout(path: Path, key: Key, own: Variant) -> None:
    """Without its key, a folder may hold the handouts of another seed."""
    try:
        stamp = read_submission(path).stamp if path.exists() else {}
    except InputError:
        return
    if stamp and stamp.get("mark") != mark_of(key.name, key.assignment, own.data):
        reason = (
            "this handout was set with another assignment or seed, and the new key would not fit it. Use that "
            "seed, or a new folder"
        )
        raise InputError(str(path), reason)


def _enrolled(key: Key, roster: Roster, source: str) -> list[Student]:
    """Add the new students to the key. One who is in it keeps their id and their data."""
    known, students = {folded(id_): id_ for id_ in key.students}, []
    for student in progress(roster.students, len(roster.students), say("Students")):
        former = roster.former_ids[student.id]
        if (
            folded(student.id) not in known
            and folded(former) in known
            and key.students[known[folded(former)]][0].name.split()[:1] == student.name.split()[:1]
        ):
            student = student._replace(id=former)
        if known.get(folded(student.id), student.id) != student.id:
            reason = "the id {id} was {earlier} in an earlier list"
            raise InputError(source, reason, id=quoted(student.id), earlier=quoted(known[folded(student.id)]))
        own = (
            key.students[student.id][1]
            if folded(student.id) in known
            else variant(key.assignment, key.name, key.seed, student.id)
        )
        key.students[student.id] = student, own
        students.append(student)
    return students


def assign(
    assignment: str | Path,
    roster: Source,
    seed: int,
    folder: str | Path,
    *,
    sheet: str | None = None,
    headings: Mapping[str, str] | None = None,
) -> Assigned:
    """What `gearlib assign` does. Run again, it adds the new students and changes no handout that exists.

    Parameters
    ----------
    assignment : a file, or the name of a shipped assignment
    roster : the class list, as a file or a DataFrame
    seed : with a student's id, it fixes their data
    folder : where the handouts and `teacher` go

    Examples
    --------
    >>> from gearlib.course import assign
    >>> import pandas as pd
    >>> handouts, notes = assign("worm_drive", pd.DataFrame({"id": ["007"], "name": ["Student A"]}), 1, "week1")
    >>> handouts["007"].name
    'worm_drive-007.ipynb'
    """
    name, source = assignment_source(assignment)
    parsed = parse_assignment(source, str(assignment))
    notes = proofread(parsed, source, str(assignment))
    try:
        check_units(parsed)
    except InputError as error:
        raise InputError(name, str(error)) from None
    listed, teacher = read_roster(roster, sheet, headings), Path(folder) / "teacher"
    variant(parsed, name, seed, listed.students[0].id)  # a faulty assignment is to leave no folder behind
    with sole_run(Path(folder), teacher / ".lock"):
        key = _opened(teacher / FILE, Key(name, source, seed, language()))
        before, files, paths = dict(key.students), {}, {}
        for student in _enrolled(key, listed, name_of(roster)):
            own = key.students[student.id][1]
            path = paths[student.id] = Path(folder) / f"{key.file_stem(student)}.ipynb"
            if student.id not in before:
                _check_handout(path, key, own)
            files[path] = handouts.notebook(name, key.assignment, student, own)
            files[teacher / f"solution-{path.name}"] = handouts.notebook(
                name, key.assignment, student, own, solved=True
            )
        with file_errors(folder, "written"):
            kept = [path for path, content in files.items() if path.exists() and path.read_bytes() != content]
            new = {path: content for path, content in files.items() if not path.exists()}
        if key.students != before or not (teacher / "key.xlsx").exists():
            columns = [part.name for part in (*key.assignment.data, *key.assignment.asked)]
            rows = ([*student, *map((own.data | own.solution).get, columns)] for student, own in key.students.values())
            write_results(spreadsheet(teacher / "key.xlsx", ["id", "name", *columns], rows), [roster, assignment])
        write_whole({check_output(teacher / FILE, [roster, assignment]): key.to_bytes()} | new)
    return Assigned(
        paths, [*listed.notes, *notes, *(say("Kept {path}, which has been changed.", path=path) for path in kept)]
    )
