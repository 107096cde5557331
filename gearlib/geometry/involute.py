"""The involute and the formulas of one gear (ISO 21771).

Angles are in radians. A ring gear has negative z and negative diameters, as in ISO 6336.
"""

import numpy as np

from gearlib.numerics import Num, choose


def inv(alpha: Num) -> Num:
    """The involute function, tan α − α."""
    return np.tan(alpha) - alpha


def arc_inv(y: Num) -> Num:
    """The angle whose involute function is y; NaN unless y > 0."""
    first = np.cbrt(3 * choose(y > 0, y, np.nan))
    alpha = np.arctan(y + first - 0.4 * np.minimum(y, 1))
    for _ in range(4):
        tan = np.tan(alpha)
        alpha = alpha + (y - tan + alpha) / (tan * tan)
    return alpha


def roll_length(d_y: Num, d_b: Num) -> Num:
    """The involute's radius of curvature at the diameter d_y, signed like d_b."""
    return 0.5 * d_b * np.sqrt((d_y / d_b) ** 2 - 1)


def diameter_at(rho: Num, d_b: Num) -> Num:
    """The diameter at which the involute's radius of curvature is rho, signed like d_b."""
    return d_b * np.sqrt(1 + (2 * rho / d_b) ** 2)


def base_half_angle(z: Num, x: Num, alpha_n: Num, alpha_t: Num) -> Num:
    """Half the angle that a tooth spans on its base circle, in the transverse plane."""
    return (np.pi / 2 + 2 * x * np.tan(alpha_n)) / z + inv(alpha_t)


def half_angle_at(d_y: Num, d_b: Num, psi_b: Num) -> Num:
    """Half the angle that a tooth spans at the diameter d_y; times d_y, its transverse thickness."""
    tan = np.sqrt(np.maximum((d_y / d_b) ** 2 - 1, 0))
    return psi_b - tan + np.arctan(tan)


def virtual_teeth(z: Num, beta: Num, beta_b: Num) -> Num:
    """Teeth of the spur gear that has the tooth form of the normal section."""
    return z / (np.cos(beta_b) ** 2 * np.cos(beta))


def generating_shift(x: Num, allowance: Num, m_n: Num, alpha_n: Num) -> Num:
    """The shift at which the tool really cuts, once the thickness allowance is taken off."""
    return x + allowance / (2 * m_n * np.tan(alpha_n))


def working_pressure_angle(x_sum: Num, z_sum: Num, alpha_n: Num, alpha_t: Num) -> Num:
    """Transverse pressure angle of a mesh without backlash."""
    return arc_inv(inv(alpha_t) + 2 * x_sum * np.tan(alpha_n) / z_sum)


def shift_sum(alpha_wt: Num, z_sum: Num, alpha_n: Num, alpha_t: Num) -> Num:
    """The sum of shifts that meshes without backlash at the pressure angle alpha_wt."""
    return (inv(alpha_wt) - inv(alpha_t)) * z_sum / (2 * np.tan(alpha_n))
