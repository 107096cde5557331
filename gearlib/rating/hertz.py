"""Hertzian contact of two cylinders. Lengths in mm, loads per length in N/mm, pressures in MPa."""

import numpy as np

from gearlib.numerics import Num

__all__ = ["contact_modulus", "elasticity_factor", "half_width", "peak_pressure", "relative_radius"]


def contact_modulus(E_1: Num, nu_1: Num, E_2: Num, nu_2: Num) -> Num:
    return 1 / ((1 - nu_1**2) / E_1 + (1 - nu_2**2) / E_2)


def elasticity_factor(E_contact: Num) -> Num:
    """Z_E of ISO 6336, C_p of AGMA, in √MPa."""
    return np.sqrt(E_contact / np.pi)


def relative_radius(rho_1: Num, rho_2: Num) -> Num:
    """A concave surface has a negative radius."""
    return rho_1 * rho_2 / (rho_1 + rho_2)


def peak_pressure(load: Num, rho: Num, Z_E: Num) -> Num:
    return Z_E * np.sqrt(load / rho)


def half_width(load: Num, rho: Num, Z_E: Num) -> Num:
    return 2 * load / (np.pi * peak_pressure(load, rho, Z_E))
