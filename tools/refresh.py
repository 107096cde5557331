"""Run the notebooks and store their static outputs, the same bytes each time. With no argument, all of them."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from gearlib.reports.kernel import Kernel

NOTEBOOKS = Path(__file__).resolve().parent.parent / "notebooks"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def refreshed(path: Path) -> bytes:
    notebook = nbformat.read(path, as_version=4)
    with Kernel("static") as kernel:
        options = {"record_timing": False, "store_widget_state": False, "coalesce_streams": True}
        NotebookClient(notebook, km=kernel.fresh(), **options).execute()
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        cell.metadata = nbformat.from_dict({"tags": cell.metadata.tags} if cell.metadata.get("tags") else {})
    return (nbformat.writes(notebook) + "\n").encode()


def main(names: list[str]) -> None:
    for path in [Path(name) for name in names] or sorted(NOTEBOOKS.glob("*.ipynb")):
        content = refreshed(path)
        print(f"{path.name}: {'unchanged' if content == path.read_bytes() else 'refreshed'}")
        path.write_bytes(content)


if __name__ == "__main__":
    main(sys.argv[1:])
