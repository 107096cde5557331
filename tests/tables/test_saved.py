"""However a table is saved, it gives the clean file's result."""

import io

import openpyxl
import pytest

from gearlib import InputError, load_case, read_measurements
from gearlib.batch.rows import read_batch
from gearlib.tables import cells as tables
from tests.helpers import ROOT

CLEAN = "name,load.torque,pinion.profile_shift\nÉté,12500.5,-0.1\nHiver,9000,0.25\n"
EXPECTED = [
    ("Été", {"load.torque": 12500.5, "pinion.profile_shift": -0.1}),
    ("Hiver", {"load.torque": 9000, "pinion.profile_shift": 0.25}),
]
FRENCH = "Name;LOAD.Torque;Pinion.Profile_Shift\nÉté;12500,5;-0,1\nHiver;9000;0,25\n"


def workbook(*rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


HEADER = CLEAN.splitlines()[0].split(",")
SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "windows lines": CLEAN.replace("\n", "\r\n").encode(),
    "old mac lines": CLEAN.replace("\n", "\r").encode(),
    "tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "aligned": CLEAN.replace(",", "    ").encode(),
    "french": FRENCH.encode("cp1252"),
    "sep line": ("sep=;\n" + FRENCH).encode(),
    "thousands spaces": FRENCH.replace("12500", "12\u202f500").replace("9000", "9\u00a0000").encode(),
    "thousands commas": CLEAN.replace("12500.5", '"12,500.5"').replace("9000", '"9,000"').encode(),
    "typographic minus": FRENCH.replace("-", "\u2212").encode(),
    "title and summary": ("Cas, 2026;;\n;;\n" + FRENCH + ";;\nTotal;21500,5;\n").encode(),
    "empty columns": "".join(f";{line.replace(';', ';;')};\n" for line in FRENCH.splitlines()).encode(),
    "unit in the heading": FRENCH.replace("que", "que (kN.m)")
    .replace("12500,", "12,500")
    .replace("9000", "9")
    .encode(),
    "xlsx": workbook(["Title"], [], HEADER, ["Été", 12500.5, -0.1], ["Hiver", "9000", "0,25"]),
}


def read(tmp_path, content, decimal=None):
    (path := tmp_path / "table.txt").write_bytes(content)
    return read_batch(path, load_case("iso_tr_example1"), decimal).rows


@pytest.mark.parametrize("way", SAVED)
def test_each_way_of_saving_gives_the_clean_result(way, tmp_path):
    assert [(row.name, pytest.approx(row.changes)) for row in read(tmp_path, SAVED[way])] == EXPECTED


def test_an_ambiguous_number_names_the_option_that_settles_it(tmp_path):
    content = b"name;load.torque\na;1,250\n"
    assert "--decimal comma" in read(tmp_path, content)[0].problem
    assert [read(tmp_path, content, mark)[0].changes["load.torque"] for mark in ("comma", "point")] == [1.25, 1250]


def test_a_decimal_comma_between_commas_is_not_taken_for_two_cells(tmp_path):
    assert "under no heading" in read(tmp_path, b"name,load.torque\na,9000\nb,12500,5\n")[1].problem


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no header"),
        (b"name,load.torque\n", "no row"),
        (b"name,load.torqe\na,1\n", "Did you mean load.torque"),
        (b"name,torque\na,1\n", "Did you mean load.torque"),
        (b"name,load.torque [rpm]\na,1\n", "does not convert"),
        (b"name,load.torque,LOAD.TORQUE [kN.m]\na,1,2\n", "twice"),
        (b'name,load.torque\n"a,1\nb,2\n', "never closed"),
        ("name,load.torque\nÉté,1\n".encode() + b"No\xebl,2\n", "line 3 is not"),
        (b"%PDF-1.7\n\0\0", "not a text file"),
        (workbook(HEADER)[:200], "not a readable xlsx"),
        (b"name,load.torque\n" + b"a,1\n" * (tables.MOST_ROWS + 100), "too many rows"),
        (b"name" + b"a" * 21_000_000, "too large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_table_that_cannot_be_read_is_refused_with_its_cause(content, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content)


def test_a_formula_without_a_saved_value_is_no_empty_cell(tmp_path):
    assert "=2*3" in read(tmp_path, workbook(["name", "load.torque"], ["a", "=2*3"]))[0].problem


def test_the_summary_row_of_a_french_export_is_no_reading():
    measured = read_measurements(ROOT / "tests" / "files" / "helix_excel_fr.csv")
    assert [series.values.mean() for series in measured.values()] == pytest.approx([11.25, -18.055])


def test_a_cell_merged_downwards_holds_for_each_row(tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(workbook(["name", "load.speed"], ["a", 500], ["b"], ["c"])))
    book.active.merge_cells("B2:B3")
    book.save(content := io.BytesIO())
    assert [row.changes.get("load.speed") for row in read(tmp_path, content.getvalue())] == [500, 500, None]
