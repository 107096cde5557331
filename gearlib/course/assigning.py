"""Write the handouts of a class, and the teacher's folder."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from gearlib.course import handouts, uploads
from gearlib.course.downloads import MOST_MEGABYTES
from gearlib.course.handouts import mark_of
from gearlib.course.key import FILE, Key
from gearlib.course.roster import Roster, Student, read_roster
from gearlib.course.setting import mended, proofread_key
from gearlib.course.submissions import read_submission
from gearlib.course.variants import Variant, variant
from gearlib.errors import InputError
from gearlib.files import file_errors, read_bytes
from gearlib.outputs import check_output, earlier_name, sole_run, write_results, write_whole
from gearlib.reports.spreadsheets import spreadsheet
from gearlib.studies.parallel import progress
from gearlib.tables.cells import folded
from gearlib.tables.reading import Source, name_of
from gearlib.text import quoted, say


class Assigned(NamedTuple):
    handouts: dict[str, Path]  # by id
    notes: list[str]


def _continued(earlier: Key | None, wanted: Key, folder: Path, mend: bool) -> Key:
    """The key that this folder is to have, before any new student is added."""
    if earlier is None:
        return wanted
    if (earlier.name, earlier.seed) == (wanted.name, wanted.seed) and earlier.language != wanted.language:
        raise InputError(
            str(folder), "this folder was set in another language. Add --lang {lang}", lang=earlier.language
        )
    if (earlier.seed, earlier.language) != (wanted.seed, wanted.language) or (earlier.name != wanted.name and not mend):
        reason = (
            "this folder was set with another assignment, seed or language ({name}, {seed}, {lang}). Choose a new one"
        )
        raise InputError(str(folder), reason, name=earlier.name, seed=earlier.seed, lang=earlier.language)
    if mend:
        return mended(earlier, wanted)
    if earlier.source != wanted.source:
        reason = (
            "the assignment's file has changed since this folder was set. Add --mend to keep each student's data and "
            "grade by the new text, or choose a new folder"
        )
        raise InputError(str(folder), reason)
    return replace(earlier, students=dict(earlier.students))


def _check_handout(path: Path, key: Key, own: Variant) -> None:
    """Without its key, a folder may hold the handouts of another seed."""
    try:
        stamp = read_submission(read_bytes(path, MOST_MEGABYTES), path.name).stamp if path.exists() else {}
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


def _notebooks(key: Key, folder: Path) -> dict[Path, bytes]:
    files = {}
    for student, own in key.students.values():
        name = f"{key.file_stem(student)}.ipynb"
        for solved, path in ((False, folder / name), (True, folder / "teacher" / f"solution-{name}")):
            files[path] = handouts.notebook(key.name, key.assignment, student, own, solved, key.pictures)
    return files


def _to_write(key: Key, earlier: Key | None, folder: Path) -> tuple[dict[Path, bytes], list[str]]:
    """The notebooks that are not there yet, or that are as an earlier text left them; and notes on the others."""
    files, kept = _notebooks(key, folder), []
    is_mended = earlier and (earlier.source, earlier.pictures) != (key.source, key.pictures)
    outdated = _notebooks(earlier, folder) if earlier and is_mended else {}
    with file_errors(folder, "written"):
        for path in [path for path in files if path.exists()]:
            if (present := path.read_bytes()) != outdated.get(path):
                kept += [path] * (files.pop(path) != present)
    if len(kept) > 3:
        return files, [say("Kept {count} notebooks that differ from what would be written now.", count=len(kept))]
    return files, [say("Kept {path}, which has been changed.", path=path) for path in kept]


def _for_the_platform(
    key: Key, paths: Mapping[str, Path], new: Mapping[Path, bytes], teacher: Path
) -> tuple[dict[Path, bytes], list[str]]:
    if not (platform := key.listing.platform):
        return {}, []
    places = {id_: uploads.listed_place(key.listing, key.students[id_][0]) for id_ in paths}
    is_routed = all(places.values())
    files = {
        f"{places[id_] if is_routed else ''}{path.name}": new.get(path) or read_bytes(path, MOST_MEGABYTES)
        for id_, path in paths.items()
    }
    path = teacher / ("handouts-moodle.zip" if is_routed else "handouts.zip")
    if is_routed:
        note = (
            "In the Moodle activity, upload {path} with “Upload multiple feedback files in a zip”. Each student "
            "gets their own."
        )
    elif platform == "Moodle":
        note = (
            "{path} holds all the handouts. For an archive that Moodle hands to each student, give the activity's "
            "grading worksheet as the list."
        )
    else:
        note = (
            "{platform} cannot hand each student a file before they have handed one in. Post {path}, from which "
            "each takes their own."
        )
    return {path: uploads.archive(files)}, [say(note, path=path, platform=platform)]


def _answers(key: Key, path: Path) -> dict[Path, bytes]:
    columns = [part.name for part in (*key.assignment.data, *key.assignment.asked)]
    rows = ([*student, *map((own.data | own.solution).get, columns)] for student, own in key.students.values())
    return spreadsheet(path, ["id", "name", *columns], rows)


def assign(
    assignment: str | Path,
    roster: Source,
    seed: int,
    folder: str | Path,
    *,
    sheet: str | None = None,
    headings: Mapping[str, str] | None = None,
    pdf: bool = False,
    mend: bool = False,
) -> Assigned:
    """What `gearlib assign` does. Run again, it adds the new students and changes no handout that exists.

    Parameters
    ----------
    assignment : a file, or the name of a shipped assignment
    roster : the class list, as a file or a DataFrame
    seed : with a student's id, it fixes their data
    folder : where the handouts and `teacher` go
    pdf : also write the handouts for printing
    mend : take a corrected assignment for a class that has its handouts already, and keep each student's data

    Examples
    --------
    >>> from gearlib.course import assign
    >>> import pandas as pd
    >>> handouts, notes = assign("worm_drive", pd.DataFrame({"id": ["007"], "name": ["Student A"]}), 1, "week1")
    >>> handouts["007"].name
    'worm_drive-007.ipynb'
    """
    folder, inputs = Path(folder), [roster, assignment]
    teacher = folder / "teacher"

    def stored() -> Key | None:
        with file_errors(folder, "read"):
            return Key.read(teacher / FILE) if (teacher / FILE).exists() else None

    earlier = stored()
    wanted, notes = proofread_key(assignment, seed, earlier.source if earlier else "")
    listed = read_roster(roster, sheet, headings)
    if mend and not earlier:
        raise InputError("--mend", "nothing has been handed out from {folder}", folder=folder)
    with sole_run(folder, teacher / ".lock"):
        earlier = stored()
        key = _continued(earlier, wanted, folder, mend)
        before, students = set(key.students), _enrolled(key, listed, name_of(roster))
        paths = {student.id: folder / f"{key.file_stem(student)}.ipynb" for student in students}
        for id_ in paths.keys() - before:
            _check_handout(paths[id_], key, key.students[id_][1])
        accounts = dict(zip(paths, listed.listing.accounts.values(), strict=True))
        key.listing = key.listing.joined(replace(listed.listing, accounts=accounts))
        new, kept = _to_write(key, earlier, folder)
        made, advice = _for_the_platform(key, paths, new, teacher)
        if pdf or (teacher / "handouts.pdf").exists():  # which must not be left out of date
            made[teacher / "handouts.pdf"] = handouts.printable(
                key.assignment, map(key.students.__getitem__, paths), key.pictures
            )
        if not earlier or key.students != earlier.students or not (teacher / "key.xlsx").exists():
            made |= _answers(key, teacher / "key.xlsx")
        if earlier and earlier.source != key.source:
            new[copy := earlier_name(teacher / FILE)] = read_bytes(teacher / FILE, 50)
            advice.insert(0, say("Mended. Grade again to apply it; the earlier key is kept as {path}.", path=copy))
        write_results(made, inputs)
        write_whole({check_output(teacher / FILE, inputs): key.to_bytes()} | new)
    return Assigned(paths, [*listed.notes, *notes, *kept, *advice])
