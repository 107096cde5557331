"""The inputs that only ISO 6336 asks for."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any

from gearlib.errors import InputError
from gearlib.geometry.gears import Gear
from gearlib.inputs import Table, choice, flag, number, refuse_unless_same, required, same_as
from gearlib.machine.flanks import FlankModification
from gearlib.machine.gears import LoadedGear
from gearlib.machine.shafts import Shaft, arrangement
from gearlib.numerics import Num
from gearlib.rating.iso6336.distribution import HELIX_MODIFICATIONS, SHAFT_LAYOUTS

EDITIONS = {
    "2006": "ISO 6336:2006 with its corrigenda",
    "2006-original": "ISO 6336:2006 as first printed",
    "2019": "ISO 6336:2019",
}


class RatedGear(LoadedGear):
    """A gear with all that ISO 6336 needs to know of it.

    Examples
    --------
    >>> from gearlib.rating.iso6336 import RatedGear
    >>> finish = {"accuracy_class": 6, "flank_roughness": 4, "root_roughness": 15}
    >>> RatedGear(teeth=23, face_width=40, material="16MnCr5", **finish).teeth
    23
    """

    ANY_OF = (("flank_roughness", "flank_Ra"),)

    accuracy_class: Num = required(Gear, "accuracy_class")
    flank_roughness: Num = same_as(LoadedGear, "flank_roughness")
    root_roughness: Num = number("Root roughness Rz", "µm", 0.05, 200, symbol="R_{zF}")
    web_thickness: Num | None = number(
        "Web thickness", "mm", 0.1, 5000, default=None, symbol="b_s", otherwise="a full disc"
    )


class Method(Table):
    """The edition, the choices that it leaves open, and in `entered` any values to use in place of their formulas.

    The shaft and the tip relief belong to the gears, where `rate` puts those that are given here.

    Examples
    --------
    >>> from gearlib.rating.iso6336 import Method
    >>> Method(edition="2019", entered={"K_v": 1.1}).is_2019
    True
    """

    RIVALS = (("shaft_layout", "K_prime"),)

    edition: str = choice("Edition of ISO 6336", *EDITIONS, default="2006")
    S_Hmin: Num = number("Least safety against pitting", "", 0.3, 10, default=1.0, symbol=r"S_{H\min}")
    S_Fmin: Num = number("Least safety against root breakage", "", 0.3, 10, default=1.4, symbol=r"S_{F\min}")
    limited_pitting: bool = flag("Some pitting is accepted")
    Z_NT_end: Num = number("Pitting life factor at 10¹⁰ cycles", "", 0.85, 1, default=0.85)
    Y_NT_end: Num = number("Root life factor at 10¹⁰ cycles", "", 0.85, 1, default=0.85)
    K_gamma: Num = number("Mesh load factor, for split paths", "", 1, 5, default=1.0, symbol=r"K_\gamma")
    dynamic_method: str = choice("Method for the dynamic factor", "B", "C", default="B")
    least_K_v: Num | None = number(
        "Least dynamic factor, as that of another mesh of the same gear", "", 1, 50, default=None, quiet=True
    )
    tip_relief: Num | None = number(
        "Tip relief", "µm", 0, 1000, default=None, symbol="C_a", otherwise="by running-in", quiet=True
    )
    matched_relief: bool = flag("Profile relief matches the load")
    trapezoidal_relief: bool = flag("Profile relief gives a trapezoidal load")
    f_ZCa: Num = number("Flank modification factor (2019 only)", "", 1, 1.2, default=1.2, symbol="f_{ZCa}")
    helix_modification: str = choice("Helix modification", *HELIX_MODIFICATIONS, default="none")
    contact_pattern: str = choice("Contact pattern", "unverified", "favourable", "ideal", default="unverified")
    power_share: Num = number("Share of the shaft's power through this mesh", "%", 1, 100, default=100.0)
    shaft_layout: str | None = choice(
        "Shaft layout", *SHAFT_LAYOUTS, default=None, otherwise="from the pinion's shaft; without one, a centred pinion"
    )
    K_prime: Num | None = number("Layout constant, in place of the letter", "", -5, 5, default=None, symbol="K'")
    bearing_span: Num | None = number("Span of the pinion's bearings", "mm", 1, 2e4, default=None, symbol="l")
    pinion_offset: Num | None = number("Pinion's offset from mid-span", "mm", 0, 2e4, default=None, symbol="s")
    shaft_diameter: Num | None = number(
        "Diameter of the pinion's shaft", "mm", 0.5, 5000, default=None, symbol="d_{sh}"
    )
    integral_pinion: bool = flag("The pinion is one piece with its shaft", quiet=True)

    entered: Mapping[str, Any] = field(default_factory=dict)

    @property
    def is_2019(self) -> bool:
        return self.edition == "2019"

    @property
    def has_two_gears(self) -> bool:
        """Whether the pinion's shaft is one that only the standard's constant describes."""
        return self.K_prime is not None or self.shaft_layout in ("d", "e")

    def moved_to(self, pinion: RatedGear, wheel: RatedGear) -> tuple[RatedGear, RatedGear]:
        """The gears with the shaft and the relief that are given here."""
        sizes = {"span": self.bearing_span, "offset": self.pinion_offset, "diameter": self.shaft_diameter}
        keys = dict(zip(sizes, ("bearing_span", "pinion_offset", "shaft_diameter"), strict=True))
        given = {name: size for name, size in sizes.items() if size is not None}
        if pinion.shaft is not None:
            for name, size in given.items():
                refuse_unless_same(
                    f"iso6336.{keys[name]}", size, f"pinion.shaft.{name}", getattr(pinion.shaft, name), signed=False
                )
        elif given or self.shaft_layout or self.K_prime is not None:
            needed = {"shaft_layout": self.shaft_layout or self.K_prime} | {keys[n]: size for n, size in sizes.items()}
            if missing := [f"iso6336.{key}" for key, value in needed.items() if value is None]:
                raise InputError(
                    ", ".join(missing), "missing: a shaft is described by all of {keys}", keys=", ".join(needed)
                )
            arranged: dict[str, Any] = arrangement(self.shaft_layout, self.pinion_offset)
            pinion = pinion.replaced(shaft=Shaft(**given, **arranged, integral=self.integral_pinion))
        if self.tip_relief is None:
            return pinion, wheel
        return self._relieved(pinion, "pinion"), self._relieved(wheel, "wheel")

    def _relieved(self, gear: RatedGear, name: str) -> RatedGear:
        flank = gear.flank or FlankModification()
        if flank.tip_relief is not None:
            refuse_unless_same("iso6336.tip_relief", self.tip_relief, f"{name}.flank.tip_relief", flank.tip_relief)
        return gear.replaced(flank=flank.replaced(tip_relief=self.tip_relief))

    @property
    def tolerance_edition(self) -> str:
        return "2013" if self.is_2019 else "1995"
