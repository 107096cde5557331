"""The inputs and results of a design search."""

from collections.abc import Sequence
from typing import Any, ClassVar

from gearlib.checks import Check
from gearlib.geometry.gears import Mesh
from gearlib.inputs import Groups, Table, choice, flag, number, same_as
from gearlib.numerics import Num
from gearlib.quantities import Output, Sheet, listing
from gearlib.rating.iso6336 import RatedGear, Rating


def _values(label: str, unit: str, low: float, high: float, default: Any = None, **details: Any) -> Any:
    return number(label, unit, low, high, form="list", default=default, **details)


def _most(label: str, unit: str = "mm") -> Any:
    return number(label, unit, 0.01, 1e5, default=None, otherwise="no limit")


class OpenMesh(Mesh):
    """A mesh whose module is still to be found."""

    ANY_OF: ClassVar[Groups] = ()

    helix_angle: Num = same_as(Mesh, "helix_angle", quiet=True)


class OpenGear(RatedGear):
    """A gear whose size is still to be found."""

    teeth: Num = same_as(RatedGear, "teeth", required=False)
    face_width: Num = same_as(RatedGear, "face_width", required=False)
    profile_shift: Num | None = same_as(RatedGear, "profile_shift", quiet=True)


class Search(Table):
    RIVALS = (("face_widths", "width_ratios"),)

    ratio: Num = number("Gear ratio", "", 1, 30, symbol="u")
    ratio_tolerance: Num = number("Its tolerance, either way", "%", 0, 20, default=2.0)
    modules: Any = _values("Normal modules", "mm", 0.05, 100, (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20))
    pinion_teeth: Any = number("Teeth of the pinion", "", 5, 200, form="range", whole=True, default=(15, 35))
    helix_angles: Any = _values("Helix angles", "°", 0, 45, (0, 10, 15, 20))
    pinion_shifts: Any = _values("Profile shifts of the pinion", "", -1, 1.5, (0, 0.2, 0.4))
    wheel_shifts: Any = _values("Profile shifts of the wheel", "", -1.5, 1.5, (-0.4, -0.2, 0, 0.2, 0.4))
    face_widths: Any = _values("Face widths", "mm", 0.1, 5000)
    width_ratios: Any = _values(
        "Face widths over the pinion's diameter", "", 0.05, 3, otherwise="0.4 to 1.2, rounded up to half a millimetre"
    )
    coprime_teeth: bool = flag("Only numbers of teeth without a common factor")
    max_centre_distance: Num | None = _most("Largest centre distance")
    min_centre_distance: Num | None = _most("Least centre distance")
    max_face_width: Num | None = _most("Largest face width")
    min_contact_ratio: Num = number("Least transverse contact ratio", "", 1, 3, default=1.2)
    max_sliding: Num | None = _most("Largest specific sliding", "")
    allow_undercut: bool = flag("Undercut is allowed")
    objective: str = choice("What to make small", "mass", "centre distance", default="mass")


class Counts(Sheet):
    """Designs tried"""

    candidates = Output[Num]("", "", "Combinations", whole=True)
    rated = Output[Num]("", "", "Designs rated in full", whole=True)
    feasible = Output[Num]("", "", "Designs that meet every constraint", whole=True)
    constraints = listing("What each constraint rules out")


class Best(Sheet):
    """The best design"""

    m_n = Output[Num]("m_n", "mm", "Normal module")
    z = Output[Any]("z", "", "Teeth", whole=True)
    beta = Output[Num](r"\beta", "°", "Helix angle")
    x = Output[Any]("x", "", "Profile shift coefficient")
    b = Output[Num]("b", "mm", "Face width")
    a = Output[Num]("a", "mm", "Centre distance")
    mass = Output[Num]("m", "kg", "Mass of both gears, as solid discs")
    zeta = Output[Num](r"\zeta", "", "Largest specific sliding")
    S_H = Output[Any]("S_H", "", "Least safety against pitting, over all loads")
    S_F = Output[Any]("S_F", "", "Least safety against breakage, over all loads")
    best = listing("Its case keys")
    front = listing("Pareto front")


class SearchResult(Counts, Best):
    """The designs that meet a duty, and those that no other beats in size, safety and sliding at once."""

    HEADLINES = ("rated", "feasible", "m_n", "z", "b", "a", "mass")

    nominal: Rating | None = None  # of the best design
    of_best: Sequence[Check] = ()  # the checks of the case's other studies, on the best design

    def safeties(self) -> list[Check]:
        return [Check("Designs that meet every constraint", "", self.feasible, 1), *self.of_best]
