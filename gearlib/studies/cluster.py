"""Work on a Dask cluster, whose workers must be this gearlib and may come and go."""

import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import partial
from typing import Any

from gearlib.errors import InputError
from gearlib.version import __version__

_PATIENCE = 10  # s, for a scheduler to answer or to have a worker; three times that once all workers are lost


@contextmanager
def connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler", "this needs gearlib's extra `cluster`, which installs Dask") from None
    try:
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            "--scheduler", "no Dask scheduler answers at {address}: {why}", address=address, why=str(error)
        ) from None
    with client:
        _await_a_worker(client, _PATIENCE)
        for found in client.run(_guarded(lambda _: None), None).values():
            _accepted(found)
        yield client


def _await_a_worker(client: Any, seconds: float) -> None:
    deadline = time.monotonic() + seconds
    while not client.nthreads():
        if time.monotonic() > deadline:
            raise InputError("--scheduler", "the Dask scheduler has had no worker for {seconds} s", seconds=seconds)
        time.sleep(0.2)


def _guarded(work: Callable[[Any], Any]) -> Callable[[Any], tuple[str, Any]]:
    """A local function travels whole, so it can tell the version of a worker that has another gearlib, or none."""
    wanted = __version__

    def guarded(task: Any) -> tuple[str, Any]:
        try:
            from gearlib import __version__ as own
        except ImportError:
            own = "-"
        return own, work(task) if own == wanted else None

    return guarded


def _accepted(found: tuple[str, Any]) -> Any:
    if found[0] != __version__:
        reason = (
            "a worker has gearlib {theirs}, and this is {ours}. Install the same on all, or their numbers may differ"
        )
        raise InputError("--scheduler", reason, theirs=found[0], ours=__version__)
    return found[1]


def _result(client: Any, future: Any) -> Any:
    from distributed import KilledWorker

    while True:
        try:
            return _accepted(future.result(timeout=2))
        except TimeoutError:
            _await_a_worker(client, 3 * _PATIENCE)
        except (KilledWorker, CancelledError, OSError) as error:
            raise InputError(
                "--scheduler", "the cluster could not finish the work: {why}", why=str(error)[:200]
            ) from None


def results_from(client: Any, work: Callable[[Any], Any], tasks: Sequence[Any]) -> Iterator[Any]:
    """In order. Each task carries its own data, so the scheduler can give that of a lost worker to another."""
    running, ahead, guarded = deque[Any](), 4 * max(sum(client.nthreads().values()), 2), _guarded(work)
    for task in tasks:
        running.append(client.submit(partial(guarded, task), pure=False))
        if len(running) >= ahead:
            yield _result(client, running.popleft())
    while running:
        yield _result(client, running.popleft())
