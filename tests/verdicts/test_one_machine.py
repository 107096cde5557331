"""The shafts, the duty and the oil are described once, however they are spelt, and every study reads them."""

import json

import numpy as np
import pytest
from scipy import optimize, stats

import gearlib
from gearlib.machine.flanks import Lead
from gearlib.machine.oil import Oil
from gearlib.rating import iso6336
from gearlib.rating.iso6336.distribution import face_load_factor
from tests.helpers import changed, codes
from tests.verdicts.machines import BINS, PLAIN, SHAFTS, WORM, machine

OVERHUNG = {"layout": "overhung", "span": 140, "offset": 40, "diameter": 32}
BY_LETTER = {"shaft_layout": "c", "bearing_span": 140, "pinion_offset": 40, "shaft_diameter": 32}
EVERY_STUDY = {"iso6336": {}, "agma.quality": 10, "spectrum.bins": BINS, "misalignment.samples": 2000}


def failed(case, only=None):
    return [check.label for check in gearlib.calculate(case, only).checks if not check.passed]


def safety(*changes, study="iso6336"):
    sheet = gearlib.calculate(machine(PLAIN, *changes), study)[study]
    return np.array([sheet.S_H, sheet.S_F])


@pytest.mark.parametrize("spelling", [{"misalignment.pinion_shaft": OVERHUNG}, {"iso6336": BY_LETTER}])
def test_every_spelling_of_a_shaft_gives_the_same_results_in_every_study(spelling):
    ours, theirs = (
        gearlib.calculate(machine(PLAIN, EVERY_STUDY, one)) for one in ({"pinion.shaft": OVERHUNG}, spelling)
    )
    assert [(c.label, c.value) for c in theirs.checks] == [(c.label, c.value) for c in ours.checks]
    without = {c.label: c for c in gearlib.calculate(machine(PLAIN, EVERY_STUDY, {"pinion.shaft.span": 140})).checks}
    assert all((c.value > without[c.label].value) == c.at_most for c in ours.checks)


@pytest.mark.parametrize(
    ("letter", "offset", "end"), [("a", -30, "A"), ("a", 30, "B"), ("b", 30, "A"), ("b", -30, "B")]
)
def test_the_side_of_the_torque_chooses_the_layout(letter, offset, end):
    shaft = {"span": 140, "offset": offset, "diameter": 32, "torque_end": end}
    lettered = BY_LETTER | {"shaft_layout": letter, "pinion_offset": 30}
    assert safety({"pinion.shaft": shaft}) == pytest.approx(safety({"iso6336": lettered}))


def test_the_library_takes_a_shaft_in_the_method_or_on_the_gear():
    case = machine(PLAIN)
    mesh, pinion, wheel, load, oil = (
        case.table(*one)
        for one in zip(
            ("mesh", "pinion", "wheel", "load", "lubricant"),
            (gearlib.geometry.Mesh, iso6336.RatedGear, iso6336.RatedGear, iso6336.Duty, iso6336.Lubricant),
            strict=True,
        )
    )
    mounted = pinion.replaced(shaft=iso6336.Shaft(**OVERHUNG))
    by_method = iso6336.rate(mesh, pinion, wheel, load, oil, iso6336.Method(**BY_LETTER))
    assert by_method.S_H == iso6336.rate(mesh, mounted, wheel, load, oil).S_H
    with pytest.raises(gearlib.InputError, match=r"iso6336\.bearing_span, pinion\.shaft\.span"):
        iso6336.rate(mesh, mounted, wheel, load, oil, iso6336.Method(bearing_span=100))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"misalignment.pinion_shaft.span": 150}, {"pinion.shaft.span": 140}),
        ({"iso6336.bearing_span": 150}, {"misalignment.pinion_shaft.span": 140}),
        ({"iso6336.pinion_offset": 20}, {"pinion.shaft.offset": -30, "pinion.shaft.span": 140}),
        ({"iso6336.shaft_layout": "a"}, {f"pinion.shaft.{key}": value for key, value in OVERHUNG.items()}),
        ({"agma.offset_ratio": 0.3}, {"pinion.shaft.offset": 10, "pinion.shaft.span": 140}),
        ({"iso6336.tip_relief": 20}, {"wheel.flank.tip_relief": 10}),
        ({"misalignment.helix_correction": 20}, {"wheel.flank.helix_slope": 10}),
        ({"misalignment.housing_deflection": 20}, {"housing.deflection": 10}),
        ({"iso6336.helix_modification": "none"}, {"pinion.flank.lead_crowning": 10}),
        ({"agma.crowned": False}, {"pinion.flank.lead_crowning": 10}),
    ],
)
def test_two_spellings_that_disagree_are_refused_with_both_keys(first, second):
    case = gearlib.load_case(PLAIN | {"agma": {"quality": 10}}, first | second)
    with pytest.raises(gearlib.InputError, match="disagree") as refusal:
        gearlib.calculate(case)
    assert {next(iter(first)), next(iter(second))} <= set(refusal.value.key.split(", "))


