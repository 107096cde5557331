"""The results of a design search."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gearlib.cases.case import Case
from gearlib.display import pictures as p
from gearlib.display.controls import Control
from gearlib.display.markdown import Text, code_block, paragraphs
from gearlib.display.panel import Frame, Panel
from gearlib.search.judging import CONSTRAINTS
from gearlib.search.sheets import SearchResult
from gearlib.studies.search import chosen_design
from gearlib.text import say
from gearlib.views import tables

_LISTED = 12


@p.picture
def constraints(found: SearchResult) -> tuple[Figure, str]:
    """How many designs each constraint rules out.

    Examples
    --------
    >>> duty = gearlib.load_case("reducer_search", {"search.modules": [2.5], "search.helix_angles": [15]})
    >>> found = gearlib.study_search(duty)
    >>> gearlib.views.search.constraints(found).save("constraints.png")
    """
    rows = [row for row in found.constraints if row["broken"]]
    figure, (axes,) = p.canvas(height=1 + 0.3 * len(rows))
    names = [say(CONSTRAINTS[row["name"]]) for row in rows]
    axes.barh(names, [100 * row["broken"] / found.candidates for row in rows], 0.7, color=p.GEAR_FILLS.pinion)
    bars = axes.barh(
        [*names, say("Left")],
        100 * np.array([*(row["removed"] for row in rows), found.feasible]) / found.candidates,
        0.7,
        color=[p.GEAR_COLOURS.pinion] * len(rows) + [p.GREEN],
    )
    axes.bar_label(bars, [*(str(row["removed"]) for row in rows), str(found.feasible)], padding=4)
    axes.invert_yaxis()
    axes.margins(x=0.12)
    axes.set_xlabel(say("Share of the combinations (%)"))
    return figure, say(
        "Dark: the designs that each constraint is the first to rule out. Pale: all those that break it."
    )


@p.picture
def _front(case: Case, found: SearchResult, number: int) -> tuple[Figure, str]:
    figure, (axes,) = p.canvas(height=3.3, margins=p.Margins(right=1.1, top=0.1))
    key, label = ("mass", "Mass (kg)") if case["search.objective"] == "mass" else ("a", "Centre distance (mm)")
    size, margin, zeta = (np.array([row[name] for row in found.front]) for name in (key, "margin", "zeta"))
    points = axes.scatter(size, margin, 22, zeta, cmap="viridis", vmax=np.quantile(zeta, 0.9))
    axes.plot(size[number - 1], margin[number - 1], "o", markersize=12, fillstyle="none", color=p.GEAR_COLOURS.wheel)
    axes.set(xlabel=say(label), ylabel=say("Least safety over its requirement"))
    figure.colorbar(points, axes.inset_axes((1.03, 0, 0.025, 1)), extend="max", label=say("Largest specific sliding"))
    return figure, say(
        "The Pareto front. No design is smaller than one of these without being less safe or sliding more."
    )


@p.takes_axes
def front(case: Case, found: SearchResult) -> p.Picture | Text:
    """The designs that no other beats: size against safety, coloured by sliding.

    Examples
    --------
    >>> duty = gearlib.load_case("reducer_search", {"search.modules": [2.5], "search.helix_angles": [15]})
    >>> found = gearlib.study_search(duty)
    >>> gearlib.views.search.front(duty, found).save("front.png")
    """
    return (
        _front(case, found, 1)
        if found.front
        else Text(next(w.message for w in found.warnings if w.code == "infeasible"))
    )


def smallest(found: SearchResult) -> Text:
    """The first designs of the front.

    Examples
    --------
    >>> duty = gearlib.load_case("reducer_search", {"search.modules": [2.5], "search.helix_angles": [15]})
    >>> found = gearlib.study_search(duty)
    >>> shown = gearlib.views.search.smallest(found)
    """
    rows: list[dict[str, Any]] = [
        row | {"number": number, "z": (row["z_1"], row["z_2"]), "x": (round(row["x_1"], 3), round(row["x_2"], 3))}
        for number, row in enumerate(found.front[:_LISTED], 1)
    ]
    columns = {
        "number": "No.",
        "m_n": "$m_n$",
        "z": "$z$",
        "beta": r"$\beta$",
        "x": "$x$",
        "b": "$b$ (mm)",
        "a": "$a$ (mm)",
    }
    return tables.listing(
        rows, columns | {"mass": "Mass (kg)", "S_H": "$S_H$", "S_F": "$S_F$", "zeta": r"$\zeta$"}, first=6
    )


def best(case: Case, found: SearchResult) -> Text:
    """The best design of a search, with its case file.

    Examples
    --------
    >>> duty = gearlib.load_case("reducer_search", {"search.modules": [2.5], "search.helix_angles": [15]})
    >>> found = gearlib.study_search(duty)
    >>> shown = gearlib.views.search.best(duty, found)
    """
    if not found.front:
        return Text(say("There is none."))
    lead = say("Its own calculation note comes from this case file:")
    return paragraphs(tables.steps(case, found, "Best"), lead, code_block(chosen_design(case, found).to_toml(), "toml"))


def panel(case: Case, found: SearchResult) -> Panel | Text:
    """A slider through the designs of the front, any of which can be saved.

    Examples
    --------
    >>> duty = gearlib.load_case("reducer_search", {"search.modules": [2.5], "search.helix_angles": [15]})
    >>> found = gearlib.study_search(duty)
    >>> shown = gearlib.views.search.panel(duty, found)
    """
    if not found.front:
        return Text("")

    def frame(_: Case, design: float) -> Frame:
        row = found.front[int(design) - 1]
        text = "Module {m_n}, {z_1} / {z_2} teeth, helix {beta}°, width {b} mm, centres {a} mm: S_H {S_H}, S_F {S_F}."
        verdict = say(text, **{key: round(v, 2) if isinstance(v, float) else v for key, v in row.items()})
        verdict += say(" Warnings: {codes}.", codes=row["warnings"]) if row["warnings"] else ""
        return Frame(_front(case, found, int(design)), verdict, case=chosen_design(case, found, int(design)))

    return Panel(case, [Control("design", range(1, len(found.front) + 1), 1, "Design of the front")], frame)
