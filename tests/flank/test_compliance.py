"""One tooth against finite elements in plane strain, and the mesh against ISO 6336-1."""

import numpy as np
import pytest
from matplotlib.path import Path as Polygon
from scipy.spatial import Delaunay, KDTree
from skfem import Basis, ElementTriP2, ElementVector, MeshTri, condense, solve
from skfem.models.elasticity import lame_parameters, linear_elasticity

import gearlib
from gearlib.contact.compliance import tooth_at
from gearlib.contact.solver import share_load
from gearlib.studies.contact import mounted_of
from tests.flank.pairs import pair


def by_finite_elements(gears, radii):
    """In µm per N/mm, at the point where the load crosses the centre line. The bore, at r_f / 1.4, is clamped."""
    z, r_b, bore = gears.z.pinion, gears.d_b.pinion / 2, gears.d_f.pinion / 2 / 1.4
    fine, coarse = (gearlib.geometry.gear_outlines(gears, points).pinion for points in (16, 4))
    is_near = [abs(np.angle(outline)) < 3 * np.pi / z for outline in (fine, coarse)]
    rim = np.r_[fine[is_near[0]], coarse[~is_near[1]]]
    polygon = Polygon(np.c_[coarse.real, coarse.imag])
    near_polygon = Polygon(np.c_[fine.real, fine.imag])

    def within(points):
        xy = np.c_[points.real, points.imag]
        is_fine = abs(np.angle(points)) < 3 * np.pi / z
        return np.where(is_fine, near_polygon.contains_points(xy), polygon.contains_points(xy)) & (abs(points) > bore)

    def grid(step, centre, half):
        line = np.arange(-half, half, step)
        return centre + (line + 1j * line[:, None]).ravel()

    wide = grid(0.7, 0, z / 2)
    inner = np.r_[grid(0.15, z / 2 - 1.5, 3), wide[np.maximum(abs(wide.real - z / 2 + 1.5), abs(wide.imag)) > 3.3]]
    edges = np.r_[rim, bore * np.exp(2j * np.pi * np.arange(4 * z) / (4 * z))]
    apart = KDTree(np.c_[edges.real, edges.imag]).query(np.c_[inner.real, inner.imag])[0] > 0.1
    points = np.r_[edges, inner[within(inner) & apart]]
    triangles = Delaunay(np.c_[points.real, points.imag]).simplices
    sides = points[triangles[:, 1:]] - points[triangles[:, :1]]
    has_area = abs((sides[:, 0].conj() * sides[:, 1]).imag) > 1e-9
    mesh = MeshTri(
        np.array([points.real, points.imag]), triangles[within(points[triangles].mean(axis=1)) & has_area].T.copy()
    )
    basis = Basis(mesh.remove_unused_nodes(), ElementVector(ElementTriP2()))
    stiffness = linear_elasticity(*lame_parameters(206_000, 0.3)).assemble(basis)
    clamped = basis.get_dofs(lambda x: np.hypot(*x) < bore + 1e-6)
    scalar = basis.with_element(ElementTriP2())

    def along(point, direction):
        weights, vector = scalar.probes(np.array([[point.real], [point.imag]])).toarray()[0], np.zeros(basis.N)
        for dofs, part in zip(basis.split_indices(), (direction.real, direction.imag), strict=True):
            vector[dofs] = weights * part
        return vector

    for R in radii:
        alpha = np.arccos(r_b / R)
        psi = np.pi / (2 * z) + np.tan(np.radians(20)) - np.radians(20) - np.tan(alpha) + alpha
        direction = -np.exp(1j * (np.pi / 2 - alpha + psi))
        load = along(R * np.exp(1j * psi) + 0.02 * direction, direction)
        yield 1000 * along(complex(r_b / np.cos(alpha - psi)), direction) @ solve(*condense(stiffness, load, D=clamped))


@pytest.mark.parametrize(
    ("z", "radii", "printed"), [(17, (8.0023, 8.5), (0.01626, 0.02226)), (43, (21.5, 22.4434), (0.02085, 0.05411))]
)
def test_a_tooth_gives_way_as_finite_elements_do(z, radii, printed):
    """The printed values are those of the git-akai/gearcalc project's own finite elements."""
    gears = gearlib.study_geometry(pair(1, (z, 43), 10))
    ours = np.array(list(by_finite_elements(gears, radii)))
    assert ours == pytest.approx(printed, rel=0.03)
    tooth = tooth_at(gears, 0, np.array(radii) - z / 2, 206_000, 0.3)
    ratio = (tooth.bending + tooth.body) / ours
    assert np.all((ratio > 0.95) & (ratio < (1.25 if z < 20 else 1.03)))


@pytest.mark.parametrize(
    ("m", "z", "beta", "x", "b"),
    [
        *[(1, (17, 43), 0, (0, 0), 10), (3, (50, 50), 0, (0, 0), 20), (4.5, (16, 24), 0, (0.1817, 0.1715), 14)],
        *[(2, (62, 62), 0, (0, 0), 20), (2, (25, 100), 0, (0, 0), 20), (2, (20, 60), 0, (0.5, 0), 20)],
        *[(2, (30, 90), 0, (0.5, 0.5), 20), (2, (40, 150), 0, (0, 0), 20), (3.5, (20, 30), 15, (0.1809, 0.0891), 23)],
        *[(8, (17, 103), 15.8, (0.145, 0), 100), (3, (30, 70), 30, (0, 0), 40)],
    ],
)
def test_the_single_and_the_mesh_stiffness_are_near_those_of_iso(m, z, beta, x, b):
    torque = 300 * b * m * z[0] / np.cos(np.radians(beta)) / 2000
    case = pair(m, z, b, beta, x, load__torque=torque, contact={"stiffness_factor": 1, "positions": 96})
    iso, field = gearlib.study_iso6336(case, capacity=False), mounted_of(case).field
    w = 2000 * torque / iso.pair.d_b.pinion / b
    flattening = field.compliance.of_flanks(field.on_flank, w)
    assert 1 / (field.structural + flattening).min() == pytest.approx(iso.c_prime / 0.8, rel=0.06)
    plain = share_load(field.structural, flattening, 1e6 * ~field.inside, w * field.y.size, 0.0)
    assert np.mean(w / plain.approach) == pytest.approx(iso.c_gamma_alpha / 0.8, rel=0.08)


@pytest.mark.parametrize(
    ("b", "peaks"),
    [(5, (1.719, 3.195, 1.426, 1.500)), (10, (1.608, 2.866, 1.297, 1.375)), (20, (1.544, 2.698, 1.245, 1.334))],
)
def test_coupled_slices_meet_the_three_dimensional_elements_that_they_were_calibrated_on(b, peaks):
    y = (np.arange(40) + 0.5) / 40 - 0.5
    gaps = np.array([6 * y, 20 * y, 16 * y**2, 16 * y**2 + 6 * y])[:, None]
    loads = share_load(np.array(2 * (0.010483 + 0.011901)), np.array(0.018524), gaps, 4000, (1.4 * 40 / b) ** 2)
    assert loads.w.max(axis=(1, 2)) / 100 == pytest.approx(peaks, rel=0.075 if b == 5 else 0.026)
