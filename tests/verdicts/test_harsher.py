"""No harsher input raises a safety. Each exception is named, with a test that it is one."""

import numpy as np
import pytest

import gearlib
from tests.verdicts.machines import BINS, PLAIN, SHAFTS, WORM, machine, spread

TEMPERED = {"gear.material": {"family": "V", "hardness": "300 HB", "yield_strength": 700}}
BOTH = {"iso6336": {}, "agma.quality": 10}
MACHINES = {
    "plain": (PLAIN, BOTH, {"load.peak_torque": 3000}),
    "spur": (PLAIN, BOTH, TEMPERED, {"mesh.helix_angle": 0, "iso6336.edition": "2019", "load.torque": 90}),
    "on shafts": (PLAIN, BOTH, SHAFTS, {"spectrum.bins": [*BINS[:1], {"torque": -150, "share": 90}]}),
    "crowned": (PLAIN, BOTH, SHAFTS, {"pinion.flank": {"lead_crowning": 8}, "pinion.shaft.layout": "overhung"}),
    "nitrocarburized": (PLAIN, {"iso6336": {}, "gear.material": "C45 nitrocarburized", "gear.flank_roughness": 0.5}),
    "worm": (WORM, {"worm_rating": {}, "worm.shaft": {"span": 170}, "load.peak_wheel_torque": 4000}),
    "worm in mineral oil": (WORM, {"worm_rating": {}, "lubricant.kind": "mineral", "load.wheel_torque": 300}),
}
UP, DOWN = np.geomspace(1, 4, 40), np.geomspace(1, 0.3, 40)
# From mild to harsh.
LADDERS = {
    "cylindrical": spread(
        {
            "load.torque": 250 * UP,
            "load.application_factor": UP,
            "load.life": np.geomspace(0.01, 1e6, 60),
            "load.peak_torque": 700 * UP,
            "spectrum.application_factor": UP,
            "gear.accuracy_class": np.arange(3.0, 13),
            "gear.root_roughness": 5 * UP**2,
            "gear.flank_roughness": UP**2,
            "gear.contacts_per_turn": np.arange(1.0, 6),
            "gear.material.contact_limit": 1200 * DOWN,
            "gear.material.hardness": np.linspace(355, 210, 30),
            "gear.material.bending_limit": 400 * DOWN,
            "gear.shaft.diameter": 70 * DOWN,
            "gear.shaft.bearing_stiffness": 800 * DOWN**2,
            "gear.shaft.{clearance,outer_eccentricity,inner_eccentricity,face_runout,helix_error}": 20 * (UP - 1),
            "housing.{bore_deviation,deflection}": 10 * UP,
            "lubricant.viscosity": 460 * DOWN**3,
            "lubricant.temperature": 40 * UP,
        }
    ),
    "worm": spread(
        {
            "load.wheel_torque": 300 * UP,
            "load.application_factor": UP,
            "load.life": np.geomspace(1, 1e6, 40),
            "load.peak_wheel_torque": 500 * UP,
            "worm.roughness": 0.3 * UP,
            "worm.length": 60 * DOWN,
            "worm.shaft.diameter": 40 * DOWN,
            "wheel.face_width": 45 * DOWN,
            "{worm,wheel}.addendum": DOWN,
            "wheel.thickness_allowance": 0.6 * (1 - UP),
            "wheel.material.contact_limit": 520 * DOWN,
            "lubricant.temperature": 40 * UP,
            "lubricant.viscosity": 680 * DOWN**2,
            "worm_rating.starts_per_hour": 10 * UP,
        }
    ),
}
SOFTER = ("material.contact_limit", "material.hardness")


def margins(case):
    """Each check's value over its limit, along the ladder."""
    found = gearlib.calculate(case)
    checks = [check for sheet in found.values() for check in sheet.safeties()]
    return {c.label: np.atleast_1d(c.limit / c.value if c.at_most else c.value / c.limit) for c in checks}


def rises(case, key, ladder):
    with np.errstate(invalid="ignore"):
        found = margins(case.with_values({key: ladder}))
        return {
            label: float(np.nanmax(m[1:] / m[:-1])) - 1
            for label, m in found.items()
            if np.any(m[1:] > m[:-1] * (1 + 1e-9))
        }


@pytest.mark.parametrize("name", MACHINES)
def test_no_harsher_input_raises_a_safety(name):
    case, risen = machine(*MACHINES[name]), []
    for key, ladder in LADDERS[case.kind].items():
        table = key.rpartition(".")[0]
        if (table.endswith("shaft") or table in ("spectrum", "housing")) and not case.holds(table):
            continue
        if key.endswith("hardness") and key not in case:
            continue
        found = rises(case, key, ladder)
        if key.endswith(SOFTER) and name == "spur":  # the first exception below
            own = f"Pitting of the {key.partition('.')[0]}"
            found = {label: rise for label, rise in found.items() if label.startswith(own) or rise > 0.02}
        risen += [f"{key}: {label} by {rise:.2g}" for label, rise in found.items()]
    assert not risen, "\n".join(risen)


@pytest.mark.parametrize(
    ("why", "case", "key", "ladder", "check", "most"),
    [
        (
            "a softer steel runs in further, which spreads the load on both gears",
            MACHINES["spur"],
            "wheel.material.contact_limit",
            1200 * DOWN,
            "Root of the pinion",
            0.02,
        ),
        (
            "ISO's curve for limited pitting steps up at ten million cycles",
            (PLAIN, {"iso6336.limited_pitting": True}),
            "load.cycles",
            np.array([0.999e7, 1.001e7]),
            "Pitting of the pinion",
            0.006,
        ),
        (
            "AGMA's fit for the reliability lies below its table",
            (PLAIN, {"agma.quality": 10}),
            "agma.reliability",
            np.array([0.9, 0.9001]),
            "Root of the pinion, by AGMA",
            0.025,
        ),
        (
            "of a given input power, more friction leaves the wheel less",
            (WORM, {"worm_rating": {}, "load.power": 4}),
            "mesh.friction",
            np.array([0.03, 0.04]),
            "Pitting of the wheel",
            0.03,
        ),
        (
            "a helix slope that was too large comes to fit a shaft that bends more",
            (PLAIN, BOTH, {"pinion.shaft": {"span": 180, "offset": 35}, "pinion.flank.helix_slope": 60}),
            "pinion.shaft.diameter",
            np.array([34.0, 30.0]),
            "Pitting of the pinion",
            0.2,
        ),
        (
            "between its bearings, a pinion that is offset away from the torque bends against its own twist",
            (PLAIN, BOTH, {"pinion.shaft": {"span": 120, "offset": 10}}),
            "pinion.shaft.diameter",
            np.array([60.0, 50.0]),
            "Pitting of the pinion",
            0.02,
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and " " in value and value[0].islower() else "",
)
def test_a_named_exception_is_one_and_stays_small(why, case, key, ladder, check, most):
    assert 0 < rises(machine(*case), key, ladder)[check] < most, why
