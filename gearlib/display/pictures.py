"""One look for every figure, drawn without pyplot so that no state leaks between cells."""

import functools
import inspect
import re
import threading
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar, cast

import matplotlib as mpl
import numpy as np
from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from matplotlib.text import Text as Label
from matplotlib.ticker import AutoLocator, FuncFormatter, LogLocator, NullLocator, ScalarFormatter

from gearlib.customary import US_UNITS, shown_unit, shown_value, system
from gearlib.display.kernel import output_mode
from gearlib.display.markdown import Text, literal
from gearlib.display.raster import png_of, without_collection
from gearlib.errors import InputError
from gearlib.numerics import PerGear, round_step
from gearlib.outputs import write_results
from gearlib.text import RAISED, in_formula, language, number_text, short_number, with_decimal_mark

P = ParamSpec("P")
T = TypeVar("T")
_own_axes: ContextVar[list[Axes] | None] = ContextVar("own_axes", default=None)
_OF_AX = """

Returns a picture with its caption. With `ax`, matplotlib axes of your own, it draws there and returns them. A figure
of several parts takes as many axes, or divides one."""

# From the Okabe-Ito palette, which colour-blind readers tell apart.
GEAR_COLOURS = PerGear("#0072b2", "#d55e00")
GEAR_FILLS = PerGear("#d5e7f2", "#f8e2d1")
GREEN, PURPLE, SKY, AMBER = "#009e73", "#cc79a7", "#56b4e9", "#e69f00"
SERIES = (*GEAR_COLOURS, GREEN, PURPLE, AMBER, SKY)
INK, GREY, PALE = "#222222", "#777777", "#ececec"
WIDTH = 8.0  # inches
SCREEN_DPI, REPORT_DPI = 100, 180

_NOT_STYLE = ("backend", "interactive", "toolbar", "webagg", "keymap", "animation", "savefig.directory", "_internal")
_STYLE: dict[Any, Any] = {
    "font.size": 9.5,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # finding it measures every tick label
    "figure.facecolor": "white",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": mpl.rcsetup.cycler(color=SERIES),  # type: ignore[attr-defined]
    "grid.color": PALE,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "lines.linewidth": 1.6,
}
# Over matplotlib's defaults, and not the user's settings, which must not reach a signed note.
_STYLE = {key: value for key, value in mpl.rcParamsDefault.items() if not key.startswith(_NOT_STYLE)} | _STYLE
_DRAWING = threading.RLock()  # those settings are global, and some front ends run widgets on another thread


class Margins(NamedTuple):
    """In inches; the defaults leave room for a title and the labels of two axes."""

    left: float = 0.72
    between: float = 0.85
    right: float = 0.2
    bottom: float = 0.5
    top: float = 0.28


NO_MARGINS = Margins(0.02, 0.1, 0.02, 0.02, 0.02)


@dataclass(frozen=True, repr=False)
class Picture:
    """A finished figure. Its caption is what a report prints under it."""

    png: bytes
    caption: str

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return {"image/png": self.png, "text/plain": self.caption}

    def _ipython_display_(self) -> None:
        display(self._repr_mimebundle_(), raw=True)
        if self.caption and output_mode() != "report":  # a report sets it under the figure itself
            display(Text(f"*{literal(self.caption)}*"))

    def save(self, path: str | Path) -> None:
        """Write the PNG. For another format, draw on your own axes with `ax=`, and save their figure."""
        write_results({Path(path): self.png})

    def __repr__(self) -> str:
        return self.caption


