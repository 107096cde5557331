"""The inputs that only AGMA asks for, and its results in the order of the report."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any

from gearlib.checks import Check
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.inputs import Table, choice, flag, number
from gearlib.machine.duty import Duty
from gearlib.machine.flanks import Lead
from gearlib.machine.gears import LoadedGear
from gearlib.machine.materials import Properties
from gearlib.machine.shafts import Housing
from gearlib.numerics import Mask, Num, Pair, PerGear, smaller
from gearlib.quantities import Output, Sheet
from gearlib.rating.agma.factors import ENCLOSURES
from gearlib.rating.agma.geometry_factors import Parabola
from gearlib.rating.scope import PEAKS

AGMA, GEOMETRY, LECTURE = "AGMA 2001", "AGMA 908", "Duysinx"
FACTOR, LOAD_FACTOR = (0.01, 20), (1, 20)


class Method(Table):
    """AGMA's choices, and in `entered` any values to use in place of their formulas.

    Examples
    --------
    >>> from gearlib.rating.agma import Method
    >>> Method(quality=10).reliability
    0.99
    """

    quality: Num = number("Transmission accuracy level", "", 3, 12, whole=True, symbol="Q_v", prefix="Q_?v?")
    enclosure: str = choice("Kind of gearing", *ENCLOSURES, default="commercial")
    grade: Num = number("Metallurgical grade", "", 1, 3, whole=True, default=1.0)
    reliability: Num = number("Reliability", "", 0.5, 0.9999, default=0.99, symbol="R")
    S_Hmin: Num = number("Least safety against pitting", "", 0.3, 10, default=1.0, symbol=r"S_{H\min}")
    S_Fmin: Num = number("Least safety against root breakage", "", 0.3, 10, default=1.4, symbol=r"S_{F\min}")
    load_point: str = choice("Load point of spur teeth", "single contact", "tip", default="single contact")
    size_factor: str = choice("Size factor", "unity", "shigley", default="unity")
    crowned: bool = flag("Crowned teeth", quiet=True)
    adjusted: bool = flag("Adjusted at assembly, or lapped")
    offset_ratio: Num = number("Pinion's offset over the bearing span", "", 0, 0.5, default=0.0, quiet=True)
    critical_service: bool = flag("Life factors for critical service")
    nitriding_steel: str = choice("Steel of an NT gear", "chrome", "nitralloy", default="nitralloy", quiet=True)
    core_hardness: Num | None = number(
        "Core hardness of a nitrided gear", "HB", 150, 450, default=None, form="per_gear"
    )

    entered: Mapping[str, Any] = field(default_factory=dict)


def _factor(
    symbol: str, label: str, formula: str = "", source: str = AGMA, span: tuple[float, float] = FACTOR
) -> Output[Num]:
    return Output(symbol, "", label, formula, source, enter=span)


def _factors(symbol: str, label: str, formula: str = "", source: str = AGMA) -> Output[Pair]:
    return Output(symbol, "", label, formula, source, enter=FACTOR, per_gear=True)


class LoadFactors(Sheet):
    """Load and its factors"""

    W_t = Output[Num]("W_t", "N", "Tangential force at the working circle", "2000 T_1 / d_{w1}", AGMA)
    v = Output[Num]("v_w", "m/s", "Speed at the working circle", r"\pi d_{w1} n_1 / 60000", AGMA)
    N_L = Output[Pair]("N", "", "Load cycles", r"60\, n L_h \cdot \text{contacts per turn}")
    K_o = Output[Num]("K_o", "", "Overload factor", enter=(1, 10), echo="load.application_factor")
    Q_v = Output[Num]("Q_v", "", "Quality used: at most 11, and 18 less the accuracy class", whole=True)
    K_v = _factor("K_v", "Dynamic factor", r"(1 + \sqrt{196.85\, v_w} / A)^B", span=LOAD_FACTOR)
    v_max = Output[Num](r"v_{\max}", "m/s", "Highest speed for this quality", "(A + Q_v - 3)^2 / 196.85", AGMA)
    K_s = _factors("K_s", "Size factor")
    C_pf = _factor("C_{pf}", "Pinion proportion factor", span=(0, 5))
    C_ma = _factor("C_{ma}", "Mesh alignment factor", span=(0, 5))
    C_mc = _factor("C_{mc}", "Crowning factor")
    C_pm = _factor("C_{pm}", "Pinion offset factor")
    C_e = _factor("C_e", "Adjustment factor")
    K_shafts = Output[Num](
        "K_{sh}", "", "Face load factor of the shafts, housing and flanks as described", source="beam theory"
    )
    K_m = Output[Num](
        "K_m",
        "",
        "Load distribution factor",
        lambda r: (
            r"\max(1 + C_{mc} C_{pf} C_{pm},\ K_{sh}) + C_{mc} C_{ma} C_e"
            if "K_shafts" in r
            else "1 + C_{mc} (C_{pf} C_{pm} + C_{ma} C_e)"
        ),
        AGMA,
        enter=LOAD_FACTOR,
    )
    Y_theta = _factor(r"Y_\theta", "Temperature factor; 1 up to 120 °C")
    Y_Z = _factor("Y_Z", "Reliability factor")


class Bending(Sheet):
    """Bending"""

    m_N = _factor("m_N", "Load sharing ratio", source=GEOMETRY)
    C_psi = _factor(r"C_\psi", "Helical overlap factor", source=GEOMETRY)
    Y = Output[Pair]("Y", "", "Tooth form factor", source=GEOMETRY)
    K_f = Output[Pair]("K_f", "", "Stress concentration factor", source=GEOMETRY)
    J = _factors("J", "Bending geometry factor", r"Y C_\psi / (K_f m_N)", GEOMETRY)
    K_B = _factors("K_B", "Rim thickness factor")
    sigma_F = Output[Pair](r"\sigma_F", "MPa", "Bending stress", r"W_t K_o K_v K_s K_m K_B / (b\, m_t J)", AGMA)
    S_t = Output[Pair]("S_t", "MPa", "Allowable bending stress number", source=AGMA, enter=(1, 3000), per_gear=True)
    Y_M = _factors("Y_M", "Reversed bending factor")
    Y_N = _factors("Y_N", "Life factor")
    S_F = Output[Pair]("S_F", "", "Safety against root breakage", r"S_t Y_M Y_N / (Y_\theta Y_Z \sigma_F)", AGMA)


class ContactStress(Sheet):
    """Contact"""

    Z_E = Output[Num](
        "Z_E", "√MPa", "Elastic coefficient", r"\left(\pi \sum (1 - \nu^2)/E\right)^{-1/2}", AGMA, enter=(5, 400)
    )
    I = _factor("I", "Pitting geometry factor", r"\rho\, C_\psi^2 \cos\alpha_{wt} / (d_{w1} m_N)", GEOMETRY)
    C_f = _factor("C_f", "Surface condition factor")
    sigma_H = Output[Pair](
        r"\sigma_H", "MPa", "Contact stress", r"Z_E \sqrt{W_t K_o K_v K_s K_m C_f / (d_{w1} b I)}", AGMA
    )
    S_c = Output[Pair]("S_c", "MPa", "Allowable contact stress number", source=AGMA, enter=(10, 4000), per_gear=True)
    Z_N = _factors("Z_N", "Life factor")
    Z_W = _factors("Z_W", "Hardness ratio factor")
    S_H = Output[Pair]("S_H", "", "Safety against pitting", r"S_c Z_N Z_W / (Y_\theta Y_Z \sigma_H)", AGMA)
    passed = Output[Mask]("", "", "Every check is met")


class OtherLoads(Sheet):
    """Under the peak torque and the spectrum"""

    T_peak = Output[Num](r"T_{1,\text{peak}}", "N·m", "Peak torque at the pinion", echo="load.peak_torque")
    S_H_peak = Output[Pair](r"S_{H,\mathrm{stat}}", "", "Static safety of the flank, at the top of the life curve")
    S_F_peak = Output[Pair](r"S_{F,\mathrm{stat}}", "", "Static safety of the root, at the top of the life curve")
    S_H_spectrum = Output[Pair]("S_H", "", "Safety against pitting, under the spectrum", source="Miner")
    S_F_spectrum = Output[Pair]("S_F", "", "Safety against breakage, under the spectrum", source="Miner")


class LectureConvention(Sheet):
    """Duysinx's convention, for comparison"""

    K_v_lecture = Output[Num]("K_v'", "", "Dynamic factor as a divisor", r"(A / (A + \sqrt{200\, v_w}))^B", LECTURE)
    K_I = Output[Pair]("K_I", "", "Idler factor, in place of Y_M", source=LECTURE)
    sigma_F_lecture = Output[Pair](
        r"\sigma_F'", "MPa", "Bending stress", r"W_t K_o K_m K_s K_B K_I / (K_v' b\, m_t J)", LECTURE
    )
    S_F_lecture = Output[Pair](
        "S_F'", "", "Safety against root breakage", r"S_t Y_N / (Y_\theta Y_Z \sigma_F')", LECTURE
    )
    C_L = Output[Num](
        "C_L", "", "Lubrication factor; 1 without an oil", r"\min(0.02528 \ln^2\nu + 0.5215,\ 1.5)", LECTURE
    )
    I_lecture = Output[Num](
        "I'",
        "",
        "Geometry factor for pitting, at the pitch point",
        r"u \cos\alpha_{wt} \sin\alpha_{wt} / (2 m_N (u + 1))",
        LECTURE,
    )
    sigma_H_lecture = Output[Pair](r"\sigma_H'", "MPa", "Contact stress", r"\sigma_H \sqrt{I / (I' K_v K_v')}", LECTURE)
    S_H_lecture = Output[Pair](
        "S_H'", "", "Safety against pitting", r"S_c Z_N Z_W C_L / (Y_\theta Y_Z \sigma_H')", LECTURE
    )
    viscosity_continuous = Output[Num](r"\nu", "mm²/s", "Oil advised for a continuous load", source=LECTURE, whole=True)
    viscosity_temporary = Output[Num](r"\nu", "mm²/s", "Oil advised for a temporary load", source=LECTURE, whole=True)


