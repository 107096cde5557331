"""A report for each row of a batch, and the page that lists them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from gearlib.batch.computing import Job
from gearlib.batch.rows import BatchRow
from gearlib.errors import InputError
from gearlib.files import safe_name
from gearlib.outputs import write_results
from gearlib.reports import pages, write_report
from gearlib.text import say


def stem(index: int, row: BatchRow) -> str:
    """The row's number keeps two names apart, however alike they are."""
    return f"{index + 1:03d}-{safe_name(row.name)}"


def write_row(job: Job, folder: Path, formats: Sequence[str], task: tuple[int, BatchRow]) -> str:
    """Returns why there is no report, if there is none."""
    index, row = task
    try:
        case = job.base.with_values({"title": row.name[:300]} | row.changes)
        write_report(replace(case, name=stem(index, row)), folder, formats, job.only)
    except InputError as error:
        return str(error)
    return ""


def write_index(folder: Path, title: str, results: Sequence[dict[str, Any]]) -> None:
    rows = [
        (
            pages.Link(row["name"], row["report"]) if row.get("report") else row["name"],
            pages.Verdict(say(row["verdict"]), row["verdict"] == "passes") if row["verdict"] else "",
            row["warnings"],
            row["message"],
        )
        for row in results
    ]
    table = pages.table((say("Case"), say("Result"), say("Warnings"), say("Problem")), rows)
    write_results({folder / "index.html": pages.page(title, table)})
