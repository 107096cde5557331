import tracemalloc

import numpy as np
import pytest
from scipy.integrate import dblquad

import gearlib
from gearlib import InputError, study_worm_contact
from gearlib.studies import cache
from gearlib.worm import half_space
from gearlib.worm.contact import Compliance, share_load
from tests.helpers import changed, codes

E = 77893.0


def contact(name="worm_test_a", **changes):
    return study_worm_contact(changed(name, {f"worm_contact.{key}": value for key, value in changes.items()}))


def pressed(x, y, gaps, force):
    """The pressures and the approach of a flat grid of cells."""
    a, b = x[1] - x[0], y[1] - y[0]
    x, y = (grid.ravel() for grid in np.meshgrid(x, y, indexing="ij"))
    edges = np.array([a + 0 * x, 0 * x, 0 * x])
    local = half_space.compliance(np.array([x, y, 0 * x]), edges, np.full(x.size, a * b), E)
    compliance, g = Compliance(local, np.zeros((1, x.size, 1)), E), gaps(x, y)[None]
    forces, approach = share_load(compliance, g, np.ones(x.size), force, g <= g.min() + 1e-4)
    return forces[0] / (a * b), approach


def test_the_rectangle_integral_against_quadrature():
    expected = dblquad(lambda v, u: 1 / np.hypot(1.3 - u, 0.4 - v), -0.5, 0.5, -0.1, 0.1)[0]
    assert half_space.rectangle_integral(1.3, 0.4, 0.5, 0.1) == pytest.approx(expected, rel=1e-10)


def test_hertz_sphere():
    radius = (3 * 100 * 10 / (4 * E)) ** (1 / 3)
    x = np.linspace(-1.2, 1.2, 21) * radius
    p, approach = pressed(x, x, lambda x, y: (x**2 + y**2) / 20, 100)
    assert p.max() == pytest.approx(150 / (np.pi * radius**2), rel=0.003)
    assert approach == pytest.approx(radius**2 / 10, rel=0.003)


def test_hertz_line():
    p, _ = pressed(np.arange(-20.0, 21), np.linspace(-0.7, 0.7, 21), lambda x, y: y**2 / 73.6, 250 * 41)
    middle = p.reshape(41, 21)[20]
    assert middle.max() == pytest.approx(np.sqrt(middle.sum() * 0.07 * E / (np.pi * 36.8)), rel=0.01)


def test_the_cell_forces_balance_both_torques():
    r = contact()
    flank = r.mesh.flank
    for position in r.cycle:
        t = flank.psi + position.phi + flank.drive.pitch_angle * r.mesh.teeth[:, None]
        x, y, z = r.mesh.worm.place(flank.rho, flank.z, t)
        n_x, n_y, n_z = r.mesh.worm.helicoid.normal(y, z)
        assert abs(np.sum(position.forces * (y * n_z - z * n_y))) == pytest.approx(40e3, rel=1e-3)
        assert np.sum(position.forces * ((125 - y) * n_x + x * n_y)) == pytest.approx(1600e3, rel=2e-3)


@pytest.mark.parametrize("profile", "AINKC")
def test_a_conjugate_pair_has_no_kinematic_error(profile):
    changes = {"worm.profile": profile, "worm.grinding_wheel_diameter": 250, "worm.arc_radius": 24}
    changes |= {"worm_contact.hob_oversize": 0, "worm_contact.rigid": True, "worm_contact.positions": 8}
    assert study_worm_contact(changed("worm_four_start", changes)).kinematic_error <= 0.02


def test_an_oversize_hob_shrinks_the_pattern_and_brings_a_kinematic_error():
    runs = [contact(hob_oversize=size) for size in (0, 0.25, 0.5, 1)]
    assert (np.diff([r.unloaded_area for r in runs]) < 0).all()
    assert [r.kinematic_error for r in runs] == pytest.approx([0, 1.2, 2.3, 4.4], abs=0.3)  # a second implementation


