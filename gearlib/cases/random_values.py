"""A number of a case written as a distribution: `{ distribution = "normal", mean = 9000, sd = 500 }`."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gearlib.cases.measurements import locate, measurements, one_series
from gearlib.cases.sources import Copied, is_table, options_of
from gearlib.errors import Findings, InputError
from gearlib.inputs import Input, refuse_unknown
from gearlib.probability import Distribution, Folded, LogNormal, Measured, Normal, Uniform, Weibull
from gearlib.probability.distributions import Scaled
from gearlib.probability.fitting import fitted
from gearlib.tables.reading import Options, name_of
from gearlib.text import quoted
from gearlib.units import conversion, parse_quantity

_MOMENTS = (("mean", "sd"), ("mean", "cov"))
_PARAMETERS = {
    "normal": (*_MOMENTS, ("low", "high")),
    "uniform": (("low", "high"),),
    "lognormal": _MOMENTS,
    "weibull": (("shape", "scale"), *_MOMENTS),
    "measured": (("readings",), ("file",)),
}
_OPTIONS = ("distribution", "absolute", "factor", "source")
_OF_READINGS = ("series", "decimal", "sheet", "headings", "fit")


def random_value(
    key: str, declared: Input, given: Mapping[str, Any], folder: Path | None
) -> tuple[Distribution, dict[str, Any], Copied | None]:
    """The distribution, and how to write it again: a file's readings are written out, so the case stands alone."""
    if declared.whole or key.rpartition(".")[0] in ("reliability", "misalignment.optimise"):
        raise InputError(key, "this key cannot be a distribution")
    try:
        return _distribution(declared, dict(given), folder)
    except InputError as error:
        raise InputError(
            f"{key}.{error.key}" if error.key.isidentifier() else f"{key}: {error.key}", error.reason
        ) from None


def _distribution(
    declared: Input, given: dict[str, Any], folder: Path | None
) -> tuple[Distribution, dict[str, Any], Copied | None]:
    family = Input("choice", "", options=tuple(_PARAMETERS)).checked(
        "distribution", str(given.get("distribution", "")).lower(), Findings()
    )
    optional = _OPTIONS + (_OF_READINGS if family == "measured" else ())
    known = {name for names in _PARAMETERS[family] for name in names} | set(optional)
    refuse_unknown(given, known)
    if given.keys() - set(optional) not in map(set, _PARAMETERS[family]):
        ways = "; ".join(" + ".join(names) for names in _PARAMETERS[family])
        raise InputError("distribution", "a {family} distribution takes one of: {ways}", family=family, ways=ways)
    for name in given.keys() & {"source", "series", "decimal", "fit"} | (
        {"file"} if "file" in given and not is_table(given["file"]) else set()
    ):
        Input("text", "").checked(name, given[name], Findings())

    def value(name: str, typed: Any = None) -> float:
        typed = given[name] if typed is None else typed
        number = (
            parse_quantity(name, typed, "" if name in ("cov", "shape", "factor") else declared.unit)
            if isinstance(typed, str)
            else typed
        )
        if isinstance(typed, str) and name == "sd" and declared.unit == "°C":  # a difference has no scale's zero
            number -= parse_quantity(name, "0 " + re.sub(r"^.*[\d.]", "", typed), "°C")
        if isinstance(number, bool) or not isinstance(number, int | float) or not abs(number) < 1e15:
            raise InputError(name, "{value} is not a number", value=quoted(typed))
        return float(number)

    given, copied = _with_readings(given, declared.unit, folder) if "file" in given else (given, None)
    distribution: Distribution
    if family == "measured":
        if not isinstance(given["readings"], list | tuple):
            raise InputError("readings", "allowed: a list of numbers")
        readings = [value("readings", reading) for reading in given["readings"]]
        distribution = fitted(readings, given["fit"]) if "fit" in given else Measured(readings)
    elif "low" in given:
        band = Uniform(value("low"), value("high"))
        distribution = band if family == "uniform" else Normal(band.mean, (band.high - band.low) / 6)
    elif "shape" in given:
        distribution = Weibull(value("shape"), value("scale"))
    else:
        mean = value("mean")
        build: Any = {"normal": Normal, "lognormal": LogNormal, "weibull": Weibull.with_moments}[family]
        distribution = build(mean, value("sd") if "sd" in given else abs(mean) * value("cov"))
    distribution = Scaled(distribution, value("factor")) if "factor" in given else distribution
    absolute = Input("flag", "").checked("absolute", given.get("absolute", False), Findings())
    return Folded(distribution) if absolute else distribution, given, copied


def _with_readings(given: dict[str, Any], unit: str, folder: Path | None) -> tuple[dict[str, Any], Copied]:
    source = locate(given["file"], folder)
    found, notes = measurements(source, options_of(given))
    series = one_series(found, given.get("series"))
    given = {name: value for name, value in given.items() if name not in ("file", "series", *Options._fields)}
    factor = conversion(series.unit, unit) if series.unit else 1.0
    if factor is None:
        raise InputError(
            "file", "its readings are in {typed}, which does not convert to {unit}", typed=series.unit, unit=unit or "1"
        )
    readings = [float(f"{factor * reading:.12g}") for reading in series.values]
    return {"source": f"{Path(name_of(source)).name}, {series.name}", **given, "readings": readings}, Copied.of(
        source, notes
    )
