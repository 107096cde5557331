"""One cylindrical gear on its own, as a shop cuts and inspects it."""

from typing import ClassVar

import numpy as np

from gearlib.errors import Findings
from gearlib.geometry.cutting import Flank, Tool
from gearlib.geometry.gears import Gear, HelicalPitch, Mesh, RackProfile
from gearlib.geometry.pair_sheet import Accuracy, Pitches, Proportions, Teeth
from gearlib.geometry.teeth import cut_tooth, fill_pitches, fill_proportions, rack_of, with_thickness
from gearlib.geometry.tolerances import flank_tolerances
from gearlib.inputs import same_as
from gearlib.numerics import Num
from gearlib.quantities import Output, Sheet


class LoneGear(Gear):
    """Its gauges need no face width."""

    face_width: Num | None = same_as(Gear, "face_width", required=False, default=None, otherwise="10 modules")


class Body(Sheet):
    """Shift and width"""

    x = Output[Num]("x", "", "Profile shift coefficient", echo="{gear}.profile_shift")
    b = Output[Num]("b", "mm", "Face width", echo="{gear}.face_width")


class OneGear(Pitches, Teeth, Body, Proportions, Accuracy):
    """The geometry of a gear without a mate. Values that a pair has twice are single.

    Examples
    --------
    >>> from gearlib.geometry import Gear, Mesh, one_gear
    >>> print(one_gear(Mesh(module=2), Gear(teeth=20, face_width=25)).d)
    40.0
    """

    MEMBERS: tuple[str, ...] = ("pinion",)
    HEADLINES: ClassVar[tuple[str, ...]] = ("z", "m_n", "x", "d", "d_a")

    z: Num
    d: Num
    d_a: Num
    d_b: Num
    d_Fa: Num
    d_Ff: Num
    pinion: Gear  # the gear, whichever it is called
    profile: RackProfile
    flank: Flank
    tool: Tool
    helices = 1


def fill_gear(r: OneGear, mesh: HelicalPitch, gear: Gear, internal: bool = False, edition: str = "1995") -> None:
    found, name = r.findings, r.MEMBERS[0]
    mesh = mesh.checked("mesh", found)
    s = fill_pitches(r, mesh)
    if gear.face_width is None:
        gear = gear.replaced(face_width=10 * r.m_n)
        message = "No face width is given. The helix tolerances, and whether a span fits, are for 10 modules, {b} mm."
        found.warn(True, "assumed_width", message, b=gear.face_width)
    r.pinion = gear = with_thickness(name, gear.checked(name, found), s, found)
    r.profile = rack_of(gear).profile(s.alpha_n, name, found)
    r.x, r.b = 0.0 if gear.profile_shift is None else gear.profile_shift, gear.face_width
    tooth = cut_tooth(name, gear, r.profile, -1.0 if internal else 1.0, r.x, 0.0, s, found)
    r.flank, r.tool = tooth.flank, tooth.tool
    for key, value in tooth.sizes.items():
        setattr(r, key, value)
    fill_proportions(r, mesh, internal)
    if gear.accuracy_class is not None:
        r.tolerance_edition, width = edition, r.b / r.helices
        for key, value in flank_tolerances(gear.accuracy_class, r.m_n, r.d, width, edition)._asdict().items():
            setattr(r, key, value)


@np.errstate(all="ignore")
def one_gear(mesh: Mesh, gear: Gear, name: str = "pinion", *, tolerance_edition: str = "1995") -> OneGear:
    """The geometry of a pinion or a wheel alone. As in a pair, `mesh.hand` is the pinion's, and `mesh.internal` makes
    the wheel a ring gear.

    Examples
    --------
    >>> from gearlib.geometry import Gear, Mesh, one_gear
    >>> print(f"{one_gear(Mesh(module=2), Gear(teeth=20, face_width=25)).d_b:.3f}")
    37.588
    """
    r = OneGear(Findings())
    r.MEMBERS, r.helices = (name,), 2 if mesh.double_helical else 1
    fill_gear(r, mesh, gear, mesh.internal and name == "wheel", tolerance_edition)
    message = "Only the {gear} is described, so nothing is known of the mesh: no contact ratio, backlash or strength."
    r.findings.warn(True, "single_gear", message, gear=name)
    return r.finished()
