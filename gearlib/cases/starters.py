"""The case from which `gearlib new` starts for each kind of gear set."""

from gearlib.cases import schema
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
