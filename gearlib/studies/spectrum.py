"""Fatigue under a load spectrum by ISO 6336-6."""

from gearlib.cases.case import Case
from gearlib.inputs import Table
from gearlib.machine.spectrum import Spectrum
from gearlib.rating.iso6336.spectrum import SpectrumRating, under_spectrum
from gearlib.studies import iso6336
from gearlib.studies.study import Study, require

TABLES: dict[str, type[Table]] = iso6336.TABLES | {"spectrum": Spectrum}


def study_spectrum(case: Case) -> SpectrumRating:
    """Rate a pair under the loads of `[spectrum]` by Miner's rule (ISO 6336-6). A sum `U_H` or `U_F` above 1 is a
    failure.

    Examples
    --------
    >>> bins = gearlib.study_spectrum(gearlib.load_case("reducer_spectrum")).to_frame("bins")
    >>> list(bins.columns[:3])
    ['torque', 'speed', 'hours']
    """
    require(case, STUDY)
    return under_spectrum(iso6336.rating_of(case), case.table("spectrum", Spectrum))


STUDY = Study(
    "spectrum",
    "Load spectrum",
    {"cylindrical": TABLES},
    {"cylindrical": SpectrumRating},
    study_spectrum,
    iso6336.STUDY.notebooks,
    covers=iso6336.STUDY.covers,
    also_needs=iso6336.also_needs,
    takes_arrays=False,
)