def test_the_hands_mirror():
    errors = {"worm_contact.wheel_offset": 0.1, "worm_contact.shaft_angle_error": 0.05, "worm_contact.positions": 8}
    mirrored = errors | {"worm_contact.wheel_offset": -0.1, "worm_contact.shaft_angle_error": -0.05}
    right = study_worm_contact(changed("worm_four_start", errors))
    left = study_worm_contact(changed("worm_four_start", mirrored | {"mesh.hand": "left"}))
    maps = [r.mesh.flank.as_map(r.highest, 0) for r in (right, left)]
    assert maps[0] == pytest.approx(maps[1][::-1], abs=0.5)
    assert maps[0] != pytest.approx(maps[1], abs=50)


def test_the_mean_and_the_peak_converge_while_the_edge_does_not():
    coarse, middle, fine = (contact(cell_width=w, cell_height=h) for w, h in ((3, 0.3), (1.5, 0.2), (1, 0.12)))
    assert [coarse.p_mean, middle.p_mean] == pytest.approx([fine.p_mean] * 2, rel=0.03)
    assert middle.p_max == pytest.approx(fine.p_max, rel=0.06)
    assert middle.approach == pytest.approx(fine.approach, rel=0.01)
    assert fine.p_edge > 1.3 * coarse.p_edge > 1.5 * fine.p_max


def test_a_ground_set_runs_and_a_misplaced_wheel_warns():
    ground = contact("worm_ground_2_25")
    assert ground.contact_area == pytest.approx(ground.unloaded_area, abs=2)
    assert "coarse_mesh" not in codes(ground)
    assert "coarse_mesh" in codes(contact("worm_ground_2_25", positions=8))
    assert "edge_contact" in codes(contact(wheel_offset=0.5))


@pytest.mark.parametrize("size", [0.001, 0.05])
def test_an_oversized_mesh_is_refused_before_memory_is_taken(size):
    tracemalloc.start()
    with pytest.raises(InputError, match="Enlarge cell_width"):
        contact(cell_width=size, cell_height=size)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6


@pytest.mark.parametrize("damage", [lambda b: b[:100], lambda b: b"", lambda b: b[:300] + b"\xff" * 8 + b[308:], None])
def test_a_damaged_or_stale_cache_is_rebuilt(damage, tmp_path, monkeypatch):
    monkeypatch.setenv("GEARLIB_CACHE", str(tmp_path))
    cache.cached("other", lambda: [np.zeros(99)])
    stale = next(tmp_path.iterdir()).replace(tmp_path.parent / "stale").read_bytes()
    cache.cached("key", lambda: [np.ones(99)])
    assert cache.cached("key", lambda: 1 / 0)[0].sum() == 99
    (entry,) = tmp_path.iterdir()
    entry.write_bytes(damage(entry.read_bytes()) if damage else stale)
    assert cache.cached("key", lambda: [np.full(99, 2.0)])[0].sum() == 198


def test_method_b_is_near_the_formula_that_was_fitted_to_it():
    """Method C of ISO/TR 14521 is a fit to method B, for the usual width and rim."""
    case = gearlib.load_case("worm_reducer", {"worm_contact.rigid": True, "worm_contact.positions": 4})
    assert gearlib.study_worm_contact(case).sigma_Hm == pytest.approx(
        gearlib.study_worm_rating(case).sigma_Hm, rel=0.05
    )


def test_the_limits_of_breakage_and_of_worn_mass_bound_the_wear():
    """Equations I.20 to I.22, by hand: 41 flanks of 2 · 4 · 36 · asin(30 / 44) / (cos 12.53° cos 20°) mm²."""
    case = gearlib.load_case("worm_reducer")
    by_mass = gearlib.study_worm_rating(case.with_values({"worm_rating.mass_loss": "20 g"}))
    assert by_mass.delta_Wlim == pytest.approx(20 / 8.8e-3 / (41 * 235.5), rel=0.002)
    by_breakage = gearlib.study_worm_rating(case.with_values({"worm_rating.thickness_loss": 0.3}))
    assert by_breakage.delta_Wlim == pytest.approx(0.3 * 0.9762, rel=0.001) and by_breakage.S_W < 1
