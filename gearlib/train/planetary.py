"""A sun, its planets and a ring, with any one of the sun, the carrier and the ring held."""

from typing import Any, NamedTuple, cast

import numpy as np

from gearlib.checks import Check
from gearlib.errors import InputError
from gearlib.numerics import Num
from gearlib.quantities import Output, Sheet
from gearlib.train.inputs import MEMBERS, PlanetaryStage

# By the number of planets. From 3 on these are a wind-turbine program's, which has one source; that for 2 is assumed.
LOAD_SHARING = {1: 1.0, 2: 1.10, 3: 1.10, 4: 1.25, 5: 1.35, 6: 1.44, 7: 1.47}
WILLIS = "Willis"


class Motion(NamedTuple):
    """For an input that turns once, under a torque of 1 and without losses. Values are signed, and by member."""

    k: float  # the ring's teeth over the sun's
    input: str
    output: str
    speeds: dict[str, float]

    @classmethod
    def of(cls, z_sun: float, z_ring: float, stage: PlanetaryStage) -> "Motion":
        if stage.input == stage.held:
            raise InputError("input", "the {member} is held, so it cannot be the input too", member=stage.held)
        k, (output,) = z_ring / z_sun, set(MEMBERS) - {stage.input, stage.held}
        weights = {"sun": 1, "ring": k, "carrier": -1 - k}  # Willis: the weighted speeds add up to 0
        return cls(
            k, stage.input, output, {stage.input: 1, stage.held: 0, output: -weights[stage.input] / weights[output]}
        )

    def torques(self, eta_0: float = 1.0) -> dict[str, float]:
        """On each member from outside. `eta_0` is the efficiency with the carrier held."""
        ring = self.k * (eta_0 if eta_0 == 1 or self.sun_drives else 1 / eta_0)
        shares = {"sun": 1, "ring": ring, "carrier": -1 - ring}
        return {member: share / shares[self.input] for member, share in shares.items()}

    @property
    def sun_on_carrier(self) -> float:
        return self.speeds["sun"] - self.speeds["carrier"]

    @property
    def sun_drives(self) -> bool:
        """As the carrier sees it."""
        return self.torques()["sun"] * self.sun_on_carrier > 0

    def efficiency(self, eta_0: float) -> float:
        return -self.torques(eta_0)[self.output] * self.speeds[self.output]


def gap_between(planets: int, a: float, d_a_planet: float) -> float:
    return float(2 * a * np.sin(np.pi / planets) - d_a_planet)


def reduced_masses(sun: Num, planet: Num, planets: Num) -> tuple[Num, Num]:
    """Of the sun's mesh and of the ring's, with the ring held, from the gears' masses on the line of action."""
    return planet * sun / (planets * planet + sun), planet


class Turning(Sheet):
    """Speeds and torques of the planetary stage"""

    z = Output[Any]("z", "", "Number of teeth", whole=True)
    planets = Output[Num]("p", "", "Number of planets", whole=True)
    i = Output[Num](
        "i",
        "",
        "Input speed over output speed",
        r"n_{\text{in}} / n_{\text{out}};\ n_s + k\, n_r = (1 + k)\, n_c,\ k = z_r / z_s",
        WILLIS,
    )
    n = Output[Any]("n", "rpm", "Speed", source=WILLIS)
    n_carrier = Output[Num]("n_c", "rpm", "Speed of the carrier", source=WILLIS)
    n_relative = Output[Any]("n - n_c", "rpm", "Speed as the carrier sees it")
    T_sun = Output[Num]("T_s", "N·m", "Torque of the sun, without losses")
    T_ring = Output[Num]("T_r", "N·m", "Torque of the ring, without losses", r"k\, T_s")
    T_carrier = Output[Num]("T_c", "N·m", "Torque of the carrier, without losses", r"(1 + k)\, T_s")
    F_t = Output[Num]("F_t", "N", "Tangential force in each mesh", r"2000\, T_s / (p\, d_s)")
    P_mesh = Output[Num]("P_z", "kW", "Power that rolls through the teeth", r"T_s \lvert \omega_s - \omega_c \rvert")
    eta_0 = Output[Num](r"\eta_0", "", "Efficiency with the carrier held", r"\prod (1 - \mu H_V)")
    eta = Output[Num](r"\eta", "", "Efficiency of the stage")


