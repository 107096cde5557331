"""What a teacher has decided while grading, kept beside the key for the next time."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Self

from gearlib.course.key import Key
from gearlib.errors import Findings, InputError
from gearlib.files import decode, read_bytes
from gearlib.inputs import Input, did_you_mean
from gearlib.text import in_own_decimals, quoted, say
from gearlib.units import parse_quantity

FILE = "decisions.json"


@dataclass
class Decisions:
    item: str | None = None
    marks: dict[str, float] = field(default_factory=dict)  # by id

    @classmethod
    def read(cls, path: Path) -> Self:
        if not path.exists():
            return cls()
        try:
            stored = json.loads(decode(read_bytes(path, 5), str(path)))
            return cls(
                stored["item"] and str(stored["item"]), {id_: float(one) for id_, one in stored["marks"].items()}
            )
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise InputError(str(path), "this file is damaged. Delete it, and give your marks again") from None

    def with_changes(self, key: Key, item: str | None, marks: Mapping[str, float | str | None]) -> "Decisions":
        """An empty mark takes an earlier one back."""
        decided, declared = {}, Input("number", "", low=0, high=key.assignment.points)
        for id_, points in {**self.marks, **marks}.items():
            if points in (None, ""):
                continue
            if id_ not in key.students:
                reason = say("no student has the id {id}", id=quoted(id_)) + did_you_mean(id_, key.students)
                raise InputError("--mark", reason)
            name = f"--mark {id_}"
            number = parse_quantity(name, in_own_decimals(points), "") if isinstance(points, str) else points
            decided[id_] = float(declared.checked(name, number, Findings()))
        return Decisions(item or self.item, decided)

    def to_bytes(self) -> bytes:
        return json.dumps(asdict(self), indent=1, ensure_ascii=False).encode()
