"""The beam against the closed forms of strength of materials, and the chain against hand calculations."""

import numpy as np
import pytest

import gearlib
from gearlib import InputError
from gearlib.machine import beams as shafts
from gearlib.scatter import layout, sampling
from gearlib.scatter.measured import Series, backlash_from_spans, class_shares
from gearlib.studies.misalignment import model_of
from tests.helpers import changed, codes

EI = 206000 * np.pi * 40**4 / 64
CASE = "toleranced_reducer"
QUICK = {"misalignment.samples": 40_000, "reliability.samples": 100_000}
NO_OPTIMA = ["misalignment.optimise", "reliability.modules", "reliability.face_widths"]


@pytest.mark.parametrize(
    ("force", "moment", "z", "slope"),
    [
        (1000, 0, 100, 0),
        (1000, 0, 50, 1000 * 50 * 150 * 100 / (3 * 200)),
        (1000, 0, 260, 1000 * 60 * (2 * 200 + 3 * 60) / 6),
        (1000, 0, -60, -1000 * 60 * (2 * 200 + 3 * 60) / 6),
        (0, 5e4, 100, 5e4 * 200 / 12),
        (0, 5e4, 260, 5e4 * (200 / 3 + 60)),
    ],
)
def test_the_slope_of_the_beam(force, moment, z, slope):
    assert shafts.bending_slope(force, moment, 200, z, 40) == pytest.approx(slope / EI)


@pytest.mark.parametrize("z", [-45, 70, 230])
def test_the_slope_agrees_with_virtual_work_on_the_reactions(z):
    x = np.linspace(-100, 300, 400_001)

    def bending_moment(force, moment):
        on_A, on_B = shafts.bearing_loads(force, moment, 200, z)
        return on_A * np.maximum(x, 0) + on_B * np.maximum(x - 200, 0) - force * np.maximum(x - z, 0) + moment * (x > z)

    expected = np.trapezoid(bending_moment(900, 3e4) * bending_moment(0, 1), x) / EI
    assert shafts.bending_slope(900, 3e4, 200, z, 40) == pytest.approx(expected, rel=1e-4)


def terms_of(pinion_shaft, changes=None):
    shaft = {"span": 200, "helix_error": 0}
    setup = {
        "misalignment.pinion_shaft": shaft | pinion_shaft,
        "misalignment.wheel_shaft": shaft,
        "reliability.contact_cov": 0.05,
    }
    model = model_of(changed("resonant_spur", setup | (changes or {})))
    return model.terms(model.means)


def test_clearances_cancel_between_the_bearings_and_add_when_overhung():
    assert terms_of({"clearance": 20, "offset": 30})["f_bm1"] == pytest.approx(0)
    assert terms_of({"clearance": 20, "offset": 40, "layout": "overhung"})["f_bm1"] == pytest.approx(50 * 20 / 200)


def test_bearing_deflection_and_torsion_by_hand():
    terms = terms_of({"bearing_stiffness": 500, "offset": 50})
    force, cos = 2000 * 900 / 164 / np.cos(np.radians(20)), np.cos(np.radians(20))
    assert terms["f_be"] == pytest.approx(50 / 200 * (0.75 - 0.25) * force / 500)
    by_gear = [4000 * force * 50 * cos**2 / (np.pi * 206000 / 2.6 * d**2) for d in (164, 332)]
    assert terms["f_tor"] == pytest.approx(sum(by_gear))


def test_a_mirrored_gearbox_has_the_opposite_misalignment():
    def total(side, end, other):
        shaft = {
            "layout": "overhung",
            "offset": 40 * side,
            "diameter": 60,
            "bearing_stiffness": 500,
            "clearance": 20,
            "torque_end": end,
        }
        changes = {
            "mesh.helix_angle": 20,
            "misalignment.thrust_towards": other,
            "misalignment.wheel_shaft.torque_end": end,
        }
        return sum(terms_of(shaft, changes).values())

    assert total(1, "A", "B") == pytest.approx(-total(-1, "B", "A"))


def test_a_gear_on_its_bearing_is_refused():
    with pytest.raises(InputError, match=r"pinion\.shaft\.offset"):
        terms_of({"offset": 90})


