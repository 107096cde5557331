"""The inputs and results of the loaded contact and of the wear."""

from typing import Any

from gearlib.checks import Check
from gearlib.inputs import Table, choice, flag, number, rows, subtable
from gearlib.numerics import Array, Num
from gearlib.quantities import Output, Sheet, listing
from gearlib.worm.contact import LoadedMesh, Position
from gearlib.worm.wear import State

THESIS = "Jbily"


def _error(label: str, unit: str, size: float) -> Any:
    return number(label, unit, -size, size, default=0.0)


def _size(label: str, otherwise: str) -> Any:
    return number(label, "mm", 0.001, 1e4, default=None, otherwise=otherwise)


class ContactModel(Table):
    load: str = choice("Load on the teeth", "wheel torque", "frictionless worm torque", default="wheel torque")
    worm_torque: Num | None = number(
        "That worm torque", "N·m", 1e-6, 1e9, default=None, otherwise="the rating's", quiet=True
    )
    hob_oversize: Num = number("Hob's radius less the worm's, at the same lead", "mm", 0, 50, default=0.0)
    hob_tilt: Num = _error("Tilt of the hob", "°", 5)
    hob_offset: Num = _error("Offset of the hob along the wheel's axis", "mm", 20)
    centre_distance_error: Num = _error("Error of the centre distance", "mm", 5)
    wheel_offset: Num = _error("Offset of the wheel along its axis", "mm", 20)
    shaft_angle_error: Num = _error("Error of the shaft angle", "°", 5)
    worm_span: Num | None = _size("Span of the worm's bearings", "1.6 centre distances")
    worm_shaft_diameter: Num | None = _size("Diameter of the worm's shaft", "its root diameter")
    wheel_span: Num | None = _size("Span of the wheel's bearings", "a rigid shaft")
    wheel_shaft_diameter: Num | None = _size("Diameter of the wheel's shaft", "a rigid shaft")
    rigid: bool = flag("Leave out all bending")
    marker: Num = number("Thickness of the marking compound", "µm", 0.1, 200, default=10.0)
    cell_width: Num | None = _size("Width of a cell", "from the module and the lead")
    cell_height: Num | None = _size("Height of a cell", "a quarter of the contact's width")
    positions: Num = number("Positions in one pitch", "", 4, 400, whole=True, default=40.0)


class Phase(Table):
    kind: str = choice("Phase", "wear", "pitting")
    cycles: Num = number("Turns of the wheel", "", 1, 1e12)
    limit: Num | None = number("Pressure that pits", "MPa", 10, 5000, default=None)


class Reading(Table):
    cycles: Num = number("Turns of the wheel", "", 0, 1e12)
    backlash: Num = number("Increase of the backlash", "µm", -1e3, 1e5)


class Bench(Table):
    """A sliding test. Without a `load`, that on the roughness follows from the area, the film and the slope."""

    worn_volume: Num = number("Worn volume", "mm³", 1e-12, 1e9)
    sliding_distance: Num = number("Sliding distance", "m", 1e-6, 1e12)
    load: Num | None = number("Load carried by the roughness", "N", 1e-6, 1e9, default=None)
    apparent_area: Num | None = number("Apparent area of contact", "mm²", 1e-6, 1e6, default=None)
    film: Num | None = number("Film thickness", "µm", 0, 100, default=None)
    slope: Num | None = number("Root mean square slope of the roughness", "", 1e-5, 1, default=None)


class WearModel(Table):
    RIVALS = (("coefficient", "bench"), ("cycles", "phases"), ("step", "step_cycles"))

    roughness: Num = number("Combined roughness Rq", "µm", 0.01, 20, symbol="R_q")
    coefficient: Num | None = number(
        "Archard's coefficient", "", 1e-14, 1e-2, default=None, symbol="K", otherwise="2.5e-8, Jbily's"
    )
    bench: Bench | None = subtable("Bench test for the coefficient", Bench, default=None)
    hardness: Num = number("Hardness of the wheel", "MPa", 50, 1e4, default=1000.0, symbol="H")
    cycles: Num | None = number("Turns of the wheel", "", 1, 1e12, default=None, otherwise="those of the required life")
    phases: Any = rows("Phases of wear and pitting", Phase)
    backlash_limit: Num | None = _size("Largest increase of the backlash", "0.3 axial modules")
    measured: Any = rows("Measured increase of the backlash", Reading)
    fit: str = choice("What to fit to it", "nothing", "coefficient", "roughness", default="nothing")
    step: Num | None = number("Wear per step", "µm", 0.01, 100, default=None, otherwise="from the contact's deflection")
    step_cycles: Num | None = number("Turns per step, in its place", "", 1, 1e12, default=None, quiet=True)
    positions: Num = number("Positions in one pitch", "", 4, 400, whole=True, default=20.0)


def _rough(symbol: str, unit: str, label: str, **details: Any) -> Output[Num]:
    """A result of the numerical model, whose fourth digit depends on its mesh."""
    return Output(symbol, unit, label, digits=3, **details)


class Cells(Sheet):
    """Model"""

    cells = Output[Num]("", "", "Cells on a flank", whole=True)
    cell_width = Output[Num]("", "mm", "Width of a cell", echo="worm_contact.cell_width", source=THESIS)
    cell_height = Output[Num]("", "mm", "Height of a cell", echo="worm_contact.cell_height", source=THESIS)
    cells_across = _rough("", "", "Cells across the contact's width")
    T_2 = Output[Num]("T_2", "N·m", "Torque that the teeth carry")
    F_a = Output[Num]("F_{a1}", "N", "Axial force on the worm", "2000 T_2 / d_2")


