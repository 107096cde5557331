"""Scuffing by the integral and the flash temperature, after ISO/TR 13989:2000."""

from collections.abc import Mapping
from dataclasses import field
from itertools import pairwise
from typing import Any

import numpy as np

from gearlib.checks import Check
from gearlib.errors import Findings
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.inputs import Table, flag, number
from gearlib.machine.materials import IRONS
from gearlib.machine.oil import KINDS
from gearlib.machine.spectrum import Spectrum
from gearlib.numerics import Num, choose, clamp, larger, smaller
from gearlib.quantities import Output, Sheet
from gearlib.rating.iso6336 import Rating
from gearlib.rating.iso6336.chain import at_level
from gearlib.rating.lubrication.loads import B_M, X_S, Running, least_over_spectrum, tell_of_modifications
from gearlib.rating.path import Path

FLASH, INTEGRAL = "ISO/TR 13989-1", "ISO/TR 13989-2"
# The pinion's torque at each stage of the FZG test, in N·m. Those of stages 1 to 4 are from the usual fit.
_TEST_TORQUES = (3.7, 14.9, 33.5, 59.6, 94.1, 135.3, 183.4, 239.3, 302.0, 372.6, 450.1, 534.5, 626.9, 714.2)
_NITRIDED = ("NT", "NV(nitr.)")
_SIMPSON = ((1e-7, 1 / 12), (0.25, 4 / 12), (0.5, 2 / 12), (0.75, 4 / 12), (1 - 1e-7, 1 / 12))
_FACTOR = (0.05, 5)


class ScuffingMethod(Table):
    S_intmin: Num = number("Least safety by the integral temperature", "", 0.3, 10, default=2.0, symbol=r"S_{int\min}")
    S_Bmin: Num = number("Least safety by the flash temperature", "", 0.3, 20, default=2.0, symbol=r"S_{B\min}")
    new_flanks: bool = flag("The full load comes before the flanks have run in")

    entered: Mapping[str, Any] = field(default_factory=dict)


class Common(Sheet):
    """Load, oil and materials for scuffing"""

    w_Bt = Output[Num]("w_{Bt}", "N/mm", "Load per width", r"K_A K_\gamma K_v K_{H\beta} K_{H\alpha} F_t / b")
    v_SC = Output[Num](r"v_{\Sigma C}", "m/s", "Sum of the flanks' speeds at the pitch point")
    rho_C = Output[Num](r"\rho_C", "mm", "Relative radius of curvature there")
    eta_oil = Output[Num](r"\eta", "mPa·s", "Viscosity at the oil's temperature")
    Ra = Output[Num]("R_a", "µm", "Mean roughness of the flanks")
    stage = Output[Num](
        "S_{FZG}", "", "Stage at which the oil fails the FZG test A/8.3/90", echo="lubricant.scuffing_stage", whole=True
    )
    X_L = Output[Num]("X_L", "", "Lubricant factor", source=INTEGRAL, enter=_FACTOR)
    X_S = Output[Num]("X_S", "", "Factor for the supply of oil", source=INTEGRAL, enter=_FACTOR)
    X_W = Output[Num]("X_W", "", "Welding factor of the flanks' material", source=INTEGRAL, enter=_FACTOR)
    X_mp = Output[Num]("X_{mp}", "", "Factor for several mates", "(1 + n_p) / 2", INTEGRAL)
    X_M = Output[Num]("X_M", "", "Thermo-elastic factor", r"\sqrt{1000}\, E_r^{0.25} / 13.78", INTEGRAL)
    X_ab = Output[Num](r"X_{\alpha\beta}", "", "Angle factor", source=INTEGRAL)
    C_eff = Output[Num]("C_{eff}", "µm", "Tip relief that the load asks for", r"K_A F_t / (b\, c_\gamma)", INTEGRAL)


