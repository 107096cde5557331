"""Pitting and root strength by ISO 6336."""

from gearlib.cases.case import Case
from gearlib.geometry import Mesh
from gearlib.rating.iso6336 import Duty, Lubricant, Method, RatedGear, Rating, rate, with_capacity
from gearlib.studies.study import Study, require

TABLES = {
    "mesh": Mesh,
    "pinion": RatedGear,
    "wheel": RatedGear,
    "load": Duty,
    "lubricant": Lubricant,
    "iso6336": Method,
}


def study_iso6336(case: Case, *, capacity: bool = True) -> Rating:
    """The rating of a case. Without `capacity` it skips the search for the permissible torques and the lives."""
    require(case, STUDY)
    rating = rate(
        case.table("mesh", Mesh),
        case.table("pinion", RatedGear),
        case.table("wheel", RatedGear),
        case.table("load", Duty),
        case.table("lubricant", Lubricant),
        case.table("iso6336", Method),
    )
    return with_capacity(rating) if capacity else rating


def ring_cutter(case: Case) -> list[str]:
    return ["wheel.cutter_teeth"] if case["mesh.internal"] and "wheel.cutter_teeth" not in case else []


STUDY = Study(
    "iso6336",
    "ISO 6336 load capacity",
    {"cylindrical": TABLES},
    {"cylindrical": Rating},
    study_iso6336,
    lambda case: ("05_iso6336_pitting", "06_iso6336_root"),
    covers=("pitting", "tooth breakage"),
    also_needs=ring_cutter,
)
