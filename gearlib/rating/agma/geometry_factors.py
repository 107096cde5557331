"""The geometry factors I and J by the algorithm of AGMA 908-B89."""

from typing import NamedTuple

import numpy as np

from gearlib.geometry.cutting import cutter_tip_offset
from gearlib.geometry.involute import base_half_angle, roll_length, working_pressure_angle
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.numerics import Num, bisect, choose, smaller
from gearlib.rating.hertz import relative_radius

_HOB_TEETH = 10000


class Sharing(NamedTuple):
    m_N: Num  # load sharing ratio
    C_psi: Num  # helical overlap factor
    rho: Num  # relative radius at the point that is rated


def load_sharing(pair: CylindricalPair) -> Sharing:
    s, T, eps_alpha, eps_beta = pair.slopes, pair.T_1T_2, pair.eps_alpha_usable, pair.eps_beta
    mean_diameter = pair.d_Na.pinion / 2 + pair.sign.wheel * (pair.a - pair.d_Na.wheel / 2)
    mean, single = roll_length(mean_diameter, pair.d_b.pinion), pair.rho_E - pair.p_bt
    at_mean, at_single = relative_radius(mean, T - mean), relative_radius(single, T - single)
    C_psi = np.sqrt(1 - eps_beta * (1 - at_mean * eps_alpha * pair.p_bt / (at_single * pair.p_bn)))
    n_r, n_a = eps_alpha % 1, eps_beta % 1
    m_N = s.beta_b.cos / (eps_alpha - smaller(n_a * n_r, (1 - n_a) * (1 - n_r)) / eps_beta)
    wide = eps_beta > 1
    return Sharing(choose(wide, m_N, 1.0), choose(wide, 1.0, C_psi), choose(wide, at_mean, at_single))


def pitting_factor(pair: CylindricalPair, sharing: Sharing) -> Num:
    """I."""
    return pair.working_angle.cos * sharing.C_psi**2 * sharing.rho / (pair.d_w.pinion * sharing.m_N)


class Parabola(NamedTuple):
    """Where the Lewis parabola touches the fillet of the virtual spur tooth. Lengths in modules."""

    s_F: Num
    h_F: Num
    r_L: Num  # radius of its apex
    phi_L: Num  # angle of the load, in radians
    K_f: Num
    Y: Num


def lewis_parabola(pair: CylindricalPair, i: int, at_tip: bool) -> Parabola:
    """For the external gear i, loaded at its tip or else at the highest point of single contact."""
    s, rack, gear, phi, x_g = pair.slopes, pair.racks[i], pair.gears[i], pair.slopes.alpha_n, pair.x_E[i]
    wide, to_virtual = pair.eps_beta > 1, s.beta.cos**-3
    n = [z * to_virtual for z in pair.signed(pair.z)]
    r_nb = [teeth / 2 * phi.cos for teeth in n]
    heights = zip(n, pair.signed(pair.d_Na), pair.signed(pair.d), r_nb, strict=True)
    tips = [roll_length(teeth + (d_Na - d) / s.m_n, 2 * base) for teeth, d_Na, d, base in heights]
    sin_nr = s.beta_b.cos * pair.working_angle.sin
    cos_nr = np.sqrt(1 - sin_nr**2)
    single = sum(r_nb) * sin_nr / cos_nr - tips[1 - i] + np.pi * phi.cos
    phi_L = choose(wide | at_tip, tips[i], single) / r_nb[i] - base_half_angle(n[i], x_g, phi, phi)
    r_L = r_nb[i] / np.cos(phi_L)

    n_o = (_HOB_TEETH if gear.cutter_teeth is None else gear.cutter_teeth) * to_virtual
    h_ao = rack.h_fP if gear.cutter_addendum is None else gear.cutter_addendum
    r_bo, r_s = n_o * phi.cos / 2, n_o / 2 + h_ao + gear.cutter_shift - rack.rho_fP
    protuberance = np.maximum(gear.s_pr, 0) / s.m_n  # stock left in the fillet ends in a step, and earns nothing
    offset = cutter_tip_offset(base_half_angle(n_o, gear.cutter_shift, phi, phi), r_bo, r_s, rack.rho_fP - protuberance)
    generating = working_pressure_angle(x_g + gear.cutter_shift, n[i] + n_o, phi, phi)
    r_g, r_go = r_nb[i] / generating.cos, r_bo / generating.cos

    def fillet(alpha: Num) -> tuple[Num, Num, Num]:
        """Half the chord, the height of the apex above it, and the slope of the fillet's normal."""
        mu = np.arccos(r_go * np.cos(alpha) / r_s) - alpha
        K_F = r_go * np.sin(alpha) - r_s * np.sin(alpha + mu) - rack.rho_fP
        theta = n_o / n[i] * (mu - offset + np.pi / n_o)
        slope = alpha - theta
        return r_g * np.sin(theta) + K_F * np.cos(slope), r_L - r_g * np.cos(theta) - K_F * np.sin(slope), slope

    def below_tangency(alpha: Num) -> Num:
        xi, h_F, slope = fillet(alpha)
        return 2 * h_F * np.sin(slope) > xi * np.cos(slope)

    xi, h_F, _ = fillet(bisect(below_tangency, 1.55, 0.15, steps=40))
    s_F = 2 * xi
    rho_F = rack.rho_fP + (r_go - r_s) ** 2 / (r_g * r_go / (r_g + r_go) - (r_go - r_s))
    K_f = (
        0.331 - 0.436 * phi.rad + (s_F / rho_F) ** (0.324 - 0.492 * phi.rad) * (s_F / h_F) ** (0.261 + 0.545 * phi.rad)
    )
    omega = np.degrees(np.arctan(s.beta.tan * phi.sin)) / 100
    C_h = choose(wide, 1 / (1 - np.sqrt(omega * (1 - omega))), 1.0)
    K_psi = choose(wide, s.beta.cos / np.hypot(1, s.beta_b.tan / pair.working_angle.cos), 1.0)
    Y = K_psi * cos_nr / (np.cos(phi_L) * (6 * h_F / (s_F**2 * C_h) - np.tan(phi_L) / s_F))
    return Parabola(s_F, h_F, r_L, phi_L, K_f, Y)


def bending_factor(parabola: Parabola, sharing: Sharing) -> Num:
    """J."""
    return parabola.Y * sharing.C_psi / (parabola.K_f * sharing.m_N)
