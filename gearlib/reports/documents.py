"""From an executed notebook to HTML and PDF, through one Markdown text."""

import base64
import contextlib
import datetime
import functools
import importlib.util
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from nbformat import NotebookNode

from gearlib.display.markdown import code_block, literal
from gearlib.errors import InputError
from gearlib.files import file_errors
from gearlib.text import language, say
from gearlib.version import __version__

ASSETS = Path(__file__).parent / "assets"
LOGO_FILE = "logo.png"
_LONGEST_WAIT = 600  # s
# Only what the notebooks use: no raw HTML, TeX or Typst, so no text can become a command.
_READER = (
    "markdown_strict-raw_html+native_spans+pipe_tables+tex_math_dollars+backtick_code_blocks+implicit_figures"
    "+intraword_underscores+all_symbols_escapable+auto_identifiers+space_in_atx_header"
)


def package_folder(name: str) -> Path:
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        reason = "HTML and PDF need the package {name}, which is not installed. --format ipynb does without it"
        raise InputError("--format", reason, name=name)
    return Path(spec.origin).parent


def to_markdown(notebook: NotebookNode, folder: Path) -> str:
    """The prose and the outputs, without the code. Figures are written into the folder."""
    blocks: list[str] = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            blocks.append(cell.source)
        for output in cell.get("outputs", ()):
            data = output.get("data", {})
            if "image/png" in data:
                name = f"figure-{len(blocks)}.png"
                (folder / name).write_bytes(base64.b64decode(data["image/png"]))
                blocks.append(f"![{literal(data['text/plain'])}]({name})")
            elif "text/markdown" in data:
                blocks.append(data["text/markdown"])
            elif output.get("name") != "stderr":
                blocks.append(code_block(output.get("text") or data["text/plain"]))
    return "\n\n".join(blocks) + "\n"


@functools.cache
def pandoc() -> str:
    """The wheel's own, or else one on the PATH: the wheel for Apple silicon holds a program for Intel."""
    spec, name = importlib.util.find_spec("pypandoc"), "pandoc.exe" if os.name == "nt" else "pandoc"
    own = str(Path(spec.origin).parent / "files" / name) if spec and spec.origin else None
    for program in filter(None, (own, shutil.which("pandoc"))):
        with contextlib.suppress(OSError, subprocess.SubprocessError):
            options = subprocess.run([program, "--help"], capture_output=True, check=True, timeout=_LONGEST_WAIT).stdout
            if b"--syntax-highlighting" in options:
                return program
    reason = (
        "HTML and PDF need pandoc 3.8 or later, and none runs here. Install it, or on a Mac with Apple silicon run "
        "softwareupdate --install-rosetta. --format ipynb does without it"
    )
    raise InputError("--format", reason)


def _pandoc(markdown: str, folder: Path, writer: str, template: str, *options: str) -> bytes:
    today = datetime.date.today().isoformat()
    command = [
        *(pandoc(), f"--from={_READER}", f"--to={writer}", *[f"--template={ASSETS / template}"] * bool(template)),
        *(f"--lua-filter={ASSETS / 'note.lua'}", f"--data-dir={folder}", "--shift-heading-level-by=-1"),
        *("--columns=20", "--wrap=none", "--eol=lf", "--syntax-highlighting=none", "--fail-if-warnings"),
        *(f"--variable=made:gearlib {__version__}, {today}", f"--variable=language:{language()}", *options),
    ]
    command += [
        f"--metadata=contents:{say('Table of contents')}",
        *[f"--variable=logo:{LOGO_FILE}"] * (folder / LOGO_FILE).exists(),
    ]
    try:
        run = subprocess.run(
            command, input=markdown.encode(), capture_output=True, cwd=folder, check=False, timeout=_LONGEST_WAIT
        )
    except subprocess.TimeoutExpired:
        raise InputError("--format", "pandoc did not end within {seconds} s", seconds=_LONGEST_WAIT) from None
    if run.returncode:
        raise RuntimeError(f"pandoc failed: {run.stderr.decode(errors='replace')}")
    return run.stdout


def to_html(markdown: str, folder: Path) -> bytes:
    """One file that holds its pictures and its font. Pandoc's own embedding would double its time."""
    page = _pandoc(markdown, folder, "html5", "note.html", "--mathml", "--number-sections")

    def embedded(start: bytes, kind: str, path: Path) -> bytes:
        return start + f"data:{kind};base64,".encode() + base64.b64encode(path.read_bytes())

    # A user's text has its < escaped, and the font's rule comes before any of it.
    page = page.replace(b'url("math.woff2', embedded(b'url("', "font/woff2", ASSETS / "math.woff2"), 1)
    pictures = rb'(<img [^<>]*?src=")(figure-\d+\.png|logo\.png)(?=")'
    return re.sub(pictures, lambda found: embedded(found[1], "image/png", folder / found[2].decode()), page)


def to_pdf(markdown: str, folder: Path, reference: str = "") -> bytes:
    """`reference` goes at the foot of each page."""
    return _typeset(markdown, folder, "note.typ", f"--metadata=reference:{reference} ")


def handouts_pdf(sheets: Sequence[str], pictures: Mapping[str, bytes]) -> bytes:
    """Each sheet starts a page. Their texts are a teacher's, so a fault in them is bad input."""
    package_folder("typst")
    import typst

    markdown = '\n\n<span class="newpage"></span>\n\n'.join(sheets)
    with (
        file_errors(tempfile.gettempdir(), "written"),
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
    ):
        for name, content in pictures.items():
            (Path(folder) / name).write_bytes(content)
        try:
            return _typeset(markdown, Path(folder), "handout.typ", "--shift-heading-level-by=0")
        except (RuntimeError, typst.TypstError) as error:
            why = " ".join(str(error).removeprefix("pandoc failed:").split())[:200]
            raise InputError("--pdf", "the assignment cannot be typeset: {why}", why=why) from None


def html_fragments(texts: Sequence[str]) -> list[str]:
    """Short texts with formulas, each as HTML for the inside of a paragraph."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            page = _pandoc("\n\n***\n\n".join(texts), Path(folder), "html5", "", "--mathml").decode()
        except RuntimeError as error:
            raise ValueError(str(error)) from None
    return [re.sub("</?p>", " ", part).strip() for part in page.split("<hr />")]


def _typeset(markdown: str, folder: Path, template: str, *options: str) -> bytes:
    package_folder("typst")
    import typst

    source = folder / "note.typ"
    source.write_bytes(_pandoc(markdown, folder, "typst-smart", template, *options))
    # matplotlib's DejaVu supplies the scripts that Typst's own fonts lack, Arabic among them.
    fonts = package_folder("matplotlib") / "mpl-data" / "fonts" / "ttf"
    pdf = typst.compile(str(source), root=str(folder), font_paths=[str(fonts)], ignore_system_fonts=True)
    assert isinstance(pdf, bytes)
    return pdf
