"""The library's answers to the exercises of lectures 08 to 10. Their arguments are in the lectures' words."""

from collections.abc import Sequence

import numpy as np

from gearlib import probability
from gearlib.cases.measurements import read_measurements
from gearlib.lectures.checking import exercise
from gearlib.machine import beams
from gearlib.numerics import Num
from gearlib.probability.distributions import Cosine, Phi, folded_moments, index_of
from gearlib.probability.fitting import fitted
from gearlib.scatter.measured import spread

_TABLES = (("a02_helix_slope_wheel", "left"), ("a01_helix_slope_pinion", "right"), ("a03_profile_pinion", "left"))


_DIVISOR = "Look at ddof: without it, NumPy divides by n, and pandas by n − 1."


@exercise(*_TABLES, within=0.01, advice=_DIVISOR)
def share_between(name: str, flank: str) -> Num:
    found = spread(read_measurements(name)[flank])
    return (found.between / found.sd) ** 2


@exercise(([9, 12, 15, 8, 11], 16), ([4, 7, 5, 9, 6, 3], 8), ([-5, 2, 11, -8, 4], 10), within=0.02, advice=_DIVISOR)
def share_above(readings: Sequence[float], limit: float) -> Num:
    normal = fitted(readings, "normal")
    return Phi((normal.mean - limit) / normal.sd)


@exercise((40, 140, 6, 6), (40, 130, 8, 0), (12, 51, 5, 6.5), within=0.02)
def rings_sd(b: float, l: float, e_A: float, e_B: float) -> Num:
    return b / l * np.hypot(e_A, e_B) * Cosine().sd


@exercise((0, 8), (10, 8), (-4.5, 32), within=0.02)
def mean_absolute(mean: float, sd: float) -> Num:
    return folded_moments(mean, sd)[0]


@exercise((7560, 150, 40, 40, 50), (10_000, 140, 42, 50, 40), (1100, 51, 19, 20, 12), within=0.01)
def overhung_gap(F: float, l: float, s: float, d: float, b: float) -> Num:
    return 1000 * b * abs(beams.bending_slope(F, 0, l, l + s, d))


@exercise((7560, 150, 40, 600, 50), (10_000, 140, 42, 400, 40), (1100, 51, 19, 100, 12), within=0.01)
def bearing_gap(F: float, l: float, s: float, k: float, b: float) -> Num:
    on_A, on_B = beams.bearing_loads(F, 0, l, l + s)
    return b / l * (on_B - on_A) / k


@exercise((1458, 73, 1303, 72), (300, 30, 200, 40), (1061, 27, 1245, 227), within=0.02)
def failure_probability(mean_R: float, sd_R: float, mean_S: float, sd_S: float) -> Num:
    return Phi(-probability.cornell_index(mean_R, sd_R, mean_S, sd_S))


@exercise((4.0,), (8.5,), (12.0,), within=0.02)
def index_for(sd_f: float) -> Num:
    variables = [probability.Normal(34, sd_f), probability.Normal(1458, 73)]
    return probability.form(lambda f, R: R - 937 * np.sqrt(1 + 0.0275 * abs(f)), variables).beta


@exercise((0.5,), (0.9,), (0.999,), within=0.02)
def safe_torque(R: float) -> Num:
    from scipy.optimize import brentq

    variables = [probability.Normal(34, 8.5), probability.Normal(1458, 73)]

    def index(T: float) -> float:
        return probability.form(lambda f, S: S - 937 * np.sqrt(T / 296 * (1 + 0.0275 * abs(f))), variables).beta

    return brentq(lambda T: index(T) - index_of(1 - R), 100, 600)


@exercise((1500, 0.05), (425, 0.08), (1500, 0.02))
def mean_strength(limit: float, V: float) -> Num:
    return probability.Normal.with_quantile(limit, 0.01, V).mean
