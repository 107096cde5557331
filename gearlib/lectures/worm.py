"""The library's answers to the exercises of lectures 11 and 12. Their arguments are in the lectures' words."""

from collections.abc import Sequence

import numpy as np

from gearlib.cases.reading import load_case
from gearlib.lectures.checking import exercise
from gearlib.numerics import Num
from gearlib.rating import hertz
from gearlib.rating.iso14521 import factors
from gearlib.studies.worm_rating import study_worm_rating
from gearlib.worm import film, wear
from gearlib.worm.contact import Compliance, share_load


@exercise(([0, 2, 4, 6], 10, 200), ([0, 2, 4, 30], 10, 200), ([5, 0, 1, 9, 20], 4, 30), within=0.01)
def approach(gaps: Sequence[float], k: float, F: float) -> Num:
    count = len(gaps)
    springs = Compliance(np.eye(count) / k, np.zeros((1, count, 1)), 0.0)
    return share_load(springs, np.array([gaps], float), np.ones(count), F, np.ones((1, count), bool))[1]


@exercise((100,), (250,), (400,), within=0.01, advice="Did you ask for 100 cells?")
def peak_pressure(w: float) -> Num:
    return hertz.peak_pressure(w, 37, hertz.elasticity_factor(78_000))


@exercise((450, 100), (1250, 125), (100, 63))
def mean_stress(T_2: float, a: float) -> Num:
    return factors.mean_contact_stress(0.947, T_2, 150_600, a)


@exercise((60,), (75,), (90,), within=0.01)
def wear_safety(temperature: float) -> Num:
    return study_worm_rating(load_case("worm_reducer", {"lubricant.temperature": temperature})).S_W


@exercise((400, 1, 0.1, 0.3), (400, 1, 0.6, 0.3), (300, 5, 2, 0.3), within=0.01)
def worn_depth(p: float, s: float, h: float, R_q: float) -> Num:
    return 2.5e-8 * film.wear_share(h / R_q) * p * 1e9 * s / 1000


@exercise((0.5, 1000, 1000, 20_000), (2, 900, 250, 5000))
def bench_coefficient(V: float, H: float, F: float, s: float) -> Num:
    return film.wear_coefficient(V, H, F, 1000 * s)


@exercise((425,), (499,), (690,), within=0.02)
def turns_to_pit(p: float) -> Num:
    return wear.endurance_cycles(p)


@exercise(([72, 54, 127], [30, 45, 52]), ([10, 20], [20, 10]), ([3, 5, 8], [6, 10, 16]), within=0.01)
def best_factor(computed: Sequence[float], measured: Sequence[float]) -> Num:
    return np.prod(np.divide(measured, computed)) ** (1 / len(computed))
