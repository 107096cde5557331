"""The case from which `gearlib new` starts for each kind of gear set."""

from dataclasses import replace

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.cases.reading import load_case, shipped_cases
from gearlib.cases.values import parsed
from gearlib.cases.writing import template

_STARTERS = {
    "cylindrical": "helical_reducer",
    "rack": "helical_rack",
    "bevel": "straight_bevel",
    "worm": "worm_reducer",
}


def starter_text(kind: str) -> str:
    path = shipped_cases()[_STARTERS[parsed("kind", schema.TOP["kind"], kind)]]
    return template(load_case(path).to_dict())


def blank_case(kind: str) -> Case:
    """For a form: without the values that would stand in the way of other teeth."""
    fixing = ("title", "mesh.centre_distance", "pinion.thickness_allowance", "wheel.thickness_allowance")
    case = load_case(shipped_cases()[_STARTERS[kind]])
    return replace(case.without(*(key for key in fixing if key in case.values)), name="case", files=())
