"""Gauges laid against the generated outlines with Shapely, an independent method; and the DXF read back."""

import ezdxf
import numpy as np
import pytest
import shapely

import gearlib
from gearlib import InputError
from gearlib.geometry import Gauges, gear_outlines, inspect
from tests.geometry.test_outline import pair_of, polygon
from tests.helpers import changed, codes

SPUR_PAIRS = [{"z_1": 21, "z_2": 40, "x_1": 0.3, "allowance": -0.1}] + [
    {"z_1": 24, "z_2": z, "x_1": 0.4, "x_2": -0.3, "internal": True} for z in (60, 61)
]


@pytest.mark.parametrize("arguments", SPUR_PAIRS, ids=str)
def test_the_balls_touch_the_flanks_at_the_stated_size(arguments):
    pair = pair_of(**arguments)
    sizes = inspect(pair)
    for i, points in enumerate(gear_outlines(pair, 300)):
        z, D = int(pair.z[i]), sizes.D_M[i]
        centres = sizes.d_K[i] / 2 * np.exp(1j * np.pi / z * np.array([1, 1 + 2 * (z // 2)]))
        gaps = shapely.distance(shapely.points(centres.real, centres.imag), polygon(points).exterior)
        assert gaps == pytest.approx(D / 2, abs=1e-4)
        assert sizes.M_dK[i] == pytest.approx(abs(centres[0] - centres[1]) + pair.sign[i] * D)
    assert not sizes.warnings


@pytest.mark.parametrize("arguments", SPUR_PAIRS, ids=str)
def test_the_span_is_the_width_of_its_teeth_or_spaces(arguments):
    pair = pair_of(**arguments)
    sizes = inspect(pair)
    for i, points in enumerate(gear_outlines(pair, 300)):
        z, k = pair.z[i], sizes.k[i]
        turned = points * np.exp(-1j * np.pi / z * (k - (pair.sign[i] > 0)))
        near_anvils = turned[(abs(np.angle(turned)) < np.pi * k / z) & (abs(abs(turned) - sizes.d_span[i] / 2) < 0.3)]
        assert np.ptp(near_anvils.imag) == pytest.approx(sizes.W_k[i], abs=1e-4)


def test_limits_follow_the_allowances():
    sizes = gearlib.study_inspection(changed("lecture_pair"))
    cos = np.cos(np.radians(20))
    assert np.subtract((sizes.W_k_max.pinion, sizes.W_k_min.pinion), sizes.W_k_nominal.pinion) == pytest.approx(
        (-0.08 * cos, -0.13 * cos)
    )
    assert sizes.M_dK_min.wheel < sizes.M_dK.wheel < sizes.M_dK_max.wheel < sizes.M_dK_nominal.wheel


def test_the_chosen_spans_are_those_of_the_published_report():
    assert gearlib.study_inspection(changed("inspection_helical", without=["inspection"])).k == (4, 13)


def test_a_span_that_overhangs_the_face_is_flagged():
    sizes = inspect(pair_of(20, 90, helix_angle=30))
    assert sizes.span_fits == (True, False) and "span" in codes(sizes)


@pytest.mark.parametrize("gauge", [{"span_teeth": 8}, {"ball_diameter": 1}, {"ball_diameter": 12}], ids=str)
def test_a_gauge_that_misses_the_involute_is_refused(gauge):
    with pytest.raises(InputError, match=f"inspection.{next(iter(gauge))}.*allowed"):
        inspect(pair_of(21, 40), Gauges(**gauge))


def exported(command, tmp_path, *arguments):
    assert command("export", *arguments, "--dxf", tmp_path / "dents é.dxf").status == 0
    drawing = ezdxf.readfile(tmp_path / "dents é.dxf")
    assert not drawing.audit().has_errors and drawing.units == ezdxf.units.MM
    lines = drawing.modelspace().query("LWPOLYLINE")
    assert all(line.closed for line in lines)
    return [np.array([complex(*point) for point in line.get_points("xy")]) for line in lines]


@pytest.mark.parametrize("name", ["iso_tr_example1", "wind_planet_ring", "undercut_pinion"])
def test_the_dxf_reads_back_with_the_right_diameters(name, command, tmp_path):
    pair = gearlib.study_geometry(changed(name))
    for i, points in enumerate(exported(command, tmp_path, name)):
        diameters = 2 * abs(points - i * pair.sign.wheel * pair.a)
        assert [diameters.min(), diameters.max()] == pytest.approx(sorted((pair.d_f[i], pair.d_a[i])))
        assert polygon(points).is_valid


def test_the_dxf_of_a_rack_has_its_length_and_touches_its_pinion(command, tmp_path):
    pinion, rack = exported(command, tmp_path, "helical_rack", "--set", "rack.thickness_allowance=-0.1")
    assert (np.ptp(rack.real), np.ptp(rack.imag), -rack.imag.min()) == pytest.approx((500, 30, 52.965), abs=1e-3)
    assert polygon(rack).is_valid and polygon(rack).distance(polygon(pinion)) < 1e-3
    assert polygon(rack).intersection(polygon(pinion)).area < 1e-4  # a lens as deep as the tolerance


def test_a_bevel_pair_has_no_outline_to_export(command, tmp_path):
    assert command("export", "straight_bevel", "--dxf", tmp_path / "x.dxf").status == 2
    assert not list(tmp_path.iterdir())
