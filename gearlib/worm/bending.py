"""The bending of the wheel's teeth and rim, and of the worm's thread and core, by 3-D finite elements.

Every node of a flank is loaded along its normal, once as it is and once with the back of its tooth held. The difference
is the bending alone, since the half-space already gives the local indentation.
"""

from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np

from gearlib.numerics import Array, Num
from gearlib.worm.envelope import envelope
from gearlib.worm.flank import Drive, Flank

VERSION = 1  # of this model; a change makes cached results stale
_THICK, _HIGH, _DEEP, _WIDE, _ROUND = 4, 6, 3, 18, 26  # elements across and up a tooth, under it, and along it
_TEETH = 5
FLANK_NODES = (_HIGH + 1) * (_WIDE + 1), (_HIGH + 1) * (_ROUND + 1)


class Elastic(NamedTuple):
    E: float
    nu: float


class Bending(NamedTuple):
    """Compliances between flank nodes, in mm/N. `wheel[k]` is the give of the tooth k - 2 pitches from the loaded
    one.
    """

    wheel: Array
    worm: Array


def _stiffness(basis: Any, material: Elastic) -> Any:
    """With the three displacements of each node together. scikit-fem's own form is some twenty times slower."""
    from scipy.sparse import coo_array
    from skfem.models.elasticity import lame_parameters

    lam, mu = lame_parameters(*material)
    slopes = np.array([shape[0].grad for shape in basis.basis]).reshape(24, *basis.dx.shape).swapaxes(0, 1)
    products = ((slopes * basis.dx[:, None]) @ slopes.swapaxes(1, 2)).reshape(-1, 8, 3, 8, 3)
    bricks, trace = lam * products + mu * products.swapaxes(2, 4), mu * products.trace(axis1=2, axis2=4)
    for axis in range(3):
        bricks[:, :, axis, :, axis] += trace
    dofs = (3 * basis.element_dofs.T[:, :, None] + np.arange(3)).reshape(-1, 24).astype(np.int32)
    rows, columns = np.broadcast_arrays(dofs[:, :, None], dofs[:, None, :])
    return coo_array((bricks.ravel(), (rows.ravel(), columns.ravel()))).tocsc()


def _solve(nodes: Array, solid: Num, material: Elastic, loaded: int, back: int, read: list[int]) -> Array:
    """`nodes` is a grid [xyz, column, row, slice], clamped along row 0; `solid` marks the [column, row] of its
    bricks.
    """
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu
    from skfem import Basis, ElementHex1, MeshHex

    index: Num = np.arange(nodes[0].size).reshape(nodes.shape[1:])
    corners = MeshHex().p.astype(int)[:, MeshHex().t[:, 0]].T  # in the order that the library expects
    columns, rows, slices = (size - 1 for size in index.shape)
    bricks = np.array([index[i : i + columns, j : j + rows, k : k + slices][solid].ravel() for i, j, k in corners])
    used, bricks = np.unique(bricks, return_inverse=True)
    mesh = MeshHex(np.ascontiguousarray(nodes.reshape(3, -1)[:, used]), bricks.reshape(8, -1))
    stiffness = _stiffness(Basis(mesh, ElementHex1(), intorder=3), material)
    size = stiffness.shape[0]

    def dofs(grid_nodes: Num) -> Num:
        return 3 * used.searchsorted(grid_nodes.ravel()) + np.arange(3)[:, None]

    def unit_loads(column: int) -> Any:
        surface = nodes[:, column, _DEEP:]
        normals = np.cross(np.gradient(surface, axis=1), np.gradient(surface, axis=2), axis=0).reshape(3, -1)
        normals /= np.linalg.norm(normals, axis=0)
        places = (dofs(index[column, _DEEP:]).ravel(), np.tile(np.arange(normals.shape[1]), 3))
        return csc_array((normals.ravel(), places), shape=(size, normals.shape[1]))

    def displacements(held: Num) -> Array:
        free, found = np.setdiff1d(np.arange(size), dofs(held)), np.zeros((size, loads.shape[1]))
        factors = splu(
            stiffness[free][:, free], permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
        )
        found[free] = factors.solve(loads[free].toarray())
        return found

    loads, clamped = unit_loads(loaded), index[:, 0].ravel()
    with ThreadPoolExecutor(2) as pool:
        whole, local = pool.map(displacements, [clamped, np.concatenate([clamped, index[back].ravel()])])
    return np.array([unit_loads(column).T @ (whole - local * (column == loaded)) for column in read])


def _toothed_width(drive: Drive) -> float:
    """Half the width over which the hob leaves teeth of some height."""
    blank = drive.blank
    depth = blank.a - blank.outside_radius + 0.3 * drive.worm.m_x
    return float(min(blank.width / 2, np.sqrt(max(drive.hob.r_a**2 - depth**2, 0))))


