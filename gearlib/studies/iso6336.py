"""Pitting and root strength by ISO 6336."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any, cast

from gearlib.cases.case import Case
from gearlib.geometry import HelicalPitch, Mesh
from gearlib.inputs import Table
from gearlib.machine.materials import needs_hardness
from gearlib.rating.iso6336 import Duty, Housing, Lubricant, Method, RatedGear, Rating, Spectrum, with_capacity
from gearlib.rating.iso6336.design import Design
from gearlib.studies.study import ByKind, Study, arguments, require

TABLES: dict[str, type[Table]] = {
    "mesh": Mesh,
    "pinion": RatedGear,
    "wheel": RatedGear,
    "load": Duty,
    "lubricant": Lubricant,
    "iso6336": Method,
    "housing": Housing,
}


def design_of(case: Case, tables: Mapping[str, type[Table]] = TABLES) -> Design:
    """The machine and the choices of ISO 6336, for a case that is known to have them."""
    *machine, method, housing = arguments(case, tables)
    # The gears have these by now, and a search or a simulation must find each in one place.
    method = method.replaced(**dict.fromkeys(("bearing_span", "pinion_offset", "shaft_diameter", "tip_relief")))
    return Design._make((*machine, method, housing, spectrum_of(case)))


def spectrum_of(case: Case) -> Spectrum | None:
    return case.table("spectrum", Spectrum) if "spectrum" in case.tables else None


def study_iso6336(case: Case, *, capacity: bool = True) -> Rating:
    """The rating of a cylindrical pair or a rack set. Without `capacity` it skips the search for the permissible
    torques and the lives.

    It gives the contact and root stresses in MPa, and their safeties. The example is ISO/TR 6336-30's first.

    Examples
    --------
    >>> rating = gearlib.study_iso6336(gearlib.load_case("iso_tr_example1"))
    >>> print(f"{rating.sigma_H.pinion:.0f} MPa, S_H {rating.S_H.pinion:.3f}")
    1301 MPa, S_H 1.029
    """
    require(case, STUDY)
    rating = rating_of(case)
    return with_capacity(rating) if capacity else rating


def rating_of(case: Case) -> Rating:
    if case.kind == "rack":
        return cast(Rating, _racks().rate_rack(*arguments(case, STUDY.tables(case))))
    return design_of(case).rated()


def _racks() -> Any:
    return import_module("gearlib.rating.iso6336.rack")


def _tables_of_a_rack() -> dict[str, type[Table]]:
    machine = {"mesh": HelicalPitch, "pinion": RatedGear, "rack": _racks().RatedRack, "load": _racks().RackDuty}
    return machine | {"lubricant": Lubricant, "iso6336": Method}


def spectrum_needs(case: Case) -> list[str]:
    return case.missing([("spectrum", Spectrum)] if "spectrum" in case.tables else [])


def also_needs(case: Case) -> list[str]:
    if case.stages:  # whose own cases are asked
        return spectrum_needs(case)
    is_ring = case.kind == "cylindrical" and case["mesh.internal"]
    lacking = ["wheel.cutter_teeth"] if is_ring and "wheel.cutter_teeth" not in case else []
    for key in ("pinion.material", "rack.material" if case.kind == "rack" else "wheel.material"):
        settled = f"{key}.hardness" in case or (f"{key}.contact_limit" in case and f"{key}.bending_limit" in case)
        if not settled and needs_hardness(case[f"{key}.family"], case[f"{key}.quality"]):
            lacking.append(f"{key}.hardness")
    return lacking + spectrum_needs(case)


STUDY = Study(
    "iso6336",
    "ISO 6336 load capacity",
    ByKind(cylindrical=lambda: TABLES, rack=_tables_of_a_rack),
    {"cylindrical": Rating, "rack": Rating},
    study_iso6336,
    lambda case: ("05_iso6336_pitting", "06_iso6336_root") if case.kind == "cylindrical" else ("02_rack_bevel_worm",),
    covers=("pitting", "tooth breakage"),
    also_needs=also_needs,
    brings=lambda case: ("spectrum",) if "spectrum" in case.tables else (),
)
