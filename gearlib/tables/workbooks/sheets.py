"""What the three formats of workbook have in common."""

import datetime
import functools
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from gearlib.tables.cells import MOST_COLUMNS, Cell, Row, Shown, check_size, tidied

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(General|[eE][+-]|[0#?.,%/@() +-])|(.)', re.IGNORECASE)
STATISTIC = re.compile(
    r"\b(AVERAGE|SUM|SUBTOTAL|STDEV|VAR|MIN|MAX|MEDIAN|COUNT)[A-Z.]*\([^()]*?(\d+):[.$A-Z]*(?!\2\b)\d"
)


class Merge(NamedTuple):
    """Rows count from 1 and columns from 0; both ends are included."""

    top: int
    left: int
    bottom: int
    right: int


class Worksheet(NamedTuple):
    name: str
    rows: list[Row]
    visible: bool = True
    hidden_lines: Sequence[int] = ()
    stale: bool = False  # it has formulas, and is calculated only on request


@functools.lru_cache(maxsize=1024)
def _parts(number_format: str) -> tuple[str, str]:
    """The signs that stand for the digits, and the words that follow them."""
    digits, words = "", ""
    for quoted, escaped, sign, other in _LITERAL.findall(
        re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', number_format[:255])[0]
    ):
        if words.strip() and sign in ("/", "."):
            words += sign
        elif sign.strip("() +-"):
            digits += sign
        elif digits:
            words += quoted + escaped + other + " " * (sign == " ")
    return digits, words.strip() if re.search(r"[^\W\d]|[%°]", words) else ""


def as_shown(value: Any, number_format: str = "", statistic: bool = False) -> Cell:
    """A value at full precision, with the unit, the per cent or the leading zeros of its format."""
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        return Shown(value / datetime.timedelta(hours=1), "h", statistic=statistic)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    digits, unit = _parts(number_format)
    if "%" in digits:
        value, unit = float(f"{100 * value:.15g}"), "%"
    elif unit:  # a comma after the digits shows thousands
        value = value / 1000 ** (len(digits) - len(digits.rstrip(",")))
    elif re.fullmatch("00+", digits) and float(value).is_integer():
        return Shown(value, text=f"{int(value):0{len(digits)}d}", statistic=statistic)
    return Shown(value, unit, statistic=statistic) if unit or statistic else float(value)


def unmerged(rows: Iterable[tuple[int, Sequence[Cell]]], merges: Iterable[Merge], name: str) -> list[Row]:
    """A merged cell holds for each of its places, though only the first stores it."""
    kept = [(line, cells) for line, row in rows if (cells := tidied(row))]
    lines, filled = [line for line, _ in kept], 0
    width = max((len(cells) for _, cells in kept), default=0)
    for top, left, bottom, right in merges:
        span, end = kept[bisect_left(lines, top) : bisect_right(lines, bottom)], min(right + 1, width, MOST_COLUMNS)
        check_size(name, cells=(filled := filled + len(span) * max(end - left, 1)))
        if span and span[0][0] == top and left < len(span[0][1]):
            for _, cells in span:
                cells += [""] * (end - len(cells))
                cells[left:end] = [span[0][1][left]] * (end - left)
    return [Row(line, cells) for line, cells in kept]
