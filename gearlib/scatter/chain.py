"""The chain of errors and deflections that misaligns a mesh, after Djeddou's equations III-1 to III-12.

Each term is the gap, in µm along the line of action, that opens across the face from its A end to its B end.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from gearlib.errors import Findings, InputError
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.inputs import Table, choice, number, subtable
from gearlib.numerics import GEARS, Num, PerGear, each, smaller
from gearlib.scatter import shafts

__all__ = ["TERMS", "Shaft", "Tolerancing", "misalignment_terms"]

# Symbol and label of each term; the first six are there without load.
TERMS = {
    "f_par": ("f_{par}", "Bores out of parallel"),
    "f_bm1": ("f_{bm1}", "Bearing clearances"),
    "f_bm2": ("f_{bm2}", "Eccentric outer rings"),
    "f_bm3": ("f_{bm3}", "Eccentric inner rings"),
    "f_ar": ("f_{ar}", "Face run-out"),
    "f_Hbeta": (r"f_{H\beta}", "Helix errors and correction"),
    "f_be": ("f_{be}", "Bearing deflection"),
    "f_sh": ("f_{sh}", "Shaft bending"),
    "f_tor": ("f_{tor}", "Torsion of the gears"),
    "f_ca": ("f_{ca}", "Housing deflection"),
}
UNLOADED = tuple(TERMS)[:6]
PHASED = ("outer_eccentricity.A", "outer_eccentricity.B", "inner_eccentricity.A", "inner_eccentricity.B", "face_runout")


def _at_bearings(label: str, symbol: str) -> Any:
    return number(label, "µm", 0, 2000, default=0.0, form="per_bearing", symbol=symbol)


def _signed(label: str, symbol: str = "") -> Any:
    return number(label, "µm", -5000, 5000, default=0.0, symbol=symbol)


def _range(label: str, low: float, high: float) -> Any:
    return number(label, "mm", low, high, default=None, form="range", otherwise="not varied")


class Shaft(Table):
    """Both shafts are seen from the same side, with bearing A on the left."""

    layout: str = choice("Gear between its bearings, or overhung", "straddle", "overhung", default="straddle")
    span: Num = number("Bearing span", "mm", 1, 2e4, symbol="l")
    offset: Num = number(
        "Gear's offset towards B: from mid-span, or beyond a bearing", "mm", -2e4, 2e4, default=0.0, symbol="s"
    )
    diameter: Num | None = number(
        "Shaft diameter", "mm", 0.5, 5000, default=None, symbol="d_{sh}", otherwise="a rigid shaft"
    )
    torque_end: str = choice("End that takes the torque", "A", "B", default="A")
    bearing_stiffness: Num | None = number(
        "Radial stiffness of the bearings",
        "N/µm",
        0.1,
        1e6,
        default=None,
        form="per_bearing",
        otherwise="rigid bearings",
    )
    clearance: Num = _at_bearings("Diametral clearance of the bearings and their seats", "e")
    outer_eccentricity: Num = _at_bearings("Eccentricity of the outer rings", "e_o")
    inner_eccentricity: Num = _at_bearings("Eccentricity of the inner rings", "e_i")
    face_runout: Num = number("Axial run-out at the reference circle", "µm", 0, 2000, default=0.0, symbol="f_a")
    helix_error: Num | None = number(
        "Helix slope error",
        "µm",
        -2000,
        2000,
        default=None,
        symbol=r"f_{H\beta}",
        otherwise="normal, with its tolerance at 3 sd",
    )


class Freedoms(Table):
    """What an optimisation may change, each as [least, most], and the limits that it must keep."""

    face_width: Any = _range("Range of the face widths", 0.1, 5000)
    pinion_span: Any = _range("Range of the pinion's span", 1, 2e4)
    pinion_offset: Any = _range("Range of the pinion's offset", -2e4, 2e4)
    wheel_span: Any = _range("Range of the wheel's span", 1, 2e4)
    wheel_offset: Any = _range("Range of the wheel's offset", -2e4, 2e4)
    bearing_gap: Num = number("Least distance from a gear's face to a bearing's centre", "mm", 0, 2000, default=0.0)
    reach: Num | None = number("Largest distance from a gear to its far bearing", "mm", 1, 4e4, default=None)
    largest_twist: Num | None = number(
        "Largest twist of a shaft, from its bearing to its gear", "°", 1e-4, 10, default=None
    )


class Tolerancing(Table):
    """The shafts and the housing. Without the shafts there is no chain, and the misalignment is the standard's."""

    pinion_shaft: Shaft | None = subtable("Pinion's shaft", Shaft, default=None)
    wheel_shaft: Shaft | None = subtable("Wheel's shaft", Shaft, default=None)
    bore_deviation: Num = _signed("Bores out of their plane, over the shorter span", r"f_{\Sigma\beta}")
    bore_inclination: Num = _signed("Bores out of parallel in their plane, over that span", r"f_{\Sigma\delta}")
    helix_correction: Num = _signed("Helix correction across the face")
    housing_deflection: Num = _signed("Misalignment from the housing's deflection", "f_{ca}")
    thrust_towards: str = choice("Bearing towards which the pinion is pushed", "A", "B", default="B")
    samples: Num = number("Samples", "", 1000, 1e10, whole=True, default=200_000.0)
    seed: Num = number("Seed", "", 0, 2**32, whole=True, default=1.0)
    optimise: Freedoms | None = subtable("Optimisation of the layout", Freedoms, default=None)

    @property
    def shafts(self) -> PerGear[Shaft]:
        if self.pinion_shaft is None or self.wheel_shaft is None:
            raise InputError(
                "misalignment.pinion_shaft, misalignment.wheel_shaft", "missing: the chain needs both shafts"
            )
        return PerGear(self.pinion_shaft, self.wheel_shaft)


