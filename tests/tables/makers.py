"""Tables written as users and their programs write them."""

import io
import zipfile

import openpyxl

import gearlib
from gearlib.batch.rows import read_batch
from gearlib.cases.measurements import measurements, one_series
from gearlib.tables.reading import Options, Upload


def workbook(*rows, merged=(), sheets=None):
    """A cell may be a value with its number format."""
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, own in (sheets or {"Sheet": rows}).items():
        sheet = book.create_sheet(name)
        for line, row in enumerate(own, 1):
            for column, cell in enumerate(row, 1):
                value, shown = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.cell(line, column, value).number_format = shown
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(content)
    return content.getvalue()


def rewritten(content, change, part="xl/worksheets/sheet1.xml"):
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return packed.getvalue()


def upload(content):
    return Upload("table", content.encode() if isinstance(content, str) else content)


def spectrum(content, **options):
    """The rows, and the notes."""
    case = gearlib.load_case("helical_reducer", {"spectrum.bins": {"file": upload(content), **options}})
    return case.given["spectrum.bins"], " ".join(case.table_notes.get("spectrum.bins", ()))


def measured(content, series=None, **options):
    """The readings in µm, and the notes."""
    found, notes = measurements(upload(content), Options(**options))
    return one_series(found, series).values.tolist(), " ".join(notes)


def batch(content, **options):
    """Each row's changes, or its problem; and the notes."""
    read = read_batch(upload(content), gearlib.load_case("iso_tr_example1"), **options)
    return [row.problem or row.changes for row in read.rows], " ".join(read.table.told)
