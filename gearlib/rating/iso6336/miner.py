"""Miner's rule on a life curve, for arrays of designs. The levels of load lie along the first axis."""

import math
from typing import NamedTuple

import numpy as np

from gearlib.machine.spectrum import Levels
from gearlib.numerics import Array, Mask, Num
from gearlib.rating.iso6336.life import LAST_KNOT, LifeCurve

REVERSED = 0.7  # the share of a root's strength that is left under a fully reversed load
EXACT_STEPS = 30


class Fatigue(NamedTuple):
    """One side of the teeth of one gear, in one mode. A level's speed may change the strength."""

    curve: LifeCurve
    stress: Array
    cycles: Array
    reference: Num
    static: Num
    end: Num

    def _damage(self, x: Array, log_ratio: Num) -> tuple[Array, Array]:
        """Of each level, and the exponent of the curve there; x is the logarithm of the stress over the reference.

        The first slope goes on above the static strength. Below the curve's end there is no damage.
        """
        knee, floor = math.log(self.curve.knots[-1][0]), np.minimum(np.log(self.end), -1e-12)
        exponent = (knee - math.log(LAST_KNOT)) / floor
        log_life, starts = knee - exponent * x, [0, *(up_to for up_to, _, _ in self.curve.slopes[:-1])]
        for start, (up_to, anchor, coefficient) in reversed(list(zip(starts, self.curve.slopes, strict=True))):
            steepness = math.log(10) / (coefficient * log_ratio)
            sloping = math.log(anchor) - steepness * x
            on_it = sloping < math.log(up_to)
            log_life = np.where(on_it, np.maximum(sloping, math.log(start)) if start else sloping, log_life)
            exponent = np.where(on_it, steepness, exponent)
        return self.cycles * np.exp(-np.clip(log_life, -300, 300)) * (x > floor), exponent

    @property
    def _logarithms(self) -> tuple[Array, Num]:
        reference = np.minimum(self.reference, self.static)
        return np.log(self.stress / reference), np.maximum(np.log(self.static / reference), 1e-9)

    def damage(self) -> Array:
        return self._damage(*self._logarithms)[0]

    def verdict(self) -> Num:
        """A quick stand-in for `safety`, which is on the same side of 1 and says nothing more."""
        x, log_ratio = self._logarithms
        overload = (x - log_ratio).max(axis=0)
        return np.where((self._damage(x, log_ratio)[0].sum(axis=0) <= 1) & (overload <= 0), 2.0, 0.5) + 0 * overload

    def safety(self, steps: int = EXACT_STEPS) -> Num:
        """The factor on the stresses that makes the damage 1; never more than the static safety of the worst level.

        Newton's method, kept within a bracket since the damage jumps where a level reaches the curve's end. With
        no `steps`, only the `verdict`.
        """
        if not steps:
            return self.verdict()
        x, log_ratio = self._logarithms

        def bearable(cycles: Num) -> Num:
            """The factor at which the worst level alone would last so many cycles."""
            rising, falling = self.curve.log_strength(cycles)
            return (rising * log_ratio + falling * np.log(self.end) - x).min(axis=0)

        log_S: Num = bearable(self.cycles)
        high: Num = log_S
        low: Num = np.minimum(bearable(self.cycles.sum(axis=0)), high)
        harmful = (x + high > np.log(self.end)).reshape(len(x), -1).any(axis=1)
        if not harmful.any():
            return np.exp(log_S)
        x, log_ratio, cycles = (_rows(values, harmful, x.ndim) for values in (x, log_ratio, self.cycles))
        kept = self._replace(cycles=cycles)
        for _ in range(steps):
            damage, exponent = kept._damage(x + log_S, log_ratio)
            total = damage.sum(axis=0)
            low, high = np.where(total <= 1, log_S, low), np.where(total <= 1, high, log_S)
            newton = log_S - np.log(total) * total / (damage * exponent).sum(axis=0)
            log_S = np.where((newton >= low) & (newton <= high), newton, (low + high) / 2)
        return np.exp(log_S)[()]


def _rows(values: Num, kept: Mask, dimensions: int) -> Num:
    return values[kept] if np.ndim(values) == dimensions and len(values) == len(kept) else values


def sides(levels: Levels) -> list[tuple[bool, Mask]]:
    """Whether each side of the teeth that is loaded is the other one, and the levels that load it."""
    both = ((False, levels.forward & levels.loaded), (True, ~levels.forward & levels.loaded))
    return [(backwards, rows) for backwards, rows in both if rows.any()]


def mean_stress_factor(levels: Levels, rows: Mask) -> Num:
    """Y_M of these levels, each taken to alternate with the highest torque of the other sign.

    A straight line in Haigh's diagram joins 1, for a load in one direction, to 0.7 for one that is fully reversed.
    """
    opposite = levels.torque[levels.loaded & ~rows]
    if not len(opposite):
        return 1.0
    return 1 / (1 + (1 / REVERSED - 1) * np.minimum(opposite.max(axis=0) / levels.torque[rows], 1))
