"""A mesh of cells fixed on the wheel's flank and shared by all its teeth, so that wear needs no transfer."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearlib.errors import InputError
from gearlib.geometry.worm_sheet import WormSet
from gearlib.numerics import Array, Mask, Num
from gearlib.worm.envelope import Kinematics, Setting, envelope, kinematics
from gearlib.worm.profiles import Thread, helicoid

MOST_CELLS = 9000  # the dense matrix of their compliances then takes 320 MB


class Blank(NamedTuple):
    a: float
    width: float
    outside_radius: float
    throat_radius: float
    teeth: int

    def tip(self, z: Num) -> Num:
        return np.minimum(self.outside_radius, self.a - np.sqrt(np.maximum(self.throat_radius**2 - z**2, 0)))

    def root(self, z: Num, hob_tip: float) -> Num:
        return self.a - np.sqrt(np.maximum(hob_tip**2 - z**2, 0))


class Drive(NamedTuple):
    """A set as drawn: its worm, the hob of the same thread with longer teeth, and the wheel's blank."""

    worm: Thread
    hob: Thread
    blank: Blank
    r_2: float
    worm_length: float

    @classmethod
    def of(cls, worms: WormSet) -> "Drive":
        if worms.shape:
            raise InputError("worm_contact", "takes one design at a time, not arrays")
        given, m_x = worms.worm, float(worms.m_x)
        r_m, r_f, r_a = (float(d[0]) / 2 for d in (worms.d, worms.d_f, worms.d_a))
        thread = Thread(
            given.profile,
            r_m,
            r_f,
            r_a,
            float(worms.p_z) / (2 * np.pi),
            1 if worms.mesh.hand == "right" else -1,
            m_x,
            float(np.radians(worms.alpha_x)),
            float(given.grinding_wheel_diameter or 0) / 2,
            float(given.arc_radius or 0),
        )
        blank = Blank(float(worms.a), float(worms.b.wheel), float(worms.d_e2) / 2, float(worms.r_g), int(worms.z.wheel))
        hob = thread._replace(r_a=float(worms.a - worms.d_f.wheel / 2))
        return cls(thread, hob, blank, float(worms.d.wheel) / 2, float(given.length or np.inf))

    @property
    def pitch_angle(self) -> float:
        return 2 * np.pi / self.blank.teeth

    def setting(self, oversize: float = 0.0, offset: float = 0.0, tilt: float = 0.0) -> Setting:
        """The hob, with the same lead on a radius larger by `oversize`."""
        hob = self.hob._replace(r_m=self.hob.r_m + oversize, r_f=self.hob.r_f + oversize, r_a=self.hob.r_a + oversize)
        return Setting(helicoid(hob), self.blank.a + oversize, self.r_2, offset, tilt)


