"""Sketches of the ideas of the lectures. None is to scale, and none depends on a case."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearlib.display import pictures as p
from gearlib.text import say

_BLUE, _ORANGE = p.GEAR_COLOURS
_BOX = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]) / 2


def _box(axes: Axes, centre: complex, width: float, height: float, gear: int, text: str = "") -> None:
    p.solid(axes, centre + width * _BOX.real + 1j * height * _BOX.imag, gear)
    p.label(axes, text, centre, (0, 0))


def _spring(axes: Axes, start: complex, end: complex, width: float = 0.12, colour: str = p.INK) -> None:
    across = np.r_[0, 0, np.tile([1, -1], 4), 0, 0] * width * 1j * (end - start) / abs(end - start)
    p.line(axes, np.linspace(start, end, across.size) + across, colour)


def _force(
    axes: Axes, start: complex, end: complex, text: str, offset: tuple[float, float], colour: str = p.INK
) -> None:
    p.arrow(axes, start, end, colour, "-|>")
    p.label(axes, text, (start + end) / 2, offset, color=colour)


@p.picture
def cylinders() -> tuple[Figure, str]:
    """Two cylinders pressed together, and the pressure between them.

    Examples
    --------
    >>> gearlib.views.sketches.cylinders().save("cylinders.png")
    """
    figure, (whole, close) = p.canvas(2, 2.6, margins=p.NO_MARGINS)
    for gear, (centre, name) in enumerate(((-1.0, r"$\rho_1$"), (1.7, r"$\rho_2$"))):
        p.solid(whole, p.arc(centre, abs(centre)), gear)
        _force(whole, centre, centre + abs(centre) * np.exp(2j), name, (10, 3))
        _force(whole, 2 * centre + np.sign(centre), 2 * centre, "$F_n$", (0, 9))
    p.to_scale(whole, 0.7, 3.9, 2.1)
    x = np.linspace(-2.4, 2.4, 200)
    gap = np.maximum(abs(x) - 1, 0) ** 1.5
    p.solid(close, np.r_[x + 0.3j * gap, 2.4 + 1.5j, -2.4 + 1.5j], 0)
    p.solid(close, np.r_[x - 0.2j * gap, 2.4 - 1j, -2.4 - 1j], 1)
    p.line(close, p.arc(0, 1, half_angle=np.pi / 2), p.INK, width=1.6)
    _force(close, 1j, 0, r"$p_{\max}$", (15, 0))
    p.dimension(close, -1 - 0.3j, 1 - 0.3j, r"$2\ell$", (0, -9))
    p.to_scale(close, 0.25j, 2.5, 1.35)
    return figure, say("Two cylinders, and close up the strip on which they flatten, with its pressure.")


@p.picture
def thrust() -> tuple[Figure, str]:
    """The forces on a driving helical pinion, seen from its mate.

    Examples
    --------
    >>> gearlib.views.sketches.thrust().save("thrust.png")
    """
    figure, both = p.canvas(2, 2.6, margins=p.Margins(0.1, 0.2, 0.1, 0.05, 0.3))
    for axes, twist, title in zip(both, (1, -1), (say("Right-hand helix"), say("Left-hand helix")), strict=True):
        _box(axes, 0, 2, 3, 0)
        for y in np.linspace(-1, 1, 5):
            p.line(axes, np.array([-1, 1]) * (1 - 0.45j * twist) + 1j * y, _BLUE, width=0.7)
        _force(axes, 1.1, 2.7, say("spin"), (0, 8), p.GREY)
        _force(axes, -1.5 + 0.6j, -1.5 - 0.6j, say("teeth move"), (-34, 0), p.GREY)
        _force(axes, 0, 1.4j, "$F_t$", (-10 * twist, 4), _ORANGE)
        _force(axes, 0, 0.63 * twist, "$F_a$", (0, -10), _ORANGE)
        p.arrow(axes, 0, 0.63 * twist + 1.4j, p.INK, "-|>")
        p.to_scale(axes, 0, 3, 1.7)
        axes.set_title(title, loc="center")
    return figure, say("A driving pinion, seen from its mate. The mate pushes back square to the teeth.")


@p.picture
def ramp() -> tuple[Figure, str]:
    """One turn of a worm's thread, unrolled, with the force of the wheel on it.

    Examples
    --------
    >>> gearlib.views.sketches.ramp().save("ramp.png")
    """
    figure, (axes,) = p.canvas(height=2.4, margins=p.NO_MARGINS)
    p.solid(axes, np.array([0, 8, 8 + 2j]), 0)
    slope, at = np.exp(1j * np.arctan(1 / 4)), 5 + 1.25j
    p.solid(axes, at + slope * (1.2 * _BOX.real + 0.5j * (_BOX.imag + 0.5)), 1)
    p.line(axes, [at, at + 2.3j * slope], p.GREY, "--")
    _force(axes, at + 2.3j * slope * np.exp(0.25j), at, "$F$", (-14, 0), _ORANGE)
    p.label(axes, r"$\rho$", at + 1.9j * slope * np.exp(0.12j), (0, 0))
    p.label(axes, r"$\gamma$", 1.7 + 0.2j, (0, 0))
    p.dimension(axes, -0.25j, 8 - 0.25j, r"$\pi d_1$", (0, -9))
    p.dimension(axes, 8.3, 8.3 + 2j, r"$\pi m_x z_1$", (24, 0))
    _force(axes, 7.4 + 0.5j, 5.4 + 0.5j, say("the thread moves"), (0, 8))
    p.to_scale(axes, 4.5 + 1.4j, 7, 2.15)
    return figure, say("One turn of the thread, unrolled, lifts a tooth of the wheel. Friction tilts the force by ρ.")


@p.picture
def oscillator() -> tuple[Figure, str]:
    """Two gears as two masses on a spring.

    Examples
    --------
    >>> gearlib.views.sketches.oscillator().save("oscillator.png")
    """
    figure, (axes,) = p.canvas(height=1.3, margins=p.NO_MARGINS)
    _box(axes, -2.2, 1.2, 1, 0, "$m_1$")
    _box(axes, 2.5, 1.8, 1.3, 1, "$m_2$")
    _spring(axes, -1.6, 0.7, 0.2)
    p.line(axes, [0.7, 1.6], p.PURPLE, "|-", 2)
    p.label(axes, r"$c_\gamma$", -0.45 + 0.5j, (0, 0))
    p.label(axes, say("error"), 1.15 + 0.4j, (0, 0), color=p.PURPLE)
    _force(axes, -4, -2.8, "$w$", (0, 8))
    _force(axes, 4.6, 3.4, "$w$", (0, 8))
    p.to_scale(axes, 0.3, 5.2, 0.8)
    return figure, say(
        "Along the line of action the gears are two masses, the teeth a spring, and their errors a shaker."
    )


@p.picture
def springs(curved: bool = False) -> tuple[Figure, str]:
    """A flank as a row of springs, under a mate that is tilted or, with `curved`, rounded.

    Examples
    --------
    >>> gearlib.views.sketches.springs(curved=True).save("springs.png")
    """
    figure, both = p.canvas(2, 1.9, margins=p.Margins(0.1, 0.3, 0.1, 0.05, 0.3))
    x = np.linspace(-2.7, 2.7, 10)
    gap = 0.13 * (x + 0.9) ** 2 / 1.5 if curved else 0.17 * (x + 2.7)
    for axes, approach, title in zip(both, (0, 0.5), (say("Without load"), say("Under load")), strict=True):
        _box(axes, -0.15j, 6, 0.3, 1)
        p.solid(axes, np.r_[x + 1j * (1.3 + gap - approach), np.array([2.7, -2.7]) + 1j * (2.6 - approach)], 0)
        for place, top in zip(x, np.minimum(1.3, 1.3 + gap - approach), strict=True):
            _spring(axes, place, place + 1j * top, colour=_ORANGE if top < 1.299 else p.GREY)
        p.to_scale(axes, 1.2j, 3.5, 1.55)
        axes.set_title(title, loc="center")
    p.dimension(both[0], 2.95 + 1.3j, 2.95 + 1j * (1.3 + gap[-1]), "$g$", (8, 0))
    p.dimension(both[1], -2.95 + 2.1j, -2.95 + 2.6j, "$d$", (-8, 0))
    return figure, say(
        "Each spring has its gap g. When the mate approaches by d, only those with a smaller gap carry load."
    )


@p.picture
def film() -> tuple[Figure, str]:
    """Two rough surfaces on a thin, a middling and a thick film of oil.

    Examples
    --------
    >>> gearlib.views.sketches.film().save("film.png")
    """
    figure, all_axes = p.canvas(3, 1.5, margins=p.Margins(0.1, 0.2, 0.1, 0.05, 0.3))
    x = np.linspace(0, 40, 300)
    rough = [0.58 * sum(np.sin(k * x + 7 * k * n) for k in (0.5 + n / 7, 1.1 + n / 5, 2.3 - n / 3)) for n in (0, 1)]
    for axes, ratio in zip(all_axes, (0.5, 2, 5), strict=True):
        p.solid(axes, np.r_[x + 1j * rough[0], 40 - 6j, -6j], 1)
        p.solid(axes, np.r_[x + 1j * np.maximum(rough[1] + ratio, rough[0]), 40 + 11j, 11j], 0)
        p.to_scale(axes, 20 + 2.5j, 20, 8.6)
        axes.set_title(f"λ = {ratio}", loc="center")
    return figure, say("The worm (blue) slides over the wheel. Metal wears only where the peaks meet through the oil.")
