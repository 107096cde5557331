"""Djeddou's gearbox. "Printed" values are the thesis's; "recomputed" ones are from a second implementation."""

import csv
from functools import partial

import numpy as np
import pytest
from scipy.optimize import brentq

import gearlib
from gearlib import probability
from gearlib.probability.distributions import folded_moments, index_of
from gearlib.scatter.measured import spread
from tests.helpers import ROOT, changed
from tests.validation import thesis

RELIABILITIES = (0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.99, 0.999)
TABLE_FACTOR = partial(thesis.bending, factor=2.5612)


@pytest.fixture(scope="module")
def results():
    return gearlib.calculate(changed("fine_pitch_reducer")).to_dict()


def test_printed_geometry_and_nominal_stresses():
    case = changed("fine_pitch_reducer", {"inspection.span_teeth": [5, 10]})
    assert gearlib.study_inspection(case).W_k == pytest.approx((11.823, 24.649), abs=1e-3)
    rating = gearlib.study_iso6336(case)
    assert rating.sigma_H0 == pytest.approx(711.119, abs=0.1)
    assert rating.sigma_F0.pinion == pytest.approx(246.5, rel=0.01)


def pinion(values, key):
    return np.atleast_1d(values[key])[0]


# Printed mean and standard deviation in columns B, D and C of table III.4.
TABLE_III_4 = {
    "K_Hbeta": ((4.383, 0.914), (4.383, 0.916), (4.247, 0.985)),
    "K_Fbeta": ((3.499, 0.619), (3.499, 0.620), (3.394, 0.680)),
    "K_Halpha": ((1.346, 0.168), (1.346, 0.188), (1.388, 0.238)),
    "sigma_H": ((1801.85, 219.72), (1801.85, 172.37), (1775.44, 189.48)),
    "sigma_F": ((1263.50, 273.62), (1263.50, 215.68), (1245.30, 226.61)),
    "sigma_HG": ((2190.09, 67.27), (2190.09, 67.29), (2203.73, 74.31)),
}


@pytest.mark.parametrize("key", TABLE_III_4)
def test_printed_columns_b_d_and_c(results, key):
    statistics = results["misalignment"]
    B, D, C = TABLE_III_4[key]
    for method, printed in (("independent", B), ("interacting", D)):
        assert [pinion(statistics["taylor"][method], f"{key}_{m}") for m in ("mean", "sd")] == pytest.approx(
            printed, rel=0.005
        )
    # The thesis drew 8000 samples, and the deviation of K_Hα depends on the assumed shape of the misalignment.
    assert pinion(statistics, f"{key}_mean") == pytest.approx(C[0], rel=0.01)
    assert pinion(statistics, f"{key}_sd") == pytest.approx(C[1], rel=0.1 if key == "K_Halpha" else 0.03)


def test_printed_terms_of_the_chain(results):
    terms = {row["name"]: row for row in results["misalignment"]["terms"]}
    assert terms["f_par"]["mean"] == pytest.approx(-10.5, abs=0.15)
    assert terms["f_bm1"]["sd"] == pytest.approx(1.27, abs=0.04)
    assert np.hypot(terms["f_bm2"]["sd"], terms["f_bm3"]["sd"]) == pytest.approx(0.911, abs=0.03)
    assert results["misalignment"]["f_ma_sd"] == pytest.approx(32.34, abs=0.5)


def test_recomputed_folded_moments():
    assert folded_moments(-4.51, 32.34) == pytest.approx((26.0541, 19.6825), abs=1e-4)
    assert folded_moments(1, 1) == pytest.approx((1.166631, 0.799357), abs=1e-6)


@pytest.mark.parametrize(
    ("g", "variables", "beta", "second_order", "simulated", "importance"),
    [
        (thesis.contact, thesis.CONTACT, 1.504747, (0.06126, 0.06002), 0.05985, (0.555, 0.361)),
        (thesis.bending, thesis.BENDING, 0.718540, (0.22674, 0.21979), 0.21921, (0.555, 0.427)),
        (TABLE_FACTOR, thesis.BENDING, -0.619180, (0.71975, 0.70575), 0.70827, (0.584, 0.403)),
    ],
    ids=["contact", "bending", "negative index"],
)
def test_recomputed_form_sorm_and_simulation(g, variables, beta, second_order, simulated, importance):
    point = probability.form(g, variables)
    assert point.beta == pytest.approx(beta, abs=1e-5)
    assert point.importance[1:3] == pytest.approx(importance, abs=1e-3)
    assert probability.sorm(g, variables, point) == pytest.approx(second_order, rel=2e-4)
    assert probability.monte_carlo(g, variables, 2_000_000).P_f == pytest.approx(simulated, rel=0.01)


