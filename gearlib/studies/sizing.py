"""The beam formula, Lewis and Hertz."""

from gearlib.cases.case import Case
from gearlib.errors import Findings
from gearlib.machine.gears import LoadedGear, materials_of
from gearlib.numerics import GEARS, each
from gearlib.rating.sizing import Allowable, Sizing, SizingLoad, size
from gearlib.studies import geometry
from gearlib.studies.study import Study, require


def _has_materials(case: Case) -> bool:
    return any(case.holds(f"{gear}.material") for gear in GEARS)


def study_sizing(case: Case) -> Sizing:
    """A first size: the module, in mm, that the beam formula asks for, with Lewis's and Hertz's stresses in MPa.

    Examples
    --------
    >>> print(gearlib.study_sizing(gearlib.load_case("lecture_pair")).m_standard)
    4.0
    """
    require(case, STUDY)
    materials = None
    if _has_materials(case):
        materials = materials_of(each(lambda gear: case.table(gear, LoadedGear).checked(gear, Findings()), GEARS))
    if case["sizing.loading"] == "repeated" and any(case[f"{gear}.reversed_bending"] for gear in GEARS):
        case = case.with_values({"sizing.loading": "reversed"})
    return size(
        geometry.study_geometry(case), case.table("load", SizingLoad), case.table("sizing", Allowable), materials
    )


def _also_needs(case: Case) -> list[str]:
    if _has_materials(case):
        return case.missing((gear, LoadedGear) for gear in GEARS)
    stresses = ("sizing.allowable_stress", "sizing.strength")
    return [] if any(key in case for key in stresses) else [" or ".join(stresses)]


STUDY = Study(
    "sizing",
    "First sizing",
    {"cylindrical": geometry.TABLES["cylindrical"] | {"load": SizingLoad, "sizing": Allowable}},
    {"cylindrical": Sizing},
    study_sizing,
    lambda case: ("04_lewis_hertz_agma",),
    also_needs=_also_needs,
)
