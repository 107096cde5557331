"""The whole worm rating."""

from typing import cast

import numpy as np

from gearlib.errors import Findings, InputError
from gearlib.geometry.worm import worm_set
from gearlib.geometry.worm_inputs import WormMesh
from gearlib.geometry.worm_load import efficiencies
from gearlib.numerics import Num, choose, clamp, larger, smaller
from gearlib.rating import hertz
from gearlib.rating.iso14521 import factors
from gearlib.rating.iso14521.inputs import (
    ALLOYS,
    OILS,
    LoadedWorm,
    Method,
    OilSupply,
    RatedWheel,
    RatedWorm,
    WormDuty,
    WormOil,
)
from gearlib.rating.iso14521.sheet import WormRating


@np.errstate(all="ignore")
def losses(
    mesh: WormMesh, worm: RatedWorm, wheel: RatedWheel, load: LoadedWorm, oil: OilSupply, method: Method
) -> WormRating:
    """The first part of the rating, which turns a torque at one shaft into that at the other."""
    worms = worm_set(mesh, worm, wheel).unfinished()
    found = Findings(worms.findings)
    found.warnings = [warning for warning in found.warnings if warning.code != "self_locking"]
    method, load = method.checked("worm_rating", found), load.checked("load", found)
    r = WormRating(found, WormRating.checked_entries("worm_rating", method.entered, found))
    r.worms, r.oil, r.method = worms, oil.checked("lubricant", found), method
    worm, wheel = cast(RatedWorm, worms.worm), cast(RatedWheel, worms.wheel)
    if not wheel.material.name.startswith("Cu") and not {"mu_0T", "mu_zm"} & r.entered.keys():
        raise InputError("worm_rating.mu_0T", "missing: gearlib has the basic friction only for bronze wheels")
    gamma, d_1, n_1, u = np.radians(worms.gamma), worms.d[0], load.speed, worms.u
    r.K_A, r.v_gm = load.application_factor, np.pi * d_1 * n_1 / (60000 * np.cos(gamma))
    r.E_red = 2 * hertz.contact_modulus(
        worm.material.elastic_modulus, worm.material.poisson_ratio, *wheel.material.elastic
    )
    r.h_star = factors.film_parameter(worms.q, worms.z.wheel, worms.x, u, worms.b.wheel, worms.m_x)
    r.mu_0T = factors.basic_friction(r.v_gm, oil.kind, oil.supply)
    r.Y_S, r.Y_G = np.sqrt(100 / clamp(worms.a, 65, 250)), np.sqrt(0.07 / r.h_star)
    r.Y_W, r.Y_R = ALLOYS[wheel.material.name].Y_W, (worm.roughness / 0.5) ** 0.25
    r.mu_zm = r.mu_0T * r.Y_S * r.Y_G * r.Y_W * r.Y_R
    r.eta_z = efficiencies(gamma, np.arctan(r.mu_zm))[0]
    r.P_V0, r.P_VD = 0.89e-4 * worms.a * n_1 ** (4 / 3), 11.78e-6 * d_1**2 * n_1 * method.seals

    # Each power is so many watts per N·m at the wheel.
    output, in_mesh = np.pi / 30 * n_1 / u, 0.1 * n_1 / u * (1 / r.eta_z - 1)
    in_bearings, idle = 0.03 * output * worms.a**0.44 * u / (2 * worms.a - d_1), r.P_V0 + r.P_VD
    T_2 = load.wheel_torque
    if T_2 is None:
        T_2 = (np.pi / 30 * n_1 * load.T_1 - idle) / (output + in_mesh + in_bearings)
        found.refuse(T_2 <= 0, "load.torque", "it does not overcome the losses without load, which are {P} W", P=idle)
    r.T_2, r.P_2, r.P_Vz, r.P_VLP = T_2, output * T_2, in_mesh * T_2, in_bearings * T_2
    r.eta = r.P_2 / (r.P_2 + r.P_Vz + r.P_VLP + idle)
    r.T_1 = T_2 / (u * r.eta)
    return r


