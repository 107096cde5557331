"""The answers in a returned notebook, read from its JSON. None of its code is run."""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from gearlib.course.answers import MEDIA_TYPE
from gearlib.errors import InputError
from gearlib.files import decode, read_bytes
from gearlib.text import say

_MOST_MEGABYTES = 30
_CALL = re.compile(r"""^sheet\.answer\( ?["'](\w+)["'] ?, ?([^#]{0,200})\) ?(?:#.*)?$""")
_LITERAL = re.compile(r""""([^"\\]*)"|'([^'\\]*)'|([+-]?[\d.,]*\d[.]?(?:[eE][+-]?\d+)?)""")


class Submission(NamedTuple):
    path: Path
    stamp: dict[str, Any]  # what the handout said of itself; empty if an editor has dropped it
    answers: dict[str, str]  # empty where only running the cell would tell
    unrun: list[str]  # questions whose cell has an answer, but no saved output


def _text(source: Any) -> str:
    return source if isinstance(source, str) else "".join(source)


def _read(path: Path, notebook: dict[str, Any]) -> Submission:
    answers, unrun = dict[str, str](), list[str]()
    for cell in notebook["cells"]:
        if cell["cell_type"] != "code":
            continue
        records = (output.get("data", {}).get(MEDIA_TYPE) for output in cell.get("outputs", ()))
        saved = {str(record["name"]): str(record["value"])[:200] for record in records if record}
        answers |= {name: typed for name, typed in saved.items() if typed}
        for line in _text(cell["source"]).splitlines():
            call = _CALL.match(" ".join(line.split())) if line.startswith("sheet") else None
            if call and call[2].strip() != "...":
                unrun += [call[1]] if not saved.get(call[1]) else []
                # What is typed is newer than the output, if the cell was changed and not run again.
                if literal := _LITERAL.fullmatch(call[2].strip()):
                    answers[call[1]] = literal[1] or literal[2] or literal[3] or ""
                answers.setdefault(call[1], "")
    return Submission(path, dict(notebook.get("metadata", {}).get("gearlib", {})), answers, unrun)


def read_submission(path: Path) -> Submission:
    text = decode(read_bytes(path, _MOST_MEGABYTES), str(path))
    try:
        return _read(path, json.loads(text))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError(str(path), say("this is not a whole notebook")) from None
