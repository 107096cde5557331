"""Hertzian contact of two cylinders. Lengths in mm, loads per length in N/mm, pressures in MPa."""

import numpy as np

from gearlib.numerics import Num

__all__ = ["contact_modulus", "elasticity_factor", "half_width", "peak_pressure", "relative_radius"]


def contact_modulus(E_1: Num, nu_1: Num, E_2: Num, nu_2: Num) -> Num:
    """1 / E* = (1 − ν_1²) / E_1 + (1 − ν_2²) / E_2, from two Young's moduli in MPa and their Poisson's ratios.

    Examples
    --------
    >>> from gearlib.rating.hertz import contact_modulus
    >>> print(f"{contact_modulus(206000, 0.3, 206000, 0.3):.0f}")
    113187
    """
    return 1 / ((1 - nu_1**2) / E_1 + (1 - nu_2**2) / E_2)


def elasticity_factor(E_contact: Num) -> Num:
    """Z_E of ISO 6336, C_p of AGMA, in √MPa.

    Z_E = √(E* / π), from `contact_modulus`. For two steels the standards print 189.8.

    Examples
    --------
    >>> from gearlib.rating.hertz import contact_modulus, elasticity_factor
    >>> print(f"{elasticity_factor(contact_modulus(206000, 0.3, 206000, 0.3)):.1f}")
    189.8
    """
    return np.sqrt(E_contact / np.pi)


def relative_radius(rho_1: Num, rho_2: Num) -> Num:
    """A concave surface has a negative radius.

    ρ = ρ_1 ρ_2 / (ρ_1 + ρ_2), in the unit of the two radii.

    Examples
    --------
    >>> from gearlib.rating.hertz import relative_radius
    >>> relative_radius(10, 40), relative_radius(10, -20)
    (8.0, 20.0)
    """
    return rho_1 * rho_2 / (rho_1 + rho_2)


def peak_pressure(load: Num, rho: Num, Z_E: Num) -> Num:
    """Hertz's pressure in MPa, in the middle of the strip on which two long elastic cylinders touch: p = Z_E √(w / ρ).

    Parameters
    ----------
    load : w, the force per length, in N/mm
    rho : from `relative_radius`, in mm
    Z_E : from `elasticity_factor`, in √MPa

    Examples
    --------
    >>> from gearlib.rating.hertz import peak_pressure
    >>> print(f"{peak_pressure(400, 10, 189.8):.0f}")
    1200
    """
    return Z_E * np.sqrt(load / rho)


def half_width(load: Num, rho: Num, Z_E: Num) -> Num:
    """Half the width, in mm, of the strip on which two cylinders touch: 2 w / (π p). The arguments are those of
    `peak_pressure`.

    Examples
    --------
    >>> from gearlib.rating.hertz import half_width
    >>> print(f"{half_width(400, 10, 189.8):.3f}")
    0.212
    """
    return 2 * load / (np.pi * peak_pressure(load, rho, Z_E))
