"""Gears as drawings and catalogues give them."""

import numpy as np
import pytest

import gearlib
from gearlib.geometry.involute import half_angle_at
from gearlib.geometry.outline import half_teeth
from gearlib.reports import write_dxf, write_report
from tests.helpers import changed, codes
from tests.verdicts.machines import PLAIN, WORM, machine

M_T, P_X = 2.5 / np.cos(np.radians(15)), np.pi * 2.5 / np.sin(np.radians(15))
ALPHA_T = np.degrees(np.arctan(np.tan(np.radians(20)) / np.cos(np.radians(15))))


def geometry(*changes, base=PLAIN):
    return gearlib.study_geometry(machine(base, *changes))


@pytest.mark.parametrize(
    "mesh",
    [
        {"transverse_diametral_pitch": 25.4 / M_T, "helix_angle": 15},
        {"circular_pitch": np.pi * M_T, "helix_angle": 15, "transverse_pressure_angle": ALPHA_T},
        {"axial_pitch": P_X, "helix_angle": 15},
        {"axial_pitch": P_X, "module": 2.5},
        {"axial_pitch": P_X, "transverse_module": M_T, "transverse_pressure_angle": ALPHA_T},
        {"axial_pitch": P_X, "module": 2.5, "helix_angle": 15},
    ],
)
def test_any_pitch_gives_the_same_pair(mesh):
    ours, plain = (
        gearlib.study_iso6336(gearlib.load_case(case), capacity=False) for case in (PLAIN | {"mesh": mesh}, PLAIN)
    )
    assert (*ours.S_H, *ours.S_F, ours.pair.alpha_n) == pytest.approx((*plain.S_H, *plain.S_F, 20))


@pytest.mark.parametrize(
    ("mesh", "cause"),
    [
        ({"axial_pitch": 30, "module": 2.5, "helix_angle": 20}, "disagree"),
        ({"axial_pitch": 30}, "straight teeth"),
        ({"module": 2.5, "pressure_angle": 20, "transverse_pressure_angle": 21}, "only one"),
    ],
)
def test_pitches_that_cannot_be_are_refused(mesh, cause):
    with pytest.raises(gearlib.InputError, match=cause):
        gearlib.study_geometry(gearlib.load_case(PLAIN | {"mesh": mesh}))


@pytest.mark.parametrize(
    "size", [{"mesh.axial_pitch": 4 * np.pi}, {"mesh.circular_pitch": 4 * np.pi}, {"worm.diameter_quotient": 9}]
)
def test_any_pitch_gives_the_same_worm_set(size):
    assert geometry(size, base=WORM).d == pytest.approx((36, 164))


def test_a_worm_set_is_told_the_plane_of_its_diametral_pitch():
    (warning,) = geometry({"mesh.diametral_pitch": 6.35}, base=WORM).warnings
    assert (warning.code, "normal plane" in warning.message, "164 mm" in warning.message) == ("pitch_plane", True, True)


def test_a_thickness_is_an_allowance_on_the_shift_that_is_given_or_solved():
    nominal = 2.5 * (np.pi / 2 + 0.6 * np.tan(np.radians(20)))
    for settled in ({"pinion.profile_shift": 0.3}, {"wheel.profile_shift": -0.3, "mesh.centre_distance": 48 * M_T}):
        given = geometry(settled, {"pinion.tooth_thickness": [nominal - 0.05, nominal - 0.1]})
        allowed = geometry(settled, {"pinion.thickness_allowance": [-0.05, -0.1]})
        assert (given.x_E.pinion, given.j_bn_min, given.d_a.pinion) == pytest.approx(
            (allowed.x_E.pinion, allowed.j_bn_min, allowed.d_a.pinion)
        )


def test_a_thickness_alone_is_a_thinning_if_it_can_be_and_else_a_shift():
    thinned, enlarged = (geometry({"pinion.tooth_thickness": 2.5 * np.pi / 2 + extra}) for extra in (-0.1, 0.546))
    assert (thinned.x.pinion, thinned.j_bn_min, codes(thinned)) == (
        0,
        pytest.approx(0.1 * np.cos(np.radians(20))),
        set(),
    )
    assert (enlarged.x.pinion, codes(enlarged)) == (pytest.approx(0.3, abs=1e-3), {"assumed_shift"})


