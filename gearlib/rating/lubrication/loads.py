"""The loads under which the flanks must hold, and what scuffing and micropitting take alike from a rating."""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from gearlib.errors import Findings
from gearlib.machine import flanks
from gearlib.machine.gears import mean_Ra
from gearlib.machine.spectrum import Spectrum
from gearlib.numerics import Num, choose, each, larger, smaller
from gearlib.rating import hertz
from gearlib.rating.iso6336 import Rating, dynamics, miner
from gearlib.rating.iso6336.spectrum import rated_in_blocks

X_S = {"bath": 1.0, "injection": 1.2}  # a jet cools the teeth less than a bath
B_M = 13780.0  # √(density · specific heat · conductivity) of steel, in SI units
_AT_ONCE = 200_000  # levels times designs


class Running(NamedTuple):
    """A rating at one load, or at a row of them; with the gear that drives, and whether the other flanks are loaded."""

    r: Rating
    wheel_drives: bool
    backwards: bool = False

    @classmethod
    def nominal(cls, r: Rating) -> "Running":
        return cls(r.unfinished(), r.duty.driver == "wheel")

    @property
    def K(self) -> Num:
        r = self.r
        return r.K_A * r.K_gamma * r.K_v * r.K_Hbeta * r.K_Halpha

    @property
    def Ra(self) -> Num:
        return mean_Ra(self.r.gears)

    @property
    def E_r(self) -> Num:
        pinion, wheel = self.r.materials
        return 2 * hertz.contact_modulus(pinion.E, pinion.nu, wheel.E, wheel.nu)

    @property
    def reliefs(self) -> tuple[Num, Num]:
        """The gaps at A and at E: as they are ground, or else as they wear in."""
        worn, ground = each(dynamics.running_in_relief, self.r.sigma_Hlim), (gear.flank for gear in self.r.gears)
        at_A, at_E = (None, None) if self.backwards else flanks.end_gaps(*map(self._as_it_counts, ground))
        return worn.wheel if at_A is None else at_A, worn.pinion if at_E is None else at_E

    def _as_it_counts(self, flank: flanks.FlankModification | None) -> flanks.FlankModification | None:
        """A relief shorter than half the double contact counts in proportion to its length; assumed."""
        if flank is None or flank.relief_length is None:
            return flank
        share = smaller(2 * flank.relief_length / (larger(self.r.eps_alpha - 1, 0.1) * self.r.pair.p_bt), 1)
        depths = {name: getattr(flank, name) for name in ("tip_relief", "root_relief")}
        return flank.replaced(**{name: share * depth for name, depth in depths.items() if depth is not None})

    def bulk_temperature(self, by_the_method: Num) -> Num:
        given = self.r.housing.gear_temperature
        return by_the_method if given is None else larger(by_the_method, given)

    def best_relief(self, stiffness: Num) -> Num:
        """C_eff, in µm: what the teeth give way."""
        return self.r.K_A * self.r.F_t / (self.r.pair.b * stiffness)


def _levels(nominal: Running, spectrum: Spectrum, found: Findings) -> Iterator[Running]:
    r = nominal.r
    levels = spectrum.levels(r.duty, r.pair.u, len(r.shape), found)
    for backwards, rows in miner.sides(levels):
        for rated in rated_in_blocks(r, levels.only(rows), backwards, _AT_ONCE):
            # A negative torque may be braking or running backwards, so either gear may drive.
            for wheel_drives in (False, True) if backwards else (nominal.wheel_drives,):
                yield Running(rated, wheel_drives, backwards)


def least_over_spectrum(
    nominal: Running, spectrum: Spectrum, found: Findings, safeties: Callable[[Running], Sequence[Num]]
) -> list[Num]:
    """Each of these safeties at the level where it is lowest, however short that level is; then the torque of that
    level, for the last of them.
    """

    def worst(level: Running) -> list[Num]:
        *found, T_1 = np.broadcast_arrays(*safeties(level), level.r.T_1 * (-1 if level.backwards else 1))
        return [*(S.min(axis=0) for S in found), np.take_along_axis(T_1, found[-1].argmin(axis=0)[None], 0)[0]]

    def worse(one: list[Num], other: list[Num]) -> list[Num]:
        return [*map(np.minimum, one[:-1], other[:-1]), choose(other[-2] < one[-2], other[-1], one[-1])]

    return reduce(worse, map(worst, _levels(nominal, spectrum, found)))


def tell_of_modifications(nominal: Running, found: Findings) -> None:
    message = (
        "The standard's method shares the load as unmodified teeth do. [contact] gives the local temperature and film "
        "of the modified flanks."
    )
    modified = flanks.total((gear.flank for gear in nominal.r.gears), "tip_relief", "root_relief", "profile_crowning")
    found.warn(modified is not None and modified > 0, "modified_flanks", message)
