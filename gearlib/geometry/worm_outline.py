"""Sections of a worm set for drawings, with a thread that is straight in the axial plane."""

import numpy as np

from gearlib.geometry.cutting import Flank, RackTool
from gearlib.geometry.outline import Points, half_tooth, repeated
from gearlib.geometry.worm_sheet import WormSet
from gearlib.numerics import Angle


def axial_section(worms: WormSet) -> Points:
    """The worm, along the x axis, with a thread straight above the origin."""
    slope, quarter, (r_a, r_f) = np.tan(np.radians(worms.alpha_x)), worms.p_x / 4, (worms.d_a[0] / 2, worms.d_f[0] / 2)
    tip, root = quarter - worms.h_a[0] * slope, min(quarter + worms.h_f[0] * slope, 2 * quarter)
    corners, heights, end = (-root, -tip, tip, root), (r_f, r_a, r_a, r_f), worms.b[0] / 2
    sides = []
    for lag in (0, worms.p_z / 2):  # half a turn on, the thread has moved by half a lead
        x = (
            np.arange(-int(end / worms.p_x) - 7, int(end / worms.p_x) + 2)[:, None] * worms.p_x + corners
        ).ravel() + lag
        x = np.concatenate([[-end], x[abs(x) < end], [end]])
        sides.append(x + 1j * np.interp(x - lag, corners, heights, period=worms.p_x))
    return np.concatenate([sides[0], sides[1][::-1].conj()])


def median_section(worms: WormSet) -> Points:
    """The wheel about the origin, with a space straight below. In this plane the worm is a rack, so it is a spur
    gear.
    """
    z, d, m_x, alpha = worms.z.wheel, worms.d.wheel, worms.m_x, Angle.of_degrees(worms.alpha_x)
    x = (worms.a - (worms.d[0] + d) / 2) / m_x
    flank = Flank(z, x, m_x, alpha, alpha, 1.0, d, d * alpha.cos)
    half = half_tooth(flank, RackTool.cutting(flank, worms.h_f.wheel / m_x + x, 0.1), worms.d_a.wheel, 10)
    wheel: Points = repeated(half, int(z)) * np.exp(1j * (np.pi / z - np.pi / 2))
    return wheel


def rim_section(worms: WormSet) -> Points:
    """The wheel's throated rim across the worm, which is at the origin."""
    across = np.linspace(-0.5, 0.5, 61) * worms.b.wheel
    rim: Points = across + 1j * np.maximum(np.sqrt(np.maximum(worms.r_g**2 - across**2, 0)), worms.a - worms.d_e2 / 2)
    return rim