class Integral(Sheet):
    """Integral temperature"""

    K_Bgamma = Output[Num](r"K_{B\gamma}", "", "Helical load factor", source=INTEGRAL)
    mu_int = Output[Num](
        r"\mu_{mC}",
        "",
        "Mean coefficient of friction",
        r"0.045 (w_{Bt} K_{B\gamma} / (v_{\Sigma C} \rho_C))^{0.2} \eta^{-0.05} X_R X_L",
        INTEGRAL,
    )
    X_BE = Output[Num]("X_{BE}", "", "Geometry factor at the pinion's tip", source=INTEGRAL)
    X_eps = Output[Num](r"X_\varepsilon", "", "Contact ratio factor for scuffing", source=INTEGRAL)
    X_E = Output[Num]("X_E", "", "Running-in factor", source=INTEGRAL)
    X_Q = Output[Num]("X_Q", "", "Approach factor", source=INTEGRAL)
    X_Ca = Output[Num]("X_{Ca}", "", "Tip relief factor", source=INTEGRAL)
    theta_fla = Output[Num](r"\theta_{fla}", "K", "Mean flash temperature of this method", source=INTEGRAL)
    theta_M_int = Output[Num](
        r"\theta_M", "°C", "Bulk temperature of the teeth", r"\theta_{oil} + 0.7 X_S X_{mp} \theta_{fla}", INTEGRAL
    )
    theta_int = Output[Num](r"\theta_{int}", "°C", "Integral temperature", r"\theta_M + 1.5\, \theta_{fla}", INTEGRAL)
    theta_intS = Output[Num](r"\theta_{intS}", "°C", "Integral temperature at which this oil scuffs", source=INTEGRAL)
    S_int = Output[Num]("S_{int}", "", "Safety by the integral temperature", r"\theta_{intS} / \theta_{int}", INTEGRAL)
    S_SL = Output[Num](
        "S_{SL}",
        "",
        "The same, on the load",
        r"(\theta_{intS} - \theta_{oil}) / (\theta_{int} - \theta_{oil})",
        INTEGRAL,
    )


class Flash(Sheet):
    """Flash temperature"""

    mu_B = Output[Num](
        r"\mu_m",
        "",
        "Coefficient of friction",
        r"0.06 (w_{Bt} / (v_{\Sigma C} \rho_C))^{0.2} \eta^{-0.05} R_a^{0.25} X_L",
        FLASH,
    )
    theta_fl_mean = Output[Num](r"\theta_{flm}", "K", "Mean flash temperature along the path", source=FLASH)
    theta_fl_max = Output[Num](r"\theta_{fl\max}", "K", "Highest flash temperature", source=FLASH)
    theta_M = Output[Num](
        r"\theta_M", "°C", "Bulk temperature of the teeth", r"\theta_{oil} + 0.47 X_S X_{mp} \theta_{flm}", FLASH
    )
    theta_B = Output[Num](r"\theta_B", "°C", "Highest contact temperature", r"\theta_M + \theta_{fl\max}", FLASH)
    theta_S = Output[Num](r"\theta_S", "°C", "Contact temperature at which this oil scuffs", source=FLASH)
    margin = Output[Num](r"\Delta\theta", "K", "Margin of temperature", r"\theta_S - \theta_B")
    S_B = Output[Num](
        "S_B", "", "Safety by the flash temperature", r"(\theta_S - \theta_{oil}) / (\theta_B - \theta_{oil})", FLASH
    )


class OtherLoads(Sheet):
    """Scuffing under the other loads"""

    S_int_peak = Output[Num]("S_{int}", "", "Under the peak torque, by the integral temperature")
    S_B_peak = Output[Num]("S_B", "", "Under the peak torque, by the flash temperature")
    S_int_spectrum = Output[Num]("S_{int}", "", "At the worst level of the spectrum, by the integral temperature")
    S_B_spectrum = Output[Num]("S_B", "", "At the worst level of the spectrum, by the flash temperature")
    T_worst = Output[Num]("T_1", "N·m", "Pinion torque of that level")


class Scuffing(Common, Integral, Flash, OtherLoads):
    """The safety of a cylindrical pair against scuffing."""

    HEADLINES = ("theta_int", "theta_B", "S_int", "S_B")

    nominal: Rating
    method: ScuffingMethod
    running: Running
    relief_at_E: Num  # whether the integral method takes the relief at the pinion's tip, and not the wheel's
    path: Path
    pair: CylindricalPair

    def safeties(self) -> list[Check]:
        labels = {
            "S_int": "Scuffing, by the integral temperature",
            "S_B": "Scuffing, by the flash temperature",
            "S_int_peak": "Scuffing under the peak torque, by the integral temperature",
            "S_B_peak": "Scuffing under the peak torque, by the flash temperature",
            "S_int_spectrum": "Scuffing under the spectrum, by the integral temperature",
            "S_B_spectrum": "Scuffing under the spectrum, by the flash temperature",
        }
        least = {True: self.method.S_intmin, False: self.method.S_Bmin}
        return [
            Check(label, self.outputs()[key].symbol, getattr(self, key), least[key.startswith("S_int")])
            for key, label in labels.items()
            if key in self
        ]

    def flash_along(self) -> Any:
        """The flash temperature in K, as a function of the point r on the path."""
        path, running, (at_A, at_E) = self.path, self.running, self.running.reliefs
        scale = self.mu_B * _heating(self) * self.w_Bt**0.75
        # The driven gear's tip strikes before the contact should begin, unless it is relieved.
        shock = larger(self.C_eff - (at_E if running.wheel_drives else at_A), 0) / 50
        towards = (1 if running.wheel_drives else -1) / (path.r_E - path.r_A)

        def flash(r: Num) -> Num:
            ahead = larger((r - path.r_C) * towards, 0)
            root = np.sqrt(path.sharing(r, running.r.accuracy_class))
            return scale * (1 + shock * ahead * ahead * ahead) * geometry_factor(path, r) * root * np.sqrt(root)

        return flash


