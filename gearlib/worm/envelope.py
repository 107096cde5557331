"""The wheel's flank as the envelope of a worm or a hob.

A turning worm is a rack that slides along x by r₂ per radian of the wheel. A wheel point has the radius ρ, the height z
and the angle ψ; at the wheel angle φ it is at t = ψ + φ from the line of centres.
"""

from typing import NamedTuple

import numpy as np

from gearlib.numerics import Array, Num
from gearlib.worm.profiles import Helicoid

_DELTA = 1e-4


class Setting(NamedTuple):
    """A worm or hob against the wheel. The wheel is shifted by `offset` along its axis, and turned by `tilt` about
    y.
    """

    helicoid: Helicoid
    a: float
    r_2: float
    offset: float = 0.0
    tilt: float = 0.0

    def place(self, rho: Num, z: Num, t: Num) -> tuple[Num, Num, Num]:
        return self.placed(rho * np.exp(1j * t), z)

    def placed(self, point: Num, z: Num) -> tuple[Num, Num, Num]:
        """`point` is ρ exp(i t)."""
        along, height, cos, sin = point.imag, z + self.offset, np.cos(self.tilt), np.sin(self.tilt)
        return along * cos + height * sin, self.a - point.real, height * cos - along * sin

    def lead(self, rho: Num, z: Num, t: Num) -> tuple[Num, Num]:
        """How far along x the point with ψ = 0 is clear of the flank, and its radius from the worm's axis."""
        x, y, z = self.place(rho, z, t)
        return x - self.helicoid.X(y, z) - self.r_2 * t, np.sqrt(y * y + z * z)


class Envelope(NamedTuple):
    """For each point: where the tool's flank touches it, if it does; and what the whole tool, tip and all, leaves."""

    t: Array
    psi: Array  # NaN where the flank never touches
    r: Array
    bend: Array  # second derivative of the gap with the wheel angle
    psi_cut: Array


@np.errstate(all="ignore")
def envelope(setting: Setting, rho: Array, z: Array) -> Envelope:
    r_a = setting.helicoid.thread.r_a
    reach = np.arccos(np.clip((setting.a - 1.15 * r_a) / rho.max(), -1, 1))
    scan = np.linspace(-reach, reach, 61)[:, None]
    gaps, radii = setting.lead(rho, z, scan)
    dips = (gaps[1:-1] < gaps[:-2]) & (gaps[1:-1] <= gaps[2:])
    t = np.where(dips.any(axis=0), scan[1:-1, 0][np.where(dips, radii[1:-1], np.inf).argmin(axis=0)], np.nan)
    for _ in range(5):
        before, gap, after = setting.lead(rho, z, t + _DELTA * np.array([[-1], [0], [1]]))[0]
        bend = (before - 2 * gap + after) / _DELTA**2
        t = t - np.clip((after - before) / (2 * _DELTA) / bend, -reach / 30, reach / 30)
    gap, r = setting.lead(rho, z, t)
    # The tool's tip edge cuts too, where the point enters and leaves its cylinder.
    edge = np.arccos(np.clip((setting.a - np.sqrt(np.maximum(r_a**2 - (z + setting.offset) ** 2, 0))) / rho, -1, 1))
    at_edges = setting.lead(rho, z, np.array([-edge, edge]))[0].min(axis=0)
    deepest = np.fmin(np.where(r <= r_a, gap, np.nan), at_edges)
    return Envelope(t, np.where(bend > 0, -gap / setting.r_2, np.nan), r, bend, -deepest / setting.r_2)


class Kinematics(NamedTuple):
    """At each point's moment of contact, per radian of the worm. u₁ and u₂ are across the line of contact."""

    point: Array
    normal: Array
    v_g: Array
    u_1: Array
    u_2: Array
    radius: Array  # relative radius of curvature
    line_slope: Array  # share of the line of contact that runs along z
    meshing: Array  # the equation of meshing, which is 0 on a true envelope


def kinematics(setting: Setting, rho: Array, z: Array, found: Envelope) -> Kinematics:
    """For a setting without offset or tilt."""
    flank, point = setting.helicoid, np.array(setting.place(rho, z, found.t))
    (x, y, z), w_2, zero = point, flank.thread.P / setting.r_2, np.zeros_like(rho)
    normal = flank.normal(y, z)
    v_2 = w_2 * np.array([setting.a - y, x, zero])
    sliding = flank.thread.hand * np.array([zero, z, -y]) - v_2

    def meshing(x: Array, y: Array, z: Array) -> Num:
        return setting.a - y - x * flank.slopes(y, z)[0]

    steps = _DELTA * np.eye(3)[:, :, None]
    gradient = np.array([(meshing(*(point + step)) - meshing(*(point - step))) / (2 * _DELTA) for step in steps])
    across = gradient - normal * (gradient * normal).sum(axis=0)
    across /= np.linalg.norm(across, axis=0)
    u_2 = -(gradient * v_2).sum(axis=0) / (gradient * across).sum(axis=0)
    radius = u_2**2 / (normal[0] * found.bend * w_2**2)
    along_z = abs(np.cross(normal, across, axis=0)[2])
    u_1, v_g = u_2 - (sliding * across).sum(axis=0), np.linalg.norm(sliding, axis=0)
    return Kinematics(point, normal, v_g, u_1, u_2, radius, along_z, (normal * sliding).sum(axis=0))
