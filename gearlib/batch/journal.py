"""What an interrupted batch has done, kept beside its output until it ends."""

import hashlib
import json
from pathlib import Path
from typing import Any

from gearlib.files import file_errors
from gearlib.version import __version__


class Journal:
    """One line of JSON per piece of work, under a fingerprint of the inputs. Other inputs start it afresh."""

    def __init__(self, output: Path, inputs: object) -> None:
        self.path = output.with_name(f"{output.name}.progress")
        self.done: dict[str, Any] = {}
        fingerprint = hashlib.sha256(repr((__version__, inputs)).encode()).hexdigest()
        with file_errors(self.path, "written"):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            first, *lines = self.path.read_bytes().split(b"\n") if self.path.exists() else [b""]
            for line in lines if first == fingerprint.encode() else ():
                try:
                    self.done |= json.loads(line)
                except (ValueError, TypeError):  # the line that the interruption cut short
                    continue
            if not self.done:
                self.path.write_text(fingerprint, "ascii")

    def add(self, pieces: dict[str, Any]) -> None:
        self.done |= pieces
        with file_errors(self.path, "written"), self.path.open("a", encoding="ascii") as file:
            file.write("\n" + json.dumps(pieces))

    def close(self) -> None:
        self.path.unlink(missing_ok=True)
