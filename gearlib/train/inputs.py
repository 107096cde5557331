"""The tables that only a gearbox has."""

from typing import Any, ClassVar

from gearlib.geometry.gears import Load
from gearlib.inputs import Groups, Table, choice, number, same_as
from gearlib.machine.duty import LIVES, Service
from gearlib.numerics import GEARS, Num

MEMBERS = ("sun", "carrier", "ring")
EXPONENTS = {"ball": 3.0, "roller": 10 / 3}
SURVIVALS = {"90": 1.0, "95": 0.64, "99": 0.25}  # a_1 of ISO 281, by the share of bearings that last


class TrainLoad(Table):
    """The load at the input of a gearbox."""

    ONE_OF: ClassVar[Groups] = (("torque", "power", "output_torque"),)
    RIVALS: ClassVar[Groups] = (LIVES,)

    torque: Num | None = same_as(Load, "torque", label="Torque at the input", symbol=r"T_{\text{in}}")
    power: Num | None = same_as(Load, "power")
    output_torque: Num | None = same_as(Load, "torque", label="Torque at the output", symbol=r"T_{\text{out}}")
    speed: Num = same_as(Load, "speed", label="Speed of the input", symbol=r"n_{\text{in}}", required=True)
    life: Num | None = same_as(Service, "life")
    cycles: Num | None = same_as(Service, "cycles", label="Required life, in turns of the input")
    application_factor: Num = same_as(Service, "application_factor")
    peak_torque: Num | None = same_as(Service, "peak_torque", label="Highest torque at the input, even once", symbol="")


class Train(Table):
    rotation: str | None = choice(
        "Rotation of the input, seen from its B end",
        "clockwise",
        "anticlockwise",
        default=None,
        otherwise="the worse for each bearing",
    )
    bearing_survival: str = choice("Share of the bearings that must last, in %", *SURVIVALS, default="90", quiet=True)
    eta_min: Num | None = number("Least efficiency", "", 0.1, 1, default=None, otherwise="no limit", quiet=True)


class StageLoad(Table):
    """What a stage may say of its load. The rest follows from the gearbox's."""

    driver: str | None = choice("Driving gear", "pinion", "worm", "wheel", default=None, quiet=True)
    application_factor: Num | None = same_as(
        Service, "application_factor", default=None, otherwise="the gearbox's", quiet=True
    )


class WormStage(Table):
    input: str = choice("Gear on the stage's input", "worm", "wheel", default="worm")
    angle: Num | None = number(
        "Angle from the last stage's line of centres: 0 for three shafts in a row",
        "°",
        -360,
        360,
        default=None,
        otherwise="the worst for each bearing",
        quiet=True,
    )


class PairStage(WormStage):
    input: str = choice("Gear on the stage's input", *GEARS, default="pinion")
    efficiency: Num | None = number("Efficiency", "", 0.1, 1, default=None, otherwise="from the friction", quiet=True)


class PlanetaryStage(Table):
    planets: Num = number("Number of planets", "", 1, 12, whole=True, symbol="p")
    input: str = choice("Member on the stage's input", *MEMBERS, default="sun")
    held: str = choice("Member that is held", *MEMBERS, default="ring")
    efficiency: Num | None = same_as(PairStage, "efficiency")
    bearing_rating: Num | None = number(
        "Dynamic load rating of each planet's bearing", "kN", 0.001, 1e6, default=None, symbol="C"
    )
    bearing_kind: str = choice("Kind of that bearing", *EXPONENTS, default="roller", quiet=True)


def _of_each(label: str, high: float, symbol: str, **details: Any) -> Any:
    return number(label, "", 0, high, form="per_bearing", symbol=symbol, quiet=True, **details)


class Bearings(Table):
    """The two bearings of one shaft. Its gears' shaft tables say where they are."""

    rating: Any = number("Dynamic load rating", "kN", 0.001, 1e6, default=None, form="per_bearing", symbol="C")
    kind_A: str = choice("Kind of bearing A", *EXPONENTS, default="ball")
    kind_B: str = choice("Kind of bearing B", *EXPONENTS, default="ball")
    locating: str | None = choice("Bearing that takes the thrust", "A", "B", default=None, otherwise="either")
    e: Any = _of_each("Ratio of thrust to radial load from which the thrust counts", 5, "e", default=None)
    X: Any = _of_each("Radial factor beyond that ratio", 1, "X", default=None)
    Y: Any = _of_each("Axial factor beyond that ratio", 10, "Y", default=None)
    outside_force: Num | None = number(
        "Radial force of a belt or a chain, at the nominal load", "N", 0, 1e9, default=None, quiet=True
    )
    outside_position: Num | None = number(
        "Where it acts, from bearing A towards B", "mm", -2e4, 4e4, default=None, quiet=True
    )


class TrainSearch(Table):
    ratio: Num = number("Total ratio", "", 2, 500, symbol="i")
    ratio_tolerance: Num = number("Its tolerance, either way", "%", 0.1, 20, default=2.0)
    stages: Num | None = number(
        "Number of stages", "", 2, 3, whole=True, default=None, otherwise="those given; else 2 up to a ratio of 30"
    )
