"""Micropitting by method B of ISO/TR 15144-1:2014: the oil film, against that of a test which the same oil failed."""

from collections.abc import Mapping
from dataclasses import field
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from gearlib.checks import Check
from gearlib.errors import Findings, InputError
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.inputs import Table, number
from gearlib.machine.oil import KINDS, Oil
from gearlib.machine.spectrum import Spectrum
from gearlib.numerics import Num, choose, clamp, smaller
from gearlib.quantities import Output, Sheet
from gearlib.rating.iso6336 import Rating
from gearlib.rating.lubrication.loads import B_M, X_S, Running, least_over_spectrum, tell_of_modifications
from gearlib.rating.path import Path

TR = "ISO/TR 15144-1"
POINTS = ("A", "AB", "B", "C", "D", "DE", "E")
# The FZG test C-GF: by failure stage, the pinion's torque in N·m and the pressure at A in MPa.
_STAGES = (5, 6, 7, 8, 9, 10)
_TEST_TORQUES, _TEST_PRESSURES = (70.0, 98.9, 132.5, 171.6, 215.6, 265.1), (764, 906, 1048, 1191, 1333, 1476)
_FACTOR = (0.05, 5)


class MicropittingMethod(Table):
    S_lambdamin: Num = number("Least safety against micropitting", "", 0.3, 20, default=2.0, symbol=r"S_{\lambda\min}")
    test_temperature: Num = number("Temperature of the oil in its micropitting test", "°C", 40, 130, default=90.0)
    thermal_contact: Num = number(
        "Thermal contact coefficient of the gears, in SI units", "", 5000, 30000, default=B_M, symbol="B_M", quiet=True
    )

    entered: Mapping[str, Any] = field(default_factory=dict)


class Film(Sheet):
    """The oil film"""

    X_L = Output[Num]("X_L", "", "Lubricant factor", source=TR, enter=_FACTOR)
    X_S = Output[Num]("X_S", "", "Factor for the supply of oil", source=TR, enter=_FACTOR)
    X_Ca = Output[Num]("X_{Ca}", "", "Tip relief factor", source=TR)
    Ra = Output[Num]("R_a", "µm", "Mean roughness of the flanks")
    mu = Output[Num](r"\mu_m", "", "Mean coefficient of friction", source=TR)
    H_V = Output[Num]("H_V", "", "Loss factor", source=TR)
    theta_M = Output[Num](
        r"\theta_M",
        "°C",
        "Bulk temperature of the teeth",
        r"\theta_{oil} + 7400 (P \mu_m H_V / (a b))^{0.72} X_S / (1.2 X_{Ca})",
        TR,
    )
    eta_M = Output[Num](r"\eta_M", "mPa·s", "Viscosity at that temperature")
    alpha_M = Output[Num](r"\alpha_M", "1/GPa", "Pressure coefficient at that temperature", source=TR)
    point = Output[Any]("", "", "Point of the path with the thinnest film", names=POINTS)
    p = Output[Num]("p", "MPa", "Pressure there", source=TR)
    theta_B = Output[Num](r"\theta_B", "°C", "Contact temperature there", source=TR)
    h_min = Output[Num](r"h_{\min}", "µm", "Thinnest film", r"1600\, \rho\, G^{0.6} U^{0.7} W^{-0.13} S^{0.22}", TR)
    lambda_min = Output[Num](r"\lambda_{\min}", "", "Film over roughness", r"h_{\min} / R_a", TR)


class Permissible(Sheet):
    """The film that this oil needs"""

    lambda_GFT = Output[Num](r"\lambda_{GFT}", "", "Film over roughness in the test that it fails", source=TR)
    W_W = Output[Num]("W_W", "", "Material factor for micropitting", source=TR, enter=_FACTOR)
    lambda_GFP = Output[Num](
        r"\lambda_{GFP}", "", "Permissible film over roughness", r"1.4\, W_W \lambda_{GFT}", TR, enter=(0.01, 10)
    )
    S_lambda = Output[Num](r"S_\lambda", "", "Safety against micropitting", r"\lambda_{\min} / \lambda_{GFP}", TR)
    S_lambda_spectrum = Output[Num](r"S_\lambda", "", "The same, at the worst level of the spectrum")
    T_worst = Output[Num]("T_1", "N·m", "Pinion torque of that level")


