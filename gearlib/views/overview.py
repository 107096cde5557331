"""One drawing of any gear set, for the form and the first page of a note."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gearlib.display import pictures as p
from gearlib.geometry import CylindricalPair, OneGear, RackSet, outline
from gearlib.rating.path_pressure import contact_points
from gearlib.text import say
from gearlib.views import sections
from gearlib.views.meshing import draw_mesh

_MOST_POINTS = 6000


def _points(teeth: float) -> int:
    return int(np.clip(_MOST_POINTS / (4 * teeth), 2, 10))


@p.picture
def _pair(pair: CylindricalPair) -> tuple[Figure, str]:
    figure, (whole, close) = p.canvas(2, 2.9, margins=p.NO_MARGINS)
    placed = [
        -1j * part for part in outline.in_mesh(pair, outline.gear_outlines(pair, _points(max(pair.z))), pair.rho_C)
    ]
    centre = -1j * outline.wheel_centre(pair)
    if pair.mesh.internal:
        rim = p.arc(centre, max(pair.gears.wheel.bore, pair.d_f.wheel + 8 * pair.m_n) / 2)
        p.solid(whole, rim, 1)
        whole.fill(placed[1].real, placed[1].imag, facecolor="white", edgecolor=p.GEAR_COLOURS.wheel, linewidth=0.8)
        placed[1] = rim
    else:
        p.solid(whole, placed[1], 1)
    p.solid(whole, placed[0], 0)
    p.line(whole, [0, centre], p.GREY, "+-", 0.6)
    p.label(whole, f"a = {p.length_text(pair.a)}", centre / 2 if pair.mesh.internal else 0.7 * centre, (0, 7))
    p.fit(whole, np.concatenate(placed), 0.03)
    draw_mesh(close, pair, contact_points(pair)["B"], aspect=1.35)
    return figure, say(
        "The gears to scale, and their teeth in mesh. Contact runs from A to E through the pitch point C."
    )


@p.picture
def _one(gear: OneGear) -> tuple[Figure, str]:
    figure, (axes,) = p.canvas(height=2.9, margins=p.NO_MARGINS)
    p.solid(axes, shape := outline.one_outline(gear, _points(gear.z)), int(gear.MEMBERS[0] == "wheel"))
    p.fit(axes, shape, 0.03)
    p.scale_bar(axes)
    return figure, say("The outline of the teeth, to scale.")


@p.takes_axes
def overview(geometry: Any) -> p.Picture:
    """A drawing of a gear set of any kind, from the results of its geometry.

    Examples
    --------
    >>> pair = gearlib.study_geometry(gearlib.load_case("helical_reducer"))
    >>> gearlib.views.overview.overview(pair).save("gears.png")
    """
    if isinstance(geometry, CylindricalPair):
        return _pair(geometry)
    return (
        _one(geometry)
        if isinstance(geometry, OneGear) and not isinstance(geometry, RackSet)
        else sections.drawing(geometry)
    )
