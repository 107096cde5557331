"""The units in which values are shown: the library's, or US customary ones, in which nothing is computed."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

SYSTEMS = ("si", "us")
_INCH, _POUND = 25.4, 4.4482216152605  # mm, N
_PSI = _POUND / _INCH**2
# The US unit, and how many of the library's it is.
US_UNITS = {
    "mm": ("in", _INCH),
    "µm": ("µin", _INCH / 1000),
    "m": ("in", _INCH / 1000),
    "mm²": ("in²", _INCH**2),
    "mm³": ("in³", _INCH**3),
    "cm³": ("in³", _INCH**3 / 1000),
    "N": ("lbf", _POUND),
    "kN": ("lbf", _POUND / 1000),
    "N·m": ("lbf·in", _POUND * _INCH / 1000),
    "N·m/mrad": ("lbf·in/mrad", _POUND * _INCH / 1000),
    "N/mm": ("lbf/in", _POUND / _INCH),
    "N/µm": ("lbf/in", _POUND / _INCH / 1000),
    "N/(mm·µm)": ("lbf/(in·in)", _PSI / 1000),
    "MPa": ("psi", _PSI),
    "√MPa": ("√psi", _PSI**0.5),
    "kW": ("hp", 0.74569987158),
    "W": ("hp", 745.69987158),
    "m/s": ("ft/min", 0.00508),
    "µm/h": ("µin/h", _INCH / 1000),
    "kg": ("lb", 0.45359237),
    "kg/mm": ("lb/in", 0.45359237 / _INCH),
    "kg/m³": ("lb/in³", 0.45359237e9 / _INCH**3),
    "°C": ("°F", 1 / 1.8),
}
_system = "si"  # of the process, as the language is


def system() -> str:
    return _system


def set_units(name: str) -> None:
    """Show values from now on in "si" or "us" units. Inputs, attributes, DataFrames and JSON stay in the library's.

    Examples
    --------
    >>> gearlib.set_units("us")
    >>> gearlib.views.say("a face of {b} mm", b=50.8)
    'a face of 2 in'
    >>> gearlib.set_units("si")
    """
    global _system
    if name not in SYSTEMS:
        raise ValueError(f"{name!r} is not one of {SYSTEMS}")
    _system = name


@contextmanager
def units_of(name: str) -> Iterator[None]:
    before = _system
    set_units(name)
    try:
        yield
    finally:
        set_units(before)


def shown_unit(unit: str, label: str = "") -> str:
    """A module is in millimetres everywhere."""
    is_module = unit == "mm" and re.match(r"(\w+ ){0,2}[Mm]odule", label)
    return US_UNITS[unit][0] if _system == "us" and unit in US_UNITS and not is_module else unit


def shown_value(value: Any, unit: str, label: str = "") -> Any:
    if shown_unit(unit, label) == unit or value is None or isinstance(value, str):
        return value
    if isinstance(value, tuple | list):
        return tuple(shown_value(part, unit) for part in value)
    return value / US_UNITS[unit][1] + 32 * (unit == "°C")