def test_a_later_change_replaces_the_other_spelling():
    case = machine(PLAIN, {"misalignment.pinion_shaft": OVERHUNG}).with_values({"pinion.shaft.span": 90})
    assert case["misalignment.pinion_shaft.span"] == case["pinion.shaft.span"] == 90
    assert "span" not in case.to_dict()["misalignment"]["pinion_shaft"]


def test_the_wheels_shaft_adds_the_slope_of_a_beam():
    """By hand: F s (2 l + 3 s) / (6 E I) at the end of an overhang, and T b / (2 G J) of twist."""
    spur = {"mesh.helix_angle": 0, "wheel.shaft": OVERHUNG}
    rating = gearlib.study_iso6336(machine(PLAIN, spur), capacity=False)
    force, r_b = 250_000 / (rating.pair.d_b.pinion / 2), rating.pair.d_b.wheel / 2
    bending = 1000 * 40 * force * 40 * (280 + 120) / (6 * 206_000 * np.pi * 32**4 / 64)
    twist = 1000 * r_b * force * r_b * 20 / (206_000 / 2.6 * np.pi * 182.5**4 / 32)
    assert rating.f_sh2 == pytest.approx(bending + twist)
    assert rating.F_betax == pytest.approx(1.33 * rating.f_sh + rating.f_sh2 + rating.f_ma)


def test_a_helix_slope_helps_only_in_the_right_direction():
    shaft = {"pinion.shaft": OVERHUNG, "agma.quality": 10}
    for study in ("iso6336", "agma"):
        right, none, wrong = (safety(shaft, {"wheel.flank.helix_slope": c}, study=study)[0, 0] for c in (-60, 0, 60))
        assert right > 1.15 * none > 1.15 * wrong
    assert safety({"pinion.flank.helix_slope": -20})[0, 0] == safety({"pinion.flank.helix_slope": 20})[0, 0]


@pytest.mark.parametrize("misalignment", [0, 5, 30, 200])
@pytest.mark.parametrize(("crowning", "end_relief"), [(0, 0), (4, 0), (60, 0), (0, 10), (8, 25)])
def test_the_load_on_modified_flanks_is_that_of_a_fine_row_of_springs(misalignment, crowning, end_relief):
    y = np.linspace(-0.5, 0.5, 20_001)
    gap = misalignment * y + crowning * (2 * y) ** 2 + end_relief * np.maximum(1 - (0.5 - abs(y)) / 0.1, 0)
    approach = optimize.brentq(lambda d: np.trapezoid(np.maximum(d - gap, 0), y) - 12, -200, 200)
    ours = Lead(crowning, end_relief, 0.1).face_load_factor(misalignment, 12)
    assert ours == pytest.approx((approach - gap.min()) / 12, rel=1e-4)
    if not crowning + end_relief:
        assert ours == pytest.approx(face_load_factor(misalignment, 1, 12), rel=1e-4)


def test_too_much_crowning_lowers_the_safety():
    none, some, much = (safety({"pinion.flank.lead_crowning": c})[0, 0] for c in (0, 4, 80))
    assert some > none > 1.2 * much


