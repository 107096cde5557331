"""The diagram of a train, the tables of a gearbox and its stages, and a panel."""

from typing import Any

import numpy as np
from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearlib.cases.case import Case
from gearlib.cases.labels import key_label
from gearlib.checks import verdict_of
from gearlib.display import pictures as p
from gearlib.display.controls import Control, around, evenly
from gearlib.display.markdown import Text, literal, paragraphs
from gearlib.display.panel import Frame, Panel
from gearlib.studies.catalogue import without_capacity
from gearlib.studies.gearbox.meshes import LOADS
from gearlib.studies.gearbox.planets import Planets
from gearlib.studies.gearbox.stages import Stage
from gearlib.studies.results import study_named
from gearlib.studies.search import chosen_design
from gearlib.summary import COLOURS
from gearlib.text import Said, number_text, say
from gearlib.train.sheets import Gearbox
from gearlib.views import planetary, tables
from gearlib.views.overview import overview
from gearlib.views.session import results_of

KINDS = {"cylindrical": "Spur or helical", "planetary": "Planetary", "bevel": "Straight bevel", "worm": "Worm"}
_Circle = tuple[complex, float, float, int]  # centre, radius, turns for one of the stage's input, colour


def _shapes(stage: Any, turns: float) -> tuple[list[_Circle], list[tuple[Any, int]]]:
    """The pitch circles of a stage, and what is no circle: a cone or a worm."""
    if isinstance(stage, Planets):
        r, m = stage.sheet, stage.pairs[0].m_t / 2
        n_in, sizes = (
            (r.n_carrier if stage.members[0] == "carrier" else r.n[2 * (stage.members[0] == "ring")]),
            np.multiply(r.z, m),
        )
        places = r.a * np.exp(2j * np.pi * (np.arange(r.planets) / r.planets + 0.25 + turns * r.n_carrier / n_in))
        planets = [(place, sizes[1], r.n[1] / n_in, 1) for place in places]
        return [(0j, sizes[2], r.n[2] / n_in, 2), (0j, sizes[0], r.n[0] / n_in, 0), *planets], []
    g, own = stage.geometry, (1 / stage.i, 1.0) if stage.from_wheel else (1.0, 1 / stage.i)
    if stage.kind == "cylindrical":
        centre = -1j * g.a * (-1 if g.mesh.internal else 1)
        return [(centre, g.d_w.wheel / 2, own[1], 1), (0j, g.d_w.pinion / 2, own[0], 0)], []
    if stage.kind == "worm":
        return [(-1j * g.a, g.a - g.d[0] / 2, own[1], 1)], [
            (np.array([-1, 1, 1, -1]) * g.b[0] / 2 + 0.5j * g.d[0] * np.array([-1, -1, 1, 1]), 0)
        ]
    cones = []
    for i, axis in enumerate((-1, -np.exp(1j * np.radians(g.Sigma)))):
        side = np.exp(1j * np.radians(g.delta[i]))
        cones.append((axis * np.array([g.R * side, (g.R - g.b) * side, (g.R - g.b) / side, g.R / side]), i))
    return [], cones


def _draw_stage(axes: Axes, stage: Stage, turns: float, centre: complex, scale: float) -> None:
    (circles, others), (middle, _) = _shapes(stage, turns), _extent(stage)
    for shape, colour in others:
        p.solid(axes, centre + scale * (shape - middle), colour)
    for place, radius, speed, colour in circles:
        at = centre + scale * (place - middle)
        if colour == 2:
            p.line(axes, p.arc(at, scale * radius), p.GREY, width=3)
        else:
            p.solid(axes, p.arc(at, scale * radius), colour)
        spoke = scale * radius * np.exp(2j * np.pi * turns * speed)
        p.line(axes, at + spoke * np.array([0.9 * (colour == 2), 1]), p.INK, width=1)


def _extent(stage: Stage) -> tuple[complex, float]:
    circles, others = _shapes(stage, 0)
    points = np.concatenate(
        [*(p.arc(place, radius) for place, radius, _, _ in circles), *(shape for shape, _ in others)]
    )
    low, high = complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
    return (low + high) / 2, max((high - low).real, (high - low).imag)


