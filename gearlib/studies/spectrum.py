"""Fatigue under a load spectrum by ISO 6336-6."""

from typing import Any

from gearlib.cases.case import Case
from gearlib.inputs import Table
from gearlib.rating.iso6336.spectrum import Spectrum, SpectrumRating, rate_spectrum
from gearlib.studies import iso6336
from gearlib.studies.study import Study, require

TABLES: dict[str, type[Table]] = iso6336.TABLES | {"spectrum": Spectrum}


def study_spectrum(case: Case) -> SpectrumRating:
    require(case, STUDY)
    tables: list[Any] = [case.table(name, table) for name, table in TABLES.items()]
    return rate_spectrum(*tables)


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
