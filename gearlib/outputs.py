"""Writing files: whole or not at all, never over an input, and never over a user's edits."""

import hashlib
import itertools
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from gearlib.errors import InputError
from gearlib.files import cache_folder, file_errors, tell
from gearlib.text import say

_NOT_ON_WINDOWS = re.compile(r'.*[<>:"|?*].*|(con|prn|aux|nul|com\d|lpt\d)(\..*)?|.*[ .]', re.IGNORECASE)


def check_output(output: str | Path, inputs: Iterable[object] = ()) -> Path:
    """Refuse, before any work is done, a name that cannot be written or that is an input's."""
    path = Path(output)
    with file_errors(path, "written"):
        if path.is_dir() or path.name in ("", ".."):
            raise InputError(str(path), "this is a folder. Give the name of a file")
        if os.name == "nt" and _NOT_ON_WINDOWS.fullmatch(path.name):  # a colon would write a hidden stream
            raise InputError(str(path), "Windows does not allow this name for a file")
        files = (Path(given) for given in inputs if isinstance(given, str | Path))
        if path.exists() and any(file.exists() and path.samefile(file) for file in files):
            raise InputError(str(path), "this is an input, and would be overwritten. Choose another name")
        if path.exists() and not path.is_file():
            raise InputError(str(path), "this is not an ordinary file")
    return path


def write_whole(contents: Mapping[Path, bytes]) -> None:
    """Write every file beside its place first, so that a failure leaves all the earlier files as they were."""
    places = {path: Path(os.path.realpath(check_output(path))) for path in contents}
    drafts = {path: place.with_name(f".gearlib-{os.urandom(16).hex()}.tmp") for path, place in places.items()}
    try:
        for path, draft in drafts.items():
            with file_errors(path, "written"):
                draft.parent.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(contents[path])
                if path.exists():
                    path.open("ab").close()  # a read-only file is left as it is
                    shutil.copymode(path, draft)
        with ExitStack() as undo:
            for n, (path, draft) in enumerate(drafts.items(), 1):
                with file_errors(path, "written"):
                    if n < len(drafts):  # the last one needs no way back
                        _prepare_undoing(places[path], draft.with_suffix(".old"), undo)
                    draft.replace(places[path])
            undo.pop_all()
        for draft in drafts.values():
            draft.with_suffix(".old").unlink(missing_ok=True)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _prepare_undoing(place: Path, aside: Path, undo: ExitStack) -> None:
    if place.exists():
        place.replace(aside)
        undo.callback(aside.replace, place)
    else:
        undo.callback(place.unlink, missing_ok=True)


def _seal(path: Path) -> Path:
    """Where the checksum of what was last written to this place is kept."""
    return cache_folder() / "written" / hashlib.sha256(os.fsencode(os.path.realpath(path))).hexdigest()[:32]


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _is_anothers(path: Path, content: bytes) -> bool:
    """Whether the file holds something that gearlib did not write there, and that `content` would destroy."""
    with file_errors(path, "written"):
        present = path.read_bytes() if path.exists() else b""
    with suppress(OSError):
        if checksum(present).encode() == _seal(path).read_bytes():
            return False
    return present not in (b"", content)


def earlier_name(path: Path) -> Path:
    return next(p for n in itertools.count(1) if not (p := path.with_stem(f"{path.stem}-earlier-{n}")).exists())


def write_results(contents: Mapping[Path, bytes], inputs: Iterable[object] = ()) -> None:
    """`write_whole` for what a command makes. A file that someone has changed or put there is first copied aside."""
    inputs = list(inputs)
    for path in contents:
        check_output(path, inputs)
    with _one_writer():
        kept = {path: earlier_name(path) for path, content in contents.items() if _is_anothers(path, content)}
        write_whole({copy: path.read_bytes() for path, copy in kept.items()} | dict(contents))
        for path, content in contents.items():
            with suppress(OSError):  # without its seal, a file is only copied aside once too often
                _seal(path).write_text(checksum(content), "ascii")
    for path, copy in kept.items():
        _tell_kept(path, copy)


def move_aside(path: Path) -> None:
    """Free the place of a file that is not gearlib's."""
    _tell_kept(path, path.rename(earlier_name(path)))


def _tell_kept(path: Path, copy: Path) -> None:
    tell(say("{path} was not as gearlib had left it, so it is kept as {copy}.", path=path, copy=copy.name))


@contextmanager
def _one_writer() -> Iterator[None]:
    """So that the files of two runs are not mixed. Without a cache folder, each file is still whole."""
    from filelock import FileLock

    with ExitStack() as held:
        with suppress(OSError, NotImplementedError):
            (folder := cache_folder() / "written").mkdir(parents=True, exist_ok=True)
            held.enter_context(FileLock(folder / "lock", timeout=60))
        yield


@contextmanager
def sole_run(place: Path, lock: Path | None = None) -> Iterator[None]:
    """Refuse if another run is working on this file or folder. The system frees the lock of a run that is killed."""
    from filelock import FileLock, Timeout

    lock = lock or place.with_name(f".{place.name[:200]}.lock")
    with ExitStack() as held:
        with file_errors(place, "written"):
            lock.parent.mkdir(parents=True, exist_ok=True)
            try:
                held.enter_context(FileLock(lock, timeout=0))
            except Timeout:
                raise InputError(
                    str(place), "another run of gearlib is writing here. Wait for it, or choose another name"
                ) from None
        try:
            yield
        finally:
            with suppress(OSError):  # Windows refuses, and filelock then removes it itself
                lock.unlink()
