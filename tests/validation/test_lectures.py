"""Tables of Duysinx's lecture and of Melih and Ounadjela's tool, with their slips corrected where a test says so."""

import pytest

from gearlib.geometry import Gear, HelicalPitch, Mesh, Rack, cylindrical_pair, inspect, rack_set, teeth_for_diameter
from gearlib.geometry.worm import usual_worm_diameters
from gearlib.machine.duty import Duty
from gearlib.rating import agma, hertz, sizing
from gearlib.rating.agma import factors

# AGMA 908 tables as the lecture prints them: (pinion, wheel) teeth -> J of each.
J_AT_SINGLE_CONTACT = {
    (21, 21): (0.33, 0.33),
    (21, 26): (0.33, 0.35),
    (21, 35): (0.34, 0.37),
    (21, 55): (0.34, 0.40),
    (21, 135): (0.35, 0.43),
    (26, 26): (0.35, 0.35),
    (26, 35): (0.36, 0.38),
    (26, 55): (0.37, 0.41),
    (26, 135): (0.38, 0.44),
    (35, 35): (0.39, 0.39),
    (35, 55): (0.40, 0.42),
    (35, 135): (0.41, 0.45),
    (55, 55): (0.43, 0.43),
    (55, 135): (0.45, 0.47),
    (135, 135): (0.49, 0.49),
}
J_AT_TIP = {21: 0.24, 26: 0.25, 35: 0.26, 55: 0.28, 135: 0.29}
MODULI = {"steel": 30, "malleable": 25, "nodular": 24, "cast iron": 22, "aluminium bronze": 17.5, "tin bronze": 16}
C_P = [
    (2300, 2180, 2160, 2100, 1950, 1900),
    (2180, 2090, 2070, 2020, 1900, 1850),
    (2160, 2070, 2050, 2000, 1880, 1830),
    (2100, 2020, 2000, 1960, 1850, 1800),
    (1950, 1900, 1880, 1850, 1750, 1700),
    (1900, 1850, 1830, 1800, 1700, 1650),
]
# Height and chord for a module of 1. The rows of 6, 7 and 27 teeth are misprinted there, and recomputed here.
CALIPER = {
    6: (1.1022, 1.5529), 7: (1.0878, 1.5576), 8: (1.0769, 1.5607), 10: (1.0616, 1.5643), 12: (1.0513, 1.5663),
    14: (1.0440, 1.5675), 17: (1.0362, 1.5686), 21: (1.0294, 1.5693), 25: (1.0247, 1.5698), 27: (1.0228, 1.5699),
    30: (1.0205, 1.5701), 40: (1.0154, 1.5704), 50: (1.0123, 1.5705), 70: (1.0088, 1.5707), 100: (1.0062, 1.5707),
    180: (1.0034, 1.5708),
}  # fmt: skip


def table_pair(z_1, z_2, load_point):
    """The tables' tool: addendum 1.25, tip radius 0.25, and teeth thinned by 0.024 modules."""
    gears = (
        agma.LoadedGear(teeth=z, face_width=10, basic_rack="C", thickness_allowance=-0.024, material="16MnCr5")
        for z in (z_1, z_2)
    )
    return agma.rate(
        Mesh(module=1), *gears, Duty(torque=1, speed=100, life=100), agma.Method(quality=8, load_point=load_point)
    )


@pytest.mark.parametrize("teeth", J_AT_SINGLE_CONTACT, ids=str)
def test_the_tables_of_j(teeth):
    assert table_pair(*teeth, "single contact").J == pytest.approx(J_AT_SINGLE_CONTACT[teeth], abs=0.01)
    assert table_pair(*teeth, "tip").J == pytest.approx([J_AT_TIP[z] for z in teeth], abs=0.01)


@pytest.mark.parametrize("z", [12, 14, 17])
def test_the_pinions_that_the_tables_mark_u_are_undercut(z):
    assert "undercut" in {warning.code for warning in table_pair(z, 21, "tip").warnings}


def test_the_table_of_elastic_coefficients():
    for row, E_1 in zip(C_P, MODULI.values(), strict=True):
        ours = [
            hertz.elasticity_factor(hertz.contact_modulus(1e6 * E_1, 0.3, 1e6 * E_2, 0.3)) for E_2 in MODULI.values()
        ]
        assert ours == pytest.approx(row, rel=0.015)  # the table is rounded to 10 or 50 √psi


@pytest.mark.parametrize("z", CALIPER)
def test_the_caliper_table(z):
    sizes = inspect(
        rack_set(HelicalPitch(module=1), Gear(teeth=z, face_width=10), Rack(length=50, pitch_line_height=5))
    )
    assert (sizes.h_chordal, sizes.s_chordal) == pytest.approx(CALIPER[z], abs=1.1e-4)


def test_the_constants_and_curves_of_the_lecture():
    assert (sizing.BEAM, sizing.BEAM**0.5) == pytest.approx((5.4713, 2.3391), abs=1e-4)
    assert [1 / factors.dynamic_factor(10, Q, 200) for Q in (6, 8, 11)] == pytest.approx(
        [0.6306, 0.7344, 0.9057], abs=1e-4
    )
    assert [factors.speed_limit(Q, 200) for Q in (6, 8, 11)] == pytest.approx([19.70, 28.67, 50.0], abs=0.01)
    assert [factors.lubrication_factor(nu) for nu in (10, 100, 300, 900)] == pytest.approx(
        [0.656, 1.058, 1.344, 1.5], abs=1e-3
    )
    assert [factors.advised_viscosity(v, "continuous") for v in (0.5, 3, 30)] == [150, 60, 20]
    assert [sizing.lewis_factor(z) for z in (10, 30, 300)] == pytest.approx([0.201, 0.358, 0.471])


def test_the_helical_rack_of_the_tool_with_the_true_pi():
    rack = rack_set(
        HelicalPitch(module=2, helix_angle=30), Gear(teeth=26, face_width=30), Rack(length=700, pitch_line_height=7)
    )
    assert (rack.m_t, rack.p_t, rack.p_bn) == pytest.approx((2.309401, 7.255197, 5.904263), abs=1e-6)
    assert (rack.rack_teeth, rack.rack_depth, rack.rack_backing) == (96, 4.5, 4.5)
    assert list(teeth_for_diameter(60, 2, 30)) == [25, 26]


def test_the_form_cutter_and_the_width_of_a_helical_gear():
    pair = cylindrical_pair(
        Mesh(module=2, helix_angle=30), Gear(teeth=25, face_width=40), Gear(teeth=100, face_width=40)
    )
    assert inspect(pair).z_cutter.pinion == pytest.approx(38.49, abs=0.005)
    assert inspect(pair).cutter_number == (6, 8)
    at_25 = cylindrical_pair(Mesh(module=1, helix_angle=25), Gear(teeth=25, face_width=9), Gear(teeth=40, face_width=9))
    assert at_25.p_x == pytest.approx(7.434, abs=1e-3)


def test_the_rule_for_a_worms_diameter_is_in_inches():
    assert usual_worm_diameters(125) == pytest.approx((34, 60), abs=0.5)
