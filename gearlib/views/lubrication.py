"""The temperature and the oil film along the path of contact, and a panel for both."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearlib.cases.case import Case
from gearlib.checks import verdict_of
from gearlib.customary import shown_unit, shown_value
from gearlib.display import pictures as p
from gearlib.display.controls import Control, around, evenly
from gearlib.display.panel import Frame, Panel
from gearlib.machine.gears import mean_Ra
from gearlib.machine.oil import GRADES
from gearlib.numerics import Array
from gearlib.rating.lubrication.micropitting import Micropitting
from gearlib.rating.lubrication.scuffing import Scuffing
from gearlib.rating.path import Path
from gearlib.studies import micropitting, scuffing
from gearlib.studies.study import require
from gearlib.text import say
from gearlib.views.session import rated_with


def _along(axes: Axes, path: Path) -> Array:
    points = dict(zip("ABCDE", (path.r_A, path.r_B, path.r_C, path.r_D, path.r_E), strict=True))
    axes.set_xticks(list(points.values()), list(points))
    axes.set(xlabel=say("From the pinion's root to its tip"), xlim=(path.r_A, path.r_E))
    return np.linspace(path.r_A, path.r_E, 300)


def _draw_temperature(axes: Axes, found: Scuffing) -> None:
    r = _along(axes, found.path)
    axes.plot(r, shown_value(found.theta_M + found.flash_along()(r), "°C"), color=p.GEAR_COLOURS.wheel)
    for theta, name, style in (
        (found.theta_S, say("The oil scuffs"), "--"),
        (found.theta_M, say("Bulk of the teeth"), ":"),
    ):
        axes.axhline(shown_value(theta, "°C"), color=p.INK, linestyle=style, linewidth=1, label=name)
    axes.set(title=say("Contact temperature ({unit})", unit=shown_unit("°C")), ylim=(0, None))
    axes.legend(loc="lower left")


def _draw_film(axes: Axes, found: Micropitting) -> None:
    r = _along(axes, found.contact.path)
    axes.plot(r, found.contact.film(r, found.pressure_at(r))[0] / found.Ra)
    axes.axhline(found.lambda_GFP, color=p.INK, linestyle="--", linewidth=1, label=say("The oil micropits"))
    axes.set(title=say("Film over roughness"), ylim=(0, None))
    axes.legend(loc="upper left")


@p.picture
def temperature(found: Scuffing) -> tuple[Figure, str]:
    """The contact temperature along the path, under the one at which the oil scuffs.

    Examples
    --------
    >>> gearlib.views.lubrication.temperature(gearlib.study_scuffing(gearlib.load_case("test_rig"))).save("hot.png")
    """
    figure, (axes,) = p.canvas(height=2.8)
    _draw_temperature(axes, found)
    return figure, say(
        "The flash temperature stands on that of the teeth. It is zero at the pitch point, where nothing slides."
    )


@p.picture
def film(found: Micropitting) -> tuple[Figure, str]:
    """The film over the roughness along the path, above the least that the oil needs.

    Examples
    --------
    >>> gearlib.views.lubrication.film(gearlib.study_micropitting(gearlib.load_case("test_rig"))).save("film.png")
    """
    figure, (axes,) = p.canvas(height=2.8)
    _draw_film(axes, found)
    return figure, say("Sliding heats the oil, so the film is thinnest away from the pitch point.")


@p.picture
def _panel_figure(hot: Scuffing, thin: Micropitting) -> tuple[Figure, str]:
    figure, (left, right) = p.canvas(2, 3.2, margins=p.Margins())
    _draw_temperature(left, hot)
    _draw_film(right, thin)
    return figure, say("The panel's figure")


def _frame(case: Case) -> Frame:
    results = rated_with(case, "scuffing", "micropitting")
    hot, thin, (sentence, passed) = results["scuffing"], results["micropitting"], verdict_of(results.checks)
    words = "Safeties: {S_B} against scuffing, by the flash temperature, and {S_lambda} against micropitting."
    safeties = say(words, S_B=round(hot.S_B, 2), S_lambda=round(thin.S_lambda, 2))
    return Frame(_panel_figure(hot, thin), f"{sentence} {safeties}", passed, results["iso6336"].warnings)


def panel(case: Case) -> Panel:
    """Sliders for the load, the speed, the oil and the roughness, over the temperature and the film.

    Examples
    --------
    >>> shown = gearlib.views.lubrication.panel(gearlib.load_case("wind_turbine_stage"))
    """
    require(case, scuffing.STUDY, micropitting.STUDY)
    rating = scuffing.rating_at_the_limits(case)
    controls = [
        Control("load.torque", around(rating.T_1, 4), rating.T_1),
        Control("load.speed", around(rating.duty.speed, 20), rating.duty.speed, pins={"load.torque": rating.T_1}),
        Control("lubricant.temperature", evenly(30, 120, 5)),
        Control(
            "lubricant.viscosity",
            GRADES,
            label="Viscosity",
            drops=("lubricant.viscosity_100",),
        ),
        Control("lubricant.scuffing_stage", range(5, 15), label="Scuffing stage"),
        Control(
            "pinion.flank_Ra", evenly(0.1, 1.6, 0.1), mean_Ra(rating.gears), "Roughness Ra", also=("wheel.flank_Ra",)
        ),
    ]
    return Panel(case, controls, _frame)
