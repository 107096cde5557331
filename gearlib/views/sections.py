"""Drawings to scale of racks, bevel gears and worm sets, and their panels."""

import numpy as np
from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearlib.cases.case import Case
from gearlib.display import pictures as p
from gearlib.display.controls import Control, around, evenly
from gearlib.display.markdown import Text
from gearlib.display.panel import Frame, Panel
from gearlib.geometry import BevelPair, RackSet, WormSet, outline, worm_outline
from gearlib.geometry.worm_load import efficiencies
from gearlib.numerics import GEARS
from gearlib.studies.geometry import study_geometry
from gearlib.studies.results import study_named
from gearlib.text import number_text, say
from gearlib.views import tables
from gearlib.views.session import results_of


def _draw_rack(axes: Axes, rack: RackSet, turn: float) -> None:
    pinion = outline.pinion_on_rack(rack, 12) * np.exp(2j * np.pi * turn / rack.z) + 1j * rack.a
    at_rest = outline.rack_outline(rack, teeth=2 * int(rack.d_a / rack.p_t) + 1)
    bar = at_rest + turn * rack.p_t
    p.solid(axes, pinion, 0)
    p.solid(axes, bar, 1)
    p.line(axes, p.arc(1j * rack.a, rack.d / 2), p.GEAR_COLOURS.pinion, "-.", 0.7)
    p.line(axes, [bar.real.min(), bar.real.max()], p.GEAR_COLOURS.wheel, "-.", 0.7)
    side = 0.62 * rack.d_a
    p.line(axes, [1j * rack.a, side + 1j * rack.a], p.GREY, "+-", 0.6)
    p.arrow(axes, side + 1j * rack.a, side - 1j * rack.rack.pitch_line_height)
    p.label(axes, f"A = {p.length_text(rack.mounting_distance)}", side + 0.6j * rack.a, (5, 0), ha="left")
    p.fit(axes, np.concatenate([p.arc(1j * rack.a, rack.d_a / 2), at_rest, at_rest + rack.p_t]), 0.03)


def _draw_bevel(axes: Axes, pair: BevelPair) -> None:
    """The apex is the origin, and the pinion's axis points along x."""
    drawn = []
    for i, (axis, side) in enumerate(((1, 1), (np.exp(1j * np.radians(pair.Sigma)), -1))):
        generator, toe = np.exp(1j * np.radians(pair.delta[i])), 1 - pair.gears[i].face_width / pair.R
        tip, root = (pair.R + 1j * pair.h_a[i]) * generator, (pair.R - 1j * pair.h_f[i]) * generator
        back = (pair.R - 1j * (pair.h_f[i] + min(0.8 * pair.h[i], 0.4 * abs(root.imag)))) * generator
        front = min(toe * root.real, back.real - pair.h[i]) if pair.delta[i] < 90 else toe * root.real
        back = back if back.real > front + 0.3 * pair.h[i] else back + pair.h[i]
        half = np.array([front, front + 1j * toe * root.imag, toe * root, toe * tip, tip, root, back, back.real])
        half = (
            half
            if pair.delta[i] < 60
            else np.array(
                [
                    toe * root.real,
                    *half[2:6],
                    *(pair.R * generator).real + 2 * pair.h[i] + 1j * np.array([root.imag, 0]),
                ]
            )
        )
        blank = axis * np.concatenate([half, half[::-1].conj()])
        axes.fill(blank.real, blank.imag, facecolor=p.GEAR_FILLS[i], edgecolor=p.GEAR_COLOURS[i], alpha=0.8)
        for mirrored in (np.array, np.conj):
            p.line(axes, axis * mirrored(np.array([toe * root, root])), p.GEAR_COLOURS[i], width=0.7)
            p.line(axes, axis * mirrored(np.array([0, pair.R * generator])), p.INK, "-.", 0.6)
        p.line(axes, axis * np.array([-0.1 * pair.R, half.real.max() + 0.15 * pair.R]), p.GREY, "-.", 0.6)
        half_angle = np.radians(pair.delta[i]) / 2
        p.line(
            axes, p.arc(0, (0.3, 0.2)[i] * pair.R, np.angle(axis) + side * half_angle, half_angle), p.GEAR_COLOURS[i]
        )
        p.line(axes, np.nan, p.GEAR_COLOURS[i], label=f"{say(GEARS[i])}: δ = {number_text(pair.delta[i])}°")
        drawn.append(blank)
    axes.figure.legend(loc="lower left", bbox_to_anchor=(0, 0.12))
    p.fit(axes, np.concatenate([*drawn, [0]]))
    p.scale_bar(axes)


