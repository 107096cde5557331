"""Caliper, span and ball sizes."""

from gearlib.cases.case import Case
from gearlib.geometry import Gauges, Inspection, inspect
from gearlib.studies import geometry
from gearlib.studies.study import Study, require

KINDS = ("cylindrical", "rack")


def study_inspection(case: Case) -> Inspection:
    """The sizes, in mm, by which a tooth's thickness is checked: by caliper, over k teeth, and over balls or pins.

    Examples
    --------
    >>> print(f"{gearlib.study_inspection(gearlib.load_case('inspection_helical')).W_k.pinion:.2f}")
    154.17
    """
    require(case, STUDY)
    return inspect(geometry.study_geometry(case), case.table("inspection", Gauges))


STUDY = Study(
    "inspection",
    "Inspection",
    {kind: geometry.TABLES[kind] | {"inspection": Gauges} for kind in KINDS},
    dict.fromkeys(KINDS, Inspection),
    study_inspection,
    lambda case: ("03_inspection",),
    takes_arrays=False,
    does_without=geometry.absent_mate,
    instead=geometry.lone_gear,
)
