"""What stands among readings and is none: statistics, limits, and the codes for "not measured"."""

import re
from collections.abc import Sequence

from gearlib.tables.cells import Cell, folded

SUMS = re.compile(r"((grand |sous-|sub-?)?tota(l|ux)( general)?|sum|somme|cumul)\W*")
_STATISTICS = (
    r"(sous-|sub-?)?tota(l|ux)|sum|somme|means?|moyennes?|moy|average|avg|x-?bar|min(imum|i)?|max(imum|i)?|mediane?|count|"
    r"range|etendue|variance|var|ecarts?[- ]types?|s\.?d|st(d|d?\.? ?dev)[ps]?|standard deviation|\d? "
    r"?(sigma|σ)|[cp][pm]k?|"
    r"nb|nombre|dispersion|rms|equivalente?"
)
_LIMITS = (
    r"nominale?|target|cible|consigne|theorique|[ul][sc]l|[ul]tl|l[sit][sci]|tol(erances?)?|limite?s?|spec(ification)?s?|"
    r"(upper|lower) (spec|tol|lim|dev)\w*|ecart (sup|inf)\w*"
)
STATISTICS = re.compile(rf"\W*((overall|grand|valeur|cote) )?({_STATISTICS}|{_LIMITS})(\W.{{0,40}})?")
_NOT_MEASURED = re.compile(r"\W+|x+|nan|null|none|#?n[./]?[acdm]\.?|not measured|non mesuree?|no data|missing|absent")
_CODE = re.compile(r"9{2,}(\.9+)?|9\.9{2,}|999\.25|3276[78]|65535|.*e\+[1-9]\d+")


def names_a_statistic(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(cell) and bool(STATISTICS.fullmatch(folded(cell[:80])))


def says_not_measured(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_NOT_MEASURED.fullmatch(folded(cell[:40])))


def says_unmeasured_row(cell: Cell) -> bool:
    """In words, as in a column of statuses beside a reading of 0."""
    return isinstance(cell, str) and bool(re.fullmatch(r"not measured|non mesuree?|invalide?", folded(cell[:40])))


def codes_among(values: Sequence[float]) -> list[int]:
    """The places of values such as -9999: all nines, or an instrument's overflow, and far beyond all the others."""
    suspects = {i for i, value in enumerate(values) if _CODE.fullmatch(f"{abs(value):.12g}")}
    largest = max((abs(value) for i, value in enumerate(values) if i not in suspects), default=200)
    return sorted(i for i in suspects if abs(values[i]) > 4.9 * largest)
