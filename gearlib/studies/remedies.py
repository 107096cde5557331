"""What would make a failing design pass, one change at a time."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.checks import all_met
from gearlib.errors import InputError
from gearlib.studies.catalogue import is_slow, without_capacity
from gearlib.studies.results import Results, study_named
from gearlib.text import say

_LOADS = {
    "load.torque": "a torque of at most {value} N·m",
    "load.wheel_torque": "a torque at the wheel of at most {value} N·m",
    "load.output_torque": "a torque at the output of at most {value} N·m",
    "load.power": "a power of at most {value} kW",
}
_STEPS = 40


class Remedy(NamedTuple):
    changes: dict[str, float]
    words: str


def _passing(case: Case, studies: Sequence[str], changes: dict[str, Any]) -> Any:
    try:
        results = without_capacity(case.with_values(changes), studies)
    except InputError:
        return np.False_
    return all_met(results.checks) & ~np.any(
        np.broadcast_arrays(*(s.findings.refused for s in results.values())), axis=0
    )


def _first_passing(passes: Callable[[Any], Any], start: float, end: float, as_arrays: bool) -> float | None:
    """The value nearest to `start` that passes, to three digits. It need not pass all the way to `end`."""
    for _ in range(3 if as_arrays else 5):
        tried = np.geomspace(start, end, _STEPS if as_arrays else 6)
        if as_arrays:
            first = int(np.broadcast_to(passes(tried), tried.shape).argmax())
        else:
            first = next((n for n in range(1, tried.size) if passes(tried[n])), 0)
        if not first:
            return None
        start, end = tried[first - 1], tried[first]
    step = 10.0 ** (math.floor(math.log10(end)) - 2)
    rounded = float(f"{step * (math.ceil if end > start else math.floor)(end / step):.3g}")
    return rounded if passes(rounded) else None


def remedies(results: Results) -> list[Remedy]:
    """The least width and the largest load at which these same studies pass. Each is confirmed by computing it."""
    studies = [study_named(name) for name in results]
    return (
        []
        if results.passed or any(is_slow(results.case, name) for name in results)
        else list(_found(results, all(s.takes_arrays for s in studies)))
    )


def _found(results: Results, as_arrays: bool) -> Iterator[Remedy]:
    case, studies = results.case, list(results)
    failing = {name.partition(".")[0] for name, sheet in results.named_sheets() if not sheet.passed}
    stage = failing.pop() + "." if case.stages and len(failing) == 1 else ""
    widths = {key: case[key] for key in case.values if re.fullmatch(rf"{stage}\w+\.face_width", key)}
    now = min(widths.values(), default=0)

    def widened(b: Any) -> dict[str, Any]:
        return {key: np.round(b + (own - now), 6) for key, own in widths.items()}

    if widths and (b := _first_passing(lambda b: _passing(case, studies, widened(b)), now, 4 * now, as_arrays)):
        words = say("a face width of at least {value} mm", value=b)
        where = say("in stage {n}", n=schema.stage_of(stage)[0]) if stage else say("on both gears")
        yield Remedy(widened(b), words + f" {where}" * (len(widths) > 1))
    key = next((key for key in _LOADS if key in case), None)
    if key and (
        load := _first_passing(lambda x: _passing(case, studies, {key: x}), case[key], case[key] / 1000, as_arrays)
    ):
        words = say(_LOADS[key], value=load)
        if key == "load.power" and "T" in results.get("geometry", ()):
            words += " " + say(
                "(a torque of {value} N·m)", value=float(f"{np.ravel(results['geometry'].T)[0] * load / case[key]:.3g}")
            )
        yield Remedy({key: load}, words)


def advice(found: Sequence[Remedy]) -> str:
    return (
        say("It would pass with {changes}.", changes=say(", or with ").join(remedy.words for remedy in found))
        if found
        else ""
    )
