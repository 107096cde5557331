"""The outlines against polygon arithmetic by Shapely, an independent method."""

import numpy as np
import pytest
import shapely

from gearlib.geometry import Gear, Mesh, cylindrical_pair, gear_outlines, outline
from tests.helpers import codes


def polygon(points):
    return shapely.Polygon(np.column_stack([points.real, points.imag]))


def pair_of(z_1, z_2, x_1=0.0, x_2=0.0, cutter=None, allowance=0.0, **mesh):
    return cylindrical_pair(
        Mesh(module=2, **mesh),
        Gear(teeth=z_1, face_width=20, profile_shift=x_1, thickness_allowance=allowance, basic_rack="C"),
        Gear(teeth=z_2, face_width=20, profile_shift=x_2, cutter_teeth=cutter),
    )


def through_a_cycle(pair, positions=13):
    """The largest gap, and the deepest overlap, in mm."""
    outlines, gaps, depths = gear_outlines(pair, 60), [], []
    for rho in pair.rho_A + np.linspace(0, pair.p_bt, positions):
        pinion, wheel = map(polygon, outline.in_mesh(pair, outlines, rho))
        assert pinion.is_valid and wheel.is_valid
        shared = pinion.difference(wheel) if pair.mesh.internal else pinion.intersection(wheel)
        gaps.append(pinion.exterior.distance(wheel.exterior))
        depths.append(0 if shared.is_empty else 2 * shapely.maximum_inscribed_circle(shared, 1e-4).length)
    return max(gaps), max(depths)


@pytest.mark.parametrize(
    "arguments",
    [
        {"z_1": 20, "z_2": 35},
        {"z_1": 12, "z_2": 14},
        {"z_1": 12, "z_2": 24, "x_1": 0.6, "x_2": 0.36, "shorten_tips": True},
        {"z_1": 17, "z_2": 40, "x_1": 0.2, "helix_angle": 30, "allowance": -0.1},
        {"z_1": 20, "z_2": 31, "cutter": 25},
        {"z_1": 28, "z_2": 60, "x_1": 0.5, "x_2": -0.5, "internal": True, "cutter": 25},
        {"z_1": 24, "z_2": 50, "x_1": 0.3, "x_2": -0.5, "internal": True, "helix_angle": 20, "allowance": -0.1},
    ],
    ids=str,
)
def test_the_teeth_touch_and_never_overlap(arguments):
    gap, depth = through_a_cycle(pair_of(**arguments))
    assert gap < 1e-3  # the sag of the polygons' chords
    assert depth < 1e-3


@pytest.mark.parametrize("z_2", [43, 45, 46, 47, 49])
def test_the_warning_of_tip_interference_agrees_with_the_outlines(z_2):
    pair = pair_of(40, z_2, 0.5, -0.5, cutter=20, internal=True)
    assert ("tip_interference" in codes(pair)) == (through_a_cycle(pair, 40)[1] > 2e-3)


@pytest.mark.parametrize(("z", "x", "beta"), [(9, 0.0, 0), (12, -0.2, 25), (25, 0.4, 0)])
def test_the_outline_is_what_a_rolling_rack_leaves(z, x, beta):
    pair = pair_of(z, 60, x, helix_angle=beta)
    m, alpha, r, rho = 2, np.radians(20), pair.d.pinion / 2, 0.5
    # One tooth of the tool: a trapezoid shrunk by its tip radius and grown again, then stretched by 1 / cos β.
    widths = [np.pi * m / 4 + height * np.tan(alpha) for height in (-1.25 * m, 3 * m)]
    sharp = shapely.Polygon([(-1.25 * m, -widths[0]), (-1.25 * m, widths[0]), (3 * m, widths[1]), (3 * m, -widths[1])])
    radial, across = np.array(sharp.buffer(-rho).buffer(rho, quad_segs=32).exterior.coords).T
    tool = r + x * m + radial + 1j * across / np.cos(np.radians(beta))
    cuts = [polygon((tool - 1j * r * turn) * np.exp(1j * (turn + np.pi / z))) for turn in np.linspace(-1.3, 1.3, 900)]
    space = shapely.union_all(cuts).boundary
    half = outline.half_teeth(pair).pinion[4:]
    assert shapely.distance(shapely.points(half.real, half.imag), space).max() < 2e-3


def test_the_involute_of_an_undercut_tooth_starts_above_the_base_circle():
    pair = pair_of(9, 60)
    assert pair.d_b.pinion < pair.d_Ff.pinion < pair.d.pinion
    assert pair.eps_alpha_usable < pair.eps_alpha
