"""The loaded contact of a spur or helical pair: its pattern, its transmission error, and a panel."""

from typing import Any

import numpy as np
from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from gearlib.cases.case import Case
from gearlib.contact.analysis import loaded_contact
from gearlib.contact.field import Field
from gearlib.contact.sheets import LoadedContact
from gearlib.customary import shown_unit, shown_value
from gearlib.display import pictures as p
from gearlib.display.controls import Control, around, evenly
from gearlib.display.panel import Frame, Panel
from gearlib.numerics import Array
from gearlib.studies.contact import mounted_of
from gearlib.text import say, short_number
from gearlib.views import tables

_MAP = p.Margins(0.72, 1.35, 0.2, 0.5, 0.28)


def _draw_map(axes: Axes, field: Field, cells: Array, unit: str, **look: Any) -> AxesImage:
    """On the pinion's flank, with its tip upwards. Cells that are NaN stay white."""
    path, r, values = field.path, field.along(field.r), field.along(cells)
    rows = np.linspace(path.r_A, path.r_E, 80)
    nearest = np.rint((rows[:, None] - r[0]) / (r[1, 0] - r[0, 0])).astype(int)
    nearest = np.clip(nearest, np.sum(r < path.r_A, axis=0), np.sum(r <= path.r_E, axis=0) - 1)
    extent = (-field.pair.b / 2, field.pair.b / 2, path.r_A - path.r_C, path.r_E - path.r_C)
    shown = shown_value(np.take_along_axis(values, nearest, axis=0), unit)
    image = axes.imshow(shown, origin="lower", extent=extent, aspect="auto", interpolation="nearest", **look)
    axes.set(xlabel=say("Across the face, from A to B (mm)"), ylabel=say("From root to tip (mm)"))
    axes.grid(False)
    return image


def _add_scale(axes: Axes, image: AxesImage) -> None:
    axes.figure.colorbar(image, cax=axes.inset_axes((1.02, 0, 0.04, 1))).ax.locator_params(nbins=4)


def _draw_pattern(axes: Axes, found: LoadedContact) -> AxesImage:
    loaded = found.loaded
    top = shown_value(found.p_max, "MPa")
    axes.set_title(say("Pressure, up to {p} MPa", p=round(found.p_max)))
    pressure = np.where(loaded.w > 0, loaded.p, np.nan)
    return _draw_map(axes, loaded.field, pressure, "MPa", cmap="YlOrRd", vmin=top / 3, vmax=top)


def _twice(turn: Array, values: Array) -> tuple[Array, Array]:
    return np.r_[turn, turn + 1], np.r_[values, values]


@p.picture
def pattern(found: LoadedContact) -> tuple[Figure, str]:
    """The pressure on the pinion's flank, and the load across the face.

    Examples
    --------
    >>> gearlib.views.contact.pattern(gearlib.study_contact(gearlib.load_case("crowned_reducer"))).save("pattern.png")
    """
    figure, (flank, face) = p.canvas(2, 3.0, margins=_MAP)
    _add_scale(flank, _draw_pattern(flank, found))
    face.plot(found.loaded.field.y, found.loaded.face_load)
    face.set(xlabel=say("Across the face, from A to B (mm)"), ylabel=say("Load (N/mm)"), ylim=(0, None))
    return figure, say(
        "The pressure on each point of the pinion's flank as the contact passes it; white is never touched."
    )


@p.picture
def harris(found: LoadedContact) -> tuple[Figure, str]:
    """The transmission error through two pitches at several torques, and its ripple against the torque.

    Examples
    --------
    >>> gearlib.views.contact.harris(gearlib.study_contact(gearlib.load_case("crowned_reducer"))).save("harris.png")
    """
    figure, (curves, ripple) = p.canvas(2, 3.0)
    table, turn = found.mounted.harris(), found.loaded.field.turn
    torques, errors = table["torque"][:: turn.size], table["TE"].reshape(-1, turn.size)
    for torque, error in zip(torques, errors, strict=True):
        curves.plot(*_twice(turn, error), color=p.GEAR_COLOURS[bool(np.isclose(torque, found.T_1))])
    curves.set(xlabel=say("Pitches"), ylabel=say("Transmission error (µm)"))
    ripple.plot(torques, np.ptp(errors, axis=1), "o-")
    ripple.plot(found.T_1, found.TE_pp, "o", color=p.GEAR_COLOURS.wheel)
    ripple.set(xlabel=say("Torque (N·m)"), ylabel=say("From peak to peak (µm)"), ylim=(0, None))
    return figure, say("The Harris map: one curve for each torque, with the nominal one in orange.")


