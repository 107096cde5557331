"""Branches that no published example reaches. Expected values are worked by hand from the formula, or name a method."""

import math

import numpy as np
import pytest

from gearlib import InputError
from gearlib.geometry import outline
from gearlib.machine.material_tables import CATALOGUE, GROUPS
from gearlib.numerics import Angle
from gearlib.rating.iso6336 import Rating, dynamics, root, root_form
from gearlib.rating.iso6336.life import pitting_curve, root_curve
from gearlib.rating.path_pressure import contact_points, pressure_along_path
from gearlib.views.iso6336 import margin_factors
from tests.helpers import codes, rated

SPUR, HELICAL, RING = "resonant_spur", "iso_tr_example1", "wind_planet_ring"


@pytest.mark.parametrize(
    ("N", "name", "K_v"),
    [
        (0.5, "subcritical", 1 + 0.5 * (0.32 * 0.5 + 0.34 * 0.25 + 0.23)),
        (1.0, "resonance", 2.145),
        (1.325, "intermediate", (2.145 + 1.1025) / 2),
        (2.0, "supercritical", 0.47 * 0.75 + 0.75),
    ],
)
def test_the_four_speed_ranges(N, name, K_v):
    assert dynamics.dynamic_factor_b(N, 0.85, 0.5, 0.25, 1.0, 1.4) == pytest.approx(K_v)
    rating = rated(SPUR, {"iso6336.N": N})
    assert (rating.speed_range, "resonance" in codes(rating)) == (name, name == "resonance")


def test_the_dynamic_factor_of_2019_stops_at_two_except_in_resonance():
    rough = {"iso6336.edition": "2019", "iso6336.B_p": 9}
    assert [rated(SPUR, rough | {"iso6336.N": N}).K_v > 2 for N in (0.8, 1, 2)] == [False, True, False]


def test_method_c():
    rating = rated(SPUR, {"iso6336.dynamic_method": "C", "load.speed": 500})
    X = math.pi * 164 * 500 / 60000 * 0.41 * 83 / math.hypot(41, 83)
    assert rating.K_v == pytest.approx(1 + (7.5 / (2e3 * 900 / 164 / 50) + 0.0193) * X * (2.071 - 0.357 * X))


def test_method_c_gives_way_to_method_b_where_it_would_fall_with_speed():
    rating = rated(SPUR, {"iso6336.dynamic_method": "C"})
    assert (rating.K_v, rating.K_v_method) == (rated(SPUR).K_v, "B")
    assert "dynamic_method" in codes(rating)


@pytest.mark.parametrize(("layout", "integral", "K_prime"), [("a", True, 0.48), ("a", False, 0.8), ("b", False, -0.8)])
def test_shaft_layouts(layout, integral, K_prime):
    shaft = {"shaft_layout": layout, "bearing_span": 400, "pinion_offset": 80, "shaft_diameter": 100}
    rating = rated(SPUR, {f"iso6336.{key}": value for key, value in (shaft | {"integral_pinion": integral}).items()})
    g = K_prime * 400 * 80 / 164**2 * 1.64**4
    assert rating.f_sh == pytest.approx(0.023 * rating.w * rating.K_v * (abs(0.7 + g) + 0.3) * (50 / 164) ** 2)


def test_half_a_shaft_is_refused():
    with pytest.raises(InputError, match=r"pinion_offset, iso6336.shaft_diameter"):
        rated(SPUR, {"iso6336.shaft_layout": "c", "iso6336.bearing_span": 300})


def test_helix_modifications_and_contact_patterns():
    plain = rated(HELICAL)
    crowned = rated(HELICAL, {"iso6336.helix_modification": "correction_and_crowning"})
    assert crowned.F_betax == pytest.approx(0.133 * plain.f_sh + 0.5 * plain.f_ma)
    assert rated(HELICAL, {"iso6336.contact_pattern": "favourable"}).F_betax == pytest.approx(1.33 * plain.f_sh - 9.5)
    assert rated(HELICAL, {"iso6336.contact_pattern": "ideal"}).F_betax == pytest.approx(0.005 * plain.w * plain.K_v)


def test_double_helical_shaft_term():
    rating = rated(HELICAL, {"mesh.double_helical": True})
    assert rating.f_sh == pytest.approx(0.046 * rating.w * rating.K_v * 1.5 * (50 / rating.pair.d.pinion) ** 2)


@pytest.mark.parametrize("treatment", GROUPS)
def test_each_life_curve_runs_through_its_knots(treatment):
    for curve in (pitting_curve(treatment, False), pitting_curve(treatment, True), root_curve(treatment)):
        for N, factor in (*curve.knots, (1e10, 0.85), (1e12, 0.85), (1, curve.static_factor)):
            just_past = N * (1 + 1e-9)
            life_factor = curve.life_factor(just_past, 0.85)
            assert life_factor == pytest.approx(factor)
            assert curve.strength(just_past, 1, curve.static_factor, life_factor) == pytest.approx(factor, rel=2e-4)


