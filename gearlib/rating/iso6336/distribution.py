"""ISO 6336-1: how the load spreads across the face (method C) and between tooth pairs. Deviations in µm."""

import numpy as np

from gearlib.numerics import Num, choose, clamp, larger, smaller

# K' with and without a pinion that stiffens its shaft.
SHAFT_LAYOUTS = {"a": (0.48, 0.8), "b": (-0.48, -0.8), "c": (1.33, 1.33), "d": (-0.36, -0.6), "e": (-0.6, -1.0)}
# B_1 and B_2: what is left of the elastic and of the manufacturing misalignment.
HELIX_MODIFICATIONS = {
    "none": (1.0, 1.0),
    "crowning": (1.0, 0.5),
    "full_crowning": (0.5, 0.5),
    "helix_correction": (0.1, 1.0),
    "correction_and_crowning": (0.1, 0.5),
    "end_relief": (0.7, 0.7),
}


def two_pairs_share(eps_alpha: Num) -> Num:
    """How far two pairs of teeth can be counted on: from 0 at a contact ratio of 2 to 1 at 2.2. The ramp is assumed."""
    return clamp((eps_alpha - 2) / 0.2, 0, 1)


def layout_term(K_prime: Num, span: Num, offset: Num, d_1: Num, d_sh: Num) -> Num:
    return K_prime * span * offset / d_1**2 * (d_1 / d_sh) ** 4


def extended_overhang(offset: Num, span: Num) -> Num:
    """The offset to put into `layout_term`. That holds up to 0.3 spans; beyond, it grows as a beam's slope does."""
    return offset * larger((2 + 3 * offset / span) / 2.9, 1)


def shaft_misalignment(w_m: Num, b: Num, d_1: Num, layout: Num, power_share: Num, double_helical: bool) -> Num:
    """f_sh. The face width b is that of both helices of a double helical gear."""
    if double_helical:
        return 0.046 * w_m * (abs(0.5 + (200 - power_share) / power_share + layout - 0.3) + 0.3) * (b / 2 / d_1) ** 2
    return 0.023 * w_m * (abs(1 + 2 * (100 - power_share) / power_share + layout - 0.3) + 0.3) * (b / d_1) ** 2


def least_misalignment(w_m: Num, f_Hbeta: Num) -> Num:
    return larger(0.005 * w_m, 0.5 * f_Hbeta)


def face_load_factor(F_betay: Num, c_gamma_beta: Num, w_m: Num) -> Num:
    """K_Hβ. Above 2, part of the face carries no load."""
    Q = F_betay * c_gamma_beta / (2 * w_m)
    return choose(Q < 1, 1 + Q, 2 * np.sqrt(Q))


def root_face_exponent(width_to_depth: Num) -> Num:
    """N_F, in K_Fβ = K_Hβ ** N_F."""
    r = larger(width_to_depth, 3)
    return r**2 / (1 + r + r**2)


def transverse_load_factor(q_alpha: Num, eps_gamma: Num) -> Num:
    """K_Hα and K_Fα before their limits."""
    q = 0.4 * q_alpha
    return choose(eps_gamma <= 2, eps_gamma / 2 * (0.9 + q), 0.9 + np.sqrt(2 - 2 / eps_gamma) * q)


def limited_for_contact(K_alpha: Num, eps_alpha: Num, eps_gamma: Num, Z_eps: Num) -> Num:
    return larger(smaller(K_alpha, eps_gamma / (eps_alpha * Z_eps**2)), 1)


def limited_for_root(K_alpha: Num, eps_alpha: Num, eps_gamma: Num) -> Num:
    return clamp(K_alpha, 1, eps_gamma / (0.25 * eps_alpha + 0.75))
