"""The teacher's key: the assignment as it was set, and each student's data."""

import json
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Self

from gearlib.course.assignment import FORMAT, Assignment, parse_assignment
from gearlib.course.roster import Student
from gearlib.course.variants import Variant
from gearlib.errors import InputError
from gearlib.files import decode, read_bytes, safe_name

FILE = "key.json"


@dataclass
class Key:
    name: str
    source: str
    seed: int
    language: str
    students: dict[str, tuple[Student, Variant]] = field(default_factory=dict)

    @cached_property
    def assignment(self) -> Assignment:
        return parse_assignment(self.source, self.name)

    @cached_property
    def by_slug(self) -> dict[str, Student]:
        """For grading, when the class is complete."""
        return {student.slug.casefold(): student for student, _ in self.students.values()}

    def file_stem(self, student: Student) -> str:
        return f"{safe_name(self.name).replace('-', '_')}-{student.slug}"

    def to_bytes(self) -> bytes:
        students = [student._asdict() | variant._asdict() for student, variant in self.students.values()]
        document = {"format": FORMAT, "name": self.name, "seed": self.seed, "language": self.language}
        return json.dumps(
            document | {"source": self.source, "students": students}, indent=1, ensure_ascii=False
        ).encode()

    @classmethod
    def read(cls, path: Path) -> Self:
        text = decode(read_bytes(path, 50), str(path))
        try:
            stored = json.loads(text)
            if stored["format"] != FORMAT:
                raise ValueError(f"format {stored['format']}")
            key = cls(str(stored["name"]), str(stored["source"]), stored["seed"], stored["language"])
            names = [datum.name for datum in key.assignment.data]
            for entry in stored["students"]:
                variant = Variant({name: float(entry["data"][name]) for name in names}, dict(entry["solution"]))
                key.students[str(entry["id"])] = Student(str(entry["id"]), str(entry["name"])), variant
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            reason = (
                "this key is damaged, or of a later gearlib ({why}). Delete it, and the same seed and list make "
                "it again"
            )
            raise InputError(str(path), reason, why=str(error)[:100]) from None
        return key