class _CommaFormatter(ScalarFormatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        return with_decimal_mark(super().__call__(x, pos))


def _use_decimal_commas(figure: Figure) -> None:
    """matplotlib's own way needs the locale to be installed on the machine."""
    for axis in figure.findobj(Axis):
        if type(axis.get_major_formatter()) is ScalarFormatter:
            axis.set_major_formatter(_CommaFormatter())
    for text in figure.findobj(Label):
        parts = text.get_text().split("$")
        text.set_text("$".join(in_formula(part) if i % 2 else with_decimal_mark(part) for i, part in enumerate(parts)))


class _ShownTicks(AutoLocator):
    """Round numbers of the unit that is shown, on an axis whose data are in the library's."""

    def __init__(self, unit: str) -> None:
        super().__init__()
        self.set_params(nbins=5)
        self.size = US_UNITS[unit][1]

    def tick_values(self, vmin: float, vmax: float) -> Any:
        return np.multiply(super().tick_values(vmin / self.size, vmax / self.size), self.size)


def _use_shown_units(figure: Figure) -> None:
    for axis in figure.findobj(Axis):
        named = re.fullmatch(r"(.*\(|)([^()]+)(\)|)", axis.get_label_text())
        if named and shown_unit(unit := named[2]) != unit and unit != "°C":
            axis.set_label_text(named[1] + shown_unit(unit) + named[3])
            axis.set_major_locator(_ShownTicks(unit))
            axis.set_major_formatter(FuncFormatter(lambda value, _, unit=unit: short_number(shown_value(value, unit))))


def takes_axes(draw: Callable[P, T]) -> Callable[P, T]:
    """Give a function that returns a `Picture` the keyword `ax`, for the caller's own axes."""

    @functools.wraps(draw)
    def on_axes(*args: Any, ax: Axes | Sequence[Axes] | None = None, **kwargs: Any) -> Any:
        if ax is None:
            return draw(*args, **kwargs)
        token = _own_axes.set(list(np.ravel(np.array(ax, object))))
        try:
            return draw(*args, **kwargs)
        finally:
            _own_axes.reset(token)

    plain = inspect.signature(draw)
    keyword = inspect.Parameter("ax", inspect.Parameter.KEYWORD_ONLY, default=None)
    vars(on_axes)["__signature__"] = plain.replace(
        parameters=[*plain.parameters.values(), keyword], return_annotation=Picture
    )
    first, _, rest = inspect.cleandoc(draw.__doc__ or "").partition("\n\nExamples")
    on_axes.__doc__ = first + _OF_AX + ("\n\nExamples" + rest) * bool(rest)
    return cast("Callable[P, T]", on_axes)


def picture(draw: Callable[P, tuple[Figure, str]]) -> Callable[P, Picture]:
    """Make a function that returns a figure and its caption draw in the house style, and return a `Picture`."""

    @functools.wraps(draw)
    def drawn(*args: P.args, **kwargs: P.kwargs) -> Any:
        if own := _own_axes.get():
            draw(*args, **kwargs)
            return own[0] if len(own) == 1 else own
        mode = output_mode()
        with _DRAWING, without_collection(), mpl.rc_context(_STYLE):
            figure, caption = draw(*args, **kwargs)
            if system() != "si":
                _use_shown_units(figure)
            if language() != "en":
                _use_decimal_commas(figure)
            return Picture(
                png_of(figure, REPORT_DPI if mode == "report" else SCREEN_DPI, quickly=mode == "live"), caption
            )

    return takes_axes(drawn)


def _on_own_axes(own: list[Axes], rows: int, columns: int, width_ratios: Any = None) -> tuple[Figure, list[Axes]]:
    """One axes is divided, if the figure has several parts."""
    figure, place = cast(Figure, own[0].figure), own[0].get_subplotspec()
    if len(own) == 1 and rows * columns > 1 and place is not None:
        own[0].set_axis_off()
        grid = place.subgridspec(rows, columns, width_ratios=width_ratios)
        own[:] = [figure.add_subplot(grid[n]) for n in range(rows * columns)]
    if len(own) != rows * columns:
        raise InputError("ax", "this figure has {count} parts: give so many axes, or one", count=rows * columns)
    return figure, own


def canvas(
    columns: int = 1, height: float = 3.4, rows: int = 1, margins: Margins | None = None, **options: Any
) -> tuple[Figure, list[Axes]]:
    """A panel passes fixed `margins`: fitting them to the labels would draw everything twice."""
    if own := _own_axes.get():
        return _on_own_axes(own, rows, columns, options.get("width_ratios"))
    figure = Figure(figsize=(WIDTH, height), layout=None if margins else "constrained")
    if margins:
        left, between, right, bottom, top = margins
        each_width = (WIDTH - left - right - between * (columns - 1)) / columns
        figure.subplots_adjust(left / WIDTH, bottom / height, 1 - right / WIDTH, 1 - top / height, between / each_width)
    all_axes = list(figure.subplots(rows, columns, squeeze=False, **options).flat)
    if margins:
        for axes in all_axes:
            axes.locator_params(nbins=5)
            axes.xaxis.set_label_coords(0.5, -0.27 / (height - bottom - top))
            axes.yaxis.set_label_coords(-0.5 / each_width, 0.5)
    return figure, all_axes


def to_scale(axes: Axes, centre: complex, half_width: float, half_height: float) -> None:
    """Make the axes a drawing: equal scales, no frame, and this window."""
    axes.set_axis_off()
    axes.set_aspect("equal")
    axes.set_xlim(centre.real - half_width, centre.real + half_width)
    axes.set_ylim(centre.imag - half_height, centre.imag + half_height)


def line(axes: Axes, points: Any, colour: str = INK, style: str = "-", width: float = 1.0, **options: Any) -> None:
    """Plot points given as complex numbers."""
    points = np.atleast_1d(points)
    axes.plot(points.real, points.imag, style, color=colour, linewidth=width, **options)


def solid(axes: Axes, points: Any, gear: int) -> None:
    """Not `axes.fill`, which walks every segment in Python to find limits that `to_scale` then replaces."""
    corners = np.column_stack([points.real, points.imag])
    axes.add_artist(Polygon(corners, facecolor=GEAR_FILLS[gear], edgecolor=GEAR_COLOURS[gear], linewidth=1.1))


def hollow(axes: Axes, points: Any) -> None:
    """The inside of a ring gear."""
    axes.add_artist(Polygon(np.column_stack([points.real, points.imag]), facecolor="white", edgecolor=GREY))


def label(axes: Axes, text: str, at: complex, offset: tuple[float, float] = (0, 5), **options: Any) -> None:
    """Text beside a point; the offset is in points."""
    options = {"ha": "center", "va": "center", "color": INK, **options}
    axes.annotate(text, (at.real, at.imag), xytext=offset, textcoords="offset points", **options)


def arrow(axes: Axes, start: complex, end: complex, colour: str = INK, style: str = "<->") -> None:
    look = {"arrowstyle": style, "color": colour, "linewidth": 1.1, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (end.real, end.imag), xytext=(start.real, start.imag), arrowprops=look)


def dimension(axes: Axes, start: complex, end: complex, text: str, offset: tuple[float, float] = (0, 7)) -> None:
    arrow(axes, start, end)
    label(axes, text, (start + end) / 2, offset)


def fit(axes: Axes, points: Any, margin: float = 0.08) -> None:
    """`to_scale`, with a window that holds these points."""
    low, high = complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
    size, spare = (high - low) / 2, margin * abs(high - low) / 2
    box = axes.get_window_extent()
    half_height = size.imag + spare
    to_scale(axes, (low + high) / 2, max(size.real + spare, half_height * box.width / box.height), half_height)


def arc(centre: complex, radius: float, middle: float = np.pi / 2, half_angle: float = np.pi) -> Any:
    return centre + radius * np.exp(1j * np.linspace(middle - half_angle, middle + half_angle, 200))


def scale_bar(axes: Axes) -> None:
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    length = round_step(shown_value((right - left) / 5, "mm"))
    start = complex(left + 0.03 * (right - left), bottom + 0.04 * (top - bottom))
    text, length = f"{short_number(length)} {shown_unit('mm')}", length / shown_value(1, "mm")
    line(axes, [start, start + length], width=2)
    label(axes, text, start + length / 2, (0, 7), fontsize=8.5)


def log_ticks(axis: Axis, powers: bool = True) -> None:
    """Plain labels on a logarithmic axis; typeset ones and minor ticks double the time of a redraw."""
    axis.set_minor_locator(NullLocator())
    if powers:
        axis.set_major_locator(LogLocator(numticks=6))
        axis.set_major_formatter(FuncFormatter(lambda value, _: "10" + str(round(np.log10(value))).translate(RAISED)))
    else:
        low, high = axis.get_view_interval()
        steps = (1, 1.5, 2, 3, 5, 7) if high < 8 * low else (1, 2, 5) if high < 300 * low else (1,)
        axis.set_major_locator(LogLocator(subs=steps, numticks=12))
        axis.set_major_formatter(FuncFormatter(lambda value, _: short_number(value)))


def length_text(millimetres: float, decimals: int = 0) -> str:
    """A size on a drawing, in the unit that is shown."""
    if system() == "us":
        return number_text(shown_value(millimetres, "mm"), decimals=decimals and decimals + 1) + " in"
    return number_text(millimetres, decimals=decimals) if decimals else short_number(millimetres)
