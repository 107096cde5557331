"""Users' files: found, and decoded however they were saved."""

import codecs
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gearlib.errors import InputError
from gearlib.text import printable, say

_PACKAGE = Path(__file__).resolve().parent
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def bundled(name: str) -> Path:
    """The folder `notebooks` or `data`: inside the package in a wheel, beside it in a checkout."""
    inside = _PACKAGE / "_bundled" / name
    return inside if inside.is_dir() else _PACKAGE.parent / name


@contextmanager
def file_errors(path: Path | str, action: str) -> Iterator[None]:
    """Report a failure to `action` ("read" or "written") as bad input."""
    try:
        yield
    except OSError as error:
        template = "cannot be read: {why}" if action == "read" else "cannot be written: {why}"
        why = error.strerror or str(error)
        advice = say(". If it is open in another program, close it") if isinstance(error, PermissionError) else ""
        raise InputError(printable(str(path))[:200], template, why=why + advice) from None


def read_bytes(path: Path, megabytes: int) -> bytes:
    limit = megabytes * 1_000_000
    with file_errors(path, "read"), path.open("rb") as file:
        data = file.read(limit + 1)
    check_length(data, str(path), megabytes)
    return data


def check_length(data: bytes, name: str, megabytes: int) -> None:
    if len(data) > megabytes * 1_000_000:
        raise InputError(name, "the file is too large: the limit on its size is {limit} MB", limit=megabytes)


def decode(data: bytes, name: str) -> str:
    """UTF-8, UTF-16 or UTF-32 with or without a mark, else Windows-1252; every line ends in a line feed."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and data[:200].count(0) > len(data[:200]) // 8:
        encodings = ["utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            lenient = data.decode("utf-8", "replace") if encoding == "utf-8" else ""
            if sum(not character.isascii() for character in lenient) > 2 * lenient.count("\ufffd"):
                reason = "the file is in UTF-8, but line {line} is not. Save it again in one encoding"
                raise InputError(name, reason, line=data.count(b"\n", 0, error.start) + 1) from None
            continue
        if "\0" not in text and not data.startswith((b"PK\3\4", b"%PDF")):
            text = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
            return unicodedata.normalize("NFC", text)
    raise InputError(name, "not a text file in UTF-8, UTF-16 or Windows-1252")


def garbled_word(text: str) -> str:
    """A word that suggests Chinese, Cyrillic or Greek text that was read as Windows-1252, if there is one."""
    runs = [] if text.isascii() else re.findall(r"[\xa1-\xff]{4,}", text)
    return next((run for run in runs if len(set(filter(str.isalpha, run))) > 2), "")


def cache_folder() -> Path:
    import platformdirs

    return Path(os.environ.get("GEARLIB_CACHE") or platformdirs.user_cache_dir("gearlib", appauthor=False))


def tell(*notes: str) -> None:
    for note in notes:
        print(f"gearlib: {printable(note)}", file=sys.stderr)


def safe_name(text: str) -> str:
    """Part of a file name from any text: letters, digits and hyphens, and short enough for Windows."""
    return re.sub(r"[\W_]+", "-", unicodedata.normalize("NFC", text))[:50].strip("-") or "x"