def test_recomputed_whole_chain(results):
    reliability = results["reliability"]
    assert reliability["P_fH"][0] == pytest.approx(0.0044, rel=0.06)
    assert reliability["P_fF"][0] == pytest.approx(0.790, abs=0.005)
    assert reliability["beta_F_cornell"][0] == pytest.approx(-0.806, abs=0.01)
    assert reliability["beta_F_form"][0] < 0


@pytest.mark.parametrize(
    ("g", "variables", "torques"),
    [
        (thesis.contact, thesis.CONTACT, (24.47, 22.72, 21.05, 19.32, 18.35, 17.24, 15.75, 13.42, 11.34)),
        (thesis.bending, thesis.BENDING, (19.56, 18.31, 17.10, 15.82, 15.11, 14.28, 13.16, 11.40, 9.80)),
        (TABLE_FACTOR, thesis.BENDING, (13.73, 12.85, 12.00, 11.10, 10.60, 10.02, 9.24, 8.00, 6.88)),
    ],
    ids=["contact", "bending", "bending with the table's strength"],
)
def test_recomputed_torque_against_reliability_by_form(g, variables, torques):
    def shortfall(torque, R):
        return probability.form(partial(g, torque=torque), variables).beta - index_of(1 - R)

    assert [brentq(shortfall, 5, 30, args=(R,)) for R in RELIABILITIES] == pytest.approx(torques, abs=0.02)


def test_recomputed_torque_against_reliability_by_the_whole_chain(results):
    stronger = gearlib.study_reliability(changed("fine_pitch_reducer", {"iso6336.Y_NT": 1.825})).torque_curve
    curve = results["reliability"]["torque_curve"]
    for rows, key, torques in (
        (curve, "T_H", (53.1, 46.7, 40.8, 35.1, 32.0, 28.6, 24.2, 18.2, 13.7)),
        (stronger, "T_F", (26.2, 23.5, 20.9, 18.4, 17.0, 15.6, 13.8, 11.3, 9.5)),
        (curve, "T_F", (10.4, 8.8, 7.3, 5.9, 5.2, 4.5, 3.7, 2.7, 2.0)),
    ):
        # The last row is given to 0.1 N·m, which is more than 2 % of its small values.
        assert [row[key][0] for row in rows[:9]] == pytest.approx(torques, rel=0.02, abs=0.05)


def test_the_shipped_readings_give_their_recomputed_statistics():
    with (ROOT / "tests/files/printed_overall_statistics.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["table"] in ("A.1", "A.2", "A.5", "A.7", "A.11")]
    assert len(rows) >= 7
    for row in rows:
        path = next((ROOT / "data/measurements").glob(f"a{int(row['table'][2:]):02}_*"))
        series = gearlib.read_measurements(path.stem)
        found = spread(series.get(row["flank"]) or series["value"])
        assert (found.mean, found.sd) == pytest.approx((float(row["mean_um"]), float(row["sd_um"])), abs=1e-3)
    left = spread(gearlib.read_measurements("a01_helix_slope_pinion")["left"])
    assert (left.parts, left.within, left.between) == pytest.approx((21, 12.1, 4.0), abs=0.06)


def test_the_simulation_without_interaction_is_column_a():
    found = gearlib.study_misalignment(
        gearlib.load_case("fine_pitch_reducer", {"misalignment.samples": 20_000})
    ).uncoupled
    means = [found["K_Hbeta_mean"], found["K_Halpha_mean"], found["sigma_H_mean"][0], found["sigma_F_mean"][0]]
    assert means == pytest.approx([4.263, 1.362, 1771.17, 1246.98], rel=0.015)
    assert [found["sigma_H_sd"][0], found["sigma_F_sd"][0]] == pytest.approx([257.81, 313.72], rel=0.05)


@pytest.mark.parametrize(("F_betay", "printed"), [(42.21, 4.98), (24.62, 3.80)])
def test_the_two_mountings_as_drawn(F_betay, printed):
    """Table III.2."""
    case = gearlib.load_case("fine_pitch_reducer", {"iso6336.F_betay": F_betay})
    assert gearlib.study_iso6336(case).K_Hbeta == pytest.approx(printed, abs=0.01)


def test_two_classes_buy_more_on_small_teeth():
    """Figure II.5, as a trend: 30 % at a module of 0.5 and 22 % at 2, with the DIN grades."""

    def K_Hbeta(m, grade):
        k, plain = m / 0.847, gearlib.load_case("fine_pitch_reducer").without("iso6336", "misalignment")
        sizes = {"face_width": 12.25 * k, "accuracy_class": grade}
        return gearlib.study_iso6336(
            plain.with_values({"mesh.module": m, "load.torque": 16.3 * k**3, "pinion": sizes, "wheel": sizes})
        ).K_Hbeta

    assert K_Hbeta(0.5, 9) / K_Hbeta(0.5, 7) > K_Hbeta(2, 9) / K_Hbeta(2, 7) > 1.2