def geometry_factor(path: Path, r: Num) -> Num:
    """X_G, which is Blok's formula without its load, speed and materials."""
    first, second = r / path.r_C, (path.T - r) / (path.u * path.r_C)
    difference = abs(np.sqrt(first) - np.sqrt(second))
    return 0.51 * np.sqrt(abs(path.u + 1)) * difference / np.sqrt(np.sqrt(abs(first * second * path.u)))


def contact_ratio_factor(path: Path) -> Num:
    """X_ε: the mean flash temperature along the path, over that at the pinion's tip under the whole load."""
    high, low, eps = path.eps_max, smaller(path.eps_1, path.eps_2), path.eps_alpha
    Z = choose(
        high < 1,
        0.70 * (high**2 + low**2) - 0.22 * eps + 0.52 - 0.60 * high * low,
        0.18 * high**2 + 0.70 * low**2 + 0.82 * high - 0.52 * low - 0.30 * high * low,
    )
    Z = choose(eps < 2, Z, 0.44 * high**2 + 0.59 * low**2 + 0.30 * (high - low) - 0.15 * high * low)
    return Z / (2 * eps * path.eps_1)


def _heating(s: Scuffing) -> Num:
    return s.X_M * s.X_ab * np.sqrt(s.running.r.v / np.sqrt(abs(s.running.r.pair.a)))


def _fill_common(s: Scuffing) -> None:
    running, r, oil = s.running, s.running.r, s.running.r.lubricant
    pair, working = r.pair, r.pair.working_angle
    s.w_Bt, s.Ra, s.eta_oil = running.K * r.F_t / pair.b, running.Ra, 1000 * oil.eta
    s.v_SC, s.rho_C = s.path.sum_of_speeds(r.duty.speed), s.path.rho(s.path.r_C)
    s.stage = oil.scuffing_stage
    s.X_L, s.X_S = KINDS[oil.kind].X_L, X_S[oil.supply]
    s.X_W = 1.5 if all(material.family.treatment in _NITRIDED for material in r.materials) else 1.0
    s.X_mp = (1 + larger(*(gear.contacts_per_turn for gear in r.gears))) / 2
    s.X_M = np.sqrt(1000) * running.E_r**0.25 / (B_M / 1000)
    above = working.sin * pair.slopes.alpha_n.cos * pair.slopes.beta.cos
    s.X_ab = 1.22 * above**0.25 / np.sqrt(working.cos * pair.slopes.alpha_t.cos)
    s.C_eff = running.best_relief(r.c_gamma_alpha)


def _relief_factor(s: Scuffing) -> Num:
    path, running, r = s.path, s.running, s.running.r
    at_A, at_E = running.reliefs
    s.relief_at_E = path.eps_1 > (2 / 3 if running.wheel_drives else 1.5) * path.eps_2
    relief = choose(s.relief_at_E, at_E, at_A)
    q = smaller(relief / choose(path.eps_beta > 0, s.C_eff, running.best_relief(r.c_prime)), 1)
    factor = 1 + (0.06 + 0.18 * q) * path.eps_max + (0.02 + 0.69 * q) * path.eps_max**2
    return choose(r.accuracy_class < 7, factor, 1.0)


def _fill_integral(s: Scuffing) -> None:
    path, r, oil = s.path, s.running.r, s.running.r.lubricant
    s.K_Bgamma = path.K_Bgamma
    loading = larger(s.w_Bt, 150) * s.K_Bgamma / (s.v_SC * smaller(50 / r.v, 1) * s.rho_C)
    s.mu_int = 0.045 * loading**0.2 * s.eta_oil**-0.05 * 2.2 * (s.Ra / s.rho_C) ** 0.25 * s.X_L
    s.X_BE, s.X_eps = geometry_factor(path, path.r_E), contact_ratio_factor(path)
    s.X_E = 1 + 30 * s.Ra / s.rho_C if s.method.new_flanks else 1.0
    approach, recess = (path.eps_1, path.eps_2) if s.running.wheel_drives else (path.eps_2, path.eps_1)
    s.X_Q, s.X_Ca = clamp(1.4 - 4 / 15 * approach / larger(recess, 1e-9), 0.6, 1), _relief_factor(s)
    at_tip = s.mu_int * _heating(s) * s.X_BE * (s.K_Bgamma * s.w_Bt) ** 0.75
    s.theta_fla = at_tip * s.X_E * abs(s.X_eps) / (s.X_Q * s.X_Ca)
    s.theta_M_int = s.running.bulk_temperature(oil.temperature + 0.7 * s.X_S * s.X_mp * s.theta_fla)
    s.theta_int = s.theta_M_int + 1.5 * s.theta_fla
    T_T = np.interp(s.stage, np.arange(1, 15), _TEST_TORQUES)
    s.theta_intS = 80 + T_T * s.X_L * (0.23 + 0.3 * s.X_W * (100 / oil.viscosity) ** 0.02)
    s.S_int = s.theta_intS / larger(s.theta_int, 1)
    s.S_SL = (s.theta_intS - oil.temperature) / (s.theta_int - oil.temperature)


