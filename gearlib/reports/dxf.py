"""Tooth outlines as a DXF drawing, in mm and in mesh, with the pinion's centre at the origin."""

import io
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gearlib.cases.case import Case
from gearlib.errors import InputError
from gearlib.geometry import CylindricalPair, OneGear, RackSet, outline
from gearlib.geometry.arcs import as_arcs
from gearlib.numerics import GEARS, Array
from gearlib.outputs import check_output, write_results
from gearlib.studies.geometry import study_geometry

TOLERANCE = 0.001  # mm, between the arcs and the generated outline
MOST_TEETH = 2000
_POINTS = 200  # on a flank, and on a fillet


class Part(NamedTuple):
    layer: str
    outline: outline.Points
    teeth: int
    centre: complex = 0j
    reference_diameter: float = 0
    bore: float = 0
    ends: tuple[int, int] = (0, 0)  # how many points come before the first tooth, and after the last

    def vertices(self) -> Array:
        """x, y, two widths and the bulge of each. One tooth is fitted, and the others repeat it."""
        (before, after), count = self.ends, len(self.outline)
        period = (count - before - after) // self.teeth
        starts, bulges = as_arcs(
            np.take(self.outline, range(before, before + period + (not after)), mode="wrap"), 0.7 * TOLERANCE
        )
        if after:  # a rack's tooth ends in a straight line, and its last tooth in one of its own
            starts, bulges = [*starts, period - 1], np.r_[bulges, 0]
        of_teeth = (before + period * np.arange(self.teeth)[:, None] + starts).ravel()
        points = self.outline[np.r_[:before, of_teeth, count - after : count]]
        bulges = np.r_[np.zeros(before), np.tile(bulges, self.teeth), np.zeros(after)]
        rows = np.column_stack([points.real, points.imag, 0 * bulges, 0 * bulges, bulges])
        return rows[abs(points - np.roll(points, -1)) > 1e-9]


def _counted(key: str, teeth: Any) -> int:
    if teeth > MOST_TEETH:
        raise InputError(
            key, "this makes {teeth} teeth, and a drawing has {most} at most", teeth=int(teeth), most=MOST_TEETH
        )
    return int(teeth)


def _parts(geometry: object) -> list[Part]:
    if isinstance(geometry, CylindricalPair):
        teeth = [_counted(f"{gear}.teeth", z) for gear, z in zip(GEARS, geometry.z, strict=True)]
        placed = outline.in_mesh(geometry, outline.gear_outlines(geometry, _POINTS), geometry.rho_C)
        centres = (0j, outline.wheel_centre(geometry))
        return [
            Part(gear.upper(), -1j * placed[i], teeth[i], -1j * centres[i], geometry.d[i], geometry.gears[i].bore)
            for i, gear in enumerate(GEARS)
        ]
    if isinstance(geometry, RackSet):
        z, teeth_of_rack = _counted("pinion.teeth", geometry.z), _counted("rack.length", geometry.rack_teeth)
        rack = outline.rack_outline(geometry, points=_POINTS) - 1j * geometry.a
        has_spare = bool((geometry.rack.length - teeth_of_rack * geometry.p_t) / 2 > 1e-9)
        pinion = Part("PINION", outline.pinion_on_rack(geometry, _POINTS), z, 0j, geometry.d, geometry.pinion.bore)
        return [pinion, Part("RACK", rack, teeth_of_rack, ends=(int(has_spare), 3))]
    if isinstance(geometry, OneGear):
        name = geometry.MEMBERS[0]
        z = _counted(f"{name}.teeth", geometry.z)
        return [Part(name.upper(), outline.one_outline(geometry, _POINTS), z, 0j, geometry.d, geometry.pinion.bore)]
    raise InputError("kind", 'only "cylindrical" and "rack" have a plane tooth outline to export')


def write_dxf(case: Case, path: str | Path) -> None:
    """One closed polyline of arcs per part, on a layer of its name, with its bore; reference circles on the layer
    REFERENCE.

    Examples
    --------
    >>> from gearlib.reports import write_dxf
    >>> write_dxf(gearlib.load_case("shifted_spur"), "pair.dxf")
    """
    from ezdxf.filemanagement import new
    from ezdxf.units import MM

    check_output(path, case.files)
    parts = _parts(study_geometry(case))
    drawing = new("R2010", units=MM)
    space = drawing.modelspace()
    drawing.layers.add("REFERENCE", color=8)
    for part, colour in zip(parts, (5, 30), strict=False):
        drawing.layers.add(part.layer, color=colour)
        polyline = space.add_lwpolyline([], close=True, dxfattribs={"layer": part.layer})
        polyline.lwpoints.set(part.vertices())  # adding them one by one would copy the array each time
        for diameter, layer in ((part.reference_diameter, "REFERENCE"), (part.bore, part.layer)):
            if diameter:
                space.add_circle((part.centre.real, part.centre.imag), float(diameter) / 2, dxfattribs={"layer": layer})
    every = np.concatenate([part.outline for part in parts])
    low, high = complex(every.real.min(), every.imag.min()), complex(every.real.max(), every.imag.max())
    space.reset_extents((low.real, low.imag, 0), (high.real, high.imag, 0))
    drawing.set_modelspace_vport(
        1.2 * max((high - low).real, (high - low).imag), ((low + high).real / 2, (low + high).imag / 2)
    )
    text = io.StringIO()
    drawing.write(text)
    write_results({Path(path): text.getvalue().encode()}, case.files)
