"""Sentences and numbers as users read them."""

import math
from collections.abc import Iterable
from difflib import get_close_matches


def number_text(value: float, digits: int = 4, decimals: int = 0) -> str:
    """A number with at least `digits` significant digits and `decimals` decimals."""
    if math.isnan(value):
        return "NaN"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if abs(value) < 1e-11:  # rounding noise, whose digits differ between machines
        return "0"
    exponent = int(f"{value:.{digits - 1}e}".partition("e")[2])
    if not -5 < exponent < 7:
        return f"{value / 10.0**exponent:.{digits - 1}f}e{exponent}"
    return f"{value:.{max(decimals, digits - 1 - exponent)}f}"


def short_number(value: float, digits: int = 5) -> str:
    """A number for running text: no trailing zeros."""
    mantissa, e, exponent = number_text(value, digits).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent


def say(template: str, /, **values: object) -> str:
    """Fill a sentence, rounding its numbers."""
    return template.format(**{k: short_number(v) if isinstance(v, float) else v for k, v in values.items()})


def quoted(value: object) -> str:
    """A user's value as it may stand in a one-line message."""
    shown = str(value).lower() if isinstance(value, bool) else repr(value)
    return shown if len(shown) <= 80 else shown[:77] + "..."


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_lower = {name.lower(): name for name in known}
    matches = get_close_matches(word.lower()[:100], by_lower, n=1, cutoff=cutoff)
    return by_lower[matches[0]] if matches else None
