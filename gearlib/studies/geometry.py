"""The geometry of a gear set; it runs for every case."""

from typing import Any

from gearlib import geometry as g
from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.geometry.gears import PinionLoad
from gearlib.inputs import Table
from gearlib.studies.study import Study, arguments, require

TABLES: dict[str, dict[str, type[Table]]] = {
    "cylindrical": {"mesh": g.Mesh, "pinion": g.Gear, "wheel": g.Gear, "load": g.Load},
    "rack": {"mesh": g.HelicalPitch, "pinion": g.Gear, "rack": g.Rack, "load": PinionLoad},
    "bevel": {"mesh": g.BevelMesh, "pinion": g.BevelGear, "wheel": g.BevelGear, "load": g.Load},
    "worm": {"mesh": g.WormMesh, "worm": g.Worm, "wheel": g.WormWheel, "load": g.WormLoad},
}


def study_geometry(case: Case) -> Any:
    """A `CylindricalPair`, `RackSet`, `BevelPair` or `WormSet`, by the kind of the case."""
    require(case, STUDY)
    tables = arguments(case, TABLES[case.kind])
    if case.kind == "cylindrical":
        return g.cylindrical_pair(*tables, tolerance_edition="2013" if case["iso6336.edition"] == "2019" else "1995")
    build: Any = {"rack": g.rack_set, "bevel": g.bevel_pair, "worm": g.worm_set}[case.kind]
    sheet = build(*tables)
    unused = [key for key in case.values if key in schema.for_the_record(case.kind, key.partition(".")[0])]
    sheet.findings.warn(
        bool(unused), "unused_input", "No study of this kind of gear set uses {keys}.", keys=", ".join(unused)
    )
    return sheet


def _also_needs(case: Case) -> list[str]:
    lacking = ["load.speed"] if "load.power" in case and "load.speed" not in case else []
    sizes = ("worm.reference_diameter", "worm.lead_angle", "mesh.centre_distance")
    return lacking + ([" or ".join(sizes)] if case.kind == "worm" and not any(key in case for key in sizes) else [])


STUDY = Study(
    "geometry",
    "Geometry",
    TABLES,
    {"cylindrical": g.CylindricalPair, "rack": g.RackSet, "bevel": g.BevelPair, "worm": g.WormSet},
    study_geometry,
    lambda case: ("01_involute_geometry" if case.kind == "cylindrical" else "02_rack_bevel_worm",),
    also_needs=_also_needs,
)
