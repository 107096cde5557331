"""The root factors, strength and stress of a pair by ISO 6336-3."""

from collections.abc import Callable
from operator import mul, truediv

import numpy as np

from gearlib.errors import InputError
from gearlib.machine.materials import Properties
from gearlib.numerics import GEARS, INDICES, Angle, Num, PerGear, anywhere, choose, each, larger, smaller
from gearlib.rating.iso6336 import root, root_form
from gearlib.rating.iso6336.distribution import two_pairs_share
from gearlib.rating.iso6336.life import LifeCurve, root_curve
from gearlib.rating.iso6336.load_chain import rim_thickness
from gearlib.rating.iso6336.miner import REVERSED
from gearlib.rating.iso6336.sheet import Rating
from gearlib.rating.reserves import Reserve

COARSEST_TO_SHARE = 7  # assumed: in coarser classes the pitch errors exceed what two pairs need to share a load


def curves(r: Rating) -> PerGear[LifeCurve]:
    return each(lambda material: root_curve(material.treatment), r.materials)


def fill_factors(r: Rating) -> None:
    pair, m_n = r.pair, r.pair.m_n
    alpha_n, z_n = pair.slopes.alpha_n, pair.signed(pair.z_n)
    r.eps_alpha_n = r.eps_alpha / pair.slopes.beta_b.cos**2
    d_an = each(lambda z_n, d_Na, d: z_n + (d_Na - d) / m_n, z_n, pair.signed(pair.d_Na), pair.signed(pair.d))
    loads = each(root_form.load_point, z_n, d_an, pair.x_E, alpha_n, r.eps_alpha_n)
    sections = each(_section, r, INDICES, z_n, alpha_n)
    r.d_en = each(lambda load: m_n * abs(load.d_en), loads)
    r.alpha_Fen = each(lambda load: load.alpha_Fen.deg, loads)
    r.s_Fn, r.rho_F = each(lambda at: m_n * at.s_Fn, sections), each(lambda at: m_n * at.rho_F, sections)
    r.h_Fe = each(lambda load, at: m_n * (load.height - at.height), loads, sections)
    r.q_s = each(lambda at: at.s_Fn / (2 * at.rho_F), sections)
    for name, s_Fn, h_Fe, q_s in zip(GEARS, r.s_Fn, r.h_Fe, r.q_s, strict=True):
        reason = "ISO 6336-3 finds no critical root section on this tooth. Check its shift, basic_rack and cutter"
        r.findings.refuse(~((s_Fn > 0) & (h_Fe > 0) & (q_s > 0) & (q_s < np.inf)), f"{name}.profile_shift", reason)

    r.f_eps = 1.0
    if r.method.is_2019:
        two_pairs = two_pairs_share(r.eps_alpha_n) * (r.accuracy_class <= COARSEST_TO_SHARE)
        r.f_eps = root_form.load_sharing_factor(r.eps_alpha_n, r.eps_beta, two_pairs)
    r.Y_F = each(
        lambda load, at: r.f_eps * root_form.form_factor(load.height - at.height, at.s_Fn, load.alpha_Fen, alpha_n),
        loads,
        sections,
    )
    r.Y_S = each(mul, each(root_form.stress_correction_factor, r.s_Fn, r.h_Fe, r.q_s), each(_notch, r, INDICES))
    r.Y_beta = root.helix_angle_factor(r.eps_beta, pair.beta, r.method.is_2019)
    r.Y_B = each(_rim_factor, r, INDICES)
    r.Y_DT = root.deep_tooth_factor(r.eps_alpha_n, r.accuracy_class) if r.method.trapezoidal_relief else 1.0
    r.b_F = each(lambda gear: smaller(gear.face_width, pair.b + 2 * m_n * pair.helices), r.gears)


def fill_strength(r: Rating) -> None:
    treatments, life = each(lambda material: material.treatment, r.materials), curves(r)
    r.Y_ST, r.Y_M = 2.0, each(lambda gear: REVERSED if gear.reversed_bending else 1.0, r.gears)
    r.Y_deltarelT = each(_by_yield, root.notch_sensitivity_factor, r.q_s, r.materials)
    r.Y_deltarelT_stat = each(_by_yield, root.static_notch_sensitivity_factor, r.Y_S, r.materials)
    r.Y_RrelT = each(root.surface_factor, each(lambda gear: gear.root_roughness, r.gears), treatments, r.method.is_2019)
    r.Y_X = each(root.size_factor, r.pair.m_n, treatments)

    sigma_FE = each(lambda limit, Y_M: limit * r.Y_ST * Y_M, r.sigma_Flim, r.Y_M)
    r.sigma_FG_ref = each(lambda *f: f[0] * f[1] * f[2] * f[3], sigma_FE, r.Y_RrelT, r.Y_X, r.Y_deltarelT)
    r.sigma_FG_stat = each(lambda limit, curve, Y: limit * curve.static_factor * Y, sigma_FE, life, r.Y_deltarelT_stat)
    r.Y_NT = each(LifeCurve.life_factor, life, r.N_L, r.method.Y_NT_end)
    if "Y_NT" in r.entered:
        r.sigma_FG = each(mul, r.sigma_FG_ref, r.Y_NT)
    else:
        r.sigma_FG = each(LifeCurve.strength, life, r.N_L, r.sigma_FG_ref, r.sigma_FG_stat, r.Y_NT)
    r.Y_N = each(truediv, r.sigma_FG, r.sigma_FG_ref)
    r.S_Fmin = r.method.S_Fmin
    r.sigma_FP = each(truediv, r.sigma_FG, r.S_Fmin)


