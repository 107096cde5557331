"""Figures of how a tooth comes to be: the involute, and the rack that cuts it."""

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from gearlib.cases.case import Case
from gearlib.cases.reading import load_case
from gearlib.display import pictures as p
from gearlib.display.controls import Control, evenly
from gearlib.display.panel import Frame, Panel
from gearlib.geometry import RackSet, outline
from gearlib.geometry.cutting import least_shift
from gearlib.studies.geometry import study_geometry
from gearlib.text import say
from gearlib.views.meshing import toothed_sector


@p.picture
def involute(alpha: float = 50) -> tuple[Figure, str]:
    """A string unwinding from a circle, up to the pressure angle `alpha` in degrees.

    Examples
    --------
    >>> gearlib.views.generation.involute().save("involute.png")
    """
    figure, (axes,) = p.canvas(height=3.3)
    unwound = np.tan(np.radians(alpha))

    def string(angle: float | np.ndarray) -> tuple[complex, complex]:
        leaves = np.exp(1j * (angle + 0.35))
        return leaves, leaves * (1 - 1j * angle)

    p.solid(axes, p.arc(0, 1), 0)
    for angle in np.linspace(0, 1.3 * unwound, 12):
        p.line(axes, string(angle), p.GREY, width=0.5)
    p.line(axes, string(np.linspace(0, 1.3 * unwound, 100))[1], p.GEAR_COLOURS.wheel, width=2.4)
    T, M = string(unwound)
    p.line(axes, [0, T, M, 0], marker="o", markersize=4)
    p.line(axes, p.arc(0, 0.3, (np.angle(T) + np.angle(M)) / 2, np.radians(alpha) / 2))
    texts = {
        "O": (0j, (-8, -6)),
        "T": (T, (-6, 8)),
        "M": (M, (10, 0)),
        "$r_b$": (T / 2, (-9, 0)),
        "$r$": (0.75 * M, (5, -7)),
    }
    texts |= {"$ρ$": ((T + M) / 2, (0, 8)), "$α$": (0.4 * np.sqrt(T * M / abs(M)), (0, 0))}
    for text, (at, offset) in texts.items():
        p.label(axes, text, at, offset, fontsize=11)
    p.label(axes, say("base circle"), -0.5 + 0.35j, (0, 0), color=p.GEAR_COLOURS.pinion)
    p.to_scale(axes, 0.35 + 0.72j, 1.9, 0.95)
    return figure, say("The end of a string unwound from the base circle draws the involute.")


def cutting_case(teeth: int = 12, shift: float = 0.0) -> Case:
    pinion = {"teeth": teeth, "face_width": 10, "profile_shift": shift}
    return load_case(
        {"kind": "rack", "mesh": {"module": 1}, "pinion": pinion, "rack": {"length": 50, "pitch_line_height": 5}}
    )


def _tool(rack: RackSet) -> outline.Points:
    """One tooth of the tool that cuts the pinion: a space of the basic rack, filled. The datum line is the x axis."""
    half = outline.rack_half_tooth(rack)[1:] - rack.p_t / 2
    return np.concatenate([half, -half[::-1].conj()])


@p.picture
def _cutting(rack: RackSet) -> tuple[Figure, str]:
    figure, (axes,) = p.canvas(height=3.5, margins=p.NO_MARGINS)
    r, m_n = rack.d / 2, rack.m_n
    half = outline.half_tooth(rack.flank, rack.tool, rack.d_a)
    p.solid(axes, 1j * np.exp(1j * np.pi / rack.z) * toothed_sector(half, int(rack.z), False, 3 * m_n), 0)
    travels = np.linspace(-4.5, 4.5, 41) * m_n
    cuts = [(_tool(rack) + travel + 1j * rack.a) * np.exp(1j * travel / r) for travel in travels]
    lines = [np.column_stack([cut.real, cut.imag]) for cut in cuts]
    axes.add_collection(LineCollection(lines, colors=p.GEAR_COLOURS.wheel, linewidths=0.35, alpha=0.7))
    p.line(axes, cuts[20], p.GEAR_COLOURS.wheel, width=1.8)
    for name, d, style in (
        ("reference circle", rack.d, "-."),
        ("base circle", rack.d_b, ":"),
        ("start of the involute", rack.d_Ff, "--"),
    ):
        p.line(
            axes,
            p.arc(0, d / 2, half_angle=min(7 * m_n / r, np.pi)),
            p.GREEN if style == "--" else p.INK,
            style,
            0.8,
            label=say(name),
        )
    axes.legend(loc="upper left")
    p.to_scale(axes, 1j * (r + 0.1 * m_n), 5.2 * m_n, 2.27 * m_n)
    return figure, say("The positions of one tooth of the tool, seen from the gear. Their envelope is the tooth space.")


@p.takes_axes
def cutting(teeth: int, shift: float = 0.0) -> p.Picture:
    """A rack cutting a gear of so many teeth, at a profile shift in modules.

    Examples
    --------
    >>> gearlib.views.generation.cutting(12, 0.3).save("cutting.png")
    """
    return _cutting(study_geometry(cutting_case(teeth, shift)))


def cutting_panel() -> Panel:
    """Sliders for the teeth, the shift and the pressure angle, over the rack that cuts them.

    Examples
    --------
    >>> shown = gearlib.views.generation.cutting_panel()
    """

    def frame(case: Case) -> Frame:
        rack = study_geometry(case)
        s, (_, h_fP, rho_fP) = rack.slopes, rack.profile
        least = least_shift(rack.z, h_fP, rho_fP, s.alpha_n, s.alpha_t, s.beta.cos)
        word = say("No undercut.") if rack.x >= least else say("Undercut.")
        text = say(
            "The least shift for these teeth is {x}; the tip is {s} modules thick.",
            x=round(least, 3),
            s=round(rack.s_an, 3),
        )
        return Frame(_cutting(rack), f"{word} {text}", bool(rack.x >= least))

    controls = [
        Control("pinion.teeth", range(7, 41)),
        Control("pinion.profile_shift", evenly(-0.5, 0.8, 0.05), label="Profile shift"),
        Control("mesh.pressure_angle", (14.5, 17.5, 20, 22.5, 25), label="Pressure angle"),
    ]
    return Panel(cutting_case(), controls, frame)
