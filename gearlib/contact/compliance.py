"""How far a pair of teeth gives way, after Weber and Banaschek: in µm under 1 N per mm of face, in plane strain."""

from typing import NamedTuple, Self

import numpy as np

from gearlib.geometry.outline import virtual_half_tooth
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.machine.materials import Properties
from gearlib.numerics import Array, Num, PerGear
from gearlib.rating import hertz
from gearlib.rating.path import Path

_POINTS = 33


class Tooth(NamedTuple):
    """Of one gear, for each point of contact."""

    bending: Array  # with shear and compression
    body: Array
    depth: Array  # from the contact to the centre line, along the load


def tooth_at(pair: CylindricalPair, i: int, heights: Array, E: float, nu: float) -> Tooth:
    """For contacts at these heights above the reference circle, on the virtual spur gear of the pinion or the wheel."""
    outline, z_n, alpha_n = virtual_half_tooth(pair, i), pair.z_n[i], pair.slopes.alpha_n
    side = outline[: np.argmax(abs(outline) < abs(outline).min() + 1e-9) + 1][::-1]  # from the root circle up
    y, s = np.maximum.accumulate(side.real - side.real[0]), np.maximum(2 * side.imag, 1e-3 * pair.m_n)
    integrands = np.array([1 / s, s**-3, y / s**3, y * y / s**3])
    integrals = np.cumsum((integrands[:, 1:] + integrands[:, :-1]) / 2 * np.diff(y), axis=1)

    r_b = pair.m_n * z_n / 2 * alpha_n.cos
    R = np.maximum(pair.m_n * z_n / 2 + heights, r_b)
    alpha_y = np.arccos(r_b / R)
    psi = (np.pi / 2 + 2 * pair.x_E[i] * alpha_n.tan) / z_n + alpha_n.inv - (np.tan(alpha_y) - alpha_y)
    g = alpha_y - psi
    y_P = np.maximum(r_b / np.cos(g) - side.real[0], 0)  # where the load crosses the centre line
    I_1, J_0, J_1, J_2 = (np.interp(y_P, y, np.r_[0, row]) for row in integrals)
    k, tan_2, lever = 1000 * np.cos(g) ** 2 * (1 - nu**2) / E, np.tan(g) ** 2, y_P / s[0]
    bending = 12 * (y_P**2 * J_0 - 2 * y_P * J_1 + J_2) + (2.4 / (1 - nu) + tan_2) * I_1
    body = 18 / np.pi * lever**2 + 2 * (1 - 2 * nu) / (1 - nu) * lever + 4.8 / np.pi * (1 + (1 - nu) * tan_2 / 2.4)
    return Tooth(k * bending, k * body, np.maximum(R * np.sin(psi) / np.cos(g), 0.01 * pair.m_n))


class Compliance(NamedTuple):
    """Of both teeth together along the path, in the transverse plane. The flanks flatten less than the load grows."""

    r: Array
    structural: Array
    flattening: Array  # under 1 N/mm
    stiffening: float  # what that loses for each unit of the load's logarithm
    E_r: float

    @classmethod
    def of(cls, pair: CylindricalPair, materials: PerGear[Properties], C_M: float) -> Self:
        path, (one, two) = Path.of(pair), materials
        r, E_r = np.linspace(path.r_A, path.r_E, _POINTS), 2 * hertz.contact_modulus(one.E, one.nu, two.E, two.nu)
        half_width = np.sqrt(8 * np.maximum(path.rho(r), 1e-6) / (np.pi * E_r))
        structural, flattening, stiffening = np.zeros(_POINTS), np.zeros(_POINTS), 0.0
        for i, (roll, (E, nu)) in enumerate(zip((r, path.T - r), ((m.E, m.nu) for m in materials), strict=True)):
            tooth = tooth_at(pair, i, np.hypot(roll, pair.d_b[i] / 2) - pair.d[i] / 2, E, nu)
            k = 2000 * (1 - nu**2) / (np.pi * E)
            structural += tooth.bending + tooth.body
            flattening += k * (np.log(2 * tooth.depth / half_width) - nu / (2 - 2 * nu))
            stiffening += k / 2
        scale = C_M * path.cos_beta_b
        return cls(r, structural / scale, flattening / scale, stiffening / scale, E_r)

    def of_flanks(self, r: Array, w: Num) -> Array:
        """Under the mean load w in N/mm. A contact as wide as the tooth is deep is beyond the formula."""
        flattening = np.interp(r, self.r, self.flattening) - self.stiffening * np.log(w)
        return np.asarray(np.maximum(flattening, self.stiffening))
