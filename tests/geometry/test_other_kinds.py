"""Racks, bevels, worms and the inverse problems. Expected values are closed forms, unless a test names a source."""

import json
import math

import numpy as np
import pytest

import gearlib
from gearlib import InputError
from gearlib import geometry as g
from tests.helpers import changed, codes


def geometry_of(name, changes=None, without=()):
    return gearlib.study_geometry(changed(name, changes, without))


def test_a_rack_is_the_limit_of_a_large_wheel():
    shifted = {"pinion.profile_shift": 0.3, "load.torque": 50}
    rack = geometry_of("helical_rack", shifted)
    gears = g.Gear(teeth=20, face_width=25, profile_shift=0.3), g.Gear(teeth=5000, face_width=25)
    pair = g.cylindrical_pair(g.Mesh(module=2.5, helix_angle=10.963611), *gears, g.Load(torque=50))
    assert (rack.eps_alpha, rack.F_r, rack.F_a) == pytest.approx((pair.eps_alpha, pair.F_r, pair.F_a), rel=2e-3)
    assert rack.mounting_distance == pytest.approx(52.965 + 0.75, abs=1e-3)


@pytest.mark.parametrize("Sigma", [30, 90, 120, 150])
def test_bevel_cones_roll_at_any_shaft_angle_and_their_forces_balance(Sigma):
    pair = geometry_of("straight_bevel", {"mesh.shaft_angle": Sigma, "load.torque": 100})
    delta = np.radians(pair.delta)
    assert (sum(pair.delta), np.sin(delta[1]) / np.sin(delta[0])) == pytest.approx((Sigma, 2))
    on_pinion = complex(pair.F_a.pinion, -pair.F_r.pinion)
    on_wheel = complex(pair.F_a.wheel, pair.F_r.wheel) * np.exp(1j * np.radians(Sigma))
    assert abs(on_pinion + on_wheel) < 1e-9
    assert 1.4 < pair.eps_alpha < 2
    assert ("internal_bevel" in codes(pair)) == (Sigma > 120)


def test_a_crown_wheel_gives_valid_json(command):
    results = json.loads(command("calc", "straight_bevel", "--set", "mesh.shaft_angle=120", "--json").out)
    assert results["geometry"]["z_v"][1] is None


def test_bevel_shifts_are_opposite():
    assert geometry_of("straight_bevel", {"pinion.profile_shift": 0.3}).h_a == pytest.approx((3.9, 2.1))
    with pytest.raises(InputError, match=r"wheel\.profile_shift"):
        geometry_of("straight_bevel", {"gears.profile_shift": 0.3})


def test_a_worm_in_the_normal_module():
    # KHK Gear Technical Reference: the wheel's reference diameter is 90.8486 mm.
    worms = geometry_of("worm_set", {"mesh.module": 3})
    assert (worms.gamma, worms.d.wheel, worms.d_a[0]) == pytest.approx((7.83748, 90.8486, 50), abs=1e-4)


@pytest.mark.parametrize("module", ["mesh.module", "mesh.axial_module"])
def test_a_worm_closes_its_centre_distance_by_shift_or_by_diameter(module):
    by_shift = geometry_of("worm_set", {module: 3, "mesh.centre_distance": 68})
    by_diameter = geometry_of("worm_set", {module: 3, "mesh.centre_distance": 68}, ["worm.reference_diameter"])
    assert sum(by_shift.d) / 2 + 3 * by_shift.x == pytest.approx(68)
    assert (sum(by_diameter.d) / 2, by_diameter.x) == pytest.approx((68, 0))
    with pytest.raises(InputError, match="centre_distance"):
        geometry_of("worm_set", {"mesh.centre_distance": 68, "wheel.profile_shift": 0})


def test_a_worms_lost_power_is_friction_times_sliding():
    worms = geometry_of("worm_set", {"load.power": 2, "load.speed": 1500})
    assert worms.mu * worms.F_n * worms.v_g == pytest.approx(2000 * (1 - worms.eta))
    assert math.hypot(*worms.F_t, worms.F_r) == pytest.approx(worms.F_n * math.hypot(1, worms.mu))
    assert geometry_of("worm_set", {"load.wheel_torque": worms.T.wheel}).T[0] == pytest.approx(worms.T[0])


def test_teeth_for_speeds_are_nearest_first():
    assert g.teeth_for_speeds(1500, 500)[0][:3] == ((17, 51), 3, 0)
    nearest = g.teeth_for_speeds(1450, 410, pinion_teeth=20)
    assert [solution.teeth for solution in nearest] == [(20, 71), (20, 70)]
    assert nearest[0].ratio_error == pytest.approx(100 * (3.55 * 410 / 1450 - 1))
    assert g.teeth_for_speeds(1450, 410, wheel_teeth=71)[0].teeth == (20, 71)
    with pytest.raises(InputError, match="n_2"):
        g.teeth_for_speeds(1450, 0)


@pytest.mark.parametrize("options", [{"close_by": "shift"}, {"close_by": "helix_angle", "helix_angle": 15}])
def test_each_proposed_pair_closes_the_centre_distance(options):
    solutions = g.pairs_for_centre_distance(125, 3.54, [2, 2.5], **options)
    assert len(solutions) == 5
    for solution in solutions:
        case = gearlib.load_case(
            {"kind": "cylindrical"}, {**solution.keys, "pinion.face_width": 30, "wheel.face_width": 30}
        )
        assert gearlib.study_geometry(case.without("mesh.centre_distance")).a == pytest.approx(125, abs=1e-4)
        assert abs(solution.ratio_error) < 3


@pytest.mark.parametrize("options", [{}, {"reference_diameter": 40}, {"normal_module": True}])
def test_each_proposed_worm_set_closes_the_centre_distance(options):
    for solution in g.worm_sets_for_centre_distance(100, 20, [3, 4], **options):
        case = gearlib.load_case({"kind": "worm"}, {**solution.keys, "wheel.face_width": 30})
        assert gearlib.study_geometry(case.without("mesh.centre_distance")).a == pytest.approx(100, abs=1e-4)


def test_an_impossible_layout_says_so():
    with pytest.raises(InputError, match="no set"):
        g.pairs_for_centre_distance(20, 10, 5)


def test_standard_modules():
    assert [g.next_standard_module(2.1), g.next_standard_module(2.1, "both"), g.next_standard_module(2)] == [
        2.5,
        2.25,
        2,
    ]


@pytest.mark.parametrize("kind", ["cylindrical", "rack", "bevel", "worm"])
def test_new_and_report_work_for_each_kind(kind, command, tmp_path):
    (tmp_path / "new.toml").write_text(command("new", kind).out, "utf-8")
    loaded = (
        "--set",
        "load.torque=20",
        "--set",
        "load.speed=900",
        "--only",
        "inspection" if kind == "rack" else "geometry",
    )
    assert command("report", tmp_path / "new.toml", "-o", tmp_path, "--format", "html,pdf", *loaded).status == 0
    assert "Normal force" in (tmp_path / "new.html").read_text("utf-8")


def test_a_study_or_a_key_of_another_kind_is_refused(command):
    assert 'does not apply to kind = "worm"' in command("calc", "worm_set", "--only", "iso6336").err
    assert 'does not apply to kind = "bevel"' in command("calc", "straight_bevel", "--set", "mesh.helix_angle=10").err


def test_a_key_that_only_describes_the_set_is_kept_with_a_warning():
    case = changed("straight_bevel", {"gears.material": "C45", "load.life": 1000})
    assert "unused_input" in codes(gearlib.calculate(case))
    assert gearlib.load_case(case.to_dict())["wheel.material.name"] == "C45"
