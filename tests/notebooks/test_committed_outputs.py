"""nbval compares the committed outputs with a fresh run; these tests close its gaps."""

import subprocess
import sys

import nbformat
import pytest

from tests.helpers import ROOT
from tools.refresh import refreshed

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_is_committed_with_its_static_outputs(path):
    notebook = nbformat.read(path, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert code[0].metadata.tags == ["parameters"]
    assert "vnd.jupyter.widget" not in path.read_text("utf-8")
    assert path.stat().st_size < 1_000_000


def test_a_number_changed_by_a_thousandth_fails_nbval(tmp_path):
    text = (ROOT / "notebooks" / "06_iso6336_root.ipynb").read_text("utf-8")
    (tmp_path / "changed.ipynb").write_text(text.replace("torque = None", "torque = 9009"), "utf-8")
    command = [
        sys.executable,
        "-m",
        "pytest",
        "--nbval",
        "--nbval-current-env",
        "-p",
        "no:cacheprovider",
        "--capture=sys",  # on Windows the kernel would inherit a handle that pytest has closed
        "changed.ipynb",
    ]
    run = subprocess.run(command, cwd=tmp_path, input=b"", capture_output=True, check=False)
    assert run.returncode == 1
    assert b"mismatch 'text/markdown'" in run.stdout


def test_two_refreshes_give_the_same_bytes():
    path = ROOT / "notebooks" / "06_iso6336_root.ipynb"
    assert refreshed(path) == refreshed(path)
