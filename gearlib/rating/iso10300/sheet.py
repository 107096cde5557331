"""The results of a bevel rating, in the order of the report."""

from typing import Any, cast

from gearlib.checks import Check
from gearlib.geometry.bevel import BevelPair
from gearlib.machine.duty import Duty
from gearlib.numerics import Num, Pair, PerGear
from gearlib.quantities import Output, Sheet
from gearlib.rating.iso6336 import sheet as iso6336
from gearlib.rating.iso6336.sheet import DEVIATION, FACTOR, LOAD_FACTOR, Level, Rating
from gearlib.rating.iso10300.inputs import Method, RatedBevelGear
from gearlib.rating.iso10300.virtual import VirtualPair
from gearlib.rating.reserves import Reserve

PART_1, PART_2, PART_3 = "ISO 10300-1", "ISO 10300-2", "ISO 10300-3"


class Virtual(Sheet):
    """Virtual cylindrical gears, at mid-face"""

    m_mn = Output[Num]("m_{mn}", "mm", "Mean module", "m (1 - b / (2 R))", PART_1)
    z_v = Output[Pair]("z_v", "", "Virtual number of teeth", r"z / \cos\delta", PART_1)
    eps_alpha = Output[Num](r"\varepsilon_{v\alpha}", "", "Transverse contact ratio", source=PART_1)
    l_bm = Output[Num]("l_{bm}", "mm", "Length of the line of contact", source=PART_1)
    rho_rel = Output[Num](r"\rho_{\mathrm{rel}}", "mm", "Relative radius of curvature", source=PART_1)


class BevelLoad(Sheet):
    """Load and its factors"""

    T_1 = Output[Num]("T_1", "N·m", "Pinion torque", r"30000 P / (\pi n_1)", echo="load.torque")
    F_t = Output[Num]("F_{mt}", "N", "Tangential force at mid-face", "2000 T_1 / d_{m1}", PART_1)
    v = Output[Num]("v_{mt}", "m/s", "Speed at mid-face", r"\pi d_{m1} n_1 / 60000", PART_1)
    N_L = Output[Pair]("N_L", "", "Load cycles", r"60\, n L_h \cdot \text{contacts per turn}")
    K_A = Output[Num]("K_A", "", "Application factor", echo="load.application_factor")
    f_pt = Output[Num](
        "f_{pt}",
        "µm",
        "Pitch deviation",
        r"(0.003\, d_m + 0.3\, m_{mn} + 5) \sqrt{2}^{\,B - 4}",
        "ISO 17485, recalled",
        enter=DEVIATION,
    )
    y_alpha = Output[Num](r"y_\alpha", "µm", "Running-in of that deviation", source=PART_1)
    N = Output[Num]("N", "", "Resonance ratio", "n_1 / n_{E1}", PART_1)
    K_v = Output[Num](
        "K_v",
        "",
        "Dynamic factor",
        r"1 + N \left(\frac{c' b (f_{pt} - y_\alpha)}{F_{mt} K_A} (C_{v1} + C_{v2}) + C_{v3}\right)",
        PART_1,
        enter=LOAD_FACTOR,
    )
    K_be = Output[Num](r"K_{H\beta,\mathrm{be}}", "", "Mounting factor", source=PART_1, enter=(1, 5))
    K_Hbeta = Output[Num](
        r"K_{H\beta}",
        "",
        "Face load factor, of flank and root",
        r"1.5\, K_{H\beta,\mathrm{be}}",
        PART_1,
        enter=LOAD_FACTOR,
    )
    K_Halpha = Output[Num](
        r"K_{H\alpha}", "", "Transverse load factor, of flank and root", source=PART_1, enter=LOAD_FACTOR
    )


class BevelContact(Sheet):
    """Contact stress"""

    Z_MB = Output[Num](r"Z_{MB}", "", "Mid-zone factor", source=PART_2, enter=FACTOR)
    Z_LS = Output[Num]("Z_{LS}", "", "Load sharing factor", source=PART_2, enter=FACTOR)
    Z_E = Output[Num](
        "Z_E", "√MPa", "Elasticity factor", r"\left(\pi \sum (1 - \nu^2)/E\right)^{-1/2}", PART_2, enter=(5, 400)
    )
    sigma_H0 = Output[Num](
        r"\sigma_{H0}",
        "MPa",
        "Nominal contact stress",
        r"Z_{MB} Z_{LS} Z_E \sqrt{\frac{F_{mt}}{\cos\alpha\; l_{bm} \rho_{\mathrm{rel}}}}",
        PART_2,
    )
    sigma_H = Output[Pair](
        r"\sigma_H", "MPa", "Contact stress", r"\sigma_{H0} \sqrt{K_A K_v K_{H\beta} K_{H\alpha}}", PART_2
    )
    Z_KP = Output[Num]("Z_{KP}", "", "Bevel gear factor, on the strength", source=PART_2, enter=FACTOR)


class BevelRoot(Sheet):
    """Root stress"""

    q_s = Output[Pair]("q_s", "", "Notch parameter", r"s_{Fn} / (2 \rho_F)", PART_3)
    Y_Fa = Output[Pair]("Y_{Fa}", "", "Form factor, for a load at the tip", source=PART_3, enter=FACTOR, per_gear=True)
    Y_S = Output[Pair]("Y_{Sa}", "", "Stress correction factor", source=PART_3, enter=FACTOR, per_gear=True)
    Y_eps = Output[Num](
        r"Y_\varepsilon", "", "Contact ratio factor", r"0.25 + 0.75 / \varepsilon_{v\alpha}", PART_3, enter=FACTOR
    )
    sigma_F0 = Output[Pair](
        r"\sigma_{F0}",
        "MPa",
        "Nominal root stress",
        r"\frac{F_{mt}}{b\, m_{mn}} Y_{Fa} Y_{Sa} Y_\varepsilon Z_{LS}^2",
        PART_3,
    )
    sigma_F = Output[Pair](r"\sigma_F", "MPa", "Root stress", r"\sigma_{F0} K_A K_v K_{H\beta} K_{H\alpha}", PART_3)


class BevelRating(
    iso6336.Materials,
    Virtual,
    BevelLoad,
    BevelContact,
    iso6336.PittingStrength,
    BevelRoot,
    iso6336.RootStrength,
    iso6336.PeakLoad,
    iso6336.Capacity,
):
    """The load capacity of a straight bevel pair by ISO 10300."""

    HEADLINES = Rating.HEADLINES[1:]
    N_S = 0.75  # the resonance ratio up to which K_v holds

    cones: BevelPair
    pair: VirtualPair
    gears: PerGear[RatedBevelGear]
    duty: Duty
    method: Method
    lubricant: Any
    level: Level | None = None
    reserves: list[Reserve]

    @property
    def as_pair(self) -> Rating:
        """The strengths, the lives and Miner's sum are ISO 6336's, whose functions read only what both sheets have."""
        return cast(Rating, self)

    def peak_checks(self) -> list[Check]:
        return Rating.peak_checks(self.as_pair)

    def safeties(self) -> list[Check]:
        return Rating.safeties(self.as_pair)
