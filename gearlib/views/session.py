"""What a notebook needs to know of the kernel that runs it."""

import ast
import weakref
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from gearlib.cases.case import Case
from gearlib.cases.reading import CaseSource, load_case
from gearlib.display.kernel import output_mode, shell
from gearlib.errors import InputError
from gearlib.inputs import did_you_mean
from gearlib.quantities import Sheet
from gearlib.studies.catalogue import calculated, without_capacity
from gearlib.studies.results import Results, study_named
from gearlib.text import say

_sheets: "weakref.WeakKeyDictionary[Case, dict[object, Sheet]]" = weakref.WeakKeyDictionary()
_opened: "weakref.WeakValueDictionary[object, Case]" = weakref.WeakValueDictionary()


def open_case(case: CaseSource, changes: Mapping[str, Any] | None = None, kinds: Sequence[str] = ()) -> Case:
    """`load_case` for a notebook. It also refuses a misspelt papermill parameter, of which papermill only warns.

    Examples
    --------
    >>> from gearlib.views import open_case
    >>> print(open_case("iso_tr_example1", {"load.torque": None})["load.torque"])
    9000.0
    """
    running = shell()
    cells: list[str] = running.user_ns.get("In", []) if running and output_mode() != "live" else []
    for declared, injected in pairwise(cells):
        if injected.startswith("# Parameters\n"):
            known = _assigned(declared)
            for name in sorted(_assigned(injected) - known):
                reason = say("not a parameter of this notebook; allowed: {names}", names=", ".join(sorted(known)))
                raise InputError(name, reason + did_you_mean(name, known))
    opened = load_case(case)
    if kinds and opened.kind not in kinds:
        raise InputError("kind", 'this notebook is for {kinds}, not "{kind}"', kinds=", ".join(kinds), kind=opened.kind)
    if isinstance(case, str):  # a lecture and its note often open the same case, and then share its results
        opened = _opened.setdefault((opened.name, opened.files, repr(opened.to_dict())), opened)
    return opened.with_values(changes or {})


def _assigned(code: str) -> set[str]:
    try:
        nodes = list(ast.walk(ast.parse(code)))
    except SyntaxError as error:  # a parameter with a hyphen in its name
        raise InputError((error.text or "").strip(), "not a parameter of this notebook") from None
    return {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}


def titled_sheets(results: Results) -> Iterator[tuple[str, Case, Sheet]]:
    """Every sheet with the case that it is of; in a gearbox, those of each stage after its own."""
    for name, sheet in results.items():
        yield say(study_named(name).title), results.case, sheet
    for stage in results["gearbox"].stages if "gearbox" in results else ():
        if stage.sheet:
            yield say("Stage {n}, as sun / planet / ring", n=stage.number), results.case, stage.sheet
        for mesh in stage.meshes:
            yield from (
                (f"{mesh.full_title}. {title}", own, sheet) for title, own, sheet in titled_sheets(mesh.results)
            )


def results_of(case: Case, only: str | Sequence[str] | None = None) -> Results:
    """`calculate`, with each study of a case computed once, however many cells and notebooks show it.

    Examples
    --------
    >>> from gearlib.views import open_case, results_of
    >>> case = open_case("iso_tr_example1")
    >>> results_of(case)["iso6336"] is results_of(case, "iso6336")["iso6336"]
    True
    """
    return calculated(case, only, _sheets.setdefault(case, {}))


def rated_with(case: Case, *studies: str) -> Results:
    """For a panel, whose verdict must be that of `calculate`: ISO 6336 with any spectrum, and these studies."""
    return without_capacity(case, ["iso6336", *studies, *["spectrum"] * ("spectrum" in case.tables)])
