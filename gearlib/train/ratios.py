"""How to split a total ratio between stages."""

from collections.abc import Sequence

import numpy as np

from gearlib.numerics import Array


def volume(ratios: Sequence[float] | Array) -> float:
    """To which that of all the gears is proportional, at one contact stress."""
    u = np.asarray(ratios)
    return float(np.sum(np.cumprod(u) / u * (u + 1) * (1 + u * u) / u))


def lightest_split(total: float, stages: int) -> Array:
    from scipy.optimize import minimize

    def ratios(logarithms: Array) -> Array:
        return np.asarray(np.exp(np.r_[logarithms, np.log(total) - logarithms.sum()]))

    start = np.full(stages - 1, np.log(total) / stages)
    return ratios(minimize(lambda x: np.log(volume(ratios(x))), start, method="Nelder-Mead").x)
