"""The inputs of a reliability study, and the results of the two statistical studies."""

from collections.abc import Callable
from typing import Any

from gearlib.checks import Check
from gearlib.inputs import Table, choice, number
from gearlib.numerics import Array, Num, Pair
from gearlib.quantities import Output, Sheet, listing
from gearlib.rating.iso6336 import Rating

THESIS = "Djeddou"
STATISTICS = ("K_v", "K_Hbeta", "K_Fbeta", "K_Halpha", "K_Falpha", "sigma_H", "sigma_HG", "sigma_F", "sigma_FG")


class Target(Table):
    """The reliability that is asked for. Failure is a stress above its strength, with no further safety."""

    target: Num = number("Required reliability of all the gears", "", 0.5, 0.999999, default=0.99, symbol="R")
    contact_cov: Num | None = number(
        "Coefficient of variation of σ_Hlim", "", 0.001, 0.2, default=None, otherwise="no scatter"
    )
    bending_cov: Num | None = number(
        "Coefficient of variation of σ_Flim", "", 0.001, 0.2, default=None, otherwise="no scatter"
    )
    strength_distribution: str = choice("Distribution of those limits", "normal", "lognormal", default="normal")
    samples: Num = number("Samples", "", 1000, 1e10, whole=True, default=500_000.0)
    seed: Num = number("Seed", "", 0, 2**32, whole=True, default=1.0)


class Requirement(Target):
    """The same, with the sizes to try for the smallest pair that has it."""

    modules: Any = number("Modules to try for the smallest gears", "mm", 0.05, 150, default=None, form="list")
    face_widths: Any = number("Range of face widths to try for them", "mm", 0.1, 5000, default=None, form="range")


class Sampling(Sheet):
    """Simulation"""

    samples = Output[Num]("", "", "Samples", whole=True)
    invalid_samples = Output[Num]("", "", "Of which outside the formulas, and left out", whole=True)
    variables = listing("Random variables")
    sampled: Callable[[], Any]

    def tables(self) -> dict[str, Callable[[], Any]]:
        return super().tables() | {"samples": self.sampled}

    by_chain: bool  # whether the misalignment is that of the chain, not that of method C
    nominal: Rating


class Chain(Sheet):
    """Misalignment"""

    f_ma_mean = Output[Num](r"\bar{f}_{ma}", "µm", "Without load: mean", source=f"{THESIS}, III-6")
    f_ma_sd = Output[Num]("s(f_{ma})", "µm", "Without load: standard deviation", source=f"{THESIS}, III-6")
    f_ma_iso = Output[Num]("f_{ma}", "µm", "Without load: the standard's value", source="ISO 6336-1")
    f_betax_mean = Output[Num](r"\bar{f}_{\beta x}", "µm", "Under load: mean", source=f"{THESIS}, III-12")
    f_betax_sd = Output[Num](r"s(f_{\beta x})", "µm", "Under load: standard deviation", source=f"{THESIS}, III-12")
    F_betax_mean = Output[Num](r"\overline{\lvert f_{\beta x} \rvert}", "µm", "Under load: mean of its absolute value")
    F_betax_iso = Output[Num](
        r"F_{\beta x}", "µm", "Under load: the standard's value, for these shafts", source="ISO 6336-1"
    )
    f_worst_case = Output[Num](r"f_{\beta x,\max}", "µm", "Under load: every error at its worst limit")
    terms = listing("Terms of the chain")


class Statistics(Sheet):
    """Statistics by Monte Carlo"""

    overstressed = Output[Num](
        "", "%", "Assemblies with a stress above its strength, or that cannot be rated", digits=3
    )
    taylor = listing("The same by Taylor series", in_terminal=False)
    uncoupled = listing("The same by Monte Carlo, with each K factor simulated alone", in_terminal=False)


def _declare_statistics() -> None:
    for key in STATISTICS:
        of = Rating.outputs()[key]
        for moment, symbol, label in (
            ("mean", r"\overline{%s}", "{label}: mean"),
            ("sd", "s(%s)", "{label}: standard deviation"),
        ):
            output = Output[Any](symbol % of.symbol, of.unit, label.format(label=of.label))
            output.__set_name__(Statistics, f"{key}_{moment}")
            setattr(Statistics, output.key, output)


_declare_statistics()


class Layout(Sheet):
    """The best layout"""

    layout_feasible = Output[Any]("", "", "A layout meets every constraint")
    K_Hbeta_before = Output[Num](r"K_{H\beta}", "", "As it is, at the mean absolute misalignment")
    K_Hbeta_best = Output[Num](r"K_{H\beta}", "", "At the optimum")
    T_before = Output[Num]("T_1", "N·m", "Largest torque as it is, at that misalignment", digits=3)
    T_best = Output[Num]("T_1", "N·m", "Largest torque at the optimum", digits=3)
    layout = listing("Case keys at the optimum")


