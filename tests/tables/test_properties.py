"""One table in many layouts gives the same numbers, or a refusal; and no bytes at all give a crash."""

import contextlib
import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearlib import InputError, load_case
from gearlib.course.assignment import parse_assignment, proofread
from gearlib.course.formulas import evaluate, written
from gearlib.course.roster import read_roster
from gearlib.typed import toml_document
from tests.helpers import ROOT
from tests.tables.makers import batch, measured, spectrum, upload, workbook

TORQUE_UNITS = {
    "N.m": 1,
    "Nm": 1,
    "NM": 1,
    "kN·m": 1e3,
    "KNM": 1e3,
    "daN.m": 10,
    "N mm": 1e-3,
    "lbf.ft": 1.3558179483314,
}
LENGTH_UNITS = {"µm": 1, "UM": 1, "mm": 1e3, "MM": 1e3, "inch": 25400}
IN_HEADING = ("{} ({})", "{} [{}]", "{} en {}", "{} in {}", "{} {}", "{} / {}", "{}, {}", "{}\n{}")
PLACES = (*IN_HEADING, "above", "below", "column", "cell", "format", "title")


@st.composite
def layouts(draw, heading, units, other, summary):
    """The values, and a file that holds them under `heading` beside a column `other`."""
    values = draw(
        st.lists(
            st.integers(1, 60_000).map(lambda n: n / 20).filter(lambda x: "99" not in str(x)), min_size=2, max_size=5
        )
    )
    unit, place = draw(st.sampled_from(list(units))), draw(st.sampled_from(PLACES))
    separator, mark = draw(
        st.sampled_from([(";", ","), (",", "."), ("\t", "."), ("\t", ","), (",", ","), ("xlsx", ".")])
    )
    heading = draw(st.sampled_from([str, str.upper, str.capitalize]))(heading)

    def cell(value):
        value = float(f"{value / units[unit]:.10g}")
        if separator == "xlsx" and place != "cell":
            return (value, f'0.000" {unit}"' if place == "format" else "General")
        return f"{value:.10g}".replace(".", mark) + f" {unit}" * (place in ("cell", "format"))

    beside = [unit] * (place == "column")
    rows = [[other, place.format(heading, unit) if place in IN_HEADING else heading, *["unit"] * len(beside)]]
    rows += [["", unit]] * (place == "below") + [[n, cell(value), *beside] for n, value in enumerate(values, 1)]
    rows += [[summary, cell(sum(values)), *beside]] * draw(st.booleans())
    rows = (
        [["Test rig 4"], []] * draw(st.booleans())
        + [[f"Unit: {unit}"], []] * (place == "title")
        + [["", unit]] * (place == "above")
        + rows
    )
    rows = [[""] * margin + row for margin in [draw(st.integers(0, 2))] for row in rows]
    if separator == "xlsx":
        return values, workbook(*rows)
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
    return values, text.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))


@pytest.mark.parametrize(
    ("read", "tables"),
    [
        (lambda file: [row["torque"] for row in spectrum(file)[0]], layouts("couple", TORQUE_UNITS, "hours", "Total")),
        (lambda file: measured(file)[0], layouts("écart", LENGTH_UNITS, "part", "Somme")),
        (
            lambda file: [row["load.torque"] if isinstance(row, dict) else None for row in batch(file)[0]],
            layouts("load.torque", TORQUE_UNITS, "name", "Total"),
        ),
    ],
    ids=["spectrum", "measurements", "batch"],
)
def test_every_layout_gives_the_same_numbers_or_a_refusal(read, tables):
    outcomes = []

    @settings(max_examples=300)
    @given(tables)
    def check(table):
        values, file = table
        try:
            found = read(file)
        except InputError:
            outcomes.append(False)
            return
        assert [value if one is None else one for one, value in zip(found, values, strict=True)] == pytest.approx(
            values
        )
        outcomes.append(None not in found)

    check()
    assert sum(outcomes) > 0.75 * len(outcomes)


WORDS = [
    "torque",
    "hours",
    "value",
    "unit",
    "name",
    "id",
    "load.torque",
    "mm",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    '"',
    "'",
    "=",
    "Total",
    "é",
]
WORDS += [*",,;;\t|\n\n\n .-^e:%\\#⁶\0", "1", "0", "9999", "10", "1e999", "nan", "sep=", "Max", "part"]
texts = st.lists(st.sampled_from(WORDS), max_size=30).map("".join)
SOUND = [(ROOT / "tests/files" / f"spectrum_shown.{suffix}").read_bytes() for suffix in ("ods", "xls", "xlsx")]


@st.composite
def damaged(draw):
    content = bytearray(draw(st.sampled_from(SOUND)))
    for _ in range(draw(st.integers(1, 4))):
        content[draw(st.integers(0, len(content) - 1))] = draw(st.integers(0, 255))
    return bytes(content)


def ends_well(*attempts):
    for attempt in attempts:
        with contextlib.suppress(InputError):
            attempt()
    return True


@settings(max_examples=300)
@given(
    st.tuples(
        st.sampled_from(["", "torque,hours\n", "name,load.torque,unit\n", "id;name\n", "part,value\n1,2\n"]), texts
    ).map("".join)
    | damaged()
)
def test_no_table_crashes_a_reader(content):
    assert ends_well(
        *(lambda read=read: read(content) for read in (spectrum, measured, batch, lambda c: read_roster(upload(c))))
    )


@settings(max_examples=300)
@given(
    st.sampled_from(["", "title = ", "[load]\ntorque = ", "[spectrum]\nbins = ", "table_notes = ", "data = "]), texts
)
def test_no_typed_file_crashes_its_reader(start, text):
    source = f"format = 1\n{start}{text}"
    assert ends_well(
        lambda: load_case(toml_document('kind = "cylindrical"\n' + source, "file")),
        lambda: proofread(parse_assignment(source, "file"), source, "file"),
    )


TOKENS = [
    "m",
    "a.b",
    "1",
    "0",
    "1e400",
    "9" * 400,
    "(",
    ")",
    ",",
    "round(",
    "min(",
    "sqrt(",
    "next_module(",
    "Phi(",
    "ainv(",
    *"+-*/^<>.²'[]",
    " ",
    "1j",
    "True",
]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(TOKENS), max_size=12).map("".join))
def test_no_formula_crashes_the_parser(formula):
    assert ends_well(lambda: (float(evaluate(formula, lambda _: 2.0)), written(formula, lambda _: 2.0)))
