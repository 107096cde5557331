"""The whole AGMA rating."""

from collections.abc import Mapping
from typing import cast

import numpy as np

from gearlib.errors import InputError
from gearlib.geometry.cylindrical import meshing_geometry
from gearlib.geometry.gears import Mesh
from gearlib.geometry.loads import pitch_line_speed, tangential_force
from gearlib.numerics import GEARS, Num, Pair, PerGear, each, smaller
from gearlib.rating import hertz
from gearlib.rating.agma import factors, geometry_factors
from gearlib.rating.agma.sheet import AgmaRating, Method
from gearlib.rating.duty import Duty, Lubricant, load_cycles, refuse_unratable, warn_of_replaced_factor
from gearlib.rating.iso6336.load_chain import rim_thickness
from gearlib.rating.iso6336.pitting import hardening_by_hardness_ratio
from gearlib.rating.iso6336.root import external_rim_factor
from gearlib.rating.materials import LoadedGear, Properties, properties
from gearlib.rating.sizing import lewis_factor

INDICES = PerGear(0, 1)


@np.errstate(all="ignore")
def rate(
    mesh: Mesh, pinion: LoadedGear, wheel: LoadedGear, load: Duty, method: Method, lubricant: Lubricant | None = None
) -> AgmaRating:
    """Rate a cylindrical pair by AGMA. The lubricant counts only in the lecture's convention."""
    pair = meshing_geometry(mesh, pinion, wheel)
    found, gears = pair.findings, cast("PerGear[LoadedGear]", pair.gears)
    method, load = method.checked("agma", found), load.checked("load", found)
    r = AgmaRating(found, AgmaRating.checked_entries("agma", method.entered, found))
    r.pair, r.method = pair, method
    refuse_unratable(pair, "AGMA")
    materials = each(properties, gears, GEARS)
    _fill_load_factors(r, load, gears)
    _fill_stresses(r, gears, materials)
    _fill_strengths(r, gears, materials)
    _fill_lecture(r, gears, lubricant and lubricant.checked("lubricant", found))
    found.refuse(~np.isfinite(sum(r.S_H) + sum(r.S_F)), "agma", "the formulas of AGMA give no result for this pair")
    return r.finished()


def _fill_load_factors(r: AgmaRating, load: Duty, gears: PerGear[LoadedGear]) -> None:
    pair, method, warn = r.pair, r.method, r.findings.warn
    d_w1, b = pair.d_w.pinion, pair.b / pair.helices
    r.W_t, r.v, r.K_o = tangential_force(load.T_1, d_w1), pitch_line_speed(load.speed, d_w1), load.application_factor
    warn_of_replaced_factor(load, "agma.K_o", r.K_o, r.findings)
    speeds = PerGear(load.speed, load.speed / pair.u)
    r.N_L = each(lambda n, gear: load_cycles(n, load.life, gear.contacts_per_turn), speeds, gears)
    Q_v = smaller(method.quality, 11)
    r.K_v, r.v_max = factors.dynamic_factor(r.v, Q_v), factors.speed_limit(Q_v)
    if method.size_factor == "shigley":
        r.K_s = each(lambda z_n: factors.shigley_size_factor(b, pair.m_t, lewis_factor(z_n)), pair.z_n)
    else:
        r.K_s = PerGear(1.0, 1.0)
    r.C_pf, r.C_ma = factors.pinion_proportion_factor(b, d_w1), factors.mesh_alignment_factor(b, method.enclosure)
    r.C_mc, r.C_e = 0.8 if method.crowned else 1.0, 0.8 if method.adjusted else 1.0
    r.C_pm = 1 + 0.1 * (method.offset_ratio >= 0.175)
    r.K_m = 1 + r.C_mc * (r.C_pf * r.C_pm + r.C_ma * r.C_e)
    r.Y_theta, r.Y_Z = 1.0, factors.reliability_factor(method.reliability)
    if "K_v" not in r.entered:
        message = "The speed, {v} m/s, is above the {most} m/s at which the curve of K_v ends for this quality."
        warn(r.v > r.v_max, "speed_range", message, v=r.v, most=r.v_max)
        warn(method.quality > 11, "dynamic_method", "The curves of K_v end at quality 11, which is used.")
    if "K_m" not in r.entered:
        reason = "{b} mm is beyond the 1016 mm for which K_m has a formula. Enter agma.K_m"
        r.findings.refuse(b > 1016, "pinion.face_width", reason, b=b)
        message = "The face is {ratio} pinion diameters wide; the formula for K_m holds up to 2."
        warn(b > 2 * d_w1, "shaft_range", message, ratio=b / d_w1)