def _draw_worm(along: Axes, across: Axes, worms: WormSet) -> None:
    """The worm's axis is at the origin, with the wheel above it."""
    (r_a, throat), (r_f, wheel_root), a = np.array(worms.d_a) / 2, np.array(worms.d_f) / 2, worms.a
    blank, rim = worm_outline.rim_section(worms), worm_outline.median_section(worms) + 1j * a
    p.solid(along, rim, 1)
    p.solid(along, worm_outline.axial_section(worms), 0)
    p.line(along, np.array([-0.6, 0.6]) * worms.b[0], p.GREY, "-.", 0.6)
    p.line(along, p.arc(1j * a, worms.d.wheel / 2), p.GEAR_COLOURS.wheel, "-.", 0.6)
    p.solid(across, np.concatenate([blank, (blank - 1j * a).conj()[::-1] + 1j * a]), 1)
    p.line(
        across,
        p.arc(0, a - wheel_root, half_angle=np.arcsin(min(worms.b[1] / 2 / (a - wheel_root), 1))),
        p.GEAR_COLOURS.wheel,
    )
    across.fill(
        p.arc(0, r_a).real,
        p.arc(0, r_a).imag,
        facecolor=p.GEAR_FILLS.pinion,
        edgecolor=p.GEAR_COLOURS.pinion,
        alpha=0.7,
    )
    p.line(across, p.arc(0, r_f), p.GEAR_COLOURS.pinion, width=0.7)
    side = max(r_a, worms.b[1] / 2) * 1.25
    p.line(across, [side, 0, np.nan, 1j * a, side + 1j * a], p.GREY, width=0.6)
    p.arrow(across, side, side + 1j * a)
    p.label(across, f"a = {p.length_text(a)}", side + 0.5j * a, (8, 0), rotation=90)
    height = (a + worms.d_e2 / 2 + r_a) / 2
    p.to_scale(along, 1j * (height - r_a), 1.05 * max(throat, worms.b[0] / 2), 1.03 * height)
    p.to_scale(across, 1j * (height - r_a), 1.5 * side, 1.03 * height)
    p.scale_bar(along)


def _draw_efficiency(axes: Axes, worms: WormSet) -> None:
    gamma = np.linspace(0.3, 45, 150)
    curves = efficiencies(np.radians(gamma), np.radians(worms.rho))
    for i, (name, now) in enumerate((("worm driving", worms.eta), ("wheel driving", worms.eta_back))):
        axes.plot(gamma, curves[i], color=p.GEAR_COLOURS[i], label=say(name))
        axes.plot(worms.gamma, now, "o", color=p.GEAR_COLOURS[i], clip_on=False)
    axes.axvspan(0, worms.rho, color=p.PALE)
    axes.set(xlabel=say("Lead angle (°)"), ylabel=say("Efficiency of the mesh"), xlim=(0, 45), ylim=(0, 1))
    axes.legend(loc="lower right")


@p.picture
def drawing(geometry: RackSet | BevelPair | WormSet, turn: float = 0.0) -> tuple[Figure, str]:
    """A rack, bevel or worm set to scale. `turn` rolls a rack's pinion by so many pitches.

    Examples
    --------
    >>> found = gearlib.study_geometry(gearlib.load_case("straight_bevel"))
    >>> gearlib.views.sections.drawing(found).save("drawing.png")
    """
    if isinstance(geometry, WormSet):
        margins = p.Margins(0.02, 0.0, 0.15, 0.5, 0.1)
        figure, (along, across, gap, chart) = p.canvas(4, 3.7, margins=margins, width_ratios=(1.5, 1.0, 0.55, 1.4))
        gap.set_axis_off()
        _draw_worm(along, across, geometry)
        chart.yaxis.set_label_coords(-0.18, 0.5)
        _draw_efficiency(chart, geometry)
        return figure, say(
            "Sections along and across the worm, to scale; and the efficiency at this friction. Grey: self-locking."
        )
    figure, (axes,) = p.canvas(height=3.7, margins=p.NO_MARGINS)
    if isinstance(geometry, RackSet):
        _draw_rack(axes, geometry, turn)
        return figure, say("The pinion on a length of its rack, in the transverse plane, to scale.")
    _draw_bevel(axes, geometry)
    return figure, say(
        "Section through both axes, to scale. The teeth and cones are exact; the blanks are only sketched."
    )


