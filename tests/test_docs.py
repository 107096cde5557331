import ast
import re
import shlex
import shutil
import tomllib

import pytest

import gearlib
from gearlib import course
from tests.helpers import ROOT
from tools.docs import pages

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(path, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", path.read_text("utf-8"))


def test_the_generated_pages_are_current():
    assert [path.name for path, text in pages().items() if path.read_text("utf-8") != text] == []


@pytest.mark.parametrize("path", [path for path in PAGES if blocks(path, "python")], ids=lambda path: path.name)
def test_the_python_examples_run(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = "\n".join(blocks(path, "python"))
    assert "assert" in code
    exec(code, {})


def test_the_example_case_runs():
    assert (
        gearlib.calculate(gearlib.load_case(tomllib.loads(blocks(ROOT / "docs/cases.md", "toml")[0])))["geometry"].a
        == 100
    )


def test_the_listed_warning_codes_are_those_of_the_source():
    in_source = {
        node.args[1].value
        for path in (ROOT / "gearlib").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "attr", getattr(node.func, "id", "")) == "warn"
        and len(node.args) > 2
    }
    assert set(re.findall(r"(?m)^\| `(\w+)`", (ROOT / "docs/warnings.md").read_text("utf-8"))) == in_source


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", path.read_text("utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []


def test_the_example_assignment_is_set_and_graded(tmp_path):
    (tmp_path / "own.toml").write_text(blocks(ROOT / "docs/teaching.md", "toml")[0], "utf-8")
    (tmp_path / "class.csv").write_text("id,name\n1,A\n", "utf-8")
    handout = course.assign(tmp_path / "own.toml", tmp_path / "class.csv", 1, tmp_path).handouts["1"]
    shutil.copy(tmp_path / "teacher" / f"solution-{handout.name}", handout)
    assert course.grade(tmp_path).grades["1"].points == 4


@pytest.mark.parametrize("page", ["README.md", "docs/teaching.md"])
def test_the_example_commands_run(page, command, tmp_path, monkeypatch):
    """All but those that serve until they are stopped, which the browser tests start."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "returned").mkdir()
    (tmp_path / "class.csv").write_text("id,name\n1,A\n", "utf-8")
    (tmp_path / "loads.csv").write_text(blocks(ROOT / "docs/commands.md", "csv")[0], "utf-8")
    lines = [shlex.split(line, comments=True) for block in blocks(ROOT / page, "sh") for line in block.splitlines()]
    for words in (words[1:] for words in lines if words[0] == "gearlib" and words[1] not in ("lab", "app")):
        run = command(*(words[:-2] if ">" in words else words))
        assert run.status == 0, run.err
        if ">" in words:
            (tmp_path / words[-1]).write_text(run.out, "utf-8")


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_commands_paste_into_zsh_cmd_and_powershell(path):
    """Those take a # for an argument, a bare * or [ for a pattern, a bare comma for a list, or ' for a letter."""
    lines = [re.sub('"[^"$%]*"', "", line) for block in blocks(path, "sh") for line in block.splitlines()]
    assert [line for line in lines if re.search(r"[#*?\[\]{}(),;&'$%\\]", line)] == []
