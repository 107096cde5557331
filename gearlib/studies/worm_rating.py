"""Efficiency, pitting and wear of a worm set after ISO/TR 14521."""

from gearlib.cases.case import Case
from gearlib.geometry import WormMesh
from gearlib.inputs import Table
from gearlib.rating.iso14521 import Method, RatedWheel, RatedWorm, WormDuty, WormOil, WormRating, rate
from gearlib.rating.iso14521.inputs import LoadedWorm, OilSupply
from gearlib.rating.iso14521.losses import losses
from gearlib.studies.study import Study, arguments, require

TABLES: dict[str, type[Table]] = {
    "mesh": WormMesh,
    "worm": RatedWorm,
    "wheel": RatedWheel,
    "load": WormDuty,
    "lubricant": WormOil,
    "worm_rating": Method,
}
LOSSES: dict[str, type[Table]] = TABLES | {"load": LoadedWorm, "lubricant": OilSupply}


def losses_of(case: Case) -> WormRating:
    """The friction and the torques, which every study of the set shares."""
    return losses(*arguments(case, LOSSES))


def study_worm_rating(case: Case) -> WormRating:
    """Rate a worm set by ISO/TR 14521: its efficiency, and its safeties against pitting, wear and tooth breakage.

    Examples
    --------
    >>> print(f"{gearlib.study_worm_rating(gearlib.load_case('worm_reducer')).eta:.2f}")
    0.84
    """
    require(case, STUDY)
    return rate(*arguments(case, TABLES))


STUDY = Study(
    "worm_rating",
    "Worm rating by ISO/TR 14521",
    {"worm": TABLES},
    {"worm": WormRating},
    study_worm_rating,
    lambda case: ("11_worm_contact",),
    covers=("pitting", "tooth breakage"),
)
