"""Gear engineering workbooks. The names listed here, and in each subpackage's `__all__`, are public."""

from gearlib.cases.case import Case
from gearlib.cases.reading import load_case
from gearlib.errors import InputError
from gearlib.numerics import PerGear
from gearlib.studies.catalogue import Results, calculate
from gearlib.studies.geometry import study_geometry
from gearlib.studies.iso6336 import study_iso6336
from gearlib.version import __version__

__all__ = [
    "Case",
    "InputError",
    "PerGear",
    "Results",
    "__version__",
    "calculate",
    "load_case",
    "study_geometry",
    "study_iso6336",
]
