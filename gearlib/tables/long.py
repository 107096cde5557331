"""Tables of a million rows of plain numbers. The general reader takes the first lines, and NumPy the rest alike."""

import io
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np

from gearlib.errors import InputError
from gearlib.files import check_length, decode, file_errors, read_bytes
from gearlib.numerics import Array
from gearlib.tables.cells import MOST_ROWS
from gearlib.tables.headings import Column
from gearlib.tables.reading import Layout, Options, Source, Upload, is_frame, name_of, read_table
from gearlib.tables.user_table import UserTable
from gearlib.tables.workbooks import is_workbook
from gearlib.text import say
from gearlib.units import converted

MOST_MEGABYTES = 80
_HEAD_LINES, _HEAD_BYTES = 300, 200_000


def head_of(source: Source, layout: Layout, options: Options) -> UserTable | None:
    """The first rows of a long text or DataFrame; None for a short one, or a workbook."""
    if is_frame(source):
        return read_table(source.head(_HEAD_LINES), layout, options) if len(source) > 10 * _HEAD_LINES else None
    if isinstance(source, Upload):
        start = source.content[:_HEAD_BYTES]
    else:
        with file_errors(source, "read"), Path(source).open("rb") as file:
            start = file.read(_HEAD_BYTES)
    if len(start) < _HEAD_BYTES or is_workbook(start):
        return None
    for cut in range(4):  # a character of several bytes may be cut in two
        with suppress(InputError):
            lines = decode(start[: len(start) - cut], "").split("\n")[:-1][:_HEAD_LINES]
            return read_table(Upload(name_of(source), "\n".join(lines).encode()), layout, options)
    return None


def columns_of(source: Source, head: UserTable, wanted: Sequence[tuple[Column, str]]) -> list[Array] | None:
    """These columns of the whole table, each in its unit. None if it holds more than plain numbers, and is short
    enough for the general reader.
    """
    first = np.array([[head.number(row, column, unit) for column, unit in wanted] for row in head.rows])
    factors = [converted(1.0, column.unit, unit) for column, unit in wanted]
    (count, parse), fault = _parsed(source, head, [column for column, _ in wanted]), ""
    try:
        values = parse() * np.array(factors)
        # The unit of a later row may differ from those of the first.
        if not head.has_unit_column and np.isfinite(values).all() and np.allclose(values[: len(first)], first, atol=0):
            return list(values.T)
    except (ValueError, TypeError, IndexError) as error:
        if found := re.search(r"convert string ('.{0,40}?') .* at row (\d+)", str(error)):
            fault = say(". Near line {line} it holds {value}", line=head.rows[0].line + int(found[2]), value=found[1])
    if count > MOST_ROWS:
        reason = "a table of over {most} rows must hold plain numbers only, as in its first lines"
        raise InputError(head.name, say(reason, most=MOST_ROWS) + fault)
    return None


def _parsed(source: Source, head: UserTable, columns: list[Column]) -> tuple[int, Callable[[], Array]]:
    """The number of rows, and what reads them."""
    if is_frame(source):
        frame = source.reset_index() if any(source.index.names) else source
        return len(frame), lambda: frame.iloc[:, [column.index for column in columns]].to_numpy(float)
    data = source.content if isinstance(source, Upload) else read_bytes(Path(source), MOST_MEGABYTES)
    check_length(data, head.name, MOST_MEGABYTES)
    body = decode(data, head.name).split("\n", head.rows[0].line - 1)[-1].encode().replace(b'"', b"")
    line = body[:5000].partition(b"\n")[0]

    def split_at(mark: bytes | None) -> Array:
        text = body if mark == b"," or head.decimals.mark != "," else body.replace(b",", b".")
        places = [column.index for column in columns]
        values: Array = np.loadtxt(
            io.BytesIO(text),
            delimiter=mark.decode() if mark else None,
            usecols=places,
            ndmin=2,
            comments=None,
            encoding="utf-8",
        )
        if mark and body.count(mark) != line.count(mark) * len(values):
            raise ValueError("some rows have more cells")
        return values

    return body.count(b"\n"), partial(
        split_at, next((mark for mark in (b"\t", b";", b",", b"|") if mark in line), None)
    )
