"""JupyterLab on the user's own copy of the notebooks; and the same notebooks, which a visitor cannot edit, through
Voila.
"""

import os
import signal
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from gearlib.cases.case import Case
from gearlib.display.kernel import OUTPUT
from gearlib.display.markdown import bullets, code_block
from gearlib.display.widgets import SERVED
from gearlib.files import bundled, file_errors
from gearlib.reports.editions import after_parameters, edition, language_cell, notebook_names
from gearlib.studies.catalogue import chosen_studies
from gearlib.text import language, say

_FIRST = "00_start_here"
_VOILA_OPTIONS = (
    "--show_tracebacks=True",  # or it would hide the message of a refused input too
    "--VoilaExecutor.iopub_timeout=120",  # after its own 4 s, a busy server drops the rest of a cell's output
    "--MappingKernelManager.cull_idle_timeout=3600",
)


def _content(name: str) -> bytes:
    if language() == "en":
        return (bundled("notebooks") / f"{name}.ipynb").read_bytes()
    return str(nbformat.writes(edition(name))).encode()


def copy_notebooks(folder: Path) -> list[str]:
    """Copy the notebooks that the folder lacks; return the names of those that it holds in another state."""
    kept = []
    with file_errors(folder, "written"):
        folder.mkdir(parents=True, exist_ok=True)
        for name in notebook_names():
            copy, content = folder / f"{name}.ipynb", _content(name)
            if not copy.exists():
                copy.write_bytes(content)
            elif copy.read_bytes() != content:
                kept.append(copy.name)
    return kept


def open_lab(folder: Path | None, options: Sequence[str] = ()) -> int:
    if folder is None and language() != "en":
        folder = Path(f"gearlib-notebooks-{language()}")
    elif folder is None:
        installed = bundled("notebooks").parent.name == "_bundled"
        folder = Path("gearlib-notebooks") if installed else bundled("notebooks")
    if kept := copy_notebooks(folder):
        print(say("Kept your copies of {names}. Rename one to get the shipped notebook again.", names=", ".join(kept)))
    start = (
        [] if any("default_url" in option for option in options) else [f"--LabApp.default_url=/lab/tree/{_FIRST}.ipynb"]
    )
    # So that `gearlib` is found in JupyterLab's terminal, though the environment is not activated.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)])
    return _serve([sys.executable, "-m", "jupyterlab", *start, *options], folder, PATH=path)


def _front_page(lectures: Mapping[str, NotebookNode]) -> NotebookNode:
    titles = {
        name: notebook.cells[0].source.splitlines()[0].lstrip("# ")
        for name, notebook in lectures.items()
        if name != _FIRST
    }
    cells = [
        new_code_cell("case = None", metadata={"tags": ["parameters"]}),
        new_code_cell(f"{language_cell()}\ngearlib.views.workbench(case)"),
        new_markdown_cell(
            "## "
            + say("The lectures")
            + "\n\n"
            + bullets(f"[{name.partition('_')[0]} · {title}]({name}.ipynb)" for name, title in titles.items())
        ),
    ]
    page: NotebookNode = new_notebook(
        cells=cells, metadata={**next(iter(lectures.values())).metadata, "title": "gearlib"}
    )
    return page


def _as_served(cell: NotebookNode) -> list[NotebookNode]:
    """Voila hides all code, but a lesson's text speaks of its own. A visitor can read that, and edit none."""
    tags = cell.metadata.get("tags", ())
    if "in-lab" in tags or "exercise" in tags:
        return []
    if cell.cell_type == "code" and "lesson" in tags and "\n" in cell.source and not cell.source.startswith("import "):
        return [new_markdown_cell(code_block(cell.source, "python")), cell]
    return [cell]


def open_app(case: Case | None, host: str, options: Sequence[str] = ()) -> int:
    """Serve the workbench and every notebook, or those of a case. Each visitor has a kernel, and reaches no file."""
    from gearlib.serving import FRONT_PAGE

    names = [name for study in chosen_studies(case) for name in study.notebooks(case)] if case else notebook_names()
    lectures = {name: edition(name) for name in names}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for name, notebook in {FRONT_PAGE: _front_page(lectures), **lectures}.items():
            notebook.cells = [shown for cell in notebook.cells for shown in _as_served(cell)]
            if case:
                after_parameters(notebook, f"case = {case.to_dict()!r}")
            nbformat.write(notebook, Path(folder) / f"{name}.ipynb")
        command = [sys.executable, "-m", "gearlib.serving", folder, f"--Voila.ip={host}", *_VOILA_OPTIONS, *options]
        return _serve(command, Path(folder), **{OUTPUT: "live", SERVED: "1"})


def _serve(command: Sequence[str], folder: Path, **environment: str) -> int:
    with subprocess.Popen(command, cwd=folder, env=os.environ | environment) as server:
        signal.signal(signal.SIGTERM, lambda *_: server.terminate())
        while True:
            try:
                return server.wait()
            except KeyboardInterrupt:  # the server has the signal too, and may ask before it stops
                continue
