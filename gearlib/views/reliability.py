"""Tables, figures and the panel of reliability and probabilistic design."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearlib.cases.case import Case
from gearlib.cases.labels import key_label
from gearlib.customary import shown_unit, shown_value
from gearlib.display import pictures as p
from gearlib.display.controls import Control, around
from gearlib.display.markdown import Text, paragraphs
from gearlib.display.panel import Frame, Panel
from gearlib.numerics import GEARS, Array
from gearlib.probability import Estimate
from gearlib.probability.distributions import index_of
from gearlib.scatter import sampling
from gearlib.scatter.model import MODES
from gearlib.scatter.sheets import Reliability
from gearlib.studies.iso6336 import rating_of
from gearlib.studies.misalignment import model_of
from gearlib.text import number_text, say, short_number
from gearlib.views import tables
from gearlib.views.measured import histogram

_MODE_WORDS = {"H": "pitting", "F": "root"}


@p.picture
def _overlap(drawn: Mapping[Any, Array]) -> tuple[Figure, str]:
    figure, both = p.canvas(2, 2.7, margins=p.Margins(left=0.2, between=0.4))
    for axes, letter in zip(both, "HF", strict=True):
        i = int(np.argmin([np.nanmean(drawn[f"bearable_{letter}", i] / drawn[f"sigma_{letter}", i]) for i in (0, 1)]))
        histogram(axes, drawn[f"sigma_{letter}", i], p.PURPLE, say("stress"))
        histogram(axes, drawn[f"bearable_{letter}", i], p.GREEN, say("strength"))
        axes.set(xlabel="MPa", title=f"{say(GEARS[i]).capitalize()}, {say(_MODE_WORDS[letter])}")
    both[0].legend(loc="upper left")
    return figure, say(
        "Stress and strength of the weaker gear in each mode. Failure needs both to reach their overlap."
    )


@p.takes_axes
def overlap(case: Case) -> p.Picture:
    """The histograms of stress and strength, for pitting and for the root.

    Examples
    --------
    >>> gearlib.views.reliability.overlap(gearlib.load_case("toleranced_reducer")).save("overlap.png")
    """
    return _overlap(sampling.preview(model_of(case), 20_000))


def _governing_point(sheet: Reliability) -> tuple[str, list[dict[str, Any]]]:
    found = [(getattr(sheet, f"beta_{m}_form")[i], m, i) for m, i in MODES if getattr(sheet, f"design_point_{m}")[i]]
    if not found:
        return "", []
    _, letter, i = min(found)
    return f"{say(GEARS[i])}, {say(_MODE_WORDS[letter])}", getattr(sheet, f"design_point_{letter}")[i]


def design_point(sheet: Reliability) -> Text:
    """The likeliest way to fail, in the mode with the lowest index. Variables under half a per cent are left out.

    Examples
    --------
    >>> case = gearlib.load_case("fine_pitch_reducer", {"misalignment.samples": 2000, "reliability.samples": 2000})
    >>> found = gearlib.study_reliability(case)
    >>> shown = gearlib.views.reliability.design_point(found)
    """
    mode, point = _governing_point(sheet)
    units = {variable["name"]: variable["unit"] for variable in sheet.variables}
    rows = [
        {"name": key_label("cylindrical", row["name"]), "importance": round(row["importance"], 1)}
        | {"value": float(f"{shown_value(row['value'], units[row['name']]):.3g}")}
        | {"unit": say("its cosine") if row["name"].endswith(".phase") else shown_unit(units[row["name"]])}
        for row in point
        if row["importance"] >= 0.5
    ]
    columns = {
        "name": say("Design point: {mode}", mode=mode),
        "value": "Value",
        "unit": "Unit",
        "importance": "Importance (%)",
    }
    return tables.listing(rows, columns, first=60) if rows else Text(say("FORM found no design point."))


def _probability_axis(axes: Axes, target: float) -> None:
    """A probability of failure on a scale that is linear in the reliability index."""
    ticks = (0.5, 0.9, 0.99, 0.999, 0.9999, 0.99999)
    axes.set_yticks([index_of(1 - R) for R in ticks], [f"{short_number(100 * R)} %" for R in ticks])
    axes.axhline(index_of(1 - target), color=p.INK, linestyle="--", linewidth=0.9)
    axes.set(ylabel=say("Reliability"), ylim=(-0.3, max(4.5, index_of(1 - target) + 0.2)))


@p.picture
def curves(case: Case, sheet: Reliability) -> tuple[Figure, str]:
    """Reliability against torque, and against life.

    Examples
    --------
    >>> case = gearlib.load_case("fine_pitch_reducer", {"misalignment.samples": 2000, "reliability.samples": 2000})
    >>> found = gearlib.study_reliability(case)
    >>> gearlib.views.reliability.curves(case, found).save("curves.png")
    """
    figure, (torque, *life) = p.canvas(1 + ("life_curve" in sheet), 3.3)
    beta = [index_of(1 - row["R"]) for row in sheet.torque_curve]
    for letter, i in MODES:
        name = f"{say(GEARS[i])}, {say(_MODE_WORDS[letter])}"
        values = [row[f"T_{letter}"][i] for row in sheet.torque_curve]
        torque.plot(values, beta, "-" if letter == "H" else ":", color=p.GEAR_COLOURS[i], linewidth=1.2, label=name)
    torque.plot([row["T"] for row in sheet.torque_curve], beta, color=p.INK, label=say("the pair"))
    torque.plot(rating_of(case).T_1, sheet.beta, "o", color=p.INK)
    torque.set_xlabel(say("Pinion torque (N·m)"))
    _probability_axis(torque, sheet.target)
    figure.legend(loc="outside upper center", ncols=5, columnspacing=1.2)
    for axes in life:
        indices = [np.nan if np.isnan(row["P_f"]) else index_of(row["P_f"]) for row in sheet.life_curve]
        axes.plot([row["life"] for row in sheet.life_curve], indices, color=p.INK)
        axes.plot(sheet.nominal.duty.life, sheet.beta, "o", color=p.INK)
        axes.set(xscale="log", xlabel=say("Life (h)"))
        p.log_ticks(axes.xaxis)
        _probability_axis(axes, sheet.target)
    caption = say(
        "Reliability against torque, and against life at the case's torque. The dot is the case; dashed, the target."
    )
    return figure, caption if life else say(
        "Reliability against torque. The life factors are entered, so life has no effect."
    )


def torque_table(sheet: Reliability) -> Text:
    """The largest torque at each of several reliabilities.

    Examples
    --------
    >>> case = gearlib.load_case("fine_pitch_reducer", {"misalignment.samples": 2000, "reliability.samples": 2000})
    >>> found = gearlib.study_reliability(case)
    >>> shown = gearlib.views.reliability.torque_table(found)
    """
    rows = [{**row, "R": short_number(100 * row["R"], 7)} for row in sheet.torque_curve]
    columns = {"R": "Reliability (%)", "T": "Torque, the pair (N·m)", "T_H": "Pitting (N·m)", "T_F": "Root (N·m)"}
    return tables.listing(rows, columns | {"S_H": "Nominal safety, pitting", "S_F": "Nominal safety, root"}, first=14)


def tightening(sheet: Reliability) -> Text:
    """The five inputs whose improvement lowers the probability of failure most.

    Examples
    --------
    >>> case = gearlib.load_case("fine_pitch_reducer", {"misalignment.samples": 2000, "reliability.samples": 2000})
    >>> found = gearlib.study_reliability(case)
    >>> shown = gearlib.views.reliability.tightening(found)
    """
    rows = [
        {
            "name": key_label("cylindrical", row["name"]),
            "action": say(row["action"]),
            "P_f": float(f"{row['P_f']:.2g}"),
            "gain": round(row["torque_gain"], 1),
        }
        for row in sheet.tightening[:5]
    ]
    return tables.listing(
        rows,
        {
            "name": "Input",
            "action": "Change",
            "P_f": "Probability of failure at the case's torque",
            "gain": "Gain in torque (%)",
        },
        first=40,
    )


def smallest(case: Case, sheet: Reliability) -> Text:
    """The least face width that is reliable enough, for each module that the case lists.

    Examples
    --------
    >>> case = gearlib.load_case("fine_pitch_reducer", {"misalignment.samples": 2000, "reliability.samples": 2000})
    >>> found = gearlib.study_reliability(case)
    >>> shown = gearlib.views.reliability.smallest(case, found)
    """
    if "sizes" not in sheet:
        return Text(say("The case lists no modules or face widths to try."))
    tried = tables.listing(
        sheet.sizes, {"module": "Module (mm)", "face_width": "Least face width (mm)", "volume": "Volume (cm³)"}, 16
    )
    chosen = tables.case_keys(case, sheet.smallest, "Smallest gears") if "smallest" in sheet else ""
    return paragraphs(tried, chosen, tables.steps(case, sheet, "SmallestGears"))


def panel(case: Case) -> Panel:
    """Sliders for the load, the size and the scatter, over the probability of failure.

    Examples
    --------
    >>> shown = gearlib.views.reliability.panel(gearlib.load_case("toleranced_reducer"))
    """

    def frame(case: Case) -> Frame:
        drawn = sampling.preview(model_of(case), 30_000)
        least = np.minimum.reduce([drawn[f"margin_{letter}", i] for letter, i in MODES])
        estimate = Estimate.of_count(int((least < 0).sum()), least.size, int(np.isnan(least).sum()))
        facts = {name: number_text(100 * value, 2) for name, value in zip(("P", "low", "high"), estimate, strict=False)}
        if estimate.failures:
            text = say("{P} % of pairs fail (95 % interval: {low} to {high} %).", **facts)
        else:
            text = say("None of {count} pairs fails: the probability is under {high} %.", count=least.size, **facts)
        allowed = 1 - case["reliability.target"]
        return Frame(
            _overlap(drawn), text, True if estimate.high <= allowed else False if estimate.low > allowed else None
        )

    rating = rating_of(case)
    controls = [
        Control("load.torque", around(rating.T_1, 4), rating.T_1),
        Control("pinion.face_width", around(rating.pair.b, 2), label="Face widths", also=("wheel.face_width",)),
        Control("load.life", around(rating.duty.life, 1000), rating.duty.life),
        Control("pinion.accuracy_class", range(3, 12), label="Accuracy classes", also=("wheel.accuracy_class",)),
    ]
    labels = {"reliability.contact_cov": "Scatter of σ_Hlim", "reliability.bending_cov": "Scatter of σ_Flim"}
    controls += [
        Control(key, (0.01, 0.02, 0.03, 0.05, 0.08, 0.1, 0.15), label=label)
        for key, label in labels.items()
        if key in case
    ]
    return Panel(case, controls, frame)
