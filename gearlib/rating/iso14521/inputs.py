"""Materials, oil and duty of a worm set."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any, NamedTuple

import numpy as np

from gearlib.geometry.worm_inputs import Worm, WormLoad, WormWheel
from gearlib.inputs import Table, choice, number, required, same_as, subtable
from gearlib.numerics import Num
from gearlib.rating.duty import Duty, Lubricant
from gearlib.rating.materials import Material


class Alloy(NamedTuple):
    """From secondary sources; the elastic constants are recalled."""

    sigma_HlimT: float
    Y_W: float
    E: float
    nu: float
    W_ML_polyglycol: float | None = None


ALLOYS = {
    "CuSn12Ni2-GZ": Alloy(520, 0.95, 98100, 0.35, 1.75),
    "CuSn12Ni2-GC": Alloy(520, 0.95, 98100, 0.35),
    "CuSn12-GZ": Alloy(425, 1.0, 88300, 0.35, 2.25),
    "CuAl10Fe5Ni5": Alloy(660, 1.1, 122600, 0.35),
    "EN-GJS-400-15": Alloy(490, 1.0, 175000, 0.3),
    "EN-GJL-250": Alloy(350, 1.05, 98100, 0.3),
}


class OilKind(NamedTuple):
    Z_oil: float
    c_alpha: float  # 1/Pa
    density: float  # kg/m³, assumed


OILS = {
    "polyglycol": OilKind(1.0, 1.3e-8, 1040),
    "PAO": OilKind(0.94, 1.4e-8, 850),
    "mineral": OilKind(0.89, 1.7e-8, 880),
}


class WheelMaterial(Table):
    name: str = choice("Alloy of the wheel", *ALLOYS)
    contact_limit: Num | None = same_as(Material, "contact_limit", otherwise="the alloy's")
    elastic_modulus: Num | None = same_as(Material, "elastic_modulus", otherwise="the alloy's", quiet=False)
    poisson_ratio: Num | None = same_as(Material, "poisson_ratio", default=None, otherwise="the alloy's")

    @property
    def elastic(self) -> tuple[Num, Num]:
        alloy = ALLOYS[self.name]
        return (
            alloy.E if self.elastic_modulus is None else self.elastic_modulus,
            alloy.nu if self.poisson_ratio is None else self.poisson_ratio,
        )


class WormSteel(Table):
    """The worm is taken to be hardened and ground, so only its elasticity counts."""

    name: str | None = same_as(Material, "name")
    elastic_modulus: Num = same_as(Material, "elastic_modulus", default=210000.0, quiet=False)
    poisson_ratio: Num = same_as(Material, "poisson_ratio")


class RatedWorm(Worm):
    material: Any = subtable("Steel of the worm", WormSteel, default="steel")
    roughness: Num = number("Flank roughness Ra", "µm", 0.02, 10, default=0.5, symbol="R_a")


class RatedWheel(WormWheel):
    material: Any = subtable("Material of the wheel", WheelMaterial)


class LoadedWorm(WormLoad):
    ONE_OF = WormLoad.RIVALS
    RIVALS = ()

    speed: Num = required(WormLoad, "speed")
    application_factor: Num = same_as(Duty, "application_factor")


class WormDuty(LoadedWorm):
    life: Num = same_as(Duty, "life")


class OilSupply(Table):
    kind: str = choice("Kind of oil", *OILS, default="polyglycol")
    supply: str = choice("Supply of oil", "bath", "injection", default="bath")


class WormOil(OilSupply):
    ONE_OF = (("viscosity", "dynamic_viscosity"),)

    viscosity: Num | None = same_as(Lubricant, "viscosity", default=None, required=False)
    dynamic_viscosity: Num | None = number(
        "Viscosity at the working temperature", "Pa·s", 1e-4, 50, default=None, symbol=r"\eta"
    )
    temperature: Num = number("Working temperature", "°C", -40, 200, default=60.0)
    thermoviscosity: Num = number(
        "Temperature coefficient of the viscosity", "K", 0, 1e4, default=3200.0, symbol=r"\beta^*"
    )
    piezoviscosity: Num | None = number(
        "Pressure coefficient of the viscosity", "1/GPa", 1, 100, default=None, otherwise="by the kind of oil"
    )
    conductivity: Num = number("Thermal conductivity", "W/(m·K)", 0.01, 2, default=0.148)

    @property
    def kelvin(self) -> Num:
        return self.temperature + 273.15

    @property
    def eta(self) -> Num:
        if self.viscosity is None:
            return self.dynamic_viscosity
        return (
            1e-6
            * OILS[self.kind].density
            * self.viscosity
            * np.exp(self.thermoviscosity * (1 / self.kelvin - 1 / 313.15))
        )


class Method(Table):
    """The rating's choices, and in `entered` any values to use in place of their formulas."""

    S_Hmin: Num = number("Least safety against pitting", "", 0.3, 10, default=1.0, symbol=r"S_{H\min}")
    S_Wmin: Num = number("Least safety against wear", "", 0.3, 10, default=1.1, symbol=r"S_{W\min}")
    seals: Num = number("Seals on the worm's shaft", "", 0, 4, whole=True, default=2.0)
    starts_per_hour: Num = number("Starts per hour", "", 0, 1000, default=0.0, symbol="N_S")
    pitted_area: Num = number("Largest pitted share of the flank", "%", 2, 100, default=60.0, symbol=r"A_{P10,\max}")

    entered: Mapping[str, Any] = field(default_factory=dict)
