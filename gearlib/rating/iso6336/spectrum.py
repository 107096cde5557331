"""Fatigue under a load spectrum by Miner's rule (ISO 6336-6)."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from gearlib.errors import Findings, InputError
from gearlib.geometry.gears import Load, Mesh
from gearlib.inputs import Table, number, rows
from gearlib.numerics import GEARS, Array, Num, Pair, PerGear, bisect
from gearlib.quantities import Check, Output, Sheet, listing
from gearlib.rating.duty import Duty, Lubricant
from gearlib.rating.iso6336 import pitting_chain, root_chain
from gearlib.rating.iso6336.chain import rate
from gearlib.rating.iso6336.life import LAST_KNOT, LifeCurve
from gearlib.rating.iso6336.method import Method, RatedGear

PART_6 = "ISO 6336-6"


class Bin(Table):
    """One level of load, given by the top of its range."""

    ONE_OF = (("torque", "power"), ("hours", "cycles", "share"))

    torque: Num | None = number("Torque", "N·m", 0, 1e9, default=None)
    power: Num | None = number("Power", "kW", 0, 1e6, default=None)
    speed: Num | None = number("Speed", "rpm", 0, 5e5, default=None)
    hours: Num | None = number("Running time", "h", 0, 1e7, default=None)
    cycles: Num | None = number("Turns of the pinion", "", 0, 1e14, default=None)
    share: Num | None = number("Share of the required life", "%", 0, 100, default=None)


class Spectrum(Table):
    bins: Any = rows("Levels of load", Bin, required=True)
    application_factor: Num = number("Factor on every torque of the spectrum", "", 1, 10, default=1.0)


class Miner(Sheet):
    """Load spectrum"""

    hours = Output[Num]("L_h", "h", "Running time of the spectrum", r"\sum t_i")
    T_peak = Output[Num](r"T_{\max}", "N·m", "Highest torque")
    K_A_equivalent = Output[Num]("K_A", "", "Equivalent application factor", r"\max T_{eq} / T_1", PART_6)
    bins = listing("Damage of each bin")


class PittingDamage(Sheet):
    """Pitting under the spectrum"""

    U_H = Output[Pair]("U_H", "", "Miner sum, pitting", r"\sum n_i / N_i", PART_6)
    S_H = Output[Pair](
        "S_H", "", "Safety against pitting, under the spectrum", r"S \text{ for } U(S \sigma_i) = 1", PART_6
    )
    T_eq_H = Output[Pair]("T_{eq}", "N·m", "Equivalent torque, pitting", source=PART_6)


class RootDamage(Sheet):
    """Root under the spectrum"""

    U_F = Output[Pair]("U_F", "", "Miner sum, root", r"\sum n_i / N_i", PART_6)
    S_F = Output[Pair](
        "S_F", "", "Safety against breakage, under the spectrum", r"S \text{ for } U(S \sigma_i) = 1", PART_6
    )
    T_eq_F = Output[Pair]("T_{eq}", "N·m", "Equivalent torque, root", source=PART_6)


class Fatigue(NamedTuple):
    """One gear in one mode. The arrays have a value per loaded bin, whose speed may change the strength."""

    curve: LifeCurve
    stress: Array
    cycles: Array
    reference: Array
    static: Array
    end: Num

    def life(self, stress: Array) -> Array:
        """The cycles to failure. The first slope goes on above the static strength."""
        knee, log_ratio = self.curve.knots[-1][0], np.maximum(np.log10(self.static / self.reference), 1e-9)
        long = knee * (LAST_KNOT / knee) ** (np.log(stress / self.reference) / np.log(self.end))
        life = np.where(stress <= self.reference * self.end, np.inf, long)
        starts = [0, *(up_to for up_to, _, _ in self.curve.slopes[:-1])]
        for start, (up_to, anchor, coefficient) in reversed(list(zip(starts, self.curve.slopes, strict=True))):
            sloping = anchor * (self.reference / stress) ** (1 / (coefficient * log_ratio))
            life = np.where(sloping < up_to, np.maximum(sloping, start), life)
        return life

    def damage(self, factor: Num = 1.0) -> Array:
        return self.cycles / self.life(factor * self.stress)

    def safety(self) -> float:
        """Never more than the static safety of the worst bin, however few its cycles."""
        static = np.log(np.min(self.static / self.stress))
        return float(np.exp(bisect(lambda log_S: self.damage(np.exp(log_S)).sum() <= 1, static - 5, static, 45)))


class SpectrumRating(Miner, PittingDamage, RootDamage):
    """The damage and the safeties of a cylindrical pair under a load spectrum."""

    HEADLINES = ("U_H", "U_F", "K_A_equivalent")

    fatigue: dict[str, PerGear[Fatigue]]  # by mode, "H" or "F"
    method: Method

    def safeties(self) -> list[Check]:
        return [
            Check("Pitting of the pinion, under the spectrum", "S_{H1}", self.S_H.pinion, self.method.S_Hmin),
            Check("Pitting of the wheel, under the spectrum", "S_{H2}", self.S_H.wheel, self.method.S_Hmin),
            Check("Root of the pinion, under the spectrum", "S_{F1}", self.S_F.pinion, self.method.S_Fmin),
            Check("Root of the wheel, under the spectrum", "S_{F2}", self.S_F.wheel, self.method.S_Fmin),
        ]


def equivalent_torque(torques: Array, cycles: Array, p: float, N_ref: float) -> float:
    """The torque that does the spectrum's damage in N_ref cycles; in all its cycles, if it never gets that far."""
    levels, level = np.unique(-torques, return_inverse=True)
    T, n = -levels, np.bincount(level, cycles)
    count = n[0]
    if count >= N_ref:
        return float(T[0])
    for i in range(1, T.size):
        log_count = np.logaddexp(np.log(n[i]), np.log(count) + p * np.log(T[i - 1] / T[i]))
        if log_count >= np.log(N_ref):
            return float(
                T[i] * np.exp((log_count - np.log(N_ref)) * np.log(T[i - 1] / T[i]) / (log_count - np.log(count)))
            )
        count = np.exp(log_count)
    return float(T[0] * (n @ (T / T[0]) ** p / n.sum()) ** (1 / p))


