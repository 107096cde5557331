import time

import numpy as np
import pytest

import gearlib
from gearlib import InputError, study_worm_wear
from gearlib.views import worm_wear
from gearlib.worm import film
from gearlib.worm.wear import endurance_cycles
from tests.helpers import changed, codes


def case(cells=(3, 0.3), **changes):
    sizes = {"worm_contact.cell_width": cells[0], "worm_contact.cell_height": cells[1]}
    return changed("worm_test_b", sizes | {f"worm_wear.{key}": value for key, value in changes.items()})


def test_the_worn_volume_is_archards():
    """With k = K: (K / H) F_n times the sliding of one pitch, at the pitch radius."""
    wear = study_worm_wear(case(roughness=20, cycles=10_000))
    worm = wear.mesh.flank.drive.worm
    F_n = 44e3 / worm.P / (worm.alpha_n.cos * worm.gamma.cos)
    assert wear.worn_volume / 10_000 == pytest.approx(2.5e-11 * F_n * 2 * np.pi * np.hypot(26, worm.P), rel=0.07)


def test_the_film_is_near_dowson_and_higginson_where_nothing_heats():
    oil, u, R, w, E = film.Oil(0.227, 9.5e-9, 0.0, 0.148, 333.0), 0.5, 0.03, 3e5, 2 * 77893e6
    expected = 2.65e6 * R * (9.5e-9 * E) ** 0.54 * (0.227 * u / (E * R)) ** 0.7 * (w / (E * R)) ** -0.13
    assert film.film_thickness(300, 30, u, u, 77893, oil) == pytest.approx(expected, rel=0.07)


def test_wear_converges_with_the_step_and_the_mesh():
    base, short, fine = (
        study_worm_wear(c) for c in (case(cycles=1e6), case(cycles=1e6, step=1.5), case((1.5, 0.2), cycles=1e6))
    )
    assert short.steps > 2 * base.steps
    assert [short.backlash, short.depth_max] == pytest.approx([base.backlash, base.depth_max], rel=0.02)
    assert [fine.backlash, fine.depth_max] == pytest.approx([base.backlash, base.depth_max], rel=0.06)
    assert fine.contact_area > 84


def test_wear_past_the_tooths_limit_stops_with_a_warning():
    worn = case((4.5, 0.4), roughness=5, cycles=1e9, positions=10, step=8).with_values(
        {"mesh.axial_pressure_angle": 36}
    )
    wear = study_worm_wear(worn)
    assert "worn_out" in codes(wear)
    assert wear.cycles < 1e9
    assert not wear.checks()[0].passed


def test_the_hours_to_a_limit_agree_when_reached_and_when_extrapolated():
    short, long = (study_worm_wear(case(cycles=cycles, backlash_limit=0.2)) for cycles in (2.5e6, 4.5e6))
    assert (short.extrapolated, long.extrapolated) == (True, False)
    assert short.hours_to_limit == pytest.approx(long.hours_to_limit, rel=0.04)


@pytest.mark.parametrize(("name", "key", "true"), [("coefficient", "K", 4e-8), ("roughness", "R_q", 0.4)])
def test_a_fit_finds_the_value_that_made_the_readings(name, key, true):
    made = study_worm_wear(case(cycles=5e5, **{name: true}))
    readings = [{"cycles": row["cycles"], "backlash": row["backlash"]} for row in made.history[4::3]]
    fitted = study_worm_wear(case(cycles=5e5, fit=name, measured=readings))
    assert getattr(fitted, key) == pytest.approx(true, rel=0.02)
    assert "calibration" in codes(fitted)


def test_readings_that_no_roughness_explains_are_not_fitted():
    wear = study_worm_wear(case(cycles=2e4, fit="roughness", measured=[{"cycles": 2e4, "backlash": 900}]))
    assert "infeasible" in codes(wear)
    assert wear.R_q == 0.3
    with pytest.raises(InputError, match="within the cycles"):
        study_worm_wear(case(cycles=1e4, fit="roughness", measured=[{"cycles": 2e4, "backlash": 9}]))


def test_a_bench_test_gives_the_coefficient():
    bench = {"worn_volume": 0.5, "sliding_distance": "10 km", "load": 1000}
    assert study_worm_wear(case(cycles=1000, bench=bench).without("worm_wear.coefficient")).K == pytest.approx(
        0.5 * 1000 / (1000 * 1e7)
    )


def test_a_phase_of_pitting_takes_area_and_no_wear():
    phases = [{"kind": "wear", "cycles": 2e5}, {"kind": "pitting", "cycles": 11e6}]
    *_, before, after = study_worm_wear(case(phases=phases)).history
    assert after["depth_max"] == before["depth_max"]
    assert after["contact_area"] < before["contact_area"] - 5


def sliders_in(widget):
    return (
        [widget]
        if hasattr(widget, "options")
        else [s for part in getattr(widget, "children", ()) for s in sliders_in(part)]
    )


def test_stopping_a_live_run_keeps_its_history(monkeypatch):
    monkeypatch.setenv("GEARLIB_OUTPUT", "live")
    run = worm_wear.life(case())
    run._build()
    thread = run.start()
    while thread.is_alive() and run._bar.value < 0.03:
        time.sleep(0.02)
    run.stop()
    thread.join()
    assert "Stopped" in run._status.value
    (slider,) = sliders_in(run._box)
    assert 2 < len(slider.options) < 200


def test_a_short_run_is_still_held_against_the_required_life():
    wear = study_worm_wear(case(cycles=2e5, roughness=0.6).with_values({"load.life": 40_000}))
    assert [check.passed for check in wear.checks()] == [True, False]


def test_steps_of_fixed_turns_agree_and_one_too_deep_is_refused():
    """Jbily's three sizes of step differ by 2 %."""
    depths = [study_worm_wear(case(cycles=1.8e5, step_cycles=size)).depth_max for size in (2e4, 1e4)]
    assert depths[0] == pytest.approx(depths[1], rel=0.03)
    with pytest.raises(gearlib.InputError, match="unstable"):
        study_worm_wear(case(cycles=1e6, step_cycles=1e6))
    assert not all(check.passed for check in study_worm_wear(case(cycles=1e5, step=50)).checks())


def test_the_phases_are_estimated_as_in_the_thesis():
    """From her pressures she reads 11, 0.7 and 4.6 million turns off the endurance curve."""
    assert [endurance_cycles(p) / 1e6 for p in (425, 690, 499)] == pytest.approx([11, 0.7, 4.6], rel=0.05)
    phases = [{"kind": "wear", "cycles": 1e5}, {"kind": "pitting", "cycles": 11e6}, {"kind": "wear", "cycles": 1e5}]
    wear = study_worm_wear(case(phases=phases))
    _, worn, pitted, last = wear.phases
    assert [pitted["estimate"], last["estimate"]] == [
        endurance_cycles(worn["p_mean"]),
        endurance_cycles(pitted["p_max"]),
    ]
    assert wear.wear_slope == pytest.approx(5 * (worn["backlash"] + last["backlash"] - pitted["backlash"]))
    assert wear.states[-1].shares.sum(axis=1) == pytest.approx(1)
