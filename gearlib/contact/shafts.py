"""The gap that the shafts open across the face, with their bowing and twist under a load that they help to spread."""

from typing import NamedTuple, Self

import numpy as np

from gearlib.contact.field import Field, slices_of
from gearlib.errors import InputError
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.machine import beams
from gearlib.machine.alignment import Alignment
from gearlib.machine.shafts import Housing, Shaft
from gearlib.numerics import Array, Num, PerGear

SLICES = 120


def bending(shaft: Shaft, y: Array, b: float, body: float) -> Array:
    """In µm/N between the slices at y. Under the teeth the beam has the diameter `body`."""
    assert shaft.diameter is not None
    z, span = shaft.position + y, shaft.span
    ends = [0, span, shaft.position - b / 2, shaft.position + b / 2]
    knots = np.unique(np.r_[ends, z])
    # Between two knots every moment is linear, so two Gauss points give the integrals exactly.
    x = ((knots[1:] + knots[:-1]) / 2 + np.diff(knots) * np.array([[-0.5], [0.5]]) / np.sqrt(3)).ravel()
    dx, d = np.tile(np.diff(knots) / 2, 2), np.where(abs(x - shaft.position) < b / 2, body, shaft.diameter)
    on_A, on_B = (load[:, None] for load in beams.bearing_loads(1.0, 0.0, span, z))
    forces = ((on_A, x), (on_B, x - span), (-1.0, x - z[:, None]))
    moment: Num = sum(F * np.maximum(arm, 0) for F, arm in forces)
    shear: Num = sum(F * (arm > 0) for F, arm in forces)
    stiffnesses = beams.STEEL_E * np.pi / 64 * d**4, 0.9 * beams.STEEL_G * np.pi / 4 * d**2
    return np.asarray(1000 * sum((own * dx / k) @ own.T for own, k in zip((moment, shear), stiffnesses, strict=True)))


def torsion(from_torque: Array, r_b: float, d: float, bore: float = 0.0) -> Array:
    """The same by twist, for slices at these distances from the end at which the torque enters."""
    return np.asarray(1000 * r_b * beams.twist(r_b, np.minimum.outer(from_torque, from_torque), d, bore))


def springs(give: Array, gap: Array, w: float) -> Array:
    """The loads in N/mm, of mean w, on slices that give way by this matrix."""
    touching = np.full(gap.size, True)
    for _ in range(100):
        per_approach, per_gap = np.linalg.solve(give[touching][:, touching], np.c_[np.ones(gap.size), gap][touching]).T
        approach, loads = (w * gap.size + per_gap.sum()) / per_approach.sum(), np.zeros(gap.size)
        loads[touching] = approach * per_approach - per_gap
        now = np.where(touching, loads > 0, give @ loads + gap < approach - 1e-9)
        if np.array_equal(now, touching):
            return loads
        touching = now
    raise InputError("contact", "the contact did not settle. Change the number of slices")


class Supports(NamedTuple):
    """Everything behind the teeth. A shaft that is not described is rigid, and so is its gear's body."""

    pair: CylindricalPair
    y: Array
    give: Array  # µm at each slice, for 1 N/mm on each
    tilt: float  # µm across the face for 1 N·m at the pinion, besides that
    unloaded: float  # from clearances and the housing's deflection
    errors: float  # of the bores and the helices, where they are given

    @classmethod
    def of(cls, pair: CylindricalPair, shafts: PerGear[Shaft | None], housing: Housing) -> Self:
        y, alignment = slices_of(pair.b, SLICES), Alignment.of(pair, shafts, housing)
        give, tilt, dy = np.zeros((SLICES, SLICES)), 0.0, pair.b / SLICES
        for i, (shaft, mounted) in enumerate(zip(shafts, alignment.shafts, strict=True)):
            if shaft is None:
                continue
            from_torque = pair.b / 2 + (y if shaft.torque_end == "A" else -y)
            give += dy * torsion(from_torque, pair.d_b[i] / 2, pair.d_f[i], pair.gears[i].bore)
            tilt += mounted.bearings + mounted.by_thrust
            if shaft.diameter is not None:
                give += (own := dy * bending(shaft, y, pair.b, pair.d[i]))
                if not shaft.integral:  # a hub does not stiffen its shaft, so the slope is that of the plain beam
                    stiffened = np.polyfit(y, own.sum(axis=1), 1)[0] * 2000 / pair.d_b.pinion
                    tilt += mounted.bending - mounted.by_thrust - stiffened
        terms = alignment.terms(0.0, 0.0, {}, PerGear(0.0, 0.0))
        return cls(pair, y, give, tilt, terms["f_bm1"] + terms["f_ca"], terms["f_par"] + terms["f_Hbeta"])

    def _mean_load(self, T_1: Num) -> Num:
        return 2000 * T_1 / self.pair.d_b.pinion / self.pair.b

    def _wedge(self, T_1: float, f: float) -> Array:
        return np.asarray((T_1 * self.tilt + self.unloaded + f) * self.y / self.pair.b)

    def loads(self, T_1: float, f: float, removed: Array, c: float) -> Array:
        """Across the face, on teeth of the stiffness c, with a further misalignment f and what is `removed` by
        grinding.
        """
        return springs(np.eye(SLICES) / c + self.give, self._wedge(T_1, f) + removed, self._mean_load(T_1))

    def gap(self, T_1: float, f: float, loads: Array | None = None) -> Array:
        """At each slice, from its mean; by default under an even load."""
        bent = self.give @ (np.full(SLICES, self._mean_load(T_1)) if loads is None else loads)
        return np.asarray(self._wedge(T_1, f) + bent - bent.mean())

    def gap_of(self, field: Field, removed: Array | None, T_1: float, f: float) -> Array:
        """At the field's slices, from all but the modifications. The shafts bend under the load as springs spread it
        over what is left of the flanks; or, more quickly, under an even load if `removed` is None.
        """
        is_even = removed is None or not self.give.any()
        loads = None if is_even else self.loads(T_1, f, np.asarray(removed), field.mesh_stiffness)
        return np.asarray(np.interp(field.y, self.y, self.gap(T_1, f, loads)))
