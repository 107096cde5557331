"""Passes that rested on something that the design does not have. Each sound neighbour still passes."""

import pytest

import gearlib
from gearlib.machine import beams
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