def _fill_flash(s: Scuffing) -> None:
    path, oil = s.path, s.running.r.lubricant
    X_L, Ra = s.X_L * s.eta_oil**-0.05, s.Ra * (1.0 if s.method.new_flanks else 0.6)
    s.mu_B = 0.060 * (s.w_Bt / (s.v_SC * s.rho_C)) ** 0.2 * X_L * Ra**0.25
    # The curve is smooth between these points, so a few more give its mean and its peak within half a per cent.
    kinks = (path.r_A + path.buttress, path.r_B, path.r_C, path.r_D, path.r_E - path.buttress)
    ends = np.sort(np.broadcast_arrays(path.r_A, *(clamp(r, path.r_A, path.r_E) for r in kinks), path.r_E), axis=0)
    flash, mean, peak = s.flash_along(), 0.0, 0.0
    for start, stop in pairwise(ends):
        for place, weight in _SIMPSON:
            theta = flash(start + place * (stop - start))
            mean, peak = mean + weight * (stop - start) * theta, larger(peak, theta)
    s.theta_fl_mean, s.theta_fl_max = mean / (path.r_E - path.r_A), peak
    s.theta_M = s.running.bulk_temperature(oil.temperature + 0.47 * s.X_S * s.X_mp * s.theta_fl_mean)
    s.theta_B = s.theta_M + s.theta_fl_max
    s.theta_S = 80 + (0.85 + 1.4 * s.X_W) * X_L * s.stage**2
    s.margin, s.S_B = s.theta_S - s.theta_B, (s.theta_S - oil.temperature) / (s.theta_B - oil.temperature)


def _at_load(running: Running, method: ScuffingMethod, entered: Mapping[str, Any], found: Findings) -> Scuffing:
    s = Scuffing(found, entered)
    s.running, s.method, s.path = running, method, Path.of(running.r.pair)
    for fill in (_fill_common, _fill_integral, _fill_flash):
        fill(s)
    return s


def _check_scope(s: Scuffing) -> None:
    found, r, eps = s.findings, s.running.r, s.path.eps_alpha
    why = "The scuffing method is for steel. For a gear of iron, enter scuffing.X_W from your own tests."
    of_iron = any(material.family.treatment in IRONS for material in r.materials)
    found.fail(of_iron and "X_W" not in s.entered, "Materials within the scuffing method", why)
    message = (
        "At {v} m/s the friction may be higher than the scuffing method takes it, and wear is the likelier damage."
    )
    found.warn(r.v < 1, "slow_mesh", message, v=r.v)
    message = (
        "At a transverse contact ratio of {eps}, the flash temperature takes the load as spread evenly along the path."
    )
    found.warn(eps > 2, "high_contact_ratio", message, eps=eps)
    message = "No published result for the scuffing of a ring gear was found to check this against."
    found.warn(r.pair.mesh.internal, "not_validated", message)
    tell_of_modifications(s.running, found)


@np.errstate(all="ignore")
def scuffing(rating: Rating, method: ScuffingMethod, spectrum: Spectrum | None = None) -> Scuffing:
    """From the load factors of a rating. One overload can scuff, so the peak torque and every level count too."""
    found = Findings(rating.findings)
    method, nominal = method.checked("scuffing", found), Running.nominal(rating)
    entered = Scuffing.checked_entries("scuffing", method.entered, found)

    def safeties(running: Running) -> tuple[Num, Num]:
        level = _at_load(running, method, entered, found)
        return level.S_int, level.S_B

    s = _at_load(nominal, method, entered, found)
    s.nominal, s.pair = rating, rating.pair
    if "T_peak" in rating:
        s.S_int_peak, s.S_B_peak = safeties(nominal._replace(r=at_level(rating, nominal.r.T_peak)))
    if spectrum is not None:
        s.S_int_spectrum, s.S_B_spectrum, s.T_worst = least_over_spectrum(nominal, spectrum, found, safeties)
    found.refuse(~np.isfinite(s.S_int + s.S_B), "scuffing", "the formulas give no result for this pair")
    _check_scope(s)
    return s.finished()
