"""Run gearlib from a checkout, setting up `.venv` on the first use. Needs only Python 3.11 or later, with pip.

python run.py report iso_tr_example1 --format html,pdf     any gearlib command
python run.py test [PYTEST OPTIONS]                        the tests, notebooks included
python run.py lint                                         ruff, mypy and import-linter
python run.py refresh [NOTEBOOK]...                        the committed outputs of the notebooks
python run.py docs                                         the generated pages of the manual
python run.py messages                                     the French catalogue, with what is new to translate
python run.py benchmark [NAME]...                          the speed figures
"""

import contextlib
import hashlib
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
TASKS = {
    "test": [
        ["-m", "pytest", "--nbval", "--nbval-current-env", "-n", "2", "--dist", "loadscope", "--no-loadscope-reorder"]
    ],
    "lint": [
        ["-m", "ruff", "check", "."],
        ["-m", "ruff", "format", "--check", "."],
        ["-m", "mypy"],
        ["-c", "from importlinter.cli import lint_imports_command; lint_imports_command()"],
    ],
    "refresh": [["-m", "tools.refresh"]],
    "messages": [["-m", "tools.messages"]],
    "docs": [["-m", "tools.docs"], ["-m", "tests.validation.page"]],
    "benchmark": [["-m", "tests.benchmarks"]],
}


def call(*command: object, cwd: Path | None = None) -> None:
    status = subprocess.call([str(word) for word in command], cwd=cwd)
    if status:
        sys.exit(status)


def progress(log: str) -> str:
    """From what pip has printed. It is silent while it unpacks, so the packages in place are counted."""
    _, _, rest = log.partition("Installing collected packages:")
    if not rest:
        return f"Fetching packages: {log.count('Collecting ')}"
    folders = VENV.glob(("Lib" if os.name == "nt" else "lib/*") + "/site-packages/*.dist-info")
    in_place = {folder.name.partition("-")[0].lower() for folder in folders}
    names = [re.sub("[-.]", "_", name.strip()).lower() for name in rest.splitlines()[0].split(",")]
    return f"Installing packages: {len(in_place.intersection(names))} of {len(names)}"


def install(command: list[object]) -> None:
    start, watched = time.monotonic(), sys.stderr.isatty()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        log = Path(folder, "pip.log")
        words = list(map(str, command))
        with log.open("wb") as output, subprocess.Popen(words, cwd=ROOT, stdout=output, stderr=output) as pip:
            while pip.poll() is None:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    pip.wait(1 if watched else 10)
                line = f"{progress(log.read_text('utf-8', 'replace'))} ({time.monotonic() - start:.0f} s)"
                print(line.ljust(50 * watched), end="\r" if watched else "\n", file=sys.stderr, flush=True)
        print(end="\n" * watched, file=sys.stderr)
        if pip.returncode:
            sys.exit("\n".join([*log.read_text("utf-8", "replace").splitlines()[-15:], "The set-up failed."]))


def set_up(for_development: bool) -> None:
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamps = [VENV / f"{wanted}.{level}" for level in ("use", "dev")[: 1 + for_development]]
    if PYTHON.exists() and stamps[-1].exists():
        return
    print(f"Setting up {VENV}. This takes about a minute, once.", file=sys.stderr, flush=True)
    if not PYTHON.exists():
        # Some systems ship pip without ensurepip; pip can then fill the environment from outside.
        bare = subprocess.call([sys.executable, "-c", "import ensurepip"], stderr=subprocess.DEVNULL)
        call(sys.executable, "-m", "venv", "--clear", *["--without-pip"] * bool(bare), VENV)
    has_pip = not subprocess.call([PYTHON, "-c", "import pip"], stderr=subprocess.DEVNULL)
    pip = [PYTHON, "-m", "pip"] if has_pip else [sys.executable, "-m", "pip", "--python", PYTHON]
    options = ["--disable-pip-version-check", "--progress-bar=off"]
    if not sys.dont_write_bytecode:  # most modules are never imported, and Python compiles the others when they are
        options.append("--no-compile")
    install([*pip, "install", *options, "-e", ".[dev]" if for_development else "."])
    for stamp in stamps:
        stamp.touch()


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("gearlib needs Python 3.11 or later.")
    if not arguments:
        sys.exit(__doc__)
    task = TASKS.get(arguments[0])
    set_up(for_development=task is not None)
    if task is None:
        call(PYTHON, "-P", "-m", "gearlib", *arguments)
    if arguments[0] == "test":  # two workers and their many short processes share the cores
        os.environ.update(PYTHONDONTWRITEBYTECODE="", OPENBLAS_NUM_THREADS="1")
    for step in task or ():
        call(PYTHON, *step, *arguments[1:], cwd=ROOT)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
