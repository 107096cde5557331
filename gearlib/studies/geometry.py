"""The geometry of a gear set; it runs for every case."""

from typing import Any

from gearlib import geometry as g
from gearlib.cases.case import Case
from gearlib.geometry.gears import PinionLoad
from gearlib.inputs import Table
from gearlib.machine.shafts import Housing
from gearlib.numerics import GEARS
from gearlib.studies.study import ByKind, Study, arguments, require

TABLES = ByKind[dict[str, type[Table]]](
    cylindrical=lambda: {"mesh": g.Mesh, "pinion": g.Gear, "wheel": g.Gear, "load": g.Load, "housing": Housing},
    rack=lambda: {"mesh": g.HelicalPitch, "pinion": g.Gear, "rack": g.Rack, "load": PinionLoad},
    bevel=lambda: {"mesh": g.BevelMesh, "pinion": g.BevelGear, "wheel": g.BevelGear, "load": g.Load},
    worm=lambda: {"mesh": g.WormMesh, "worm": g.Worm, "wheel": g.WormWheel, "load": g.WormLoad},
)


def absent_mate(case: Case) -> tuple[str, ...]:
    """The table of the gear that a case of one cylindrical gear leaves out."""
    described = [gear for gear in GEARS if case.holds(gear)]
    alone = case.kind == "cylindrical" and len(described) == 1 and "mesh.centre_distance" not in case
    return tuple(gear for gear in GEARS if gear not in described) if alone else ()


def lone_gear(case: Case) -> dict[str, Any]:
    if not absent_mate(case):
        return {}
    from gearlib.geometry.single import LoneGear

    return dict.fromkeys(GEARS, LoneGear)


def _has_losses(case: Case) -> bool:
    """Whether a study of this worm set computes its friction, which the forces must then share."""
    if case.kind != "worm" or not any(name in case.tables for name in ("worm_rating", "worm_contact", "worm_wear")):
        return False
    from gearlib.studies.worm_rating import LOSSES

    return not case.missing(LOSSES.items())


def study_geometry(case: Case) -> Any:
    """A `CylindricalPair`, `RackSet`, `BevelPair` or `WormSet`, by the kind of the case; or `OneGear`.

    Lengths are in mm, angles in degrees and forces in N. The example is the KHK Gear Technical Reference's.

    Examples
    --------
    >>> print(f"{gearlib.study_geometry(gearlib.load_case('shifted_spur')).a:.4f}")
    56.4999
    """
    require(case, STUDY)
    edition = "2013" if case.kind == "cylindrical" and case["iso6336.edition"] == "2019" else "1995"
    if absent := absent_mate(case):
        name = next(gear for gear in GEARS if gear not in absent)
        return g.one_gear(
            case.table("mesh", g.Mesh), case.table(name, lone_gear(case)[name]), name, tolerance_edition=edition
        )
    if _has_losses(case):
        from gearlib.studies.worm_rating import losses_of

        return losses_of(case).worms.finished()
    tables = arguments(case, TABLES[case.kind])
    if case.kind == "cylindrical":
        oil = case.values.get("lubricant.temperature")
        return g.cylindrical_pair(*tables[:4], tolerance_edition=edition, growth=tables[4].growth(oil))
    return getattr(g, {"rack": "rack_set", "bevel": "bevel_pair", "worm": "worm_set"}[case.kind])(*tables)


def _also_needs(case: Case) -> list[str]:
    turns = "load.speed" in case or (case.kind != "rack" and "load.wheel_speed" in case)
    lacking = ["load.speed"] if "load.power" in case and not turns else []
    sizes = ("worm.reference_diameter", "worm.diameter_quotient", "worm.lead_angle", "mesh.centre_distance")
    return lacking + ([" or ".join(sizes)] if case.kind == "worm" and not any(key in case for key in sizes) else [])


def _notebooks(case: Case) -> tuple[str, ...]:
    if absent_mate(case):
        return ("03_inspection",)
    return ("01_involute_geometry" if case.kind == "cylindrical" else "02_rack_bevel_worm",)


STUDY = Study(
    "geometry",
    "Geometry",
    TABLES,
    ByKind(
        cylindrical=lambda: g.CylindricalPair, rack=lambda: g.RackSet, bevel=lambda: g.BevelPair, worm=lambda: g.WormSet
    ),
    study_geometry,
    _notebooks,
    also_needs=_also_needs,
    does_without=absent_mate,
    instead=lone_gear,
)
