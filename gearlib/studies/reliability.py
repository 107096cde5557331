"""The probability of failure, and the torque or size that gives a required reliability."""

from importlib import import_module
from typing import Any

from gearlib.cases.case import Case
from gearlib.scatter.chain import Freedoms
from gearlib.scatter.reliability import reliability_of
from gearlib.scatter.sheets import Reliability, Requirement, Target
from gearlib.studies import misalignment
from gearlib.studies.study import Study, require
from gearlib.train.sheets import TrainReliability


def study_reliability(case: Case, *, design_for_target: bool = True) -> Any:
    """The probability that a stress exceeds its strength, by Monte Carlo, FORM and SORM; and the largest torque and
    the smallest gears for `reliability.target`. Without `design_for_target`, only the probabilities at the case's
    own load. For a gearbox it is the probability that any stage fails, by Monte Carlo.

    Examples
    --------
    >>> odds = gearlib.study_reliability(gearlib.load_case("fine_pitch_reducer", {"reliability.samples": 5000}),
    ...     design_for_target=False)
    >>> print(f"{odds.P_f:.1f}")
    0.8
    """
    require(case, STUDY)
    if case.stages:
        return import_module("gearlib.studies.gearbox.reliability").reliability_of(case)
    model, limits = misalignment.model_of(case), misalignment.choices_of(case).optimise or Freedoms()
    return reliability_of(
        model, misalignment.requirement_of(case), limits, misalignment.simulating(), design_for_target
    )


STUDY = Study(
    "reliability",
    "Reliability",
    {
        "cylindrical": {**misalignment.STUDY.needs["cylindrical"], "reliability": Requirement},
        "gearbox": {"reliability": Target},
    },
    {"cylindrical": Reliability, "gearbox": TrainReliability},
    study_reliability,
    lambda case: ("15_gear_trains",) if case.stages else ("08_measured_errors", "10_reliability_pdo"),
    covers=("pitting", "tooth breakage"),
    also_needs=misalignment.STUDY.also_needs,
    takes_arrays=False,
    is_slow=True,
)