class Micropitting(Film, Permissible):
    """The safety of an external cylindrical pair against micropitting."""

    HEADLINES = ("h_min", "lambda_min", "S_lambda")

    nominal: Rating
    method: MicropittingMethod
    running: Running
    contact: "Lubricated"
    pair: CylindricalPair

    def safeties(self) -> list[Check]:
        labels = {"S_lambda": "Micropitting", "S_lambda_spectrum": "Micropitting, under the spectrum"}
        least = self.method.S_lambdamin
        return [Check(label, r"S_\lambda", getattr(self, key), least) for key, label in labels.items() if key in self]

    def pressure_at(self, r: Num) -> Num:
        rating, path = self.running.r, self.contact.path
        load = self.running.K * rating.F_t / rating.pair.slopes.alpha_t.cos / rating.pair.b
        return np.sqrt(self.contact.E_r * load * path.sharing(r, rating.accuracy_class) / (2 * np.pi * path.rho(r)))


class Lubricated(NamedTuple):
    """A mesh at work, which knows its film wherever the pressure is known."""

    path: Path
    n_1: Num
    oil: Oil
    mu: Num
    theta_M: Num
    E_r: Num
    B_M: Num

    def film(self, r: Num, p: Num) -> tuple[Num, Num]:
        """In µm, with the contact temperature that thins it."""
        rho, (v_1, v_2), oil = self.path.rho(r), self.path.speeds(r, self.n_1), self.oil
        sliding = abs(np.sqrt(v_1) - np.sqrt(v_2))
        theta = self.theta_M + 1e6 * np.sqrt(np.pi) / 2 * self.mu * p * sliding / self.B_M * np.sqrt(
            0.008 * rho * p / self.E_r
        )
        alpha, eta = oil.alpha_at(self.theta_M), oil.eta_at(self.theta_M)
        # The law of the pressure coefficient reaches zero near 500 °C, long after any film is gone.
        heated = oil.alpha_at(smaller(theta, 480)) * oil.eta_at(smaller(theta, 480)) / (alpha * eta)
        G, U, W = 1e-3 * alpha * self.E_r, eta * (v_1 + v_2) / (2000 * self.E_r * rho), 2 * np.pi * (p / self.E_r) ** 2
        return 1600 * rho * G**0.6 * U**0.7 * W**-0.13 * heated**0.22, theta


def _friction(path: Path, load: Num, n_1: Num, eta: Num, Ra: Num, X_L: Num) -> Num:
    rho_C = path.rho(path.r_C)
    loading = load * path.K_Bgamma / (path.sum_of_speeds(n_1) * rho_C)
    return 0.045 * loading**0.2 * (1000 * eta) ** -0.05 * 2.2 * (Ra / rho_C) ** 0.25 * X_L


def _warming(T_1: Num, n_1: Num, mu_H_V: Num, a_b: Num) -> Num:
    """Of the teeth above the oil, with a jet and no relief."""
    return 7400 * (np.pi / 30000 * T_1 * n_1 * mu_H_V / a_b) ** 0.72


def film_in_test(oil: Oil, theta_oil: Num, X_L: Num) -> Num:
    """λ at the pinion's root of the test gears, at the stage at which this oil fails."""
    r_b1, r_b2 = 4.5 * np.cos(np.radians(20)) * np.array([8, 12])
    T = np.sqrt(91.5**2 - (r_b1 + r_b2) ** 2)
    r_A, r_E = T - np.sqrt(59.175**2 - r_b2**2), np.sqrt(41.225**2 - r_b1**2)
    path = Path(T, r_A, 0.4 * T, r_E, np.pi * r_b1 / 8, 16, 1.5)
    stage: Num = oil.micropitting_stage
    T_1, p_A = (np.interp(stage, _STAGES, values) for values in (_TEST_TORQUES, _TEST_PRESSURES))
    mu = _friction(path, 1.05 * 1.10 * 1000 * T_1 / r_b1 / 14, 2250, oil.eta_at(theta_oil), 0.5, X_L)
    theta_M = theta_oil + _warming(T_1, 2250, mu * path.H_V, 91.5 * 14)
    return Lubricated(path, 2250, oil, mu, theta_M, 206000 / 0.91, 12427).film(r_A, p_A * np.sqrt(1.05))[0] / 0.5


