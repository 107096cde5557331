import ast
import os
from pathlib import Path
from unittest import mock

from nbclient import NotebookClient

import gearlib
from gearlib.customary import system
from gearlib.reports.kernel import Kernel
from gearlib.reports.notebook import composed
from gearlib.studies.catalogue import chosen_studies

ROOT = Path(__file__).resolve().parent.parent


def execute(notebook, **options):
    """As for a user who has set nothing."""
    with Kernel(output="") as kernel:
        NotebookClient(notebook, km=kernel.fresh(), **options).execute()


def codes(result):
    return {warning.code for warning in result.warnings}


def changed(name, changes=None, without=()):
    """A shipped case with changes. `gears.` stands for both the pinion and the wheel."""
    spread = {
        key.replace("gears.", f"{gear}."): value
        for key, value in (changes or {}).items()
        for gear in ("pinion", "wheel")
    }
    return gearlib.load_case(name).without(*without).with_values(spread)


def rated(name, changes=None, without=(), capacity=False):
    return gearlib.study_iso6336(changed(name, changes, without), capacity=capacity)


def note_of(case):
    """The text that the cells of a case's note end in, run in this process."""
    studies, names, texts = chosen_studies(case, None), {}, []
    parameters, *cells = (cell.source for cell in composed(case, studies).cells if cell.cell_type == "code")
    exec(parameters, names)
    names |= {"case": case, "studies": [study.name for study in studies], "units": system()}
    showing = mock.patch("gearlib.views.note.display", lambda shown: texts.append(str(shown)))
    with mock.patch.dict(os.environ, GEARLIB_OUTPUT="report"), showing:
        for statement in (statement for cell in cells for statement in ast.parse(cell).body):
            shown = (eval if isinstance(statement, ast.Expr) else exec)(ast.unparse(statement), names)
            texts += [shown._repr_markdown_()] if hasattr(shown, "_repr_markdown_") else []
    return "\n".join(texts)
