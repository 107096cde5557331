"""Sentences and numbers as users read them."""

import functools
import inspect
import math
import re
import string
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from numbers import Real

from gearlib import customary

_UNITS = "|".join(map(re.escape, sorted(customary.US_UNITS, key=len, reverse=True)))
_MEASURE = re.compile(rf"((?:\{{\w+\}} (?:to|à|and|et) )?\{{\w+\}}\s)({_UNITS})(?![\w/²³·])")
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_COUNTS = ("count", "total", "rows")  # fields whose whole numbers are no ids, seeds or line numbers
LANGUAGES = ("en", "fr")
_language = "en"  # of the process, since the threads of a notebook must share it
untranslated: set[str] = set()  # what `say` found in no catalogue, for the tests


def language() -> str:
    return _language


def set_language(code: str) -> None:
    """Write every text from now on in "en" or "fr". Keys and codes stay as they are.

    Examples
    --------
    >>> gearlib.set_language("fr")
    >>> gearlib.views.say("Face width")
    'Largeur de denture'
    >>> gearlib.set_language("en")
    """
    global _language
    if code not in LANGUAGES:
        raise ValueError(f"{code!r} is not one of {LANGUAGES}")
    _language = code


@contextmanager
def language_of(code: str) -> Iterator[None]:
    before = language()
    set_language(code)
    try:
        yield
    finally:
        set_language(before)


@functools.cache
def _catalogue(code: str) -> dict[str, str]:
    """Read from the .po file itself, so that no compiled copy can go stale."""
    from importlib.resources import files

    from babel.messages.pofile import read_po

    with files("gearlib").joinpath(f"locale/{code}/gearlib.po").open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id and entry.string}


def translated(text: str) -> str:
    return text if _language == "en" else _catalogue(_language).get(text, text)


def unit_text(unit: str) -> str:
    """The one unit that is not written alike in every language."""
    return translated(unit) if unit == "rpm" else unit


def with_decimal_mark(text: str) -> str:
    return text if _language == "en" else re.sub(r"(?<=\d)\.(?=\d)", ",", text)


def in_formula(latex: str) -> str:
    """LaTeX with its words translated. A decimal number becomes text, or Typst would put a space after its comma."""
    if _language == "en":
        return latex
    worded = re.sub(r"(?<=\\text\{).*?(?=\})", lambda match: say(match[0]), latex)
    return re.sub(r"(\d+)\.(\d+)", r"\\text{\1,\2}", worded)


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
        return with_decimal_mark(f"{value / 10.0**exponent:.{digits - 1}f}e{exponent}")
    return with_decimal_mark(f"{value:.{max(decimals, digits - 1 - exponent)}f}")


def short_number(value: float, digits: int = 5) -> str:
    """A number for running text: no trailing zeros."""
    mantissa, e, exponent = number_text(value, digits).partition("e")
    return (mantissa.rstrip("0").rstrip(".,") if "." in mantissa or "," in mantissa else mantissa) + e + exponent


def typeset(number: str) -> str:
    """A number that is only to be read, as French prints it: 206 000 and 1,74 × 10⁹. A field keeps the plain form."""
    if _language == "en":
        return number
    raised = re.sub(r"(?<=\d)e(-?\d+)$", lambda power: "\xa0×\xa010" + power[1].translate(RAISED), number)
    return re.sub(r"^-?\d{5,}", lambda whole: f"{int(whole[0]):,}".replace(",", "\xa0"), raised)


class _Grammar(string.Formatter):
    """A translation may write {gear:of the}, to get the article and gender of "of the pinion"."""

    def format_field(self, value: object, spec: str) -> str:
        return translated(f"{spec} {value}") if spec.endswith("the") else format(value, spec)


class Said(str):
    """A text that is already in the reader's language, and that `say` leaves as it is."""


def say(template: str, /, **values: object) -> str:
    """Translate a sentence and fill it, rounding its numbers.

    Examples
    --------
    >>> from gearlib.views import say
    >>> say("a face of {b} mm", b=40.123456)
    'a face of 40.123 mm'
    """
    if isinstance(template, Said):
        return template
    if _language != "en" and template not in _catalogue(_language):
        untranslated.add(template)
    words = translated(template)
    if customary.system() != "si":
        words = _MEASURE.sub(lambda measure: _in_shown_units(measure, values), words)
    shown = {name: typeset(short_number(v)) if isinstance(v, float) else v for name, v in values.items()}
    shown |= {name: typeset(str(shown[name])) for name in _COUNTS if name in values}
    return _Grammar().format(words, **shown) if shown else words


def _in_shown_units(measure: re.Match[str], values: Mapping[str, object]) -> str:
    """For "{b} mm", or "{low} to {high} mm"."""
    names, unit = re.findall(r"\{(\w+)\}", measure[1]), measure[2]
    numbers = {name: values.get(name) for name in names}
    if not all(isinstance(number, Real) for number in numbers.values()):
        return measure[0]
    texts = {name: short_number(customary.shown_value(number, unit), 4) for name, number in numbers.items()}
    return measure[1].format(**texts) + customary.shown_unit(unit)


def lower_first(text: str) -> str:
    return text if text[1:2].isupper() else text[:1].lower() + text[1:]


def printable(text: str) -> str:
    """A user's text with spaces for its line breaks and control characters."""
    return "".join(c if c.isprintable() else " " for c in text)


def quoted(value: object) -> str:
    """A user's value as it may stand in a one-line message."""
    shown = str(value).lower() if isinstance(value, bool) else repr(value)
    return shown if len(shown) <= 80 else shown[:77] + "..."


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_lower = {name.lower(): name for name in known}
    matches = get_close_matches(word.lower()[:100], by_lower, n=1, cutoff=cutoff)
    return by_lower[matches[0]] if matches else None


def joined(parts: Iterable[str]) -> str:
    """With semicolons, before which French puts a space."""
    return ("; " if _language == "en" else "\xa0; ").join(parts)


def listed(items: Iterable[str], most: int = 12) -> str:
    """A list for a one-line message."""
    every = list(items)
    return ", ".join(every[:most]) + (say(" and {count} more", count=len(every) - most) if every[most:] else "")


def in_own_decimals(typed: str) -> str:
    """In French, 1,250 in a field has a decimal comma, as the field itself writes it."""
    return typed if _language == "en" else re.sub(r"^(\s*[-+]?\d+),(?=\d)", r"\1.", typed)


def with_section(docstring: str, title: str, lines: Iterable[str]) -> str:
    """A docstring with a section that is made from declarations, before its examples."""
    first, heading, examples = inspect.cleandoc(docstring).partition("\n\nExamples\n")
    return f"{first}\n\n{title}\n{'-' * len(title)}\n" + "\n".join(lines) + heading + examples