def test_an_entered_life_factor_does_not_fade_the_other_factors():
    rating = rated("short_life_spur", {"iso6336.Z_NT": 1.5}, capacity=True)
    assert rating.sigma_HG.pinion == pytest.approx(1000 * 1.5 * rating.Z_L * rating.Z_v * rating.Z_R)
    assert "life" not in rating.to_dict()


def test_the_life_is_where_the_safety_falls_to_its_least():
    life = rated(HELICAL, capacity=True).life_H.pinion
    assert rated(HELICAL, {"load.life": life}).S_H.pinion == pytest.approx(1)
    assert rated(HELICAL, {"load.torque": 1000}, capacity=True).life == math.inf
    overloaded = rated(HELICAL, {"load.torque": 50000}, capacity=True)
    assert overloaded.life == 0
    assert "static_overload" in codes(overloaded)


def test_with_frozen_factors_the_permissible_torque_is_a_closed_form():
    rating = rated(HELICAL, {"iso6336.K_v": 1.1, "iso6336.K_Hbeta": 1.2, "iso6336.K_Halpha": 1}, capacity=True)
    assert rating.T_permissible_H.wheel == pytest.approx(9000 * rating.S_H.wheel**2)
    assert rating.T_permissible_F.pinion == pytest.approx(9000 * rating.S_F.pinion / 1.4)
    assert (rating.governing_mode, rating.governing_gear) == ("pitting", "pinion")


def test_work_hardening_of_through_hardened_and_nodular_wheels():
    assert rated("short_life_spur").Z_W == pytest.approx((1, 1 + (0.00898 * 330 / 230 - 0.00829) * (64 / 21 - 1)))
    iron = {"wheel.material": "EN-GJS-600-3"}
    assert rated(SPUR, iron).Z_W.wheel == 1
    assert rated(SPUR, iron | {"iso6336.edition": "2019"}).Z_W.wheel == pytest.approx(1.2 - (1.87 * 210 - 303.6) / 1700)


def test_the_first_print_of_2006_differs_by_cos_beta():
    ratio = rated(HELICAL, {"iso6336.edition": "2006-original"}).sigma_H0 / rated(HELICAL).sigma_H0
    assert ratio == pytest.approx(math.cos(math.radians(15.8)))


def test_the_spur_stress_is_hertz_at_the_inner_point_of_single_contact():
    rating = rated("short_life_spur")
    path = pressure_along_path(rating.pair, rating.F_t / math.cos(math.radians(20)), rating.Z_E)
    points = contact_points(rating.pair)
    single = (path.position > points["B"] - points["C"]) & (path.position < points["D"] - points["C"])
    assert path.pressure[single].max() == pytest.approx(rating.Z_B * rating.sigma_H0 / rating.Z_eps, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "changes", "i"),
    [
        (HELICAL, {}, 0),
        (HELICAL, {"gears.thickness_allowance": -0.3}, 1),
        (SPUR, {"iso6336.edition": "2019", "pinion.cutter_teeth": 30, "pinion.cutter_addendum": 1.25}, 0),
        (RING, {"iso6336.edition": "2019", "wheel.cutter_addendum": 1.25}, 1),
    ],
)
def test_the_critical_section_lies_on_the_generated_fillet(name, changes, i):
    """Independent method: search the outline for the tangent, and fit a circle there."""
    rating = rated(name, changes)
    fillet = outline.virtual_half_tooth(rating.pair, i, 4000)[4003:8003]
    direction = np.unwrap(np.angle(np.gradient(fillet)))
    slope = np.degrees(np.arctan(abs(np.tan(direction))))
    at = np.argmin(abs(slope - (60 if rating.pair.sign[i] < 0 else 30)))
    assert 2 * fillet[at].imag == pytest.approx(rating.s_Fn[i], rel=2e-4)
    assert abs(np.gradient(fillet)[at] / np.gradient(direction)[at]) == pytest.approx(rating.rho_F[i], rel=2e-3)


def test_a_huge_cutter_is_a_rack():
    alpha = Angle.of_degrees(20)
    by_cutter = root_form.cutter_cut_section(25, 0.2, alpha, 1e6, 0, 1.25, 0.3, 0.02, False)
    assert by_cutter == pytest.approx(root_form.rack_cut_section(25, 0.2, alpha, 1.25, 0.3, 0.02, False), rel=1e-4)


