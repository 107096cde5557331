"""An assignment's file, read and proofread before anything is handed out."""

from pathlib import Path

from gearlib.course.assignment import assignment_file, assignment_source, proofread
from gearlib.course.dimensions import unit_doubts
from gearlib.course.illustrations import read_pictures
from gearlib.course.key import Key
from gearlib.course.variants import check_units, solved_again, variant
from gearlib.errors import InputError
from gearlib.text import language, listed


def proofread_key(assignment: str | Path, seed: int, in_use: str = "") -> tuple[Key, list[str]]:
    """A key without students, and what may be amiss. A text that is already `in_use` is not refused for its units."""
    name, source = assignment_source(assignment)
    key = Key(name, source, seed, language(), file=str(assignment))
    notes = proofread(key.assignment, source, str(assignment))
    try:
        check_units(key.assignment)
        key.pictures, of_pictures = read_pictures(key.assignment, assignment_file(assignment).parent)
    except InputError as error:
        raise InputError(name, str(error)) from None
    variant(key.assignment, name, seed, "")  # so that a faulty assignment leaves no folder behind
    try:
        return key, [*notes, *of_pictures, *unit_doubts(key.assignment, may_refuse=source != in_use)]
    except InputError as error:
        raise InputError(name, str(error)) from None


def mended(earlier: Key, new: Key) -> Key:
    """The earlier class with its data, under the new text. Their handouts must still fit it."""
    old, now = earlier.assignment, new.assignment
    shown = [[(datum.name, datum.unit) for datum in one.data if not datum.hidden] for one in (old, now)]
    if shown[0] != shown[1]:
        reason = "the handouts give {names}. Keep those data, with their units and in that order"
        raise InputError("--mend", reason, names=listed(name for name, _ in shown[0]))
    asked = {part.name: part.unit for part in old.asked}
    for part in now.asked:
        if part.name not in asked:
            raise InputError("--mend", "the handouts do not ask for {name}, so nobody can answer it", name=part.name)
        if part.unit != asked[part.name]:
            reason = (
                "the handouts ask for {name} in “{unit}”. Keep that unit, and mend the formula or give formula_unit"
            )
            raise InputError("--mend", reason, name=part.name, unit=asked[part.name])
    key = Key(
        earlier.name, new.source, earlier.seed, earlier.language, {}, earlier.listing, new.pictures, earlier.rules
    )
    for id_, (student, own) in earlier.students.items():
        try:
            key.students[id_] = student, solved_again(now, key.name, key.seed, id_, own)
        except InputError as error:
            raise InputError("--mend", "{name}: {note}", name=student.called, note=str(error)) from None
    return key
