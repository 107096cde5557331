"""The K factors in the standard's order: K_v from w, K_β from w K_v, K_α from w K_v K_Hβ. Nothing iterates."""

from collections.abc import Callable
from operator import truediv

import numpy as np

from gearlib.errors import InputError
from gearlib.geometry.gears import Gear
from gearlib.geometry.loads import tangential_force
from gearlib.geometry.tolerances import class_5, in_class
from gearlib.numerics import GEARS, Num, PerGear, choose, each, larger, mean, smaller
from gearlib.rating.iso6336 import distribution, dynamics
from gearlib.rating.iso6336.sheet import Rating


def rim_thickness(gear: Gear, d_fE: Num) -> Num:
    """s_R; without limit for a solid blank."""
    return choose(gear.bore > 0, abs(d_fE - gear.bore) / 2, np.inf)


def fill_unloaded(r: Rating) -> None:
    """What the K factors take from the gears alone."""
    pair, method = r.pair, r.method
    r.c_th = dynamics.theoretical_stiffness(pair.z_n, pair.x, pair.mesh.internal)
    r.C_R = _blank_factor(r)
    r.C_B = mean(each(lambda rack: dynamics.basic_rack_factor(rack.h_fP, pair.alpha_n), pair.racks))

    classes = each(lambda gear: gear.accuracy_class, r.gears)
    widths = each(lambda gear: gear.face_width / pair.helices, r.gears)
    formulas = each(class_5, pair.m_n, pair.d, widths, method.tolerance_edition)
    pitch, form, slope = (PerGear(formulas.pinion[f](), formulas.wheel[f]()) for f in ("f_pt", "f_falpha", "f_Hbeta"))
    f_Hbeta = each(in_class, slope, classes)
    r.accuracy_class = larger(*classes)
    r.f_pb = larger(*each(in_class, pitch, classes)) * pair.slopes.alpha_t.cos
    r.f_falpha = larger(*each(in_class, form, classes))
    r.f_ma = np.sqrt(f_Hbeta.pinion**2 + f_Hbeta.wheel**2)
    r.f_Hbeta, r.f_Hbeta5 = larger(*f_Hbeta), in_class(larger(*slope), 5)
    r.f_alpha = larger(r.f_pb, r.f_falpha) / (2 if method.matched_relief else 1)
    r.y_p, r.y_f, r.y_alpha = (_run_in(r, dynamics.profile_running_in, f) for f in (r.f_pb, r.f_falpha, r.f_alpha))
    r.C_a = mean(each(dynamics.running_in_relief, r.sigma_Hlim)) if method.tip_relief is None else method.tip_relief

    m_1, m_2 = each(
        lambda d_a, d_f, d_b, gear, material: dynamics.mass_per_width(
            (d_a + d_f) / 2, d_b, gear.bore, material.density
        ),
        *(pair.d_a, pair.d_f, pair.d_b, r.gears, r.materials),
    )
    r.m_red = m_1 * m_2 / (m_1 + m_2)
    r.B_1, r.B_2 = distribution.HELIX_MODIFICATIONS[method.helix_modification]
    r.N_F = distribution.root_face_exponent(smaller(*each(truediv, widths, pair.h)))


def fill_loaded(r: Rating, T_1: Num) -> None:
    """The K factors at the pinion torque T_1."""
    pair = r.pair
    r.T_1, r.F_t = T_1, tangential_force(T_1, pair.d.pinion)
    r.w = r.F_t * r.K_A * r.K_gamma / pair.b
    r.c_prime = dynamics.single_stiffness(r.c_th, r.C_R, r.C_B, pair.slopes.beta.cos, r.E, r.w)
    r.c_gamma_alpha = dynamics.mesh_stiffness(r.c_prime, r.eps_alpha)
    r.c_gamma_beta = 0.85 * r.c_gamma_alpha
    _fill_dynamic(r)
    _fill_face(r, r.w * r.K_v)
    r.q_alpha = r.c_gamma_alpha * _left(r.f_alpha, r.y_alpha) / (r.w * r.K_v * r.K_Hbeta)
    K_alpha = distribution.transverse_load_factor(r.q_alpha, r.eps_gamma)
    r.K_Halpha = distribution.limited_for_contact(K_alpha, r.eps_alpha, r.eps_gamma, r.Z_eps)
    r.K_Falpha = r.entered.get("K_Halpha", distribution.limited_for_root(K_alpha, r.eps_alpha, r.eps_gamma))


def _left(deviation: Num, running_in: Num) -> Num:
    return larger(deviation - running_in, 0)