class Unloaded(Sheet):
    """Without load"""

    unloaded_area = _rough("", "%", "Share of the flank that takes the marker")
    kinematic_error = Output[Num]("", "µm", "Kinematic error at the pitch circle, peak to peak")
    v_g_min = _rough(r"v_{g,\min}", "m/s", "Least sliding speed")
    v_g_max = _rough(r"v_{g,\max}", "m/s", "Highest sliding speed")


class Loaded(Sheet):
    """Under load"""

    contact_area = _rough("", "%", "Share of the flank that carries load")
    p_mean = _rough(r"\bar{p}", "MPa", "Mean of each point's highest pressure")
    p_95 = _rough("p_{95}", "MPa", "Its 95th percentile, edges included")
    p_max = _rough(r"p_{\max}", "MPa", "Peak pressure, away from the edges")
    p_edge = _rough("", "MPa", "At a sharp edge: depends on the cells, and is no stress")
    S_H = _rough("S_H", "", "Pitting strength of the rating over the mean pressure", formula=r"\sigma_{HG} / \bar{p}")
    teeth_min = Output[Num]("", "", "Fewest teeth under load", whole=True)
    teeth_max = Output[Num]("", "", "Most teeth under load", whole=True)
    largest_share = _rough("", "%", "Largest share of the load on one tooth")
    approach = _rough("d", "µm", "Mean elastic approach, along the worm")
    transmission_error = _rough("", "µm", "Loaded transmission error, peak to peak")
    stiffness = _rough("k", "N·m/mrad", "Angular stiffness at the wheel", formula="T_2 d_2 / (2 d)")
    normal_stiffness = _rough("c", "N/µm", "Stiffness along the normal force", source=f"{THESIS}, II.55")
    sigma_Hm = _rough(r"\sigma_{Hm}", "MPa", "Hertz pressure, if equal on all the ideal lines", source="method B")
    p_m_star = _rough("p_m^*", "", "The rating's pressure parameter that gives it", source="method B")
    positions = listing("Error and stiffness at each position", in_terminal=False)


class WormContact(Cells, Unloaded, Loaded):
    """The contact of a new worm set, without and under load."""

    MEMBERS = ("worm", "wheel")
    HEADLINES = ("contact_area", "p_mean", "p_max")

    mesh: LoadedMesh
    cycle: list[Position]
    highest: Array
    errors: Array  # without load, at each position
    least_gaps: Array
    S_Hmin: float

    def safeties(self) -> list[Check]:
        return (
            [Check("Pitting of the wheel, by the loaded contact", "S_H", self.S_H, self.S_Hmin)]
            if "S_H" in self
            else []
        )


class WearLaw(Sheet):
    """Wear law"""

    K = _rough("K", "", "Archard's coefficient, as used")
    R_q = _rough("R_q", "µm", "Combined roughness, as used")
    calibrated = Output[Any]("", "", "Fitted to the measured backlash", names=("nothing", "coefficient", "roughness"))
    fit_residual = _rough("", "µm", "Root mean square misfit")
    eta = Output[Num](
        r"\eta", "Pa·s", "Viscosity at the working temperature", echo="lubricant.dynamic_viscosity", source=THESIS
    )


class Worn(Sheet):
    """At the end"""

    cycles = Output[Num]("N", "", "Turns of the wheel")
    hours = Output[Num]("", "h", "Running time")
    steps = Output[Num]("", "", "Steps of wear", whole=True)
    depth_max = _rough(r"h_{\max}", "µm", "Deepest wear")
    worn_volume = _rough("V", "mm³", "Volume worn from one tooth")
    pitted_area = _rough("", "%", "Share of the flank that has pitted")
    contact_area = _rough("", "%", "Share of the flank that carries load")
    p_mean = _rough(r"\bar{p}", "MPa", "Mean of each point's highest pressure")
    p_max = _rough(r"p_{\max}", "MPa", "Peak pressure, away from the edges")
    backlash = _rough(r"\Delta j", "µm", "Increase of the backlash")
    backlash_by_rating = _rough(r"\Delta j", "µm", "The same by the rating of ISO/TR 14521, for as many turns")
    wear_slope = _rough("", "µm", "Backlash per million turns, in the phases of wear")
    backlash_rate = _rough("", "µm/h", "Its rate over the last third of the wear")
    backlash_limit = Output[Num](r"\Delta j_{\lim}", "µm", "Its limit", echo="worm_wear.backlash_limit")
    hours_to_limit = _rough("", "h", "Running time until that limit")
    extrapolated = Output[Any]("", "", "That time is extrapolated at this rate")
    history = listing("History", in_terminal=False)
    phases = listing("At the end of each phase", in_terminal=False)


class WormWear(WearLaw, Worn):
    """The wear of the wheel through its life."""

    MEMBERS = ("worm", "wheel")
    HEADLINES = ("depth_max", "hours_to_limit")

    mesh: LoadedMesh
    states: list[State]
    completed: bool
    worn_out: bool
    required_life: float | None

    def safeties(self) -> list[Check]:
        """A run that had to stop has no final backlash, and fails."""
        backlash = self.backlash if self.completed else float("nan")
        checks = [Check("Backlash from wear, by Archard", r"\Delta j", backlash, self.backlash_limit, True, "µm")]
        if self.required_life is not None:
            hours = self.hours if self.worn_out and self.extrapolated else self.hours_to_limit
            checks.append(Check("Running time until the limit of backlash", "", hours, self.required_life, unit="h"))
        return checks