def test_a_correction_for_the_nominal_load_does_not_fit_the_other_flanks():
    corrected = {"iso6336": BY_LETTER | {"helix_modification": "helix_correction"}}
    ahead, astern = (
        safety(corrected, {"spectrum.bins": [{"torque": T, "share": 100}]}, study="spectrum") for T in (250, -250)
    )
    assert ahead == pytest.approx(safety(corrected), rel=1e-4)
    assert astern[0, 0] < safety({"iso6336": BY_LETTER})[0, 0]


@pytest.mark.parametrize("study", ["spectrum", "agma"])
def test_a_negative_torque_loads_the_other_flanks_and_reverses_the_root(study):
    def under(*torques):
        bins = [{"torque": T, "hours": 10_000} for T in torques]
        sheet = gearlib.calculate(machine(PLAIN, {"agma.quality": 10, "spectrum.bins": bins}), study)[study]
        return np.array([getattr(sheet, key + "_spectrum" * (study == "agma")) for key in ("S_H", "S_F")])

    one_way = under(300, 0)
    assert under(-300, 0) == pytest.approx(one_way)
    assert under(300, -300) == pytest.approx(one_way * [[1], [0.7]])
    assert under(-150, 300) == pytest.approx(one_way * [[1], [1 / (1 + 3 / 7 / 2)]])


@pytest.mark.parametrize("life", [0.05, 20, 20_000])
def test_one_level_by_agma_is_its_plain_rating(life):
    changes = {"agma.quality": 10, "load.life": life, "spectrum.bins": [{"torque": 250, "share": 100}]}
    sheet = gearlib.study_agma(machine(PLAIN, changes))
    assert (*sheet.S_H_spectrum, *sheet.S_F_spectrum) == pytest.approx((*sheet.S_H, *sheet.S_F), rel=0.003)


def test_agma_rates_a_spectrum_without_the_inputs_of_iso():
    case = changed("agma_spur", {"spectrum.bins": [{"torque": 200, "share": 100}]})
    assert "Pitting under the spectrum, by AGMA" in failed(case)


def test_asking_for_iso_alone_does_not_drop_the_spectrum():
    assert failed(machine(PLAIN, {"spectrum.bins": [{"torque": 700, "share": 100}]}), "iso6336")


def test_the_equivalent_factor_fed_back_gives_the_spectrums_margin():
    found = gearlib.study_spectrum(gearlib.load_case("reducer_spectrum"))
    plain = gearlib.study_iso6336(changed("reducer_spectrum", {"load.application_factor": found.K_A_equivalent}))
    assert min(plain.S_H) == pytest.approx(min(found.S_H), rel=1e-5)


def test_a_spectrum_takes_arrays_of_designs():
    widths = np.array([30.0, 40, 50])
    together = gearlib.study_spectrum(machine(PLAIN, SHAFTS, {"spectrum.bins": BINS, "gear.face_width": widths}))
    alone = [
        gearlib.study_spectrum(machine(PLAIN, SHAFTS, {"spectrum.bins": BINS, "gear.face_width": b})) for b in widths
    ]
    assert together.S_F.wheel == pytest.approx([one.S_F.wheel for one in alone], rel=1e-9)


@pytest.mark.parametrize("rows", [3, 400])
def test_the_probability_under_a_spectrum_is_that_of_the_limits_at_which_it_just_passes(rows):
    """Independently: each gear's critical limit by root finding on the spectrum study, put into its distribution."""
    bins = [{"torque": T, "share": 100 / rows} for T in np.linspace(560, 100, rows)]
    case = machine(PLAIN, {"spectrum.bins": bins, "reliability": {"contact_cov": 0.05, "samples": 20_000}})

    def survives(i, gear):
        def margin(limit):
            return gearlib.study_spectrum(case.with_values({f"{gear}.material.contact_limit": limit})).S_H[i] - 1

        mean = 1500 / (1 + 0.05 * stats.norm.ppf(0.01))
        return stats.norm.sf(optimize.brentq(margin, 1000, 2500, xtol=0.1), mean, 0.05 * mean)

    found = gearlib.study_reliability(case, design_for_target=False)
    exact = 1 - survives(0, "pinion") * survives(1, "wheel")
    assert ("coarse_spectrum" in codes(found)) == (rows > 32)
    assert 0.93 < found.P_f / exact < (1.07 if rows < 32 else 2.2)  # merged levels err on the safe side


