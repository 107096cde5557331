"""A panel shows no pass that `calculate` does not give."""

import pytest

import gearlib
from gearlib.views import agma, iso6336, lubrication

SCATTER = {"housing.deflection": {"distribution": "normal", "mean": 0, "sd": 40}}
STALL = {"spectrum.bins": [{"torque": 5000, "hours": 100}, {"torque": 60000, "speed": 0, "hours": 0}]}
OVERLOAD = {"spectrum.bins": [{"torque": 3000, "hours": 100}], "lubricant.scuffing_stage": 14}


@pytest.mark.parametrize(
    ("panel", "name", "changes"),
    [
        (lambda case: iso6336.panel(case, "root"), "iso_tr_example1", SCATTER),
        (lambda case: iso6336.panel(case, "pitting"), "iso_tr_example1", STALL),
        (agma.panel, "helical_reducer", SCATTER | {"agma.quality": 11, "load.power": 10}),
    ],
)
def test_a_failed_check_fails_the_panel(panel, name, changes):
    case = gearlib.load_case(name, changes)
    assert panel(case.without("housing", "spectrum")).frame.passed and not panel(case).frame.passed


def test_the_oils_panel_has_the_verdict_of_the_whole_case():
    case = gearlib.load_case("test_rig", OVERLOAD | {"iso6336": {}})
    results = gearlib.calculate(case)
    assert (
        f"{sum(not check.passed for check in results.checks) - 1} more checks fail"
        in lubrication.panel(case).frame.verdict
    )
