"""Tooth outlines as a DXF drawing, in mm and in mesh, with the pinion's centre at the origin."""

import io
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gearlib.cases.case import Case
from gearlib.errors import InputError
from gearlib.files import write_whole
from gearlib.geometry import CylindricalPair, OneGear, RackSet, outline
from gearlib.studies.geometry import study_geometry


class Part(NamedTuple):
    layer: str
    outline: outline.Points
    centre: complex = 0j
    reference_diameter: float = 0
    bore: float = 0


def _parts(geometry: object) -> list[Part]:
    if isinstance(geometry, CylindricalPair):
        placed = outline.in_mesh(geometry, outline.gear_outlines(geometry), geometry.rho_C)
        centres = (0j, outline.wheel_centre(geometry))
        return [
            Part(layer, -1j * placed[i], -1j * centres[i], geometry.d[i], geometry.gears[i].bore)
            for i, layer in enumerate(("PINION", "WHEEL"))
        ]
    if isinstance(geometry, RackSet):
        pinion = Part("PINION", outline.pinion_on_rack(geometry), 0j, geometry.d, geometry.pinion.bore)
        return [pinion, Part("RACK", outline.rack_outline(geometry) - 1j * geometry.a)]
    if isinstance(geometry, OneGear):
        return [Part(geometry.MEMBERS[0].upper(), outline.one_outline(geometry), 0j, geometry.d, geometry.pinion.bore)]
    raise InputError("kind", 'only "cylindrical" and "rack" have a plane tooth outline to export')


def write_dxf(case: Case, path: str | Path) -> None:
    """One closed polyline per part, on a layer of its name, with its bore; reference circles on the layer REFERENCE."""
    from ezdxf.filemanagement import new
    from ezdxf.units import MM

    parts = _parts(study_geometry(case))
    drawing = new("R2010", units=MM)
    space = drawing.modelspace()
    drawing.layers.add("REFERENCE", color=8)
    for part, colour in zip(parts, (5, 30), strict=False):
        drawing.layers.add(part.layer, color=colour)
        points = part.outline[abs(part.outline - np.roll(part.outline, 1)) > 1e-9]
        space.add_lwpolyline([(p.real, p.imag) for p in points.tolist()], close=True, dxfattribs={"layer": part.layer})
        for diameter, layer in ((part.reference_diameter, "REFERENCE"), (part.bore, part.layer)):
            if diameter:
                space.add_circle((part.centre.real, part.centre.imag), float(diameter) / 2, dxfattribs={"layer": layer})
    every = np.concatenate([part.outline for part in parts])
    middle = ((every.real.min() + every.real.max()) / 2, (every.imag.min() + every.imag.max()) / 2)
    drawing.set_modelspace_vport(1.2 * float(max(np.ptp(every.real), np.ptp(every.imag))), middle)
    text = io.StringIO()
    drawing.write(text)
    write_whole({Path(path): text.getvalue().encode()})
