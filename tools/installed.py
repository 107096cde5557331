"""Use gearlib as it is installed: from its wheel and from git, outside the checkout, and not as root."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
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


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="gearlib installé ") as name:
        scratch = Path(name)
        scratch.chmod(0o755)
        subprocess.run([python_for_anyone(scratch), "-m", "venv", "--without-pip", scratch / "env"], check=True)
        scripts = scratch / "env" / ("Scripts" if os.name == "nt" else "bin")
        pip = [sys.executable, "-m", "pip", "-qq", "--disable-pip-version-check"]
        subprocess.run([*pip, "wheel", "--no-deps", "-w", scratch, ROOT], check=True)
        install = [*pip, "--python", scripts / "python", "install"]
        subprocess.run([*install, next(scratch.glob("*.whl"))], check=True)
        use(scripts, scratch / "à partir du wheel")
        if (ROOT / ".git").exists():
            subprocess.run([*install, "--no-deps", "--force-reinstall", f"git+{ROOT.as_uri()}"], check=True)
            use(scripts, scratch / "à partir de git")
    print("The installed gearlib works.")


if __name__ == "__main__":
    main()
