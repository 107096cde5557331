"""The tables that a case names, and what remains of them once their values are copied in."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

from gearlib.errors import InputError
from gearlib.tables.reading import Options, Source, Upload, is_frame
from gearlib.text import quoted


class Copied(NamedTuple):
    """`notes` say what was left out of the table. No command may write over `path`."""

    path: Path | None
    notes: tuple[str, ...]

    @classmethod
    def of(cls, source: Source, notes: Sequence[str]) -> Self:
        return cls(source.absolute() if isinstance(source, Path) else None, tuple(notes))


def is_table(given: Any) -> bool:
    return isinstance(given, str | Path | Upload) or is_frame(given)


def located(file: Source, folder: Path | None) -> Source:
    """Without a `folder`, as on a server, a case may name no file."""
    if not isinstance(file, str | Path):
        return file
    if not str(file).isprintable():
        reason = "this name holds a control character. In a path write / for \\, or put it in single quotes"
        raise InputError(quoted(str(file)), reason)
    if folder is None:
        raise InputError(quoted(str(file)), "a case that is opened here cannot name a file. Upload the table itself")
    path = folder / file
    return folder / str(file).replace("\\", "/") if "\\" in str(file) and not path.exists() else path


def options_of(given: Mapping[str, Any], prefix: str = "") -> Options:
    decimal, sheet, headings = map(given.get, Options._fields)
    if headings is not None and not (
        isinstance(headings, Mapping) and all(isinstance(h, str) for h in headings.values())
    ):
        raise InputError(
            f"{prefix}headings", "allowed: a table of names and headings, as {example}", example='{ torque = "Md" }'
        )
    return Options(decimal, None if sheet is None else str(sheet), headings)
