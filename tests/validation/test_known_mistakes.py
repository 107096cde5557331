"""Mistakes that users of other gear programs have reported. The right values are closed forms."""

import numpy as np
import pytest

from gearlib import geometry as g
from gearlib.rating.iso6336.life import pitting_curve
from tests.helpers import codes, rated


def pair_of(mesh, z, **pinion):
    return g.cylindrical_pair(mesh, g.Gear(teeth=z, face_width=30, **pinion), g.Gear(teeth=60, face_width=30))


def test_the_shift_scales_with_the_normal_module():
    assert pair_of(g.Mesh(module=3, helix_angle=30), 12, profile_shift=0.09809).s_t.pinion == pytest.approx(
        5.6887, abs=1e-4
    )


def test_normal_and_transverse_modules_are_told_apart():
    assert pair_of(g.Mesh(module=2, helix_angle=30), 20).d.pinion == pytest.approx(46.188, abs=1e-3)
    assert pair_of(g.Mesh(transverse_module=2, helix_angle=30), 20).d.pinion == pytest.approx(40)


def test_undercut_counts_the_tip_radius_of_the_tool():
    assert ["undercut" in codes(pair_of(g.Mesh(module=2), z)) for z in (17, 18, 20)] == [True, False, False]


def test_an_allowance_thins_a_ring_gears_teeth_too():
    ring = g.Gear(teeth=60, face_width=30, thickness_allowance=-0.1)
    sizes = g.inspect(g.cylindrical_pair(g.Mesh(module=2, internal=True), g.Gear(teeth=25, face_width=30), ring))
    assert sizes.s_chordal.wheel == pytest.approx(sizes.s_chordal_nominal.wheel - 0.1, abs=1e-3)
    assert sizes.M_dK.wheel > sizes.M_dK_nominal.wheel


def test_cone_angles_follow_from_the_teeth():
    gears = (g.BevelGear(teeth=z, face_width=8) for z in (9, 36))
    assert g.bevel_pair(g.BevelMesh(module=2), *gears).delta == pytest.approx((14.036, 75.964), abs=1e-3)


def test_the_life_curve_is_straight_on_logarithmic_axes():
    assert pitting_curve("Eh", False).life_factor(5e6, 0.85) == pytest.approx(1.190, abs=1e-3)


def test_a_helix_angle_of_zero_is_spur_however_it_is_written():
    stresses = [rated("resonant_spur", {"mesh.helix_angle": beta}).sigma_H for beta in (0, 0.0, 1e-9)]
    assert stresses[0] == stresses[1] == pytest.approx(stresses[2])


def test_a_tiny_difference_of_modulus_leaves_the_elasticity_factor():
    assert rated("resonant_spur", {"wheel.material.elastic_modulus": 205999}).Z_E == pytest.approx(189.8, abs=0.02)


def test_an_array_gives_the_results_of_the_single_pair():
    together = rated("resonant_spur", {"load.speed": np.array([500.0, 4100.0])}).S_H.pinion
    assert together == pytest.approx(
        [rated("resonant_spur", {"load.speed": n}).S_H.pinion for n in (500, 4100)], rel=1e-14
    )


def test_self_locking_is_judged_by_the_friction_angle():
    worm, wheel = g.Worm(starts=1, lead_angle=4), g.WormWheel(teeth=40, face_width=20)
    assert [g.worm_set(g.WormMesh(module=2, friction=mu), worm, wheel).self_locking for mu in (0.05, 0.07)] == [
        False,
        True,
    ]
