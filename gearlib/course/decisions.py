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
    out_of: float | None = None  # the assignment's points when they were given

    @classmethod
    def read(cls, path: Path) -> Self:
        if not path.exists():
            return cls()
        try:
            stored = json.loads(decode(read_bytes(path, 5), str(path)))
            marks, out_of = {id_: float(one) for id_, one in stored["marks"].items()}, stored.get("out_of")
            return cls(stored["item"] and str(stored["item"]), marks, out_of and float(out_of))
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise InputError(str(path), "this file is damaged. Delete it, and give your marks again") from None

    def with_changes(self, key: Key, item: str | None, marks: Mapping[str, float | str | None]) -> "Decisions":
        """An empty mark takes an earlier one back. Earlier ones keep their share of a total that a mend has changed."""
        total = key.assignment.points
        decided, declared = {}, Input("number", "", low=0, high=total)
        earlier = {id_: min(round(one * total / (self.out_of or total), 4), total) for id_, one in self.marks.items()}
        for id_, points in {**earlier, **marks}.items():
            if points in (None, ""):
                continue
            if id_ not in key.students:
                reason = say("no student has the id {id}", id=quoted(id_)) + did_you_mean(id_, key.students)
                raise InputError("--mark", reason)
            name = f"--mark {id_}"
            number = parse_quantity(name, in_own_decimals(points), "") if isinstance(points, str) else points
            decided[id_] = float(declared.checked(name, number, Findings()))
        return Decisions(item or self.item, decided, total if decided else None)

    def to_bytes(self) -> bytes:
        return json.dumps(asdict(self), indent=1, ensure_ascii=False).encode()
