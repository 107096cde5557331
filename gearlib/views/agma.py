"""Figures, tables and the panel of the lecture on Lewis, Hertz and AGMA."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearlib.cases.case import Case
from gearlib.display import pictures as p
from gearlib.display.controls import Control, around
from gearlib.display.markdown import Text, table
from gearlib.display.panel import Frame, Panel
from gearlib.geometry import outline, standard_modules
from gearlib.numerics import GEARS, Pair
from gearlib.rating.agma import AgmaRating, factors
from gearlib.rating.agma.geometry_factors import lewis_parabola
from gearlib.rating.sizing import Sizing
from gearlib.studies.agma import study_agma
from gearlib.studies.catalogue import calculate
from gearlib.text import number_text, say
from gearlib.views.meshing import draw_pressure
from gearlib.views.session import results_of


@p.takes_axes
def tooth_models(sizing: Sizing) -> p.Picture | Text:
    """The tooth as a plain cantilever, and with Lewis's parabola.

    Examples
    --------
    >>> found = gearlib.study_sizing(gearlib.load_case("lecture_pair"))
    >>> gearlib.views.agma.tooth_models(found).save("tooth_models.png")
    """
    return _tooth_models(sizing) if "sigma_beam" in sizing else Text("")


@p.picture
def _tooth_models(sizing: Sizing) -> tuple[Figure, str]:
    pair, m_n = sizing.pair, sizing.pair.m_n
    figure, (beam, lewis) = p.canvas(2, 3.0, margins=p.Margins(0.1, 0.2, 0.1, 0.05, 0.3))
    half = outline.virtual_half_tooth(pair, 0) / m_n
    tooth, tip = 1j * np.concatenate([half[::-1].conj(), half]), abs(half[0])
    for axes, title in ((beam, say("A beam of constant thickness")), (lewis, say("Lewis's parabola"))):
        p.solid(axes, np.concatenate([tooth, [tooth[-1] - 2j, tooth[0] - 2j]]), 0)
        p.to_scale(axes, 1j * (tip - 1.15), 2.3, 1.6)
        axes.set_title(title)
    p.line(
        beam,
        1j * tip + np.array([-1, 1, 1, -1, -1]) * np.pi / 4 - 2.25j * np.array([0, 0, 1, 1, 0]),
        p.GEAR_COLOURS.wheel,
        width=1.6,
    )
    p.arrow(beam, 1j * tip + 2, 1j * tip + np.pi / 4, style="-|>")
    p.label(beam, "$F_t$", 1j * tip + 1.7, (0, 8))
    p.dimension(beam, 1j * tip - 1.3, 1j * (tip - 2.25) - 1.3, r"$2.25 \times m$", (-28, 0))
    p.dimension(beam, 1j * (tip - 2.45) - np.pi / 4, 1j * (tip - 2.45) + np.pi / 4, r"$\pi m / 2$", (0, -8))
    at = lewis_parabola(pair, 0, at_tip=True)
    apex = 1j * (at.r_L + pair.z_n.pinion / 2 - pair.z.pinion / pair.slopes.beta.cos**3 / 2)
    across = np.linspace(-1.08, 1.08, 61)
    p.line(lewis, apex + across * at.s_F / 2 - 1j * at.h_F * across**2, p.GEAR_COLOURS.wheel, width=1.6)
    p.dimension(lewis, apex - at.s_F / 2 - 1j * at.h_F, apex + at.s_F / 2 - 1j * at.h_F, "$s_F$", (0, -8))
    p.dimension(lewis, apex, apex - 1j * at.h_F, "$h_F$", (9, 0))
    p.arrow(lewis, apex + 1.1 * np.exp(1j * at.phi_L), apex, style="-|>")
    p.label(lewis, "$F_n$", apex + 1.1 * np.exp(1j * at.phi_L), (10, 0))
    return figure, say(
        "Two models of the pinion's tooth, loaded at its tip. The parabola is a beam of equal stress throughout."
    )


@p.takes_axes
def hertz_pressure(sizing: Sizing) -> p.Picture | Text:
    """The Hertz pressure along the path of contact, for a first sizing.

    Examples
    --------
    >>> found = gearlib.study_sizing(gearlib.load_case("lecture_pair"))
    >>> gearlib.views.agma.hertz_pressure(found).save("hertz_pressure.png")
    """
    if "p_hertz" not in sizing:
        return Text(say("Lewis's and Hertz's stresses need both gears, with their module."))
    return _hertz_pressure(sizing)


@p.picture
def _hertz_pressure(sizing: Sizing) -> tuple[Figure, str]:
    figure, (axes,) = p.canvas(height=2.9)
    draw_pressure(axes, sizing.pair, sizing.F_n, sizing.C_p)
    axes.plot(0, sizing.p_hertz, "o", color=p.GREEN, label=say("one pair of teeth, at the pitch point"))
    axes.set_ylim(0, max(axes.get_ylim()[1], 1.15 * sizing.p_hertz))
    axes.legend(loc="lower right", bbox_to_anchor=(1, 0.1), frameon=True, edgecolor="none")
    return figure, say("Hertz pressure along the line of action, without dynamic load or misalignment.")


def _draw_dynamic_factor(axes: Axes, rating: AgmaRating, as_divisor: bool) -> None:
    for Q_v in sorted({5, 7, 9, 11, int(min(rating.method.quality, 11))}):
        v = np.linspace(0, np.sqrt(factors.speed_limit(Q_v)), 40) ** 2
        K_v = 1 / factors.dynamic_factor(v, Q_v, to_feet=200) if as_divisor else factors.dynamic_factor(v, Q_v)
        axes.plot(v, K_v, color=p.GEAR_COLOURS.pinion if Q_v == rating.method.quality else p.GREY, linewidth=1.2)
        p.label(axes, f"Q{Q_v}", complex(v[-1], K_v[-1]), (3, 0), ha="left", fontsize=8.5)
    axes.plot(rating.v, rating.K_v_lecture if as_divisor else rating.K_v, "o", color=p.GEAR_COLOURS.pinion)
    axes.set(xlabel=say("Speed at the working circle (m/s)"), xlim=(0, max(60, 1.1 * rating.v)))
    axes.set_ylabel(say("Dynamic factor as a divisor") if as_divisor else say("Dynamic factor"))


@p.picture
def dynamic_factor(rating: AgmaRating) -> tuple[Figure, str]:
    """AGMA's dynamic factor against speed, as a multiplier and as the older divisor.

    Examples
    --------
    >>> found = gearlib.study_agma(gearlib.load_case("lecture_pair"))
    >>> gearlib.views.agma.dynamic_factor(found).save("dynamic_factor.png")
    """
    figure, both = p.canvas(2, 2.9)
    for axes, as_divisor in zip(both, (False, True), strict=True):
        _draw_dynamic_factor(axes, rating, as_divisor)
    return figure, say("One dynamic factor in two conventions: today's multiplies the load, the lecture's divides it.")


def three_methods(case: Case) -> Text:
    """The same pair by Lewis and Hertz, by AGMA and by ISO 6336.

    Examples
    --------
    >>> shown = gearlib.views.agma.three_methods(gearlib.load_case("lecture_pair"))
    """
    results = results_of(case, ("sizing", "agma", "iso6336"))
    simple, agma, iso = results["sizing"], results["agma"], results["iso6336"]
    rows = {
        "Application factor": (simple.C_s, agma.K_o, iso.K_A),
        "Dynamic factor": (None, agma.K_v, iso.K_v),
        "Spread of the load, contact": (None, agma.K_m, iso.K_Hbeta * iso.K_Halpha),
        "Root stress over F_t / (b m), without K factors": (
            [1 / Y for Y in simple.Y_lewis],
            [simple.pair.slopes.beta.cos / J for J in agma.J],
            [stress * iso.pair.b * iso.pair.m_n / iso.F_t for stress in iso.sigma_F0],
        ),
        "Root stress (MPa)": (simple.sigma_lewis, agma.sigma_F, iso.sigma_F),
        "Root strength (MPa)": (None, np.multiply(agma.S_F, agma.sigma_F), iso.sigma_FG),
        "Safety against root breakage": (None, agma.S_F, iso.S_F),
        "Contact stress (MPa)": (simple.p_hertz, agma.sigma_H, iso.sigma_H),
        "Pitting strength (MPa)": (None, np.multiply(agma.S_H, agma.sigma_H), iso.sigma_HG),
        "Safety against pitting": (None, agma.S_H, iso.S_H),
    }

    def cell(value: Pair | None) -> str:
        return "–" if value is None else " / ".join(map(number_text, np.atleast_1d(value)))

    headers = (say("Pinion / wheel"), say("Lewis and Hertz"), "AGMA", "ISO 6336")
    return Text(table(headers, ((say(name), *map(cell, values)) for name, values in rows.items()), "l40 r20 r20 r20"))


@p.picture
def _panel_figure(rating: AgmaRating) -> tuple[Figure, str]:
    figure, (bars, curves) = p.canvas(2, 3.0, margins=p.Margins())
    least = (rating.method.S_Fmin, rating.method.S_Hmin)
    for i in range(2):
        drawn = bars.bar(
            np.arange(2) + 0.3 * i - 0.15,
            (rating.S_F[i], rating.S_H[i]),
            0.28,
            color=p.GEAR_COLOURS[i],
            label=say(GEARS[i]),
        )
        bars.bar_label(drawn, fmt=lambda value: number_text(value, 3), fontsize=8.5)
    bars.hlines(least, (-0.4, 0.6), (0.4, 1.4), p.INK, "--", linewidth=1)
    bars.set_xticks((0, 1), (say("root"), say("pitting")))
    bars.set(ylabel=say("Safety (dashed: the least required)"), ylim=(0, 1.3 * max(*rating.S_F, *rating.S_H, *least)))
    bars.legend(ncols=2, loc="upper right")
    _draw_dynamic_factor(curves, rating, as_divisor=False)
    return figure, say("The panel's figure")


def panel(case: Case) -> Panel:
    """Sliders for the size, the load and the quality, over the AGMA rating.

    Examples
    --------
    >>> shown = gearlib.views.agma.panel(gearlib.load_case("lecture_pair"))
    """

    def frame(case: Case) -> Frame:
        rating = (results := calculate(case, "agma"))["agma"]
        word = say("Passes.") if results.passed else say("Fails.")
        text = say(
            "Least safeties: root {S_F}, pitting {S_H}.",
            S_F=number_text(min(rating.S_F)),
            S_H=number_text(min(rating.S_H)),
        )
        text += "".join(f" {say(check.label)}: {say('fails')}." for check in results.checks[4:] if not check.passed)
        return Frame(_panel_figure(rating), f"{word} {text}", results.passed, rating.warnings)

    start = study_agma(case)
    pair, torque = start.pair, start.W_t * start.pair.d_w.pinion / 2000
    freed = ("mesh.centre_distance", "pinion.tip_diameter", "wheel.tip_diameter")
    shifts = {"pinion.profile_shift": pair.x.pinion, "wheel.profile_shift": pair.x.wheel}
    modules = [m for m in standard_modules("both") if pair.m_n / 3 <= m <= 3 * pair.m_n]
    controls = [
        Control("mesh.module", modules, pair.m_n, drops=freed, pins=shifts),
        Control("pinion.face_width", around(pair.b, 2.5), label="Face widths", also=("wheel.face_width",)),
        Control("load.torque", around(torque, 4), torque),
        Control("load.speed", around(start.duty.speed, 8), start.duty.speed, pins={"load.torque": torque}),
        Control("agma.quality", range(5, 12), label="Quality"),
        Control("agma.reliability", (0.5, 0.9, 0.99, 0.999, 0.9999)),
    ]
    return Panel(case, controls, frame)
