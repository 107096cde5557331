"""ISO 6336-3 method B: the critical root section and the load on it, in the virtual spur gear.

Lengths are in modules and angles in radians. z_n is negative for a ring gear.
"""

import math
from typing import NamedTuple

import numpy as np

from gearlib.geometry.cutting import cutter_tip_offset, rack_flat_half_width
from gearlib.geometry.involute import base_half_angle, working_pressure_angle
from gearlib.numerics import Angle, Num, choose, smaller

_SETTLED = 1e-3  # a last step this small leaves an error below 1e-6


class Section(NamedTuple):
    """Where the 30° tangent (60° in a ring gear) touches the fillet. NaN if there is no such point."""

    s_Fn: Num
    height: Num  # above the gear's centre
    rho_F: Num


class LoadPoint(NamedTuple):
    """The outer point of single contact."""

    d_en: Num
    alpha_Fen: Angle
    height: Num  # at which the force crosses the tooth's centre line


def load_point(z_n: Num, d_an: Num, x: Num, alpha_n: Angle, eps_alpha_n: Num) -> LoadPoint:
    d_bn = z_n * alpha_n.cos
    tan_alpha_en = np.sqrt((d_an / d_bn) ** 2 - 1) - 2 * np.pi * (eps_alpha_n - 1) / z_n
    alpha_Fen = Angle.of_radians(tan_alpha_en - base_half_angle(z_n, x, alpha_n, alpha_n))
    return LoadPoint(d_bn * np.sqrt(1 + tan_alpha_en**2), alpha_Fen, d_bn / (2 * alpha_Fen.cos))


def rack_cut_section(z_n: Num, x: Num, alpha_n: Angle, h_fP: Num, rho: Num, s_pr: Num, internal: bool) -> Section:
    wedge = np.pi / 6 if internal else np.pi / 3
    G = rho - h_fP + x
    H = 2 / z_n * (np.pi / 2 - rack_flat_half_width(h_fP, rho, alpha_n, s_pr)) - wedge
    slope, theta = 2 * G / z_n, math.pi / 3 if internal else math.pi / 4
    tan = math.tan(theta)
    # Halley's method on tan θ, where the standard's plain iteration needs dozens of steps.
    for turn in range(6 if internal else 3):
        theta = np.arctan(tan) if turn else theta
        cos_2 = 1 / (1 + tan * tan)
        miss, rate = theta + H - slope * tan, cos_2 - slope
        step = miss / (rate + miss * (tan * cos_2 * cos_2) / rate)
        tan = tan - step
    cos = 1 / np.sqrt(1 + choose(abs(step) < _SETTLED, tan, np.nan) ** 2)
    sin = tan * cos
    J, sin_wedge, cos_wedge = G / cos - rho, math.sin(wedge), math.cos(wedge)
    return Section(
        s_Fn=z_n * (sin_wedge * cos - cos_wedge * sin) + 2 * sin_wedge * J,
        height=z_n / 2 * (cos_wedge * cos + sin_wedge * sin) + cos_wedge * J,
        rho_F=rho + 2 * G**2 / (cos * (abs(z_n) * cos**2 - 2 * G)),
    )


def equivalent_rack_radius(rho_fP: Num, h_fP: Num, z_0: Num, x_0: Num) -> Num:
    """The rack radius that stands for a pinion-type cutter in a ring gear (2006)."""
    return rho_fP + (x_0 + h_fP - rho_fP) ** 1.95 / (3.156 * 1.036**z_0)


def cutter_cut_section(
    z_n: Num, x: Num, alpha_n: Angle, z_0n: Num, x_0: Num, h_aP0: Num, rho_a0: Num, s_pr: Num, internal: bool
) -> Section:
    """The section left by a pinion-type cutter of z_0n virtual teeth (2019)."""
    tangent = np.pi / 3 if internal else np.pi / 6
    u_0 = z_0n / z_n
    r_w = z_n * alpha_n.cos / (2 * working_pressure_angle(x_0 + x, z_0n + z_n, alpha_n, alpha_n).cos)
    r_w0, r_M = u_0 * r_w, z_0n / 2 + h_aP0 + x_0 - rho_a0
    D = cutter_tip_offset(base_half_angle(z_0n, x_0, alpha_n, alpha_n), z_0n * alpha_n.cos / 2, r_M, rho_a0 - s_pr)
    psi = psi_0 = np.pi / z_n + tangent
    for _ in range(6):
        lam = r_w0 / r_M * np.cos(psi)
        slope = 1 + 1 / u_0 - r_w0 / r_M * np.sin(psi) / np.sqrt(1 - lam**2)
        step = (psi - np.arccos(lam) + D + (psi - psi_0) / u_0) / slope
        psi = psi - step
    psi = choose(abs(step) < _SETTLED, psi, np.nan)
    K = np.sqrt(r_M**2 - (r_w0 * np.cos(psi)) ** 2) - r_w0 * np.sin(psi)  # pitch point to centre of the tip rounding
    return Section(
        s_Fn=2 * (r_w * np.sin(psi - tangent) - (K + rho_a0) * np.cos(tangent)),
        height=r_w * np.cos(psi - tangent) - (K + rho_a0) * np.sin(tangent),
        rho_F=rho_a0 + K**2 / (K + np.sin(psi) * r_w0 * r_w / (r_w0 + r_w)),
    )


def form_factor(h_Fe: Num, s_Fn: Num, alpha_Fen: Angle, alpha_n: Angle) -> Num:
    """Y_F, before f_ε."""
    return 6 * h_Fe * alpha_Fen.cos / (s_Fn**2 * alpha_n.cos)


def load_sharing_factor(eps_alpha_n: Num, eps_beta: Num, two_pairs: Num) -> Num:
    """f_ε of 2019: its value for one pair of teeth, passing into that for two as `two_pairs` goes from 0 to 1."""
    overlap = smaller(eps_beta, 1)
    helical = np.sqrt((1 - overlap) * (1 - two_pairs / 2) + overlap / eps_alpha_n)
    return helical * choose(eps_beta < 1e-6, 1 + two_pairs * (0.7 / np.sqrt(0.5) - 1), 1.0)


def stress_correction_factor(s_Fn: Num, h_Fe: Num, q_s: Num) -> Num:
    """Y_S."""
    L = s_Fn / h_Fe
    return (1.2 + 0.13 * L) * q_s ** (1 / (1.21 + 2.3 / L))


def grinding_notch_factor(t_g: Num, rho_g: Num) -> Num:
    return 1.3 / (1.3 - 0.6 * np.sqrt(t_g / rho_g))
