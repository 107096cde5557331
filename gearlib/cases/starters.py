"""The case from which `gearlib new` starts for each kind of gear set."""

from dataclasses import replace
from typing import Any

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.cases.reading import load_case, shipped_cases
from gearlib.cases.values import parsed
from gearlib.cases.writing import template

_STARTERS = {
    "cylindrical": "helical_reducer",
    "rack": "rack_drive",
    "bevel": "bevel_drive",
    "worm": "worm_reducer",
    "gearbox": "two_stage_reducer",
}


def starter_text(kind: str) -> str:
    path = shipped_cases()[_STARTERS[parsed("kind", schema.TOP["kind"], kind)]]
    return template(load_case(path).to_dict())


def blank_stage(kind: str) -> dict[str, Any]:
    """A stage that can be rated as it is, without its shafts."""
    name = _STARTERS.get(kind, "winch_planetary")
    document = load_case(shipped_cases()[name]).to_dict()
    stage = document["stage"][0] | {"iso6336": {}} if "stage" in document else document
    tables = {key: part for key, part in stage.items() if key not in ("format", "title", "load", "lubricant")}
    tables["mesh"].pop("centre_distance", None)
    return {
        key: tables[key] for key in tables if key not in schema.STUDIES or key in ("iso6336", "iso10300", "worm_rating")
    }


def blank_case(kind: str) -> Case:
    """For a form: without the values that would stand in the way of other teeth."""
    fixing = ("title", "mesh.centre_distance", "pinion.thickness_allowance", "wheel.thickness_allowance")
    case = load_case(shipped_cases()[_STARTERS[kind]])
    return replace(case.without(*(key for key in fixing if key in case.values)), name="case", files=())