@np.errstate(all="ignore")
def rate(
    mesh: WormMesh, worm: RatedWorm, wheel: RatedWheel, load: WormDuty, oil: WormOil, method: Method | None = None
) -> WormRating:
    """Efficiency, pitting and wear. Tooth breakage, temperature and scuffing are not checked."""
    r = losses(mesh, worm, wheel, load, oil, method or Method())
    worms, material, hollow = r.worms, cast(RatedWheel, r.worms.wheel).material, worm.profile == "C"
    r.p_m_star = factors.pressure_parameter(
        worms.a, worms.d[0], worms.x, worms.q, worms.z[0], worms.z[1], worms.alpha_n, hollow
    )
    r.findings.refuse(r.p_m_star <= 0.1, "worm_rating.p_m_star", "its formula does not hold for this set. Enter it")
    r.sigma_Hm = factors.mean_contact_stress(r.p_m_star, r.K_A * r.T_2, r.E_red, worms.a)
    r.sigma_HlimT = ALLOYS[material.name].sigma_HlimT if material.contact_limit is None else material.contact_limit
    r.Z_h, r.Z_v = smaller((25000 / load.life) ** (1 / 6), 1.6), np.sqrt(5 / (4 + r.v_gm))
    r.Z_s, r.Z_u, r.Z_oil = (
        np.sqrt(3000 / (2900 + worms.a)),
        smaller(worms.u / 20.5, 1) ** (1 / 6),
        OILS[oil.kind].Z_oil,
    )
    r.sigma_HG = r.sigma_HlimT * r.Z_h * r.Z_v * r.Z_s * r.Z_u * r.Z_oil
    r.S_H, r.N_L = r.sigma_HG / r.sigma_Hm, 60 * load.life * load.speed / worms.u
    message = (
        "The film parameter h* is that of the profiles A, I, N and K; for the profile C it overstates "
        "friction and wear."
    )
    r.findings.warn(hollow and "h_star" not in r.entered, "assumed_profile", message)
    message = "The centre distance, {a} mm, is below the 50 mm from which the method is usually applied."
    r.findings.warn(worms.a < 50, "size_range", message, a=worms.a)
    _fill_phases(r)
    _fill_wear(r, load.speed, cast(WormOil, r.oil), material.name, hollow)
    return r.finished()


def _fill_phases(r: WormRating) -> None:
    conditions, moving = (r.sigma_Hm, r.sigma_HlimT, r.v_gm), r.v_gm > factors.RANK_FROM
    r.N_LI = choose(moving, factors.cycles_to_first_pits(*conditions), np.nan)
    left = larger(factors.most_cycles_of_both_phases(*conditions) - r.N_LI, 0)
    r.N_LII = smaller(factors.cycles_of_growing_pits(*conditions, r.method.pitted_area), left)
    r.N_LI_stahl = choose(r.sigma_Hm <= 500, factors.cycles_to_first_pits_by_stahl(r.sigma_Hm), np.nan)
    message = "Rank's phases of pitting are not given: they need a sliding speed above 0.31 m/s, and it is {v} m/s."
    r.findings.warn(np.logical_not(moving), "speed_range", message, v=r.v_gm)


def _fill_wear(r: WormRating, n_1: Num, oil: WormOil, alloy: str, hollow: bool) -> None:
    worms, gamma = r.worms, np.radians(r.worms.gamma)
    r.delta_pointed = worms.m_n * (np.pi / 2 - 2 * np.tan(np.radians(worms.alpha_n)))
    r.delta_backlash = 0.3 * worms.m_n
    r.delta_Wlim = smaller(r.delta_pointed, r.delta_backlash)
    r.h_min = factors.mean_film(r.h_star, OILS[oil.kind].c_alpha, oil.eta, n_1, worms.a, r.E_red, r.K_A * r.T_2)
    r.K_W = r.h_min * (1.0 if oil.kind == "mineral" else oil.eta**-0.35) * smaller(450 / r.sigma_Hm, 1) ** 4.5
    law = factors.WEAR.get((oil.kind, oil.supply)) if alloy.startswith("Cu") else None
    known = {"J_0T": law and smaller(law[0] * r.K_W ** law[1], law[2])}
    known["W_ML"] = ALLOYS[alloy].W_ML_polyglycol if oil.kind == "polyglycol" else None
    lacking = [f"worm_rating.{key}" for key, value in known.items() if value is None and key not in r.entered]
    r.findings.warn(
        bool(lacking),
        "wear_not_rated",
        "Wear is not checked: for this alloy and oil, enter {keys}.",
        keys=", ".join(lacking),
    )
    if lacking:
        return
    r.J_0T, r.W_ML, r.W_NS = known["J_0T"], known["W_ML"], 1 + 0.015 * r.method.starts_per_hour
    r.s_star = 0.94 + 0.25 * worms.u + 6.7 / np.tan(gamma) if hollow else 0.78 + 0.21 * worms.u + 5.6 / np.tan(gamma)
    r.s_Wm = r.s_star * r.sigma_Hm * worms.a * r.N_L / r.E_red
    r.delta_Wn = r.J_0T * r.W_ML * r.W_NS * r.s_Wm
    r.S_W = r.delta_Wlim / r.delta_Wn
