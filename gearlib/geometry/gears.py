"""The inputs that describe a cylindrical gear, its mesh and its load."""

from typing import ClassVar, NamedTuple

import numpy as np

from gearlib.errors import Findings
from gearlib.inputs import Groups, Table, choice, flag, number, subtable
from gearlib.numerics import Angle, Num, smaller

MM_PER_INCH = 25.4
HANDS = ("right", "left")
# ISO 53 profiles: dedendum and root radius, in modules.
ISO_53 = {"A": (1.25, 0.38), "B": (1.25, 0.30), "C": (1.25, 0.25), "D": (1.40, 0.39)}


class RackProfile(NamedTuple):
    """Addendum, dedendum and root radius of a basic rack, in modules."""

    h_aP: Num
    h_fP: Num
    rho_fP: Num


class BasicRack(Table):
    """An ISO 53 profile, with any of its three dimensions changed."""

    name: str = choice("Basic rack (ISO 53)", *ISO_53, default="A")
    addendum: Num = number("Rack addendum, in modules", "", 0.3, 2, default=1.0, symbol="h_{aP}^*", quiet=True)
    dedendum: Num | None = number(
        "Rack dedendum, in modules",
        "",
        0.5,
        2.5,
        default=None,
        symbol="h_{fP}^*",
        otherwise="from the rack's letter",
        quiet=True,
    )
    root_radius: Num | None = number(
        "Rack root radius, in modules",
        "",
        0,
        0.8,
        default=None,
        symbol=r"\rho_{fP}^*",
        otherwise="from the rack's letter",
        quiet=True,
    )

    def profile(self, alpha_n: Angle, gear: str, findings: Findings) -> RackProfile:
        h_fP, rho_fP = ISO_53[self.name]
        h_fP = h_fP if self.dedendum is None else self.dedendum
        rho_fP = rho_fP if self.root_radius is None else self.root_radius
        largest = (np.pi / 4 - h_fP * alpha_n.tan) * alpha_n.cos / (1 - alpha_n.sin)
        findings.refuse(
            largest < 0,
            f"{gear}.basic_rack.dedendum",
            "at this mesh.pressure_angle the rack's flanks meet before a depth of {h} modules",
            h=h_fP,
        )
        findings.warn(
            rho_fP > largest + 5e-4,
            "root_radius",
            "The {gear}'s rack has no room for a root radius of {rho} modules; the largest, {largest}, is used.",
            gear=gear,
            rho=rho_fP,
            largest=largest,
        )
        return RackProfile(self.addendum, h_fP, smaller(rho_fP, largest))


class Blank(Table):
    """What every toothed wheel has."""

    teeth: Num = number("Number of teeth", "", 4, 5000, whole=True, symbol="z")
    face_width: Num = number("Face width", "mm", 0.1, 5000, symbol="b")


class Gear(Blank):
    """A cylindrical gear. The face width of a double helical gear is that of both helices, without the gap."""

    profile_shift: Num | None = number(
        "Profile shift coefficient",
        "",
        -3,
        3,
        default=None,
        symbol="x",
        otherwise="0, or solved for the centre distance",
    )
    tip_diameter: Num | None = number(
        "Tip diameter", "mm", 0.1, 1e5, default=None, symbol="d_a", otherwise="from the rack and the shift"
    )
    basic_rack: BasicRack | str = subtable("Basic rack", BasicRack, default="A")
    thickness_allowance: Num | tuple[Num, Num] = number(
        "Tooth thickness allowance", "mm", -20, 20, default=0.0, form="limits", symbol="A_{sn}"
    )
    accuracy_class: Num | None = number("Accuracy class (ISO 1328)", "", 0, 12, whole=True, default=None)
    bore: Num = number("Bore of the rim (ring gear: its outside diameter); 0 if solid", "mm", 0, 1e5, default=0.0)
    cutter_teeth: Num | None = number(
        "Teeth of the pinion-type cutter",
        "",
        6,
        500,
        whole=True,
        default=None,
        symbol="z_0",
        otherwise="cut by a rack or hob",
    )
    cutter_shift: Num = number("Profile shift of that cutter", "", -1.5, 1.5, default=0.0, symbol="x_0", quiet=True)
    cutter_addendum: Num | None = number(
        "Addendum of that cutter, in modules",
        "",
        0.5,
        3,
        default=None,
        symbol="h_{aP0}^*",
        otherwise="the rack's depth",
        quiet=True,
    )

    @property
    def allowances(self) -> tuple[Num, Num]:
        """Upper and lower thickness allowance."""
        allowance = self.thickness_allowance
        return allowance if isinstance(allowance, tuple) else (allowance, allowance)


class Pitch(Table):
    """The size and slope of the teeth."""

    ONE_OF: ClassVar[Groups] = (("module", "diametral_pitch"),)

    module: Num | None = number("Normal module", "mm", 0.05, 150, default=None, symbol="m_n")
    diametral_pitch: Num | None = number("Normal diametral pitch", "1/in", 0.2, 500, default=None, symbol="P_{nd}")
    pressure_angle: Num = number("Normal pressure angle", "°", 10, 35, default=20.0, symbol=r"\alpha_n")

    @property
    def m_n(self) -> Num:
        return self.module if self.diametral_pitch is None else MM_PER_INCH / self.diametral_pitch


class HelicalPitch(Pitch):
    ONE_OF: ClassVar[Groups] = (("module", "diametral_pitch", "transverse_module"),)

    transverse_module: Num | None = number("Transverse module", "mm", 0.05, 200, default=None, symbol="m_t")
    helix_angle: Num = number("Helix angle", "°", 0, 60, default=0.0, symbol=r"\beta")
    hand: str = choice("Hand of the pinion's helix", *HANDS, default="right", quiet=True)

    @property
    def m_n(self) -> Num:
        if self.transverse_module is None:
            return super().m_n
        return self.transverse_module * np.cos(np.radians(self.helix_angle))


class Mesh(HelicalPitch):
    """What two cylindrical gears share."""

    centre_distance: Num | None = number(
        "Centre distance", "mm", 0.01, 1e5, default=None, symbol="a", otherwise="that of the shifts, without backlash"
    )
    internal: bool = flag("The wheel is a ring gear")
    double_helical: bool = flag("Double helical teeth")
    shorten_tips: bool = flag("Tips shortened to keep the clearance")


class Load(Table):
    """The nominal load, at the pinion or the worm."""

    RIVALS: ClassVar[Groups] = (("torque", "power"),)

    torque: Num | None = number("Torque", "N·m", 1e-6, 1e9, default=None, symbol="T_1")
    power: Num | None = number("Power", "kW", 1e-9, 1e6, default=None, symbol="P")
    speed: Num | None = number("Speed", "rpm", 1e-4, 5e5, default=None, symbol="n_1")

    @property
    def T_1(self) -> Num | None:
        if self.power is None or self.speed is None:
            return self.torque
        return 30000 / np.pi * self.power / self.speed
