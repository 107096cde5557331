"""The library's answers to the exercises of lectures 13 and 14. Their arguments are in the lectures' words."""

import numpy as np

from gearlib.cases.reading import load_case
from gearlib.contact.solver import share_load
from gearlib.lectures.checking import exercise
from gearlib.numerics import Num
from gearlib.rating.lubrication.loads import B_M
from gearlib.rating.path import Path
from gearlib.studies.contact import study_contact
from gearlib.studies.micropitting import study_micropitting


@exercise((190, 0, 8), (190, 10, 20), (60, 2, 12), within=0.01)
def two_pairs(w: float, first: float, second: float) -> Num:
    gaps = np.array([[first] * 2, [second] * 2], float)
    return share_load(np.full((2, 2), 1 / 28), np.full((2, 2), 1 / 28), gaps, 2 * w, 0.0).approach


@exercise((0,), (6,), (12,), within=0.01)
def ripple(relief: float) -> Num:
    return study_contact(
        load_case("lecture_pair", {f"{gear}.flank.tip_relief": relief for gear in ("pinion", "wheel")})
    ).TE_pp


@exercise(
    (0.05, 500, 3, 6, 0.2), (0.04, 1000, 12, 7, 0.5), within=0.01, advice="Are the load and the half width in SI units?"
)
def flash(mu: float, w: float, v_1: float, v_2: float, b_H: float) -> Num:
    return 1.11 * mu * 1000 * w * abs(np.sqrt(v_1) - np.sqrt(v_2)) / (B_M * np.sqrt(2e-3 * b_H))


@exercise((21, 64, 0.78, 0.9), (16, 24, 0.73, 0.72), (40, 120, 0.86, 0.93))
def loss_factor(z_1: int, z_2: int, eps_1: float, eps_2: float) -> Num:
    return Path(10, 2 - eps_2, 2, 2 + eps_1, 1, z_1, z_2 / z_1).H_V


@exercise((0.3,), (0.6,), (1.0,), within=0.01)
def polished_safety(Ra: float) -> Num:
    return study_micropitting(load_case("test_rig", {"pinion.flank_Ra": Ra, "wheel.flank_Ra": Ra})).S_lambda
