import pypdf
import pytest

import gearlib

LOAD = gearlib.load_case(
    {"kind": "cylindrical"}, {"pinion.teeth": 20, "load.torque": 100, "sizing.allowable_stress": 150}
)


@pytest.mark.parametrize(
    "changes",
    [{}, {"pinion.face_width": 25}, {"mesh.helix_angle": 25}, {"wheel.teeth": 50, "load.wheel_torque": 400}],
)
def test_gears_of_the_module_found_are_stressed_to_the_allowable(changes):
    case = LOAD.with_values(changes)
    m = gearlib.calculate(case)["sizing"].m_required
    b = case["pinion.face_width"] or 10 * m
    drawn = case.with_values({"mesh.module": m, "wheel.teeth": 50, "pinion.face_width": b, "wheel.face_width": b})
    assert gearlib.study_sizing(drawn).sigma_beam == pytest.approx(150)


def test_it_passes_nothing_and_lists_what_it_leaves():
    results = gearlib.calculate(LOAD.with_values({"mesh.centre_distance": 100, "pinion.profile_shift": 0.3}))
    assert results.checks == []
    assert {key for entry in results.unused for key in entry.keys} == {"mesh.centre_distance", "pinion.profile_shift"}


def test_a_rating_still_needs_a_module():
    with pytest.raises(gearlib.InputError, match=r"mesh\.module"):
        gearlib.calculate(LOAD, ["sizing", "iso6336"])


def test_it_has_a_note(tmp_path):
    (path,) = gearlib.reports.write_report(LOAD, tmp_path, ["pdf"])
    assert "3.316" in pypdf.PdfReader(path).pages[0].extract_text()


def test_duysinx_takes_the_geometry_factor_at_the_pitch_point():
    """His closed form gives 0.121 and 924 MPa for this pair."""
    rating = gearlib.study_agma(gearlib.load_case("lecture_pair"))
    assert (rating.I_lecture, rating.sigma_H_lecture.pinion) == pytest.approx((0.121, 924), rel=0.005)
