"""The gauges on the teeth, and the data table for a drawing."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearlib.cases.case import Case
from gearlib.display import pictures as p
from gearlib.display.controls import Control, around, evenly
from gearlib.display.markdown import Text, math, table
from gearlib.display.panel import Frame, Panel
from gearlib.geometry import CylindricalPair, Inspection, outline
from gearlib.studies.inspection import study_inspection
from gearlib.text import say
from gearlib.views.meshing import toothed_sector


def _of(sheet: Any, key: str, i: int) -> Any:
    value = getattr(sheet, key)
    return value[i] if isinstance(value, tuple) else value


def _draw_teeth(axes: Axes, sheet: Inspection, i: int, between: bool, reach: int) -> None:
    """Tips upwards, with a tooth on the y axis, or `between` two teeth."""
    geometry, gear = sheet.geometry, sheet.gears[i]
    flank, tool = (
        (geometry.flanks[i], geometry.tools[i])
        if isinstance(geometry, CylindricalPair)
        else (geometry.flank, geometry.tool)
    )
    half = outline.half_tooth(flank, tool, gear.d_a, 16, (gear.d_a - gear.d_Fa) / 2)
    sector = toothed_sector(half, int(abs(flank.z)), flank.z < 0, abs(gear.d_f) / 2, reach)
    p.solid(axes, 1j * np.sign(flank.z) * np.exp(1j * np.pi * between / flank.z) * sector, i)


def _steel(axes: Axes, *corners: complex) -> None:
    points = np.array(corners)
    axes.fill(points.real, points.imag, facecolor="#c9c9c9", edgecolor=p.INK, linewidth=0.8)


def _block(axes: Axes, corner: complex, size: complex) -> None:
    _steel(axes, corner, corner + size.real, corner + size, corner + 1j * size.imag)


def _draw_caliper(axes: Axes, sheet: Inspection, i: int) -> None:
    gear, m = sheet.gears[i], sheet.geometry.m_n
    _draw_teeth(axes, sheet, i, False, 2)
    half, tip = _of(sheet, "s_chordal", i) / 2 / sheet.geometry.slopes.beta.cos, gear.d_a / 2
    level = 1j * (tip - _of(sheet, "h_chordal", i))
    for side in (-1, 1):
        _steel(axes, *(level + side * half + m * np.array([0, side * 0.55 + 0.9j, side * 0.55 + 2.6j, 2.6j])))
    _block(axes, 1j * tip - 0.15 * m, m * (0.3 + 2j))
    p.arrow(axes, level - half, level + half)
    p.to_scale(axes, 1j * (tip - 0.4 * m), 2.3 * m, 2.3 * m)
    sizes = {
        "s": p.length_text(_of(sheet, "s_chordal", i), 3),
        "h": p.length_text(_of(sheet, "h_chordal", i), 3),
    }
    axes.set_title(say("Caliper: {s} at {h}", **sizes))


def _draw_span(axes: Axes, sheet: Inspection, i: int) -> None:
    gear, m, k = sheet.gears[i], sheet.geometry.m_n, int(_of(sheet, "k", i))
    flank = gear.flanks[0]
    ring, half = flank.z < 0, _of(sheet, "W_k", i) / 2 / sheet.geometry.slopes.beta_b.cos
    _draw_teeth(axes, sheet, i, (k % 2 == 0) != ring, k // 2 + 3)
    level = 1j * flank.d_b / 2
    for side in (-1, 1):
        if ring:
            axes.plot(side * half, level.imag, "o", color=p.INK)
        else:
            _block(axes, level + side * half - 0.4j * m, side * 0.45 * m + 1j * (gear.d_a / 2 - level.imag + 1.4 * m))
            _block(axes, level + side * (half + 0.45 * m) + 1j * (gear.d_a / 2 - level.imag), m * (side * 3 + 0.7j))
    p.line(axes, p.arc(0, flank.d_b / 2, half_angle=min(3 * (half + 2 * m) / abs(flank.d_b), np.pi)), p.INK, ":", 0.8)
    p.arrow(axes, level - half, level + half)
    window = max(half + 1.6 * m, 3.4 * m)
    p.to_scale(axes, (level + 0.5j * gear.d_a) / 2 - 0.2j * m, window, window / 1.5)
    axes.set_title(say("Span over {k}: {W}", k=k, W=p.length_text(_of(sheet, "W_k", i), 3)))


def _draw_ball(axes: Axes, sheet: Inspection, i: int) -> None:
    gear, m, D = sheet.gears[i], sheet.geometry.m_n, _of(sheet, "D_M", i)
    _draw_teeth(axes, sheet, i, True, 2)
    centre, ball = 0.5j * np.sign(gear.d_a) * _of(sheet, "d_K", i), p.arc(0, D / 2)
    _steel(axes, *(centre + ball.real / sheet.geometry.slopes.beta.cos + 1j * ball.imag))
    _block(axes, centre + 0.5j * D - m, m * (2 + 1.2j))
    p.to_scale(axes, 1j * (gear.d_a / 2 - 0.4 * m), 2.3 * m, 2.3 * m)
    axes.set_title(say("Balls of {D}: {M}", D=p.length_text(D), M=p.length_text(_of(sheet, "M_dK", i), 3)))


@p.picture
def gauges(sheet: Inspection, gear: int = 0) -> tuple[Figure, str]:
    """The caliper, the span and the balls on the pinion (0) or the wheel (1).

    Examples
    --------
    >>> found = gearlib.study_inspection(gearlib.load_case("lecture_pair"))
    >>> gearlib.views.inspection.gauges(found).save("gauges.png")
    """
    figure, all_axes = p.canvas(3, 2.6, margins=p.Margins(0.05, 0.15, 0.05, 0.03, 0.3), width_ratios=(1, 1.5, 1))
    for axes, draw in zip(all_axes, (_draw_caliper, _draw_span, _draw_ball), strict=True):
        draw(axes, sheet, gear)
    caption = (
        "The three measures on the {gear}, in mm at mid-tolerance. Helical teeth are shown in the transverse plane."
    )
    return figure, say(caption, gear=sheet.MEMBERS[gear])


def _drawing_rows(sheet: Inspection) -> Iterator[tuple[str, ...]]:
    geometry, members = sheet.geometry, range(len(sheet.MEMBERS))

    def plain(source: Any, *keys: str) -> Iterator[tuple[str, ...]]:
        for output in (type(source).outputs()[key] for key in keys if key in source):
            yield (
                say(output.label),
                math(output.symbol),
                *(output.text(_of(source, output.key, i)) for i in members),
                output.shown_unit,
            )

    def limits(key: str, title: str) -> tuple[str, ...]:
        ends = [
            dict.fromkeys(Inspection.outputs()[key].text(_of(sheet, f"{key}_{end}", i)) for end in ("min", "max"))
            for i in members
        ]
        cells = [
            " … ".join(end) if key != "W_k" or _of(sheet, "span_fits", i) else "–"
            for i, end in zip(members, ends, strict=True)
        ]
        return title, math(Inspection.outputs()[key].symbol), *cells, Inspection.outputs()[key].shown_unit

    gears = geometry.gears if isinstance(geometry, CylindricalPair) else [geometry.pinion]
    yield from plain(
        geometry, "z", "m_n", "alpha_n", "beta", "hand", "h_aP", "h_fP", "rho_fP", "x", "d", "d_a", "d_f", "d_Nf"
    )
    if "f_pt" in geometry:
        title = say("Accuracy class, ISO 1328-1:{edition}", edition=geometry.tolerance_edition)
        yield title, "", *(f"{gear.accuracy_class:.0f}" for gear in gears), ""
    yield from plain(geometry, "f_pt", "F_p", "F_alpha", "F_beta", "F_rT")
    yield from plain(sheet, "k")
    yield limits("W_k", say("Span"))
    yield from plain(sheet, "D_M")
    yield limits("M_dK", say("Size over or between balls"))
    if all(_of(sheet, "M_dR", i) is not None for i in members):
        yield limits("M_dR", say("Size over or between pins"))
    yield from plain(sheet, "h_chordal")
    yield limits("s_chordal", say("Chordal thickness"))
    yield from plain(geometry, "a", "j_bn_min", "j_bn_max", "j_bn_least", "j_bn_most")


def drawing_table(sheet: Inspection) -> Text:
    """The data block for a drawing: the teeth, their tolerances and the limits of each gauge.

    Examples
    --------
    >>> found = gearlib.study_inspection(gearlib.load_case("lecture_pair"))
    >>> shown = gearlib.views.inspection.drawing_table(found)
    """
    names = [say(name.capitalize()) for name in sheet.MEMBERS]
    headers = (say("Data for the drawing"), say("Symbol"), *names, say("Unit"))
    return Text(table(headers, _drawing_rows(sheet), "l40 l10 " + "r24 " * len(names) + "l8"))


def panel(case: Case) -> Panel:
    """Sliders for the pinion's span, balls and thickness; the wheel keeps its own gauges.

    Examples
    --------
    >>> shown = gearlib.views.inspection.panel(gearlib.load_case("lecture_pair"))
    """
    start = study_inspection(case)

    def frame(case: Case) -> Frame:
        sheet = study_inspection(case)
        gains = {
            name: _of(sheet, key, 0) - _of(sheet, f"{key}_nominal", 0)
            for name, key in (("s", "s_chordal"), ("W", "W_k"), ("M", "M_dK"))
        }
        text = "The allowance changes the chord by {s} mm, the span by {W} mm and the size over balls by {M} mm."
        return Frame(
            gauges(sheet), say(text, **{name: round(gain, 3) for name, gain in gains.items()}), None, sheet.warnings
        )

    def for_the_pinion(values: dict[str, Any]) -> dict[str, Any]:
        both = {"inspection.span_teeth": "k", "inspection.ball_diameter": "D_M"}
        return values | {key: [values[key], _of(start, symbol, -1)] for key, symbol in both.items() if key in values}

    k, D, m = _of(start, "k", 0), _of(start, "D_M", 0), start.geometry.m_n
    gear = start.geometry.gears.pinion if isinstance(start.geometry, CylindricalPair) else start.geometry.pinion
    controls = [
        Control("inspection.span_teeth", evenly(k - 2, k + 2, 1), k, "Teeth in the span"),
        Control("inspection.ball_diameter", around(D, 1.5), D),
        Control(
            f"{start.MEMBERS[0]}.thickness_allowance",
            [0, *(-size for size in around(0.03 * m, 4))],
            sum(gear.allowances) / 2,
            "Allowance",
        ),
    ]
    return Panel(case, controls, frame, for_the_pinion)
