"""Long work, shared out through joblib: to this machine's cores, or to a Dask cluster."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar

from gearlib.errors import InputError
from gearlib.text import language, set_language

T = TypeVar("T")
_WORTH_STARTING = 3.0  # seconds of work left, below which starting processes costs more than it saves


class _Setting(NamedTuple):
    workers: int | None = None
    on_cluster: bool = False
    progress: bool = False


_setting: ContextVar[_Setting] = ContextVar("setting", default=_Setting())  # noqa: B039


@contextmanager
def workers(count: int | None = None, *, scheduler: str | None = None, progress: bool = False) -> Iterator[None]:
    """Within this block, long work goes to `count` processes, or to the Dask scheduler at that address.

    By default it goes to all cores, once it proves long enough. Results never depend on the choice.
    """
    with ExitStack() as stack:
        if scheduler:
            import joblib

            stack.enter_context(_client(scheduler))
            stack.enter_context(joblib.parallel_config(backend="dask"))
        token = _setting.set(_Setting(count, bool(scheduler), progress))
        stack.callback(_setting.reset, token)
        yield


def _client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler", "this needs gearlib's extra `cluster`, which installs Dask") from None
    try:
        return Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(
            "--scheduler", "no Dask scheduler answers at {address}: {why}", address=address, why=str(error)
        ) from None


def progress(items: Iterable[T], total: int, title: str) -> Iterable[T]:
    """A bar on standard error, if the caller asked for one and the work lasts."""
    if not _setting.get().progress:
        return items
    from tqdm import tqdm

    watched = sys.stderr.isatty()
    bar: Iterable[T] = tqdm(
        items, title, total, leave=not watched, delay=1, mininterval=0.2 if watched else 2, ascii=not watched
    )
    return bar


def shared_out(work: Callable[[Any], T], tasks: Sequence[Any], title: str = "", slow: bool = False) -> Iterable[T]:
    """`map`, in order, on the workers that `workers` has set. `slow` tasks go to all cores without a trial."""
    setting = _setting.get()
    results = _results(work, tasks, setting._replace(workers=setting.workers or -1) if slow else setting)
    return progress(results, len(tasks), title) if len(tasks) > 1 else results


def _in_language(code: str, work: Callable[[Any], T], task: Any) -> T:
    set_language(code)
    return work(task)


def _results(work: Callable[[Any], T], tasks: Sequence[Any], setting: _Setting) -> Iterator[T]:
    done = 0
    if not setting.on_cluster and (setting.workers in (None, 1) or len(tasks) == 1):
        for done, task in enumerate(tasks, 1):
            started = time.perf_counter()
            result = work(task)
            left = (time.perf_counter() - started) * (len(tasks) - done)
            yield result
            if setting.workers is None and left > _WORTH_STARTING and len(tasks) - done > 1:
                break
    if done < len(tasks):
        import joblib

        run = joblib.Parallel(n_jobs=setting.workers or -1, return_as="generator", batch_size=1)
        yield from run(joblib.delayed(_in_language)(language(), work, task) for task in tasks[done:])
