"""Expected values are closed forms, unless a test names a source."""

import math
import re

import numpy as np
import pytest

from gearlib import InputError
from gearlib.geometry import BasicRack, Gear, Load, Mesh, cylindrical_pair, flank_tolerances
from gearlib.geometry.involute import arc_inv, inv
from tests.helpers import codes


def pair_of(z_1, z_2, pinion=None, wheel=None, load=None, **mesh):
    gears = (Gear(teeth=z, **{"face_width": 30, **(more or {})}) for z, more in ((z_1, pinion), (z_2, wheel)))
    return cylindrical_pair(Mesh(**{"module": 2, **mesh}), *gears, load)


def test_the_inverse_involute_undoes_the_involute():
    angles = np.radians(np.linspace(2, 80, 200))
    assert arc_inv(inv(angles)).rad == pytest.approx(angles, rel=1e-11)


def test_a_centre_distance_solves_the_missing_shift():
    # KHK Gear Technical Reference: shifts of 0.6 and 0.36 mesh at 56.4999 mm.
    pair = pair_of(12, 24, {"profile_shift": 0.6}, module=3, centre_distance=56.4999)
    assert pair.x.wheel == pytest.approx(0.36, abs=1e-4)
    assert pair.j_bn_min == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    "mesh", [{"centre_distance": 81}, {"centre_distance": 84, "helix_angle": 15, "shorten_tips": True}]
)
def test_free_shifts_are_shared_for_equal_specific_sliding(mesh):
    pair = pair_of(19, 61, **mesh)
    assert pair.zeta_f.pinion == pytest.approx(pair.zeta_f.wheel, rel=1e-9)
    assert pair_of(
        19, 61, *({"profile_shift": x} for x in pair.x), **{**mesh, "centre_distance": None}
    ).a == pytest.approx(pair.a)


def test_an_internal_pair_shares_its_shifts_too():
    pair = pair_of(25, 80, centre_distance=55.5, internal=True)
    assert pair.zeta_f.pinion == pytest.approx(pair.zeta_f.wheel, rel=1e-9)


def test_shortened_tips_keep_the_clearance_of_the_rack():
    pair = pair_of(14, 20, {"profile_shift": 0.6}, {"profile_shift": 0.5}, shorten_tips=True)
    assert pair.c == pytest.approx((0.5, 0.5))


@pytest.mark.parametrize("internal", [False, True])
def test_allowances_thin_the_teeth_and_give_backlash(internal):
    thinned = {"thickness_allowance": (-0.05, -0.09)}
    pair, full = pair_of(25, 80, thinned, thinned, internal=internal), pair_of(25, 80, internal=internal)
    assert (pair.j_wt_min, pair.j_wt_max) == pytest.approx((0.10, 0.18))
    assert pair.s_an.wheel < full.s_an.wheel


def test_teeth_that_jam_by_over_five_microns_are_refused():
    both = {"profile_shift": 0}
    assert pair_of(20, 40, both, both, centre_distance=59.994).j_bn_min == pytest.approx(
        -0.012 * math.sin(math.radians(20)), 1e-2
    )
    with pytest.raises(InputError, match=r"centre_distance.*jam"):
        pair_of(20, 40, both, both, centre_distance=59.99)


def test_double_helical_teeth_overlap_per_helix_and_have_no_thrust():
    single, double = (
        pair_of(20, 40, load=Load(torque=100), helix_angle=25, double_helical=flag) for flag in (False, True)
    )
    assert double.eps_beta == pytest.approx(single.eps_beta / 2)
    assert (double.F_a, double.F_t) == (0, single.F_t)


def test_the_force_components_add_up_to_the_normal_force():
    pair = pair_of(20, 41, {"profile_shift": 0.5}, load=Load(power=10, speed=1000), helix_angle=20)
    assert math.hypot(pair.F_tw, pair.F_r, pair.F_a) == pytest.approx(pair.F_n)
    assert pair.F_t * pair.v == pytest.approx(10e3)


def test_sliding_speed_is_the_difference_of_the_rolling_speeds():
    pair = pair_of(20, 40, load=Load(speed=1000))
    rho_1 = math.sqrt(22**2 - (20 * math.cos(math.radians(20))) ** 2)
    rho_2 = 60 * math.sin(math.radians(20)) - rho_1
    assert pair.v_g.pinion == pytest.approx(math.pi / 30 * (1000 * rho_1 - 500 * rho_2) / 1000)


