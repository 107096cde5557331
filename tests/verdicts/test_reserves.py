"""Passes that rested on something that the design does not have. Each sound neighbour still passes."""

import numpy as np
import pytest

import gearlib
from gearlib.machine import beams
from tests.gearbox import trains
from tests.verdicts.machines import machine

NEAR = {"load.power": 52}


def failed(name, *changes):
    return {
        check.label
        for check in gearlib.calculate(machine(name, *changes), "worm_rating" if "worm" in name else "iso6336").checks
        if not check.passed
    }


@pytest.fixture
def starter(command, tmp_path):
    def written(kind):
        (path := tmp_path / f"{kind}.toml").write_text(command("new", kind).out, "utf-8")
        return str(path)

    return written


@pytest.mark.parametrize(
    ("sound", "harsher", "check"),
    [
        ({"gear.grinding_stock": 0.2}, {"load.power": 55}, "Root strength beside the grinding step"),
        ({"pinion.shaft": {"span": 400, "diameter": 50}}, {"pinion.shaft.diameter": 20}, "Stiffness of the shafts"),
        ({"gear.flank.tip_relief": 30}, {"gear.flank.tip_relief": 200}, "Relief that the load can close"),
        (
            {"pinion.flank.profile_crowning": 10},
            {"pinion.flank.profile_crowning": 300},
            "Relief that the load can close",
        ),
        (
            {"housing.{temperature,gear_temperature}": 90},
            {"housing.{temperature,gear_temperature}": 250},
            "Temperature of the gears",
        ),
        (
            {"pinion.shaft": {"span": 200, "diameter": 38}, "pinion.bore": 35},
            {"pinion.shaft.diameter": 150},
            "A shaft that fits its gear",
        ),
        (
            NEAR | {"mesh.centre_distance_tolerance": [0.02, 0]},
            {"mesh.centre_distance_tolerance": [0.25, 0]},
            "Strength at the widest centre distance",
        ),
    ],
    ids=range(7),
)
def test_a_pair(sound, harsher, check, starter):
    assert failed(pair := starter("cylindrical"), sound) == set()
    assert check in failed(pair, sound, harsher)


def test_the_thrust_tilts_a_centred_pinion_on_a_slender_shaft(starter):
    stiff, slender = (
        gearlib.study_iso6336(machine(starter("cylindrical"), {"pinion.shaft": {"span": 400, "diameter": d}}))
        for d in (50, 20)
    )
    assert slender.K_Hbeta > 1.2 * stiff.K_Hbeta


@pytest.mark.parametrize(
    ("harsher", "check"),
    [
        ({"load.torque": 60, "mesh.friction": 0.05}, "Strength at the method's own friction"),
        ({"worm.shaft": {"span": 40}}, "Room between the bearings"),
        ({"worm.shaft": {"span": 400, "diameter": 60}}, "Deflection of the worm's shaft"),
    ],
)
def test_a_worm_set(harsher, check, starter):
    assert failed(worm := starter("worm"), {"mesh.friction": 0.05}) == set()
    assert check in failed(worm, harsher)


def test_an_overhang_sags_as_the_closed_form_says():
    """F a² (l + a) / 3 E I, on either side."""
    expected = 40**2 * (100 + 40) / (3 * 206000 * 3.141592653589793 * 30**4 / 64)
    assert [beams.deflection(100, z, 30) for z in (-40, 140)] == pytest.approx([expected] * 2)


STEEL = {"accuracy_class": 6, "flank_roughness": 3, "root_roughness": 12, "material": "16MnCr5"}
LOOSE = gearlib.load_case(
    {
        "kind": "cylindrical",
        "mesh": {"module": 2, "centre_distance_tolerance": [0.4, 0]},
        **{gear: {"teeth": z, "face_width": 40, **STEEL} for gear, z in (("pinion", 40), ("wheel", 90))},
        "load": {"torque": 100, "speed": 1450, "life": 5000},
        "lubricant": {"viscosity": 220},
        "iso6336": {"S_Hmin": 0.5},
    }
)


@pytest.mark.parametrize(
    ("heavy", "study", "key"),
    [
        ({"spectrum.bins": [{"torque": 450, "share": 100}]}, "spectrum", "S_F"),
        ({"load.peak_torque": 600}, "iso6336", "S_F_peak"),
    ],
)
def test_the_widest_centres_are_judged_at_each_load_and_not_at_a_light_nominal_one(heavy, study, key):
    case = LOOSE.with_values(heavy)
    S_F = min(getattr(gearlib.calculate(case)[study], key))
    for share, expected in ((0.99, ["Strength at the widest centre distance"]), (0.8, [])):
        assert trains.failed(case.with_values({"iso6336.S_Fmin": share * S_F})) == expected


def test_a_racks_peak_must_hold_in_either_direction():
    case = gearlib.load_case("rack_drive", {"load.torque": 20, "load.peak_torque": 400, "iso6336.S_Hmin": 0.5})
    one_way = gearlib.study_iso6336(case.with_values({"rack.loading": "one way"}))
    case = case.without("rack.loading").with_values({"iso6336.S_Fmin": 0.9 * min(one_way.S_F_peak)})
    assert trains.failed(case) == ["Roots under a force in either direction"]


def test_the_wear_to_a_point_follows_a_long_addendum():
    case = gearlib.load_case("worm_reducer")
    usual, long = (gearlib.study_worm_rating(case.with_values({"wheel.addendum": h})) for h in (1, 1.15))
    lost = 2 * 0.15 * usual.worms.m_n * np.tan(np.radians(usual.worms.alpha_n))
    assert usual.delta_pointed - long.delta_pointed == pytest.approx(lost)
