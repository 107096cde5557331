"""Bending and contact strength by AGMA."""

from gearlib.cases.case import Case
from gearlib.geometry import Mesh
from gearlib.rating.agma import AgmaRating, LoadedGear, Method, rate
from gearlib.rating.duty import Duty, Lubricant
from gearlib.studies.study import Study, require


def study_agma(case: Case) -> AgmaRating:
    require(case, STUDY)
    return rate(
        case.table("mesh", Mesh),
        case.table("pinion", LoadedGear),
        case.table("wheel", LoadedGear),
        case.table("load", Duty),
        case.table("agma", Method),
        case.table("lubricant", Lubricant) if "lubricant.viscosity" in case else None,
    )


STUDY = Study(
    "agma",
    "AGMA load capacity",
    {"cylindrical": {"mesh": Mesh, "pinion": LoadedGear, "wheel": LoadedGear, "load": Duty, "agma": Method}},
    {"cylindrical": AgmaRating},
    study_agma,
    lambda case: ("04_lewis_hertz_agma",),
    covers=("pitting", "tooth breakage"),
)
