"""The loads under which the flanks must hold, and what scuffing and micropitting take alike from a rating."""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from gearlib.errors import Findings
from gearlib.machine import flanks
from gearlib.machine.gears import mean_Ra
from gearlib.machine.spectrum import Spectrum
from gearlib.numerics import Num, each
from gearlib.rating import hertz
from gearlib.rating.iso6336 import Rating, dynamics, miner
from gearlib.rating.iso6336.chain import at_level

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
        worn = each(dynamics.running_in_relief, self.r.sigma_Hlim)
        at_A, at_E = (None, None) if self.backwards else flanks.end_gaps(*(gear.flank for gear in self.r.gears))
        return worn.wheel if at_A is None else at_A, worn.pinion if at_E is None else at_E

    def best_relief(self, stiffness: Num) -> Num:
        """C_eff, in µm: what the teeth give way."""
        return self.r.K_A * self.r.F_t / (self.r.pair.b * stiffness)


def _levels(nominal: Running, spectrum: Spectrum, found: Findings) -> Iterator[Running]:
    r = nominal.r
    levels = spectrum.levels(r.duty, r.pair.u, len(r.shape), found)
    count = max(_AT_ONCE // max(int(np.prod(r.shape)), levels.torque[0].size), 1)
    for backwards, rows in miner.sides(levels):
        own = levels.only(rows)
        for start in range(0, len(own.hours), count):
            part = own.only(slice(start, start + count))
            rated = at_level(r, part.torque, None if part.speed is r.duty.speed else part.speed, backwards)
            # A negative torque may be braking or running backwards, so either gear may drive.
            for wheel_drives in (False, True) if backwards else (nominal.wheel_drives,):
                yield Running(rated, wheel_drives, backwards)


def least_over_spectrum(
    nominal: Running, spectrum: Spectrum, found: Findings, safeties: Callable[[Running], Sequence[Num]]
) -> list[Num]:
    """Each of these safeties at the level where it is lowest, however short that level is."""
    parts = [[np.min(S, axis=0) for S in safeties(level)] for level in _levels(nominal, spectrum, found)]
    return [reduce(np.minimum, column) for column in zip(*parts, strict=True)]


def tell_of_modifications(nominal: Running, found: Findings) -> None:
    message = (
        "The standard's method shares the load as unmodified teeth do. [contact] gives the local temperature and film "
        "of the modified flanks."
    )
    modified = flanks.total((gear.flank for gear in nominal.r.gears), "tip_relief", "root_relief", "profile_crowning")
    found.warn(modified is not None and modified > 0, "modified_flanks", message)