def test_a_chamfer_shortens_the_contact_as_a_lower_tip_does_but_keeps_the_tip():
    plain, chamfered = geometry(), geometry({"wheel.tip_chamfer": 0.3})
    assert chamfered.eps_alpha == pytest.approx(geometry({"wheel.tip_diameter": plain.d_a.wheel - 0.6}).eps_alpha)
    assert chamfered.d_a == plain.d_a
    lands = [
        np.angle(half[abs(half) > plain.d_a.wheel / 2 - 1e-9]).max()
        for half in (half_teeth(g).wheel for g in (plain, chamfered))
    ]
    assert 0.1 < (lands[0] - lands[1]) * plain.d_a.wheel / 2 < 0.3


def test_grinding_stock_is_taken_from_the_protuberance():
    ground, net = (
        gearlib.study_iso6336(machine(PLAIN, one), capacity=False)
        for one in ({"gear.protuberance": 0.1, "gear.grinding_stock": 0.16}, {"gear.protuberance": -0.06})
    )
    assert ground.Y_F == pytest.approx(net.Y_F)
    assert "protuberance" in codes(ground)


@pytest.mark.parametrize(
    ("teeth", "s_pr", "angle"),
    [(25, 0.05, 10), (25, 0.2, 10), (90, 0.1, 10), (300, 0.1, 5), (60, 0.01, 10), (60, 0.03, 10), (1000, 0.02, 12)],
)
def test_the_form_diameter_with_a_protuberance_is_where_the_rolled_tool_leaves_the_involute(teeth, s_pr, angle):
    """Independently: the tool's outline, built here, is rolled over the gear point by point."""
    spur = {"mesh.helix_angle": 0, "wheel.teeth": teeth, "wheel.basic_rack.root_radius": 0.25}
    pair = geometry(spur, {"wheel.protuberance": s_pr, "wheel.protuberance_angle": angle})
    alpha, ramp, rho, r = np.radians(20), np.radians(angle), 0.625, 1.25 * teeth
    y = np.linspace(-3.125, 0, 1500)
    flank, centre_y = 2.5 * np.pi / 4 - y * np.tan(alpha), rho - 3.125
    centre_x = 2.5 * np.pi / 4 - centre_y * np.tan(alpha) + (rho - s_pr) / np.cos(alpha)
    on_ramp = centre_x - (y - centre_y) * np.tan(ramp) - rho / np.cos(ramp)
    rounded = centre_x - np.sqrt(np.maximum(rho**2 - (y - centre_y) ** 2, 0))
    tip = np.where(y < centre_y - rho * np.sin(ramp), rounded, on_ramp)
    x = np.where(y < centre_y - rho * np.sin(alpha), tip, np.minimum(tip, flank))
    roll = np.linspace(-12, 25, 3000)[:, None] / r
    points = (r + y + 1j * (x - r * roll)) * np.exp(1j * roll)
    depth = half_angle_at(2 * abs(points), pair.d_b.wheel, pair.flanks.wheel.psi_b) - np.angle(points)
    cut = (depth * abs(points) > 2e-5) & (2 * abs(points) > pair.d_b.wheel)
    assert pair.d_Ff.wheel == pytest.approx(2 * abs(points[cut]).max(), abs=0.01)
    assert pair.d_Ff.wheel > geometry(spur).d_Ff.wheel


@pytest.mark.parametrize("ring", [False, True])
def test_the_limits_of_backlash_are_those_of_the_pair_at_the_limits_of_its_centres(ring):
    cut = {"mesh.internal": ring, "gear.profile_shift": 0, "gear.thickness_allowance": [-0.1, -0.15]}
    housing = {"temperature": 50, "expansion": 23, "gear_temperature": 90}
    pair = geometry(cut, {"mesh.centre_distance_tolerance": [0.04, -0.02], "housing": housing})
    warm = pair.a * 1e-6 * (23 * 30 - 11.5 * 70)
    ends = [geometry(cut, {"mesh.centre_distance": pair.a + change}) for change in (0.04, warm - 0.02)]
    assert pair.j_bn_least == pytest.approx(min(end.j_bn_min for end in ends), abs=1e-4)
    assert pair.j_bn_most == pytest.approx(max(end.j_bn_max for end in ends), abs=1e-4)
    assert pair.checks() == []


def test_allowances_give_bevels_and_worms_their_backlash():
    bevel = gearlib.study_geometry(changed("straight_bevel", {"gears.thickness_allowance": [-0.05, -0.1]}))
    worms = geometry({"worm.thickness_allowance": -0.1, "wheel.tooth_thickness": 6}, base=WORM)
    assert (bevel.j_wt_min, bevel.j_wt_max) == pytest.approx((0.1, 0.2))
    assert worms.j_bn_min == pytest.approx((0.1 + worms.p_n / 2 - 6) * np.cos(np.radians(20)))
    with pytest.raises(gearlib.InputError, match="jam"):
        geometry({"worm.thickness_allowance": 0.1}, base=WORM)


