"""The results of a whole gearbox."""

from collections.abc import Sequence
from typing import Any

from gearlib.checks import Check
from gearlib.numerics import Num
from gearlib.quantities import Output, Sheet, listing


class Flow(Sheet):
    """From the input to the output"""

    n_in = Output[Num](r"n_{\text{in}}", "rpm", "Speed of the input", echo="load.speed")
    T_in = Output[Num](r"T_{\text{in}}", "N·m", "Torque at the input", r"30000 P / (\pi n)", echo="load.torque")
    P_in = Output[Num](r"P_{\text{in}}", "kW", "Input power", r"\pi T n / 30000", echo="load.power")
    ratio = Output[Num]("i", "", "Total ratio", r"\prod i_k", digits=5)
    n_out = Output[Num](r"n_{\text{out}}", "rpm", "Speed of the output", r"n_{\text{in}} / i")
    direction = Output[Any]("", "", "The output turns", names=("as the input", "against the input"))
    eta = Output[Num](r"\eta", "", "Efficiency; of the teeth alone, unless other losses are given", r"\prod \eta_k")
    T_out = Output[Num](
        r"T_{\text{out}}", "N·m", "Torque at the output", r"\eta\, i\, T_{\text{in}}", echo="load.output_torque"
    )
    P_loss = Output[Num]("P_V", "kW", "Power lost", r"(1 - \eta) P_{\text{in}}")
    flow = listing("Each stage")


class Strength(Sheet):
    """Strength of the whole"""

    weakest = Output[str]("", "", "Weakest gear")
    margin = Output[Num]("", "", "Its safety over the least one")
    T_permissible = Output[Num](r"T_{\max}", "N·m", "Input torque that pitting and the roots permit")
    R_life = Output[Num](
        "R", "%", "Chance that every gear outlasts the life, by the scatter of lives", r"\prod R_k", "Bertsche"
    )
    gears = listing("Each gear")
    bearings = listing("Each bearing")


class Gearbox(Flow, Strength):
    """The speeds, torques, efficiency and bearings of stages in series, and the weakest of their gears."""

    MEMBERS = ("gearbox",)
    HEADLINES = ("ratio", "n_out", "T_out", "eta", "weakest", "T_permissible")

    stages: Sequence[Any]  # each with the results of its meshes
    own_checks: list[Check]

    @property
    def margins(self) -> dict[int, float]:
        """The least of each stage that is rated, by its number."""
        rows = sorted(self.gears if "gears" in self else (), key=lambda row: -row["margin"])
        return {row["stage"]: row["margin"] for row in rows}

    def safeties(self) -> list[Check]:
        return self.own_checks


class Together(Sheet):
    """Failure of any stage"""

    samples = Output[Num]("", "", "Samples", whole=True)
    P_f = Output[Num]("P_f", "", "Probability that any gear fails")
    P_f_high = Output[Num](r"P_{f,\max}", "", "Top of its 95 % interval")
    P_f_independent = Output[Num](
        "P_f", "", "What stages with loads of their own would give", r"1 - \prod (1 - P_{f,k})"
    )
    of_stages = listing("Probability that each stage fails")
    variables = listing("Random variables")


class TrainReliability(Together):
    """The probability that a stress exceeds its strength in any stage, under a load that is common to all."""

    MEMBERS = ("gearbox",)
    HEADLINES = ("P_f", "P_f_independent")

    target: float

    def safeties(self) -> list[Check]:
        return [
            Check("Probability of failure, at the top of its interval", "P_f", self.P_f_high, 1 - self.target, True)
        ]


class Proposed(Sheet):
    """The proposed train"""

    rated = Output[Num]("", "", "Designs rated in full", whole=True)
    ratio = Output[Num]("i", "", "Total ratio", digits=5)
    mass = Output[Num]("m", "kg", "Mass of all the gears, as solid discs")
    a = Output[Num]("a", "mm", "Sum of the centre distances")
    best = listing("Its case keys")
    front = listing("The trains that pass, the lightest first")


class Proposal(Proposed):
    """Trains of cylindrical stages that meet a duty and a total ratio."""

    MEMBERS = ("gearbox",)
    HEADLINES = ("ratio", "mass", "a")

    designs: list[dict[str, float]]  # the case keys of each train
    of_best: Sequence[Check] = ()  # by the case's other studies

    def safeties(self) -> list[Check]:
        return [Check("Designs that meet every constraint", "", len(self.front), 1), *self.of_best]
