"""Micropitting by the thickness of the oil film."""

from gearlib.cases.case import Case
from gearlib.rating.iso6336 import Rating
from gearlib.rating.lubrication.micropitting import Micropitting, MicropittingMethod, micropitting
from gearlib.studies import iso6336
from gearlib.studies.scuffing import NOTEBOOKS, needs_of_the_oil, rating_at_the_limits
from gearlib.studies.study import Study, require


def study_micropitting(case: Case) -> Micropitting:
    """The thinnest oil film in µm, and the safety against micropitting, by method B of ISO/TR 15144-1. The case gives
    the oil's temperature and its micropitting stage.

    Examples
    --------
    >>> found = gearlib.study_micropitting(gearlib.load_case("wind_turbine_stage"))
    >>> print(f"{found.h_min:.2f} µm at {found.point}")
    0.63 µm at A
    """
    require(case, STUDY)
    return on_rating(case, rating_at_the_limits(case))


def on_rating(case: Case, rating: Rating) -> Micropitting:
    return micropitting(rating, case.table("micropitting", MicropittingMethod), iso6336.spectrum_of(case))


STUDY = Study(
    "micropitting",
    "Micropitting by ISO/TR 15144-1",
    {"cylindrical": iso6336.TABLES | {"micropitting": MicropittingMethod}},
    {"cylindrical": Micropitting},
    study_micropitting,
    lambda case: NOTEBOOKS,
    covers=("micropitting",),
    also_needs=lambda case: needs_of_the_oil(case, *["micropitting_stage"] * ("micropitting.lambda_GFP" not in case)),
)
