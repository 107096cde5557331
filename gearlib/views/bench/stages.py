"""The part of the form in which a gearbox's stages are shown, added and removed."""

from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as w

from gearlib.cases.case import Case
from gearlib.cases.reading import with_stages
from gearlib.cases.starters import blank_stage
from gearlib.display import widgets
from gearlib.text import say
from gearlib.views.gearbox import KINDS


def _added(case: Case, kind: str) -> Case:
    return with_stages(case, [*case.to_dict()["stage"], blank_stage(kind)])


def _removed(case: Case, index: int) -> Case:
    """The bearings of the shafts that it had go with it."""
    stages, shafts = case.to_dict()["stage"], range(index + 2, len(case.stages) + 2)
    later = {f"bearings{n - 1}": table for n in shafts[1:] if (table := case.to_dict().get(f"bearings{n}"))}
    kept = case.without(f"bearings{index + 1}", *(f"bearings{n}" for n in shafts))
    return with_stages(kept, stages[:index] + stages[index + 1 :]).with_values(later)


def editor(case: Case, pages: Sequence[Any], change: Callable[[Callable[[Case], Case]], None]) -> list[Any]:
    """`pages` are those of the stages, and a last one for the bearings."""
    tabs = w.Tab(pages).add_class("gearlib-stages")
    for index, title in enumerate(
        [*(f"{n}. {say(KINDS[kind])}" for n, kind in enumerate(case.stages, 1)), say("Bearings")]
    ):
        tabs.set_title(index, title)
    kinds = w.Dropdown(options=[(say(name), kind) for kind, name in KINDS.items()], layout={"width": "auto"})
    add = widgets.button(say("Add a stage"), lambda: change(lambda now: _added(now, kinds.value)))
    remove = widgets.button(say("Remove this stage"), lambda: change(lambda now: _removed(now, tabs.selected_index)))
    remove.disabled = len(case.stages) == 1
    tabs.observe(lambda _: setattr(remove, "disabled", len(case.stages) in (1, tabs.selected_index)), "selected_index")
    return [widgets.row(kinds, add, remove), tabs]
