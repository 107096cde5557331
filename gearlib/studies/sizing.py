"""The beam formula, Lewis and Hertz."""

from gearlib.cases.case import Case
from gearlib.errors import Findings
from gearlib.geometry.gears import Mesh
from gearlib.inputs import Table
from gearlib.machine.gears import LoadedGear, materials_of
from gearlib.numerics import GEARS, each
from gearlib.rating.sizing import (
    Allowable,
    Sizing,
    SizingLoad,
    UnsizedMesh,
    UnsizedPinion,
    UnsizedWheel,
    size,
    size_for_load,
)
from gearlib.studies import geometry
from gearlib.studies.study import Study, arguments, require

_UNSIZED: dict[str, type[Table]] = {"mesh": UnsizedMesh, "pinion": UnsizedPinion, "wheel": UnsizedWheel}


def seeks_module(case: Case) -> bool:
    return case.kind == "cylindrical" and not any(f"mesh.{key}" in case for key in Mesh.ANY_OF[0])


def _has_materials(case: Case) -> bool:
    return any(case.holds(f"{gear}.material") for gear in GEARS)


def study_sizing(case: Case) -> Sizing:
    """A first size: the module, in mm, that the beam formula asks for, with Lewis's and Hertz's stresses in MPa.

    A case without a module needs only the pinion's teeth, the load and an allowable stress or a material.

    Examples
    --------
    >>> print(gearlib.study_sizing(gearlib.load_case("lecture_pair")).m_standard)
    4.0
    >>> load = {"pinion.teeth": 20, "load.torque": 100, "sizing.allowable_stress": 150}
    >>> print(f"{gearlib.study_sizing(gearlib.load_case({'kind': 'cylindrical'}, load)).m_required:.2f}")
    3.32
    """
    require(case, STUDY)
    if case["sizing.loading"] == "repeated" and any(case[f"{gear}.reversed_bending"] for gear in GEARS):
        case = case.with_values({"sizing.loading": "reversed"})
    if seeks_module(case):
        return size_for_load(*arguments(case, _UNSIZED | {"load": SizingLoad, "sizing": Allowable}))
    materials = None
    if _has_materials(case):
        materials = materials_of(each(lambda gear: case.table(gear, LoadedGear).checked(gear, Findings()), GEARS))
    return size(
        geometry.study_geometry(case), case.table("load", SizingLoad), case.table("sizing", Allowable), materials
    )


def _also_needs(case: Case) -> list[str]:
    if _has_materials(case):
        return [] if seeks_module(case) else case.missing((gear, LoadedGear) for gear in GEARS)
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
    instead=lambda case: _UNSIZED if seeks_module(case) else {},
)