class Misalignment(Sampling, Chain, Statistics, Layout):
    """The scatter of the misalignment, the K factors, the stresses and the strengths."""

    HEADLINES = ("K_Hbeta_mean", "K_Hbeta_sd")

    draws: dict[Any, Array]  # a few samples, for histograms
    most_overstressed: float

    def safeties(self) -> list[Check]:
        label, share = "Assemblies with a stress above its strength", self.overstressed
        return [Check(label, "", share, self.most_overstressed, at_most=True, unit="%")]


def _by_method(mode: str) -> dict[str, Output[Any]]:
    """The results of one mode of failure, whose letter is H or F."""
    rows = {
        f"beta_{mode}_cornell": (r"\beta_C", "Cornell's index", r"\overline{R - S} / s(R - S)"),
        f"beta_{mode}_form": (r"\beta_{HL}", "FORM index", ""),
        f"P_f{mode}_form": ("P_f", "By FORM", r"\Phi(-\beta_{HL})"),
        f"P_f{mode}_sorm": ("P_f", "By SORM", r"\Phi(-\beta_{HL}) \prod (1 + \beta_{HL} \kappa_i)^{-1/2}"),
        f"P_f{mode}_mc": ("P_f", "By Monte Carlo", ""),
        f"P_f{mode}_mc_low": ("", "Its 95 % interval, from", ""),
        f"P_f{mode}_mc_high": ("", "Its 95 % interval, to", ""),
        f"P_f{mode}_is": ("P_f", "By importance sampling", ""),
        f"P_f{mode}_is_low": ("", "Its 95 % interval, from", ""),
        f"P_f{mode}_is_high": ("", "Its 95 % interval, to", ""),
        f"P_f{mode}": (f"P_{{f{mode}}}", "Probability of failure: the narrower of the two simulations", ""),
        f"beta_{mode}": (rf"\beta_{mode}", "Its reliability index", r"-\Phi^{-1}(P_f)"),
    }
    outputs: dict[str, Output[Any]] = {
        key: Output(symbol, "", label, formula) for key, (symbol, label, formula) in rows.items()
    }
    return outputs | {f"design_point_{mode}": listing("Design point and importance factors", in_terminal=False)}


Pitting: Any = type("Pitting", (Sheet,), {"__doc__": "Pitting", **_by_method("H")})
Breakage: Any = type("Breakage", (Sheet,), {"__doc__": "Root breakage", **_by_method("F")})


class WholePair(Sheet):
    """The pair"""

    sigma_Hlim_mean = Output[Pair](r"\bar{\sigma}_{H\lim}", "MPa", "Mean contact limit, from ISO's 1 % quantile")
    sigma_Flim_mean = Output[Pair](r"\bar{\sigma}_{F\lim}", "MPa", "Mean bending limit, from ISO's 1 % quantile")
    P_f = Output[Num]("P_f", "", "Probability that either gear fails in either mode")
    P_f_low = Output[Num]("", "", "Its 95 % interval, from")
    P_f_high = Output[Num]("", "", "Its 95 % interval, to")
    beta = Output[Num](r"\beta", "", "Reliability index of the pair", r"-\Phi^{-1}(P_f)")
    target = Output[Num]("R", "", "Required reliability", echo="reliability.target")
    life_curve = listing("Probability of failure against life")


class LargestTorque(Sheet):
    """Largest torque for the required reliability"""

    T_max = Output[Num](r"T_{1,\max}", "N·m", "Largest pinion torque for the required reliability")
    S_H_needed = Output[Num]("S_H", "", "Nominal safety that pitting alone needs")
    S_F_needed = Output[Num]("S_F", "", "Nominal safety that the root alone needs")
    P_f_check = Output[Num]("P_f", "", "At that torque, by an independent simulation")
    P_f_check_low = Output[Num]("", "", "Its 95 % interval, from")
    P_f_check_high = Output[Num]("", "", "Its 95 % interval, to")
    torque_curve = listing("Torque against reliability")
    tightening = listing("What tightening each tolerance buys")


class SmallestGears(Sheet):
    """Smallest gears for the required reliability"""

    size_feasible = Output[Any]("", "", "One of the sizes tried is reliable enough")
    smallest_volume = Output[Num]("V", "cm³", "Volume of their reference cylinders", r"\frac{\pi}{4} b (d_1^2 + d_2^2)")
    P_f_smallest = Output[Num]("P_f", "", "For those gears, by an independent simulation")
    P_f_smallest_low = Output[Num]("", "", "Its 95 % interval, from")
    P_f_smallest_high = Output[Num]("", "", "Its 95 % interval, to")
    smallest = listing("Case keys of the smallest gears")
    sizes = listing("Least width for each module")


class Reliability(Sampling, Pitting, Breakage, WholePair, LargestTorque, SmallestGears):  # type: ignore[misc]
    """The probability of failure of a pair, and its design for a required reliability."""

    HEADLINES = ("P_f", "T_max")

    def safeties(self) -> list[Check]:
        """Judged on the top of the interval, so that luck in the sampling passes no design."""
        return [
            Check(
                "Probability of failure, at 95 % confidence",
                "P_f",
                self.P_f_high,
                round(1 - self.target, 12),
                at_most=True,
            )
        ]