class Assembly(Sheet):
    """Assembly"""

    a = Output[Num]("a", "mm", "Centre distance")
    spacing = Output[Num]("", "", "Must be whole, for equally spaced planets", "(z_s + z_r) / p")
    gap = Output[Num]("", "mm", "Gap between the tips of two planets", r"2 a \sin(\pi / p) - d_{ap}")


class Sharing(Sheet):
    """Load sharing and strength"""

    K_gamma = Output[Num](r"K_\gamma", "", "Mesh load factor")
    N_L = Output[Any]("N_L", "", "Load cycles", r"60\, L_h \lvert n - n_c \rvert \cdot (p,\ 1,\ p)")
    S_H = Output[Any]("S_H", "", "Safety against pitting; the planet's lower one")
    S_F = Output[Any]("S_F", "", "Safety against root breakage; the planet's lower one")
    F_centrifugal = Output[Num]("F_c", "N", "Centrifugal force of a planet, as a disc", r"m\, \omega_c^2\, a")
    F_tilting = Output[Num]("F_m", "N", "Load from the moment of helical teeth", r"4 K_\gamma F_a\, d / b")
    F_bearing = Output[Num](
        "F",
        "N",
        "Load on a planet's bearing",
        r"\sqrt{(1000\, K_A K_\gamma T_c / (p\, a))^2 + (K_A F_m + F_c)^2}",
    )
    L_bearing = Output[Num](
        "L_h", "h", "Life of that bearing", r"10^6 a_1 (C / F)^{q} / (60 \lvert n_p - n_c \rvert)", "ISO 281", digits=3
    )


class Planetary(Turning, Assembly, Sharing):
    """What a planetary stage has beyond its two meshes."""

    MEMBERS = ("sun", "planet", "ring")
    HEADLINES = ("i", "eta")

    life: Num | None  # that is required, in hours

    def safeties(self) -> list[Check]:
        if "L_bearing" not in self:
            return []
        return [Check("Life of a planet's bearing", "L_h", self.L_bearing, cast(float, self.life), unit="h")]


def fill_motion(r: Planetary, motion: Motion, z: tuple[float, float, float], n_in: float, T_in: float) -> None:
    on_carrier, n_c = n_in * motion.sun_on_carrier, n_in * motion.speeds["carrier"]
    r.z, r.i, r.n_carrier = z, 1 / motion.speeds[motion.output], n_c
    r.n_relative = (on_carrier, -on_carrier * z[0] / z[1], -on_carrier / motion.k)
    r.n = tuple(n + n_c for n in r.n_relative)
    r.T_sun, r.T_ring, r.T_carrier = (abs(T_in * motion.torques()[member]) for member in ("sun", "ring", "carrier"))
    r.P_mesh = np.pi / 30000 * r.T_sun * abs(on_carrier)


def fill_assembly(r: Planetary, a: float, d_a_planet: float) -> None:
    teeth, p = int(r.z[0] + r.z[2]), int(r.planets)
    r.a, r.spacing = a, teeth / p
    why = (
        "The sun and the ring have {teeth} teeth together, which is no multiple of {p}: the planets cannot be "
        "spaced equally."
    )
    r.findings.fail(teeth % p != 0, "Equally spaced planets", why, teeth=teeth, p=p)
    if p > 1:
        r.gap = gap_between(p, a, d_a_planet)
        reason = "{p} planets of this size run {depth} mm into each other"
        r.findings.refuse(r.gap <= 0, "planets", reason, p=p, depth=-r.gap)