@p.picture
def diagram(found: Gearbox, turn: float = 0.0) -> tuple[Figure, str]:
    """The stages from the input to the output, with the speed and the torque of each shaft. `turn` is in turns of
    the input.

    Examples
    --------
    >>> gearlib.views.gearbox.diagram(gearlib.study_gearbox(gearlib.load_case("two_stage_reducer"))).save("train.png")
    """
    count, scale = len(found.stages), 1 / max(_extent(stage)[1] for stage in found.stages)
    pitch, size = 1.9, float(np.clip(30 / count, 5.5, 9.5))
    width = max(pitch * count + 1.0, 5.4)
    figure, (axes,) = p.canvas(height=p.WIDTH * 1.8 / width, margins=p.NO_MARGINS)
    turns, margins = turn, found.margins
    for n, (stage, row) in enumerate(zip(found.stages, found.flow, strict=True)):
        _draw_stage(axes, stage, turns, pitch * n + 0j, scale)
        turns /= stage.i
        p.label(axes, f"{n + 1}. {say(KINDS[stage.kind])}", pitch * n + 0.62j, (0, 0), weight="bold", size=size)
        p.label(
            axes,
            f"i = {number_text(row['ratio'])}, η = {number_text(row['eta'], 3)}",
            pitch * n - 0.65j,
            (0, 0),
            size=size,
        )
        if n + 1 in margins:
            words = say("least margin {margin}", margin=np.floor(100 * margins[n + 1]) / 100)
            p.label(axes, words, pitch * n - 0.85j, (0, 0), size=size, color=COLOURS[margins[n + 1] >= 1])
    shafts = [(found.n_in, found.T_in), *((row["n_out"], row["T_out"]) for row in found.flow)]
    for n, (speed, torque) in enumerate(shafts):
        at = pitch * (n - 0.5) + 0j
        p.arrow(axes, at - 0.35, at + 0.35, p.GREY, "-|>")
        p.label(axes, say("{n} rpm", n=float(f"{speed:.4g}")), at + 0.13j, (0, 0), size=size)
        p.label(axes, say("{T} N·m", T=float(f"{torque:.4g}")), at - 0.13j, (0, 0), size=size)
    p.to_scale(axes, pitch * (count - 1) / 2 - 0.13j, width / 2, 0.9)
    return figure, say(
        "The pitch circles of each stage, all to one scale. A margin is a safety divided by the one that is "
        "required, and is rounded down."
    )


def _named(rows: Any, **names: Any) -> list[dict[str, Any]]:
    return [row | {key: words(row[key]) for key, words in names.items()} for row in rows]


def flow(found: Gearbox) -> Text:
    """The ratio, the efficiency, the speeds and the torques of each stage.

    Examples
    --------
    >>> shown = gearlib.views.gearbox.flow(gearlib.study_gearbox(gearlib.load_case("two_stage_reducer")))
    """
    columns = {"stage": "Stage", "kind": "Kind", "ratio": "Ratio", "eta": "Efficiency", "n_in": "Speed in (rpm)"}
    columns |= {"T_in": "Torque in (N·m)", "T_rated": "Rated at (N·m)", "T_out": "Torque out (N·m)"}
    rows = [
        row | {"a": None if stage.kind == "bevel" else stage.meshes[0].sheets["geometry", None].a}
        for row, stage in zip(_named(found.flow, kind=lambda kind: say(KINDS[kind])), found.stages, strict=True)
    ]
    return tables.listing(rows, columns | {"a": "Centre distance (mm)"}, 10)


def _of_the_whole(case: Case, found: Gearbox) -> Text:
    parts: list[Text | str] = [tables.steps(case, found), flow(found)]
    parts.append(say("Each stage is rated without the losses of those before it, but for a worm's."))
    if "gears" in found:
        columns = {
            "stage": "Stage",
            "gear": "Gear",
            "S_H": "Least safety, flank",
            "S_F": "Least safety, root",
            "margin": "Margin",
        }
        parts.append(tables.listing(_named(found.gears, gear=say), columns, 10))
    if "bearings" in found:
        columns = {"shaft": "Shaft", "bearing": "Bearing", "F_r": "Radial load (N)", "F_a": "Thrust (N)"}
        rows = _named(found.bearings, life=lambda hours: hours and float(f"{hours:.2g}"))
        parts.append(tables.listing(rows, columns | {"P": "Equivalent load (N)", "life": "Life (h)"}, 10))
        parts.append(
            say(
                "The loads include the application factor. Where the case leaves the rotation, the angle between the "
                "stages or the locating bearing open, each is the worst. The lives are the basic ones of ISO 281."
            )
        )
        parts.append(r"$$L_h = a_1 \frac{10^6}{60\, n} \left(\frac{C}{P}\right)^q$$")
        parts.append(
            say(
                "Here q is 3 for balls and 10/3 for rollers. The tilt that one gear of a shaft gives to the other's "
                "mesh is computed, and stands among that stage's inputs as the housing's deflection."
            )
        )
    return paragraphs(*parts)


