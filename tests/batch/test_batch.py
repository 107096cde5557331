import csv

import openpyxl
import pytest

import gearlib
from gearlib.batch import run_batch, running
from gearlib.batch.computing import Job
from tests.helpers import ROOT

FILES = ROOT / "tests" / "files"


def written(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def batch(command, tmp_path):
    def run(table, *options, base="iso_tr_example1", output="out.csv"):
        if isinstance(table, str):
            (tmp_path / "in.csv").write_text(table, "utf-8")
            table = tmp_path / "in.csv"
        return command("batch", table, "--base", base, "-o", tmp_path / output, *options)

    return run


@pytest.mark.parametrize("name", ["loads_clean.csv", "loads_excel_fr.csv"])
def test_three_load_cases_against_a_second_implementation(name, batch, tmp_path):
    assert batch(FILES / name).status == 0
    rows = written(tmp_path / "out.csv")
    assert [float(row["iso6336.S_H.pinion"]) for row in rows] == pytest.approx([1.0285, 0.9006, 1.3960], abs=1e-4)
    assert [(row["name"], row["verdict"]) for row in rows[1:]] == [
        ("Démarrage à froid", "fails"),
        ("Régime léger", "passes"),
    ]
    assert batch(FILES / name, "--strict").status == 1


def test_a_bad_row_is_reported_and_a_formula_stays_text(batch, tmp_path):
    run = batch(FILES / "loads_bad_row.csv", output="out.xlsx")
    assert run.status == 2
    assert "line 3, column 'load.torque', value '9OOO'" in run.err
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [cell.value for cell in sheet["C"]] == ["status", "ok", "error", "ok"]
    assert (sheet["A4"].value, sheet["A4"].data_type) == ("=1+1", "s")
    batch(FILES / "loads_bad_row.csv")
    assert written(tmp_path / "out.csv")[2]["name"] == "'=1+1"


def test_a_row_that_the_formulas_refuse_names_its_cell(batch, tmp_path):
    table = (
        "name,load.torque,pinion.teeth,agma.quality\na,9000,17,8\nb,-5,17,8\nc,9000,17.5,8\nd,9000,19,8\ne,1,17,99\n"
    )
    assert batch(table, "--only", "iso6336").status == 2
    a, b, c, d, e = (row["message"] for row in written(tmp_path / "out.csv"))
    assert not a
    assert "line 3, column 'load.torque', value '-5'" in b
    assert "line 4, column 'pinion.teeth', value '17.5'" in c
    assert d.startswith("line 5: mesh.centre_distance")
    assert "column 'agma.quality'" in e


@pytest.mark.parametrize(
    ("base", "table"),
    [
        (
            "helical_reducer",
            "load.power,load.life,pinion.face_width,iso6336.K_v\n30,1,42,\n3,9e4,30,\n300,9,50,\n9,,,1.2\n",
        ),
        (
            "helical_reducer",
            "mesh.helix_angle,pinion.material,iso6336.edition\n15,42CrMo4,2019\n14,42CrMo4,2019\n15,,\n",
        ),
        ("lecture_pair", "load.speed\n100\n1500\n"),
        ("worm_reducer", "load.wheel_torque,load.speed\n450,1500\n900,200\n50,3000\n"),
        ("straight_bevel", "pinion.teeth\n18\n25\n"),
        ("helical_rack", "pinion.teeth\n18\n25\n"),
        ("reducer_spectrum", "load.speed\n1000\n1500\n"),
    ],
)
def test_every_column_is_that_of_the_row_computed_alone(base, table, tmp_path):
    (tmp_path / "in.csv").write_text(table, "utf-8")
    case, keys = gearlib.load_case(base), table.partition("\n")[0].split(",")
    outcome = run_batch(tmp_path / "in.csv", case, tmp_path / "out.csv", columns=["*"])
    assert not outcome.problems
    for row, line in zip(outcome.rows, table.splitlines()[1:], strict=True):
        alone = (
            Job(case, (), ["*"]).compute({0: {k: v for k, v in zip(keys, line.split(","), strict=True) if v}})[0].values
        )
        for key, value in alone.items():
            assert row[key] == (pytest.approx(value, 1e-7, 1e-9, nan_ok=True) if isinstance(value, float) else value), (
                key
            )


def test_an_interrupted_batch_resumes_unless_its_inputs_change(batch, tmp_path, monkeypatch):
    table, compute, computed = "pinion.material\n16MnCr5\n42CrMo4\n18CrNiMo7-6\n", Job.compute, []

    def counting(job, rows):
        computed.extend(rows)
        if len(computed) == 2:
            raise KeyboardInterrupt
        return compute(job, rows)

    monkeypatch.setattr(Job, "compute", counting)
    for options, expected in (((), [0, 1, 1, 2]), (("--set", "load.life=9"), [0, 1, 0, 1, 2])):
        computed.clear()
        assert batch(table, base="helical_reducer").status != 0
        with (tmp_path / "out.csv.progress").open("a", encoding="ascii") as journal:
            journal.write('\n{"2": [{"cut sh')
        assert batch(table, *options, base="helical_reducer").status == 0
        assert computed == expected
        assert [row["status"] for row in written(tmp_path / "out.csv")] == ["ok"] * 3
        assert not (tmp_path / "out.csv.progress").exists()


def test_a_users_file_in_the_place_of_the_journal_is_kept(batch, tmp_path):
    (tmp_path / "out.csv.progress").write_text("Checked up to row 12.\n", "utf-8")
    run = batch("pinion.teeth\n19\n", base="helical_reducer")
    assert (tmp_path / "out.csv-earlier-1.progress").read_text("utf-8") == "Checked up to row 12.\n"
    assert "out.csv-earlier-1.progress" in run.err


def test_a_batch_does_not_resume_past_a_change_in_a_file_that_a_row_names(batch, tmp_path, monkeypatch):
    def stop(*_):
        raise KeyboardInterrupt

    monkeypatch.chdir(tmp_path)
    (duty := tmp_path / "duty.csv").write_text("torque,hours\n100,1000\n", "utf-8")
    with monkeypatch.context() as patch:
        patch.setattr(running, "spreadsheet", stop)
        assert batch("spectrum.bins\nduty.csv\n", base="helical_reducer").status != 0
    duty.write_text("torque,hours\n9000,1000\n", "utf-8")
    batch("spectrum.bins\nduty.csv\n", base="helical_reducer")
    assert written(tmp_path / "out.csv")[0]["verdict"] == "fails"


def test_reports_stay_in_their_folder_and_apart(batch, tmp_path):
    table = "name,pinion.teeth\n../../<b>x,18\n..\\..\\<B>X,19\nbad,0\n"
    assert batch(table, "--reports", tmp_path / "r", "--workers", 1, base="straight_bevel").status == 2
    assert sorted(path.name for path in (tmp_path / "r").iterdir()) == ["001-b-x.html", "002-B-X.html", "index.html"]
    index = (tmp_path / "r" / "index.html").read_text("utf-8")
    assert "../../&lt;b&gt;x" in index
    assert "line 4" in index


def test_reports_that_share_a_kernel_have_their_own_numbers_and_old_ones_are_named(batch, tmp_path, monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: 1)
    (folder := tmp_path / "r").mkdir()
    (folder / "003-gone.html").write_text("passes", "utf-8")
    options = ("--reports", folder, "--format", "ipynb,html", "--workers", 1)
    run = batch("name,load.torque\na,111\nb,222\n", *options, base="straight_bevel")
    first, second = ((folder / name).read_text("utf-8") for name in ("001-a.ipynb", "002-b.ipynb"))
    assert "| 111 |" in first and "| 222 |" in second and "| 111 |" not in second
    assert "003-gone.html" in run.err and '"execution_count": 1,' in second
    assert all(f'href="002-b.{name}"' in (folder / "index.html").read_text("utf-8") for name in ("ipynb", "html"))


def test_limits_and_destinations_are_refused_at_once(batch, tmp_path):
    assert "would be overwritten" in batch("load.torque\n1\n", output="in.csv").err
    assert ".xlsx or .csv" in batch("load.torque\n1\n", output="out.ods").err
    assert "too many rows" in batch("load.torque\n" + "1\n" * (running.MOST_REPORTS + 1), "--reports", tmp_path).err
