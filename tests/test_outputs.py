"""No command destroys an input or an edit, and none leaves half a result."""

import errno
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from gearlib import InputError, load_case
from gearlib.batch import run_batch
from gearlib.batch.journal import Journal
from gearlib.outputs import sole_run, write_whole
from gearlib.reports import documents

GEARLIB = [sys.executable, "-m", "gearlib"]
BATCH = ("batch", "loads.csv", "--base", "c.toml", "-o")
ASSIGN = ("assign", "worm_drive", "--roster", "class.csv", "-o", "week", "--seed")
posix_only = pytest.mark.skipif(os.name == "nt", reason="signals and limits of POSIX")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("duty.csv").write_text("torque,hours\n200,20000\n", "utf-8")
    Path("c.toml").write_text(load_case("helical_reducer").to_toml() + '\n[spectrum]\nbins = "duty.csv"\n', "utf-8")
    Path("loads.csv").write_text("name,load.speed\na,1450\nb,900\n", "utf-8")
    Path("class.csv").write_text("id,name\n1,A\n", "utf-8")


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("export", "c.toml", "--dxf", "c.toml"), "is an input"),
        (("export", "c.toml", "--dxf", "duty.csv"), "is an input"),
        ((*BATCH, "duty.csv"), "is an input"),
        ((*BATCH, "./loads.csv"), "is an input"),
        (("export", "c.toml", "--dxf", "."), "is a folder"),
        ((*BATCH, "x" * 300 + ".csv"), "cannot be written"),
        ((*BATCH, "c.toml/x.csv"), "cannot be written"),
    ],
    ids=range(7),
)
def test_an_output_that_is_an_input_or_no_file_is_refused(words, cause, command):
    before, run = files(), command(*words)
    assert (run.status, cause in run.err, files()) == (2, True, before)


def test_a_table_that_a_row_names_is_an_input_too(command):
    shutil.copy("duty.csv", "other.csv")
    Path("loads.csv").write_text("name,spectrum.bins\na,other.csv\n", "utf-8")
    assert "is an input" in command(*BATCH, "other.csv").err


def test_an_edited_result_is_kept_and_an_untouched_one_is_replaced(command):
    for speed in (1450, 900):
        assert not command(*BATCH, "out.csv", "--set", f"load.life={speed}").err
    Path("out.csv").write_text("my remarks", "utf-8")
    assert "out-earlier-1.csv" in command(*BATCH, "out.csv").err
    assert Path("out-earlier-1.csv").read_text("utf-8") == "my remarks"
    assert sorted(path.name for path in Path().glob("*out*")) == ["out-earlier-1.csv", "out.csv"]


def test_the_teachers_edits_are_kept(command):
    command(*ASSIGN, 1)
    edited = [Path("week/teacher", name) for name in ("key.xlsx", "solution-worm_drive-1.ipynb")]
    for path in edited:
        path.write_bytes(b"edited")
    assert command(*ASSIGN, 1).status == 0
    assert [path.read_bytes() for path in edited] == [b"edited"] * 2
    Path("class.csv").write_text("id,name\n1,A\n2,B\n", "utf-8")
    assert command(*ASSIGN, 1).status == 0
    assert Path("week/teacher/key-earlier-1.xlsx").read_bytes() == b"edited"


def test_handouts_without_their_key_refuse_another_seed(command):
    command(*ASSIGN, 1)
    Path("week/teacher/key.json").write_text("{", "utf-8")
    assert "Delete it" in command(*ASSIGN, 1).err
    Path("week/teacher/key.json").unlink()
    assert "another assignment or seed" in command(*ASSIGN, 2).err
    assert command(*ASSIGN, 1).status == 0


def test_a_student_keeps_the_id_that_the_key_has(command):
    command(*ASSIGN, 1)
    Path("class.csv").write_text("Numéro;Code étudiant;Nom\n1;22001234;A\n", "utf-8")
    command(*ASSIGN, 1)
    assert [one["id"] for one in json.loads(Path("week/teacher/key.json").read_bytes())["students"]] == ["1"]


@pytest.mark.parametrize(
    ("words", "lock"),
    [((*BATCH, "x.csv"), (Path("x.csv"),)), ((*ASSIGN, "1"), (Path("week"), Path("week/teacher/.lock")))],
)
def test_a_second_run_at_once_is_refused(words, lock):
    with sole_run(*lock):
        run = subprocess.run([*GEARLIB, *words], capture_output=True, text=True)
    assert (run.returncode, "another run" in run.stderr) == (2, True)


