"""Write the report of one case."""

import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from contextvars import copy_context
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gearlib.cases.case import Case
from gearlib.cases.document import logo_bytes
from gearlib.cases.values import LOGO
from gearlib.customary import system, units_of
from gearlib.errors import InputError
from gearlib.files import file_errors
from gearlib.outputs import check_output, write_results
from gearlib.studies.catalogue import chosen_studies, narrowed
from gearlib.text import quoted, say

if TYPE_CHECKING:
    from nbformat import NotebookNode

    from gearlib.reports.kernel import Kernel

FORMATS = ("html", "pdf", "ipynb")


def checked_formats(formats: Sequence[str]) -> list[str]:
    wanted = list(dict.fromkeys(name.strip().lower() for name in ([formats] if isinstance(formats, str) else formats)))
    for name in wanted:
        if name not in FORMATS:
            raise InputError("--format", "{value} is not possible; allowed: html, pdf, ipynb", value=quoted(name))
    return wanted


def write_report(
    case: Case,
    folder: str | Path = "reports",
    formats: Sequence[str] = ("html",),
    only: str | Sequence[str] | None = None,
    *,
    timeout: float | None = None,
    summary: bool = False,
    units: str | None = None,
) -> list[Path]:
    """Write `<folder>/<case name>.<format>` for each format, and return the paths. A failure changes no file.

    Parameters
    ----------
    formats : any of "html", "pdf" and "ipynb"
    only : the studies to include; by default those of the case
    timeout : the seconds that any one step may take
    summary : only the first pages, which stand alone
    units : "si" or "us"

    Examples
    --------
    >>> from gearlib.reports import write_report
    >>> [path.name for path in write_report(gearlib.load_case("shifted_spur"), formats=["pdf"], summary=True)]
    ['shifted_spur.pdf']
    """
    return write_on(None, case, folder, formats, only, timeout=timeout, summary=summary, units=units)


def write_on(
    kernel: "Kernel | None",
    case: Case,
    folder: str | Path,
    formats: Sequence[str],
    only: str | Sequence[str] | None,
    **options: Any,
) -> list[Path]:
    """`write_report`, on a kernel that several reports share."""
    wanted = checked_formats(formats)
    paths = {name: check_output(Path(folder) / f"{case.name}.{name}", case.files) for name in wanted}
    contents = report_contents(case, wanted, only, kernel=kernel, **options)
    write_results({paths[name]: content for name, content in contents.items()}, case.files)
    return list(paths.values())


def _reference(case: Case) -> str:
    revision = case["document.revision"] and say("revision {name}", name=case["document.revision"])
    return " ".join(", ".join(filter(None, (case["document.number"], revision))).split())[:60]


def report_contents(
    case: Case,
    formats: Sequence[str],
    only: str | Sequence[str] | None = None,
    timeout: float | None = None,
    summary: bool = False,
    units: str | None = None,
    kernel: "Kernel | None" = None,
) -> dict[str, bytes]:
    studies = chosen_studies(case := narrowed(case, only), only)
    if studies[0].name in ("geometry", "gearbox"):
        studies[0].compute(case)  # most bad input fails here, and need not wait for a kernel
    # The notebook stack takes a second to load, which a drawing or a refusal need not wait for.
    from gearlib.reports.kernel import Kernel

    with file_errors(tempfile.gettempdir(), "written"), nullcontext(kernel) if kernel else Kernel() as running:
        running.start()
        from gearlib.reports import documents, notebook

        if set(formats) != {"ipynb"}:
            documents.pandoc()  # nor need the lack of a converter
        with units_of(units or system()):
            run = notebook.executed(running, case, studies, timeout, summary)
        return _converted(case, run, formats)


def _converted(case: Case, run: "NotebookNode", formats: Sequence[str]) -> dict[str, bytes]:
    import nbformat

    from gearlib.reports import documents

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, ThreadPoolExecutor(2) as pool:
        folder = Path(scratch)
        if case[LOGO]:
            (folder / documents.LOGO_FILE).write_bytes(logo_bytes(case[LOGO]))
        markdown = documents.to_markdown(run, folder)
        makers: dict[str, Callable[[], bytes]] = {
            "ipynb": lambda: nbformat.writes(run).encode(),
            "html": lambda: documents.to_html(markdown, folder),
            "pdf": lambda: documents.to_pdf(markdown, folder, _reference(case)),
        }
        made = {name: pool.submit(copy_context().run, makers[name]) for name in formats}  # each in the user's language
        return {name: content.result() for name, content in made.items()}
