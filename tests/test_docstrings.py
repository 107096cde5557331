"""Every public name has a docstring with an example, and the examples run."""

import doctest
import importlib
import inspect
import pkgutil
import re

import pytest

import gearlib
from tests.helpers import ROOT

MODULES = [
    importlib.import_module(found.name)
    for found in pkgutil.walk_packages(gearlib.__path__, "gearlib.")
    if "__main__" not in found.name
]
WITH_EXAMPLES = [module for module in MODULES if ">>>" in inspect.getsource(module)]


def public_names():
    for module in (gearlib, *MODULES):
        yield from (getattr(module, name) for name in getattr(module, "__all__", ()))
    views = "|".join(path.stem for path in (ROOT / "gearlib" / "views").glob("*.py"))
    for notebook in (ROOT / "notebooks").glob("*.ipynb"):
        for module, name in re.findall(rf"(?<![\w.])({views})\.(\w+)\(", notebook.read_text("utf-8")):
            yield getattr(getattr(gearlib.views, module), name, None)


def test_every_public_function_and_class_has_an_example():
    assert {one.__qualname__ for one in public_names() if callable(one) and ">>>" not in (one.__doc__ or "")} == set()


def once_for_each_case(study):
    """The examples of a module's figures all start from the same long study."""
    known = {}
    return lambda case, **more: known.get(key := (case.to_toml(), *more)) or known.setdefault(key, study(case, **more))


@pytest.mark.parametrize("module", WITH_EXAMPLES, ids=lambda module: module.__name__)
def test_the_examples_run(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("study_reliability", "study_microgeometry", "study_misalignment"):
        monkeypatch.setattr(gearlib, name, once_for_each_case(getattr(gearlib, name)))
    failed, tried = doctest.testmod(module, globs={"gearlib": gearlib})
    assert (failed, tried > 0) == (0, True)
