import json
import re
import string

import pypdf
import pytest

from gearlib import course, text
from gearlib.course.assignment import shipped_assignments
from gearlib.reports.editions import edition, notebook_names
from tools.messages import messages, translations

FRENCH = translations()
# Citations, units, symbols, and what is French already.
NEEDS_NONE = re.compile(
    r"(ISO|AGMA|Jbily|Djeddou|Duysinx)\b[^a-z]*(eq\.[^a-z]*)?|\$.*\$|.{0,3}|gearlib|.*\xa0:.*|[^a-z]*"
)
ENGLISH = re.compile(r"\b(the|and|of|with|is|wheel|pinion|teeth|rpm)\b(?![._])")


@pytest.fixture
def french():
    text.untranslated.clear()
    with text.language_of("fr"):
        yield
    assert [words for words in text.untranslated if not NEEDS_NONE.fullmatch(words)] == []


def test_no_translation_is_missing_or_outdated():
    """`python run.py messages` brings the catalogue in step."""
    assert [source for source in {**messages(), **FRENCH} if not FRENCH.get(source)] == []
    assert sorted(FRENCH.keys() - messages(prose_only=False).keys()) == []


def test_a_translation_keeps_the_fields_formulas_and_numbers_of_its_source():
    def kept(words):
        prose = re.sub(r"\$.*?\$", "", words)
        fields = {field for _, field, _, _ in string.Formatter().parse(prose) if field}
        return fields, sorted(re.findall(r"\$.*?\$", words)), sorted(re.findall(r"\d+", prose))

    assert [source for source, target in FRENCH.items() if kept(source) != kept(target)] == []


@pytest.mark.parametrize("name", notebook_names())
def test_a_notebook_runs_in_french_and_says_nothing_in_english(name, french, monkeypatch):
    monkeypatch.setenv("GEARLIB_OUTPUT", "static")
    names = {}
    for cell in edition(name).cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
        else:
            assert not ENGLISH.search(re.sub(r"(?s)```.*?```|`.*?`|\$.*?\$", "", cell.source)), cell.source


def test_warnings_are_french_while_the_json_is_the_same(command):
    assert "interférence de taillage sur le pignon" in command("calc", "undercut_pinion", "--lang", "fr").out
    for case in ("undercut_pinion", "lecture_pair"):
        assert command("calc", case, "--json", "--lang", "fr").out == command("calc", case, "--json").out


def test_errors_and_the_template_are_french(command, tmp_path):
    assert "admis" in command("calc", "iso_tr_example1", "--set", "load.speed=-1", "--lang", "fr").err
    (tmp_path / "cas.toml").write_text(command("new", "--lang", "fr").out, "utf-8")
    assert "Module reel" in (tmp_path / "cas.toml").read_text("utf-8")
    assert "conforme" in command("calc", tmp_path / "cas.toml", "--lang", "fr").out
    assert text.language() == "en"


def test_the_pdf_is_french_with_decimal_commas(command, tmp_path):
    assert command("report", "iso_tr_example1", "--lang", "fr", "--format", "pdf", "-o", tmp_path).status == 0
    pages = "\n".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "iso_tr_example1.pdf").pages)
    note = pages.partition("case.toml")[0]
    assert "1,029" in note
    assert "1.029" not in note
    assert "0,023" in note  # in a formula, where a space after the comma would make it two numbers
    assert not ENGLISH.findall(note)


@pytest.mark.parametrize("name", shipped_assignments())
def test_handouts_and_feedback_are_french(name, french, tmp_path):
    (tmp_path / "classe.csv").write_text("Matricule;Nom\n1;Zoé\n", "cp1252")
    course.assign(name, tmp_path / "classe.csv", 1, tmp_path / "td")
    solution = json.loads((tmp_path / "td" / "teacher" / f"solution-{name}-1.ipynb").read_text("utf-8"))
    prose = " ".join(cell["source"] for cell in solution["cells"] if cell["cell_type"] == "markdown")
    feedback = course.grade(tmp_path / "td").gradebook.parent / "feedback" / f"{name}-1.html"
    assert not ENGLISH.findall(re.sub(r"(?s)```.*?```", "", prose) + feedback.read_text("utf-8"))
