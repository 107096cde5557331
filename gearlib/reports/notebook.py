"""One notebook for the whole report, put together from the workbooks and run by papermill."""

import logging
import re
from collections.abc import Sequence
from typing import Any

import papermill
from nbclient.exceptions import CellTimeoutError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook

from gearlib.cases.case import Case
from gearlib.customary import system
from gearlib.errors import InputError
from gearlib.reports.editions import edition, language_cell
from gearlib.reports.kernel import LONGEST_START, Kernel
from gearlib.studies.study import Study

LONGEST_STEP = 1800  # s
_FIRST_CELL = """\
from gearlib.views import note, open_case

gearlib.set_units(units)
case = open_case(case)
note.front(case, studies)"""


def _tags(cell: NotebookNode) -> Any:
    return cell.metadata.get("tags", ())


def _belongs(cell: NotebookNode, studies: Sequence[Study]) -> bool:
    """A cell tagged `study:NAME` is in the report only if one of the studies that it names is."""
    named = {tag.removeprefix("study:") for tag in _tags(cell) if tag.startswith("study:")}
    return "lesson" not in _tags(cell) and (not named or any(study.name in named for study in studies))


def composed(case: Case, studies: Sequence[Study], summary: bool = False) -> NotebookNode:
    """The first pages; then, unless it is a `summary`, the studies' workbooks without their lessons."""
    names = dict.fromkeys(name for study in studies for name in study.notebooks(case))
    workbooks = [edition(name) for name in names]
    parameters, body = {"case": "case = None", "studies": "studies = None", "units": 'units = "si"'}, []
    for cell in (cell for workbook in workbooks for cell in workbook.cells):
        if "parameters" in _tags(cell):
            for line in cell.source.splitlines():
                parameters.setdefault(line.partition(" = ")[0], line)
        elif _belongs(cell, studies) and cell.source != language_cell():
            if cell.cell_type == "markdown":
                cell.source = re.sub(r"(?m)^#(?=#* )", "##", cell.source)
            body.append(cell)
    cells = [
        new_code_cell("\n".join(parameters.values()), metadata={"tags": ["parameters"]}),
        new_code_cell(language_cell()),
        new_code_cell(_FIRST_CELL),
        *(
            []
            if summary
            else [new_code_cell("note.inputs(case, studies)"), *body, new_code_cell("note.closing(case, studies)")]
        ),
    ]
    for number, cell in enumerate(cells):
        cell.id = f"report-{number}"
    notebook: NotebookNode = new_notebook(metadata=workbooks[0].metadata)
    notebook.cells = cells
    return notebook


def executed(
    kernel: Kernel, case: Case, studies: Sequence[Study], timeout: float | None = None, summary: bool = False
) -> NotebookNode:
    """The report's notebook, run. The case travels inside it, so it can be run again anywhere."""
    logging.getLogger("papermill").setLevel(logging.CRITICAL)  # what it would log is raised too
    parameters = {
        "case": case.to_dict() | {"title": case.title},
        "studies": [study.name for study in studies],
        "units": system(),
    }
    seconds = max(round(timeout or LONGEST_STEP), 1)
    try:
        notebook: NotebookNode = papermill.execute_notebook(
            composed(case, studies, summary),
            None,
            parameters,
            kernel_name="python3",
            progress_bar=False,
            request_save_on_cell_execute=False,
            km=kernel.fresh(),
            start_timeout=LONGEST_START,
            execution_timeout=seconds,
        )
    except papermill.PapermillExecutionError as error:
        if error.ename == "InputError":
            raise InputError("", error.evalue) from None
        raise
    except CellTimeoutError:
        kernel.stop()
        reason = (
            "a step of the report did not end within {seconds} s. If the case needs longer, give a larger --timeout"
        )
        raise InputError(case.name, reason, seconds=seconds) from None
    except (RuntimeError, TimeoutError) as error:
        kernel.stop()
        reason = "the report's kernel stopped ({why}). It may have run out of memory"
        raise InputError(case.name, reason, why=str(error)[:100]) from None
    notebook.metadata.papermill.input_path = None  # it would hold a second copy of the whole notebook
    return notebook