@dataclass(frozen=True, eq=False)
class Flank:
    """Arrays have one value per cell, column by column. The root's fillet has no cells."""

    drive: Drive
    z_edges: Array
    rho_edges: Array
    inside: Mask  # which cells of the rectangle of columns and rows exist
    z: Array
    rho: Array
    psi: Array  # as cut
    phi: Array  # the wheel angle at which an ideal worm touches it
    r: Array  # and the worm's radius that does
    motion: Kinematics
    whole: int  # cells that the flank would have from tip to root, with its fillet

    @property
    def cell(self) -> tuple[float, float]:
        return float(self.z_edges[1] - self.z_edges[0]), float(self.rho_edges[1] - self.rho_edges[0])

    @cached_property
    def column(self) -> Num:
        return np.unique(np.nonzero(self.inside)[0], return_inverse=True)[1]

    @cached_property
    def column_starts(self) -> Num:
        return np.flatnonzero(np.diff(self.column, prepend=-1))

    @cached_property
    def reached(self) -> Mask:
        return self.r <= self.drive.worm.r_a

    @cached_property
    def tangents(self) -> tuple[Array, Array]:
        """A cell's two edges, as vectors at its moment of contact."""
        t, normal = self.psi + self.phi, self.motion.normal
        radial, forward = np.array([np.sin(t), -np.cos(t), 0 * t]), np.array([np.cos(t), np.sin(t), 0 * t])
        axial = np.array([0 * t, 0 * t, 1 + 0 * t])
        on_flank = (
            way - forward * (way * normal).sum(axis=0) / (forward * normal).sum(axis=0) for way in (axial, radial)
        )
        along_z, along_rho = (size * way for size, way in zip(self.cell, on_flank, strict=True))
        return along_z, along_rho

    @cached_property
    def area(self) -> Array:
        return np.asarray(np.linalg.norm(np.cross(*self.tangents, axis=0), axis=0))

    def cut_by(self, hob: Setting) -> "Flank":
        """Another hob moves the cells so little that it changes their gaps, but not their compliance."""
        return replace(self, psi=envelope(hob, self.rho, self.z).psi_cut)

    def share(self, cells: Mask) -> float:
        """In per cent of the flank from the wheel's tip down to the hob's, as Jbily counts it."""
        return float(100 * np.count_nonzero(cells) / self.whole)

    def as_map(self, values: Num, outside: float = np.nan) -> Array:
        grid = np.full(self.inside.shape, float(outside))
        grid[self.inside] = values
        return grid

    def interior(self, intact: Mask = True) -> Mask:
        """The cells at least a fifth of a module from any edge, where the pressure of a sharp edge has died away."""
        return self._interior_when_new if np.all(intact) else self._interior(intact)

    @cached_property
    def _interior_when_new(self) -> Mask:
        return self._interior(True)

    def _interior(self, intact: Mask) -> Mask:
        from scipy.ndimage import distance_transform_edt

        solid = np.pad(self.as_map(self.reached & intact, 0), 1)
        distance = distance_transform_edt(solid, sampling=self.cell)[1:-1, 1:-1][self.inside]
        across = np.pad(solid, ((1, 1), (0, 0)))
        beside_edge = (across[:-2] * across[2:] == 0)[1:-1, 1:-1][self.inside]
        return (distance >= 0.2 * self.drive.worm.m_x + self.cell[1] / 2) & ~beside_edge


def meshed_flank(drive: Drive, cell: tuple[float, float]) -> Flank:
    """As the ideal hob cuts it. `cell` is the wanted width along z and height along ρ."""
    blank, ideal = drive.blank, drive.setting()
    low = blank.a - drive.hob.r_a
    counts = np.maximum(np.round([blank.width / cell[0], (blank.outside_radius - low) / cell[1]]), 2)
    between = np.linspace(-0.5, 0.5, 101) * blank.width
    cells = counts[0] * np.maximum(blank.tip(between) - blank.root(between, drive.hob.r_a), 0).mean() / cell[1]
    if cells > 1.15 * MOST_CELLS or counts.prod() > 40 * MOST_CELLS:
        raise _too_fine(cells)
    z_edges = np.linspace(-blank.width / 2, blank.width / 2, int(counts[0]) + 1)
    rho_edges = np.linspace(low, blank.outside_radius, int(counts[1]) + 1)
    z, rho = np.meshgrid(*((edges[1:] + edges[:-1]) / 2 for edges in (z_edges, rho_edges)), indexing="ij")
    inside = (rho < blank.tip(z)) & (rho > blank.root(z, drive.hob.r_a))
    z, rho = z[inside], rho[inside]
    nominal = envelope(ideal, rho, z)
    # A point exists on the flank if the hob's flank touches it, and its tip does not cut it away.
    kept = (nominal.r <= drive.hob.r_a) & (nominal.psi_cut < nominal.psi + 1e-9)
    if kept.sum() > MOST_CELLS:
        raise _too_fine(kept.sum())
    if (kept & (nominal.r <= drive.worm.r_a)).sum() < 20:
        raise InputError(
            "worm_contact.cell_height",
            "too few cells lie on the active flank. Make them smaller, or check the wheel's sizes",
        )
    inside[inside] = kept
    z, rho, nominal = z[kept], rho[kept], type(nominal)(*(values[kept] for values in nominal))
    motion = kinematics(ideal, rho, z, nominal)
    phi = nominal.t - nominal.psi
    return Flank(drive, z_edges, rho_edges, inside, z, rho, nominal.psi_cut, phi, nominal.r, motion, kept.size)


def _too_fine(cells: float) -> InputError:
    reason = "about {cells} cells would need {size} GB; the limit is {most} cells. Enlarge cell_width or cell_height"
    return InputError(
        "worm_contact.cell_height", reason, cells=round(cells), size=round(4e-9 * float(cells) ** 2, 1), most=MOST_CELLS
    )
