"""Tables, figures and the panel of measured errors, and of the random inputs of a case."""

import functools
import textwrap
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtri

from gearlib.cases.case import Case
from gearlib.cases.labels import key_label
from gearlib.display import pictures as p
from gearlib.display.controls import Control
from gearlib.display.markdown import Text
from gearlib.display.panel import Frame, Panel
from gearlib.errors import InputError
from gearlib.geometry import CylindricalPair
from gearlib.numerics import Array
from gearlib.probability import Distribution, Fit, Folded, Measured, fit
from gearlib.probability.fitting import FAMILIES
from gearlib.probability.simulation import stream
from gearlib.scatter.measured import Series, backlash_from_spans, class_shares, spread
from gearlib.studies.misalignment import model_of
from gearlib.text import number_text, say
from gearlib.views.tables import listing


def histogram(axes: Axes, values: Array, colour: str, name: str = "", bins: int = 50) -> None:
    values = values[np.isfinite(values)]
    if np.ptp(values) <= 1e-9 * abs(values).max():
        axes.axvline(values[0], color=colour, label=name)
    else:  # not `stairs`, which walks every segment in Python to find its limits
        density, edges = np.histogram(values, bins, density=True)
        bars = axes.fill_between(edges, np.r_[density, 0], step="post", color=colour, alpha=0.55, lw=0, label=name)
        bars.sticky_edges.y.append(0)
    axes.set_yticks([])


def statistics(found: Mapping[str, Series]) -> Text:
    """The mean and the scatter of each series, within parts and between them.

    Examples
    --------
    >>> shown = gearlib.views.measured.statistics(gearlib.read_measurements("a05_pitch_pinion"))
    """
    rows = [{"name": name, **spread(series)._asdict(), "unit": series.unit} for name, series in found.items()]
    columns = {"name": "Series", "readings": "Readings", "parts": "Parts", "mean": "Mean", "sd": "sd"}
    columns |= {"within": "sd within a part", "between": "sd between parts", "smallest": "Least", "largest": "Most"}
    return listing(rows, columns | {"unit": "Unit"})


def _draw_parts(axes: Axes, series: Series) -> None:
    parts = sorted(series.by_part(), key=np.mean)
    axes.plot(
        np.repeat(np.arange(1, len(parts) + 1), [part.size for part in parts]), np.concatenate(parts), ".", color=p.SKY
    )
    axes.plot(np.arange(1, len(parts) + 1), [part.mean() for part in parts], "_", color=p.INK, markersize=7)
    axes.set(xlabel=say("Parts, in order of their means"), ylabel=series.unit)


@p.picture
def by_part(found: Mapping[str, Series]) -> tuple[Figure, str]:
    """The readings of each series, part by part.

    Examples
    --------
    >>> gearlib.views.measured.by_part(gearlib.read_measurements("a05_pitch_pinion")).save("by_part.png")
    """
    shown = list(found.items())[:3]
    figure, all_axes = p.canvas(len(shown), 2.8, sharey=True)
    for axes, (name, series) in zip(all_axes, shown, strict=True):
        _draw_parts(axes, series)
        axes.set_title(name, parse_math=False)
    return figure, say("Each reading, with the mean of its part.")


@functools.lru_cache(maxsize=64)
def _fit(readings: tuple[float, ...], family: str) -> Fit:
    return fit(readings, family)


def _possible_fits(series: Series) -> list[Fit]:
    least = series.values.min()
    families = FAMILIES if least > 0 else ("normal", "uniform", *["folded"] * bool(least == 0))
    return [_fit(tuple(series.values), family) for family in families]


def fits(found: Mapping[str, Series]) -> Text:
    """How well each family of distribution fits each series.

    Examples
    --------
    >>> shown = gearlib.views.measured.fits(gearlib.read_measurements("a05_pitch_pinion"))
    """
    rows = [
        {"name": name, "fit": str(f.distribution), "A": f.statistic, "p": round(f.p_value, 3), "verdict": _verdict(f)}
        for name, series in found.items()
        for f in _possible_fits(series)
    ]
    return listing(
        rows, {"fit": "Fit", "name": "Series", "A": "Anderson-Darling", "p": "p", "verdict": "At 5 %"}, first=44
    )


def _verdict(tested: Fit) -> str:
    return say("rejected") if tested.p_value < 0.05 else say("not rejected")


@p.picture
def fitted(series: Series, distribution: Distribution) -> tuple[Figure, str]:
    figure, (density, quantiles) = p.canvas(2, 3.0, margins=p.Margins(left=0.2))
    histogram(density, series.values, p.SKY, bins=int(np.clip(np.sqrt(series.values.size) + 2, 4, 40)))
    density.set(xlabel=series.unit, ylim=(0, 1.25 * max(density.dataLim.ymax, 1e-9)))
    rising = np.sort(distribution.from_normal(ndtri((np.arange(20_000) + 0.5) / 20_000)))  # a folded one is not
    x = np.linspace(rising[27], rising[-28], 50)
    density.plot(x, np.gradient(rising.searchsorted(x) / rising.size, x), color=p.INK)
    expected = np.quantile(rising, (np.arange(series.values.size) + 0.5) / series.values.size)
    quantiles.plot(expected, np.sort(series.values), ".", color=p.GEAR_COLOURS.pinion)
    quantiles.axline((expected[0], expected[0]), slope=1, color=p.INK, linewidth=0.8)
    quantiles.set(xlabel=say("Quantile of the fit"), ylabel=say("Reading"))
    return figure, say("The readings and their fit. On the right, a good fit lies along the line, tails included.")


