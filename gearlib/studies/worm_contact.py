"""The contact pattern, pressures and transmission error of a worm set."""

import functools
from typing import Any

from threadpoolctl import threadpool_limits

from gearlib.cases.case import Case
from gearlib.errors import Findings
from gearlib.rating.iso14521 import WormRating
from gearlib.studies.cache import cached
from gearlib.studies.study import Study, require
from gearlib.studies.worm_rating import LOSSES, losses_of
from gearlib.worm import bending
from gearlib.worm.contact import LoadedMesh
from gearlib.worm.flank import Drive
from gearlib.worm.mounting import loaded_mesh
from gearlib.worm.pattern import contact_pattern
from gearlib.worm.sheets import ContactModel, WormContact


def one_thread() -> Any:
    """The matrices are small, and threads that wait for a busy core make them many times slower."""
    import scipy.linalg  # noqa: F401  (its own BLAS must be loaded before it can be limited)

    return threadpool_limits(1)


@functools.lru_cache(maxsize=4)
def finite_elements(drive: Drive, worm: bending.Elastic, wheel: bending.Elastic) -> bending.Bending:
    key = f"worm bending {bending.VERSION} {drive!r} {worm!r} {wheel!r}"
    return bending.Bending(*cached(key, lambda: bending.finite_elements(drive, worm, wheel)))


def loaded_mesh_of(case: Case) -> tuple[LoadedMesh, WormRating, ContactModel]:
    model, rating = case.table("worm_contact", ContactModel).checked("worm_contact", Findings()), losses_of(case)
    return loaded_mesh(rating, model, finite_elements), rating, model


def study_worm_contact(case: Case) -> WormContact:
    """The contact of a worm set under load: its pattern, its pressures in MPa and its transmission error in µm. The
    first run for a geometry takes some seconds, for its finite elements.

    Examples
    --------
    >>> coarse = {"rigid": True, "cell_width": 3, "cell_height": 0.6, "positions": 4}
    >>> contact = gearlib.study_worm_contact(gearlib.load_case("worm_reducer", {"worm_contact": coarse}))
    >>> print(contact.p_max > contact.p_mean)
    True
    """
    require(case, STUDY)
    with one_thread():
        return contact_pattern(*loaded_mesh_of(case))


def tools_needed(case: Case) -> list[str]:
    needed = {"K": ["worm.grinding_wheel_diameter"], "C": ["worm.grinding_wheel_diameter", "worm.arc_radius"]}
    return [key for key in needed.get(case["worm.profile"], ()) if key not in case]


TABLES = {name: table for name, table in LOSSES.items() if name != "worm_rating"} | {"worm_contact": ContactModel}
STUDY = Study(
    "worm_contact",
    "Loaded contact",
    {"worm": TABLES},
    {"worm": WormContact},
    study_worm_contact,
    lambda case: ("11_worm_contact",),
    also_needs=tools_needed,
    takes_arrays=False,
    is_slow=True,
)
