"""The local give of two elastic bodies, as half-spaces (Boussinesq, Love)."""

import numpy as np

from gearlib.numerics import Array, Num, blocks
from gearlib.worm.flank import Flank

_NEAR = 6  # cell lengths, beyond which a cell acts as a point


def rectangle_integral(x: Num, y: Num, a: Num, b: Num) -> Num:
    """∬ dA / distance over a rectangle of half-sides a and b, seen from (x, y)."""

    def corner(u: Num, v: Num) -> Num:
        return u * np.arcsinh(v / (abs(u) + 1e-300)) + v * np.arcsinh(u / (abs(v) + 1e-300))

    return corner(x + a, y + b) - corner(x - a, y + b) - corner(x + a, y - b) + corner(x - a, y - b)


def compliance(centres: Array, long_edges: Array, areas: Array, E_contact: float) -> Array:
    """The approach at each cell under a unit force on each other, in mm/N. Vectors are in columns."""
    count, lengths = areas.size, np.linalg.norm(long_edges, axis=0)
    matrix: Array = np.empty((count, count), np.float32)  # seven digits are plenty, and are read twice as fast
    for rows in blocks(count, 256):
        apart = centres[:, None, :] - centres[:, rows, None]
        distance = np.sqrt(np.einsum("kij,kij->ij", apart, apart))
        near = np.nonzero(distance < _NEAR * np.maximum(lengths, areas / lengths)[rows, None])
        source = near[0] + rows.start
        x = np.einsum("ki,ki->i", apart[:, near[0], near[1]], long_edges[:, source]) / lengths[source]
        y = np.sqrt(np.maximum(distance[near] ** 2 - x**2, 0))
        matrix[rows] = 1 / np.maximum(distance, 1e-30)
        matrix[rows][near] = (
            rectangle_integral(x, y, lengths[source] / 2, areas[source] / lengths[source] / 2) / areas[source]
        )
    for rows in blocks(count, 256):  # symmetrised in place, since a second matrix might not fit
        mean = (matrix[rows, rows.start :] + matrix[rows.start :, rows].T) / (2 * np.pi * E_contact)
        matrix[rows, rows.start :], matrix[rows.start :, rows] = mean, mean.T
    return matrix


def flank_compliance(flank: Flank, E_contact: float) -> Array:
    psi, (x, y, z) = flank.psi, flank.tangents[0]
    centres = np.array([flank.rho * np.sin(psi), -flank.rho * np.cos(psi), flank.z])
    cos, sin = np.cos(flank.phi), np.sin(flank.phi)
    return compliance(centres, np.array([x * cos + y * sin, y * cos - x * sin, z]), flank.area, E_contact)
