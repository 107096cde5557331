"""The reactions of a shaft on two bearings, and their lives by ISO 281.

The shaft lies along x, from bearing A at 0 to B. Points and forces across it are complex: y + i z.
"""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gearlib.errors import InputError
from gearlib.machine import beams
from gearlib.machine.shafts import Shaft
from gearlib.numerics import Array, Num
from gearlib.train.inputs import EXPONENTS, Bearings

_ANY_ANGLE = np.arange(0, 360, 5.0)


class Seat(NamedTuple):
    """A gear on its shaft, with the forces of its mesh in N."""

    shaft: Shaft | None
    radius: float
    F_t: float  # along the teeth's motion, so negative on a gear that drives
    F_r: float  # away from the axis, so positive only on a ring gear
    F_a: float  # towards B while the shaft turns anticlockwise, and else towards A
    F_apex: float = 0.0  # a thrust that keeps its direction, which is not known
    behind: bool = False  # the teeth meet on the side away from the mate's axis, as in a ring gear


class _Force(NamedTuple):
    at: Num
    across: Num
    along: Num


class Levels(NamedTuple):
    """Of a duty: each torque over the nominal one, with its sign; and the turns that the input makes under it."""

    load: Array
    turns: Array
    pace: Num  # the speed over the nominal one
    hours: float | None = None  # that it lasts, if that is longer than the required life


def reactions(span: Num, x: Num, at: Num, across: Num, F_x: Num) -> tuple[Num, Num]:
    """What A and B put on the shaft, for a force that acts at x and at the point `at` of its section."""
    B = -(x * across - at * F_x) / span
    return -across - B, B


def equivalent_load(F_r: Num, F_a: Num, e: Num | None, X: Num, Y: Num) -> Num:
    """Never below the radial load, whatever factors are given."""
    combined = np.maximum(F_r, X * F_r + Y * F_a)
    return combined if e is None else np.where(F_a <= e * F_r, F_r, combined)


def mean_load(P: Array, turns: Array, exponent: float) -> Num:
    """That does the damage of these loads, which lie along the last axis."""
    return (P**exponent @ turns / turns.sum()) ** (1 / exponent)


def life(C: Num, P: Num, exponent: float, n: Num) -> Num:
    """L_10, in hours."""
    return 1e6 * (C / np.maximum(P, 1e-9)) ** exponent / (60 * n)


def _forces(seats: Sequence[Seat | None], flanks: Array, spin: int | None, angle: float | None) -> list[_Force | None]:
    """By [way in which the shaft may be built and turn, level]. `flanks` is -1 where the torque is negative.

    The seats are those of the gear that is driven, and of the one that drives the next stage.
    """
    ways = itertools.product([spin] if spin else (1, -1), (1, -1), (1, -1), _ANY_ANGLE if angle is None else [angle])
    spins, *apexes, angles = np.array(list(ways)).T[..., None]

    def force(seat: Seat, towards_mate: Num, apex: Num) -> _Force:
        side, sense = np.exp(1j * np.radians(towards_mate + 180 * seat.behind)), spins * flanks
        across, along = side * (seat.F_r + 1j * sense * seat.F_t), sense * seat.F_a + apex * seat.F_apex
        return _Force(seat.radius * side, across, along)

    return [seat and force(seat, *way) for seat, *way in zip(seats, (180, angles), apexes, strict=True)]


def loads(
    seats: Sequence[Seat | None], bearings: Bearings, span: float, levels: Array, spin: int | None, angle: float | None
) -> tuple[Array, Array, Array]:
    """The radial loads of A and B and the thrust, by [way, level]. An outside force adds to each, whatever its way."""
    A: Num = 0j
    B: Num = 0j
    thrust: Num = 0.0
    for seat, force in zip(seats, _forces(seats, np.sign(levels), spin, angle), strict=True):
        if seat and force:
            on_A, on_B = reactions(span, seat.shaft.position, *force) if seat.shaft else (0, 0)
            A, B, thrust = A + on_A, B + on_B, thrust + force.along
    size, pulls = abs(levels), beams.bearing_loads(bearings.outside_force or 0, 0, span, bearings.outside_position or 0)
    on_A, on_B = (size * abs(own) + abs(pull) * np.maximum(size, 1) for own, pull in zip((A, B), pulls, strict=True))
    return on_A, on_B, size * abs(thrust)


def worst_mean_load(bearings: Bearings, i: int, F_r: Array, F_a: Array, turns: Array, key: str) -> float:
    """P of bearing A or B, in the worst of the ways."""
    if F_a.any() and (bearings.X is None or bearings.Y is None):
        reason = "missing: this bearing takes a thrust. Give the catalogue's factors, or name the other as locating"
        raise InputError(f"{key}.X, {key}.Y", reason)
    e, X, Y = (None if both is None else both[i] for both in (bearings.e, bearings.X, bearings.Y))
    P = equivalent_load(F_r, F_a, e, X, Y) if F_a.any() else F_r
    return float(mean_load(P, turns, exponent_of(bearings, i)).max())


def exponent_of(bearings: Bearings, i: int) -> float:
    return EXPONENTS[(bearings.kind_A, bearings.kind_B)[i]]


def slope_per_force(shaft: Shaft, x: float) -> float:
    """At the shaft's own gear, under 1 N at x."""
    span, z, (on_A, on_B) = shaft.span, shaft.position, beams.bearing_loads(1.0, 0.0, shaft.span, x)
    k_A, k_B = shaft.bearing_stiffness or (np.inf, np.inf)
    slope = (on_B / k_B - on_A / k_A) / 1000 / span
    if shaft.diameter is None:
        return float(slope)
    forces, places = np.array([1, -on_A, -on_B]), np.array([x, 0, span])
    sags = [forces @ np.maximum(end - places, 0) ** 3 / 6 for end in (0, span)]
    bent = forces @ np.maximum(z - places, 0) ** 2 / 2 - (sags[1] - sags[0]) / span
    return float(slope + bent / (beams.STEEL_E * np.pi / 64 * shaft.diameter**4))


def tilt(seats: Sequence[Any], own: int, angle: float | None) -> float:
    """The slope along one gear's line of action that the other gear's forces add, whichever way the shaft turns."""
    forces: list[Any] = _forces(seats, np.ones(1), None, angle)
    shaft, x, other = seats[own].shaft, seats[1 - own].shaft.position, forces[1 - own]
    per_moment = slope_per_force(shaft, x + 0.5) - slope_per_force(shaft, x - 0.5)
    slope = other.across * slope_per_force(shaft, x) - other.at * other.along * per_moment
    return float(np.max(abs((slope * forces[own].across.conj()).real / forces[own].across)))
