"""Pitting and root strength of straight bevel gears by ISO 10300."""

from typing import Any

from gearlib.cases.case import Case
from gearlib.geometry import BevelMesh
from gearlib.inputs import Table
from gearlib.rating.iso6336 import Duty, Lubricant, with_capacity
from gearlib.rating.iso10300.chain import rate
from gearlib.rating.iso10300.inputs import Method, RatedBevelGear
from gearlib.rating.iso10300.sheet import BevelRating
from gearlib.studies import iso6336
from gearlib.studies.study import Study, arguments, require

TABLES: dict[str, type[Table]] = {
    "mesh": BevelMesh,
    "pinion": RatedBevelGear,
    "wheel": RatedBevelGear,
    "load": Duty,
    "lubricant": Lubricant,
    "iso10300": Method,
}


def rating_of(case: Case) -> Any:
    return rate(*arguments(case, TABLES))


def study_iso10300(case: Case) -> Any:
    """Rate a straight bevel pair by ISO 10300, method B1: the stresses in MPa, their safeties, the permissible torque
    and the life.

    Examples
    --------
    >>> print(f"{gearlib.study_iso10300(gearlib.load_case('bevel_drive')).K_Hbeta:.2f}")
    1.65
    """
    require(case, STUDY)
    return with_capacity(rating_of(case))


STUDY = Study(
    "iso10300",
    "ISO 10300 load capacity",
    {"bevel": TABLES},
    {"bevel": BevelRating},
    study_iso10300,
    lambda case: ("02_rack_bevel_worm",),
    covers=iso6336.STUDY.covers,
    also_needs=iso6336.also_needs,
    brings=iso6336.STUDY.brings,
)
