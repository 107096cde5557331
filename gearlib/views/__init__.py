"""Tables, figures and panels for the notebooks and the terminal.

The names that the shipped notebooks call are public. Importing this package loads no plotting library.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from gearlib.text import say
from gearlib.views.session import open_case, results_of

if TYPE_CHECKING:
    from gearlib.views.bench import workbench

__all__ = ["open_case", "results_of", "say", "workbench"]


def __getattr__(name: str) -> Any:
    if name == "workbench":
        return import_module("gearlib.views.bench").workbench
    if name[0] != "_" and find_spec(f"gearlib.views.{name}"):
        return import_module(f"gearlib.views.{name}")
    raise AttributeError(f"module 'gearlib.views' has no attribute {name!r}")
