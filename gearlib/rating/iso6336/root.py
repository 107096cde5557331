"""ISO 6336-3: the other factors of root stress, and those of root strength."""

import numpy as np

from gearlib.machine.material_tables import GROUPS, Treatment
from gearlib.numerics import Num, choose, clamp, smaller

NITRIDED = ("NT", "NV(nitr.)", "NV(nitrocar.)")
# Slip-layer thickness in mm against yield strength in MPa.
_SLIP_NORMALIZED = ((300.0, 400.0), (0.0833, 0.0445))
_SLIP_TEMPERED = ((500.0, 600.0, 800.0, 1000.0), (0.0281, 0.0194, 0.0064, 0.0014))


def helix_angle_factor(eps_beta: Num, beta_deg: Num, is_2019: bool) -> Num:
    """Y_β."""
    beta_deg = smaller(beta_deg, 30)
    Y_beta = 1 - smaller(eps_beta, 1) * beta_deg / 120
    return Y_beta / np.cos(np.radians(beta_deg)) ** 3 if is_2019 else Y_beta


def external_rim_factor(rim_to_depth: Num) -> Num:
    """Y_B of ISO, K_B of AGMA."""
    return choose(rim_to_depth < 1.2, 1.6 * np.log(2.242 / rim_to_depth), 1.0)


def internal_rim_factor(rim_in_modules: Num) -> Num:
    return choose(rim_in_modules < 3.5, 1.15 * np.log(8.324 / rim_in_modules), 1.0)


def deep_tooth_factor(eps_alpha_n: Num, accuracy_class: Num) -> Num:
    """Y_DT, for teeth relieved to carry a trapezoidal load."""
    deep = choose(eps_alpha_n > 2.5, 0.7, 2.366 - 0.666 * eps_alpha_n)
    return choose((accuracy_class <= 4) & (eps_alpha_n > 2.05), deep, 1.0)


def yield_range(treatment: Treatment) -> tuple[float, float]:
    """The ends of the standard's table of slip layers."""
    strengths = (_SLIP_NORMALIZED if treatment == "St" else _SLIP_TEMPERED)[0]
    return strengths[0], strengths[-1]


def slip_layer(treatment: Treatment, yield_strength: Num) -> Num:
    """ρ', in mm."""
    if GROUPS[treatment] == "soft":
        return np.interp(yield_strength, *(_SLIP_NORMALIZED if treatment == "St" else _SLIP_TEMPERED))
    if GROUPS[treatment] == "iron":
        return 0.3124 if treatment == "GG" else 0.3095  # the table's ends, which change Y_δrelT by under 0.1 %
    return 0.1005 if treatment in NITRIDED else 0.0030


def notch_sensitivity_factor(q_s: Num, treatment: Treatment, yield_strength: Num) -> Num:
    """Y_δrelT."""
    rho = slip_layer(treatment, yield_strength)
    return (1 + np.sqrt(rho * (1 + 2 * q_s) / 5)) / (1 + np.sqrt(1.2 * rho))


def static_notch_sensitivity_factor(Y_S: Num, treatment: Treatment, yield_strength: Num) -> Num:
    """Y_δrelT for static stress. Normalized steel is taken to have a distinct yield point."""
    if treatment in ("St", "V", "GGG"):
        c = 0.93 * (200 / yield_strength) ** 0.25 if treatment == "St" else 0.82 * (300 / yield_strength) ** 0.25
        return (1 + c * (Y_S - 1)) / (1 + c)
    if treatment in ("Eh", "IF"):
        return 0.44 * Y_S + 0.12
    if treatment in NITRIDED:
        return 0.20 * Y_S + 0.60
    return 0.075 * Y_S + 0.85 if treatment == "GTS" else 1.0


def surface_factor(Rz: Num, treatment: Treatment, is_2019: bool) -> Num:
    """Y_RrelT."""
    if treatment == "St":
        return choose(Rz < 1, 1.070, 5.306 - 4.203 * (Rz + 1) ** 0.01)
    if GROUPS[treatment] == "iron" or treatment in NITRIDED:
        return choose(Rz < 1, 1.025, 4.299 - 3.259 * (Rz + 1) ** (0.005 if is_2019 else 0.0058))
    return choose(Rz < 1, 1.120, 1.674 - 0.529 * (Rz + 1) ** 0.1)


def size_factor(m_n: Num, treatment: Treatment) -> Num:
    """Y_X."""
    at_zero, slope, least = {"soft": (1.03, 0.006, 0.85), "hard": (1.05, 0.01, 0.8), "iron": (1.075, 0.015, 0.7)}[
        GROUPS[treatment]
    ]
    return clamp(at_zero - slope * m_n, least, 1)
