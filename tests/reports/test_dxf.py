"""The arcs of a drawing against the dense outline that they stand for."""

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf import path as paths

import gearlib
from gearlib.reports import dxf


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("iso_tr_example1", {}),
        ("undercut_pinion", {"pinion.tip_chamfer": 0.2}),
        ("shifted_internal", {}),
        ("helical_rack", {}),
        ("helical_rack", {"mesh.helix_angle": 0, "rack.length": 20 * np.pi}),
    ],
)
def test_the_drawing_is_light_and_within_its_tolerance(name, changes, tmp_path):
    case = gearlib.load_case(name, changes)
    dxf.write_dxf(case, tmp_path / "a.dxf")
    drawing = ezdxf.readfile(tmp_path / "a.dxf")
    assert not drawing.audit().has_errors
    assert drawing.header["$EXTMIN"][0] < drawing.header["$EXTMAX"][0] < 1e5
    for polyline, part in zip(
        drawing.modelspace().query("LWPOLYLINE"), dxf._parts(gearlib.study_geometry(case)), strict=True
    ):
        assert len(polyline) < 32 * part.teeth
        drawn = shapely.LinearRing([(p.x, p.y) for p in paths.make_path(polyline, segments=8).flattening(5e-5)])
        shapely.prepare(drawn)
        assert shapely.dwithin(
            drawn, shapely.points(part.outline.real[::7], part.outline.imag[::7]), dxf.TOLERANCE
        ).all()
        dense = shapely.Polygon(np.column_stack([part.outline.real, part.outline.imag]))
        assert shapely.Polygon(drawn).area == pytest.approx(dense.area, abs=dxf.TOLERANCE * dense.length / 2)


def test_too_many_teeth_are_refused(command, tmp_path):
    run = command(
        "export",
        "helical_rack",
        "--set",
        "rack.length=100000",
        "--set",
        "mesh.module=0.05",
        "--dxf",
        tmp_path / "r.dxf",
    )
    assert (run.status, "2000 at most" in run.err) == (2, True)
