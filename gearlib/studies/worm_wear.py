"""The wear and pitting of a worm wheel through its life."""

from collections.abc import Iterator

import numpy as np

from gearlib.cases.case import Case
from gearlib.errors import InputError
from gearlib.rating.iso14521 import WormOil
from gearlib.studies import worm_contact, worm_rating
from gearlib.studies.parallel import progress
from gearlib.studies.study import Study, require
from gearlib.text import say
from gearlib.worm.life import Plan, plan_of, summarised
from gearlib.worm.sheets import WearModel, WormWear


def _rated_wear(case: Case) -> float | None:
    """In µm at the wheel's reference circle, per turn; None where the rating gives none."""
    try:
        rating = worm_rating.study_worm_rating(case.with_values({"load.cycles": 1e6}))
    except InputError:
        return None
    return float(1e-3 * rating.delta_Wn / np.cos(np.radians(rating.worms.gamma))) if "delta_Wn" in rating else None


def plan(case: Case) -> Plan:
    require(case, STUDY)
    mesh, rating, _ = worm_contact.loaded_mesh_of(case)
    return plan_of(mesh, rating, case.table("worm_wear", WearModel), _rated_wear(case))


def study_worm_wear(case: Case) -> WormWear:
    """Wear a worm wheel step by step by Archard's law, solving the contact anew each time. Depths are in µm. The
    result is only as good as the calibration of its roughness.

    Examples
    --------
    >>> coarse = {"rigid": True, "cell_width": 3, "cell_height": 0.6, "positions": 4}
    >>> short = {"roughness": 0.5, "positions": 4, "cycles": 20_000}
    >>> wear = gearlib.study_worm_wear(gearlib.load_case("worm_reducer", {"worm_contact": coarse, "worm_wear": short}))
    >>> wear.to_frame("history")["backlash"].is_monotonic_increasing
    True
    """
    with worm_contact.one_thread():
        ready = plan(case)

        def per_cent() -> Iterator[int]:
            done = 0
            for share in ready.shares():
                yield from range(done, done := int(100 * share))

        for _ in progress(per_cent(), 100, say("Wearing")):
            pass
    return summarised(ready)


def _also_needs(case: Case) -> list[str]:
    spans = ("worm_wear.cycles", "worm_wear.phases", "load.life", "load.cycles")
    lacking = [] if any(key in case for key in spans) else [" or ".join(spans)]
    lacking += ["worm_wear.measured"] if case["worm_wear.fit"] != "nothing" and "worm_wear.measured" not in case else []
    return worm_contact.tools_needed(case) + lacking


STUDY = Study(
    "worm_wear",
    "Wear",
    {"worm": worm_contact.TABLES | {"lubricant": WormOil, "worm_wear": WearModel}},
    {"worm": WormWear},
    study_worm_wear,
    lambda case: ("12_worm_wear",),
    covers=("wear",),
    also_needs=_also_needs,
    takes_arrays=False,
    is_slow=True,
)
