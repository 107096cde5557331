"""Values over the flank of a worm wheel, seen along the worm's axis."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from gearlib.display import pictures as p
from gearlib.numerics import Num
from gearlib.text import say
from gearlib.worm.flank import Flank


def outline(axes: Axes, flank: Flank) -> None:
    blank = flank.drive.blank
    z = np.linspace(-0.5, 0.5, 81) * blank.width
    tip = blank.tip(z)
    root = np.minimum(blank.root(z, flank.drive.hob.r_a), tip)
    p.line(axes, np.r_[z + 1j * tip, (z + 1j * root)[::-1], z[0] + 1j * tip[0]], p.GREY)
    axes.set_axis_off()
    axes.set_aspect("equal")
    axes.set(xlim=(-0.52 * blank.width, 0.52 * blank.width), ylim=(root.min() - 0.3, tip.max() + 0.3))


def paint(axes: Axes, flank: Flank, values: Num, title: str = "", **options: Any) -> Any:
    """Cells that are NaN stay white."""
    extent = (flank.z_edges[0], flank.z_edges[-1], flank.rho_edges[0], flank.rho_edges[-1])
    image = axes.imshow(flank.as_map(values).T, origin="lower", extent=extent, interpolation="nearest", **options)
    outline(axes, flank)
    axes.set_title(say(title), loc="center")
    return image


def scale(axes: Axes, image: Any, **options: Any) -> None:
    bar = axes.figure.colorbar(image, axes.inset_axes((0.1, -0.1, 0.8, 0.06)), orientation="horizontal", **options)
    bar.ax.locator_params(nbins=5)


def pressures(axes: Axes, flank: Flank, values: Num, top: float, title: str = "") -> Any:
    """The scale ends at `top`, since the pressure at a sharp edge has no bound."""
    return paint(axes, flank, np.where(values > 0, values, np.nan), title, cmap="viridis", vmin=0, vmax=top)