@pytest.fixture(scope="module")
def results():
    return gearlib.calculate(changed(CASE, QUICK))


def test_the_shares_add_up_and_the_rings_follow_their_closed_form(results):
    sheet = results["misalignment"]
    terms = {row["name"]: row for row in sheet.terms}
    assert sum(row["share_of_variance"] for row in sheet.terms) == pytest.approx(100)
    assert sum(row["mean"] for row in sheet.terms) == pytest.approx(sheet.f_betax_mean)
    assert terms["f_bm2"]["sd"] == pytest.approx(40 * np.hypot(6 / 140, 8 / 130), rel=0.02)  # equation III-23
    assert terms["f_bm2"]["worst_case"] == pytest.approx(80 * (6 / 140 + 8 / 130))
    assert sheet.f_worst_case > np.nanmax(sheet.draws["F_betax"])


def test_folding_mends_the_taylor_series_of_a_centred_mesh():
    sheet = gearlib.study_misalignment(changed(CASE, QUICK | {"misalignment.helix_correction": -34}, NO_OPTIMA))
    assert sheet.taylor["folded"]["K_Hbeta_mean"] == pytest.approx(sheet.K_Hbeta_mean, rel=0.01)
    assert sheet.taylor["interacting"]["K_Hbeta_mean"] < 0.9 * sheet.K_Hbeta_mean


def test_the_best_layout_is_feasible_and_no_neighbour_beats_it(results):
    sheet = results["misalignment"]
    best = sheet.layout
    assert best["misalignment.pinion_shaft.offset"] >= best["pinion.face_width"] / 2 + 16
    assert layout.at_mean_misalignment(model_of(changed(CASE, best))).rating.K_Hbeta == pytest.approx(
        sheet.K_Hbeta_best
    )
    for key, step in (("misalignment.pinion_shaft.offset", 2), ("misalignment.pinion_shaft.span", 15)):
        assert (
            layout.at_mean_misalignment(model_of(changed(CASE, best | {key: best[key] + step}))).rating.K_Hbeta
            > sheet.K_Hbeta_best
        )


def test_the_optima_hold_when_saved_and_simulated_alone(results):
    sheet = results["reliability"]
    torque = {"load.torque": {"distribution": "normal", "mean": sheet.T_max, "cov": 0.08}}
    for keys in (torque, sheet.smallest):
        alone = gearlib.study_reliability(changed(CASE, {"reliability.seed": 9, **keys}), design_for_target=False)
        assert alone.P_f == pytest.approx(0.01, rel=0.15)
    assert np.all(np.diff([row["T"] for row in sheet.torque_curve]) < 0)
    assert sheet.life_curve[3]["P_f"] < sheet.P_f < sheet.life_curve[-1]["P_f"]
    assert sheet.tightening[0]["torque_gain"] > sheet.tightening[4]["torque_gain"] > 0


def test_infeasible_optimisations_say_so_and_give_no_optimum():
    results = gearlib.calculate(changed(CASE, QUICK | {"load.torque": 1500, "reliability.modules": [2]}))
    assert "infeasible" in codes(results["misalignment"]) & codes(results["reliability"])
    assert not {"layout", "K_Hbeta_best"} & results.to_dict()["misalignment"].keys()
    assert "smallest" not in results["reliability"]


def test_at_a_safety_of_one_a_hundredth_fails():
    """With only the limit random, the probability is ISO's own 1 %."""
    torque = gearlib.study_iso6336(changed("iso_tr_example1")).T_permissible_H.pinion
    sheet = gearlib.study_reliability(
        changed("iso_tr_example1", {"load.torque": torque, "reliability.contact_cov": 0.06})
    )
    assert (sheet.P_fH_form.pinion, sheet.P_fH.pinion) == pytest.approx((0.01, 0.01), rel=0.03)
    assert sheet.sigma_Hlim_mean.pinion == pytest.approx(1500 / (1 - 2.326348 * 0.06))
    assert sheet.to_dict()["P_fF"] == sheet.to_dict()["beta_F_form"] == [None, None]
    assert {"no_failure", "no_convergence", "fixed_strength"} <= codes(sheet)


