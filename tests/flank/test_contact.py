import numpy as np
import pytest
from scipy.optimize import nnls

import gearlib
from gearlib.contact import shafts
from gearlib.contact.field import corner_gap, slices_of
from gearlib.contact.solver import share_load
from gearlib.machine.shafts import Shaft
from gearlib.studies.contact import mounted_of
from tests.flank.pairs import pair, relieved

SPUR = pair(3, (50, 50), 20, contact={"stiffness_factor": 1, "positions": 96})
Y = slices_of(100, 400)


@pytest.mark.parametrize(
    ("gap", "exact"),
    [
        (20 * Y / 100, 1.4),
        (80 * Y / 100, 2 * np.sqrt(1.6)),
        (15 * (Y / 50) ** 2, 1.2),
        (60 * (Y / 50) ** 2, (9 * 2.4 / 4) ** (1 / 3)),
        (15 * (Y / 50) ** 2 + 20 * Y / 100, 1.2 + 20 * 400 / (16 * 15 * 500)),
    ],
)
def test_both_solvers_give_the_closed_forms_of_a_row_of_springs(gap, exact):
    assert shafts.springs(np.eye(400) / 20, gap, 500).max() / 500 == pytest.approx(exact, rel=0.002)
    assert share_load(np.array(0.03), np.array(0.02), gap[None], 500 * 400, 0.0).w.max() / 500 == pytest.approx(
        exact, rel=0.002
    )


def test_torsion_alone_gives_its_closed_form():
    lam_b = 100 * np.sqrt(1000 * 20 * 37.5**2 / (206_000 / 2.6 * np.pi / 32 * 70**4))
    loads = shafts.springs(np.eye(400) / 20 + shafts.torsion(Y + 50, 37.5, 70) / 4, 0 * Y, 500)
    assert loads.max() / 500 == pytest.approx(lam_b / np.tanh(lam_b), rel=0.002)


@pytest.mark.parametrize(
    ("offset", "expected"),
    [(0, (1.152, 1.255, 1.072, 1.184)), (-50, (1.232, 1.335, 1.129, 1.264)), (50, (1.065, 1.168, 1.153, 1.097))],
)
def test_a_pinion_on_its_shaft_agrees_with_a_second_implementation(offset, expected):
    """That of ISO/TR 6336-30's example 1, with the torque at A."""
    y, shaft = slices_of(100, 200), Shaft(span=300, offset=offset, diameter=110)
    give = np.eye(200) / 14.845 + (shafts.bending(shaft, y, 100, 141.34) + shafts.torsion(y + 50, 66.10, 121.26)) / 2
    gaps = (0 * y, y / 5, -y / 5, y / 5 + 10 * (y / 50) ** 2)
    assert [shafts.springs(give, gap, 1361.6).max() / 1361.6 for gap in gaps] == pytest.approx(expected, rel=0.003)


def test_the_banded_solver_agrees_with_least_squares_on_the_full_matrix():
    rng, coupling = np.random.default_rng(0), 9.0
    structural, flattening, gap = (
        rng.uniform(0.04, 0.08, (3, 12)),
        rng.uniform(0.01, 0.02, (3, 12)),
        rng.uniform(0, 20, (3, 12)),
    )
    loads = share_load(structural, flattening, gap, 2000, coupling)
    steps = np.diff(np.eye(12), axis=0)
    for s, h, e, w in zip(np.sqrt(structural), flattening, gap, loads.w, strict=True):
        root = np.linalg.cholesky(np.outer(s, s) * np.linalg.inv(np.eye(12) + coupling * steps.T @ steps) + np.diag(h))
        assert w == pytest.approx(nnls(root.T, np.linalg.solve(root, loads.approach - e))[0], abs=1e-6)
    assert loads.w.sum() == pytest.approx(2000) and not loads.w.all()


@pytest.mark.parametrize(
    ("torque", "relief", "expected"),
    [
        *[(50, 0, (1.42, 0.97, 0.34)), (170, 0, (4.41, 3.09, 0.78)), (340, 0, (8.29, 4.92, 0.99))],
        *[(50, 10, (4.06, 4.03, 2.20)), (170, 10, (8.20, 1.91, 1.05)), (340, 10, (12.67, 1.44, 0.16))],
    ],
)
def test_the_harris_map_agrees_with_a_second_implementation(torque, relief, expected):
    found = gearlib.study_contact(relieved(SPUR, relief).with_values({"load.torque": torque}))
    assert (found.TE_mean, found.TE_pp, found.TE_1) == pytest.approx(expected, abs=0.006)


def test_a_long_relief_gives_a_constant_error_at_its_design_load():
    """Harris's rule, for teeth of constant stiffness that do not touch outside the path."""
    mounted = mounted_of(relieved(SPUR, 10))
    field = mounted.field
    gap = field.modifications(mounted.flanks) + 1e6 * ~field.inside
    loads = share_load(np.array(1 / 28), np.array(1 / 28), gap, 14 * 10 * field.y.size, field.coupling)
    assert loads.approach == pytest.approx(np.full(96, 10))


