"""The note as its reader meets it."""

import re

import pypdf
import pytest
from PIL import Image

import gearlib
from gearlib.cases import schema
from gearlib.customary import units_of
from gearlib.views import worked
from tests.helpers import changed, note_of


def test_the_summary_is_two_pages_that_stand_alone(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Image.new("RGB", (90, 30), "navy").save("logo.png")
    document = {"project": "Conveyor *7*", "number": "CN-104", "revision": "2", "author": "A. B.", "logo": "logo.png"}
    settings = [word for key, text in document.items() for word in ("--set", f"document.{key}={text}")]
    assert command("report", "reducer_spectrum", "--summary", "--format", "pdf,html", *settings).status == 0
    pages = pypdf.PdfReader("reports/reducer_spectrum.pdf").pages
    text = " ".join(" ".join(page.extract_text().split()) for page in pages)
    assert len(pages) <= 2
    assert len(pages[0].images) == 2
    assert all(
        part in text
        for part in ("Conveyor *7*", "CN-104", "where 1 is required", "assumptions that matter", "Signature")
    )
    assert "Contents" not in text


def test_us_units_by_their_definitions(example):
    """9000 N·m is 79,657 lbf·in; 1301.35 MPa is 188,745 psi; 500 mm is 19.685 in."""
    with units_of("us"):
        note = note_of(example).partition("Repeating this")[0]
    assert all(part in note for part in ("| 79660 | lbf·in", "188700 / 188700 | psi", "| 19.6850 | in", "| 8.000 | mm"))
    assert not re.findall(r"\| (MPa|N·m|N|kW|µm) \|", note)


def test_a_note_calls_inputs_by_their_labels():
    note = note_of(
        changed(
            "toleranced_reducer",
            {"misalignment.samples": 2000, "reliability.samples": 2000},
            ["misalignment.optimise", "reliability.modules", "reliability.face_widths"],
        )
    )
    prose = re.sub(r"(?s)```.*?```", "", note)
    assert not re.findall(rf"\b(?:{'|'.join(schema.TABLES['cylindrical'])})\.[a-z_]+", prose)


@pytest.mark.parametrize(
    ("name", "study"),
    [
        ("iso_tr_example1", "iso6336"),
        ("agma_spur", "agma"),
        ("lecture_pair", "sizing"),
        ("worm_reducer", "worm_rating"),
        ("shifted_spur", "geometry"),
    ],
)
def test_each_worked_step_gives_its_result(name, study):
    sheet = gearlib.calculate(gearlib.load_case(name), study)[study]
    assert [
        key for key in worked.WORKED[type(sheet).__name__] if not list(worked.lines(sheet, sheet.outputs()[key]))
    ] == []


def test_a_step_that_is_entered_is_not_worked(example):
    rating = gearlib.study_iso6336(example.with_values({"iso6336.K_Hbeta": 1.5}))
    assert not list(worked.lines(rating, rating.outputs()["K_Hbeta"]))