def whole(case: Case) -> None:
    """Show the results of the gearbox as a whole.

    Examples
    --------
    >>> gearlib.views.gearbox.whole(gearlib.load_case("winch_planetary"))  # doctest: +ELLIPSIS
    | From the input to the output |...
    """
    display(_of_the_whole(case, results_of(case, "gearbox")["gearbox"]))


def stages(case: Case) -> None:
    """Show the inputs and every step of each stage.

    Examples
    --------
    >>> gearlib.views.gearbox.stages(gearlib.load_case("winch_planetary"))  # doctest: +ELLIPSIS
    ### Stage 1...
    """
    derived = say("Its load, and what the arrangement adds, come from the gearbox and are shown as given or entered.")
    for stage in results_of(case, "gearbox")["gearbox"].stages:
        if stage.sheet:
            display(
                Text("### " + say("Stage {n}", n=stage.number)),
                planetary.drawing(stage),
                tables.steps(case, stage.sheet),
            )
        for mesh in stage.meshes:
            display(Text(f"### {literal(mesh.full_title)}"), *[overview(mesh.results["geometry"])] * (not mesh.part))
            display(
                Text(
                    str(paragraphs(derived, tables.inputs(mesh.case, mesh.results))), fold=say("Inputs and assumptions")
                )
            )
            for name, sheet in mesh.results.items():
                display(Text(f"#### {say(study_named(name).title)}"), tables.steps(mesh.case, sheet))


def reliability(case: Case) -> None:
    """Show the probability that any stage fails, if the case asks for it.

    Examples
    --------
    >>> gearlib.views.gearbox.reliability(gearlib.load_case("winch_planetary"))
    """
    if "reliability" in case.tables:
        found = results_of(case, "reliability")["reliability"]
        variables = tables.listing(found.variables, {"name": "Input", "distribution": "Distribution"}, 30)
        display(
            variables,
            tables.listing(found.of_stages, {"stage": "Stage", "P_f": "Probability of failure"}),
            tables.steps(case, found),
        )


def proposal(case: Case) -> None:
    """Show the trains that a search proposes, if the case asks for one.

    Examples
    --------
    >>> gearlib.views.gearbox.proposal(gearlib.load_case("winch_planetary"))
    """
    if "search" in case.tables and (found := results_of(case, "search")["search"]).front:
        columns = {
            "teeth": "Teeth",
            "modules": "Modules",
            "ratio": "Ratio",
            "a": "Centre distances (mm)",
            "mass": "Mass (kg)",
        }
        best = results_of(chosen := chosen_design(case, found), "gearbox")["gearbox"]
        keys = [{"key": key_label(chosen.layout, key), "value": value} for key, value in found.best.items()]
        display(
            tables.listing(found.front, columns | {"margin": "Margin"}),
            diagram(best),
            tables.listing(keys, {"key": "Input", "value": "Value"}, 50),
        )


def _frame(case: Case, turn: float) -> Frame:
    results = without_capacity(case, "gearbox")
    warnings = [warning for warning in results.warnings if warning.code != "unused_input"]
    verdict, passed = verdict_of(results.checks)
    reasons = [check.why for check in results.checks if check.why]
    return Frame(diagram(results["gearbox"], turn), " ".join([verdict, *reasons[:1]]), passed, warnings)


def panel(case: Case) -> Panel:
    """The train in motion, with sliders for its load and for the teeth and the width of each wheel.

    Examples
    --------
    >>> shown = gearlib.views.gearbox.panel(gearlib.load_case("two_stage_reducer"))
    """
    load = next((key for key in LOADS if key in case), LOADS[0])
    controls = [Control("turn", evenly(0, 4.9, 0.1), 0.0, "Turns of the input", plays=True, between_stops=True)]
    controls.append(Control(load, around(case[load] or 100, 4)))
    for n in (n for n, kind in enumerate(case.stages, 1) if kind in ("cylindrical", "bevel")):
        teeth, width = f"stage{n}.wheel.teeth", f"stage{n}.wheel.face_width"
        freed = tuple(key for key in (f"stage{n}.mesh.centre_distance", f"stage{n}.wheel.tip_diameter") if key in case)
        controls.append(Control(teeth, range(30, 151), label=Said(say("Stage {n}: wheel's teeth", n=n)), drops=freed))
        controls.append(
            Control(
                width,
                around(case[width], 2),
                label=Said(say("Stage {n}: face widths", n=n)),
                also=(f"stage{n}.pinion.face_width",),
            )
        )
    return Panel(case, controls, _frame)
