"""JupyterLab on the user's own copy of the notebooks; and the same notebooks without their code, through Voila."""

import importlib.util
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import nbformat

from gearlib.cases.case import Case
from gearlib.errors import InputError
from gearlib.files import bundled, file_errors
from gearlib.reports.editions import after_parameters, edition, notebook_names
from gearlib.studies.catalogue import chosen_studies
from gearlib.text import language, say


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
    return _serve([sys.executable, "-m", "jupyterlab", *options], folder)


def open_app(case: Case | None, host: str, options: Sequence[str] = ()) -> int:
    """Serve every notebook, or those of a case. Panels save their cases into the current folder."""
    if importlib.util.find_spec("voila") is None:
        raise InputError("app", "this needs gearlib's extra `app`, which installs Voila")
    names = [name for study in chosen_studies(case) for name in study.notebooks(case)] if case else notebook_names()
    setup = f"import os\n\nos.chdir({str(Path.cwd())!r})"
    if case:
        setup += f"\ncase = {case.to_dict()!r}"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for name in names:
            notebook = edition(name)
            after_parameters(notebook, setup)
            nbformat.write(notebook, Path(folder) / f"{name}.ipynb")
        # Without its tracebacks Voila would hide the message of a refused input too.
        command = [sys.executable, "-m", "voila", folder, f"--Voila.ip={host}", "--show_tracebacks=True", *options]
        return _serve(command, Path(folder), GEARLIB_OUTPUT="live")


def _serve(command: Sequence[str], folder: Path, **environment: str) -> int:
    with subprocess.Popen(command, cwd=folder, env=os.environ | environment) as server:
        signal.signal(signal.SIGTERM, lambda *_: server.terminate())
        while True:
            try:
                return server.wait()
            except KeyboardInterrupt:  # the server has the signal too, and may ask before it stops
                continue