def _fill_stresses(r: AgmaRating, gears: PerGear[LoadedGear], materials: PerGear[Properties]) -> None:
    pair = r.pair
    sharing = geometry_factors.load_sharing(pair)
    r.m_N, r.C_psi = sharing.m_N, sharing.C_psi
    sharing = sharing._replace(m_N=r.m_N, C_psi=r.C_psi)
    r.parabolas = each(
        lambda i: geometry_factors.lewis_parabola(pair, i, r.method.load_point == "tip") if pair.sign[i] > 0 else None,
        INDICES,
    )
    if pair.mesh.internal and "J" not in r.entered:
        reason = "missing: AGMA 908 gives no J for a ring gear. Enter [pinion, wheel]; the pinion's is {J}"
        assert r.parabolas.pinion
        raise InputError("agma.J", reason, J=geometry_factors.bending_factor(r.parabolas.pinion, sharing))
    r.Y, r.K_f = each(lambda at: at and at.Y, r.parabolas), each(lambda at: at and at.K_f, r.parabolas)
    r.J = each(lambda at: at and geometry_factors.bending_factor(at, sharing), r.parabolas)
    rims = each(lambda gear, d_fE, h: rim_thickness(gear, d_fE) / h, gears, pair.d_fE, pair.h)
    r.K_B = each(external_rim_factor, rims)
    for name, rim, J in zip(GEARS, rims, r.J, strict=True):
        r.findings.refuse(
            ~(np.float64(J) > 0), "agma.J", "AGMA 908 finds no critical section on the {gear}. Enter J", gear=name
        )
        reason = "the rim is {rim} tooth depths thick; the curve of K_B starts at 0.5"
        r.findings.refuse((rim < 0.5) & ("K_B" not in r.entered), f"{name}.bore", reason, rim=rim)
    message = "The transverse contact ratio is {eps}; AGMA 908 covers spur and narrow helical gears up to 2."
    r.findings.warn((pair.eps_alpha > 2) & (pair.eps_beta <= 1), "high_contact_ratio", message, eps=pair.eps_alpha)

    pinion, wheel = materials
    r.Z_E = hertz.elasticity_factor(hertz.contact_modulus(pinion.E, pinion.nu, wheel.E, wheel.nu))
    r.I, r.C_f = geometry_factors.pitting_factor(pair, sharing), 1.0
    per_width = r.W_t * r.K_o * r.K_v * r.K_m / pair.b
    r.sigma_F = each(lambda K_s, K_B, J: per_width * K_s * K_B / (pair.m_t * J), r.K_s, r.K_B, r.J)
    r.sigma_H = each(lambda K_s: r.Z_E * np.sqrt(per_width * K_s * r.C_f / (pair.d_w.pinion * r.I)), r.K_s)


def _steel(material: Properties, method: Method) -> str:
    kinds = {"V": "through-hardened", "Eh": "carburized", "NV(nitr.)": "nitrided 4140", "NT": method.nitriding_steel}
    return kinds.get(material.treatment, material.treatment)


def _stress_number(
    r: AgmaRating, key: str, lines: Mapping[str, tuple[tuple[float, float], ...]], i: int, material: Properties
) -> Num:
    if key in r.entered:
        return r.entered[key][i]
    steel, method = _steel(material, r.method), r.method
    if steel not in lines:
        reason = "missing: gearlib has no AGMA value for the {gear}'s {material}. Enter [pinion, wheel] in MPa"
        lacking = [
            f"agma.{k}"
            for k, known in (("S_t", factors.BENDING), ("S_c", factors.CONTACT))
            if steel not in known and k not in r.entered
        ]
        raise InputError(", ".join(lacking), reason, gear=GEARS[i], material=material.description)
    reason = "{grade} is not a grade of the {gear}'s steel; allowed: 1 or 2"
    r.findings.refuse(method.grade > len(lines[steel]), "agma.grade", reason, grade=method.grade, gear=GEARS[i])
    slope, intercept = (
        np.interp(method.grade, (1, 2, 3)[: len(column)], column) for column in zip(*lines[steel], strict=True)
    )
    if not lines[steel][0][0]:
        return factors.MPA_PER_PSI * intercept
    nitrided = steel in factors.NITRIDED
    HB = method.core_hardness and method.core_hardness[i] if nitrided else material.HB
    if HB is None:
        raise InputError(
            "agma.core_hardness" if nitrided else f"{material.key}.hardness",
            "missing: AGMA's allowable stresses need it",
        )
    message = (
        "The {gear}'s hardness, {HB} HB, is outside the 150 to 450 HB of AGMA's curves; it is not credited above 450."
    )
    r.findings.warn((HB < 150) | (HB > 450), "hardness_range", message, gear=GEARS[i], HB=HB)
    return factors.MPA_PER_PSI * (slope * smaller(HB, 450) + intercept)


