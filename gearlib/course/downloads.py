"""The files of a folder or of a platform's download, archives within archives too. Nothing is unpacked to disk."""

import contextlib
import datetime
import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from gearlib.course.hand_ins import hand_in_of
from gearlib.errors import InputError
from gearlib.files import check_length, file_errors, read_bytes
from gearlib.text import say

MOST_MEGABYTES = 30  # of one notebook
_DEEPEST = 4
_OF_A_DOWNLOAD, _OF_A_STUDENT = (50_000, 2000), (2000, 100)  # files, and MB once unpacked
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)


class Returned(NamedTuple):
    path: PurePosixPath  # from the folder or the archive that was given
    time: float
    read: Callable[[], bytes]  # only until the next file is asked for; it may raise an InputError


@dataclass
class _Allowance:
    name: str
    limits: tuple[int, int]
    outer: "_Allowance | None" = None
    files: int = 0
    size: int = 0

    def spend(self, files: int = 0, size: int = 0) -> None:
        if self.outer:
            self.outer.spend(files, size)
        self.files, self.size = self.files + files, self.size + size
        if self.files > self.limits[0] or self.size > 1e6 * self.limits[1]:
            reason = "this holds too much: the limits are {files} files, and {size} MB once unpacked"
            raise InputError(self.name, reason, files=self.limits[0], size=self.limits[1])


def _is_hidden(path: PurePosixPath) -> bool:
    return any(part.startswith((".", "__MACOSX")) and part != ".." for part in path.parts)


def _refusal(error: InputError) -> Callable[[], bytes]:
    def read() -> bytes:
        raise error

    return read


def _name(entry: zipfile.ZipInfo) -> PurePosixPath:
    name = entry.filename
    if not entry.flag_bits & 0x800:  # many programs write UTF-8 without saying so
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return PurePosixPath(*filter(None, re.split(r"[/\\]", unicodedata.normalize("NFC", name))))


def _time(entry: zipfile.ZipInfo) -> float:
    try:
        return datetime.datetime(*entry.date_time).timestamp()
    except (ValueError, OverflowError, OSError):
        return 0.0


def _unpacked(zipped: zipfile.ZipFile, entry: zipfile.ZipInfo, allowance: _Allowance, megabytes: int) -> bytes:
    """The sizes that an archive states are not trusted."""
    unreadable = InputError(entry.filename, "this cannot be unpacked: the archive is damaged, or has a password")
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack without a bound
        raise unreadable
    try:
        with zipped.open(entry) as file:
            content = file.read(megabytes * 1_000_000 + 1)
    except _ZIP_ERRORS:
        raise unreadable from None
    allowance.spend(size=len(content))
    check_length(content, entry.filename, megabytes)
    return content


def _within(source: Path | IO[bytes], place: PurePosixPath, allowance: _Allowance, depth: int) -> Iterator[Returned]:
    if depth > _DEEPEST:
        raise InputError(str(place), "archives are opened only {most} deep", most=_DEEPEST)
    try:
        zipped = zipfile.ZipFile(source)
    except _ZIP_ERRORS:
        raise InputError(allowance.name, say("this is not a whole zip archive")) from None
    with zipped:
        allowance.spend(files=len(zipped.infolist()))
        for entry in zipped.infolist():
            path, time = place / _name(entry), _time(entry)
            if entry.filename.endswith(("/", "\\")) or _is_hidden(path):
                continue
            if path.suffix.lower() != ".zip":
                yield Returned(path, time, partial(_unpacked, zipped, entry, allowance, MOST_MEGABYTES))
                continue
            yield from _nested(partial(_inner_archive, zipped, entry), path, time, allowance, depth + 1)


def _inner_archive(zipped: zipfile.ZipFile, entry: zipfile.ZipInfo, allowance: _Allowance) -> IO[bytes]:
    return io.BytesIO(_unpacked(zipped, entry, allowance, min(allowance.limits[1], 300)))


def _nested(
    archive: Path | Callable[[_Allowance], IO[bytes]], path: PurePosixPath, time: float, outer: _Allowance, depth: int
) -> Iterator[Returned]:
    own = _Allowance(str(path), _OF_A_STUDENT, outer) if hand_in_of(path) else outer
    try:
        yield from _within(archive if isinstance(archive, Path) else archive(own), path, own, depth)
    except InputError as error:
        outer.spend()  # a student's archive spoils only their own work, unless it has spent the whole
        yield Returned(path, time, _refusal(error))


def returned_files(source: Path, is_ours: Callable[[Path], bool]) -> Iterator[Returned]:
    """A file that cannot be read is given all the same, and says why when it is read."""
    allowance = _Allowance(str(source), _OF_A_DOWNLOAD)
    if source.is_file():
        yield from _within(source, PurePosixPath(), allowance, 1)
        allowance.spend()
        return
    for file in sorted(source.rglob("*")):
        path = PurePosixPath(unicodedata.normalize("NFC", file.relative_to(source).as_posix()))
        if not file.is_file() or _is_hidden(path) or is_ours(file):
            continue
        allowance.spend(files=1)
        with file_errors(file, "read"):
            time = file.stat().st_mtime
        if path.suffix.lower() != ".zip":
            yield Returned(path, time, partial(read_bytes, file, MOST_MEGABYTES))
            continue
        yield from _nested(file, path, time, allowance, 1)
    allowance.spend()
