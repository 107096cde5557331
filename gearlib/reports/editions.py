"""A notebook in the current language, from its one English source."""

import io
import re
import tokenize
from collections.abc import Callable

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from gearlib.files import bundled
from gearlib.text import in_formula, language, translated

_MATH = re.compile(r"\$\$.+?\$\$|\$.+?\$", re.DOTALL)
_NO_PROSE = re.compile(r"\$\$[^$]*\$\$|```.*```|</details>", re.DOTALL)


def reworded(cell: NotebookNode, words: Callable[[str], str]) -> str:
    """The cell's source with `words` applied to each paragraph of prose, or to each comment."""
    if cell.cell_type == "markdown":
        paragraphs = cell.source.split("\n\n")
        return "\n\n".join(
            p if _NO_PROSE.fullmatch(p) else words(re.sub(r"\n(?![-|]|\d+\. ) *", " ", p)) for p in paragraphs
        )
    lines = cell.source.split("\n")
    for token in tokenize.generate_tokens(io.StringIO(cell.source).readline):
        if token.type == tokenize.COMMENT:
            row, column = token.start
            lines[row - 1] = lines[row - 1][:column] + "# " + words(token.string[1:].strip())
    return "\n".join(lines)


def after_parameters(notebook: NotebookNode, source: str) -> None:
    place = next(i for i, cell in enumerate(notebook.cells) if "parameters" in cell.metadata.get("tags", ()))
    notebook.cells.insert(place + 1, new_code_cell(source, id=f"added-{len(notebook.cells)}"))


def language_cell() -> str:
    return f'import gearlib\n\ngearlib.set_language("{language()}")'


def edition(name: str) -> NotebookNode:
    """A translated notebook has no outputs, since the stored ones are English."""
    notebook: NotebookNode = nbformat.read(bundled("notebooks") / f"{name}.ipynb", as_version=4)
    if language() != "en":
        for cell in notebook.cells:
            cell.source = reworded(cell, translated)
            if cell.cell_type == "code":
                cell.outputs, cell.execution_count = [], None
            else:
                cell.source = _MATH.sub(lambda match: in_formula(match[0]), cell.source)
        after_parameters(notebook, language_cell())
    return notebook


def notebook_names() -> list[str]:
    return [path.stem for path in sorted(bundled("notebooks").glob("*.ipynb"))]
