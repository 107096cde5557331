"""What an interrupted batch has done, kept beside its output until it ends."""

import json
import re
from pathlib import Path
from typing import Any

from gearlib.files import file_errors
from gearlib.outputs import checksum, move_aside
from gearlib.version import __version__

_BEGINNING = re.compile(rb"\n[0-9a-f]{64} ")


class Journal:
    """One line of JSON per piece of work, after a checksum of it and of the inputs.

    So a line that is damaged, cut short or another run's is not believed, and its work is done again.
    """

    def __init__(self, path: Path | None, inputs: object) -> None:
        self.path, self.done = path, dict[str, Any]()
        self._inputs = checksum(repr((__version__, inputs)).encode(errors="replace")).encode()
        if path is None:
            return
        with file_errors(path, "written"):
            content = path.read_bytes() if path.exists() else b""
            if content.strip(b"\0\n") and not _BEGINNING.match(content):
                move_aside(path)
            for line in content.splitlines():
                if line == self._sealed(pieces := line.partition(b" ")[2]):
                    self.done |= json.loads(pieces)
            if not self.done:
                path.write_bytes(b"")

    def _sealed(self, pieces: bytes) -> bytes:
        return checksum(self._inputs + pieces).encode() + b" " + pieces

    def add(self, pieces: dict[str, Any]) -> None:
        self.done |= pieces
        if self.path:
            with file_errors(self.path, "written"), self.path.open("ab") as file:
                file.write(b"\n" + self._sealed(json.dumps(pieces).encode()))

    def close(self) -> None:
        if self.path:
            self.path.unlink(missing_ok=True)
