import numpy as np
import pytest

import gearlib
from gearlib.machine import beams
from gearlib.machine.shafts import Shaft
from gearlib.train import bearings
from tests.gearbox.trains import REDUCER, failed, train

LBF = 4.4482216


def rows_of(case, shaft):
    return gearlib.study_gearbox(case).to_frame("bearings").query(f"shaft == {shaft}")


def test_shigleys_example_13_9_as_a_gearbox():
    """An overhung helical pinion; A takes the thrust. Its printed reactions are (3.1, 12.1) and (20.1, 52.5) lbf."""
    gears = {"pinion": {"teeth": 18, "face_width": 20}, "wheel": {"teeth": 36, "face_width": 20}}
    gears["pinion"]["shaft"] = {"layout": "overhung", "span": "10 in", "offset": "3 in"}
    stage = {"mesh": {"diametral_pitch": 12, "helix_angle": 30}, **gears}
    case = train(stage, load={"power": "1 hp", "speed": 1800}, bearings1__locating="A", gearbox__rotation="clockwise")
    rows = rows_of(case, 1)
    assert (rows.F_r / LBF).tolist() == pytest.approx([np.hypot(3.08, 12.13), np.hypot(20.07, 52.56)], rel=0.001)
    assert (rows.F_a / LBF).tolist() == pytest.approx([23.34, 0], rel=0.001)
    assert rows_of(case.without("gearbox.rotation"), 1).F_r.iloc[1] > rows.F_r.iloc[1]


def test_shigleys_examples_11_4_and_11_5():
    P = bearings.equivalent_load(500, 400, 0.285, 0.56, 1.527)
    assert (P, bearings.life(7900, P, 3, 720)) == pytest.approx((890.8, 16150), rel=3e-4)
    loads, turns = np.array([794, 626, 878, 668]) * [1.1, 1.25, 1.1, 1.25], np.array([200, 300, 900, 1200])
    assert bearings.mean_load(loads, turns, 3) == pytest.approx(884, rel=0.002)


@pytest.mark.parametrize("angle", [0, 70, 180])
@pytest.mark.parametrize("spin", [1, -1])
def test_the_middle_shaft_is_in_equilibrium_under_forces_found_from_the_teeth(angle, spin):
    """Each force is normal to a helicoid, whose direction is built here from the hand alone."""
    case = REDUCER.with_values(
        {"stage2.angle": angle, "gearbox.rotation": "anticlockwise" if spin < 0 else "clockwise"}
    )
    stages, axis, forces, moment = gearlib.calculate(case).stages, np.array([1.0, 0, 0]), [], 0
    for stage, i, towards, x in ((stages[0], 1, 180, 37), (stages[1], 0, angle, 97)):
        g, out = stage["geometry"], np.array([0, np.cos(np.radians(towards)), np.sin(np.radians(towards))])
        round_it, twist = np.cross(axis, out), g.F_a / g.F_tw * (1 if g.hand[i] == "right" else -1)
        normal = np.cross(out, axis + twist * round_it)
        force = 1.25 * (normal / (normal @ round_it) * g.F_tw * spin * (1 if i else -1) - g.F_r * out)
        forces.append(force)
        moment = moment + np.cross(x * axis + g.d_w[i] / 2 * out, force)
    B = np.array([0, -moment[2], moment[1]]) / 150
    A = -sum(forces) - B
    assert moment[0] == pytest.approx(0, abs=1e-3)
    rows = rows_of(case, 2)
    assert (*rows.F_r, rows.F_a.iloc[0]) == pytest.approx((np.hypot(*A[1:]), np.hypot(*B[1:]), abs(A[0])))
    assert all(rows_of(REDUCER.without("stage2.angle"), 2).F_r.to_numpy() >= rows.F_r.to_numpy())


def test_a_bevel_pinion_and_a_worm_load_their_bearings_by_the_lever_rule():
    shaft = {"layout": "overhung", "span": 80, "offset": 30}
    results = gearlib.calculate(train("bevel", stage1__pinion__shaft=shaft))
    g, rows = results.stages[0]["geometry"], results["gearbox"].bearings
    assert rows[1]["F_r"] == pytest.approx(np.hypot(g.F_t * 110, g.F_r[0] * 110 + g.F_a[0] * g.d_m[0] / 2) / 80)
    results = gearlib.calculate(train("worm", stage1__worm__shaft={"span": 160}))
    g, rows = results.stages[0]["geometry"], results["gearbox"].bearings
    assert (rows[0]["F_r"], rows[0]["F_a"]) == pytest.approx(
        (np.hypot(g.F_t[0] / 2, g.F_r / 2 + g.F_t[1] * g.d[0] / 320), g.F_t[1])
    )


def test_a_bearing_fails_by_its_rating_a_spectrum_a_belt_or_a_higher_survival():
    assert not failed(REDUCER)
    bins = [{"torque": 230, "share": 50}, {"torque": 0, "share": 50}]
    belt = {"bearings2.outside_force": 5000, "bearings2.outside_position": 220}
    for changes in ({"bearings2.rating": 70}, {"spectrum.bins": bins}, belt, {"gearbox.bearing_survival": 99}):
        assert "Life of bearing B of shaft 2" in failed(REDUCER.with_values(changes))
    halved = rows_of(REDUCER.with_values({"load.application_factor": 1, "spectrum.bins": bins}), 2).life
    steady = rows_of(REDUCER.with_values({"load.application_factor": 1, "load.torque": 230}), 2).life
    assert halved.tolist() == pytest.approx((2 * steady).tolist())


def test_a_thrust_needs_its_factors_and_a_rating_its_places():
    for gone, told in (("bearings2.Y", "bearings2.Y"), ("stage2.pinion.shaft", "stage2.pinion.shaft.span")):
        with pytest.raises(gearlib.InputError, match=told):
            gearlib.calculate(REDUCER.without(gone))
    assert "Both gears of a shaft are placed" in failed(REDUCER.without("stage2.pinion.shaft", "bearings2"))


@pytest.mark.parametrize(
    "shaft", [Shaft(span=150, offset=-38, diameter=50), Shaft(layout="overhung", span=90, offset=40, diameter=30)]
)
def test_the_slope_under_any_force_agrees_with_the_beams_closed_forms(shaft):
    assert bearings.slope_per_force(shaft, shaft.position) == pytest.approx(
        beams.bending_slope(1, 0, shaft.span, shaft.position, shaft.diameter)
    )
    span, a, EI = shaft.span, 0.9 * shaft.span, 206_000 * np.pi / 64 * shaft.diameter**4
    z = min(shaft.position, span)
    expected = ((span - a) * (span**2 - (span - a) ** 2 - 3 * z * z) if z < a else -a * (span**2 - a * a)) / (
        6 * span * EI
    )
    assert bearings.slope_per_force(shaft, a) == pytest.approx(expected)


def test_the_other_gear_of_a_shaft_tilts_a_mesh():
    thin = REDUCER.with_values({"stage1.wheel.shaft.diameter": 32})
    rating = gearlib.calculate(thin).stages[0]["iso6336"]
    assert (
        rating.f_ca == pytest.approx(gearlib.calculate(REDUCER).stages[0]["iso6336"].f_ca * (50 / 32) ** 4, rel=0.002)
        and rating.f_ca > 30
    )
    assert "Stage 1: pitting of the pinion" in failed(thin)
