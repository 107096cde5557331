import ast
import re
import tomllib

import pytest

import gearlib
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