def test_pins_measure_a_spur_gear_as_balls_do():
    sizes = gearlib.study_inspection(machine(PLAIN, {"mesh.helix_angle": 0}))
    assert sizes.M_dR == sizes.M_dK


@pytest.mark.parametrize(("kept", "ring"), [(0, False), (1, False), (1, True)])
def test_a_gear_alone_has_the_sizes_that_it_has_in_its_pair(kept, ring, tmp_path):
    case = machine(PLAIN, {"inspection": {}, "mesh.internal": ring, "gear.thickness_allowance": [-0.05, -0.1]})
    alone = case.without(("wheel", "pinion")[kept], "load", "lubricant")
    whole, one = gearlib.calculate(case), gearlib.calculate(alone)
    for study, key in (("inspection", "M_dK_min"), ("inspection", "W_k"), ("geometry", "d_Ff"), ("geometry", "hand")):
        assert getattr(one[study], key) == getattr(whole[study], key)[kept]
    write_dxf(alone, tmp_path / "one.dxf")
    assert ("PINION", "WHEEL")[kept] in (tmp_path / "one.dxf").read_text("utf-8")
    if ring:
        assert "Data for the drawing" in write_report(alone, tmp_path)[0].read_text("utf-8")


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("lubricant.viscosity", "ISO VG 220", 220),
        ("lubricant.viscosity", "vg68", 68),
        ("lubricant.temperature", "176 °F", 80),
        ("pinion.accuracy_class", "A6", 6),
        ("pinion.accuracy_class", "ISO 7", 7),
        ("agma.quality", "Q10", 10),
        ("agma.Z_E", "2300 √psi", 190.98),
        ("iso6336.Z_E", "2300 psi^0.5", 190.98),
        ("iso6336.Z_E", "189.8 sqrt(N/mm2)", 189.8),
    ],
)
def test_values_as_people_write_them(key, typed, value):
    assert machine(PLAIN, {key: typed})[key] == pytest.approx(value, rel=1e-4)


def test_agmas_quality_is_no_iso_class():
    with pytest.raises(gearlib.InputError, match="accuracy_class"):
        machine(PLAIN, {"pinion.accuracy_class": "Q10"})


@pytest.mark.parametrize(
    ("american", "european"), [("AISI 8620", "20NiCrMo2-2"), ("SAE 4140", "42CrMo4"), ("4340H", "34CrNiMo6")]
)
def test_an_american_grade_is_its_european_neighbour(american, european):
    ours, theirs = (
        gearlib.study_iso6336(machine(PLAIN, {"gear.material": name}), capacity=False) for name in (american, european)
    )
    assert ours.material == theirs.material


def test_a_setting_mends_what_is_bad_in_the_file(command, tmp_path):
    path = tmp_path / "c.toml"
    path.write_text(machine(PLAIN).to_toml().replace("torque = 250", 'torque = "lots"\ncolour = 3'), "utf-8")
    assert command("calc", path).status == 2
    assert command("calc", path, "--set", "load.torque=250", "--set", "load.colour=").status == 0
    assert "load.typo" in command("calc", "helical_reducer", "--set", "load.typo=").err


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("load.puissance", "load.power"),
        ("charge.couple", "load.torque"),
        ("mesh.entraxe", "mesh.centre_distance"),
        ("mesh.angle_d'hélice", "mesh.helix_angle"),
        ("mesh.center_distance", "mesh.centre_distance"),
        ("mesh.transverse_presure_angle", "mesh.transverse_pressure_angle"),
        ("pinion.facewidth", "pinion.face_width"),
        ("pinion.module", "mesh.module"),
        ("pinion.rim_thickness", None),
        ("mesh.normal_circular_pitch", None),
        ("mesh.working_pressure_angle", None),
        ("pinion.root_diameter", None),
        ("load.output_torque", None),
    ],
)
def test_a_hint_names_a_key_only_if_it_means_the_same(typed, meant):
    with pytest.raises(gearlib.InputError, match="unknown key") as refusal:
        gearlib.load_case(PLAIN, {typed: 1})
    assert refusal.value.reason == "unknown key" + (f". Did you mean {meant}?" if meant else "")