class AgmaRating(LoadFactors, Bending, ContactStress, OtherLoads, LectureConvention):
    """The load capacity of a cylindrical pair by AGMA.

    Examples
    --------
    >>> print(f"{gearlib.study_agma(gearlib.load_case('agma_spur')).K_v:.3f}")
    1.377
    """

    pair: CylindricalPair
    method: Method
    duty: Duty
    gears: PerGear[LoadedGear]
    materials: PerGear[Properties]
    housing: Housing
    lead: Lead | None
    slope: Num | None
    parabolas: PerGear[Parabola | None]

    def safeties(self) -> list[Check]:
        checks = [
            Check("Pitting of the pinion, by AGMA", "S_{H1}", self.S_H.pinion, self.method.S_Hmin),
            Check("Pitting of the wheel, by AGMA", "S_{H2}", self.S_H.wheel, self.method.S_Hmin),
            Check("Root of the pinion, by AGMA", "S_{F1}", self.S_F.pinion, self.method.S_Fmin),
            Check("Root of the wheel, by AGMA", "S_{F2}", self.S_F.wheel, self.method.S_Fmin),
        ]
        S_Hmin, S_Fmin = self.method.S_Hmin, self.method.S_Fmin
        if "T_peak" in self:
            flank, root = smaller(*self.S_H_peak), smaller(*self.S_F_peak)
            checks += [
                Check("Flanks under the peak torque, by AGMA", r"S_{H,\mathrm{stat}}", flank, S_Hmin, mode=PEAKS),
                Check("Roots under the peak torque, by AGMA", r"S_{F,\mathrm{stat}}", root, S_Fmin, mode=PEAKS),
            ]
        if "S_H_spectrum" in self:
            checks += [
                Check("Pitting under the spectrum, by AGMA", "S_H", smaller(*self.S_H_spectrum), S_Hmin),
                Check("Roots under the spectrum, by AGMA", "S_F", smaller(*self.S_F_spectrum), S_Fmin),
            ]
        return checks
