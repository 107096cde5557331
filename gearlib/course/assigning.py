"""Write the handouts of a class, and the teacher's folder."""

from pathlib import Path
from typing import NamedTuple

from gearlib.course import handouts
from gearlib.course.assignment import assignment_source, parse_assignment
from gearlib.course.key import FILE, Key
from gearlib.course.roster import read_roster
from gearlib.course.variants import check_units, variant
from gearlib.errors import InputError
from gearlib.files import file_errors, write_whole
from gearlib.reports.spreadsheets import write_spreadsheet
from gearlib.studies.parallel import progress
from gearlib.tables.reading import folded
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


def assign(assignment: str | Path, roster: str | Path, seed: int, folder: str | Path) -> Assigned:
    """What `gearlib assign` does. Run again, it adds the new students and changes no handout that exists."""
    name, source = assignment_source(assignment)
    parsed = parse_assignment(source, str(assignment))
    try:
        check_units(parsed)
    except InputError as error:
        raise InputError(name, str(error)) from None
    (students, notes), teacher = read_roster(roster), Path(folder) / "teacher"
    key = _opened(teacher / FILE, Key(name, source, seed, language()))
    known = {folded(id_): id_ for id_ in key.students}
    files, solutions, paths = {}, {}, {}
    for student in progress(students, len(students), say("Students")):
        if known.get(folded(student.id), student.id) != student.id:
            reason = "the id {id} was {earlier} in an earlier list"
            raise InputError(str(roster), reason, id=quoted(student.id), earlier=quoted(known[folded(student.id)]))
        own = (
            key.students[student.id][1]
            if student.id in key.students
            else variant(key.assignment, name, seed, student.id)
        )
        key.students[student.id] = student, own
        path = paths[student.id] = Path(folder) / f"{key.file_stem(student)}.ipynb"
        files[path] = handouts.notebook(name, key.assignment, student, own)
        solutions[teacher / f"solution-{path.name}"] = handouts.notebook(
            name, key.assignment, student, own, solved=True
        )

    write_whole({teacher / FILE: key.to_bytes()} | solutions)
    columns = [part.name for part in (*key.assignment.data, *key.assignment.asked)]
    rows = ([*student, *map((own.data | own.solution).get, columns)] for student, own in key.students.values())
    write_spreadsheet(teacher / "key.xlsx", ["id", "name", *columns], rows)
    for path, content in files.items():
        with file_errors(path, "written"):
            if not path.exists():
                write_whole({path: content})
            elif path.read_bytes() != content:
                notes.append(say("Kept {path}, which has been changed.", path=path))
    return Assigned(paths, notes)
