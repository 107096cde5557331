"""Each profile against its own definition, and the envelope against closed forms."""

import numpy as np
import pytest
from scipy.optimize import minimize

from gearlib import study_geometry
from gearlib.worm.envelope import envelope
from gearlib.worm.flank import Drive, meshed_flank
from gearlib.worm.profiles import base_radius, helicoid
from tests.helpers import changed

TOOLS = {"worm.grinding_wheel_diameter": 250, "worm.arc_radius": 24}


def drive(name="worm_four_start", **changes):
    return Drive.of(study_geometry(changed(name, changes)))


def thread(profile):
    return drive().worm._replace(profile=profile, grinding_radius=125.0, arc_radius=24.0)


def bend(x, y):
    return np.abs(y - np.polyval(np.polyfit(x, y, 1), x)).max()


def test_profile_a_is_straight_in_the_axial_plane():
    y = np.linspace(18, 26, 30)
    assert helicoid(thread("A")).X(y, 0 * y) == pytest.approx(-(y - 22) * np.tan(thread("A").alpha_x), abs=1e-9)


def test_profile_i_is_straight_in_a_plane_tangent_to_its_base_cylinder():
    worm = thread("I")
    r_b = base_radius(worm)
    y = np.sqrt(np.linspace(18.5, 26, 30) ** 2 - r_b**2)
    assert min(bend(y, helicoid(worm).X(y, side * r_b + 0 * y)) for side in (1, -1)) < 1e-6
    assert bend(y, helicoid(worm).X(y, 0 * y)) > 0.01


def test_profile_n_is_straight_in_the_normal_plane_of_the_space():
    worm, y = thread("N"), np.linspace(18, 25.5, 30)
    offset = -np.pi * worm.m_x * worm.gamma.cos / 4 - (y - worm.r_m) * worm.alpha_n.tan
    assert np.ptp(offset * worm.gamma.cos - helicoid(worm).X(y, -offset * worm.gamma.sin)) < 1e-6


@pytest.mark.parametrize("profile", "KC")
def test_each_circle_of_the_grinding_wheel_grazes_the_flank(profile):
    """Independent of the equation of meshing: the least distance is found by a search."""
    worm = thread(profile)
    flank, gamma, alpha, centre = helicoid(worm), worm.gamma, worm.alpha_n, worm.r_f + worm.grinding_radius

    def clearance(turn, height):
        rise, side = height - worm.r_m, -np.pi * worm.m_x * gamma.cos / 4
        if profile == "K":
            side -= rise * alpha.tan
        else:
            side += 24 * alpha.cos - np.sqrt(24**2 - (rise - 24 * alpha.sin) ** 2)
        along, y = (centre - height) * np.sin(turn[0]), centre - (centre - height) * np.cos(turn[0])
        return side * gamma.cos + along * gamma.sin - flank.X(y, along * gamma.cos - side * gamma.sin)

    least = [minimize(clearance, [0.0], (height,), "Nelder-Mead", tol=1e-10).fun for height in np.linspace(18, 25, 8)]
    assert np.ptp(least) < 1e-5


def test_the_wheel_of_an_a_worm_is_an_involute_in_its_median_plane():
    set_a, rho = drive("worm_test_a"), np.linspace(95.5, 103.5, 20)
    pressure = np.arccos(set_a.r_2 * np.cos(set_a.worm.alpha_x) / rho)
    psi = envelope(set_a.setting(), rho, 0 * rho).psi
    assert np.ptp(psi - (np.tan(pressure) - pressure)) * set_a.r_2 < 1e-8


@pytest.mark.parametrize("profile", "AINKC")
def test_the_equation_of_meshing_holds_on_every_cell(profile):
    flank = meshed_flank(drive(**TOOLS, **{"worm.profile": profile}), (1.5, 0.3))
    assert np.abs(flank.motion.meshing / flank.motion.v_g).max() < 1e-5


def test_the_pitch_point_has_the_closed_form_kinematics():
    from gearlib.worm.envelope import kinematics

    set_a = drive("worm_test_a")
    rho, z, sine = np.array([set_a.r_2]), np.zeros(1), np.sin(set_a.worm.alpha_x)
    motion = kinematics(set_a.setting(), rho, z, envelope(set_a.setting(), rho, z))
    assert motion.v_g == pytest.approx(np.hypot(26, set_a.worm.P))
    assert motion.u_1 == pytest.approx(0, abs=1e-4)
    assert abs(motion.u_2) == pytest.approx(set_a.worm.P * sine, rel=1e-3)
    assert motion.radius == pytest.approx(set_a.r_2 * sine, rel=0.01)
