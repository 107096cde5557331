"""The inputs that describe a worm set and its load."""

from typing import ClassVar, Self

import numpy as np

from gearlib.errors import Findings, InputError
from gearlib.geometry.gears import HANDS, MM_PER_INCH, Blank, HelicalPitch, Load, Pitch, Thinned
from gearlib.inputs import Groups, choice, number, same_as
from gearlib.numerics import Num

_IN_AXIAL_PLANE = ("transverse_module", "transverse_diametral_pitch", "axial_pitch", "circular_pitch")


class WormMesh(Pitch):
    """The worm's axial plane is the wheel's transverse one, so a size may be given under either name.

    Examples
    --------
    >>> from gearlib.geometry import Worm, WormMesh, WormWheel, worm_set
    >>> members = Worm(starts=1, reference_diameter=60), WormWheel(teeth=40, face_width=30)
    >>> print(worm_set(WormMesh(axial_module=3, friction=0.08), *members).self_locking)
    True
    """

    FIRST = ("axial_module",)
    ONE_OF = (("axial_module", "module", "diametral_pitch", *_IN_AXIAL_PLANE),)
    RIVALS: ClassVar[Groups] = (("pressure_angle", "axial_pressure_angle", "transverse_pressure_angle"),)

    axial_module: Num | None = number("Axial module", "mm", 0.05, 150, default=None, symbol="m_x")
    axial_pitch: Num | None = same_as(HelicalPitch, "axial_pitch", high=500)
    transverse_module: Num | None = same_as(HelicalPitch, "transverse_module", high=150)
    transverse_diametral_pitch: Num | None = same_as(HelicalPitch, "transverse_diametral_pitch")
    pressure_angle: Num | None = number(
        "Normal pressure angle", "°", 10, 35, default=None, symbol=r"\alpha_n", otherwise="20"
    )
    axial_pressure_angle: Num | None = number("Axial pressure angle", "°", 10, 40, default=None, symbol=r"\alpha_x")
    transverse_pressure_angle: Num | None = same_as(HelicalPitch, "transverse_pressure_angle", high=40)
    centre_distance: Num | None = number(
        "Centre distance", "mm", 0.1, 1e4, default=None, symbol="a", otherwise="from the diameters and the shift"
    )
    shaft_angle: Num = number("Shaft angle", "°", 90, 90, default=90.0, symbol=r"\Sigma", quiet=True)
    hand: str = choice("Hand of worm and wheel", *HANDS, default="right")
    friction: Num = number(
        "Coefficient of friction; if left out, the rating's where there is one",
        "",
        0,
        0.5,
        default=0.05,
        symbol=r"\mu",
        quiet=True,
    )

    def settled(self, prefix: str, findings: Findings) -> Self:
        m_x = self.axial_module if self.transverse_module is None else self.transverse_module
        if self.transverse_diametral_pitch is not None:
            m_x = MM_PER_INCH / self.transverse_diametral_pitch
        for pitch in (self.axial_pitch, self.circular_pitch):
            m_x = m_x if pitch is None else pitch / np.pi
        alpha_x = (
            self.axial_pressure_angle if self.transverse_pressure_angle is None else self.transverse_pressure_angle
        )
        others = dict.fromkeys((*_IN_AXIAL_PLANE, "transverse_pressure_angle"))
        return self.replaced(axial_module=m_x, axial_pressure_angle=alpha_x, **others)


class Worm(Thinned):
    """Without a diameter, a quotient or a lead angle, the diameter is the one that closes the centre distance.

    Examples
    --------
    >>> from gearlib.geometry import Worm, WormMesh, WormWheel, worm_set
    >>> worms = worm_set(WormMesh(axial_module=4), Worm(starts=2, reference_diameter=36), WormWheel(teeth=41,
    ...     face_width=30))
    >>> print(f"{worms.gamma:.2f}")
    12.53
    """

    FIRST = ("starts", "reference_diameter", "diameter_quotient", "lead_angle", "length")
    RIVALS = (*Thinned.RIVALS, ("reference_diameter", "diameter_quotient", "lead_angle"))

    starts: Num = number("Number of starts", "", 1, 12, whole=True, symbol="z_1")
    reference_diameter: Num | None = number("Reference diameter", "mm", 0.1, 5000, default=None, symbol="d_1")
    diameter_quotient: Num | None = number("Diameter quotient", "", 3, 60, default=None, symbol="q")
    lead_angle: Num | None = number("Lead angle", "°", 0.5, 50, default=None, symbol=r"\gamma")
    length: Num | None = number(
        "Threaded length", "mm", 0.1, 1e4, default=None, symbol="b_1", otherwise="five axial pitches"
    )
    addendum: Num = number("Addendum, in modules", "", 0.3, 2, default=1.0)
    dedendum: Num = number("Dedendum, in modules", "", 0.5, 2.5, default=1.25)
    profile: str = choice("Profile of the thread", "A", "I", "N", "K", "C", default="A")
    grinding_wheel_diameter: Num | None = number(
        "Diameter of the grinding wheel, for K and C", "mm", 1, 5000, default=None
    )
    arc_radius: Num | None = number("Radius of its arc, for C", "mm", 0.1, 5000, default=None)


class WormWheel(Blank):
    """The wheel of a worm set.

    Examples
    --------
    >>> from gearlib.geometry import WormWheel
    >>> WormWheel(teeth=41, face_width=30).teeth
    41
    """

    profile_shift: Num | None = number(
        "Profile shift coefficient",
        "",
        -2,
        2,
        default=None,
        symbol="x",
        otherwise="0, or solved for the centre distance",
    )
    addendum: Num = same_as(Worm, "addendum")
    dedendum: Num = same_as(Worm, "dedendum")
    outside_diameter: Num | None = number(
        "Outside diameter", "mm", 0.1, 2e4, default=None, symbol="d_{e2}", otherwise="one module over the throat"
    )


class WormLoad(Load):
    """The load at the worm or at the wheel. A power is that put into the driving gear.

    Examples
    --------
    >>> from gearlib.geometry import Worm, WormLoad, WormMesh, WormWheel, worm_set
    >>> members = Worm(starts=2, reference_diameter=36), WormWheel(teeth=41, face_width=30)
    >>> print(f"{worm_set(WormMesh(axial_module=4), *members, WormLoad(wheel_torque=410, speed=1500)).F_t.wheel:.0f}")
    5000
    """

    torque: Num | None = same_as(Load, "torque", label="Torque at the worm")
    speed: Num | None = same_as(Load, "speed", label="Speed of the worm")
    driver: str = choice("Driving gear", "worm", "pinion", "wheel", default="worm", quiet=True)

    def at_shafts(self, u: Num) -> tuple[Num | None, Num | None, Num | None]:
        """The worm's speed, and the torques at worm and wheel, of which one at most is known before the friction."""
        n_1 = self.speed if self.wheel_speed is None else self.wheel_speed * u
        if self.power is None:
            return n_1, self.torque, self.wheel_torque
        if n_1 is None:
            raise InputError("load.speed", "missing: a power gives no torque without it")
        T = 30000 / np.pi * self.power / n_1
        return (n_1, None, T * u) if self.driver == "wheel" else (n_1, T, None)