@p.picture
def _local_maps(found: LoadedContact) -> tuple[Figure, str]:
    figure, all_axes = p.canvas(len(found.local_maps), 2.8, margins=_MAP._replace(right=0.8))
    titles = {"theta_B": (say("Contact temperature ({unit})", unit=shown_unit("°C")), "°C", "YlOrRd")}
    titles["h"] = (say("Film ({unit})", unit=shown_unit("µm")), "µm", "YlOrRd_r")
    for axes, (name, cells) in zip(all_axes, found.local_maps.items(), strict=True):
        title, unit, colours = titles[name]
        top = None if name == "theta_B" else shown_value(3 * found.h_min, unit)
        _add_scale(axes, _draw_map(axes, found.loaded.field, cells, unit, cmap=colours, vmax=top))
        axes.set_title(title)
    return figure, say("On the modified flanks, with the load factors and the worse side of the errors of manufacture.")


def beside_the_ratings(case: Case, found: LoadedContact) -> None:
    """Show what the contact adds to the ratings of this case, if it has any.

    Examples
    --------
    >>> case = gearlib.load_case("crowned_reducer")
    >>> gearlib.views.contact.beside_the_ratings(case, gearlib.study_contact(case))
    """
    if "K_Hbeta" in found:
        display(tables.steps(case, found, "ForTheRating", "Local"))
    if found.local_maps:
        display(_local_maps(found))


@p.picture
def _panel_figure(found: LoadedContact) -> tuple[Figure, str]:
    figure, (flank, motion) = p.canvas(2, 3.2, margins=p.Margins())
    _draw_pattern(flank, found)
    motion.plot(*_twice(found.loaded.field.turn, found.loaded.TE))
    half = max(0.6 * found.TE_pp, 0.2 * abs(found.TE_mean))
    motion.set(
        xlabel=say("Pitches"),
        title=say("Transmission error (µm)"),
        ylim=(found.TE_mean - 1.3 * half, found.TE_mean + 1.3 * half),
    )
    return figure, say("The panel's figure")


def _frame(case: Case) -> Frame:
    found = loaded_contact(mounted_of(case))
    words = "Highest pressure {p} MPa; face load ratio {ratio}; transmission error {TE} µm from peak to peak."
    text = say(words, p=round(found.p_max), ratio=round(found.face_load_ratio, 2), TE=round(found.TE_pp, 2))
    return Frame(
        _panel_figure(found), text, None, [warning for warning in found.warnings if warning.code.startswith("loaded")]
    )


def panel(case: Case) -> Panel:
    """Sliders for the misalignment, the crowning, the relief and the torque, under which the pattern moves.

    Examples
    --------
    >>> shown = gearlib.views.contact.panel(gearlib.load_case("crowned_reducer"))
    """
    mounted = mounted_of(case)
    step = float(short_number(max(float(mounted.loaded().TE.mean()), 1) / 15, 1).replace(",", "."))
    depths = evenly(0, 40 * step, step)
    controls = [
        Control("contact.misalignment", evenly(-60 * step, 60 * step, 2 * step), label="Further misalignment"),
        Control("pinion.flank.lead_crowning", depths, case["pinion.flank.lead_crowning"] or 0.0),
        Control(
            "pinion.flank.tip_relief",
            depths,
            case["pinion.flank.tip_relief"] or 0.0,
            "Relief of both tips",
            also=("wheel.flank.tip_relief",),
        ),
        Control("load.torque", around(mounted.T_1, 5), mounted.T_1),
    ]
    reliefs = {key: case[key] for key in ("pinion.flank.tip_relief", "wheel.flank.tip_relief")}
    return Panel(case.without("iso6336.tip_relief").with_values(reliefs), controls, _frame)