def test_rims_webs_and_notches():
    assert rated(SPUR, {"wheel.bore": 322 - 2 * 7.2}).Y_B == pytest.approx((1, 1.6 * math.log(2.242 / 0.8)))
    assert root.internal_rim_factor(2.5) == pytest.approx(1.15 * math.log(8.324 / 2.5))
    assert rated(SPUR, {"wheel.bore": 282, "wheel.web_thickness": 20}).C_R == pytest.approx(
        1 + math.log(0.4) / (5 * math.e)
    )
    notched = rated(SPUR, {"pinion.notch_depth": 0.2, "pinion.notch_radius": 0.8})
    assert notched.Y_S.pinion == pytest.approx(1.3 * rated(SPUR).Y_S.pinion)
    with pytest.raises(InputError, match=r"wheel\.bore"):
        rated(SPUR, {"wheel.bore": 315})


def test_deep_teeth():
    deep = {"gears.basic_rack": {"addendum": 1.3, "dedendum": 1.55, "root_radius": 0.3}, "gears.accuracy_class": 4}
    rating = rated(SPUR, deep | {"iso6336.trapezoidal_relief": True})
    assert rating.Y_DT == pytest.approx(2.366 - 0.666 * rating.eps_alpha) and rating.Y_DT < 1
    assert "high_contact_ratio" in codes(rating)


@pytest.mark.parametrize("key", Rating.enterable())
def test_every_enterable_value_is_used(key):
    changes = {"iso6336.edition": "2019", "load.life": 10, "load.speed": 1000}
    if key in ("N_S", "F_betax_min"):
        changes |= {"load.speed": 3200, "iso6336.contact_pattern": "ideal"}
    changes["iso6336.K_Halpha" if key == "K_Falpha" else "gears.accuracy_class"] = 1.1 if key == "K_Falpha" else 8
    before = rated(SPUR, changes)
    value, declared = np.max(getattr(before, key)), Rating.enterable()[key]
    entered = 0.3 if key == "N_S" else 1.15 * value if 1.15 * value <= declared.high else 0.8 * value
    after = rated(SPUR, changes | {f"iso6336.{key}": entered}, without=["load.application_factor"])
    assert np.all(np.equal(getattr(after, key), entered))
    assert (*after.S_H, *after.S_F) != (*before.S_H, *before.S_F)


@pytest.mark.parametrize("mode", ["pitting", "root"])
@pytest.mark.parametrize("name", [HELICAL, RING, "short_life_spur"])
def test_the_margin_figure_accounts_for_the_whole_safety(name, mode):
    rating = rated(name)
    start, factors = margin_factors(rating, mode)
    assert np.prod([start, *factors.values()], axis=0) == pytest.approx(rating.S_H if mode == "pitting" else rating.S_F)


@pytest.mark.parametrize("grade", CATALOGUE, ids=lambda grade: grade.name)
def test_each_grade_lies_within_the_range_of_its_family(grade):
    for name in (grade.name, *grade.other_names):
        assert not codes(rated(HELICAL, {"gears.material": name.lower()})) & {
            "hardness_range",
            "assumed_yield_strength",
        }


def test_limits_from_hardness():
    def limits(**material):
        rating = rated(HELICAL, {"gears.material": material})
        return rating.sigma_Hlim.wheel, rating.sigma_Flim.wheel

    assert limits(family="V", hardness="300 HV") == pytest.approx((1.313 * 300 + 373, 0.425 * 300 + 187))
    assert limits(family="V", hardness="285 HB") == pytest.approx(limits(family="V", hardness="300 HV"))
    assert limits(family="V", hardness="450 HV") == limits(family="V", hardness="360 HV")
    assert limits(family="V", hardness="300 HV", contact_limit=700)[0] == 700
    assert limits(family="Eh") == limits(family="Eh", hardness="58 HRC") == (1500, 425)
    assert limits(family="IF", hardness="600 HV")[1] == pytest.approx(369, abs=0.5)
    for material in ({"family": "V"}, {"family": "V", "hardness": "150 HB"}, {"family": "Eh", "hardness": "30 HRC"}):
        with pytest.raises(InputError, match=r"material\.hardness"):
            limits(**material)


def test_a_missing_yield_strength_errs_on_the_safe_side():
    steel = {"family": "V", "hardness": "300 HV"}
    unknown = rated(HELICAL, {"gears.material": steel})
    assert "assumed_yield_strength" in codes(unknown)
    for strength in (500, 700, 1000):
        known = rated(HELICAL, {"gears.material": steel | {"yield_strength": strength}})
        assert np.all(np.less_equal(unknown.S_F, known.S_F))


def test_pairs_that_the_standard_does_not_cover_are_refused():
    with pytest.raises(InputError, match="contact ratio"):
        rated(SPUR, {"pinion.tip_diameter": 166, "wheel.tip_diameter": 335})
    with pytest.raises(InputError, match=r"pinion\.teeth"):
        rated(SPUR, {"pinion.teeth": 90})
