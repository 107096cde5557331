"""The oil film of a line contact, and the wear coefficient that goes with it."""

import math
from typing import NamedTuple

import numpy as np

from gearlib.numerics import Num

__all__ = ["Oil", "asperity_load", "film_thickness", "wear_coefficient", "wear_share"]


class Oil(NamedTuple):
    """In SI units, at the working temperature.

    Parameters
    ----------
    viscosity : in Pa·s
    piezoviscosity : its pressure coefficient, in 1/Pa
    thermoviscosity : its temperature coefficient, in K
    conductivity : in W/(m·K)
    temperature : in K

    Examples
    --------
    >>> from gearlib.worm.film import Oil
    >>> Oil(0.06, 1.3e-8, 3000, 0.15, 348).viscosity
    0.06
    """

    viscosity: float
    piezoviscosity: float
    thermoviscosity: float
    conductivity: float
    temperature: float


def film_thickness(w: Num, R: Num, u_1: Num, u_2: Num, E_contact: float, oil: Oil) -> Num:
    """Venner's least film with Gupta's thermal correction, in µm, from N/mm, mm, m/s and MPa.

    Parameters
    ----------
    w : load per length of the line of contact, in N/mm
    R : relative radius of curvature, in mm
    u_1, u_2 : speeds of the two surfaces across the line, in m/s
    E_contact : from `hertz.contact_modulus`, in MPa

    Examples
    --------
    >>> from gearlib.worm.film import Oil, film_thickness
    >>> print(f"{film_thickness(100, 25, 1.0, 0.5, 75000, Oil(0.06, 1.3e-8, 3000, 0.15, 348)):.2f}")
    0.33
    """
    w, R, E, u_sum = 1e3 * w, 1e-3 * R, 2e6 * E_contact, np.maximum(abs(u_1 + u_2), 1e-4)
    two_U = oil.viscosity * u_sum / (E * R)
    M, L = w / (E * R) / np.sqrt(two_U), oil.piezoviscosity * E * two_U**0.25
    r, s = np.exp(1 - 3 / (L + 4)), 3 - np.exp(-1 / (2 * M))
    piezoviscous = 0.99 * M**-0.125 * L**0.75 * (1 - np.exp(-3.5 * M**0.125 * L**-0.25))
    H = ((piezoviscous**r + (2.05 * M**-0.2) ** r) ** (s / r) + (2.45 / M) ** s) ** (1 / s)
    heating = oil.viscosity * oil.thermoviscosity * u_sum**2 / (4 * oil.conductivity * oil.temperature**2)
    slip, peak = 2 * abs(u_1 - u_2) / u_sum, np.sqrt(w * E / (2 * np.pi * R))
    thermal = (1 - 13.2 * peak / E * heating**0.42) / (1 + 0.213 * (1 + 2.23 * slip**0.83) * heating**0.64)
    return 1e6 * H * R * np.sqrt(two_U) * np.clip(thermal, 0, 1)


def wear_share(film_over_roughness: Num) -> Num:
    """k / K: whole up to λ = 0.5, and nothing from λ = 4.

    λ is the film's thickness over the roughness, and the share is 2 (4 − λ) / 7 between those.

    Examples
    --------
    >>> from gearlib.worm.film import wear_share
    >>> print(wear_share(2.25))
    0.5
    """
    return np.clip(2 / 7 * (4 - film_over_roughness), 0, 1)


def asperity_load(apparent_area: float, film: float, R_q: float, slope: float, E_contact: float) -> float:
    """The load in N that the roughness carries, from mm², µm, the rms slope and MPa (Jbily, annex 4).

    Examples
    --------
    >>> from gearlib.worm.film import asperity_load
    >>> print(f"{asperity_load(10, film=0.2, R_q=0.5, slope=0.05, E_contact=75000):.0f}")
    1458
    """
    touching = math.erfc(film / (math.sqrt(2) * R_q)) / 4
    return 0.2 * 2 * E_contact * slope / math.sqrt(math.pi) * touching * apparent_area


def wear_coefficient(volume: Num, hardness: Num, load: Num, sliding_distance: Num) -> Num:
    """Archard's K of a bench test, from mm³, MPa, N and mm.

    K = V H / (F s), from the worn volume V, the hardness H, the load F and the sliding distance s.

    Examples
    --------
    >>> from gearlib.worm.film import wear_coefficient
    >>> wear_coefficient(volume=2, hardness=1000, load=100, sliding_distance=1e6)
    2e-05
    """
    return volume * hardness / (load * sliding_distance)
