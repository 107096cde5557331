"""Stages in series, each rated by the studies of its kind."""

from gearlib.cases.case import Case
from gearlib.machine.oil import Oil
from gearlib.studies import iso6336
from gearlib.studies.gearbox.whole import gearbox_of
from gearlib.studies.study import Study, require
from gearlib.train.inputs import Train, TrainLoad
from gearlib.train.sheets import Gearbox


def study_gearbox(case: Case) -> Gearbox:
    """The ratio, the output speed in rpm and torque in N·m, the efficiency, the weakest gear and the bearings of a
    gearbox. `gearlib.calculate` gives these with the verdict, and each stage's results as `stages`.

    Examples
    --------
    >>> found = gearlib.study_gearbox(gearlib.load_case("wind_planetary_stage"))
    >>> print(f"{found.n_out:.1f} rpm; {found.weakest}")
    294.5 rpm; the sun of stage 1
    """
    require(case, STUDY)
    return gearbox_of(case)


STUDY = Study(
    "gearbox",
    "Gearbox",
    {"gearbox": {"load": TrainLoad, "lubricant": Oil, "gearbox": Train}},
    {"gearbox": Gearbox},
    study_gearbox,
    lambda case: ("15_gear_trains",),
    also_needs=iso6336.spectrum_needs,
    takes_arrays=False,
)
