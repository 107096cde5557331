"""The three ways to measure tooth thickness (ISO 21771). A ring gear's z and diameters are negative."""

from typing import NamedTuple

import numpy as np

from gearlib.geometry.cutting import Flank
from gearlib.geometry.involute import arc_inv, diameter_at, half_angle_at, virtual_teeth
from gearlib.geometry.pair_sheet import Slopes
from gearlib.numerics import Num, choose

_FORM_CUTTERS_FROM = (12, 14, 17, 21, 26, 35, 55, 135)


def chordal(flank: Flank, s: Slopes, d_y: Num, d_a: Num) -> tuple[Num, Num]:
    """Caliper thickness at the diameter d_y, and its height below the tip, in the normal section."""
    d_n = virtual_teeth(flank.z, s.beta, s.beta_b) * s.m_n + d_y - flank.d
    half_angle = d_y * half_angle_at(d_y, flank.d_b, flank.psi_b) / np.hypot(1, s.beta.tan * d_y / flank.d) / d_n
    height = (d_a - d_y) / 2 + d_n / 2 * (1 - np.cos(half_angle))
    # A ring's tip is hollow, so the blade rests on its corners.
    hollow = -d_a / 2 * (1 - np.cos(half_angle_at(d_a, flank.d_b, flank.psi_b)))
    return d_n * np.sin(half_angle), height + choose(flank.z < 0, hollow, 0)


def span(flank: Flank, s: Slopes, k: Num) -> Num:
    """W_k over k teeth; in a ring gear, across k spaces."""
    pitches = choose(flank.z < 0, k, k - 1)
    return s.m_n * s.alpha_n.cos * (np.pi * pitches + abs(flank.z) * flank.psi_b)


def span_contact_diameter(flank: Flank, s: Slopes, W_k: Num) -> Num:
    return diameter_at(W_k * s.beta_b.cos / 2, flank.d_b)


def span_width(s: Slopes, W_k: Num) -> Num:
    """The face width that a span needs. The margin for the anvils, 1.2 + 0.018 W_k, is recalled, not confirmed."""
    return W_k * s.beta_b.sin + (1.2 + 0.018 * W_k) * s.beta_b.cos


class Balls(NamedTuple):
    size: Num  # over two balls; in a ring gear between them, and then negative
    d_K: Num  # of the circle through their centres
    d_contact: Num


def balls(flank: Flank, s: Slopes, D_M: Num) -> Balls:
    """NaN if the ball is too small, or in a ring gear too large, to touch both involutes."""
    alpha_K = arc_inv(flank.psi_b - np.pi / flank.z + D_M / (flank.d_b * s.beta_b.cos))
    d_K = flank.d_b / alpha_K.cos
    tan_contact = alpha_K.tan - D_M * s.beta_b.cos / flank.d_b
    across = choose(flank.z % 2 == 1, np.cos(np.pi / (2 * flank.z)), 1)
    return Balls(d_K * across + D_M, d_K, flank.d_b * np.hypot(1, choose(tan_contact > 0, tan_contact, np.nan)))


def form_cutter_teeth(z: Num, cos_beta: Num) -> Num:
    return z / cos_beta**3


def form_cutter_number(teeth: Num) -> Num:
    """Which of the set of eight milling cutters; 0 below 12 teeth."""
    return np.searchsorted(_FORM_CUTTERS_FROM, np.floor(teeth + 0.5), side="right")