@pytest.mark.parametrize(
    ("code", "arguments"),
    [
        ("undercut", {"z_1": 17, "z_2": 20}),
        ("thin_tip", {"z_1": 12, "z_2": 40, "pinion": {"profile_shift": 0.7}}),
        ("interference", {"z_1": 12, "z_2": 60}),
        ("contact_ratio", {"z_1": 20, "z_2": 20, "pinion": {"tip_diameter": 41}, "wheel": {"tip_diameter": 42}}),
        ("tip_interference", {"z_1": 40, "z_2": 44, "internal": True}),
        ("tip_clearance", {"z_1": 30, "z_2": 40, "pinion": {"tip_diameter": 64.8}}),
        ("root_radius", {"z_1": 20, "z_2": 40, "pressure_angle": 25}),
        ("assumed_cutter", {"z_1": 25, "z_2": 80, "internal": True}),
    ],
)
def test_warnings(code, arguments):
    assert code in codes(pair_of(**arguments))


def test_a_sound_pair_has_no_warning():
    assert not pair_of(18, 40).warnings


@pytest.mark.parametrize(
    ("key", "arguments"),
    [
        ("pinion.teeth", {"z_1": 20.5, "z_2": 40}),
        ("mesh.module", {"z_1": 20, "z_2": 40, "module": math.nan}),
        ("wheel.teeth", {"z_1": 40, "z_2": 40, "internal": True}),
        ("pinion.profile_shift", {"z_1": 10, "z_2": 40, "pinion": {"profile_shift": 1.2}}),
        ("wheel.profile_shift", {"z_1": 18, "z_2": 30, "internal": True}),
        ("pinion.tip_diameter", {"z_1": 30, "z_2": 40, "pinion": {"tip_diameter": 65.2}}),
        ("mesh.centre_distance", {"z_1": 20, "z_2": 40, "centre_distance": 90}),
        ("pinion.bore", {"z_1": 20, "z_2": 40, "pinion": {"bore": 36}}),
        ("mesh.helix_angle", {"z_1": 20, "z_2": 40, "double_helical": True}),
        ("pinion.basic_rack.name", {"z_1": 20, "z_2": 40, "pinion": {"basic_rack": BasicRack(name="E")}}),
    ],
)
def test_refusals_name_the_key(key, arguments):
    with pytest.raises(InputError) as refusal:
        pair_of(**arguments)
    assert refusal.value.key == key


def test_in_an_array_an_impossible_element_is_nan_with_a_reason():
    pair = pair_of(np.array([20, 20.5, 20]), 40, centre_distance=np.array([60, 60, 50]))
    assert np.isnan(pair.d.pinion).tolist() == [False, True, True]
    assert [reason.partition(":")[0] for reason in pair.reasons] == ["", "pinion.teeth", "mesh.centre_distance"]


def test_tolerances_by_hand():
    # 1995: the bands 2-3.5, 50-125 and 20-40 have the means 2.646, 79.06 and 28.28, so f_pt is 5.86 and F_p 18.9.
    assert flank_tolerances(5, 3, 100, 30)[:2] == (6.0, 19)
    assert flank_tolerances(7, 3, 100, 30)[:2] == (12, 38)
    assert flank_tolerances(5, 3.5, 125, 40) == flank_tolerances(5, 3, 100, 30)
    # 2013: f_pt = 0.1 + 1.2 + 5 and f_Hβ = 0.5 + 1.917 + 4.
    of_2013 = flank_tolerances(3, 3, 100, 30, "2013")
    assert (of_2013.f_pt, of_2013.f_Hbeta) == (3.2, 3.2)


def test_a_tip_that_strikes_a_fillet_earns_no_credit_and_gets_a_cure():
    striking = pair_of(20, 60, wheel={"cutter_teeth": 25}, internal=True)
    assert striking.eps_alpha_usable == pytest.approx(striking.eps_alpha)
    cure = float(re.search(r"wheel.tip_diameter of ([\d.]+)", striking.warnings[0].message)[1])
    assert not pair_of(20, 60, wheel={"cutter_teeth": 25, "tip_diameter": cure}, internal=True).warnings
