import html
import re

import nbformat
import papermill
import pytest
from nbclient import NotebookClient
from pypdf import PdfReader

import gearlib
from gearlib.display.markdown import literal
from gearlib.files import bundled
from gearlib.lab import copy_notebooks
from gearlib.outputs import write_whole
from gearlib.reports import documents, write_report
from gearlib.reports.kernel import Kernel

TITLES = [
    "<script>alert(1)</script> <img src=SECRET> &amp; <!-- x",
    "![a](SECRET) **bold** _it_ `code` [link](http://x) | # {.class} ~~s~~ ^up^ @cite",
    r"$\input{SECRET}$ \(x\) \begin{equation} $$ \\ 100 %",
    '#read("SECRET") ] #image("SECRET") /* // -- --- ... = ```{=typst}',
    "1. Réducteur « A » l'été d_a __init__ {title} $body$",
]


def pdf_text(path):
    return "".join(page.extract_text() for page in PdfReader(path).pages)


def squeezed(text):
    return re.sub(r"\s", "", text)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    case = gearlib.load_case("iso_tr_example1", {"title": TITLES[0], "iso6336.K_v": 1.05, "load.speed": "6 Hz"})
    folder = tmp_path_factory.mktemp("rapports d'été {x}")
    return case, dict(zip(("html", "pdf", "ipynb"), write_report(case, folder, ("html", "pdf", "ipynb")), strict=True))


def test_the_html_is_one_offline_note_without_code_or_lessons(report):
    case, files = report
    page = files["html"].read_text("utf-8")
    assert files["html"].name == "iso_tr_example1.html"
    assert not re.search(r"""<(script|link)|<[^>]*(src|href)="(?!data:|#)|url\((?!.?data:)""", page)
    assert page.count("<img") >= 6 and page.count("<math") > 100
    assert f"{gearlib.study_iso6336(case).S_H.pinion:.3f}" in page
    parts = ("The design passes", "Inputs and assumptions</h", "Contact stress</h", "does not check</h")
    order = [page.index(part) for part in parts]
    assert order == sorted(order)
    assert "<strong>entered</strong>" in page and "<em>assumed</em>" in page and "(6 Hz) 360" in page
    assert not re.search("Exercises|tables.steps|sliders", page)


def test_the_pdf_holds_the_verdict_and_no_raw_tex(report):
    text = pdf_text(report[1]["pdf"])
    assert "The design passes" in text and "scuffing" in text
    assert not re.search(r"\\(frac|sqrt|sigma|alpha)", text)


def test_the_note_holds_the_case_that_repeats_it(report, tmp_path):
    case, files = report
    printed = re.search(r'<pre class="toml"><code>(.*?)</code>', files["html"].read_text("utf-8"), re.S)[1]
    (tmp_path / "case.toml").write_text(html.unescape(printed), "utf-8")
    assert gearlib.load_case(tmp_path / "case.toml").to_dict() == case.to_dict()


def test_the_notebook_was_run_by_papermill(report):
    notebook = nbformat.read(report[1]["ipynb"], as_version=4)
    nbformat.validate(notebook)
    assert notebook.metadata.papermill.parameters["case"]["iso6336"]["K_v"] == 1.05
    assert all(cell.execution_count for cell in notebook.cells if cell.cell_type == "code")


@pytest.mark.parametrize("title", TITLES)
def test_a_title_is_printed_as_text_and_reads_no_file(tmp_path, title):
    (tmp_path / "SECRET").write_text("confidential", "utf-8")
    markdown = f"# {literal(title)}\n\nText.\n"
    page = documents.to_html(markdown, tmp_path).decode()
    heading = re.search(r'<h1 class="title">(.*?)</h1>', page)[1]
    assert "<" not in heading and html.unescape(heading) == title
    (tmp_path / "note.pdf").write_bytes(documents.to_pdf(markdown, tmp_path))
    assert squeezed(title) in squeezed(pdf_text(tmp_path / "note.pdf"))
    assert "confidential" not in page + pdf_text(tmp_path / "note.pdf")


def test_a_failed_report_leaves_the_earlier_one_whole(tmp_path, command, monkeypatch):
    earlier = tmp_path / "iso_tr_example1.html"
    earlier.write_text("earlier", "utf-8")
    run = command("report", "iso_tr_example1", "-o", tmp_path, "--set", "pinion.material=unobtainium")
    assert run.status == 2 and "pinion.material" in run.err
    monkeypatch.setattr(documents, "to_pdf", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        command("report", "iso_tr_example1", "-o", tmp_path, "--format", "html,pdf", "--only", "geometry")
    (tmp_path / "taken.pdf").mkdir()
    with pytest.raises(gearlib.InputError, match=r"taken\.pdf"):
        write_whole({earlier: b"new", tmp_path / "taken.pdf": b"new"})
    assert earlier.read_text("utf-8") == "earlier"
    assert {path.name for path in tmp_path.iterdir()} == {"iso_tr_example1.html", "taken.pdf"}


def test_a_kernel_that_dies_as_it_starts_is_started_again():
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("6 * 7")])
    with Kernel() as kernel:
        kernel.start().provisioner.process.kill()
        NotebookClient(notebook, km=kernel.fresh()).execute()
    assert notebook.cells[0].outputs[0].data["text/plain"] == "42"


def plain_papermill(**parameters):
    path = bundled("notebooks") / "06_iso6336_root.ipynb"
    with Kernel(output="") as kernel:
        return papermill.execute_notebook(path, None, parameters, progress_bar=False, km=kernel.fresh())


def test_plain_papermill_takes_a_parameter_and_gives_static_outputs():
    text = nbformat.writes(plain_papermill(torque=12000))
    assert "The design fails" in text
    assert "widget-view" not in text


def test_plain_papermill_refuses_a_misspelt_parameter():
    with pytest.raises(papermill.PapermillExecutionError, match=r"torqe.*torque"):
        plain_papermill(torqe=12000)


def test_lab_never_copies_over_an_edit(tmp_path):
    assert copy_notebooks(tmp_path) == []
    edited = tmp_path / "05_iso6336_pitting.ipynb"
    edited.write_text("mine", "utf-8")
    assert copy_notebooks(tmp_path) == [edited.name]
    assert edited.read_text("utf-8") == "mine"


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        ("reducer_search", {"search.modules": [2, 2.5]}, ("Pareto front", "Designs rated in full")),
        ("reducer_spectrum", {}, ("Miner sum, pitting", "Miner sum, root")),
        (
            "worm_test_b",
            {"worm_contact.cell_width": 3, "worm_contact.cell_height": 0.3, "worm_wear.cycles": 1e5},
            ("secondary source", "Deepest wear", "Not checked: scuffing", "overheating"),
        ),
    ],
)
def test_the_reports_of_the_other_studies(name, changes, expected, tmp_path):
    (path,) = write_report(gearlib.load_case(name, changes), tmp_path, ["pdf"])
    assert [words for words in expected if squeezed(words) not in squeezed(pdf_text(path))] == []
