"""Array helpers that stay quick on single numbers, so that one formula serves both."""

from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
# A number or an array of numbers, and a truth or an array of them. NumPy's stubs cannot follow either through a
# formula.
Num: TypeAlias = Any
Mask: TypeAlias = Any

T = TypeVar("T")


class PerGear(NamedTuple, Generic[T]):
    """A value for each gear of a pair."""

    pinion: T
    wheel: T


Pair: TypeAlias = PerGear[Num]
GEARS = PerGear("pinion", "wheel")


def each(formula: Callable[..., T], *arguments: Any) -> PerGear[T]:
    """Apply a formula to both gears. Arguments that are not `PerGear` are shared."""
    return PerGear(
        formula(*[a[0] if type(a) is PerGear else a for a in arguments]),
        formula(*[a[1] if type(a) is PerGear else a for a in arguments]),
    )


def mean(pair: Pair) -> Num:
    return 0.5 * (pair.pinion + pair.wheel)


def is_array(value: object) -> bool:
    return isinstance(value, np.ndarray) and value.ndim > 0


def anywhere(mask: Mask) -> bool:
    return bool(mask.any() if isinstance(mask, np.ndarray) else mask)


def choose(condition: Mask, if_true: Num, if_false: Num) -> Num:
    if isinstance(condition, np.ndarray):
        return np.where(condition, if_true, if_false)
    return if_true if condition else if_false


def clamp(value: Num, low: Num, high: Num) -> Num:
    return np.minimum(np.maximum(value, low), high)


def bisect(holds: Callable[[Num], Mask], good: Num, bad: Num, steps: int = 50) -> Num:
    """The last point from `good` towards `bad` at which `holds` is true.

    The number of steps is fixed, so that an element gets the same answer alone and in an array.
    """
    for _ in range(steps):
        middle = 0.5 * (good + bad)
        still_good = holds(middle)
        good, bad = choose(still_good, middle, good), choose(still_good, bad, middle)
    return good


def replace_where(mask: Mask, values: Num, costly: Callable[..., Num], *arguments: Num) -> Num:
    """`values`, with `costly(*arguments)` computed only for the elements under `mask`."""
    if not anywhere(mask):
        return values
    if not is_array(mask):
        return costly(*arguments)
    mask, values, *spread = np.broadcast_arrays(mask, values, *arguments)
    result = values.astype(float)
    result[mask] = costly(*(argument[mask] for argument in spread))
    return result
