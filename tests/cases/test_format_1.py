"""Cases as the first release stored them. These files stand for those that users have kept: never write them anew.

`results.json` holds regression values: what that release computed for them.
"""

import json
import tomllib

import pytest

import gearlib
from tests.helpers import ROOT

FOLDER = ROOT / "tests" / "files" / "cases_format_1"
RESULTS = json.loads((FOLDER / "results.json").read_text("utf-8"))


@pytest.mark.parametrize("name", RESULTS)
def test_a_stored_case_opens_whole_and_gives_what_it_gave(name):
    case = gearlib.load_case(FOLDER / f"{name}.toml")
    assert gearlib.load_case(tomllib.loads(case.to_toml())).given == case.given
    for study, expected in RESULTS[name].items():
        options = {"design_for_target": False} if study == "reliability" else {}
        sheet = getattr(gearlib, f"study_{study}")(
            case.without("misalignment.optimise") if "misalignment" in case.tables else case, **options
        )
        for key, value in expected.items():
            assert getattr(sheet, key) == pytest.approx(value, rel=1e-4), f"{study}.{key}"
