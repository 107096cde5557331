"""Numbers as people type them: "2,5 mm", "4 hp", "15°48'"."""

import functools
import math
import re
import unicodedata
from typing import Any

from gearlib.errors import InputError
from gearlib.text import quoted

_NUMBER = re.compile(r"[+-]?(?:(?:\d{1,3}(?:[ '’]\d{3}(?!\d))+|\d+)(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_SEXAGESIMAL = re.compile(r"(\d{1,3}) ?° ?([0-5]?\d) ?['’′](?: ?([0-5]?\d(?:[.,]\d+)?) ?(?:\"|''|′′))?", re.ASCII)
_ROOT = re.compile(r"(?:√|sqrt) ?\(?([^()]+)\)?|\(?([^()]+?)\)?(?:(?:\^|\*\*)\(?(?:0[.,]5|1/2)\)?|½)")
_UNIT = re.compile(r"(?:1?/)?[A-Za-z%_]+(?:\^-?\d)?(?:[*/][A-Za-z_]+(?:\^-?\d)?){0,3}")

# Pint's own registry takes a second to load, reads "Nm" as a yarn count and turns 25 Hz into 239 rpm.
# Here an angle has a dimension, and a turn has none.
_DEFINITIONS = """
micro- = 1e-6 = u-
milli- = 1e-3 = m-
centi- = 1e-2 = c-
deca- = 10 = da-
kilo- = 1e3 = k-
mega- = 1e6 = M-
giga- = 1e9 = G-
meter = [length] = m = metre
second = [time] = s = sec
gram = [mass] = g
degree = [angle] = deg = degre
percent = [share] = pct
inch = 0.0254 * meter = in = inches = pouce
foot = 12 * inch = ft = feet
thou = inch / 1000 = mil
minute = 60 * second = min = mn
hour = 60 * minute = h = hr = heure
day = 24 * hour = d = jour
year = 365 * day = yr = an
turn = 1 = rev = tr = tour
rpm = 1 / minute = RPM
hertz = 1 / second = Hz
radian = 57.29577951308232 * degree = rad
newton = kilogram * meter / second ** 2 = N
newton_meter = newton * meter = Nm
newton_millimeter = newton * millimeter = Nmm
kgf = 9.80665 * newton
lbf = 4.4482216152605 * newton = lb
pascal = newton / meter ** 2 = Pa
bar = 1e5 * pascal
psi = lbf / inch ** 2
ksi = 1000 * psi
watt = newton * meter / second = W
horsepower = 550 * foot * lbf / second = hp = HP
metric_horsepower = 75 * kgf * meter / second = ch = CV = cv = PS
poise = 0.1 * pascal * second = P
stokes = centimeter ** 2 / second = St
"""
_POWERS = {"u": -6, "m": -3, "c": -2, "": 0, "k": 3, "M": 6, "G": 9}
_SPELLINGS = {"μ": "u", "°": "deg", "%": "pct", "é": "e", '"': "in", "**": "^", "kw": "kW", "KW": "kW", "Mpa": "MPa"}
_SPELLINGS |= {
    "mpa": "MPa",
    "cst": "cSt",
    "micron": "um",
    "W/(m·K)": "W/m/K",
    "W/(m.K)": "W/m/K",
    "N/(mm·um)": "N/mm/um",
    "N/(mm.um)": "N/mm/um",
}


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(_DEFINITIONS.splitlines())


def _expression(unit: str) -> str:
    for typed, meant in _SPELLINGS.items():
        unit = unit.replace(typed, meant)
    unit = re.sub(r"(?<=[A-Za-z])(-?\d)", r"^\1", unit.replace("rad/s", "rad_per_second"))
    unit = re.sub(r"\s*[·⋅.*-]\s*(?=[A-Za-z])|(?<=\w)\s+(?=\w)", "*", unit)
    return re.sub(r"^/", "1/", unit.replace(" ", ""))


def plain(text: str) -> str:
    """One spelling for the many spaces, minus signs, micros and exponents."""
    return unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-").replace("–", "-").strip()


def _by_prefix(source: str, target: str) -> float | None:
    """The commonest conversions, as kN·m to N·m, without the third of a second that Pint takes to load."""
    typed, wanted = (re.fullmatch(r"([umckMG]?)(m|N|N\*m|W|Pa)", unit) for unit in (source, target))
    if not (typed and wanted and typed[2] == wanted[2]):
        return None
    return float(f"1e{_POWERS[typed[1]] - _POWERS[wanted[1]]}")


@functools.lru_cache(maxsize=256)
def conversion(typed: str, wanted: str) -> float | None:
    """The factor from one unit to another; None if they do not measure the same thing."""
    roots = [_ROOT.fullmatch(unit.strip()) for unit in (typed, wanted)]
    if roots[0] and roots[1]:
        squared = conversion(roots[0][1] or roots[0][2], roots[1][1] or roots[1][2])
        return squared and math.sqrt(squared)
    source, target = _expression(plain(typed)), _expression(plain(wanted))
    if source == target:
        return 1.0
    if source == "rad_per_second":
        return 30 / math.pi if target == "rpm" else None
    if not (_UNIT.fullmatch(source) and _UNIT.fullmatch(target)):
        return None
    if factor := _by_prefix(source, target):
        return factor
    import pint

    try:
        return float(f"{_registry().Quantity(1.0, source).m_as(target):.15g}")
    except (pint.PintError, ValueError, TypeError, AttributeError):
        return None


def parse_quantity(key: str, typed: str, unit: str) -> float:
    """The value of a text in `unit`, which is also the unit of a bare number."""
    text = plain(typed[:200])
    if unit == "°" and (angle := _SEXAGESIMAL.fullmatch(text)):
        return int(angle[1]) + int(angle[2]) / 60 + float((angle[3] or "0").replace(",", ".")) / 3600
    match = _NUMBER.match(text)
    rest = text[match.end() :].strip() if match else ""
    if not match or rest[:1] in (".", ","):
        raise InputError(
            key, '{value} is not a number. Write it as 1250.5, or with a unit as "2.5 mm"', value=quoted(typed)
        )
    if _THOUSANDS_OR_DECIMALS.fullmatch(match[0]):
        reason = "the comma in {value} may mark decimals or thousands. Write {decimals} or {thousands}"
        readings = {"decimals": match[0].replace(",", "."), "thousands": match[0].replace(",", "")}
        raise InputError(key, reason, value=quoted(typed), **readings)
    number = float(re.sub("[ '’]", "", match[0]).replace(",", "."))
    if unit == "°C" and rest in ("°F", "degF", "F"):
        return (number - 32) / 1.8
    factor = conversion(rest, unit) if rest else 1.0
    if factor is None:
        if not unit:
            raise InputError(key, "{value} is not possible; allowed: a number without a unit", value=quoted(typed))
        raise InputError(key, "{value} is not in a unit that converts to {unit}", value=quoted(typed), unit=unit)
    return factor * number
