"""The inputs that only ISO 6336 asks for."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any

from gearlib.geometry.gears import Gear
from gearlib.inputs import Table, choice, flag, number, required
from gearlib.numerics import Num
from gearlib.rating.iso6336.distribution import HELIX_MODIFICATIONS, SHAFT_LAYOUTS
from gearlib.rating.materials import LoadedGear

EDITIONS = {
    "2006": "ISO 6336:2006 with its corrigenda",
    "2006-original": "ISO 6336:2006 as first printed",
    "2019": "ISO 6336:2019",
}


class RatedGear(LoadedGear):
    """A gear with all that ISO 6336 needs to know of it."""

    accuracy_class: Num = required(Gear, "accuracy_class")
    flank_roughness: Num = required(LoadedGear, "flank_roughness")
    root_roughness: Num = number("Root roughness Rz", "µm", 0.05, 200, symbol="R_{zF}")
    web_thickness: Num | None = number(
        "Web thickness", "mm", 0.1, 5000, default=None, symbol="b_s", otherwise="a full disc"
    )
    notch_depth: Num = number(
        "Depth of a grinding notch in the root", "mm", 0, 10, default=0.0, symbol="t_g", quiet=True
    )
    notch_radius: Num | None = number("Radius of that notch", "mm", 0.001, 100, default=None, symbol=r"\rho_g")


class Method(Table):
    """The edition, the choices that it leaves open, and in `entered` any values to use in place of their formulas."""

    RIVALS = (("shaft_layout", "K_prime"),)

    edition: str = choice("Edition of ISO 6336", *EDITIONS, default="2006")
    S_Hmin: Num = number("Least safety against pitting", "", 0.3, 10, default=1.0, symbol=r"S_{H\min}")
    S_Fmin: Num = number("Least safety against root breakage", "", 0.3, 10, default=1.4, symbol=r"S_{F\min}")
    limited_pitting: bool = flag("Some pitting is accepted")
    Z_NT_end: Num = number("Pitting life factor at 10¹⁰ cycles", "", 0.85, 1, default=0.85)
    Y_NT_end: Num = number("Root life factor at 10¹⁰ cycles", "", 0.85, 1, default=0.85)
    K_gamma: Num = number("Mesh load factor, for split paths", "", 1, 5, default=1.0, symbol=r"K_\gamma")
    dynamic_method: str = choice("Method for the dynamic factor", "B", "C", default="B")
    tip_relief: Num | None = number("Tip relief", "µm", 0, 1000, default=None, symbol="C_a", otherwise="by running-in")
    matched_relief: bool = flag("Profile relief matches the load")
    trapezoidal_relief: bool = flag("Profile relief gives a trapezoidal load")
    f_ZCa: Num = number("Flank modification factor (2019 only)", "", 1, 1.2, default=1.2, symbol="f_{ZCa}")
    helix_modification: str = choice("Helix modification", *HELIX_MODIFICATIONS, default="none")
    contact_pattern: str = choice("Contact pattern", "unverified", "favourable", "ideal", default="unverified")
    power_share: Num = number("Share of the shaft's power through this mesh", "%", 1, 100, default=100.0)
    shaft_layout: str | None = choice("Shaft layout", *SHAFT_LAYOUTS, default=None, otherwise="a centred pinion")
    K_prime: Num | None = number("Layout constant, in place of the letter", "", -5, 5, default=None, symbol="K'")
    bearing_span: Num | None = number("Span of the pinion's bearings", "mm", 1, 2e4, default=None, symbol="l")
    pinion_offset: Num | None = number("Pinion's offset from mid-span", "mm", 0, 2e4, default=None, symbol="s")
    shaft_diameter: Num | None = number(
        "Diameter of the pinion's shaft", "mm", 0.5, 5000, default=None, symbol="d_{sh}"
    )
    integral_pinion: bool = flag("The pinion is one piece with its shaft")

    entered: Mapping[str, Any] = field(default_factory=dict)

    @property
    def is_2019(self) -> bool:
        return self.edition == "2019"

    @property
    def tolerance_edition(self) -> str:
        return "2013" if self.is_2019 else "1995"
