"""From a recorded torque to a spectrum.

A tooth goes from no load to the full one at each contact, so the turns at each level count, and not the rises and
falls of the record, as a rainflow count has them.
"""

import numpy as np

from gearlib.numerics import Array, round_step

_LEVELS = 40  # at least, up to the highest torque


def usual_step(torque: Array) -> float:
    return round_step(float(abs(torque).max()) / _LEVELS)


def levels(torque: Array, speed: Array, seconds: Array, step: float) -> tuple[Array, Array, Array]:
    """The top torque of each class, with its sign; its mean speed, and its hours. A rest is a class without torque."""
    classes = np.sign(torque) * np.ceil(abs(torque) / step - 1e-9) * (speed != 0)
    tops, which = np.unique(classes, return_inverse=True)
    time, turning = (np.bincount(which, weights) for weights in (seconds, abs(speed) * seconds))
    kept = np.flatnonzero(time > 0)[::-1]
    return tops[kept] * step + 0.0, turning[kept] / time[kept], time[kept] / 3600
