"""The geometry of a gear set; it runs for every case."""

from gearlib.cases.case import Case
from gearlib.geometry import CylindricalPair, Gear, Load, Mesh, cylindrical_pair
from gearlib.rating.iso6336 import Method
from gearlib.studies.study import Study, require


def study_geometry(case: Case) -> CylindricalPair:
    """Dimensions and contact; with a load, speeds and forces; with accuracy classes, tolerances."""
    require(case, STUDY)
    return cylindrical_pair(
        case.table("mesh", Mesh),
        case.table("pinion", Gear),
        case.table("wheel", Gear),
        case.table("load", Load),
        tolerance_edition=case.table("iso6336", Method).tolerance_edition,
    )


STUDY = Study(
    "geometry",
    "Geometry",
    {"cylindrical": {"mesh": Mesh, "pinion": Gear, "wheel": Gear, "load": Load}},
    {"cylindrical": CylindricalPair},
    study_geometry,
    lambda case: ("01_involute_geometry",),
)
