"""Pitting and root strength by ISO 6336."""

from gearlib.cases.case import Case
from gearlib.geometry import Mesh
from gearlib.rating.iso6336 import Duty, Lubricant, Method, RatedGear, Rating, rate, with_capacity
from gearlib.rating.materials import needs_hardness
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
    rating = rating_of(case)
    return with_capacity(rating) if capacity else rating


def rating_of(case: Case) -> Rating:
    """For a case that is known to have its inputs."""
    return rate(
        case.table("mesh", Mesh),
        case.table("pinion", RatedGear),
        case.table("wheel", RatedGear),
        case.table("load", Duty),
        case.table("lubricant", Lubricant),
        case.table("iso6336", Method),
    )


def also_needs(case: Case) -> list[str]:
    lacking = ["wheel.cutter_teeth"] if case["mesh.internal"] and "wheel.cutter_teeth" not in case else []
    for key in ("pinion.material", "wheel.material"):
        settled = f"{key}.hardness" in case or (f"{key}.contact_limit" in case and f"{key}.bending_limit" in case)
        if not settled and needs_hardness(case[f"{key}.family"], case[f"{key}.quality"]):
            lacking.append(f"{key}.hardness")
    return lacking


STUDY = Study(
    "iso6336",
    "ISO 6336 load capacity",
    {"cylindrical": TABLES},
    {"cylindrical": Rating},
    study_iso6336,
    lambda case: ("05_iso6336_pitting", "06_iso6336_root"),
    covers=("pitting", "tooth breakage"),
    also_needs=also_needs,
)
