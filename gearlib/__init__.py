"""Gear engineering workbooks. The names listed here, and in each subpackage's `__all__`, are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gearlib.cases.case import Case
from gearlib.cases.reading import load_case
from gearlib.customary import set_units
from gearlib.errors import InputError
from gearlib.numerics import PerGear
from gearlib.studies.catalogue import calculate
from gearlib.studies.parallel import workers
from gearlib.studies.results import Results
from gearlib.text import nearest, set_language
from gearlib.version import __version__

if TYPE_CHECKING:
    from gearlib.cases.measurements import read_measurements
    from gearlib.cases.rexs import read_rexs
    from gearlib.cases.series import read_series
    from gearlib.studies.agma import study_agma
    from gearlib.studies.contact import study_contact
    from gearlib.studies.gearbox import study_gearbox
    from gearlib.studies.geometry import study_geometry
    from gearlib.studies.inspection import study_inspection
    from gearlib.studies.iso6336 import study_iso6336
    from gearlib.studies.iso10300 import study_iso10300
    from gearlib.studies.losses import study_losses
    from gearlib.studies.microgeometry import study_microgeometry
    from gearlib.studies.micropitting import study_micropitting
    from gearlib.studies.misalignment import study_misalignment
    from gearlib.studies.reliability import study_reliability
    from gearlib.studies.scuffing import study_scuffing
    from gearlib.studies.search import chosen_design, study_search
    from gearlib.studies.sizing import study_sizing
    from gearlib.studies.spectrum import study_spectrum
    from gearlib.studies.speeds import case_for_speeds
    from gearlib.studies.sweeping import sweep
    from gearlib.studies.worm_contact import study_worm_contact
    from gearlib.studies.worm_rating import study_worm_rating
    from gearlib.studies.worm_wear import study_worm_wear

__all__ = [
    "Case",
    "InputError",
    "PerGear",
    "Results",
    "__version__",
    "calculate",
    "case_for_speeds",
    "chosen_design",
    "load_case",
    "read_measurements",
    "read_rexs",
    "read_series",
    "set_language",
    "set_units",
    "study_agma",
    "study_contact",
    "study_gearbox",
    "study_geometry",
    "study_inspection",
    "study_iso6336",
    "study_iso10300",
    "study_losses",
    "study_microgeometry",
    "study_micropitting",
    "study_misalignment",
    "study_reliability",
    "study_scuffing",
    "study_search",
    "study_sizing",
    "study_spectrum",
    "study_worm_contact",
    "study_worm_rating",
    "study_worm_wear",
    "sweep",
    "workers",
]
_HOMES = {
    "case_for_speeds": "gearlib.studies.speeds",
    "chosen_design": "gearlib.studies.search",
    "read_measurements": "gearlib.cases.measurements",
    "read_rexs": "gearlib.cases.rexs",
    "read_series": "gearlib.cases.series",
    "sweep": "gearlib.studies.sweeping",
}
_PACKAGES = ("batch", "course", "geometry", "probability", "rating", "reports", "scatter", "views", "worm")


def __getattr__(name: str) -> Any:
    """Each study is imported on first use, so that a command loads only its own."""
    if name in __all__:
        return getattr(import_module(_HOMES.get(name) or f"gearlib.studies.{name.removeprefix('study_')}"), name)
    if name in _PACKAGES:
        return import_module(f"gearlib.{name}")
    meant = nearest(name, [*__all__, *_PACKAGES]) if name[0] != "_" else None
    raise AttributeError(f"module 'gearlib' has no attribute {name!r}" + (f". Did you mean {meant}?" if meant else ""))


def __dir__() -> list[str]:
    return [*__all__, *_PACKAGES]
