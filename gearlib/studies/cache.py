"""Arrays kept on disk between runs. Nothing depends on it: an entry that is missing, stale or damaged is made anew."""

import contextlib
import hashlib
import io
from collections.abc import Callable, Sequence

import numpy as np

from gearlib.errors import InputError
from gearlib.files import cache_folder
from gearlib.numerics import Array
from gearlib.outputs import write_whole
from gearlib.version import __version__

_MOST_ENTRIES = 200


def _seal(key: str, arrays: Sequence[Array]) -> str:
    return hashlib.sha256(
        repr((key, [array.shape for array in arrays])).encode() + b"".join(a.tobytes() for a in arrays)
    ).hexdigest()


def cached(key: str, compute: Callable[[], Sequence[Array]]) -> list[Array]:
    """`key` must spell out everything that the arrays depend on."""
    key = f"{__version__} {key}"
    path = cache_folder() / f"gearlib-{hashlib.sha256(key.encode()).hexdigest()[:32]}.npz"
    with contextlib.suppress(Exception), np.load(io.BytesIO(path.read_bytes())) as stored:  # damage can raise anything
        arrays = [stored[f"arr_{i}"] for i in range(len(stored) - 1)]
        if str(stored["seal"]) == _seal(key, arrays):
            return arrays
    arrays, content = list(compute()), io.BytesIO()
    np.savez(content, *arrays, seal=_seal(key, arrays))
    with contextlib.suppress(InputError, OSError):
        write_whole({path: content.getvalue()})
        for old in sorted(cache_folder().glob("gearlib-*.npz"), key=lambda entry: entry.stat().st_mtime)[
            :-_MOST_ENTRIES
        ]:
            old.unlink()
    return arrays
