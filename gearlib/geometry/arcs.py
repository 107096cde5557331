"""A dense outline as a few arcs and lines, for a CAD sketcher."""

import numpy as np

from gearlib.geometry.outline import Points
from gearlib.numerics import Array


def _bulge(points: Points, tolerance: float) -> float | None:
    """Of the one arc or line from the first point to the last that stays this near them all: the tangent of a quarter
    of its angle. None if there is none.
    """
    chord = points[-1] - points[0]
    along = (points - points[0]) / chord  # from 0 to 1
    along, allowed = np.r_[along, (along[1:] + along[:-1]) / 2], tolerance / abs(chord)
    if along.real.min() < -allowed or along.real.max() > 1 + allowed:
        return None
    top = along[np.argmax(abs(along[: len(points)].imag))]
    if abs(top.imag) <= allowed:
        return 0.0
    centre = 0.5 + 1j * (abs(top) ** 2 - top.real) / (2 * top.imag)
    if abs(abs(along - centre) - abs(centre)).max() > allowed:
        return None
    return float(-2 * (centre.imag + np.sign(top.imag) * abs(centre)))


def as_arcs(points: Points, tolerance: float) -> tuple[list[int], Array]:
    """The points at which an arc starts, and its bulge. The last arc ends at the last point."""
    starts, bulges, start = [], [], 0
    while start < len(points) - 1:
        end, bulge, step = start + 1, 0.0, 256
        while step:
            longer = (
                _bulge(points[start : end + step + 1], tolerance)
                if end + step < len(points) and points[end + step] != points[start]
                else None
            )
            end, bulge, step = (end, bulge, step // 2) if longer is None else (end + step, longer, step)
        starts.append(start)
        bulges.append(bulge)
        start = end
    return starts, np.array(bulges)
