"""The rows of a table that is saved as text, whatever separates its cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from gearlib.errors import InputError
from gearlib.tables.cells import HEADER_WITHIN, MOST_COLUMNS, Row, check_size, tidied
from gearlib.text import say

_SEPARATORS = ("\t", ";", ",", "|", "  ", " ")
_LONGEST_LINE = 200 * MOST_COLUMNS

Finder = Callable[[Sequence[Row]], int | None]


def _split(text: str, separator: str) -> Iterator[Row]:
    if separator.isspace() and separator != "\t":
        pattern = r"\s{2,}" if separator == "  " else r"\s+(?![(\[])"
        yield from (Row(n, re.split(pattern, line.strip())) for n, line in enumerate(text.split("\n"), 1))
        return
    reader, line = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=False), 1
    for cells in reader:
        runs_on = reader.line_num - line > 10 or (reader.line_num > line and cells[-1].endswith("\n"))
        swallowed = reader.line_num > line > 1 and any(
            part.count(separator) >= max(len(cells) - 1, 1) for cell in cells for part in cell.split("\n")[1:]
        )
        if runs_on or swallowed:
            raise csv.Error(say("a quotation mark on line {line} is never closed", line=line))
        yield Row(line, cells)
        line = reader.line_num + 1


def _rows(text: str, separator: str) -> Iterator[Row]:
    return (Row(row.line, cells) for row in _split(text, separator) if (cells := tidied(row.cells)))


def _separator(text: str, find: Finder) -> str:
    head = "\n".join(text[: 2 * _LONGEST_LINE].split("\n", 3 * HEADER_WITHIN)[: 3 * HEADER_WITHIN])

    def score(separator: str) -> tuple[bool, bool, bool]:
        rows: list[Row] = []
        with suppress(csv.Error):  # the rows before the fault are enough to judge by
            rows.extend(islice(_rows(head, separator), HEADER_WITHIN))
        at = find(rows)
        if at is None:  # the separator then only serves to show which headings there are
            return False, any(len(row.cells) > 1 for row in rows), False
        width, below = len(rows[at].cells), [len(row.cells) for row in rows[at + 1 :]]
        even = 2 * below.count(width) >= len(below)
        return True, width > 1 and (even or separator[0] != " "), even

    return max(_SEPARATORS, key=score)


def text_rows(text: str, name: str, find: Finder) -> list[Row]:
    """Split at the separator under which `find` sees a header."""
    check_size(name, rows=text.count("\n"))
    if max(map(len, text.split("\n"))) > _LONGEST_LINE:
        raise InputError(name, "not a table: a line has over {most} characters", most=_LONGEST_LINE)
    if declared := re.match(r'"?sep=(.)"?[;,\t]*\n', text, re.IGNORECASE):
        text = "\n" + text[declared.end() :]
    separator = declared[1] if declared else _separator(text, find)
    check_size(name, cells=0 if separator == "  " else text.count(separator))
    try:
        return list(_rows(text, separator))
    except (csv.Error, ValueError) as error:
        raise InputError(name, "not a table: {why}", why=str(error)) from None
