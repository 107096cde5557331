"""Figures of two cylindrical gears in mesh."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearlib.cases.case import Case
from gearlib.display.controls import Control, evenly
from gearlib.display.panel import Frame, Panel
from gearlib.display.pictures import (
    GEAR_COLOURS,
    GREEN,
    GREY,
    INK,
    NO_MARGINS,
    PALE,
    Margins,
    arc,
    canvas,
    label,
    line,
    picture,
    scale_bar,
    solid,
    to_scale,
)
from gearlib.geometry import CylindricalPair, outline
from gearlib.numerics import GEARS, PerGear, each
from gearlib.rating.path_pressure import contact_points, pressure_along_path
from gearlib.studies.geometry import study_geometry
from gearlib.text import say


def toothed_sector(half: outline.Points, z: int, ring: bool, depth: float, reach: int = 6) -> outline.Points:
    """The teeth on either side of the first, closed into a shape that can be filled."""
    teeth = outline.repeated(half, z, range(-reach, reach + 1) if z > 2 * reach + 1 else None)
    back = abs(half[-1]) + depth if ring else max(abs(half[-1]) - depth, 0)
    if z <= 2 * reach + 1 and not ring:
        return teeth
    return np.concatenate([teeth, back * np.exp(1j * np.unwrap(np.angle(teeth))[::-1])])


def draw_mesh(axes: Axes, pair: CylindricalPair, rho_1: float, aspect: float = 2.1) -> None:
    """The teeth with the first pair touching where the pinion's radius of curvature is rho_1."""
    points = {name: complex(outline.line_of_action(pair, rho)) for name, rho in contact_points(pair).items()}
    half_height = max(1.05 * max(pair.h), 0.62 * abs(points["E"] - points["A"]) / aspect)
    rings = PerGear(False, pair.mesh.internal)
    sectors = each(toothed_sector, outline.half_teeth(pair, 24), each(int, pair.z), rings, 8 * half_height)
    centres = (0j, outline.wheel_centre(pair))
    for i, shape in enumerate(outline.in_mesh(pair, sectors, rho_1)):
        solid(axes, shape, i)
        towards_pitch_point, seen = (
            float(np.angle(points["C"] - centres[i])),
            min(3 * aspect * half_height / pair.d_w[i], np.pi),
        )
        line(axes, arc(centres[i], pair.d_w[i] / 2, towards_pitch_point, seen), GEAR_COLOURS[i], "-.", 0.6)
        line(axes, arc(centres[i], pair.d_b[i] / 2, towards_pitch_point, seen), GEAR_COLOURS[i], ":", 0.8)
        label(
            axes,
            say(GEARS[i]),
            points["C"] + half_height * (0.8 * aspect + (-0.9j, 0.9j)[i]),
            (0, 0),
            color=GEAR_COLOURS[i],
        )
    line(axes, outline.line_of_action(pair, np.array([0, pair.rho_E + 9 * half_height])), GREY, "--", 0.7)
    line(axes, [points["A"], points["E"]], INK, width=1.8)
    for name, point in points.items():
        line(axes, point, INK, "o", markersize=3)
        label(axes, name, point, (4, -9) if name == "C" else (-4, 8), weight="bold")
    touching = rho_1 + pair.p_bt * np.arange(-3, 4)
    touching = touching[(touching >= pair.rho_A - 1e-9) & (touching <= pair.rho_E + 1e-9)]
    line(axes, outline.line_of_action(pair, touching), GREEN, "o", markersize=7, markeredgecolor="white")
    to_scale(axes, points["C"], aspect * half_height, half_height)
    scale_bar(axes)


@picture
def mesh(pair: CylindricalPair) -> tuple[Figure, str]:
    """The teeth of a cylindrical pair in mesh, with the path of contact.

    Examples
    --------
    >>> found = gearlib.study_geometry(gearlib.load_case("helical_reducer"))
    >>> gearlib.views.meshing.mesh(found).save("mesh.png")
    """
    figure, (axes,) = canvas(height=3.7, margins=NO_MARGINS)
    draw_mesh(axes, pair, contact_points(pair)["B"])
    caption = say(
        "The teeth as generated, in the transverse plane. Contact runs from A to E through the pitch point C; "
        "the green dots are the contacts as one pair reaches B. Chain lines: working pitch circles. Dotted: "
        "base circles."
    )
    return figure, caption


