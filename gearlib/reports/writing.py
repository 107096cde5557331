"""Write the report of one case."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from gearlib.cases.case import Case
from gearlib.cases.document import logo_bytes
from gearlib.cases.values import LOGO
from gearlib.customary import system, units_of
from gearlib.errors import InputError
from gearlib.files import file_errors
from gearlib.outputs import check_output, write_results
from gearlib.studies.catalogue import chosen_studies, narrowed
from gearlib.text import quoted, say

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
    wanted = checked_formats(formats)
    paths = {name: check_output(Path(folder) / f"{case.name}.{name}", case.files) for name in wanted}
    contents = report_contents(case, wanted, only, timeout, summary, units)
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
) -> dict[str, bytes]:
    studies = chosen_studies(case := narrowed(case, only), only)
    if studies[0].name in ("geometry", "gearbox"):
        studies[0].compute(case)  # most bad input fails here, and need not wait for a kernel
    import nbformat  # the notebook stack takes a second to load, which a drawing or a refusal need not wait for

    from gearlib.reports import documents, notebook

    if set(formats) != {"ipynb"}:
        documents.pandoc()  # nor need the lack of a converter
    with units_of(units or system()):
        run = notebook.executed(case, studies, timeout, summary)
    contents = {}
    with (
        file_errors(tempfile.gettempdir(), "written"),
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
    ):
        if case[LOGO]:
            (Path(scratch) / documents.LOGO_FILE).write_bytes(logo_bytes(case[LOGO]))
        markdown = documents.to_markdown(run, Path(scratch))
        for name in formats:
            if name == "ipynb":
                content = nbformat.writes(run).encode()
            elif name == "html":
                content = documents.to_html(markdown, Path(scratch))
            else:
                content = documents.to_pdf(markdown, Path(scratch), _reference(case))
            contents[name] = content
    return contents