def test_a_journal_believes_only_its_own_undamaged_lines():
    own, other = (Journal(Path(name), name) for name in ("own", "other"))
    own.add({"0": [1.25]}), own.add({"1": [2.5]}), other.add({"2": [9]})
    Path("own").write_bytes(
        Path("own").read_bytes().replace(b"2.5]", b"2.6]") + Path("other").read_bytes() + b'\n{"0": 5}'
    )
    assert Journal(Path("own"), "own").done == {"0": [1.25]}


def test_a_batch_needs_no_output_file():
    before = files()
    assert [row["verdict"] for row in run_batch("loads.csv", load_case("c.toml")).rows] == ["passes"] * 2
    assert files() == before


def test_a_file_that_cannot_be_replaced_leaves_the_others_as_they_were(monkeypatch):
    write_whole({Path("a.html"): b"old", Path("a.pdf"): b"old"})
    before, replace = files(), Path.replace

    def held(path, target):
        if Path(target).name == "a.pdf":
            raise PermissionError(errno.EACCES, "Permission denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(InputError, match="open in another program"):
        write_whole({Path("a.html"): b"new", Path("b.html"): b"new", Path("a.pdf"): b"new"})
    assert files() == before


@posix_only
@pytest.mark.parametrize(
    "words", [(*BATCH, "full.xlsx"), ("export", "c.toml", "--dxf", "full.xlsx"), ("calc", "c.toml")]
)
def test_a_full_disk_ends_in_one_line(words):
    import resource

    Path("full.xlsx").write_bytes(b"earlier")
    with Path("out.txt").open("wb") as out:
        small = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))}
        run = subprocess.run([*GEARLIB, *words], stdout=out, stderr=subprocess.PIPE, text=True, **small)
    assert (run.returncode, len(run.stderr.splitlines())) == (2, 1), run.stderr
    assert Path("full.xlsx").read_bytes() == b"earlier"


@posix_only
def test_ctrl_c_during_a_report_ends_in_one_line_and_leaves_no_kernel():
    words = [*GEARLIB, "report", "toleranced_reducer", "--set", "misalignment.samples=1e8"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True, start_new_session=True) as run:
        while not (
            busy := [p for p in psutil.Process(run.pid).children() if p.is_running() and p.cpu_times().user > 2]
        ):
            time.sleep(0.3)
        os.killpg(run.pid, signal.SIGINT)
        assert run.communicate(timeout=60)[1].strip() == "Aborted!"
    assert not psutil.wait_procs(busy, timeout=10)[1]


def test_a_report_does_not_wait_for_ever(command):
    run = command("report", "toleranced_reducer", "--set", "misalignment.samples=1e8", "--timeout", 2)
    assert (run.status, "--timeout" in run.err) == (2, True)


def test_a_report_ignores_the_users_settings(command, monkeypatch):
    def figures():
        assert command("report", "shifted_spur", "--format", "ipynb").status == 0
        cells = json.loads(Path("reports/shifted_spur.ipynb").read_bytes())["cells"]
        return [output.get("data", {}).get("image/png") for cell in cells for output in cell.get("outputs", ())]

    plain = figures()
    (startup := Path("ipython/profile_default/startup")).mkdir(parents=True)
    (startup / "dark.py").write_text("print('hello')\nimport gearlib\ngearlib.calculate = None", "utf-8")
    Path("matplotlibrc").write_text("axes.facecolor: black\nxtick.color: white\nsavefig.bbox: tight", "utf-8")
    monkeypatch.setenv("IPYTHONDIR", str(Path("ipython").absolute()))
    monkeypatch.setenv("MPLCONFIGDIR", str(Path.cwd()))
    assert figures() == plain


def test_a_pandoc_that_cannot_run_is_a_refusal_with_advice(command, monkeypatch):
    def wrong_processor(*_, **__):
        raise OSError(86, "Bad CPU type in executable")

    monkeypatch.setattr(documents, "pandoc", documents.pandoc.__wrapped__)
    monkeypatch.setattr(subprocess, "run", wrong_processor)
    assert "install-rosetta" in command("report", "shifted_spur").err


def test_redirected_output_keeps_its_greek_letters():
    run = subprocess.run(
        [*GEARLIB, "calc", "iso_tr_example1"],
        capture_output=True,
        env=os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"},
    )
    assert "√MPa" in run.stdout.decode()
