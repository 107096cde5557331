"""Whatever a case describes, its note can be made, and shows every result that a check rests on."""

import gearlib
from tests.helpers import note_of
from tests.verdicts.machines import BINS, PLAIN, SHAFTS, WORM, machine

RATED = {"inspection": {}, "sizing": {}, "agma.quality": 10, "iso6336": {}}


def test_a_fully_described_pair():
    duty = {"load.peak_torque": 900, "spectrum.bins": [BINS[0], {"torque": -150, "share": 90}]}
    flanks = {"pinion.flank": {"lead_crowning": 8, "helix_slope": 5}, "mesh.centre_distance_tolerance": 0.02}
    note = note_of(machine(PLAIN, RATED, SHAFTS, duty, flanks))
    for row in (
        "Static safety of the root",
        "from the wheel's shaft",
        "Size over pins",
        "at the top of the life curve",
    ):
        assert row in note
    assert "Backlash in service" in note.partition("Inputs and assumptions")[0]


def test_the_first_page_lists_what_was_not_used():
    note = note_of(machine(PLAIN, {"iso6336": {}, "lubricant.density": 880}))
    first_page = note.partition("Inputs and assumptions")[0]
    assert "Given, but not used" in first_page
    assert "only the viscosity at 40" in first_page


def test_one_gear():
    alone = {"mesh": {"module": 2, "helix_angle": 20}, "wheel": {"teeth": 41, "face_width": 30}, "inspection": {}}
    assert "Size over pins" in note_of(gearlib.load_case({"kind": "cylindrical", **alone}))


def test_a_worm_set_with_its_shaft_and_a_peak():
    note = note_of(machine(WORM, {"worm_rating": {}, "worm.shaft": {"span": 170}, "load.peak_wheel_torque": 900}))
    assert "Deflection of the worm" in note
    assert "Peak torque at the wheel" in note
