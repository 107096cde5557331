"""Hertz pressure along the path of contact of one pair, with the load spread evenly over the lines of contact."""

from typing import NamedTuple

import numpy as np

from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.numerics import Array
from gearlib.rating import hertz


class PathPressure(NamedTuple):
    position: Array  # mm from the pitch point, positive towards the pinion's tip
    pressure: Array
    rho: Array  # relative radius in the normal plane


def contact_points(pair: CylindricalPair) -> dict[str, float]:
    """The pinion's radius of curvature at A and E (the ends), B and D (one pitch from an end) and C (pitch point)."""
    inner = {"B": pair.rho_E - pair.p_bt, "C": pair.rho_C, "D": pair.rho_A + pair.p_bt}
    return {"A": pair.rho_A, **inner, "E": pair.rho_E}


def contact_length(pair: CylindricalPair, leading_end: Array) -> Array:
    """The total length of the lines of contact when one of them has its leading end that far past A."""
    path, slant = pair.rho_E - pair.rho_A, max(pair.eps_beta, 1e-9) * pair.p_bt
    neighbours = np.arange(int(pair.eps_alpha_usable + pair.eps_beta) + 2)
    ends = (leading_end % pair.p_bt)[..., None] + pair.p_bt * neighbours
    inside = np.clip(np.minimum(ends, path) - np.maximum(ends - slant, 0), 0, None) / slant
    length: Array = inside.sum(axis=-1) * pair.b / pair.slopes.beta_b.cos
    return length


def pressure_along_path(pair: CylindricalPair, F_n: float, Z_E: float) -> PathPressure:
    """At each point, the highest pressure that it sees during a mesh cycle."""
    points, just = contact_points(pair), 1e-7 * pair.p_bt
    steps = [points[name] + side * just for name in "BD" for side in (-1, 1)]
    rho_1 = np.sort(np.concatenate([np.linspace(pair.rho_A + just, pair.rho_E - just, 240), steps]))
    rho_1 = rho_1[(rho_1 > pair.on_involutes[0]) & (rho_1 < pair.on_involutes[1])]
    while_touching = np.linspace(0, min(pair.eps_beta, 1) * pair.p_bt, 48)
    shortest = contact_length(pair, (rho_1 - pair.rho_A)[:, None] + while_touching).min(axis=1)
    rho = np.asarray(hertz.relative_radius(rho_1, pair.T_1T_2 - rho_1) / pair.slopes.beta_b.cos)
    return PathPressure(rho_1 - points["C"], np.asarray(hertz.peak_pressure(F_n / shortest, rho, Z_E)), rho)