def test_a_peak_is_rated_against_the_static_strengths():
    """The plain rating of a life too short for any fatigue has those strengths."""
    for study, method in (("iso6336", {}), ("agma", {"agma.quality": 10})):
        peak = gearlib.calculate(machine(PLAIN, method, {"load.peak_torque": 900, "load.application_factor": 2}), study)
        brief = safety(method, {"load.torque": 900, "load.life": 1e-4}, study=study)
        assert np.array([peak[study].S_H_peak, peak[study].S_F_peak]) == pytest.approx(brief)
        assert "yielding under peak loads" not in peak.unchecked


@pytest.mark.parametrize("study", ["iso6336", "agma", "spectrum", "sizing", "misalignment", "reliability"])
def test_a_peak_that_breaks_the_teeth_fails_every_study(study):
    light = {"load.torque": 100, "spectrum.bins": [{"torque": 100, "share": 100}]} if study == "spectrum" else {}
    sampled = {"reliability": {"contact_cov": 0.05, "samples": 2000}, "misalignment.samples": 2000}
    case = machine(PLAIN, {"agma.quality": 10, "load.torque": 100}, sampled, light)
    assert not failed(case, study)
    assert failed(case.with_values({"load.peak_torque": 5000}), study)


def test_loads_at_the_wheel_and_a_life_in_cycles_are_the_same_duty():
    u, service = 73 / 23, {"agma.quality": 10, "iso6336": {}, "sizing": {}}
    at_wheel = {"wheel_torque": 250 * u, "wheel_speed": 1450 / u, "life": "1.74e9 cycles", "peak_wheel_torque": 600 * u}
    ours, theirs = (
        gearlib.calculate(machine(PLAIN, service, {"load": load}))
        for load in ({"peak_torque": 600}, at_wheel | {"driver": "wheel"})
    )
    assert [check.value for check in theirs.checks] == pytest.approx([check.value for check in ours.checks])
    assert (theirs["geometry"].driver, theirs["geometry"].i) == ("wheel", pytest.approx(1 / u))


def test_gears_are_cut_once_and_those_that_jam_fail_a_check():
    housing = {
        "mesh.centre_distance": {"distribution": "uniform", "low": 124.9, "high": 125.5},
        "misalignment.samples": 2000,
    }
    case = machine(PLAIN, housing, {"mesh.shorten_tips": True, "gear.thickness_allowance": -0.07})
    pair = gearlib.study_geometry(case)
    cut = {
        f"{gear}.{key}": getattr(pair, symbol)[i]
        for i, gear in enumerate(pair.MEMBERS)
        for key, symbol in (("profile_shift", "x"), ("tip_diameter", "d_a"))
    }
    assert gearlib.study_misalignment(case).sigma_F_sd == gearlib.study_misalignment(case.with_values(cut)).sigma_F_sd
    assert "Backlash in service" in failed(case)
    assert (
        failed(
            case.with_values(
                {"mesh.centre_distance": 125.2, "housing.deflection": {"distribution": "uniform", "low": 0, "high": 1}}
            )
        )
        == []
    )


@pytest.mark.parametrize(("kind", "nu_100"), [("mineral", 19.0), ("PAO", 25.2), ("polyglycol", 34.1)])
def test_the_viscosity_follows_the_kind_of_oil(kind, nu_100):
    """Data sheets of ISO VG 220."""
    assert Oil(kind=kind, viscosity=220).nu(100) == pytest.approx(nu_100, rel=0.005)


@pytest.mark.parametrize(("nu_40", "nu_100"), [(100, 11.2), (150, 14.7), (320, 24.1), (460, 30.6), (680, 39.2)])
def test_other_grades_of_mineral_oil_are_near_their_data_sheets(nu_40, nu_100):
    assert Oil(viscosity=nu_40).nu(100) == pytest.approx(nu_100, rel=0.02)
    assert Oil(viscosity=nu_40, viscosity_100=nu_100).nu(np.array([40, 100])) == pytest.approx([nu_40, nu_100])


