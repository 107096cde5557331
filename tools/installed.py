"""Use gearlib as it is installed: from its wheel and from git, outside the checkout, and not as root.

With the lowest declared versions, the newest, and beside those of Colab and of Notebook 7.6; or with those named.
"""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import tomllib
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PIP = [sys.executable, "-m", "pip", "-qq", "--disable-pip-version-check"]
BESIDE = {
    "newest": [],
    "colab": ["ipykernel==6.17.1", "ipywidgets==7.7.1", "jupyter_client==7.4.9", "ipython==7.34.0", "notebook==6.5.7"],
    "notebook": ["notebook==7.6.*"],
}
NOBODY = 65534
AS_ROOT = hasattr(os, "geteuid") and os.geteuid() == 0


def python_for_anyone(scratch: Path) -> Path:
    """A Python in root's home is out of any other user's reach, so it is copied."""
    python, base = Path(os.path.realpath(sys.executable)), Path(sys.base_prefix).resolve()
    if not AS_ROOT or all(folder.stat().st_mode & 1 for folder in python.parents):
        return python
    shutil.copytree(base, scratch / "python", symlinks=True, ignore=shutil.ignore_patterns("site-packages", "test"))
    os.environ["LD_LIBRARY_PATH"] = str(scratch / "python" / "lib")
    return scratch / "python" / python.relative_to(base)


def use(scripts: Path, home: Path) -> None:
    home.mkdir()
    kept = {name: value for name, value in os.environ.items() if name in ("LD_LIBRARY_PATH", "SYSTEMROOT")}
    path = os.pathsep.join((str(scripts), os.defpath))
    # cp1252 stands for the console of a French Windows.
    environment = kept | {"HOME": str(home), "USERPROFILE": str(home), "PATH": path, "PYTHONIOENCODING": "cp1252"}
    options = {"cwd": home, "env": environment} | ({"user": NOBODY, "group": NOBODY} if AS_ROOT else {})
    if AS_ROOT:
        os.chown(home, NOBODY, NOBODY)

    def run(program: str, *words: str, makes: str) -> None:
        subprocess.run([scripts / program, *words], check=True, stdout=subprocess.DEVNULL, **options)
        assert (home / makes).stat().st_size, makes

    run(
        "gearlib",
        "report",
        "iso_tr_example1",
        "--format",
        "html,pdf",
        "--lang",
        "fr",
        makes="reports/iso_tr_example1.pdf",
    )
    (home / "élèves.csv").write_text("id;nom\n1;Zoé\n", "cp1252")
    run(
        "gearlib",
        "assign",
        "worm_drive",
        "--roster",
        "élèves.csv",
        "--seed",
        "1",
        "-o",
        "TD 1",
        makes="TD 1/worm_drive-1.ipynb",
    )
    for suffix in ("ods", "xls", "xlsx"):
        shutil.copy(ROOT / "tests" / "files" / f"spectrum_shown.{suffix}", home)
        words = ("helical_reducer", "--set", f"spectrum.bins=spectrum_shown.{suffix}", "--set", "load.power=50 hp")
        run("gearlib", "export", *words, "--case", f"{suffix}.toml", "--dxf", "a.dxf", makes=f"{suffix}.toml")
    run("gearlib", "grade", "TD 1", makes="TD 1/teacher/grades.xlsx")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    lab = [scripts / "gearlib", "lab", "--no-browser", "--ip=127.0.0.1", f"--port={port}", "--IdentityProvider.token=t"]
    with subprocess.Popen(lab, stderr=subprocess.DEVNULL, stdin=subprocess.DEVNULL, **options) as server:
        try:
            assert b"00_start_here.ipynb" in fetched(f"http://127.0.0.1:{port}/api/contents?token=t")
        finally:
            server.terminate()
    notebook = "gearlib-notebooks/05_iso6336_pitting.ipynb"
    run("papermill", notebook, "sortie.ipynb", "-p", "torque", "8000", "--no-progress-bar", makes="sortie.ipynb")


def fetched(address: str) -> bytes:
    for _ in range(120):
        try:
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address, timeout=30) as answer:
                return answer.read()
        except OSError:
            time.sleep(0.5)
    raise TimeoutError(address)


def lowest_versions() -> list[str]:
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    return [re.sub(r">=([\w.]+)[^;]*", r"==\1", requirement) for requirement in declared]


def environment(folder: Path, python: Path) -> tuple[Path, list[object]]:
    """Its scripts, and the command that installs into it."""
    subprocess.run([python, "-m", "venv", "--without-pip", folder], check=True)
    scripts = folder / ("Scripts" if os.name == "nt" else "bin")
    return scripts, [*PIP, "--python", scripts / "python", "install"]


def versions(scripts: Path) -> dict[str, str]:
    listing = [sys.executable, "-m", "pip", "--python", scripts / "python", "list", "--format=json"]
    return {
        one["name"]: one["version"]
        for one in json.loads(subprocess.run(listing, check=True, capture_output=True).stdout)
    }


def run_notebooks(scripts: Path, home: Path) -> None:
    """Every notebook, as a person would run it: with its panels as widgets."""
    live = os.environ | {"GEARLIB_OUTPUT": "live", "PATH": os.pathsep.join((str(scripts), os.defpath))}

    def failure(notebook: Path) -> str:
        command = [scripts / "papermill", notebook, f"live-{notebook.name}", "--no-progress-bar", "--log-level=ERROR"]
        run = subprocess.run(command, check=False, cwd=home, env=live, capture_output=True)
        return f"{notebook.name}: {run.stderr.decode(errors='replace')[-1500:]}" if run.returncode else ""

    with ThreadPoolExecutor(2) as pool:
        failures = list(filter(None, pool.map(failure, sorted((home / "gearlib-notebooks").glob("*.ipynb")))))
    if failures:
        sys.exit("\n".join(failures))


def try_beside(name: str, scratch: Path, python: Path, wheel: Path) -> None:
    pins = lowest_versions() if name == "lowest" else BESIDE[name]
    scripts, install = environment(scratch / name, python)
    subprocess.run([*install, *(pins or [wheel])], check=True)
    before = versions(scripts)
    subprocess.run([*install, wheel], check=True)
    replaced = before.items() - versions(scripts).items()
    assert not replaced, f"gearlib replaced {replaced}"
    use(scripts, scratch / f"{name} à l'essai")
    if name in ("colab", "lowest"):
        run_notebooks(scripts, scratch / f"{name} à l'essai")
    if name == "newest" and (ROOT / ".git").exists():
        subprocess.run([*install, "--no-deps", "--force-reinstall", f"git+{ROOT.as_uri()}"], check=True)
        use(scripts, scratch / "à partir de git")
    print(f"The installed gearlib works: {name}.", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="gearlib installé ") as folder:
        scratch = Path(folder)
        scratch.chmod(0o755)
        python = python_for_anyone(scratch)
        subprocess.run([*PIP, "wheel", "--no-deps", "-w", scratch, ROOT], check=True)
        for name in sys.argv[1:] or ("lowest", *BESIDE):
            try_beside(name, scratch, python, next(scratch.glob("*.whl")))
            shutil.rmtree(scratch / name, ignore_errors=True)


if __name__ == "__main__":
    main()
