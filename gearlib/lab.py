"""JupyterLab on the user's own copy of the notebooks."""

import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from gearlib.cases.files import bundled, file_errors
from gearlib.text import say


def copy_notebooks(folder: Path) -> list[str]:
    """Copy the notebooks that the folder lacks; return the names of those that it holds in another state."""
    kept = []
    with file_errors(folder, "written"):
        folder.mkdir(parents=True, exist_ok=True)
        for notebook in sorted(bundled("notebooks").glob("*.ipynb")):
            copy = folder / notebook.name
            if not copy.exists():
                shutil.copyfile(notebook, copy)
            elif copy.read_bytes() != notebook.read_bytes():
                kept.append(notebook.name)
    return kept


def open_lab(folder: Path | None, options: Sequence[str] = ()) -> int:
    if folder is None:
        installed = bundled("notebooks").parent.name == "_bundled"
        folder = Path("gearlib-notebooks") if installed else bundled("notebooks")
    if kept := copy_notebooks(folder):
        print(say("Kept your copies of {names}. Rename one to get the shipped notebook again.", names=", ".join(kept)))
    return serve([sys.executable, "-m", "jupyterlab", *options], folder)


def serve(command: Sequence[str], folder: Path) -> int:
    with subprocess.Popen(command, cwd=folder) as server:
        signal.signal(signal.SIGTERM, lambda *_: server.terminate())
        while True:
            try:
                return server.wait()
            except KeyboardInterrupt:  # JupyterLab has the signal too, and asks before it stops
                continue
