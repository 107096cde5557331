"""Published and independent values, each with the way to compute ours. They make docs/validation.md too."""

import functools
from collections.abc import Callable
from typing import NamedTuple

import gearlib

PUBLISHED, SECOND, CALIBRATED = "published", "second implementation", "calibration"


class Value(NamedTuple):
    standing: str
    source: str
    name: str
    expected: float
    ours: Callable[[], float]
    tolerance: float | None  # relative; None records a disagreement that is known and explained


@functools.cache
def results(case, study, changes=()):
    return gearlib.calculate(gearlib.load_case(case).with_values(dict(changes)), study).to_dict()[study]


def values(standing, source, case, study, expected, tolerance, changes=()):
    """A pair of expected values is that of the pinion and the wheel; one value of a pair is the pinion's."""
    for key, value in expected.items():
        paired = isinstance(value, list | tuple)
        for index, one in enumerate(value) if paired else [(None, value)]:

            def ours(key=key, index=index):
                found = results(case, study, changes)[key]
                return found[index or 0] if isinstance(found, list) else found

            name = f"{study}.{key}" + (f".{('pinion', 'wheel')[index]}" if paired else "")
            yield Value(standing, source, name, one, ours, tolerance)