def distances_to_bearings(shaft: Shaft) -> tuple[Num, Num]:
    """From the middle of the gear to A and to B."""
    z = shafts.gear_position(shaft.span, shaft.offset, shaft.layout == "overhung")
    return abs(z), abs(shaft.span - z)


def misalignment_terms(
    pair: CylindricalPair, T_1: Num, setup: Tolerancing, phases: Mapping[str, Num], found: Findings
) -> dict[str, Num]:
    """The terms of `TERMS` under the pinion torque T_1. `setup` has been checked.

    `phases` holds the cosine of each eccentricity's phase, by keys such as "wheel_shaft.outer_eccentricity.A".
    """
    if pair.mesh.double_helical:
        raise InputError("mesh.double_helical", "the misalignment chain is for spur and single helical gears")
    b, alpha, both = pair.b, pair.working_angle, setup.shafts
    terms: dict[str, Num] = dict.fromkeys(TERMS, 0.0)
    terms["f_par"] = (
        b
        / smaller(both.pinion.span, both.wheel.span)
        * (setup.bore_deviation * alpha.cos + setup.bore_inclination * alpha.sin)
    )
    helix = each(lambda shaft: 0.0 if shaft.helix_error is None else shaft.helix_error, both)
    terms["f_Hbeta"] = helix.wheel - helix.pinion + setup.helix_correction
    terms["f_ca"] = setup.housing_deflection
    force = 2000 * T_1 / pair.d_b.pinion
    thrust = force * pair.slopes.beta_b.tan * (1 if setup.thrust_towards == "B" else -1)
    for i, (gear, shaft) in enumerate(zip(GEARS, both, strict=True)):
        name, span = f"{gear}_shaft", shaft.span
        z = shafts.gear_position(span, shaft.offset, shaft.layout == "overhung")
        reason = "{s} mm puts a gear of width {b} mm onto or past a bearing, with a span of {l} mm"
        inside = shaft.layout == "overhung" or (z > 0) & (z < span)
        cramped = (smaller(*distances_to_bearings(shaft)) < pair.gears[i].face_width / 2) | np.logical_not(inside)
        found.refuse(cramped, f"misalignment.{name}.offset", reason, s=shaft.offset, b=pair.gears[i].face_width, l=span)

        # The thrust acts off the axis, in the plane of the centres: along and across the line of action, as a complex.
        tilting = (1, -1)[i] * pair.sign[i] * thrust * pair.d_w[i] / 2
        on_A, on_B = shafts.bearing_loads(force, tilting * (alpha.sin + 1j * alpha.cos), span, z)
        cos_A, cos_B = (np.real(load) / np.maximum(abs(load), 1e-30) for load in (on_A, on_B))
        terms["f_bm1"] = terms["f_bm1"] + b / (2 * span) * (shaft.clearance[1] * cos_B - shaft.clearance[0] * cos_A)
        for term, ring in (("f_bm2", "outer_eccentricity"), ("f_bm3", "inner_eccentricity")):
            at_A, at_B = (
                size * phases.get(f"{name}.{ring}.{end}", 0.0)
                for size, end in zip(getattr(shaft, ring), "AB", strict=True)
            )
            terms[term] = terms[term] + b / span * (at_B - at_A)
        terms["f_ar"] = terms["f_ar"] + b / pair.d[i] * shaft.face_runout * phases.get(f"{name}.face_runout", 0.0)
        if shaft.bearing_stiffness is not None:
            k_A, k_B = shaft.bearing_stiffness
            terms["f_be"] = terms["f_be"] + b / span * (np.real(on_B) / k_B - np.real(on_A) / k_A)
        if shaft.diameter is not None:
            terms["f_sh"] = terms["f_sh"] + 1000 * b * shafts.bending_slope(
                force, tilting * alpha.sin, span, z, shaft.diameter
            )
        # The torque falls to nothing across the face, so the gear twists half as much as a bar would.
        r_b = pair.d_b[i] / 2
        wind_up = 1000 * r_b * shafts.twist(force * r_b, b / 2, pair.d[i], pair.gears[i].bore)
        terms["f_tor"] = terms["f_tor"] + (wind_up if shaft.torque_end == "A" else -wind_up)
    return terms
