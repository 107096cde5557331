"""The assumptions on which a verdict rests most, for the first pages of a note."""

from collections.abc import Iterator

from gearlib.cases import schema
from gearlib.cases.labels import key_label
from gearlib.studies.catalogue import Results
from gearlib.text import joined, say
from gearlib.views.given import with_unit

_RATINGS = {"iso6336", "agma", "spectrum", "search", "misalignment", "reliability"}


def assumptions(results: Results) -> Iterator[str]:
    """Only those that the case leaves to a default, or enters; the weightiest first."""
    case, studies = results.case, set(results)
    if entered := [key for key in case.values if schema.is_entry(key) and key.partition(".")[0] in studies]:
        yield say(
            "Entered in place of their formulas: {labels}.",
            labels=joined(f"{key_label(case.kind, key)} = {with_unit(case, key)}" for key in entered),
        )
    if not results.checks or not studies & {*_RATINGS, "worm_rating", "sizing"}:
        return
    if "load.application_factor" not in case and "spectrum" not in case.tables and "iso6336.K_A" not in case:
        yield say("The load is steady: no application factor is given. Shocks commonly add 25 to 75 % to it.")
    if studies & _RATINGS:
        yield from _of_a_pair(results)
    if "worm_rating" in studies and not case.holds("worm.shaft"):
        yield say("The worm's shaft is not described, so its deflection is not checked.")
    if not any(key in case.values for key in ("load.peak_torque", "load.peak_wheel_torque")):
        yield say("No peak torque is given, so starts, jams and emergency stops are not checked.")
    if "reliability" in studies and "reliability.target" not in case:
        yield say("The required reliability is a default, {target} %.", target=100 * case["reliability.target"])
    for name in studies & {"iso6336", "agma", "worm_rating"}:
        if f"{name}.S_Hmin" not in case:
            yield say("The least safeties are defaults. A contract or a rule for this machine may ask for more.")
            break


def _of_a_pair(results: Results) -> Iterator[str]:
    case = results.case
    if not (case.holds("pinion.shaft") or {"iso6336.K_Hbeta", "iso6336.f_sh", "agma.K_m"} & case.values.keys()):
        yield say("The pinion sits midway on a stiff shaft, in a true housing. An overhung or offset one is weaker.")
    if any(f"{gear}.material.contact_limit" not in case for gear in ("pinion", "wheel")):
        yield say(
            "The strengths are the standard's for the kind of material and its quality, not tests of these gears."
        )
    if not any(
        f"{gear}.{key}" in case for gear in ("pinion", "wheel") for key in ("thickness_allowance", "tooth_thickness")
    ):
        yield say("The teeth have their full nominal thickness. Thinning them for backlash weakens the root a little.")
