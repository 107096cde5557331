"""AGMA's load factors, life factors and allowable stresses, and the older convention of Duysinx's lecture."""

import numpy as np

from gearlib.numerics import Num, choose, clamp, larger, smaller

MPA_PER_PSI = 0.00689475729
FEET_PER_MINUTE = 196.85  # in 1 m/s; the lecture and many textbooks round it to 200
# C_ma as a polynomial in the face width in inches.
ENCLOSURES = {
    "open": (0.247, 0.0167, -0.765e-4),
    "commercial": (0.127, 0.0158, -1.093e-4),
    "precision": (0.0675, 0.0128, -0.926e-4),
    "extra precision": (0.0380, 0.0102, -0.822e-4),
}
# Allowable stresses in psi by grade, as (slope, intercept) in Brinell hardness: of the core, for nitrided steels.
BENDING = {
    "through-hardened": ((77.3, 12800), (102, 16400)),
    "carburized": ((0, 55000), (0, 65000), (0, 75000)),
    "nitrided 4140": ((82.3, 12150), (108.6, 15890)),
    "chrome": ((105.2, 9280), (105.2, 22280), (105.2, 29280)),
    "nitralloy": ((86.2, 12730), (113.8, 16650)),
}
CONTACT = {
    "through-hardened": ((322, 29100), (349, 34300)),
    "carburized": ((0, 180000), (0, 225000), (0, 275000)),
    "chrome": ((0, 176000), (0, 196000), (0, 216000)),
    "nitralloy": ((0, 170000), (0, 183000), (0, 195000)),
}
CARBURIZED_HV = (595.0, 653.0)  # 55 HRC for grade 1, and 58 for the others; recalled
MESH_STIFFNESS = 17.0  # N/(mm·µm) across the face, of steel on steel; assumed, as the usual value of ISO 6336
NITRIDED = ("nitrided 4140", "chrome", "nitralloy")
_RELIABILITIES = {0.5: 0.70, 0.9: 0.85, 0.99: 1.0, 0.999: 1.25, 0.9999: 1.5}
_OIL_SPEEDS = np.array([0.5, 1, 2.5, 5, 12.5, 25])
_OILS = {
    "continuous": np.array([150.0, 120, 80, 60, 40, 30, 20]),
    "temporary": np.array([250.0, 200, 150, 100, 70, 55, 30]),
}


def _dynamic_constants(Q_v: Num) -> tuple[Num, Num]:
    B = choose(Q_v <= 5, 1.0, 0.25 * (12 - Q_v) ** (2 / 3))
    return 50 + 56 * (1 - B), B


def dynamic_factor(v: Num, Q_v: Num, to_feet: float = FEET_PER_MINUTE) -> Num:
    """K_v as a multiplier, above 1."""
    A, B = _dynamic_constants(Q_v)
    return ((A + np.sqrt(to_feet * v)) / A) ** B


def speed_limit(Q_v: Num, to_feet: float = FEET_PER_MINUTE) -> Num:
    """The end of the curve of K_v, in m/s."""
    return (_dynamic_constants(Q_v)[0] + Q_v - 3) ** 2 / to_feet


def shigley_size_factor(b: Num, m_t: Num, Y: Num) -> Num:
    return larger(1.192 * (b * m_t / 25.4**2 * np.sqrt(Y)) ** 0.0535, 1)


def pinion_proportion_factor(b: Num, d_w1: Num) -> Num:
    """C_pf."""
    F, slenderness = b / 25.4, larger(b / (10 * d_w1), 0.05)
    wide = choose(F <= 17, 0.0125 * F - 0.0375, -0.1109 + 0.0207 * F - 0.000228 * F**2)
    return slenderness + choose(F <= 1, -0.025, wide)


def mesh_alignment_factor(b: Num, enclosure: str) -> Num:
    """C_ma."""
    constant, linear, square = ENCLOSURES[enclosure]
    return constant + (linear + square * b / 25.4) * b / 25.4


def bending_life_factor(N: Num, steel: str, HB: Num, critical: bool) -> Num:
    """Y_N. Through-hardened steel is interpolated between the curves for 160, 250 and 400 HB."""
    N = larger(N, 1e3)
    if steel == "carburized":
        short = 6.1514 * N**-0.1192
    elif steel in NITRIDED:
        short = 3.517 * N**-0.0817
    else:
        soft, medium, hard = 2.3194 * N**-0.0538, 4.9404 * N**-0.1045, 9.4518 * N**-0.148
        short = soft + (medium - soft) * clamp((HB - 160) / 90, 0, 1) + (hard - medium) * clamp((HB - 250) / 150, 0, 1)
    return choose(N <= 3e6, short, 1.6831 * N**-0.0323 if critical else 1.3558 * N**-0.0178)


def contact_life_factor(N: Num, steel: str, critical: bool) -> Num:
    """Z_N."""
    N = larger(N, 1e4)
    steep = 2.466 * N**-0.056
    return choose(
        N <= 1e7, 1.249 * N**-0.0138 if steel in NITRIDED else steep, steep if critical else 1.4488 * N**-0.023
    )


def hardening_by_hard_pinion(HB_2: Num, Rz_1: Num) -> Num:
    """Z_W of a through-hardened wheel; the formula takes Ra, a sixth of Rz, in micro-inches."""
    return 1 + 0.00075 * np.exp(-0.0112 * Rz_1 / 6 / 0.0254) * (450 - clamp(HB_2, 180, 450))


def reliability_factor(R: Num) -> Num:
    """Y_Z: the table at its five reliabilities, and the textbook fit between them."""
    factor = choose(R < 0.99, 0.658 - 0.0759 * np.log(1 - R), 0.50 - 0.109 * np.log(1 - R))
    for tabulated, value in _RELIABILITIES.items():
        factor = choose(abs(R - tabulated) < 1e-12, value, factor)
    return factor


def lubrication_factor(viscosity: Num) -> Num:
    """The lecture's C_L, from the viscosity in cSt."""
    return smaller(2.528e-2 * np.log(viscosity) ** 2 + 0.5215, 1.5)


def advised_viscosity(v: Num, load: str) -> Num:
    """The lecture's choice of oil in cSt, for a "continuous" or a "temporary" load."""
    return _OILS[load][_OIL_SPEEDS.searchsorted(v)]
