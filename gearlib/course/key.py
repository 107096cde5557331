"""The teacher's key: the assignment as it was set, and each student's data."""

import json
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Self

from gearlib.course.assignment import FORMAT, Assignment, parse_assignment
from gearlib.course.listings import Listing
from gearlib.course.marking import RULES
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
    listing: Listing = field(default_factory=Listing)
    pictures: dict[str, str] = field(default_factory=dict)  # data addresses, by the names that the texts give
    rules: int = RULES  # a class keeps the rules of marking under which it was set
    file: str = ""  # to name in an error

    @cached_property
    def assignment(self) -> Assignment:
        return parse_assignment(self.source, self.file or self.name)

    @cached_property
    def by_slug(self) -> dict[str, Student]:
        """For grading, when the class is complete."""
        return {student.slug.casefold(): student for student, _ in self.students.values()}

    def file_stem(self, student: Student | None) -> str:
        return safe_name(self.name).replace("-", "_") + (f"-{student.slug}" if student else "")

    def to_bytes(self) -> bytes:
        students = [student._asdict() | variant._asdict() for student, variant in self.students.values()]
        document = {"format": FORMAT, "name": self.name, "seed": self.seed, "language": self.language}
        document |= {"source": self.source, "students": students, "rules": self.rules}
        document |= {"listing": asdict(self.listing), "pictures": self.pictures}
        return json.dumps(document, indent=1, ensure_ascii=False).encode()

    @classmethod
    def read(cls, path: Path) -> Self:
        text = decode(read_bytes(path, 50), str(path))
        try:
            stored = json.loads(text)
            if stored["format"] != FORMAT:
                raise ValueError(f"format {stored['format']}")
            key = cls(str(stored["name"]), str(stored["source"]), stored["seed"], stored["language"])
            key.rules, key.pictures = int(stored.get("rules", 1)), dict(stored.get("pictures", {}))
            key.listing = Listing(**stored.get("listing", {}))
            names = [datum.name for datum in key.assignment.data]
            for entry in stored["students"]:
                solution = {part.name: float(entry["solution"][part.name]) for part in key.assignment.asked}
                variant = Variant({name: float(entry["data"][name]) for name in names}, solution)
                key.students[str(entry["id"])] = Student(str(entry["id"]), str(entry["name"])), variant
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            reason = (
                "this key is damaged, or of a later gearlib ({why}). Delete it, and the same seed and list make "
                "it again"
            )
            raise InputError(str(path), reason, why=str(error)[:100]) from None
        return key
