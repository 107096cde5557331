"""Tables, figures and the panel of the misalignment statistics."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearlib.cases.case import Case
from gearlib.customary import shown_value
from gearlib.display import pictures as p
from gearlib.display.controls import Control, around, evenly
from gearlib.display.markdown import Text, math, paragraphs, table
from gearlib.display.panel import Frame, Panel
from gearlib.numerics import GEARS, Array
from gearlib.rating.iso6336 import Rating
from gearlib.scatter import sampling
from gearlib.scatter.chain import TERMS, Shaft
from gearlib.scatter.sheets import STATISTICS, Misalignment
from gearlib.studies.geometry import study_geometry
from gearlib.studies.iso6336 import rating_of
from gearlib.studies.misalignment import model_of
from gearlib.text import number_text, say
from gearlib.views import tables
from gearlib.views.measured import histogram


@p.picture
def _shafts(case: Case) -> tuple[Figure, str]:
    figure, (axes,) = p.canvas(height=3.2, margins=p.NO_MARGINS)
    pair, drawn = study_geometry(case), []

    def box(centre: complex, width: float, height: float) -> Any:
        return (
            centre
            + np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]).real * width / 2
            + 0.5j * height * np.array([-1, -1, 1, 1])
        )

    for i, gear in enumerate(GEARS):
        described = gear if case.holds(f"{gear}.shaft") else GEARS[1 - i]
        shaft, axis = case.table(f"{described}.shaft", Shaft), 1j * i * pair.sign.wheel * pair.a
        shaft = shaft if described == gear else Shaft(span=shaft.span)
        A = -shaft.position
        thickness, left, right = shaft.diameter or 0.2 * pair.d.pinion, min(A, 0), max(A + shaft.span, 0)
        stub = 0.5 * pair.d.pinion * (1 if shaft.torque_end == "B" else -1)
        body = box(axis + (left + right + stub) / 2, right - left + abs(stub) + 0.2 * pair.b, thickness)
        axes.fill(body.real, body.imag, facecolor=p.PALE, edgecolor=p.GREY)
        p.label(axes, "$T$", axis + (right if stub > 0 else left) + 0.6 * stub, (0, 0))
        p.solid(axes, blank := box(axis, pair.gears[i].face_width, pair.d_w[i]), i)
        for name, z in (("A", A), ("B", A + shaft.span)):
            for side, marker in ((1, "v"), (-1, "^")):
                p.line(axes, axis + z + side * 0.5j * (thickness + 0.06 * pair.a), p.INK, marker, markersize=7)
            p.label(axes, name, axis + z, (0, 0), weight="bold")
        drawn += [body, blank]
    p.fit(axes, np.concatenate(drawn), 0.04)
    p.scale_bar(axes)
    return figure, say("The two shafts to scale, with their bearings. T marks the end that takes the torque.")


@p.takes_axes
def shafts(case: Case) -> p.Picture | Text:
    """The two shafts to scale, with their bearings.

    Examples
    --------
    >>> gearlib.views.misalignment.shafts(gearlib.load_case("toleranced_reducer")).save("shafts.png")
    """
    if not model_of(case).has_chain:
        return Text(
            say("The case has no shafts that the chain can take: the misalignment is the standard's, or entered.")
        )
    return _shafts(case)


def terms(case: Case, sheet: Misalignment) -> Text:
    """The mean and the scatter of each term of the chain.

    Examples
    --------
    >>> case = gearlib.load_case("fine_pitch_reducer", {"misalignment.samples": 2000, "reliability.samples": 2000})
    >>> found = gearlib.study_misalignment(case)
    >>> shown = gearlib.views.misalignment.terms(case, found)
    """
    if "terms" not in sheet:
        return Text("")
    rows = [
        {
            **{key: round(value, 1) + 0.0 for key, value in row.items() if key != "name"},
            "symbol": symbol,
            "label": say(label),
        }
        for row, (symbol, label) in zip(sheet.terms, TERMS.values(), strict=True)
    ]
    columns = {
        "label": "Term",
        "symbol": "Symbol",
        "mean": "Mean (µm)",
        "sd": "sd (µm)",
        "share_of_mean": "Share of the mean (%)",
    }
    columns |= {"share_of_variance": "Share of the variance (%)", "worst_case": "Worst case (µm)"}
    return paragraphs(tables.listing(rows, columns, first=40), tables.steps(case, sheet, "Chain"))


def _draw_terms(axes: Axes, means: Sequence[Any], sds: Sequence[Any]) -> None:
    rows = np.arange(len(TERMS) + 1)
    axes.barh(rows, means, 0.6, color=[p.SKY] * len(TERMS) + [p.GEAR_COLOURS.pinion])
    axes.hlines(rows, np.subtract(means, sds), np.add(means, sds), p.INK)
    axes.axvline(0, color=p.GREY, linewidth=0.8)
    axes.set_yticks([])
    for row, name in zip(range(rows.size), [say(label) for _, label in TERMS.values()] + [say("Total")], strict=True):
        axes.text(-0.02, row, name, ha="right", va="center", fontsize=8.5, transform=axes.get_yaxis_transform())
    axes.set(xlabel=say("Mean and ± one sd (µm)"), ylim=(len(TERMS) + 0.6, -0.6))
    axes.use_sticky_edges = False


@p.picture
def _budget(sheet: Misalignment) -> tuple[Figure, str]:
    figure, (bars, spread) = p.canvas(2, 3.2, margins=p.Margins(left=2.1, between=0.3))
    _draw_terms(
        bars, *([row[key] for row in sheet.terms] + [getattr(sheet, f"f_betax_{key}")] for key in ("mean", "sd"))
    )
    histogram(spread, sheet.draws["F_betax"], p.SKY)
    spread.axvline(sheet.F_betax_iso, color=p.GREEN, label="ISO 6336")
    spread.axvline(sheet.f_worst_case, color=p.PURPLE, label=say("worst case"))
    spread.set(xlabel=say("Absolute misalignment (µm)"), xlim=(0, None))
    spread.legend(loc="upper center", bbox_to_anchor=(0.5, 1.12), ncols=2)
    return figure, say(
        "The terms of the chain; and their sum under load, beside the standard's value and the worst case."
    )


@p.takes_axes
def budget(sheet: Misalignment) -> p.Picture | Text:
    """What each term of the chain adds to the misalignment, and the histogram of their sum.

    Examples
    --------
    >>> case = gearlib.load_case("fine_pitch_reducer", {"misalignment.samples": 2000, "reliability.samples": 2000})
    >>> found = gearlib.study_misalignment(case)
    >>> gearlib.views.misalignment.budget(found).save("budget.png")
    """
    return _budget(sheet) if "terms" in sheet else Text("")


def _pinion(value: Any) -> float:
    return float(np.atleast_1d(value)[0])


def methods(sheet: Misalignment) -> Text:
    """Mean ± standard deviation by each method; of a per-gear value, the pinion's.

    Examples
    --------
    >>> case = gearlib.load_case("fine_pitch_reducer", {"misalignment.samples": 2000, "reliability.samples": 2000})
    >>> found = gearlib.study_misalignment(case)
    >>> shown = gearlib.views.misalignment.methods(found)
    """
    columns = [
        *sheet.taylor.values(),
        sheet.uncoupled,
        {f"{key}_{m}": getattr(sheet, f"{key}_{m}") for key in STATISTICS for m in ("mean", "sd")},
    ]

    def shown(moments: Mapping[str, Any], key: str, moment: str) -> float:
        return float(shown_value(_pinion(moments[f"{key}_{moment}"]), Rating.outputs()[key].unit))

    rows = [
        (
            math(Rating.outputs()[key].symbol),
            *(
                f"{number_text(shown(c, key, 'mean'))} ± {number_text(round(shown(c, key, 'sd'), 6), 2)}"
                for c in columns
            ),
            Rating.outputs()[key].shown_unit,
        )
        for key in STATISTICS
    ]
    headers = ("Pinion", "Taylor, independent", "Taylor, interacting", "Taylor, folded")
    simulated = ("Monte Carlo, independent", "Monte Carlo", "Unit")
    return Text(table([say(header) for header in (*headers, *simulated)], rows, "l10 r22 r22 r22 r22 r22 l8"))


@p.picture
def histograms(sheet: Misalignment) -> tuple[Figure, str]:
    """The simulated load factors and contact stress.

    Examples
    --------
    >>> case = gearlib.load_case("fine_pitch_reducer", {"misalignment.samples": 2000, "reliability.samples": 2000})
    >>> found = gearlib.study_misalignment(case)
    >>> gearlib.views.misalignment.histograms(found).save("histograms.png")
    """
    figure, (face, link, stress) = p.canvas(3, 2.7)
    histogram(face, sheet.draws["K_Hbeta"], p.SKY)
    histogram(stress, sheet.draws["sigma_H", 0], p.SKY)
    for name, style in (("independent", ":"), ("folded", "-")):
        mean, sd = (_pinion(sheet.taylor[name][f"sigma_H_{moment}"]) for moment in ("mean", "sd"))
        if sd > 1e-9 * mean:
            u = np.linspace(-3.5, 3.5, 100)
            stress.plot(
                mean + sd * u, np.exp(-(u**2) / 2) / (sd * np.sqrt(2 * np.pi)), style, color=p.INK, label=say(name)
            )
            stress.legend(loc="upper center", bbox_to_anchor=(0.5, 1.17), ncols=2, handlelength=1.2, columnspacing=1)
    link.plot(
        sheet.draws["K_Hbeta"][:1500], sheet.draws["K_Halpha"][:1500], ".", markersize=2, color=p.GEAR_COLOURS.pinion
    )
    face.set_xlabel(r"$K_{H\beta}$")
    link.set(xlabel=r"$K_{H\beta}$", ylabel=r"$K_{H\alpha}$")
    stress.set_xlabel(r"$\sigma_H$ (MPa)")
    return figure, say(
        "The simulated face load factor; its link with the transverse one; and the stress, with two Taylor results."
    )


def best_layout(case: Case, sheet: Misalignment) -> Text:
    """The face width, spans and offsets of least misalignment, if the case asks for them.

    Examples
    --------
    >>> case = gearlib.load_case("fine_pitch_reducer", {"misalignment.samples": 2000, "reliability.samples": 2000})
    >>> found = gearlib.study_misalignment(case)
    >>> shown = gearlib.views.misalignment.best_layout(case, found)
    """
    if "layout_feasible" not in sheet:
        return Text(say("The case asks for no optimisation of its layout."))
    chosen = tables.case_keys(case, sheet.layout, "At the optimum") if "layout" in sheet else ""
    return paragraphs(tables.steps(case, sheet, "Layout"), chosen)


@p.picture
def _panel_figure(drawn: Mapping[Any, Array]) -> tuple[Figure, str]:
    figure, (bars, spread) = p.canvas(2, 3.2, margins=p.Margins(left=2.1, between=0.3))
    if "f_betax" in drawn:
        _draw_terms(
            bars, *([moment(drawn[name]) for name in (*TERMS, "f_betax")] for moment in (np.nanmean, np.nanstd))
        )
    else:
        histogram(bars, drawn["sigma_H", 0], p.GEAR_COLOURS.pinion)
        bars.set_xlabel(say("Contact stress (MPa)"))
    histogram(spread, drawn["K_Hbeta"], p.SKY)
    spread.set(xlabel=say("Face load factor, contact"), xlim=(1, None))
    return figure, say("The panel's figure")


def panel(case: Case) -> Panel:
    """Sliders for the load, the layout and the accuracy, over the scatter of the misalignment.

    Examples
    --------
    >>> shown = gearlib.views.misalignment.panel(gearlib.load_case("toleranced_reducer"))
    """

    def frame(case: Case) -> Frame:
        drawn = sampling.preview(model_of(case), 8000)
        K_Hbeta = drawn["K_Hbeta"]
        facts = {"mean": np.nanmean(K_Hbeta), "sd": np.nanstd(K_Hbeta), "top": np.nanquantile(K_Hbeta, 0.99)}
        text = "K_Hβ has a mean of {mean} and an sd of {sd}; one assembly in a hundred is above {top}."
        return Frame(_panel_figure(drawn), say(text, **{name: round(value, 2) for name, value in facts.items()}))

    rating = rating_of(case)
    controls = [
        Control("load.torque", around(rating.T_1, 4), rating.T_1),
        Control("pinion.face_width", around(rating.pair.b, 2), label="Face widths", also=("wheel.face_width",)),
    ]
    if model_of(case).chain_is_used and case.holds("pinion.shaft"):
        shaft = case.table("pinion.shaft", Shaft)
        step = around(shaft.span / 25, 1.3)[0]
        offsets = (
            np.copysign(evenly(step, 15 * step, step), shaft.offset)
            if shaft.layout == "overhung"
            else evenly(-9 * step, 9 * step, step)
        )
        controls += [
            Control(case.spelling("pinion.shaft.span"), around(shaft.span, 2), label="Pinion's span"),
            Control(case.spelling("pinion.shaft.offset"), list(offsets), label="Pinion's offset"),
            Control(
                slope := case.spelling("pinion.flank.helix_slope"),
                evenly(-60, 60, 5),
                case[slope] or 0.0,
                "Helix correction",
            ),
            Control("pinion.accuracy_class", range(3, 12), label="Accuracy classes", also=("wheel.accuracy_class",)),
        ]
    return Panel(case, controls, frame)