def _fill_strengths(r: AgmaRating, gears: PerGear[LoadedGear], materials: PerGear[Properties]) -> None:
    method, critical = r.method, r.method.critical_service
    steels = each(_steel, materials, method)
    r.S_t = each(_stress_number, r, "S_t", factors.BENDING, INDICES, materials)
    r.S_c = each(_stress_number, r, "S_c", factors.CONTACT, INDICES, materials)
    if any(
        material.given.contact_limit is not None or material.given.bending_limit is not None for material in materials
    ):
        message = "contact_limit and bending_limit are ISO's; AGMA uses its own stress numbers, agma.S_c and agma.S_t."
        r.findings.warn(not {"S_t", "S_c"} <= r.entered.keys(), "unused_input", message)
    hardness = each(lambda material: 160.0 if material.HB is None else material.HB, materials)
    r.Y_M = each(lambda gear: 0.7 if gear.reversed_bending else 1.0, gears)
    r.Y_N = each(factors.bending_life_factor, r.N_L, steels, hardness, critical)
    r.Z_N = each(factors.contact_life_factor, r.N_L, steels, critical)
    r.Z_W = PerGear(1.0, _wheel_hardening(r, gears.pinion, materials))
    r.S_F = _safety(r, each(lambda S_t, Y_M, Y_N: S_t * Y_M * Y_N, r.S_t, r.Y_M, r.Y_N), r.sigma_F)
    r.S_H = _safety(r, each(lambda S_c, Z_N, Z_W: S_c * Z_N * Z_W, r.S_c, r.Z_N, r.Z_W), r.sigma_H)
    r.passed = (smaller(*r.S_H) >= method.S_Hmin) & (smaller(*r.S_F) >= method.S_Fmin)


def _safety(r: AgmaRating, strength: Pair, stress: Pair) -> Pair:
    return each(lambda strength, stress: strength / (r.Y_theta * r.Y_Z * stress), strength, stress)


def _wheel_hardening(r: AgmaRating, gear: LoadedGear, materials: PerGear[Properties]) -> Num:
    pinion, wheel = materials
    if wheel.treatment != "V" or wheel.HB is None:
        return 1.0
    if pinion.treatment == "V" and pinion.HB is not None:
        return hardening_by_hardness_ratio(pinion.HB / wheel.HB, r.pair.u)
    if pinion.group == "hard" and gear.flank_roughness is not None:
        return factors.hardening_by_hard_pinion(wheel.HB, gear.flank_roughness)
    return 1.0


def _fill_lecture(r: AgmaRating, gears: PerGear[LoadedGear], lubricant: Lubricant | None) -> None:
    multiplier = r.entered.get("K_v", factors.dynamic_factor(r.v, smaller(r.method.quality, 11), to_feet=200))
    r.K_v_lecture, r.K_I = 1 / multiplier, each(lambda gear: 1.25 if gear.reversed_bending else 1.0, gears)
    r.C_L = factors.lubrication_factor(lubricant.viscosity) if lubricant else 1.0
    r.sigma_F_lecture = each(lambda stress, K_I: stress * K_I * multiplier / r.K_v, r.sigma_F, r.K_I)
    r.sigma_H_lecture = each(lambda stress: stress * np.sqrt(multiplier / r.K_v), r.sigma_H)
    r.S_F_lecture = _safety(r, each(np.multiply, r.S_t, r.Y_N), r.sigma_F_lecture)
    r.S_H_lecture = _safety(
        r, each(lambda S_c, Z_N, Z_W: S_c * Z_N * Z_W * r.C_L, r.S_c, r.Z_N, r.Z_W), r.sigma_H_lecture
    )
    r.viscosity_continuous = factors.advised_viscosity(r.v, "continuous")
    r.viscosity_temporary = factors.advised_viscosity(r.v, "temporary")
