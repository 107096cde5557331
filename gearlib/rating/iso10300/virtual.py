"""The cylindrical gears that stand for a bevel pair at mid-face, and their lines of contact.

The spiral angle is kept in the formulas, though gearlib's teeth are straight: the only published sample is a spiral
one.
"""

from functools import cached_property
from operator import mul
from typing import NamedTuple, Self

import numpy as np

from gearlib.errors import Findings
from gearlib.geometry.bevel import BevelPair
from gearlib.numerics import GEARS, Angle, Num, Pair, choose, clamp, each, larger, smaller
from gearlib.rating.iso6336 import root_form
from gearlib.rating.path import Path

LOADED_WIDTH = 0.85  # of the face
_CROWN_WHEEL = 1e6  # virtual teeth


class MeanSection(NamedTuple):
    """Lengths are in mm, but for the tool's addendum and edge radius, which are in modules like the two shifts."""

    z: Pair
    m_n: Num
    b: Num
    d_m: Pair
    delta: Pair
    alpha: Angle
    beta: Angle
    h_a: Pair
    h_f: Pair
    x_h: Pair
    x_s: Pair
    h_a0: Pair
    rho_a0: Pair

    @classmethod
    def of(cls, g: BevelPair) -> Self:
        """All cones meet in one apex, so every size shrinks alike towards it. The teeth are the thinnest allowed."""
        k, alpha = 1 - g.b / (2 * g.R), Angle.of_degrees(g.alpha_n)
        racks = each(lambda gear, name: gear.basic_rack.profile(alpha, name, Findings()), g.gears, GEARS)
        heights = (each(np.multiply, k, h) for h in (g.h_a, g.h_f))
        thinning = each(lambda gear: gear.allowances[1] / (2 * g.m), g.gears)
        tool = each(lambda rack: rack.h_fP, racks), each(lambda rack: rack.rho_fP, racks)
        return cls(
            g.z,
            k * g.m,
            g.b,
            g.d_m,
            g.delta,
            alpha,
            Angle.of_degrees(0.0),
            next(heights),
            next(heights),
            g.x,
            thinning,
            *tool,
        )


class VirtualPair:
    def __init__(self, mean: MeanSection) -> None:
        self.mean, self.m_n, self.u, beta = mean, mean.m_n, mean.z.wheel / mean.z.pinion, mean.beta
        m_t = mean.m_n / beta.cos
        self.z_v = each(
            lambda d, delta: d / m_t / larger(np.cos(np.radians(delta)), d / m_t / _CROWN_WHEEL), mean.d_m, mean.delta
        )
        self.d_v, self.alpha_t = each(np.multiply, self.z_v, m_t), Angle.of_tan(mean.alpha.tan / beta.cos)
        self.beta_b, self.p_bt = Angle.of_tan(beta.tan * self.alpha_t.cos), np.pi * m_t * self.alpha_t.cos
        self.tip_rolls = each(lambda d, h: np.sqrt(((d + 2 * h) / (d * self.alpha_t.cos)) ** 2 - 1), self.d_v, mean.h_a)
        self.eps_alpha = sum(each(lambda z, roll: z * (roll - self.alpha_t.tan), self.z_v, self.tip_rolls)) / (
            2 * np.pi
        )
        self.eps_beta = LOADED_WIDTH * mean.b * beta.sin / (np.pi * mean.m_n)
        self.overlap = smaller(self.eps_beta, 1)

    @property
    def path(self) -> Path:
        (r_1, r_2), (z_1, z_2) = each(mul, self.d_v, self.alpha_t.cos / 2), self.z_v
        T = (r_1 + r_2) * self.alpha_t.tan
        rolls = (T - r_2 * self.tip_rolls.wheel, r_1 * self.alpha_t.tan, r_1 * self.tip_rolls.pinion)
        return Path(T, *rolls, self.p_bt, z_1, z_2 / z_1)

    def _line(self, f: Num) -> tuple[Num, Num]:
        """The length of the line of contact at f from the middle of the zone of action, and the load that it takes."""
        b, beta_b, g_alpha = LOADED_WIDTH * self.mean.b, self.beta_b, self.eps_alpha * self.p_bt
        far = smaller(abs(f) / ((g_alpha + b * beta_b.tan) * beta_b.cos / 2), 1)
        slant = larger(beta_b.tan, 1e-12)
        start, end = (clamp(b / 2 + (f / beta_b.cos + side * g_alpha / 2) / slant, 0, b) for side in (-1, 1))
        length = (end - start) / beta_b.cos * (1 - np.sqrt(1 - far**2) * (1 - np.sqrt(LOADED_WIDTH)))
        return length, length * (1 - far**3)

    @cached_property
    def middle_line(self) -> tuple[Num, Num]:
        """Its length, and Z_LS, the root of its share of the load."""
        pitch = self.p_bt * self.beta_b.cos
        middle = -pitch * (1 - self.eps_alpha / 2) * (1 - self.overlap)
        (length, load), *others = (self._line(middle + step * pitch) for step in (0, -1, 1))
        return length, np.sqrt(load / (load + sum(other for _, other in others)))

    @property
    def rho_rel(self) -> Num:
        alpha, beta = self.mean.alpha, self.mean.beta
        return alpha.sin * (Angle.of_tan(beta.tan * alpha.sin).cos / beta.cos) ** 2 / sum(each(np.divide, 2, self.d_v))

    @property
    def Z_MB(self) -> Num:
        F = 2 + (self.eps_alpha - 2) * self.overlap
        (r_1, r_2), (z_1, z_2) = self.tip_rolls, self.z_v
        return self.alpha_t.tan / np.sqrt((r_1 - F * np.pi / z_1) * (r_2 - (2 * self.eps_alpha - F) * np.pi / z_2))

    @property
    def root_rolls(self) -> Pair:
        """Where each gear's contact begins; below 0 the mate's tip reaches past its base circle."""
        return each(lambda roll, z: roll - 2 * np.pi * self.eps_alpha / z, self.tip_rolls, self.z_v)

    @property
    def Y_BS(self) -> Num:
        mean = self.mean
        X = 2 * mean.b / (mean.beta.cos * (sum(mean.h_a) + sum(mean.h_f)))
        a, b, c = (
            np.polyval(fit, X) for fit in ((-0.0182, 0.4736, -0.32), (-0.0032, 0.0526, 0.712), (-0.005, 0.085, 0.54))
        )
        spiral = 1 + a / c * (self.middle_line[0] * self.beta_b.cos / mean.b - 1.05 * b) ** 2
        return choose(self.eps_beta > 0, spiral, 1.0)

    def root(self, i: int) -> tuple[Num, Num, Num]:
        """Under a load at the tip: Y_Fa, the root's chord over the bending arm, and q_s."""
        mean, alpha = self.mean, self.mean.alpha
        z_n, x_h, x_s = self.z_v[i] / (self.beta_b.cos**2 * mean.beta.cos), mean.x_h[i], mean.x_s[i]
        tip = root_form.load_point(z_n, z_n + 2 * mean.h_a[i] / mean.m_n, x_h + x_s / alpha.tan, alpha, 1.0)
        at = root_form.rack_cut_section(z_n, x_h, alpha, mean.h_a0[i], mean.rho_a0[i], -x_s * alpha.cos, False)
        arm = tip.height - at.height
        return root_form.form_factor(arm, at.s_Fn, tip.alpha_Fen, alpha), at.s_Fn / arm, at.s_Fn / (2 * at.rho_F)
