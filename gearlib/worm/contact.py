"""The sharing of load over all teeth in mesh, by the compatibility of displacements.

With forces f on the cells, their gaps g and the worm's approach d along its axis:
C f + n_x (g − d) ≥ 0, equal wherever f > 0, and Σ n_x f is the axial force.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearlib.errors import Findings, InputError
from gearlib.numerics import Array, Mask, Num, blocks
from gearlib.worm import bending, half_space
from gearlib.worm.envelope import Setting
from gearlib.worm.flank import Flank

_FAR = 1e3  # the gap of a cell that the worm cannot reach


class Compliance(NamedTuple):
    """`local` acts within one tooth. `shared` [tooth, cell, mode] is a factor of what acts across teeth."""

    local: Array
    shared: Array
    E_contact: float


def teeth_in_mesh(flank: Flank) -> Array:
    """The teeth that can come near the worm while the wheel turns by one pitch."""
    phi = flank.phi[flank.reached] / flank.drive.pitch_angle
    return np.arange(np.floor(phi.min() - 0.3), np.ceil(phi.max() + 0.3))


def assembled(
    flank: Flank, E_contact: float, flexing: bending.Bending | None, worm_shaft: float, wheel_shaft: float
) -> Compliance:
    """The shafts are given by their give at mid-span, in mm/N."""
    local, teeth = half_space.flank_compliance(flank, E_contact), teeth_in_mesh(flank).size
    n_x, n_y, n_z = flank.motion.normal
    shafts = np.column_stack(
        [n_y * np.sqrt(worm_shaft + wheel_shaft), n_z * np.sqrt(worm_shaft), n_x * np.sqrt(wheel_shaft)]
    )
    shared = np.repeat(shafts[None], teeth, axis=0)
    if flexing is not None:
        thread = bending.worm_factor(flexing, flank)
        for rows in blocks(len(local), 512):
            local[rows] += thread[rows] @ thread.T
        shared = np.concatenate([shared, bending.wheel_factor(flexing, flank, teeth)], axis=2)
    return Compliance(local, shared, E_contact)


def share_load(compliance: Compliance, gaps: Array, n_x: Array, force: float, start: Mask) -> tuple[Array, float]:
    """The forces [tooth, cell] and the approach, by an active set that begins as `start`."""
    from scipy.linalg.blas import dsyrk
    from scipy.linalg.lapack import dposv
    from scipy.sparse import csr_array

    active, seen = start.copy(), set()
    for _ in range(300):
        tooth, cell = np.nonzero(active)
        shared = compliance.shared[tooth, cell]
        matrix = dsyrk(1.0, shared.T, trans=1, lower=1)  # one triangle is all that Cholesky's method reads
        ends = tooth.searchsorted(np.arange(len(gaps) + 1))
        for span in itertools.starmap(slice, itertools.pairwise(ends)):
            matrix.T[span, span] += compliance.local.take(cell[span, None] * n_x.size + cell[span])
        sides = np.column_stack([n_x[cell], n_x[cell] * gaps[tooth, cell]])
        _, solved, failed = dposv(matrix, sides, lower=1, overwrite_a=1)
        if failed:
            break
        per_approach, per_gap = solved.T
        approach = (force + n_x[cell] @ per_gap) / (n_x[cell] @ per_approach)
        f = approach * per_approach - per_gap

        clearance = n_x * (gaps - approach) + csr_array((f, cell, ends), gaps.shape) @ compliance.local
        near = np.nonzero((clearance < 0.1 * approach) & ~active)
        entering = clearance[near] + compliance.shared[near] @ (f @ shared) < -1e-9 * approach
        if (f >= 0).all() and not entering.any():
            forces = np.zeros(gaps.shape)
            forces[tooth, cell] = f
            return forces, float(approach)
        state = active.tobytes()
        active[tooth[f < 0], cell[f < 0]] = False
        if state not in seen or (f >= 0).all():  # a set that comes round again only loses cells
            active[near[0][entering], near[1][entering]] = True
        seen.add(state)
    raise InputError("worm_contact", "the contact did not converge. Try other cell sizes")


class Position(NamedTuple):
    phi: float
    error: float  # the smallest gap without load, along the worm's axis
    approach: float
    forces: Array  # [tooth, cell]


@dataclass(frozen=True, eq=False)
class LoadedMesh:
    flank: Flank
    worm: Setting
    compliance: Compliance
    axial_force: float

    @cached_property
    def teeth(self) -> Array:
        return teeth_in_mesh(self.flank)

    def angles(self, count: int, shift: float = 0.0) -> Array:
        return (np.arange(count) + shift) * self.flank.drive.pitch_angle / count

    def gaps(self, psi: Array, phi: float) -> Array:
        """[tooth, cell], along the worm's axis."""
        flank, drive = self.flank, self.flank.drive
        turned = phi + drive.pitch_angle * self.teeth[:, None]
        x, y, z = self.worm.place(flank.rho, flank.z, psi + turned)
        within = (y * y + z * z <= drive.worm.r_a**2) & (abs(x) <= drive.worm_length / 2)
        gaps = np.full(x.shape, _FAR)
        gaps[within] = (x - drive.r_2 * turned)[within] - self.worm.helicoid.X(y[within], z[within])
        if not within.any():
            raise InputError(
                "worm_contact", "the worm does not reach the wheel's flank. Check its length and the mounting errors"
            )
        return gaps

    def unloaded(self, psi: Array, count: int) -> tuple[Array, Array]:
        """The kinematic error at each position, and the least gap that each cell has at any of them."""
        errors, least = [], np.full(psi.size, _FAR)
        for phi in self.angles(count):
            gaps = self.gaps(psi, phi)
            errors.append(gaps.min())
            least = np.minimum(least, (gaps - errors[-1]).min(axis=0))
        return np.array(errors), least * self.flank.motion.normal[0]

    def cycle(self, psi: Array, count: int, shift: float = 0.0) -> Iterator[Position]:
        """The loaded positions through one pitch of the wheel."""
        flank, n_x = self.flank, self.flank.motion.normal[0]
        approach, forces = 0.003 * flank.drive.worm.m_x, None
        for phi in self.angles(count, shift):
            gaps = self.gaps(psi, phi)
            error = float(gaps.min())
            gaps -= error
            lowest = np.minimum.reduceat(gaps, flank.column_starts, axis=1)[:, flank.column]
            if forces is None:
                start = (lowest < 0.4 * approach) & (gaps - lowest < 0.08 * approach)
            else:  # Hertz: a line load w closes the gaps up to 2 w / (π E); a little more saves passes
                closed = 0.8 * self.line_loads(forces) / self.compliance.E_contact
                start = ((gaps - lowest < closed) & (lowest < approach)) | (gaps == 0)
            forces, approach = share_load(self.compliance, gaps, n_x, self.axial_force, start)
            yield Position(float(phi), error, approach, forces)

    def line_loads(self, forces: Array) -> Array:
        """For each cell, the load of its column on its tooth, per length of the line of contact."""
        flank = self.flank
        per_column = np.add.reduceat(forces, flank.column_starts, axis=1)[:, flank.column]
        return np.asarray(per_column * np.maximum(flank.motion.line_slope, 0.2) / flank.cell[0])