def _at_load(running: Running, method: MicropittingMethod, entered: Mapping[str, Any], found: Findings) -> Micropitting:
    s, r = Micropitting(found, entered), running.r
    s.running, s.method, path, oil, pair = running, method, Path.of(r.pair), r.lubricant, r.pair
    s.X_L, s.X_S, s.Ra, s.H_V = KINDS[oil.kind].X_L, X_S[oil.supply], running.Ra, path.H_V
    is_relieved = (smaller(*running.reliefs) >= running.best_relief(r.c_gamma_alpha)) & (r.accuracy_class < 7)
    s.X_Ca = choose(is_relieved, 1 + 0.24 * path.eps_max + 0.71 * path.eps_max**2, 1.0)
    s.mu = _friction(path, running.K * r.F_t / pair.slopes.alpha_t.cos / pair.b, r.duty.speed, oil.eta, s.Ra, s.X_L)
    warming = _warming(r.T_1, r.duty.speed, s.mu * s.H_V, pair.a * pair.b) * s.X_S / (1.2 * s.X_Ca)
    s.theta_M = running.bulk_temperature(oil.temperature + warming)
    theta_M = smaller(s.theta_M, 450)
    s.eta_M, s.alpha_M = 1000 * oil.eta_at(theta_M), oil.alpha_at(theta_M)
    s.contact = Lubricated(path, r.duty.speed, oil, s.mu, theta_M, running.E_r, method.thermal_contact)
    r_C = clamp(path.r_C, path.r_A, path.r_E)
    points = (path.r_A, (path.r_A + path.r_B) / 2, path.r_B, r_C, path.r_D, (path.r_D + path.r_E) / 2, path.r_E)
    rows = [(*s.contact.film(r_Y, p := s.pressure_at(r_Y)), p, n) for n, r_Y in enumerate(points)]

    def thinner(one: tuple[Num, ...], other: tuple[Num, ...]) -> tuple[Num, ...]:
        return tuple(choose(other[0] < one[0], *both) for both in zip(other, one, strict=True))

    s.h_min, s.theta_B, s.p, s.point = reduce(thinner, rows)
    s.lambda_min = s.h_min / s.Ra
    return s


@np.errstate(all="ignore")
def micropitting(rating: Rating, method: MicropittingMethod, spectrum: Spectrum | None = None) -> Micropitting:
    """From the load factors of a rating. Under a spectrum the worst level counts, since the method adds no damage."""
    if rating.pair.mesh.internal:
        raise InputError("mesh.internal", "the method for micropitting is confirmed only for external gears")
    found = Findings(rating.findings)
    method, nominal = method.checked("micropitting", found), Running.nominal(rating)
    entered = Micropitting.checked_entries("micropitting", method.entered, found)
    s = _at_load(nominal, method, entered, found)
    s.nominal, s.pair, s.W_W, s.lambda_GFP = rating, rating.pair, 1.0, np.nan
    if "lambda_GFP" not in entered:
        s.lambda_GFT = film_in_test(rating.lubricant, method.test_temperature, s.X_L)
        s.lambda_GFP = 1.4 * s.W_W * s.lambda_GFT
    s.S_lambda = s.lambda_min / s.lambda_GFP
    if spectrum is not None:
        least, s.T_worst = least_over_spectrum(
            nominal, spectrum, found, lambda level: [_at_load(level, method, entered, found).lambda_min]
        )
        s.S_lambda_spectrum = least / s.lambda_GFP
    found.refuse(~np.isfinite(s.S_lambda), "micropitting", "the formulas give no result for this pair")
    why = "The oil's test is on carburized gears. For other materials, enter micropitting.W_W."
    is_known = all(material.family.treatment == "Eh" for material in rating.materials) or entered.keys() & {
        "W_W",
        "lambda_GFP",
    }
    found.fail(not is_known, "Materials within the micropitting method", why)
    why = "The transverse contact ratio is {eps}, and the method for micropitting holds up to 2."
    found.fail(
        s.contact.path.eps_alpha > 2, "Contact ratio within the micropitting method", why, eps=s.contact.path.eps_alpha
    )
    tell_of_modifications(nominal, found)
    return s.finished()
