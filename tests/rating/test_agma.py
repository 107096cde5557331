"""Expected values are worked by hand from the formulas, unless a test names a source or a method."""

import math

import numpy as np
import pytest

import gearlib
from gearlib import InputError
from gearlib.geometry import outline
from gearlib.rating.agma import AgmaRating, factors
from gearlib.rating.path_pressure import contact_length
from tests.helpers import changed, codes

HELICAL = {"agma.quality": 10}


def rated(name, changes=None, without=()):
    return gearlib.study_agma(changed(name, changes, without))


def test_the_size_factor_of_shigleys_example():
    assert rated("agma_spur", {"agma.size_factor": "shigley"}, ["agma.K_s"]).K_s == pytest.approx(
        (1.043, 1.052), abs=1e-3
    )


def test_i_is_hertz_at_the_lowest_point_of_single_contact():
    rating = rated("lecture_pair")
    rho_1 = math.sqrt(46**2 - (42 * math.cos(math.radians(20))) ** 2) - 4 * math.pi * math.cos(math.radians(20))
    rho_2 = 170 * math.sin(math.radians(20)) - rho_1
    assert rating.I == pytest.approx(math.cos(math.radians(20)) / ((1 / rho_1 + 1 / rho_2) * 84))


def test_the_load_sharing_ratio_is_the_width_over_the_shortest_contact():
    """Independent method: add up the lines of contact through a mesh cycle."""
    rating = rated("helical_reducer", HELICAL)
    shortest = contact_length(rating.pair, np.linspace(0, rating.pair.p_bt, 2001)).min()
    assert rating.m_N == pytest.approx(rating.pair.b / shortest)


def test_the_parabola_touches_the_generated_fillet():
    """Independent method: the outline's weakest section under the same load."""
    rating = rated("lecture_pair")
    at, half = rating.parabolas.pinion, outline.half_teeth(rating.pair, 3000).pinion / 4
    below = half[half.real < at.r_L - 0.1]
    weakest = below[np.argmax((at.r_L - below.real) / below.imag**2)]
    assert (2 * weakest.imag, at.r_L - weakest.real) == pytest.approx((at.s_F, at.h_F), rel=1e-3)


def test_a_vanishing_helix_meets_the_spur_result_and_arrays_equal_scalars():
    angles = np.array([0, 1e-7, 8, 25])
    together = rated("lecture_pair", {"mesh.helix_angle": angles}).S_F.pinion
    assert together == pytest.approx([rated("lecture_pair", {"mesh.helix_angle": beta}).S_F.pinion for beta in angles])
    assert together[1] == pytest.approx(together[0])


def test_allowable_stresses_by_steel_and_grade():
    psi = 0.00689475729
    assert rated("lecture_pair").S_c.pinion == pytest.approx(225000 * psi)
    nitrided = {"gears.material": "31CrMoV9", "agma.nitriding_steel": "chrome"}
    assert rated("lecture_pair", nitrided | {"agma.core_hardness": 300}).S_t.wheel == pytest.approx(
        (105.2 * 300 + 22280) * psi
    )
    for key, changes in (
        ("agma.core_hardness", nitrided),
        ("agma.S_t, agma.S_c", {"wheel.material": "EN-GJL-250"}),
        ("agma.grade", {"wheel.material": "42CrMo4", "agma.grade": 3}),
        ("agma.J", {"mesh.internal": True}),
    ):
        with pytest.raises(InputError) as refusal:
            rated("lecture_pair", changes)
        assert refusal.value.key == key


@pytest.mark.parametrize("steel", ["through-hardened", "carburized", "chrome"])
def test_the_life_curves_join_and_are_one_at_ten_million(steel):
    before, after = (factors.bending_life_factor(N, steel, 300, False) for N in (3e6, 3.0001e6))
    assert before == pytest.approx(after, rel=2e-3)
    assert factors.contact_life_factor(1e7, steel, False) == pytest.approx(1, abs=1e-3)


def test_an_idler_in_both_conventions():
    plain, idler = rated("lecture_pair"), rated("lecture_pair", {"pinion.reversed_bending": True})
    assert idler.S_F.pinion / plain.S_F.pinion == pytest.approx(0.7)
    assert idler.S_F_lecture.pinion / plain.S_F_lecture.pinion == pytest.approx(0.8)


def test_too_fast_for_its_quality_is_flagged():
    assert "speed_range" in codes(rated("agma_spur", {"load.speed": 12000}))


@pytest.mark.parametrize("key", AgmaRating.enterable())
def test_every_enterable_value_is_used(key):
    before = rated("lecture_pair")
    after = rated("lecture_pair", {f"agma.{key}": 1.1 * np.max(getattr(before, key))})
    assert (*after.S_H, *after.S_F) != (*before.S_H, *before.S_F)


@pytest.mark.parametrize("beta", [0, 20])
def test_the_required_module_stresses_the_beam_to_its_allowable(beta):
    m = gearlib.study_sizing(changed("lecture_pair", {"mesh.helix_angle": beta})).m_required
    sized = gearlib.study_sizing(
        changed("lecture_pair", {"mesh.helix_angle": beta, "mesh.module": m, "gears.face_width": 12.5 * m})
    )
    assert (sized.sigma_beam, sized.m_standard) == (pytest.approx(280), 4)


def test_the_lectures_closed_form_of_the_pitch_point_pressure():
    sizing = gearlib.study_sizing(changed("lecture_pair"))
    u, alpha = 64 / 21, math.radians(20)
    assert sizing.p_hertz == pytest.approx(
        189.8117 * math.sqrt(sizing.F_t / (50 * 84) * 4 / math.sin(2 * alpha) * (u + 1) / u)
    )


def test_a_service_factor_replaces_the_application_factor():
    assert gearlib.study_sizing(changed("lecture_pair", {"sizing.service_factor": 1.5})).C_s == 1.5


def test_a_protuberance_lowers_j():
    assert rated("lecture_pair", {"pinion.protuberance": 0.08}).J.pinion < 0.98 * rated("lecture_pair").J.pinion