@pytest.mark.parametrize("friction", [{}, {"mesh.friction": 0.04}, {"worm_rating.mu_zm": 0.03}])
@pytest.mark.parametrize(
    "load", [{"power": 4}, {"wheel_torque": 450}, {"power": 4, "driver": "wheel"}, {"torque": 20, "driver": "wheel"}]
)
def test_a_worm_set_has_one_friction_and_one_wheel_torque(friction, load):
    results = gearlib.calculate(machine(WORM, friction, {"load": load}), "worm_rating")
    g, r, way = results["geometry"], results["worm_rating"], -1 if "driver" in load else 1
    assert (g.mu, g.T, g.F_a[0]) == (r.mu_zm, (r.T_1, r.T_2), pytest.approx(2000 * r.T_2 / 164))
    assert r.eta_z == (g.eta if way > 0 else g.eta_back)
    assert np.pi / 30 * 1500 * r.T_1 - r.P_2 == pytest.approx(way * (r.P_Vz + r.P_VLP + r.P_V0 + r.P_VD))
    assert g.P == pytest.approx(load.get("power", g.P))


@pytest.mark.parametrize(
    "smaller", [{"wheel.face_width": 12}, {"worm.length": 18}, {"{worm,wheel}.addendum": 0.7}, {"worm.addendum": 0.55}]
)
def test_the_rating_of_a_small_flank_follows_the_loaded_contact(smaller):
    """A calibration: the factor is fitted to this model."""
    results = gearlib.calculate(machine(WORM, smaller, {"worm_rating": {}, "worm_contact.rigid": True}))
    assert 1 < results["worm_rating"].sigma_Hm / results["worm_contact"].p_mean < 1.2


@pytest.mark.parametrize(
    ("base", "changes", "check"),
    [
        (WORM, {"worm.material": "C45"}, "A hardened worm"),
        (WORM, {"worm.material": {"name": "16MnCr5", "hardness": "30 HRC"}}, "A hardened worm"),
        (WORM, {"worm.material": "butter"}, "A hardened worm"),
        (WORM, {"load.speed": 14_000, "load.wheel_torque": 50}, "Sliding speed within the wheel's limit"),
        (WORM, {"wheel.material": "CuAl10Fe5Ni5", "worm_rating.W_ML": 1}, "Sliding speed within the wheel's limit"),
        (WORM, {"wheel.material": "CuAl10Fe5Ni5", "load.speed": 100}, "Wear of the wheel"),
        (WORM, {"worm.shaft": {"span": 400, "diameter": 22}}, "Deflection of the worm's shaft"),
        (WORM, {"worm.length": 10, "load.wheel_torque": 50}, "Teeth always in mesh"),
        (WORM, {"load.peak_torque": 150, "worm_rating.tau_FlimT": 300}, "Flanks under the peak torque"),
        (WORM, {"lubricant.temperature": 130, "load.life": 100}, "Temperature of the oil"),
        (WORM, {"wheel.contacts_per_turn": 2}, "Every value that could lower a safety is used"),
        (PLAIN, {"lubricant.viscosity": 5, "load.torque": 150}, "Viscosity within ISO 6336"),
        (PLAIN, {"lubricant.temperature": 150}, "Temperature of the oil"),
        (PLAIN, {"mesh.internal": True, "wheel.cutter_teeth": 25}, "Teeth that run free of each other"),
        (PLAIN, {"pinion.shaft": {"span": 100, "offset": 40}}, "Room between the bearings"),
        (PLAIN, {"mesh.centre_distance_tolerance": 0.05}, "Backlash in service"),
        (
            PLAIN,
            {"housing.deflection": {"distribution": "normal", "mean": 0, "sd": 90}},
            "Every value that could lower a safety is used",
        ),
        (PLAIN, {"agma.quality": 10, "gear.material.contact_limit": 1290}, "Steel within AGMA's stress numbers"),
        (
            PLAIN,
            {"agma": {"quality": 10, "grade": 2}, "wheel.material.quality": "ML"},
            "Steel within AGMA's stress numbers",
        ),
        (PLAIN, {"agma.quality": 6, "load.speed": 7000, "load.torque": 60}, "Speed within AGMA's dynamic factor"),
        (PLAIN, {"agma.quality": 10, "gear.face_width": 130}, "Face width within AGMA's load distribution"),
    ],
)
def test_outside_the_method_a_named_check_fails_and_says_why(base, changes, check, command, tmp_path):
    study = {"worm_rating" if base is WORM else "iso6336": {}}
    assert not failed(machine(base, study))
    machine(base, study, changes).save(tmp_path / "c.toml")
    run = command("calc", tmp_path / "c.toml", "--json", "--strict")
    verdict = json.loads(run.out)["verdict"]
    assert (run.status, verdict["passed"]) == (1, False)
    assert {one["name"] for one in verdict["checks"] if not one["passed"]} == {check}


