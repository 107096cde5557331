"""A shaft as a uniform beam on two bearings, A at z = 0 and B at z = span. Lengths in mm, angles in radians."""

import numpy as np

from gearlib.numerics import Num

STEEL_E = 206000.0
STEEL_G = STEEL_E / 2.6


def bearing_loads(force: Num, moment: Num, span: Num, z: Num) -> tuple[Num, Num]:
    """What the shaft puts on A and on B. A positive moment lifts the B end, as a positive force beyond A does."""
    on_B = (force * z + moment) / span
    return force - on_B, on_B


def bending_slope(force: Num, moment: Num, span: Num, z: Num, diameter: Num) -> Num:
    """The slope at the gear under its own force and moment, by Euler and Bernoulli."""
    inside = np.clip(z, 0, span)
    overhang = z - inside
    between = force * inside * (span - inside) * (span - 2 * inside) / (3 * span)
    beyond = force * overhang * (2 * span + 3 * abs(overhang)) / 6
    by_moment = moment * (span / 3 - inside * (span - inside) / span + abs(overhang))
    return (between + beyond + by_moment) / (STEEL_E * np.pi / 64 * diameter**4)


def twist(torque: Num, length: Num, diameter: Num, bore: Num = 0.0, G: Num = STEEL_G) -> Num:
    """Of a round bar, under a torque in N·mm."""
    return torque * length / (G * np.pi / 32 * abs(diameter**4 - bore**4))


def deflection(span: Num, z: Num, diameter: Num, E: Num = STEEL_E) -> Num:
    """Under a force of 1 N, at that force."""
    overhang = abs(z - np.clip(z, 0, span))
    return np.where(overhang > 0, overhang**2 * (span + overhang), (z * (span - z)) ** 2 / span)[()] / (
        3 * E * np.pi / 64 * diameter**4
    )