class Pressures(NamedTuple):
    """Of the highest pressure that each cell sees. `edge` grows without bound as the cells shrink; `peak` does not."""

    area: float  # per cent of the flank
    mean: float
    p95: float
    peak: float  # NaN if the edges carry so much that it would be below the mean
    edge: float
    visits: float  # positions at which a loaded cell is loaded; near 1, the contact jumps over cells
    above_mean: float  # per cent of the flank


def pressure_figures(flank: Flank, forces: Array, intact: Mask = True) -> Pressures:
    """`forces` has a row for each tooth at each position."""
    highest = forces.max(axis=0) / flank.area
    touched: Num = highest[highest > 0]
    peak = highest[flank.interior(intact)].max(initial=0)
    peak = peak if peak >= touched.mean() else np.nan
    visits = np.count_nonzero(forces) / touched.size
    area = flank.share(highest > 0)
    above = flank.share(highest > touched.mean())
    return Pressures(area, touched.mean(), np.percentile(touched, 95), peak, touched.max(), visits, above)


def warn_of_few_positions(findings: Findings, figures: Pressures, table: str) -> None:
    message = (
        "The contact jumps over cells between positions, so its area and mean are too low. Raise {table}.positions."
    )
    findings.warn(figures.visits < 1.3, "coarse_mesh", message, table=table)