def fill_stress(r: Rating) -> None:
    shared = r.Y_beta * r.Y_DT * r.F_t / r.pair.m_n
    r.sigma_F0 = each(lambda Y_F, Y_S, Y_B, b_F: Y_F * Y_S * Y_B / b_F * shared, r.Y_F, r.Y_S, r.Y_B, r.b_F)
    r.sigma_F = each(mul, r.sigma_F0, r.K_A * r.K_gamma * r.K_v * r.K_Fbeta * r.K_Falpha)


def without_grinding_step(r: Rating) -> list[Reserve]:
    """Stock that grinding leaves in the fillet thickens the root. Its step is a notch, so no pass may rest on that."""
    pair, alpha_n = r.pair, r.pair.slopes.alpha_n
    if not any(anywhere(gear.s_pr < 0) for gear in r.gears) or {"Y_F", "Y_S"} & r.entered.keys():
        return []

    def left(i: int) -> Num:
        sections = [_section(r, i, pair.signed(pair.z_n)[i], alpha_n, least) for least in (-np.inf, 0.0)]
        load_height, stresses = r.h_Fe[i] / pair.m_n + sections[0].height, []
        for at in sections:
            arm = load_height - at.height
            stresses.append(
                arm / at.s_Fn**2 * root_form.stress_correction_factor(at.s_Fn, arm, at.s_Fn / (2 * at.rho_F))
            )
        return choose(r.gears[i].notch_depth > 0, 1.0, smaller(stresses[0] / stresses[1], 1))

    why = (
        "The root passes only by the stock that grinding leaves in it, and lacks {lacking} % without. That "
        "stock ends in "
        "a step: give its notch_depth and notch_radius, or a protuberance."
    )
    return [Reserve("Root strength beside the grinding step", why, PerGear(1.0, 1.0), each(left, INDICES))]


def _section(r: Rating, i: int, z_n: Num, alpha_n: Angle, least_s_pr: float = -np.inf) -> root_form.Section:
    pair, gear, rack = r.pair, r.gears[i], r.pair.racks[i]
    x, s_pr, internal = pair.x_E[i], larger(gear.s_pr, least_s_pr) / pair.m_n, pair.sign[i] < 0
    if internal and gear.cutter_teeth is None:
        raise InputError("wheel.cutter_teeth", "missing: a ring gear's root stress depends on its cutter")
    if gear.cutter_teeth is not None and r.method.is_2019:
        z_0n = gear.cutter_teeth * pair.z_n[i] / pair.z[i]
        h_aP0 = rack.h_fP if gear.cutter_addendum is None else gear.cutter_addendum
        return root_form.cutter_cut_section(
            z_n, x, alpha_n, z_0n, gear.cutter_shift, h_aP0, rack.rho_fP, s_pr, internal
        )
    rho = rack.rho_fP
    if internal:
        rho = root_form.equivalent_rack_radius(rho, rack.h_fP, gear.cutter_teeth, gear.cutter_shift)
    return root_form.rack_cut_section(z_n, x, alpha_n, rack.h_fP, rho, s_pr, internal)


def _notch(r: Rating, i: int) -> Num:
    gear, key = r.gears[i], f"{GEARS[i]}.notch_radius"
    if gear.notch_radius is None:
        r.findings.refuse(gear.notch_depth > 0, key, "missing, but a notch_depth is given")
        return 1.0
    reason = "{radius} mm is too sharp for ISO 6336-3, which asks for more than a quarter of the notch_depth"
    r.findings.refuse(gear.notch_depth >= 4 * gear.notch_radius, key, reason, radius=gear.notch_radius)
    return root_form.grinding_notch_factor(gear.notch_depth, gear.notch_radius)


def _rim_factor(r: Rating, i: int) -> Num:
    pair, gear = r.pair, r.gears[i]
    if not anywhere(gear.bore > 0):
        return 1.0
    s_R, internal = rim_thickness(gear, pair.d_fE[i]), pair.sign[i] < 0
    least = 1.75 * pair.m_n if internal else 0.5 * pair.h[i]
    if "Y_B" not in r.entered:
        reason = "{bore} mm leaves a rim of {s_R} mm under the teeth; ISO 6336-3 covers rims above {least} mm"
        r.findings.refuse(s_R <= least, f"{GEARS[i]}.bore", reason, bore=gear.bore, s_R=s_R, least=least)
    return root.internal_rim_factor(s_R / pair.m_n) if internal else root.external_rim_factor(s_R / pair.h[i])


def _by_yield(factor: Callable[..., Num], notch: Num, material: Properties) -> Num:
    """A notch sensitivity; if it needs a yield strength that is not given, the less favourable one."""
    if material.yield_strength is not None or material.group != "soft":
        return factor(notch, material.treatment, material.yield_strength)
    return smaller(*(factor(notch, material.treatment, end) for end in root.yield_range(material.treatment)))
