"""Long work, shared out to this machine's cores through joblib, or to a Dask cluster."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from typing import Any, NamedTuple, TypeVar

from gearlib.customary import set_units, system
from gearlib.text import language, set_language

T = TypeVar("T")
_WORTH_STARTING = 3.0  # seconds of work left, below which starting processes costs more than it saves


class _Setting(NamedTuple):
    workers: int | None = None
    cluster: Any = None
    progress: bool = False


_setting: ContextVar[_Setting] = ContextVar("setting", default=_Setting())  # noqa: B039


@contextmanager
def workers(count: int | None = None, *, scheduler: str | None = None, progress: bool = False) -> Iterator[None]:
    """Within this block, long work goes to `count` processes, or to the Dask scheduler at that address.

    By default it goes to all cores, once it proves long enough. Results never depend on the choice.

    Examples
    --------
    >>> with gearlib.workers(1):
    ...     table = gearlib.sweep("helical_reducer", {"load.power": [20, 40]})
    >>> len(table)
    2
    """
    with ExitStack() as stack:
        client = None
        if scheduler:
            from gearlib.studies.cluster import connected

            client = stack.enter_context(connected(scheduler))
        stack.callback(_setting.reset, _setting.set(_Setting(count, client, progress)))
        yield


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
    """`map`, in order, on the workers that `workers` has set, with a bar if it has a `title`.

    `slow` tasks go to all cores without a trial.
    """
    setting = _setting.get()
    results = _results(work, tasks, setting._replace(workers=setting.workers or -1) if slow else setting)
    return progress(results, len(tasks), title) if title and len(tasks) > 1 else results


def _in_language(code: str, units: str, work: Callable[[Any], T], task: Any) -> T:
    set_language(code)
    set_units(units)
    return work(task)


def _results(work: Callable[[Any], T], tasks: Sequence[Any], setting: _Setting) -> Iterator[T]:
    done = 0
    if setting.cluster:
        from gearlib.studies.cluster import results_from

        yield from results_from(setting.cluster, partial(_in_language, language(), system(), work), tasks)
        return
    if setting.workers in (None, 1) or len(tasks) == 1:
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
        with suppress(BrokenExecutor):  # a process has died: the rest is done here, with the same results
            for result in run(joblib.delayed(_in_language)(language(), system(), work, task) for task in tasks[done:]):
                done += 1
                yield result
        yield from map(work, tasks[done:])
