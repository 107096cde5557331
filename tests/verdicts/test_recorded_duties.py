"""What a record of torques holds beside its turns at each level, and that a verdict must not lose."""

import numpy as np
import pandas as pd
import pytest

import gearlib
from tests.gearbox.trains import as_gearbox, failed


def record(torque, speed):
    return gearlib.read_series(
        pd.DataFrame({"time (s)": 0.1 * np.arange(len(torque)), "torque": torque, "speed": speed})
    )


def test_a_search_does_not_pass_over_a_stall():
    bins = record([90] * 95 + [3000] * 5, [1450] * 95 + [0] * 5)
    duty = gearlib.load_case("reducer_search", {"spectrum.bins": bins, "search.modules": [3]})
    assert failed(duty) == ["A peak torque that covers the loads at rest"]


def test_a_torque_that_swings_at_rest_tires_the_teeth():
    """Each way it comes 25 times in one stop, of which the first is the peak."""
    swinging, held = ([200] * 50 + at_rest for at_rest in ([1000, -1000] * 25, [1000] * 50))
    bins = record(swinging, speed := [1450] * 50 + [0] * 50)
    assert (60 * bins.hours * bins.speed)[abs(bins.torque) == 1000].tolist()[:2] == pytest.approx([24, 24])
    assert bins.hours.sum() == pytest.approx(10 / 3600)
    case = gearlib.load_case("helical_reducer", {"load.peak_torque": 1000})
    assert "Root of the pinion, under the spectrum" in failed(case.with_values({"spectrum.bins": bins}))
    assert not failed(case.with_values({"spectrum.bins": record(held, speed)}))


@pytest.mark.parametrize("form", [lambda case: case, as_gearbox])
def test_the_oil_film_and_the_flash_are_those_of_a_levels_extreme_speeds(form):
    def safeties(bins):
        results = gearlib.calculate(form(gearlib.load_case("test_rig", {"spectrum.bins": bins})))
        return [check.value for check in results.checks if not check.why]

    rows = [{"torque": 800, "speed": speed, "share": 50} for speed in (200, 5800)]
    assert safeties(record([800] * 100, [200] * 50 + [5800] * 50)) == pytest.approx(safeties(rows))
    assert safeties(rows) != pytest.approx(safeties([{"torque": 800, "speed": 3000, "share": 100}]))


@pytest.mark.parametrize(
    "bins",
    [
        [{"torque": 10, "speed": 3000, "share": 100, "slowest": 0.5, "fastest": 8}],
        [{"torque": 10, "speed": speed, "share": 50} for speed in (1500, 24000)],
    ],
)
def test_a_bevel_that_is_too_fast_at_any_level_fails(bins):
    case = gearlib.load_case("bevel_drive", {"spectrum.bins": bins})
    assert failed(case) == ["Speed within ISO 10300"]
    assert gearlib.calculate(case.with_values({"load.life": np.array([1e3, 1e4])})).passed.tolist() == [False, False]


def test_the_oil_warms_at_a_levels_highest_speed():
    def theta(*bins):
        keys = {"spectrum.bins": list(bins), "losses": {"area": 0.35, "other_losses": 0}}
        return gearlib.study_losses(gearlib.load_case("helical_reducer", keys)).theta_oil

    level = {"torque": 200, "share": 100}
    assert theta(level | {"speed": 1450, "slowest": 0.5, "fastest": 2}) == pytest.approx(theta(level | {"speed": 2900}))


def test_a_unit_that_changes_far_down_a_long_record_is_read(tmp_path):
    rows = "".join(f"{n},{'5,kNm' if n > 19_900 else '100,Nm'}\n" for n in range(20_000))
    (tmp_path / "log.csv").write_text("time,torque,unit\n" + rows, "utf-8")
    assert gearlib.read_series(tmp_path / "log.csv").torque.max() == 5000


@pytest.mark.parametrize(
    ("torque", "speed", "expected"), [(90, -700, ["Loaded flanks that are known"]), (-90, -700, []), (90, 700, [])]
)
def test_a_reversal_that_only_the_speed_shows_is_not_taken_for_running_one_way(torque, speed, expected):
    bins = [{"torque": 100, "hours": 100}, {"torque": torque, "speed": speed, "hours": 100}]
    assert failed(gearlib.load_case("helical_reducer", {"spectrum.bins": bins})) == expected
