"""The library's answers to the exercises of lectures 04 to 07. Their arguments are in the lectures' words."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gearlib.cases.reading import load_case
from gearlib.lectures.checking import EXACTLY, exercise
from gearlib.numerics import Num
from gearlib.rating import hertz
from gearlib.rating.iso6336 import Rating, distribution, dynamics, life, root_form
from gearlib.rating.sizing import beam_module
from gearlib.search.judging import pareto_front
from gearlib.studies.agma import study_agma
from gearlib.studies.iso6336 import rating_of
from gearlib.studies.sizing import study_sizing

_CONVEYOR = "lecture_pair"
_STEEL = hertz.elasticity_factor(hertz.contact_modulus(206_000, 0.3, 206_000, 0.3))


def _rated(changes: dict[str, Any]) -> Rating:
    return rating_of(load_case(_CONVEYOR, changes))


@exercise((100, 20, 10, 150), (373, 21, 12.5, 280), (2000, 17, 8, 300))
def least_module(T: float, z: int, k: float, R: float) -> Num:
    return beam_module(T, z, k, R)


@exercise((4, 21, 64, 50, 373), (2, 30, 90, 25, 60), (6, 18, 40, 70, 1500))
def pitch_pressure(m: float, z_1: int, z_2: int, b: float, T: float) -> Num:
    sizes = {"mesh.module": m, "pinion.teeth": z_1, "wheel.teeth": z_2, "pinion.face_width": b, "wheel.face_width": b}
    return study_sizing(load_case(_CONVEYOR, sizes | {"load.torque": T, "load.application_factor": 1})).p_hertz


@exercise((84, 960, 10), (84, 3000, 8), (200, 1450, 6))
def agma_dynamic_factor(d_1: float, n_1: float, Q_v: int) -> Num:
    return study_agma(load_case(_CONVEYOR, {"mesh.module": d_1 / 21, "load.speed": n_1, "agma.quality": Q_v})).K_v


@exercise((1.43, 2.6), (1.3, 1.6), (1.1, 3))
def torque_margin(S_H: float, S_F: float) -> Num:
    return min(S_H**2, S_F)


@exercise((2400, 1380, 1e6), (2400, 1380, 2e7), (1100, 700, 3e5))
def limited_life_strength(static: float, reference: float, N: float) -> Num:
    return life.pitting_curve("Eh", False).strength(N, reference, static, 1.0)


@exercise((189, 14.4, 43.8), (500, 8, 50), (100, 30, 30))
def hertz_pressure(w: float, rho_1: float, rho_2: float) -> Num:
    return hertz.peak_pressure(w, hertz.relative_radius(rho_1, rho_2), _STEEL)


@exercise((41, 22.8, 0.0736), (21, 20.1, 0.0212), (17, 17.5, 0.0667))
def resonance_speed(z_1: int, c_gamma: float, m_red: float) -> Num:
    return dynamics.resonance_speed(z_1, c_gamma, m_red)


@exercise((10, 17, 200), (40, 17, 200), (30, 20, 50), within=0.01)
def face_load_factor(F: float, c: float, w: float) -> Num:
    return distribution.face_load_factor(F, c, w)


@exercise((7.74, 3.97, 2.35), (8.78, 4.37, 2.04), (16.2, 8.4, 3))
def notch_factor(s_F: float, h_F: float, rho_F: float) -> Num:
    return root_form.stress_correction_factor(s_F, h_F, s_F / (2 * rho_F))


@exercise((-0.1,), (0.2,), (0.5,))
def root_safety(x: float) -> Num:
    return _rated({"pinion.profile_shift": x, "wheel.profile_shift": -x}).S_F.pinion


_SPECTRA = (([500, 300, 100], [1e4, 1e6, 1e8], 6.6), ([500, 300, 100], [1e4, 1e6, 1e8], 8.7), ([80, 40], [1, 9], 3))


@exercise(*_SPECTRA)
def equivalent_torque(T: Sequence[float], n: Sequence[float], p: float) -> Num:
    return np.average(np.power(T, p), weights=n) ** (1 / p)


@exercise(([1500, 1800], [1e6, 1e5]), ([2000, 1400, 1600], [2e4, 1e7, 1e6]), within=0.02)
def miner_sum(sigma: Sequence[float], n: Sequence[float]) -> Num:
    cycles = np.geomspace(5e7, 1e5, 2000)
    strengths = life.pitting_curve("Eh", False).strength(cycles, 1380, 2400, 1.0)
    return np.sum(n / np.interp(sigma, strengths, cycles))


@exercise(
    ([1, 2, 3, 4], [1.1, 1.0, 1.5, 1.4]), ([6, 2, 5, 4, 3], [1.7, 1.1, 1.3, 1.6, 1.2]), ([1, 2], [2, 1]), within=EXACTLY
)
def front_size(mass: Sequence[float], safety: Sequence[float]) -> Num:
    return pareto_front(np.array([mass, safety, np.ones(len(mass)), range(len(mass))])).shape[1]


@exercise((1.0,), (1.2,), (1.4,), within=EXACTLY)
def least_width(S_Hmin: float) -> Num:
    widths = np.arange(10.0, 101)
    return widths[_rated({"pinion.face_width": widths, "wheel.face_width": widths}).S_H.pinion >= S_Hmin][0]