def strength(case: Case) -> None:
    """Show every step of the rating of a rack or a bevel pair, if the case asks for one.

    Examples
    --------
    >>> gearlib.views.sections.strength(gearlib.load_case("bevel_drive"))  # doctest: +ELLIPSIS
    ### ISO 10300 load capacity...
    """
    names = [name for name in ("iso6336", "iso10300", "spectrum") if name in case.tables]
    for name, sheet in results_of(case, names).items() if names else ():
        if name != "geometry":
            display(Text(f"### {say(study_named(name).title)}"), tables.steps(case, sheet))


def _frame(case: Case, turn: float = 0.0) -> Frame:
    g = study_geometry(case)
    if isinstance(g, RackSet):
        text = say(
            "Travel {l} mm per turn; {z} whole teeth on the rack; contact ratio {eps}.",
            l=g.travel_per_turn,
            z=g.rack_teeth,
            eps=g.eps_gamma,
        )
    elif isinstance(g, BevelPair):
        text = say(
            "Cone distance {R} mm; usual face width {low} to {high} mm; contact ratio {eps}.",
            R=g.R,
            low=g.b_min,
            high=g.b_max,
            eps=g.eps_alpha,
        )
    else:
        facts = {"u": g.u, "gamma": round(g.gamma, 2), "eta": round(100 * g.eta, 1), "back": round(100 * g.eta_back, 1)}
        text = say(
            "Ratio {u}, lead angle {gamma}°. Efficiency {eta} % with the worm driving, {back} % with the wheel.",
            **facts,
        )
    return Frame(drawing(g, turn), text, None, g.warnings)


def panel(case: Case) -> Panel:
    """Sliders over the drawing of a rack, bevel or worm set.

    Examples
    --------
    >>> shown = gearlib.views.sections.panel(gearlib.load_case("straight_bevel"))
    """
    g = study_geometry(case)
    if case.kind == "rack":
        controls = [
            Control("turn", evenly(0, 0.9, 0.1), 0.0, "Rotation (pitches)", plays=True, between_stops=True),
            Control("pinion.teeth", range(8, 61), drops=("pinion.tip_diameter",)),
            Control("mesh.helix_angle", evenly(0, 35, 1), drops=("pinion.tip_diameter",)),
            Control(
                "pinion.profile_shift", evenly(-0.5, 0.8, 0.05), g.x, "Profile shift", drops=("pinion.tip_diameter",)
            ),
        ]
    elif case.kind == "bevel":
        controls = [
            Control("mesh.shaft_angle", evenly(20, 150, 5)),
            Control("pinion.face_width", around(g.b, 2.5), label="Face widths", also=("wheel.face_width",)),
            Control("pinion.teeth", range(9, 61), label="Pinion's teeth"),
            Control("wheel.teeth", range(12, 101), label="Wheel's teeth"),
        ]
    else:
        freed, kept = ("mesh.centre_distance", "wheel.outside_diameter"), {"worm.reference_diameter": g.d[0]}
        controls = [
            Control("worm.starts", range(1, 7), drops=freed, pins=kept),
            Control("worm.reference_diameter", around(g.d[0], 2), g.d[0], "Worm's diameter", drops=freed),
            Control("wheel.teeth", range(15, 81), label="Wheel's teeth", drops=freed, pins=kept),
            Control("mesh.friction", evenly(0.01, 0.2, 0.01), g.mu, "Friction"),
        ]
    return Panel(case, controls, _frame)