def panel(found: Mapping[str, Series]) -> Panel:
    """Menus for a series and a family of distribution, over their fit.

    Examples
    --------
    >>> shown = gearlib.views.measured.panel(gearlib.read_measurements("a05_pitch_pinion"))
    """
    fitting = {name: {f.family: f for f in _possible_fits(series)} for name, series in found.items()}

    def frame(_: Case, series: str, family: str) -> Frame:
        if family not in fitting[series]:
            raise InputError("", "A {family} distribution cannot have readings of 0 or below.", family=say(family))
        tested = fitting[series][family]
        text = say(
            "{fit}: p = {p}, {verdict}.",
            fit=str(tested.distribution),
            p=round(tested.p_value, 3),
            verdict=_verdict(tested),
        )
        return Frame(fitted(found[series], tested.distribution), text, tested.p_value >= 0.05)

    controls = [
        Control("series", list(found), next(iter(found)), "Series"),
        Control("family", FAMILIES, "normal", "Family"),
    ]
    return Panel(Case("cylindrical"), controls, frame)


def classes(found: Mapping[str, tuple[Series, str]], pair: CylindricalPair, gear: str) -> Text:
    """For each name, a series and the key of its tolerance.

    Examples
    --------
    >>> pinions = gearlib.read_measurements("a05_pitch_pinion")["value"]
    >>> found = gearlib.study_geometry(gearlib.load_case("fine_pitch_reducer"))
    >>> shown = gearlib.views.measured.classes({"pitch": (pinions, "f_pt")}, found, "pinion")
    """
    shares = {name: class_shares(series, tolerance, pair, gear) for name, (series, tolerance) in found.items()}
    grades = sorted({grade for share in shares.values() for grade in share})
    rows = [
        {"name": name, **{str(g): round(100 * share[g]) if g in share else None for g in grades}}
        for name, share in shares.items()
    ]
    headings = {str(grade): str(grade) if grade < 13 else "none" for grade in grades}
    return listing(rows, {"name": "Per cent of parts by ISO 1328 class", **headings}, first=60)


@p.picture
def backlash(pinions: Series, wheels: Series) -> tuple[Figure, str]:
    """The backlash of every pairing of measured pinions and wheels, from their spans.

    Examples
    --------
    >>> pinions = gearlib.read_measurements("a11_span_pinion")["value"]
    >>> wheels = gearlib.read_measurements("a12_span_wheel")["value"]
    >>> gearlib.views.measured.backlash(pinions, wheels).save("backlash.png")
    """
    figure, (axes,) = p.canvas(height=2.4)
    values = backlash_from_spans(pinions, wheels)
    histogram(axes, values, p.SKY, bins=20)
    facts = {
        "mean": number_text(values.mean(), 3),
        "low": number_text(values.min(), 3),
        "high": number_text(values.max(), 3),
    }
    axes.set(xlabel=say("Normal backlash (µm)"), title=say("Mean {mean} µm, from {low} to {high}", **facts))
    return figure, say("Backlash of every pairing of a measured pinion with a measured wheel.")


def random_inputs(case: Case) -> Text:
    """A case's random inputs, with their distributions.

    Examples
    --------
    >>> shown = gearlib.views.measured.random_inputs(gearlib.load_case("toleranced_reducer"))
    """
    rows = [
        row | {"name": key_label(case.layout, row["name"])}
        for row in model_of(case).listing()
        if not row["name"].endswith(".phase")
    ]
    return listing(
        rows, {"name": "Random input", "distribution": "Distribution", "unit": "Unit", "origin": "Source"}, first=34
    )


@p.picture
def input_histograms(case: Case) -> tuple[Figure, str]:
    """The distributions of a case's random inputs: measured ones first, and twelve at most.

    Examples
    --------
    >>> gearlib.views.measured.input_histograms(gearlib.load_case("toleranced_reducer")).save("input_histograms.png")
    """
    variables = [variable for variable in model_of(case).variables if not variable.is_phase]
    shown = sorted(variables, key=lambda variable: not isinstance(variable.distribution, Measured | Folded))[:12]
    rows = -(-len(shown) // 4)
    figure, all_axes = p.canvas(4, 0.2 + 1.5 * rows, rows)
    for axes in all_axes[len(shown) :]:
        axes.set_axis_off()
    for axes, variable in zip(all_axes, shown, strict=False):
        histogram(axes, variable.distribution.draw(stream(1, 4), 40_000), p.SKY, bins=30)
        title = key_label(case.layout, variable.name) + f" ({say(variable.unit)})" * bool(variable.unit)
        axes.set_title(textwrap.fill(title, 36), fontsize=7)
        axes.tick_params(labelsize=7.5)
        axes.locator_params(axis="x", nbins=4)
    return figure, say(
        "The distributions of {shown} of the {count} random inputs.", shown=len(shown), count=len(variables)
    )
