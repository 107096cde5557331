"""The chain of errors and deflections that misaligns a mesh, and the choices of a study of it."""

from collections.abc import Mapping
from typing import Any

from gearlib.errors import Findings, InputError
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.inputs import Table, choice, number, same_as, subtable
from gearlib.machine.alignment import TERMS, Alignment, check_room
from gearlib.machine.flanks import FlankModification
from gearlib.machine.shafts import Housing, Shaft
from gearlib.numerics import Num, PerGear

__all__ = ["TERMS", "Shaft", "Tolerancing", "misalignment_terms"]


def _range(label: str, low: float, high: float) -> Any:
    return number(label, "mm", low, high, default=None, form="range", otherwise="not varied")


class Freedoms(Table):
    """What an optimisation may change, each as [least, most], and the limits that it must keep."""

    objective: str = choice(
        "What the layout is chosen for", "least face load", "largest torque", default="least face load"
    )
    face_width: Any = _range("Range of the face widths", 0.1, 5000)
    pinion_span: Any = _range("Range of the pinion's span", 1, 2e4)
    pinion_offset: Any = _range("Range of the pinion's offset", -2e4, 2e4)
    wheel_span: Any = _range("Range of the wheel's span", 1, 2e4)
    wheel_offset: Any = _range("Range of the wheel's offset", -2e4, 2e4)
    bearing_gap: Num = number("Least distance from a gear's face to a bearing's centre", "mm", 0, 2000, default=0.0)
    reach: Num | None = number("Largest distance from a gear to its far bearing", "mm", 1, 4e4, default=None)
    largest_twist: Num | None = number(
        "Largest twist of a shaft, from its bearing to its gear", "°", 1e-4, 10, default=None
    )


class Simulation(Table):
    """The choices of the misalignment study."""

    samples: Num = number("Samples", "", 1000, 1e10, whole=True, default=200_000.0)
    seed: Num = number("Seed", "", 0, 2**32, whole=True, default=1.0)
    optimise: Freedoms | None = subtable("Optimisation of the layout", Freedoms, default=None)


class Tolerancing(Simulation):
    """Those choices, with the shafts and the housing in one table, as `misalignment_terms` takes them.

    Examples
    --------
    >>> from gearlib.scatter.chain import Shaft, Tolerancing
    >>> Tolerancing(pinion_shaft=Shaft(span=100), wheel_shaft=Shaft(span=120)).shafts.wheel.span
    120
    """

    pinion_shaft: Shaft | None = subtable("Pinion's shaft", Shaft, default=None)
    wheel_shaft: Shaft | None = subtable("Wheel's shaft", Shaft, default=None)
    bore_deviation: Num = same_as(Housing, "bore_deviation")
    bore_inclination: Num = same_as(Housing, "bore_inclination")
    helix_correction: Num = same_as(FlankModification, "helix_slope", default=0.0, quiet=True)
    housing_deflection: Num = same_as(Housing, "deflection")
    thrust_towards: str = same_as(Housing, "thrust_towards")

    @property
    def shafts(self) -> PerGear[Shaft]:
        if self.pinion_shaft is None or self.wheel_shaft is None:
            raise InputError(
                "misalignment.pinion_shaft, misalignment.wheel_shaft", "missing: the chain needs both shafts"
            )
        return PerGear(self.pinion_shaft, self.wheel_shaft)


def misalignment_terms(
    pair: CylindricalPair, T_1: Num, setup: Tolerancing, phases: Mapping[str, Num], found: Findings
) -> dict[str, Num]:
    """The terms of `TERMS` under the pinion torque T_1. `setup` has been checked.

    `phases` holds the cosine of each eccentricity's phase, by keys such as "wheel_shaft.outer_eccentricity.A".

    Each is the gap, in µm, that opens across the face; T_1 is in N·m.

    Examples
    --------
    >>> from gearlib.scatter.chain import Shaft, Tolerancing, misalignment_terms
    >>> pair, found = gearlib.study_geometry(gearlib.load_case("helical_reducer")), gearlib.errors.Findings()
    >>> setup = Tolerancing(pinion_shaft=Shaft(span=100), wheel_shaft=Shaft(span=100), bore_deviation=20)
    >>> print(f"{misalignment_terms(pair, 200, setup.checked('misalignment', found), {}, found)['f_par']:.1f}")
    7.4
    """
    if pair.mesh.double_helical:
        raise InputError("mesh.double_helical", "the misalignment chain is for spur and single helical gears")
    shafts = PerGear[Shaft | None](*setup.shafts)
    check_room(pair, shafts, found, refuse=True)
    housing = Housing(
        bore_deviation=setup.bore_deviation,
        bore_inclination=setup.bore_inclination,
        deflection=setup.housing_deflection,
        thrust_towards=setup.thrust_towards,
    )
    cosines = {key.replace("_shaft", ".shaft"): cosine for key, cosine in phases.items()}
    return Alignment.of(pair, shafts, housing).terms(T_1, setup.helix_correction, cosines, PerGear(0.0, 0.0))
