"""From a recorded torque to a spectrum.

A tooth goes from no load to the full one at each contact, so the turns at each level count, and not the rises and
falls of the record, as a rainflow count has them.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gearlib.numerics import Array, Mask, Num, round_step

_LEVELS = 40  # at least, up to the highest torque
BRIEF = 0.02  # of a level's time, at its lowest speeds: every start passes through them
_CREEPING = 0.005  # of the highest speed; assumed, for the offset of a sensor
_ROCKING = 0.05  # of it too, for a shaft that goes to and fro within half a turn
_RIPPLE = 0.75  # of a peak, above which a dip is no unloading; assumed
_STEADY = 0.1  # of its mean speed


def usual_step(torque: Array) -> float:
    return round_step(float(abs(torque).max()) / _LEVELS)


class Level(NamedTuple):
    torque: float  # the top of its class, with its sign
    speed: float  # the mean
    hours: float
    slowest: float = 1.0  # over the mean
    fastest: float = 1.0


def _class(torque: Num, step: float) -> Num:
    return np.sign(torque) * np.ceil(abs(torque) / step - 1e-9)


def levels(torque: Array, speed: Array, seconds: Array, step: float) -> list[Level]:
    """From the highest torque down. A rest is a level without torque."""
    classes, found = _class(torque, step) * (speed != 0), []
    order = np.argsort(-classes, kind="stable")
    for samples in np.split(order, np.flatnonzero(np.diff(classes[order])) + 1):
        n, time = abs(speed[samples]), seconds[samples]
        if total := time.sum():
            mean = n @ time / total
            ends = np.quantile(n, (BRIEF, 1), weights=time, method="inverted_cdf") / (mean or 1)
            spread = (min(ends[0], 1.0), max(ends[1], 1.0)) if classes[samples[0]] and np.ptp(ends) > _STEADY else ()
            found.append(Level(float(classes[samples[0]] * step + 0.0), float(mean), float(total / 3600), *spread))
    return found


def is_creeping(speed: Array, seconds: Array) -> Mask:
    """Where a sensor's offset or noise, or a shaft that rocks, may hide a rest."""
    most = abs(speed).max()
    is_slow: Mask = abs(speed) <= _ROCKING * most
    if not is_slow.any():
        return is_slow
    starts = np.flatnonzero(np.diff(is_slow, prepend=~is_slow[0]))
    turns = np.cumsum(speed * seconds) / 60
    stays = np.maximum.reduceat(turns, starts) - np.minimum.reduceat(turns, starts) < 0.5
    swings = np.maximum.reduceat(speed, starts) * np.minimum.reduceat(speed, starts) < 0
    rocks: Mask = is_slow & np.repeat(stays & swings, np.diff(starts, append=speed.size))
    return rocks | (abs(speed) <= _CREEPING * most)


def _peaks(classes: list[int]) -> Iterator[int]:
    """Their places, without the ripple: a swing spans a quarter of its peak, and two classes."""
    low = peak = place = 0
    for n, level in enumerate([*classes, 0]):
        if not peak and level < low:
            low = level
        elif level > peak and (peak or (low <= _RIPPLE * level and low <= level - 2)):
            peak, place = level, n
        elif level <= _RIPPLE * peak and level <= peak - 2:
            yield place
            low, peak = level, 0


def swings_at_rest(torque: Array, speed: Array, step: float) -> Iterator[tuple[float, int]]:
    """Each level to which the torque comes back within a stop, and so on the same teeth; and how often.

    The highest of each stop is left out: it is a peak load, on any teeth.
    """
    if speed.all():
        return
    at_rest, stops = _class(torque * (speed == 0), step).astype(int), np.cumsum(speed != 0)
    for sign in (1, -1):
        classes = np.maximum(sign * at_rest, 0)
        changes = np.flatnonzero(np.diff(classes, prepend=0))
        peaks = changes[list(_peaks(classes[changes].tolist()))]
        peaks = peaks[np.lexsort((classes[peaks], stops[peaks]))]
        repeats = classes[peaks[:-1][np.diff(stops[peaks]) == 0]]
        for level, count in zip(*np.unique(repeats, return_counts=True), strict=True):
            yield float(sign * level * step), int(count)


def with_swings(found: list[Level], swings: Sequence[tuple[float, int]]) -> list[Level]:
    """Each swing counts as one turn at the usual speed, or faster if the rests, whose time it takes, are short."""
    running = [level for level in found if level.torque]
    n = float(np.average([level.speed for level in running], weights=[level.hours for level in running]))
    if resting := sum(level.hours for level in found if not level.torque):
        n = max(n, min(sum(count for _, count in swings) / (60 * resting), 1e5))
    added = [Level(torque, n, count / (60 * n)) for torque, count in swings]
    taken = sum(level.hours for level in added)
    kept = [level if level.torque else level._replace(hours=max(level.hours - taken, 0)) for level in found]
    return sorted([*kept, *added], reverse=True)
