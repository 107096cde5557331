"""The oil, and its viscosity at the working temperature."""

from typing import ClassVar, NamedTuple, Self

import numpy as np

from gearlib.errors import Findings
from gearlib.inputs import Groups, Table, choice, is_given, number, required
from gearlib.numerics import Num

KELVIN = 273.15
GRADES = (32, 46, 68, 100, 150, 220, 320, 460, 680)  # the usual ones of ISO 3448, in mm²/s
HOTTEST = 120.0  # °C; AGMA's limit for its strengths, assumed for the other methods too


class OilKind(NamedTuple):
    """A data sheet's oil of about ISO VG 220. Other grades follow a power law, whose exponent is assumed."""

    nu_40: float
    nu_100: float
    exponent: float
    density: float  # kg/m³ at 15 °C
    thermoviscosity: float  # K; the polyglycol's is Jbily's, the others follow from the two viscosities
    piezoviscosity: float  # 1/GPa, as ISO/TR 14521 takes it
    alpha_38: tuple[float, float]  # the same at 38 °C by ISO/TR 15144-1: a factor in 1/GPa, and the power of η in Pa·s
    X_L: float  # its friction over that of a mineral oil


KINDS = {
    "mineral": OilKind(220, 19.0, 0.655, 890, 4770, 17, (26.57, 0.1348), 1.0),
    "PAO": OilKind(220, 25.2, 0.74, 866, 4220, 14, (14.66, 0.0507), 0.8),
    "polyglycol": OilKind(222, 34.4, 0.85, 1074, 3200, 13, (13.92, 0.1572), 0.7),
}


def _walther(nu: Num) -> Num:
    return np.log(np.log(nu + 0.7))


class Oil(Table):
    """The oil of any gear set. Each study asks only for the values that it needs."""

    RIVALS: ClassVar[Groups] = (("viscosity", "dynamic_viscosity"), ("viscosity_100", "thermoviscosity"))

    kind: str = choice("Kind of oil", *KINDS, default="mineral")
    viscosity: Num | None = number(
        "Viscosity at 40 °C", "mm²/s", 1, 10000, default=None, symbol=r"\nu_{40}", prefix="(ISO[ -]?)?(VG)?[ -]?"
    )
    viscosity_100: Num | None = number(
        "Viscosity at 100 °C",
        "mm²/s",
        0.5,
        1000,
        default=None,
        symbol=r"\nu_{100}",
        otherwise="by the kind of oil",
        quiet=True,
    )
    density: Num | None = number(
        "Density at 15 °C", "kg/m³", 600, 2000, default=None, otherwise="by the kind of oil", quiet=True
    )
    temperature: Num = number("Working temperature", "°C", -40, 200, default=60.0, quiet=True)
    supply: str = choice("Supply of oil", "bath", "injection", default="bath")
    scuffing_stage: Num | None = number("FZG load stage for scuffing", "", 1, 14, whole=True, default=None)
    micropitting_stage: Num | None = number("FVA load stage for micropitting", "", 5, 10, whole=True, default=None)
    dynamic_viscosity: Num | None = number(
        "Viscosity at the working temperature", "Pa·s", 1e-4, 50, default=None, symbol=r"\eta"
    )
    thermoviscosity: Num | None = number(
        "Temperature coefficient of the viscosity",
        "K",
        0,
        1e4,
        default=None,
        symbol=r"\beta^*",
        otherwise="from the two viscosities",
        quiet=True,
    )
    piezoviscosity: Num | None = number(
        "Pressure coefficient of the viscosity",
        "1/GPa",
        1,
        100,
        default=None,
        otherwise="by the kind of oil",
        quiet=True,
    )
    conductivity: Num = number("Thermal conductivity", "W/(m·K)", 0.01, 2, default=0.148, quiet=True)

    def settled(self, prefix: str, findings: Findings) -> Self:
        if self.viscosity is not None and self.viscosity_100 is not None:
            reason = "{hot} mm²/s is not below the viscosity at 40 °C, {cold} mm²/s"
            key, hot = f"{prefix}.viscosity_100", self.viscosity_100
            findings.refuse(hot >= self.viscosity, key, reason, hot=hot, cold=self.viscosity)
        return self

    @property
    def given_temperature(self) -> Num | None:
        return self.temperature if is_given(self.temperature) else None

    @property
    def kelvin(self) -> Num:
        return self.temperature + KELVIN

    def nu(self, theta: Num) -> Num:
        """The viscosity in mm²/s at θ °C, by Walther's law; by an exponential one if its coefficient is given."""
        assert self.viscosity is not None
        cold, hot, kind = 40 + KELVIN, 100 + KELVIN, KINDS[self.kind]
        if self.thermoviscosity is not None:
            return self.viscosity * np.exp(self.thermoviscosity * (1 / (theta + KELVIN) - 1 / cold))
        nu_100 = self.viscosity_100
        if nu_100 is None:
            nu_100 = np.minimum(kind.nu_100 * (self.viscosity / kind.nu_40) ** kind.exponent, 0.6 * self.viscosity)
        towards_hot = np.log((theta + KELVIN) / cold) / np.log(hot / cold)
        return np.exp(np.exp(_walther(self.viscosity) * (1 - towards_hot) + _walther(nu_100) * towards_hot)) - 0.7

    @property
    def eta(self) -> Num:
        """The viscosity in Pa·s at the working temperature."""
        return self.dynamic_viscosity if self.viscosity is None else self.eta_at(self.temperature)

    def eta_at(self, theta: Num) -> Num:
        density = KINDS[self.kind].density if self.density is None else self.density
        return 1e-6 * (density - 0.7 * (theta - 16)) * self.nu(theta)

    def alpha_at(self, theta: Num) -> Num:
        """The pressure coefficient of the viscosity in 1/GPa. One that is given holds at the working temperature."""

        def fall(theta: Num) -> Num:
            return 1 + 516 * (1 / (theta + 273) - 1 / 311)

        if self.piezoviscosity is not None:
            return self.piezoviscosity * fall(theta) / fall(self.temperature)
        factor, power = KINDS[self.kind].alpha_38
        return factor * self.eta_at(38.0) ** power * fall(theta)

    @property
    def beta_star(self) -> Num:
        """The slope of ln η against 1 / T at the working temperature, in K."""
        if self.viscosity is None:
            return KINDS[self.kind].thermoviscosity if self.thermoviscosity is None else self.thermoviscosity
        return np.log(self.nu(self.temperature - 0.5) / self.nu(self.temperature + 0.5)) * self.kelvin**2

    def check_temperature(self, found: Findings) -> None:
        why = "The oil is at {theta} °C. The strengths are known up to {most} °C, above which they and the film fall."
        found.fail(self.temperature > HOTTEST, "Temperature of the oil", why, theta=self.temperature, most=HOTTEST)


class Lubricant(Oil):
    """An oil whose grade is known.

    Examples
    --------
    >>> from gearlib.rating.iso6336 import Lubricant
    >>> print(f"{Lubricant(viscosity=220, kind='mineral').nu(100):.0f} mm²/s at 100 °C")
    19 mm²/s at 100 °C
    """

    viscosity: Num = required(Oil, "viscosity")