def test_samples_outside_a_range_are_counted():
    wide = {"load.application_factor": {"distribution": "normal", "mean": 1.2, "sd": 0.1}}
    sheet = gearlib.study_misalignment(changed("iso_tr_example1", wide))
    assert sheet.invalid_samples / sheet.samples == pytest.approx(0.02275, rel=0.05)
    assert "load.application_factor" in next(w.message for w in sheet.warnings if w.code == "invalid_samples")


def test_a_seed_gives_the_same_digits_for_any_chunk_and_any_workers():
    def digits(count, chunk):
        with gearlib.workers(count):
            tally = sampling.run(model_of(changed(CASE)), 150_000, 3, chunk=chunk)
        return tally.mean("K_Hbeta"), tally.sd(("sigma_F", 1)), tuple(tally.failures)

    assert digits(1, 10**7) == digits(1, 1) == digits(2, 70_000)


def test_readings_from_a_file_become_a_distribution_that_travels_with_the_case(tmp_path):
    (tmp_path / "hélice.csv").write_bytes("Dent;FG (mm)\n1;0,010\n2;0,026\n3;0,011\n4;-0,003\n".encode("cp1252"))
    key = "misalignment.pinion_shaft.helix_error"
    line = 'helix_error = { distribution = "measured", file = "hélice.csv" }'
    text = changed(CASE).to_toml().replace("[misalignment.pinion_shaft]", f"[misalignment.pinion_shaft]\n{line}")
    (tmp_path / "case.toml").write_text(text, "utf-8")
    case = gearlib.load_case(tmp_path / "case.toml")
    assert case[key] == pytest.approx(11)
    assert gearlib.load_case(case.to_dict()).distributions[key, None].limits == (-3, 26)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ({"distribution": "gauss", "mean": 1}, "load.torque.distribution"),
        ({"distribution": "normal", "mean": 9000}, "mean \\+ sd"),
        ({"distribution": "normal", "mean": 9000, "sd": -1}, "load.torque.sd"),
        ({"distribution": "normal", "mean": 9000, "sdd": 1}, "Did you mean sd"),
        ({"distribution": "uniform", "low": 9, "high": "1 kW"}, "load.torque.high"),
        ({"distribution": "measured", "file": "a01_helix_slope_pinion"}, "left, right"),
        ({"distribution": "measured", "file": "nowhere.csv"}, "nowhere.csv"),
        ({"same_as": "load.speed"}, "same unit"),
    ],
)
def test_a_bad_distribution_names_its_key(value, words):
    with pytest.raises(InputError, match=words):
        changed("iso_tr_example1", {"load.torque": value})


def test_classes_and_backlash_by_hand():
    pair = gearlib.study_geometry(changed("iso_tr_example1"))  # f_pt is 8 µm in class 5 and 11 in class 6
    parts = Series("pitch", np.array([3, -8, 2, 8.5, 900]), ("a", "a", "b", "b", "c"))
    assert class_shares(parts, "f_pt", pair, "pinion") == pytest.approx({5: 1 / 3, 6: 1 / 3, 13: 1 / 3})
    spans = Series("span", np.array([-100.0, -120, -60]), ("a", "a", "b"))
    assert sorted(backlash_from_spans(spans, spans)) == [120, 170, 170, 220]


def test_at_the_largest_torque_of_a_layout_a_safety_is_at_its_limit():
    """At ISO's strengths, though the case gives them a scatter that puts their means higher."""
    case = gearlib.load_case("toleranced_reducer", {"misalignment.samples": 20_000})
    found = gearlib.study_misalignment(case)
    there = case.with_values({**found.layout, "load.torque": found.T_best}).without("misalignment.optimise")
    gap = gearlib.study_misalignment(there).F_betax_mean
    rating = gearlib.study_iso6336(there.with_values({"iso6336.F_betax": gap}))
    assert min(min(rating.S_H), min(rating.S_F) / 1.4) == pytest.approx(1, abs=0.01)
    for_torque = gearlib.study_misalignment(case.with_values({"misalignment.optimise.objective": "largest torque"}))
    assert for_torque.T_best > found.T_best > found.T_before