@pytest.mark.parametrize(
    ("base", "changes"),
    [
        (
            PLAIN,
            {
                "pinion.shaft": {"span": 120, "diameter": 45},
                "wheel.shaft": {"span": 130, "diameter": 55},
                "agma": {"grade": 2, "S_Fmin": 1.2},
            }
            | EVERY_STUDY,
        ),
        (PLAIN, {"iso6336": {}, "lubricant": {"kind": "PAO", "temperature": 80}, "load.peak_torque": 600}),
        (PLAIN, {"iso6336": {}, "mesh.internal": True, "wheel.cutter_teeth": 25, "wheel.basic_rack.addendum": 0.8}),
        (
            WORM,
            {
                "worm_rating": {},
                "worm.material": "AISI 8620",
                "lubricant.kind": "PAO",
                "load.wheel_torque": 250,
                "load.life": 5000,
            },
        ),
        (WORM, {"worm_rating": {}, "wheel.face_width": 18, "load.wheel_torque": 250}),
    ],
)
def test_a_sound_design_passes(base, changes):
    assert failed(machine(base, changes, {"load.torque": 200} if base is PLAIN else {})) == []


def test_the_two_models_of_wear_stand_side_by_side():
    coarse = {"worm_contact": {"rigid": True, "cell_width": 3, "cell_height": 0.6}, "worm_rating": {}}
    results = gearlib.calculate(
        machine(WORM, coarse, {"load.life": 10, "worm_wear": {"roughness": 0.5, "positions": 6}})
    )
    by_rating = 1000 * results["worm_rating"].delta_Wn / np.cos(np.radians(results["geometry"].gamma))
    assert results["worm_wear"].backlash_by_rating == pytest.approx(by_rating)
    assert "wear_models_differ" in codes(results)


def test_a_strength_is_never_above_the_static_one():
    lives = np.geomspace(0.01, 100, 30)
    rating = gearlib.study_iso6336(
        machine(PLAIN, {"gear.material": "C45 nitrocarburized", "gear.flank_roughness": 0.3, "load.life": lives})
    )
    assert rating.sigma_HG_ref.pinion > rating.sigma_HG_stat.pinion == rating.sigma_HG.pinion.max()


@pytest.mark.parametrize("edition", ["2006", "2019"])
@pytest.mark.parametrize("ring", [False, True])
def test_no_safety_steps_as_the_contact_ratio_passes_2(edition, ring):
    deep = {
        "mesh.helix_angle": 0,
        "mesh.pressure_angle": 17.5,
        "pinion.teeth": 30,
        "wheel.teeth": 90,
        "iso6336.edition": edition,
    }
    deep |= {"gear.basic_rack": {"addendum": np.linspace(0.8, 1.3, 400), "dedendum": 1.5, "root_radius": 0.25}}
    r = gearlib.study_iso6336(machine(PLAIN, deep, {"mesh.internal": ring, "wheel.cutter_teeth": 30}), capacity=False)
    near = abs(r.eps_alpha - 2.05) < 0.2
    assert r.eps_alpha[near].min() < 1.95 < 2.15 < r.eps_alpha[near].max()
    assert max(abs(np.diff(np.log(S[near]))).max() for S in (*r.S_H, *r.S_F)) < 0.02
    assert "high_contact_ratio" in codes(r)