def _levels(bins: tuple[Bin, ...], nominal: Duty) -> tuple[Array, Array, Array]:
    """The torque, speed and hours of each bin."""
    shares = [row.share for row in bins if row.share is not None]
    if shares and abs(sum(shares) - 100) > 0.5:
        reason = "the shares add up to {total} %, not to 100 %. Give them in per cent, with a torque of 0 for rests"
        raise InputError("spectrum.bins", reason, total=float(sum(shares)))
    levels = []
    for place, row in enumerate(bins, 1):
        if row.speed == 0 and (row.torque or row.power):
            raise InputError(f"spectrum.bins[{place}].speed", "a load at rest is no fatigue load. Check it statically")
        speed = row.speed or nominal.speed
        by_share = (row.share or 0) / 100 * nominal.life
        hours = row.hours or (row.cycles or 0) / (60 * speed) or by_share
        levels.append((Load(torque=row.torque, power=row.power, speed=speed).T_1, speed, hours))
    torque, speed, hours = np.array(levels, dtype=float).T
    return torque, speed, hours


@np.errstate(all="ignore")
def rate_spectrum(
    mesh: Mesh,
    pinion: RatedGear,
    wheel: RatedGear,
    load: Duty,
    lubricant: Lubricant,
    method: Method,
    spectrum: Spectrum,
) -> SpectrumRating:
    """Rate one design under a spectrum, which takes the place of the application factor. `load` is the nominal one."""
    for key in method.entered.keys() & {"Z_NT", "Y_NT"}:
        raise InputError(f"iso6336.{key}", "a spectrum needs the whole life curve, so this factor cannot be entered")
    nominal, spectrum = rate(mesh, pinion, wheel, load, lubricant, method), spectrum.checked("spectrum", Findings())
    if nominal.shape:
        raise InputError("spectrum", "takes one design at a time, not arrays")
    torque, speed, hours = _levels(spectrum.bins, nominal.duty)
    loaded = (torque > 0) & (hours > 0)
    if not loaded.any():
        raise InputError("spectrum.bins", "no bin has both a load and a duration")
    T, factor = torque[loaded], spectrum.application_factor
    duty = Duty(torque=T, speed=speed[loaded], life=1.0, application_factor=factor)
    without_K_A = replace(method, entered={key: value for key, value in method.entered.items() if key != "K_A"})
    b = rate(mesh, pinion, wheel, duty, lubricant, without_K_A)
    for row, reason in zip(np.flatnonzero(loaded) + 1, b.reasons, strict=True):
        if reason:
            raise InputError(f"spectrum.bins[{row}]", reason)

    r = SpectrumRating(Findings(b.findings))
    r.method, r.hours, r.T_peak = b.method, hours.sum(), T.max()
    modes = {"H": (pitting_chain, b.method.Z_NT_end, 2), "F": (root_chain, b.method.Y_NT_end, 1)}
    table, r.fatigue = {"torque": torque, "speed": speed, "hours": hours}, {}
    for mode, (chain, end, power) in modes.items():
        stress, reference, static = (getattr(b, f"sigma_{mode}{suffix}") for suffix in ("", "G_ref", "G_stat"))
        gears = r.fatigue[mode] = PerGear._make(
            Fatigue(curve, stress[i], b.N_L[i] * hours[loaded], reference[i] + 0 * T, static[i] + 0 * T, end)
            for i, curve in enumerate(chain.curves(b))
        )
        setattr(r, f"U_{mode}", PerGear._make(gear.damage().sum() for gear in gears))
        setattr(r, f"S_{mode}", PerGear._make(gear.safety() for gear in gears))
        slopes = (gear.curve.first_slope for gear in gears)
        equivalent = (equivalent_torque(T, g.cycles, p / power, N) for g, (p, N) in zip(gears, slopes, strict=True))
        setattr(r, f"T_eq_{mode}", PerGear._make(factor * value for value in equivalent))
        for name, gear in zip(GEARS, gears, strict=True):
            table[f"U_{mode}_{name}"] = np.zeros(torque.size)
            table[f"U_{mode}_{name}"][loaded] = gear.damage()
    r.K_A_equivalent = max(*r.T_eq_H, *r.T_eq_F) / nominal.T_1
    r.bins = [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
    message = "The spectrum lasts {hours} h, while load.life is {life} h. Its damage and safeties are for {hours} h."
    r.findings.warn(
        abs(r.hours / nominal.duty.life - 1) > 0.01, "spectrum_life", message, hours=r.hours, life=load.life
    )
    return r.finished()