def test_the_gap_at_a_corner_has_its_series_and_the_values_of_a_second_implementation():
    path, r_b = mounted_of(SPUR).field.path, 75 * np.cos(np.radians(20))
    gaps = corner_gap(np.array([0.01, 0.1, 0.5, 1]), path.r_A, path.T, r_b, r_b)
    other = path.T - path.r_A
    assert gaps == pytest.approx(
        [500 * (0.01 / r_b * other) ** 2 * (1 / path.r_A + 1 / other), 0.0969, 2.457, 10.006], rel=0.001
    )


@pytest.mark.parametrize("name", ["crowned_reducer", "toleranced_reducer", "lecture_pair"])
def test_the_results_converge_as_the_cells_are_halved(name):
    """What peaks at an end of the face is read half a slice inside it, so its error only halves with the slices."""
    usual, fine, finer = (
        gearlib.study_contact(gearlib.load_case(name, {"contact.positions": 32 * n, "contact.slices": 40 * n + 1}))
        for n in (1, 2, 4)
    )
    for key, within in {
        "TE_mean": 0.005,
        "TE_pp": 0.03,
        "p_max": 0.025,
        "face_load_ratio": 0.05,
        "tip_load": 0.15,
    }.items():
        first, second = (abs(getattr(one, key) / getattr(finer, key) - 1) for one in (usual, fine))
        assert first < within and second < within / 2, key


def test_a_loaded_edge_is_flagged_and_has_no_pressure():
    bare = gearlib.load_case("toleranced_reducer")
    assert {"loaded_tip", "loaded_end"} <= {warning.code for warning in gearlib.study_contact(bare).warnings}
    assert gearlib.study_contact(bare).to_frame("cells").pressure.isna().any()
    mended = relieved(bare.with_values({"pinion.flank": {"helix_slope": -30, "lead_crowning": 6}}), 30)
    assert not [warning for warning in gearlib.study_contact(mended).warnings if warning.code.startswith("loaded")]


def test_the_pressure_at_the_pitch_point_and_the_loss_factor_are_those_of_gearpie():
    """FZG type C, as the cfernandesFEUP/GEARpie project reports it."""
    found = gearlib.study_contact(pair(4.5, (16, 24), 14, x=(0.1817, 0.1715), load__torque=200, contact__positions=128))
    cells = found.to_frame("cells")
    assert cells.pressure[cells.s.abs().idxmin()] == pytest.approx(1347.3, rel=0.002)
    assert found.H_V == pytest.approx(0.1946, rel=0.1)


def test_the_shafts_misalign_as_in_the_chain_and_a_slope_cancels_that():
    case = gearlib.load_case("toleranced_reducer", {"misalignment.samples": 1000}).without("misalignment.optimise")
    found = gearlib.study_contact(case)
    assert found.f_total == pytest.approx(gearlib.study_misalignment(case).f_betax_mean, rel=0.2)
    assert (
        gearlib.study_contact(case.with_values({"pinion.flank.helix_slope": -32})).face_load_ratio
        < 1.2
        < 2
        < found.face_load_ratio
    )


def test_the_face_load_factor_is_one_that_the_rating_takes():
    case = gearlib.load_case("lecture_pair")
    found, rating = gearlib.study_contact(case), gearlib.study_iso6336(case)
    w = rating.w * rating.K_v / np.cos(np.radians(20))
    assert found.K_Hbeta == pytest.approx(1 + rating.c_gamma_beta * found.f_ma / (2 * w))
    assert found.S_H == pytest.approx(gearlib.study_iso6336(case.with_values({"iso6336.K_Hbeta": found.K_Hbeta})).S_H)
    assert not gearlib.calculate(case.with_values({"contact.misalignment": 90}), "contact").passed


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"mesh.internal": True}, "external gears"),
        ({"mesh.double_helical": True, "mesh.helix_angle": 20}, "one helix"),
        ({"wheel.bore": 238}, "solid gears"),
        ({"load.torque": np.array([100.0, 200.0])}, "sweep"),
    ],
)
def test_other_gears_are_refused_with_the_reason(changes, cause):
    with pytest.raises(gearlib.InputError, match=cause):
        gearlib.study_contact(gearlib.load_case("lecture_pair", changes))


def test_random_pairs_all_settle_and_carry_their_load():
    rng = np.random.default_rng(3)
    for _ in range(60):
        m, torque = rng.choice([1, 3, 10]), rng.choice([0.01, 1, 30])
        flank = dict(
            zip(("tip_relief", "lead_crowning", "end_relief", "helix_slope"), rng.uniform(0, 8 * m, 4), strict=True)
        )
        case = pair(m, (rng.integers(18, 40), rng.integers(40, 200)), rng.uniform(4, 30) * m, rng.choice([0, 8, 35]))
        found = gearlib.study_contact(case.with_values({"load.torque": torque * m**3, "pinion.flank": flank}))
        force = found.loaded.w.sum(axis=(1, 2)) * found.loaded.field.dy
        assert force == pytest.approx(np.full(32, 2000 * found.T_1 / found.pair.d_b.pinion)) and found.p_max > 0
