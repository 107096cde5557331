"""The S-N curves of ISO 6336-2 and -3: straight lines on log-log axes from the static to the reference strength."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gearlib.machine.material_tables import GROUPS, Treatment
from gearlib.numerics import Num, anywhere, choose, clamp, smaller

LAST_KNOT = 1e10


class LifeCurve(NamedTuple):
    """`knots` are (cycles, life factor), down to the factor 1. `slopes` are the standard's interpolations, each
    (up to these cycles, cycles at which it gives the reference strength, coefficient of the exponent)."""

    knots: tuple[tuple[float, float], ...]
    slopes: tuple[tuple[float, float, float], ...]

    @classmethod
    def straight(cls, first: float, knee: float) -> "LifeCurve":
        """From the static strength at the `first` cycles to the reference one at the `knee`, for Miner's rule alone."""
        return cls(((first, math.nan), (knee, 1)), ((knee, knee, 1 / math.log10(knee / first)),))

    @property
    def static_factor(self) -> float:
        return self.knots[0][1]

    @property
    def first_slope(self) -> tuple[float, float]:
        """The exponent p of the stress in σᵖ N = constant, and the cycles at which that slope ends."""
        (start, high), (stop, low) = self.knots[:2]
        return math.log(stop / start) / math.log(high / low), stop

    def log_strength(self, N_L: Num) -> tuple[Num, Num]:
        """ln(strength / reference) as two weights: of ln(static / reference), and of ln(end)."""
        knee = self.knots[-1][0]
        rising: Num = 0.0
        for up_to, anchor, coefficient in reversed(self.slopes):
            rising = np.where(N_L <= up_to, coefficient * np.log10(anchor / N_L), rising)
        return np.minimum(rising, 1), np.clip(np.log(N_L / knee) / math.log(LAST_KNOT / knee), 0, 1)

    def life_factor(self, N_L: Num, end: Num) -> Num:
        """Z_NT or Y_NT; `end` is its value from 10¹⁰ cycles on."""
        log_N = np.log(N_L)
        knots = [(math.log(N), math.log(factor)) for N, factor in self.knots] + [(math.log(LAST_KNOT), np.log(end))]
        log_factor = knots[0][1]
        for (start, before), (stop, after) in pairwise(knots):
            log_factor = log_factor + (clamp(log_N, start, stop) - start) * ((after - before) / (stop - start))
        return np.exp(log_factor)

    def strength(self, N_L: Num, reference: Num, static: Num, life_factor: Num) -> Num:
        """σ_HG or σ_FG. In limited life the influence factors fade, so this is not reference × life factor.

        It is never above the static strength, where a good film can put the reference of a nitrocarburized steel.
        """
        strength = reference * life_factor
        if not anywhere(N_L <= self.knots[-1][0]):
            return smaller(strength, static)
        log_ratio = np.log10(static / reference)
        for up_to, anchor, coefficient in reversed(self.slopes):
            strength = choose(N_L <= up_to, reference * (anchor / N_L) ** (coefficient * log_ratio), strength)
        return choose(N_L <= self.knots[0][0], static, smaller(strength, static))


def pitting_curve(treatment: Treatment, limited_pitting: bool) -> LifeCurve:
    if GROUPS[treatment] == "soft" or treatment in ("Eh", "IF"):
        if limited_pitting:
            return LifeCurve(((6e5, 1.6), (1e7, 1.3), (1e9, 1)), ((1e7, 3e8, 0.3705), (1e9, 1e9, 0.2791)))
        return LifeCurve(((1e5, 1.6), (5e7, 1)), ((5e7, 5e7, 0.3705),))
    return LifeCurve(((1e5, 1.1 if treatment == "NV(nitrocar.)" else 1.3), (2e6, 1)), ((2e6, 2e6, 0.7686),))


def root_curve(treatment: Treatment) -> LifeCurve:
    if GROUPS[treatment] == "soft":
        return LifeCurve(((1e4, 2.5), (3e6, 1)), ((3e6, 3e6, 0.4037),))
    static = {"Eh": 2.5, "IF": 2.5, "NV(nitrocar.)": 1.1}.get(treatment, 1.6)
    return LifeCurve(((1e3, static), (3e6, 1)), ((3e6, 3e6, 0.2876),))
