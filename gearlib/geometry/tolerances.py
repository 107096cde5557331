"""Flank tolerances of ISO 1328-1, 1995 and 2013, in µm."""

from typing import NamedTuple

import numpy as np

from gearlib.numerics import Array, Mask, Num, choose

EDITIONS = ("1995", "2013")
_MODULE_BANDS = np.array([0.5, 2, 3.5, 6, 10, 16, 25, 40, 70])
_WIDTH_BANDS = np.array([4.0, 10, 20, 40, 80, 160, 250, 400, 650, 1000])
_DIAMETER_BANDS = np.array([5.0, 20, 50, 125, 280, 560, 1000, 1600, 2500, 4000, 6000, 8000, 10000])
_NOISE = 1e-9  # keeps a value that is on a limit, but for floating-point rounding, on that limit


class Tolerances(NamedTuple):
    f_pt: Num
    F_p: Num
    f_falpha: Num
    f_Halpha: Num
    F_alpha: Num
    f_Hbeta: Num
    f_fbeta: Num
    F_beta: Num
    F_rT: Num


def _band_mean(value: Num, limits: Array) -> Num:
    """The geometric mean of the band that holds the value; the nearest band's outside the table."""
    # Counting limits is several times quicker than a binary search on arrays in no order.
    band = np.less.outer(limits[1:-1] + _NOISE, value).sum(axis=0, dtype=np.uint8)
    return np.sqrt(limits[:-1] * limits[1:]).take(band)


def class_5(m_n: Num, d: Num, b: Num, edition: str) -> Tolerances:
    """Unrounded tolerances of class 5. Run-out for 1995 is that of ISO 1328-2:1997."""
    if edition == "1995":
        m = _band_mean(m_n, _MODULE_BANDS)
        root_m, root_d, root_b = (
            np.sqrt(m),
            np.sqrt(_band_mean(d, _DIAMETER_BANDS)),
            np.sqrt(_band_mean(b, _WIDTH_BANDS)),
        )
        F_p = 0.3 * m + 1.25 * root_d + 7
        f_Hbeta = 0.07 * root_d + 0.45 * root_b + 3
        return Tolerances(
            f_pt=0.3 * (m + 0.4 * root_d) + 4,
            F_p=F_p,
            f_falpha=2.5 * root_m + 0.17 * root_d + 0.5,
            f_Halpha=2 * root_m + 0.14 * root_d + 0.5,
            F_alpha=3.2 * root_m + 0.22 * root_d + 0.7,
            f_Hbeta=f_Hbeta,
            f_fbeta=f_Hbeta,
            F_beta=0.1 * root_d + 0.63 * root_b + 4.2,
            F_rT=0.8 * F_p,
        )
    root_d, root_b = np.sqrt(d), np.sqrt(b)
    F_p = 0.002 * d + 0.55 * root_d + 0.7 * m_n + 12
    f_falpha, f_Halpha = 0.55 * m_n + 5, 0.4 * m_n + 0.001 * d + 4
    f_Hbeta, f_fbeta = 0.05 * root_d + 0.35 * root_b + 4, 0.07 * root_d + 0.45 * root_b + 4
    return Tolerances(
        f_pt=0.001 * d + 0.4 * m_n + 5,
        F_p=F_p,
        f_falpha=f_falpha,
        f_Halpha=f_Halpha,
        F_alpha=np.sqrt(f_Halpha**2 + f_falpha**2),
        f_Hbeta=f_Hbeta,
        f_fbeta=f_fbeta,
        F_beta=np.sqrt(f_Hbeta**2 + f_fbeta**2),
        F_rT=0.9 * F_p,
    )


def in_class(class_5_value: Num, accuracy_class: Num) -> Num:
    """Step a tolerance by √2 per class, and round it: to 1 µm above 10, to 0.5 µm from 5, else to 0.1 µm."""
    value = class_5_value * 2.0 ** ((accuracy_class - 5) / 2)
    steps_per_um = choose(value > 10, 1.0, choose(value >= 5, 2.0, 10.0))
    return np.floor(value * steps_per_um + (0.5 + _NOISE)) / steps_per_um


def tolerances(accuracy_class: Num, m_n: Num, d: Num, b: Num, edition: str = "1995") -> Tolerances:
    """The tolerances of a gear of reference diameter d. For a double helical gear, b is one helix."""
    if edition not in EDITIONS:
        raise ValueError(f"edition is {edition!r}; allowed: {EDITIONS}")
    return Tolerances(*(in_class(value, accuracy_class) for value in class_5(m_n, d, b, edition)))


def outside_scope(accuracy_class: Num, m_n: Num, d: Num, b: Num, z: Num, beta_deg: Num, edition: str) -> Mask:
    outside = (m_n < 0.5) | (m_n > 70) | (d < 5) | (b < 4)
    if edition == "1995":
        return outside | (d > 10000) | (b > 1000)
    too_large = (d > 15000) | (b > 1200) | (z > 1000) | (beta_deg > 45) | (accuracy_class > 11)
    return outside | too_large | (z < 5) | (accuracy_class < 1)
