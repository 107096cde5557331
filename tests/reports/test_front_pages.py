"""The note as its reader meets it."""

import re

import pypdf
import pytest
from PIL import Image

import gearlib
from gearlib.cases import schema
from gearlib.customary import shown_unit, units_of
from gearlib.rating.iso6336 import Rating
from gearlib.views import iso6336, worked
from gearlib.views.assumptions import assumptions
from gearlib.views.given import essentials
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


def test_the_first_pages_give_every_option_that_can_turn_the_verdict():
    options = {"iso6336.limited_pitting": True, "iso6336.K_v": 1.11}
    case = gearlib.load_case("iso_tr_example1", options)
    results = gearlib.calculate(case)
    given = essentials(case, results)
    assert "pitting" in given and "tip relief 70 µm" in given and "as described" not in given
    assert "= 1.11" in next(assumptions(results))


def test_beside_a_spectrum_the_first_pages_give_its_levels_and_mark_the_nominal_results():
    case = gearlib.load_case("helical_reducer", {"spectrum.bins": [{"torque": 777, "speed": 90, "hours": 12}]})
    results = gearlib.calculate(case)
    assert "777 N·m, 90 rpm, 12 h" in essentials(case, results)
    assert "Life at the least safeties, at the nominal load" in [label for label, _, _ in results.headlines()]


def test_a_permissible_torque_is_printed_as_one_that_passes():
    assert Rating.T_permissible.text(657.95) == "657.9" and Rating.T_permissible.text(658.0) == "658.0"


def test_in_us_units_every_module_stays_in_mm_and_nothing_else():
    with units_of("us"):
        worm = gearlib.study_geometry(gearlib.load_case("worm_reducer")).outputs()
        assert worm["m_x"].shown_unit == "mm" and shown_unit("mm", "Face width for that module") == "in"


@pytest.mark.parametrize("view", [iso6336.life_curve, iso6336.margin])
def test_a_figure_refuses_a_mode_that_it_does_not_know(view, example):
    with pytest.raises(gearlib.InputError, match="pitting"):
        view(gearlib.study_iso6336(example), "contact")
