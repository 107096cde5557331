"""ISO 6336-1: stiffness, running-in and the dynamic factor. Stiffness in N/(mm·µm), loads per width w in N/mm."""

import numpy as np

from gearlib.machine.material_tables import Group
from gearlib.numerics import Num, Pair, anywhere, choose, clamp, larger, smaller

SPEED_RANGES = ("subcritical", "resonance", "intermediate", "supercritical")
METHOD_C_LIMIT = 3.0  # the formula peaks here and then falls with speed, down to below 1
# Method C by class. Class 12 exists only in 2006, and its values are recalled, not confirmed.
_CLASSES = np.arange(3.0, 13.0)
_K_1_SPUR = np.array([2.1, 3.9, 7.5, 14.9, 26.8, 39.1, 52.8, 76.6, 102.6, 146.3])
_K_1_HELICAL = np.array([1.9, 3.5, 6.7, 13.3, 23.9, 34.8, 47.0, 68.2, 91.4, 130.3])


def theoretical_stiffness(z_n: Pair, x: Pair, internal: bool) -> Num:
    """c'_th, of one pair of solid spur teeth."""
    (x_1, x_2), per_z_1, per_z_2 = x, 1 / z_n.pinion, 0.0 if internal else 1 / z_n.wheel
    pinion = (0.15551 - 0.11654 * x_1) * per_z_1 + (0.00529 * x_1 - 0.00635) * x_1
    wheel = (0.25791 - 0.24188 * x_2) * per_z_2 + (0.00182 * x_2 - 0.00193) * x_2
    return 1 / (0.04723 + pinion + wheel)


def blank_factor(b_s: Num, b: Num, s_R: Num, m_n: Num) -> Num:
    """C_R, of a rim of thickness s_R on a web of thickness b_s."""
    return 1 + np.log(clamp(b_s / b, 0.2, 1.2)) / (5 * np.exp(larger(s_R / m_n, 1) / 5))


def basic_rack_factor(h_fP: Num, alpha_n_deg: Num) -> Num:
    """C_B."""
    return (1 + 0.5 * (1.2 - h_fP)) * (1 - 0.02 * (20 - alpha_n_deg))


def single_stiffness(c_th: Num, C_R: Num, C_B: Num, cos_beta: Num, E: Pair, w: Num) -> Num:
    """c'."""
    to_steel = 2 * E.pinion * E.wheel / (E.pinion + E.wheel) / 206000
    return 0.8 * to_steel * C_R * C_B * c_th * cos_beta * np.sqrt(np.sqrt(smaller(w / 100, 1)))


def mesh_stiffness(c_prime: Num, eps_alpha: Num) -> Num:
    """c_γα."""
    return c_prime * (0.75 * eps_alpha + 0.25)


def _capped_by_speed(v: Num, value: Num, from_5: Num, from_10: Num) -> Num:
    return smaller(value, choose(v > 10, from_10, choose(v > 5, from_5, np.inf)))


def profile_running_in(f: Num, group: Group, sigma_Hlim: Num, v: Num) -> Num:
    """y_α: what running-in removes of a pitch or profile deviation f."""
    if group == "hard":
        return smaller(0.075 * f, 3)
    if group == "iron":
        return _capped_by_speed(v, 0.275 * f, 22, 11)
    return smaller(_capped_by_speed(v, 160 * f, 12800, 6400) / sigma_Hlim, f)


def helix_running_in(F_betax: Num, group: Group, sigma_Hlim: Num, v: Num) -> Num:
    """y_β: what running-in removes of the misalignment."""
    if group == "hard":
        return smaller(0.15 * F_betax, 6)
    if group == "iron":
        return _capped_by_speed(v, 0.55 * F_betax, 45, 22)
    return smaller(_capped_by_speed(v, 320 * F_betax, 25600, 12800) / sigma_Hlim, F_betax)


def running_in_relief(sigma_Hlim: Num) -> Num:
    """C_ay, the tip relief that wears in by itself."""
    return (sigma_Hlim / 97 - 18.45) ** 2 / 18 + 1.5


def mass_per_width(d_m: Num, d_b: Num, bore: Num, density: Num) -> Num:
    """A gear's inertia as a mass on the line of action, in kg/mm. A ring's `bore` is its outside diameter."""
    return np.pi / 8 * 1e-9 * density * abs((d_m**2) ** 2 - (bore**2) ** 2) / d_b**2


def resonance_speed(z_1: Num, c_gamma_alpha: Num, m_red: Num) -> Num:
    """n_E1, in rpm."""
    return 30000 / (np.pi * z_1) * np.sqrt(c_gamma_alpha / m_red)


def resonance_onset(w: Num) -> Num:
    """N_S."""
    return 0.5 + 0.35 * np.sqrt(smaller(w / 100, 1))


def speed_range(N: Num, N_S: Num) -> Num:
    """The index in `SPEED_RANGES`."""
    return 1 * (N > N_S) + 1 * (N > 1.15) + 1 * (N >= 1.5)


def dynamic_factor_b(N: Num, N_S: Num, B_p: Num, B_f: Num, B_k: Num, eps_gamma: Num) -> Num:
    """K_v by method B, in all four speed ranges."""
    short, eps = eps_gamma <= 2, larger(eps_gamma, 2)
    pitch_and_form = 0.32 * B_p + choose(short, 0.34, 0.57 / (eps - 0.3)) * B_f
    subcritical = 1 + N * (pitch_and_form + choose(short, 0.23, 0.096 / (eps - 1.56)) * B_k)
    if not anywhere(N > N_S):
        return subcritical
    at_resonance = 1 + pitch_and_form + choose(short, 0.90, (0.57 - 0.05 * eps) / (eps - 1.44)) * B_k
    C_v7 = 0.875 + 0.125 * np.sin(np.pi * (clamp(eps_gamma, 1.5, 2.5) - 2))
    supercritical = 0.47 * B_p + choose(short, 0.47, 0.12 / (eps - 1.74)) * B_f + C_v7
    beyond = supercritical + (at_resonance - supercritical) * clamp((1.5 - N) / 0.35, 0, 1)
    return larger(choose(N <= N_S, subcritical, beyond), 1)


def speed_parameter(v: Num, z_1: Num, u: Num) -> Num:
    """X of method C, in m/s."""
    return v * z_1 / 100 * np.sqrt(u**2 / (1 + u**2))


def dynamic_factor_c(X: Num, w: Num, accuracy_class: Num, eps_beta: Num) -> Num:
    """K_v by method C."""
    w = larger(w, 100)
    spur = np.interp(accuracy_class, _CLASSES, _K_1_SPUR) / w + 0.0193
    helical = np.interp(accuracy_class, _CLASSES, _K_1_HELICAL) / w + 0.0087
    K_3 = choose(X <= 0.2, 2.0, 2.071 - 0.357 * X)
    return 1 + (spur + smaller(eps_beta, 1) * (helical - spur)) * X * K_3
