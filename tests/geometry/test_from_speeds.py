import numpy as np
import pytest

import gearlib
from gearlib import geometry


@pytest.mark.parametrize(
    ("kind", "speeds", "form"),
    [
        ("cylindrical", (1450, 410), {}),
        ("cylindrical", (1450, 410), {"teeth": 21, "helix_angle": 20}),
        ("cylindrical", (1450, 410), {"centre_distance": 125}),
        ("cylindrical", (500, 1500), {"centre_distance": 125, "helix_angle": 15}),
        ("bevel", (900, 300), {"shaft_angle": 60}),
        ("bevel", (300, 900), {"teeth": 18}),
        ("worm", (1450, 48), {}),
        ("worm", (1450, 145), {"centre_distance": 63}),
    ],
)
def test_the_gears_turn_at_the_speeds_and_close_the_distance(kind, speeds, form):
    gears = gearlib.study_geometry(gearlib.case_for_speeds(*speeds, 2.5, kind, **form))
    assert sorted(gears.n) == pytest.approx(sorted(speeds), rel=0.02)
    assert (gears.driver == "wheel") == (speeds[1] > speeds[0])
    assert gears.to_dict().get("a") == pytest.approx(form.get("centre_distance", gears.to_dict().get("a")))
    assert gears.z[0] == form.get("teeth", gears.z[0])


@pytest.mark.parametrize(
    ("kind", "form"),
    [
        ("bevel", {"centre_distance": 90}),
        ("worm", {"helix_angle": 9}),
        ("cylindrical", {"teeth": 20, "centre_distance": 90}),
    ],
)
def test_an_argument_that_cannot_be_used_is_refused(kind, form):
    with pytest.raises(gearlib.InputError, match=next(iter(form))):
        gearlib.case_for_speeds(1450, 410, 2.5, kind, **form)


def test_the_command_prints_a_case_that_runs(command, tmp_path):
    (tmp_path / "a.toml").write_text(command("new", "worm", "--speeds", "1450", "48", "--module", "4").out, "utf-8")
    assert gearlib.study_geometry(gearlib.load_case(tmp_path / "a.toml")).z == (2, 60)
    assert "--module" in command("new", "--speeds", "1450", "48").err


def test_approach_and_recess_change_places_with_the_driver():
    """Closed form: each tip's roll length less that of the pitch point."""
    pair = gearlib.study_geometry(case := gearlib.load_case("helical_reducer"))
    by_tip = np.sqrt(np.square(pair.r_a) - np.square(pair.r_b)) - np.multiply(
        pair.r_b, np.tan(np.radians(pair.alpha_wt))
    )
    back = gearlib.study_geometry(case.with_values({"load.driver": "wheel"}))
    assert [pair.g_a, pair.g_f, back.g_f, back.g_a] == pytest.approx([*by_tip, *by_tip])


@pytest.mark.parametrize(("hand", "twist"), [("right", 1), ("left", -1)])
@pytest.mark.parametrize(("driver", "resisting"), [("pinion", -1), ("wheel", 1)])
def test_the_thrust_is_square_to_the_helix(hand, twist, driver, resisting):
    """The pinion spins about +z. Its helix runs along (twist · tan β, 1) in (forward, z), and the force is normal to
    it.
    """
    forward = resisting
    along_z = -twist * forward
    pair = gearlib.study_geometry(gearlib.load_case("helical_reducer", {"mesh.hand": hand, "load.driver": driver}))
    assert pair.thrust == ("with the spin" if along_z > 0 else "against the spin",) * 2


def test_a_gear_is_gauged_from_its_module_and_teeth_alone():
    """Melih and Ounadjela's caliper example."""
    results = gearlib.calculate(
        gearlib.load_case({"kind": "cylindrical"}, {"mesh.module": 2, "pinion.teeth": 40}), "inspection"
    )
    assert (results["inspection"].h_chordal, results["inspection"].s_chordal) == pytest.approx((2.03, 3.14), abs=0.005)
    assert "assumed_width" in [warning.code for warning in results.warnings]


def test_the_renard_series_is_that_of_table_lii():
    assert [geometry.next_standard_module(m, "renard") for m in (0.55, 0.77)] == [0.6, 0.8]
