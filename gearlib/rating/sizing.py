"""First sizing as in Duysinx, *Conception des engrenages*: the tooth as a beam, Lewis, and Hertz."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from gearlib.checks import Check
from gearlib.errors import Findings, InputError
from gearlib.geometry.gears import SPEEDS, TORQUES, Gear, Load, Mesh
from gearlib.geometry.layouts import SERIES
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.inputs import Table, choice, number, same_as
from gearlib.machine.duty import Duty
from gearlib.machine.gears import LoadedGear
from gearlib.machine.material_tables import FAMILIES
from gearlib.machine.materials import Material, Properties, fatigue_limits, properties
from gearlib.numerics import GEARS, Num, Pair, PerGear, choose, clamp, each
from gearlib.quantities import Output, Sheet
from gearlib.rating import hertz

__all__ = ["Allowable", "Sizing", "beam_module", "lewis_factor", "size"]

LECTURE = "Duysinx"
BEAM = 2.25 * 6 / (np.pi / 2) ** 2  # a cantilever 2.25 modules long and π/2 modules thick
_DIVISORS = {"repeated": 2.0, "reversed": 2.5, "slow": 2.5}
_LEWIS_TEETH, _LEWIS_Y = np.array([300, 100, 75, 50, 30, 20, 10]), (0.471, 0.446, 0.433, 0.408, 0.358, 0.320, 0.201)


class SizingLoad(Load):
    ONE_OF = (TORQUES,)
    RIVALS = (SPEEDS,)

    application_factor: Num = same_as(Duty, "application_factor")


class UnsizedMesh(Table):
    """A mesh whose module is to be found."""

    helix_angle: Num = same_as(Mesh, "helix_angle")


class UnsizedWheel(Table):
    teeth: Num | None = same_as(Gear, "teeth", required=False, default=None)
    face_width: Num | None = same_as(Gear, "face_width", required=False, default=None)
    material: Material | str | None = same_as(LoadedGear, "material", required=False, default=None)


class UnsizedPinion(UnsizedWheel):
    teeth: Num = same_as(Gear, "teeth")


class Allowable(Table):
    """What the beam formula may use. `strength` is the bending strength under that kind of `loading`.

    Examples
    --------
    >>> from gearlib.rating.sizing import Allowable
    >>> Allowable(allowable_stress=150).allowable_stress
    150
    """

    RIVALS = (("allowable_stress", "strength"),)

    allowable_stress: Num | None = number("Allowable bending stress", "MPa", 1, 3000, default=None, symbol=r"R_\phi")
    strength: Num | None = number(
        "Bending strength", "MPa", 2, 5000, default=None, symbol="R_0", otherwise="from the weaker material's σ_Flim"
    )
    loading: str = choice("Kind of loading", *_DIVISORS, default="repeated")
    width_factor: Num = number("Face width in modules", "", 2, 50, default=10.0, symbol="k")
    service_factor: Num | None = number(
        "Service factor", "", 1, 10, default=None, symbol="C_s", otherwise="the application factor"
    )
    series: str = choice("Series of standard modules", *SERIES, default="first")


class BeamFormula(Sheet):
    """The tooth as a beam"""

    C_s = Output[Num]("C_s", "", "Service factor", echo="sizing.service_factor")
    F_t = Output[Num]("F_t", "N", "Tangential force in service", "2000 C_s T_1 / d_1", LECTURE)
    R_phi = Output[Num](
        r"R_\phi",
        "MPa",
        "Allowable bending stress",
        lambda r: f"R_0 / {_DIVISORS[r.allowable.loading]:g}",
        LECTURE,
        echo="sizing.allowable_stress",
    )
    m_required = Output[Num](
        r"m_{\min}",
        "mm",
        "Module required",
        lambda r: (
            r"(2000 \cdot 5.4713\, C_s T_1 / (b\, z_1 R_\phi))^{1/2}"
            if "b_standard" not in r
            else r"(2000 \cdot 5.4713\, C_s T_1 / (k z_1 R_\phi))^{1/3}"
        ),
        LECTURE,
    )
    m_standard = Output[Num](r"m_{\mathrm{std}}", "mm", "Next standard module")
    b_standard = Output[Num](r"b_{\mathrm{std}}", "mm", "Face width for that module", r"k\, m_{\mathrm{std}}")
    sigma_beam = Output[Num](
        r"\sigma_b", "MPa", "Beam stress of the case's own teeth", r"5.4713 F_t / (b\, m_n \cos\beta)", LECTURE
    )


class Helix(Sheet):
    """Helical teeth"""

    b_min = Output[Num](
        r"b_{\min}", "mm", "Least face width: one axial pitch per helix", r"\pi m_n / \sin\beta", LECTURE
    )
    F_a = Output[Num]("F_a", "N", "Axial thrust in service", lambda r: r"F_t \tan\beta" if r.F_a else "", LECTURE)


class Lewis(Sheet):
    """Lewis"""

    Y_lewis = Output[Pair](r"\Phi_L", "", "Lewis factor, by virtual teeth", source=LECTURE)
    sigma_lewis = Output[Pair](r"\sigma_L", "MPa", "Lewis stress", r"F_t / (b\, m_n \Phi_L)", LECTURE)


class HertzPressure(Sheet):
    """Hertz, with one pair of teeth carrying the load"""

    E = Output[Pair]("E", "MPa", "Young's modulus", echo="{gear}.material.elastic_modulus")
    C_p = Output[Num]("C_p", "√MPa", "Elastic coefficient", r"\left(\pi \sum (1 - \nu^2)/E\right)^{-1/2}", LECTURE)
    F_n = Output[Num]("F_n", "N", "Normal force in service", r"F_t / (\cos\alpha_n \cos\beta)", LECTURE)
    rho = Output[Num](
        r"\rho", "mm", "Relative radius at the pitch point", r"\rho_1 \rho_2 / ((\rho_1 + \rho_2) \cos\beta_b)"
    )
    p_hertz = Output[Num](
        r"p_{\max}", "MPa", "Pressure at the pitch point", r"C_p \sqrt{F_n \cos\beta_b / (b \rho)}", LECTURE
    )
    half_width = Output[Num](
        r"\ell", "mm", "Half-width of the contact", r"2 F_n \cos\beta_b / (\pi b\, p_{\max})", LECTURE
    )


class Sizing(BeamFormula, Helix, Lewis, HertzPressure):
    """A first sizing. It leaves out notches, dynamics and misalignment, so it does not replace a rating.

    Examples
    --------
    >>> print(f"{gearlib.study_sizing(gearlib.load_case('lecture_pair')).m_required:.2f}")
    3.82
    """

    HEADLINES = ("m_required", "m_standard")

    pair: CylindricalPair
    allowable: Allowable

    def safeties(self) -> list[Check]:
        if "sigma_beam" not in self:  # a module was sought, and there are no gears to check
            return []
        return [Check("First sizing, as a beam", r"\sigma_b", self.sigma_beam, self.R_phi, at_most=True, unit="MPa")]


def beam_module(T_1: Num, z_1: Num, k: Num, R_phi: Num) -> Num:
    """The normal module at which the beam stress is R_phi. The helix angle cancels out of it.

    m = (2000 · 5.4713 T_1 / (k z_1 R_φ))^(1/3), in mm, after Duysinx's lecture.

    Parameters
    ----------
    T_1 : torque at the pinion, in N·m
    z_1 : its number of teeth
    k : face width in modules, usually 6 to 12
    R_phi : allowable stress, in MPa

    Examples
    --------
    >>> from gearlib.rating.sizing import beam_module
    >>> print(f"{beam_module(100, 20, 10, 200):.2f}")
    3.01
    """
    return np.cbrt(2000 * BEAM * T_1 / (k * z_1 * R_phi))


def lewis_factor(z: Num) -> Num:
    """For unshifted 20° teeth loaded at the tip. Linear in 1/z between the lecture's values, and level beyond them.

    It is the Φ of σ = F_t / (b m Φ), for z teeth.

    Examples
    --------
    >>> from gearlib.rating.sizing import lewis_factor
    >>> print(f"{lewis_factor(20):.3f}")
    0.320
    """
    return np.interp(1 / z, 1 / _LEWIS_TEETH, _LEWIS_Y)


@np.errstate(all="ignore")
def size(
    pair: CylindricalPair, load: Any, allowable: Allowable, materials: PerGear[Properties] | None = None
) -> Sizing:
    """The module that a load asks for, and the simple stresses of the pair as it is. Without materials, steel.

    Examples
    --------
    >>> from gearlib.rating.sizing import Allowable, size
    >>> pair = gearlib.study_geometry(gearlib.load_case("helical_reducer"))
    >>> print(size(pair, gearlib.geometry.Load(torque=200), Allowable(allowable_stress=200)).m_standard)
    4.0
    """
    pair, found = pair.unfinished(), Findings(pair.findings)
    r = Sizing(found)
    load, s = load.checked("load", found).at_pinion(pair.u), pair.slopes
    r.pair, r.allowable = pair, allowable.checked("sizing", found)
    _fill_module(r, load, pair.z.pinion, materials)
    r.F_t = 2000 * r.C_s * load.T_1 / pair.d.pinion
    r.sigma_beam = BEAM * r.F_t / (pair.b * s.m_n * s.beta.cos)

    if np.any(pair.beta > 0):
        r.b_min, r.F_a = pair.helices * pair.p_n / s.beta.sin, 0.0 if pair.mesh.double_helical else r.F_t * s.beta.tan
        message = "The face, {b} mm, is narrower than the {least} mm that a continuous helical contact needs."
        found.warn((pair.beta > 0) & (pair.b < r.b_min), "face_width", message, b=pair.b, least=r.b_min)
    r.Y_lewis = each(lambda z_n, sign: lewis_factor(choose(sign < 0, np.inf, z_n)), pair.z_n, pair.sign)
    r.sigma_lewis = each(lambda Y: r.F_t / (pair.b * s.m_n * Y), r.Y_lewis)
    off_table = (pair.alpha_n != 20) | (abs(pair.x.pinion) + abs(pair.x.wheel) > 1e-3) | (pair.z_n.pinion < 10)
    message = "The Lewis factors are those of unshifted external 20° gears with 10 teeth or more, which these are not."
    found.warn(off_table | pair.mesh.internal, "lewis_range", message)

    steel = (FAMILIES["V"].elastic_modulus, 0.3)
    first, second = each(lambda material: (material.E, material.nu), materials) if materials else (steel, steel)
    r.E, r.C_p = PerGear(first[0], second[0]), hertz.elasticity_factor(hertz.contact_modulus(*first, *second))
    r.F_n = r.F_t / (s.alpha_n.cos * s.beta.cos)
    r.rho = hertz.relative_radius(pair.rho_C, pair.T_1T_2 - pair.rho_C) / s.beta_b.cos
    line_load = r.F_n * s.beta_b.cos / pair.b
    r.p_hertz, r.half_width = hertz.peak_pressure(line_load, r.rho, r.C_p), hertz.half_width(line_load, r.rho, r.C_p)
    return r.finished()


@np.errstate(all="ignore")
def size_for_load(
    mesh: UnsizedMesh, pinion: UnsizedPinion, wheel: UnsizedWheel, load: SizingLoad, allowable: Allowable
) -> Sizing:
    """The module that a load asks of a pinion not yet drawn. A given face width takes the place of k modules."""
    r = Sizing(found := Findings())
    mesh, load, r.allowable = (
        mesh.checked("mesh", found),
        load.checked("load", found),
        allowable.checked("sizing", found),
    )
    gears = [gear.checked(name, found) for name, gear in zip(GEARS, (pinion, wheel), strict=True)]
    z_1, z_2 = pinion.teeth, gears[1].teeth
    if z_2 is None and (load.wheel_torque is not None or load.wheel_speed is not None):
        raise InputError("wheel.teeth", "missing, but the load is given at the wheel")
    load = load if z_2 is None else load.at_pinion(z_2 / z_1)
    materials = [properties(gear.material, name) for name, gear in zip(GEARS, gears, strict=True) if gear.material]
    widths = [gear.face_width for gear in gears if gear.face_width is not None]
    b = functools.reduce(np.minimum, widths) if widths else None
    _fill_module(r, load, z_1, materials, b)
    assert load.T_1 is not None, "the load has been checked"
    r.F_t = 2000 * r.C_s * load.T_1 * np.cos(np.radians(mesh.helix_angle)) / (r.m_standard * z_1)
    if np.any(mesh.helix_angle > 0):
        r.b_min = np.pi * r.m_standard / np.sin(np.radians(mesh.helix_angle))
    return r.finished()


def _fill_module(r: Sizing, load: Any, z_1: Num, materials: Sequence[Properties] | None, b: Num | None = None) -> None:
    allowable = r.allowable
    r.C_s = getattr(load, "application_factor", 1.0) if allowable.service_factor is None else allowable.service_factor
    r.R_phi = _allowable_stress(allowable, materials, r.findings)
    T_1 = r.C_s * load.T_1
    r.m_required = (
        beam_module(T_1, z_1, allowable.width_factor, r.R_phi)
        if b is None
        else np.sqrt(2000 * BEAM * T_1 / (b * z_1 * r.R_phi))
    )
    modules = np.array(sorted(SERIES[allowable.series]), float)
    reason = "it needs a module of {m} mm, beyond the series"
    r.findings.refuse(r.m_required > modules[-1], "load.torque", reason, m=r.m_required)
    r.m_standard = modules[clamp(modules.searchsorted(r.m_required * (1 - 1e-12)), 0, modules.size - 1).astype(int)]
    if b is None:
        r.b_standard = allowable.width_factor * r.m_standard


def _allowable_stress(allowable: Allowable, materials: Sequence[Properties] | None, found: Findings) -> Num:
    if allowable.allowable_stress is not None:
        return allowable.allowable_stress
    strength = allowable.strength
    if strength is None:
        if not materials or allowable.loading == "slow":
            raise InputError("sizing.allowable_stress", "missing: give it, or sizing.strength")
        limits = [fatigue_limits(material, found)[1] for material in materials]
        strength = 2 * functools.reduce(np.minimum, limits) * (0.7 if allowable.loading == "reversed" else 1)
    return strength / _DIVISORS[allowable.loading]