def _run_in(r: Rating, allowance: Callable[..., Num], deviation: Num) -> Num:
    (pinion, wheel), limits = r.materials, r.sigma_Hlim
    first = allowance(deviation, pinion.group, limits.pinion, r.v)
    if pinion.group == wheel.group != "soft":  # only soft steels wear in by their strength
        return first
    return 0.5 * (first + allowance(deviation, wheel.group, limits.wheel, r.v))


def _blank_factor(r: Rating) -> Num:
    """That of the more flexible blank."""
    factors = []
    for name, gear, d_fE in zip(GEARS, r.gears, r.pair.d_fE, strict=True):
        if gear.web_thickness is None:
            factors.append(1.0)
            continue
        r.findings.refuse(gear.bore == 0, f"{name}.bore", "missing: a web_thickness needs the rim's inside diameter")
        factors.append(
            dynamics.blank_factor(gear.web_thickness, gear.face_width, rim_thickness(gear, d_fE), r.pair.m_n)
        )
    return smaller(factors[0], factors[1])


def _fill_dynamic(r: Rating) -> None:
    pair, compliance = r.pair, r.c_prime / r.w
    r.n_E1 = dynamics.resonance_speed(pair.z.pinion, r.c_gamma_alpha, r.m_red)
    r.N, r.N_S = r.duty.speed / r.n_E1, dynamics.resonance_onset(r.w)
    r.speed_range = dynamics.speed_range(r.N, r.N_S)
    r.B_p, r.B_f = compliance * _left(r.f_pb, r.y_p), compliance * _left(r.f_falpha, r.y_f)
    r.B_k = choose(r.accuracy_class >= 6, 1.0, abs(1 - compliance * r.C_a))
    K_v = dynamics.dynamic_factor_b(r.N, r.N_S, r.B_p, r.B_f, r.B_k, r.eps_gamma)
    if r.method.is_2019:
        K_v = choose((r.N <= r.N_S) | (r.N >= 1.5), smaller(K_v, 2), K_v)
    by_method_c = False
    if r.method.dynamic_method == "C":
        X = dynamics.speed_parameter(r.v, pair.z.pinion, pair.u)
        by_method_c = X <= dynamics.METHOD_C_LIMIT
        K_v = choose(by_method_c, dynamics.dynamic_factor_c(X, r.w, r.accuracy_class, r.eps_beta), K_v)
    r.K_v_method, r.K_v = by_method_c, K_v


def _fill_face(r: Rating, w_m: Num) -> None:
    pair, method = r.pair, r.method
    r.f_sh = distribution.shaft_misalignment(
        w_m, pair.b, pair.d.pinion, _layout_term(r), method.power_share, pair.mesh.double_helical
    )
    r.F_betax_min = distribution.least_misalignment(w_m, r.f_Hbeta)
    elastic = 1.33 * r.B_1 * r.f_sh
    if method.contact_pattern == "unverified":
        r.F_betax = larger(elastic + r.B_2 * r.f_ma, r.F_betax_min)
    elif method.contact_pattern == "favourable":
        r.F_betax = larger(abs(elastic - r.f_Hbeta5), r.F_betax_min)
    else:
        r.F_betax = r.F_betax_min
    r.y_beta = _run_in(r, dynamics.helix_running_in, r.F_betax)
    r.F_betay = _left(r.F_betax, r.y_beta)
    r.K_Hbeta = distribution.face_load_factor(r.F_betay, r.c_gamma_beta, w_m)
    r.K_Fbeta = r.K_Hbeta**r.N_F


def _layout_term(r: Rating) -> Num:
    method, d_1 = r.method, r.pair.d.pinion
    shaft = {
        "shaft_layout": method.shaft_layout or method.K_prime,
        "bearing_span": method.bearing_span,
        "pinion_offset": method.pinion_offset,
        "shaft_diameter": method.shaft_diameter,
    }
    missing = [f"iso6336.{key}" for key, value in shaft.items() if value is None]
    if len(missing) == len(shaft):
        return 0.0
    if missing:
        raise InputError(", ".join(missing), "missing: a shaft is described by all of {keys}", keys=", ".join(shaft))
    K_prime = method.K_prime
    if method.shaft_layout:
        stiffened = method.integral_pinion & (d_1 / method.shaft_diameter >= 1.15)
        K_prime = choose(stiffened, *distribution.SHAFT_LAYOUTS[method.shaft_layout])
    return distribution.layout_term(K_prime, method.bearing_span, method.pinion_offset, d_1, method.shaft_diameter)
