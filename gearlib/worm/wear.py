"""The wheel's flank worn step by step (Archard), and pitted in between."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gearlib.errors import InputError
from gearlib.numerics import Array, Mask
from gearlib.worm.contact import LoadedMesh, Pressures, pressure_figures
from gearlib.worm.film import Oil, film_thickness, wear_share

MOST_STEPS = 2500
DEEPEST_STEP = 0.01  # mm, after Jbily
ENDURANCE_RANGE = (0.6e6, 11e6)
_GOLDEN = 0.6180339887498949
_RETURN = 8  # steps after which the positions are nearly the same, so that the contact can start from theirs
_MISPLACED = 0.005  # of the load; far less than a row of cells carries


def endurance_pressure(cycles: float) -> float:
    """The pressure in MPa that pits the bronze in these cycles: a fit to six points that Jbily quotes."""
    return float(644.5 * (cycles / 1e6) ** -0.1714)


def endurance_cycles(pressure: float) -> float:
    """The turns in which this pressure pits the bronze, on the same curve."""
    return float(1e6 * (pressure / 644.5) ** (-1 / 0.1714))


class Law(NamedTuple):
    coefficient: float
    hardness: float
    roughness: float
    oil: Oil
    E_contact: float
    worm_speed: float  # rpm


class Stage(NamedTuple):
    """Cycles of wear; or, with a limit, cycles without wear that end with pits wherever the pressure is above it."""

    cycles: float
    limit: float | None = None


class State(NamedTuple):
    """The flank after some turns of the wheel. Lengths are in mm, along the worm's axis except the depth."""

    cycles: float
    depth: Array
    pitted: Mask
    highest: Array  # pressure of each cell
    pressures: Pressures
    backlash: float  # its increase
    errors: Array  # loaded transmission error at each position, less the backlash
    shares: Array  # of the load, [position, tooth]
    play: Array  # increase of the backlash at each position
    film: Array  # in µm, the mean under load of each cell; NaN where there is none
    shift: float  # of the positions, as a share of their spacing


@dataclass
class WearRun:
    """Iterate over `steps`; `history` keeps what is done if that is broken off."""

    mesh: LoadedMesh
    law: Law
    positions: int = 20
    step: float | None = None  # mm per step; by default in proportion to the contact's deflection
    deepest: float = np.inf  # stop at this depth
    history: list[State] = field(default_factory=list)
    stopped: str = ""  # "depth" or "steps"
    step_cycles: float | None = None  # turns per step, in place of `step`

    def steps(self, stages: Sequence[Stage]) -> Iterator[State]:
        flank = self.mesh.flank
        depth, pits, cycles = np.zeros(flank.z.size), np.zeros(flank.z.size), 0.0
        rate, half_widths, step = self._observe(cycles, depth, pits)
        yield self.history[-1]
        for stage in stages:
            end = cycles + stage.cycles
            while cycles < end:
                if depth.max() >= self.deepest or len(self.history) > MOST_STEPS:
                    self.stopped = "depth" if depth.max() >= self.deepest else "steps"
                    return
                if stage.limit is None:
                    pace = np.percentile(rate[rate > 0], 99) if rate.any() else 0
                    turns = min(self.step_cycles or (step / pace if pace else np.inf), end - cycles)
                    if self.step_cycles and (step := pace * turns) > DEEPEST_STEP:
                        reason = "a step of {turns} turns wears {depth} µm, and above 10 µm the simulation is unstable"
                        raise InputError("worm_wear.step_cycles", reason, turns=turns, depth=round(1000 * step, 1))
                    depth, cycles = depth + np.minimum(rate * turns, 2 * step), min(cycles + turns, end)
                else:  # a pit reaches the depth of the largest shear stress
                    pits, cycles = pits + 0.78 * half_widths * (self.history[-1].highest > stage.limit), end
                rate, half_widths, _ = self._observe(cycles, depth, pits)
                yield self.history[-1]

    def _observe(self, cycles: float, depth: Array, pits: Array) -> tuple[Array, Array, float]:
        """Run one mesh cycle and record it. Returns the wear per turn, the Hertz half-widths and a stable step."""
        mesh, flank, law = self.mesh, self.mesh.flank, self.law
        drive, motion = flank.drive, flank.motion
        psi = flank.psi + (depth + pits) / (drive.r_2 * motion.normal[0])
        # Shifted at each step, so that the same cells do not always fall between two positions.
        shift = len(self.history) * _GOLDEN % 1
        similar = len(self._touched) == _RETURN and abs(self.history[-_RETURN].shift - shift) < 0.5
        positions = list(mesh.cycle(psi, self.positions, shift, _MISPLACED, self._touched[0] if similar else ()))
        self._touched = [*self._touched[1 - _RETURN :], [position.forces > 0 for position in positions]]
        forces = np.concatenate([position.forces for position in positions])
        loaded = np.divmod(np.flatnonzero(forces > 0), depth.size)
        cell, w = loaded[1], mesh.line_loads(forces)[loaded]
        radius, speed = np.maximum(motion.radius[cell], 0.05 * drive.worm.m_x), law.worm_speed * np.pi / 30000
        film = film_thickness(w, radius, speed * motion.u_1[cell], speed * motion.u_2[cell], law.E_contact, law.oil)
        sliding = motion.v_g[cell] * drive.r_2 / drive.worm.P * drive.pitch_angle / self.positions
        worn = (
            law.coefficient
            / law.hardness
            * wear_share(film / law.roughness)
            * forces[loaded]
            / flank.area[cell]
            * sliding
        )
        highest, half_widths = forces.max(axis=0) / flank.area, np.zeros(depth.size)
        np.maximum.at(half_widths, cell, np.sqrt(4 * w * radius / (np.pi * law.E_contact)))

        sunk = (pits > 0) & (highest == 0)
        errors = np.array([position.error for position in positions])
        self._new_error = self._new_error if self.history else float(errors.mean())
        loaded_errors = errors - errors.mean() + [position.approach for position in positions]
        figures = pressure_figures(flank, forces, ~sunk)
        shares = (forces @ motion.normal[0]).reshape(self.positions, -1) / mesh.axial_force
        total = np.where(highest > 0, forces.sum(axis=0), np.nan)
        films, play = np.bincount(cell, film * forces[loaded], depth.size) / total, errors - self._new_error
        self.history.append(
            State(
                cycles, depth, pits > 0, highest, figures, float(play.mean()), loaded_errors, shares, play, films, shift
            )
        )
        stable = self.step or 1.5 * float(np.average(w, weights=forces[loaded])) / law.E_contact
        return self._smoothed(np.bincount(cell, worn, depth.size).astype(float), ~sunk), half_widths, stable

    _new_error: float = 0.0
    _touched: Sequence[Sequence[Mask]] = ()

    def _smoothed(self, rate: Array, open_cells: Mask) -> Array:
        """Without this, neighbouring rows wear in turn, and the contact breaks into stripes."""
        from scipy.ndimage import gaussian_filter

        flank = self.mesh.flank
        widths = np.array([0.2, 0.06]) * flank.drive.worm.m_x / flank.cell
        total, weight = (
            gaussian_filter(flank.as_map(values, 0), widths, mode="constant")[flank.inside]
            for values in (rate, open_cells)
        )
        return np.where(open_cells, total / np.maximum(weight, 1e-12), 0)