def _wheel(drive: Drive, material: Elastic) -> Array:
    blank, m_x, pitch = drive.blank, drive.worm.m_x, drive.pitch_angle
    z = np.linspace(-1, 1, _WIDE + 1) * _toothed_width(drive)
    root, tip = blank.root(z, drive.hob.r_a), blank.tip(z)
    rho = root + np.linspace(0.002, 1, _HIGH + 1)[:, None] * (tip - root)
    front = envelope(drive.setting(), rho.ravel(), np.broadcast_to(z, rho.shape).ravel()).psi_cut.reshape(rho.shape)
    # Half a turn about the line of centres takes one flank into the other.
    thickness = np.clip(pitch / 2 - front[:, ::-1] - front, 0.1 * m_x / rho, 0.97 * pitch)
    inner = max(root.min() - 2 * (tip - root)[_WIDE // 2], 0.3 * root.min())
    under = inner + np.array([0, 0.5, 0.82])[:, None] * (root - inner)
    rho, front, thickness = np.vstack([under, rho]), *(np.vstack([[row[0]] * _DEEP, row]) for row in (front, thickness))
    one_pitch = [front + share * thickness for share in np.linspace(0, 1, _THICK + 1)] + [
        front + (thickness + pitch) / 2
    ]
    psi = np.array([one_pitch[-1] - pitch] + [angle + tooth * pitch for tooth in range(_TEETH) for angle in one_pitch])
    nodes = np.array([rho * np.sin(psi), -rho * np.cos(psi), np.broadcast_to(z, psi.shape)])
    in_tooth = (np.arange(len(psi) - 1) - 1) % len(one_pitch) < _THICK
    fronts = [1 + tooth * len(one_pitch) for tooth in range(_TEETH)]
    middle = fronts[_TEETH // 2]
    return _solve(
        nodes, in_tooth[:, None] | (np.arange(_DEEP + _HIGH) < _DEEP), material, middle, middle + _THICK, fronts
    )


def _wrap(drive: Drive) -> float:
    """Half the angle of thread that is modelled: that in contact, and a radian beyond."""
    return float(np.arctan2(drive.blank.width / 2, drive.blank.a - drive.blank.outside_radius) + 1)


def _worm(drive: Drive, material: Elastic) -> Array:
    worm, pitch = drive.worm, np.pi * drive.worm.m_x
    inner = max(worm.r_f - 1.5 * (worm.r_a - worm.r_f), 0.3 * worm.r_f)
    r = np.r_[inner + np.array([0, 0.5, 0.82]) * (worm.r_f - inner), np.linspace(worm.r_f, worm.r_a, _HIGH + 1)]
    front = drive.setting().helicoid.F(np.maximum(r, worm.r_f))
    thickness = np.maximum(pitch / 2 + 2 * front, 0.1 * worm.m_x)
    shares = np.linspace(0, 1, _THICK + 1)[:, None]
    beside = pitch * np.array([[0.3], [0.9]])
    x = np.vstack([front + beside[::-1], front - shares * thickness, front - thickness - beside])[:, :, None]
    theta = np.linspace(-1, 1, _ROUND + 1) * _wrap(drive)
    nodes = np.array(
        np.broadcast_arrays(x + worm.hand * worm.P * theta, r[:, None] * np.cos(theta), r[:, None] * np.sin(theta))
    )
    in_thread = (np.arange(_THICK + 4) >= 2) & (np.arange(_THICK + 4) < _THICK + 2)
    return np.asarray(
        _solve(nodes, in_thread[:, None] | (np.arange(_DEEP + _HIGH) < _DEEP), material, 2, 2 + _THICK, [2])[0]
    )


def finite_elements(drive: Drive, worm: Elastic, wheel: Elastic) -> Bending:
    import skfem.models.elasticity  # noqa: F401  (two threads must not import it at once)

    with ThreadPoolExecutor(1) as pool:
        thread = pool.submit(_worm, drive, worm)
        return Bending(_wheel(drive, wheel), thread.result())


def _bilinear(row: Array, along: Array, slices: int) -> Array:
    """Weights from the flank nodes to points given as fractions of the tooth's height and length."""

    def hats(fraction: Array, count: int) -> Array:
        return np.asarray(np.maximum(1 - abs(np.clip(fraction, 0, 1)[:, None] * count - np.arange(count + 1)), 0))

    return (hats(row, _HIGH)[:, :, None] * hats(along, slices)[:, None, :]).reshape(row.size, -1)


def _factor(matrix: Array) -> Array:
    """G with G Gᵀ near the matrix, without the modes below 0.2 % of the largest."""
    values, vectors = np.linalg.eigh((matrix + matrix.T) / 2)
    kept = values > 0.002 * values[-1]
    return np.asarray(vectors[:, kept] * np.sqrt(values[kept]))


def wheel_factor(bending: Bending, flank: Flank, teeth: int) -> Array:
    """G [tooth, cell, mode], whose products are the compliances between any cells of any teeth in mesh."""
    drive, size = flank.drive, FLANK_NODES[0]
    root, tip = drive.blank.root(flank.z, drive.hob.r_a), drive.blank.tip(flank.z)
    weights = _bilinear((flank.rho - root) / (tip - root), (flank.z / _toothed_width(drive) + 1) / 2, _WIDE)
    blocks = [
        [bending.wheel[2 + i - j] if abs(i - j) <= 2 else np.zeros((size, size)) for j in range(teeth)]
        for i in range(teeth)
    ]
    return np.asarray(weights @ _factor(np.block(blocks)).reshape(teeth, size, -1))


def worm_factor(bending: Bending, flank: Flank) -> Array:
    """G [cell, mode], for the turn of thread that one tooth meets."""
    worm, (_, y, z) = flank.drive.worm, flank.motion.point
    height, turn = (flank.r - worm.r_f) / (worm.r_a - worm.r_f), (np.arctan2(z, y) / _wrap(flank.drive) + 1) / 2
    return np.asarray(_bilinear(height, turn, _ROUND) @ _factor(bending.worm))