@picture
def sliding(pair: CylindricalPair) -> tuple[Figure, str]:
    """The specific sliding of both flanks along the path of contact.

    Examples
    --------
    >>> found = gearlib.study_geometry(gearlib.load_case("helical_reducer"))
    >>> gearlib.views.meshing.sliding(found).save("sliding.png")
    """
    figure, (axes,) = canvas(height=2.7, margins=Margins())
    rho_1 = np.linspace(*pair.on_involutes, 200)
    speed_ratio = (pair.T_1T_2 - rho_1) / (pair.sign.wheel * pair.u * rho_1)
    for i, zeta in enumerate((1 - speed_ratio, 1 - 1 / speed_ratio)):
        axes.plot(rho_1 - pair.rho_C, zeta, color=GEAR_COLOURS[i], label=say(GEARS[i]))
    mark_path(axes, pair)
    axes.set(ylabel=say("Specific sliding"), ylim=(max(1.35 * min(*pair.zeta_f, -0.5), -8), 1.1))
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 0.1), ncols=2, frameon=True, edgecolor="none")
    return figure, say(
        "Specific sliding along the path of contact. Each flank suffers most at its root, where it is negative."
    )


@picture
def _turning(pair: CylindricalPair, rho_1: float) -> tuple[Figure, str]:
    figure, (axes,) = canvas(height=3.7, margins=NO_MARGINS)
    draw_mesh(axes, pair, rho_1)
    return figure, say("The pair in mesh")


def panel(case: Case) -> Panel:
    """The pair under a rotation slider. Any change to the teeth frees the centre distance and the tips.

    Examples
    --------
    >>> shown = gearlib.views.meshing.panel(gearlib.load_case("helical_reducer"))
    """
    start = study_geometry(case)
    freed = ("mesh.centre_distance", "pinion.tip_diameter", "wheel.tip_diameter")

    def frame(case: Case, turn: float) -> Frame:
        pair = study_geometry(case)
        rho_1 = pair.rho_A + turn * pair.p_bt
        facts = {"a": pair.a, "alpha": pair.alpha_wt, "eps": pair.eps_alpha_usable}
        facts["pairs"] = int((pair.rho_E - pair.rho_A - turn % 1 * pair.p_bt) // pair.p_bt) + 1
        text = say(
            "Pairs in contact: {pairs}. Contact ratio {eps}, centre distance {a} mm, working angle {alpha}°.", **facts
        )
        if pair.eps_beta:
            text += " " + say("That is in this plane; the helix adds {overlap}.", overlap=pair.eps_beta)
        return Frame(_turning(pair, rho_1), text, None, pair.warnings)

    shifts = {"pinion.profile_shift": start.x.pinion, "wheel.profile_shift": start.x.wheel}
    controls = [
        Control("turn", evenly(0, 1.95, 0.05), 0.25, "Rotation (pitches)", plays=True, between_stops=True),
        Control("mesh.pressure_angle", (14.5, 17.5, 20, 22.5, 25), label="Pressure angle", drops=freed, pins=shifts),
        Control("pinion.teeth", range(8, 61), label="Pinion's teeth", drops=freed, pins=shifts),
        Control("wheel.teeth", range(12, 151), label="Wheel's teeth", drops=freed, pins=shifts),
        Control(
            "pinion.profile_shift", evenly(-0.6, 1, 0.05), start.x.pinion, "Pinion's shift", drops=freed, pins=shifts
        ),
        Control("wheel.profile_shift", evenly(-1, 1, 0.05), start.x.wheel, "Wheel's shift", drops=freed, pins=shifts),
    ]
    return Panel(case, controls, frame)


def mark_path(axes: Axes, pair: CylindricalPair) -> None:
    """Letter the points of the path of contact on axes whose x is the distance from the pitch point."""
    points = contact_points(pair)
    at = {name: rho - points["C"] for name, rho in points.items()}
    if at["B"] < at["D"] and pair.eps_beta < 1:
        axes.axvspan(at["B"], at["D"], color=PALE, linewidth=0)
    axes.vlines(list(at.values()), 0, 1, transform=axes.get_xaxis_transform(), color=GREY, linewidth=0.5)
    for name, position in at.items():
        axes.text(position, 0.02, f" {name}", transform=axes.get_xaxis_transform(), weight="bold")
    axes.grid(False, axis="x")
    axes.set_xlabel(say("Distance from the pitch point (mm)"))


def draw_pressure(axes: Axes, pair: CylindricalPair, F_n: float, Z_E: float) -> None:
    path = pressure_along_path(pair, F_n, Z_E)
    axes.plot(path.position, path.pressure, color=INK, label=say("Hertz, load spread evenly"))
    mark_path(axes, pair)
    axes.set_ylabel(say("Contact pressure (MPa)"))
    # Near a base circle the pressure has no bound, and would flatten the rest of the curve.
    axes.set_ylim(0, 1.25 * min(path.pressure.max(), 2.5 * float(np.median(path.pressure))))
