"""Warnings for a rating that leaves the range of the method, or that leaves an input unused."""

from gearlib.numerics import GEARS
from gearlib.rating.duty import warn_of_replaced_factor
from gearlib.rating.iso6336 import dynamics
from gearlib.rating.iso6336.sheet import Rating


def warn_outside_scope(r: Rating) -> None:
    _warn_of_geometry(r)
    _warn_of_running(r)
    _warn_of_each_gear(r)


def _warn_of_geometry(r: Rating) -> None:
    pair, method, warn = r.pair, r.method, r.findings.warn
    message = (
        "ISO 6336 is confirmed for pressure angles of 15° to 25° and helix angles to 30°; these are {a}° and {b}°."
    )
    warn(
        (pair.alpha_n < 15) | (pair.alpha_n > 25) | (pair.beta > 30),
        "angle_range",
        message,
        a=pair.alpha_n,
        b=pair.beta,
    )
    warn(
        (r.eps_alpha > 2) & (r.eps_beta < 1),
        "high_contact_ratio",
        "With a transverse contact ratio of {eps}, Z_B and Z_D are taken at the inner points of double contact, "
        "for which ISO 6336-2 gives no formula. They can be half as large again as just below 2.",
        eps=r.eps_alpha,
    )
    message = "The virtual contact ratio is {eps}; ISO 6336 covers up to 2.5."
    warn(r.eps_alpha_n > 2.5, "high_contact_ratio", message, eps=r.eps_alpha_n)
    if not {"c_th", "c_prime"} & r.entered.keys():
        x_1, x_2 = pair.x
        warn(
            (x_1 < x_2 - 1e-9) | (x_1 + x_2 < -0.5) | (x_1 + x_2 > 2),
            "stiffness_range",
            "The stiffness formula is fitted for x₁ ≥ x₂ and sums of -0.5 to 2; the shifts are {x_1} and {x_2}.",
            x_1=x_1,
            x_2=x_2,
        )
    if method.bearing_span is not None and method.pinion_offset is not None:
        ratio = method.pinion_offset / method.bearing_span
        message = "The pinion's offset is {ratio} of the bearing span; the formula for f_sh holds below 0.3."
        warn(ratio >= 0.3, "shaft_range", message, ratio=ratio)


def _warn_of_running(r: Rating) -> None:
    method, warn = r.method, r.findings.warn
    message = (
        "The pinion runs at {N} times the mesh's resonance speed of {n} rpm. Avoid {low} to 1.15 times that speed."
    )
    warn((r.N > r.N_S) & (r.N <= 1.15), "resonance", message, N=r.N, n=r.n_E1, low=r.N_S)
    message = "The pinion runs above the mesh's resonance speed of {n} rpm, and passes through it at each start."
    warn(r.N > 1.15, "above_resonance", message, n=r.n_E1)
    message = "The load is only {w} N/mm. Below 100 the K factors are uncertain; below 50 the flanks may separate."
    warn(r.w < 100, "light_load", message, w=r.w)
    warn(r.K_Hbeta > 2, "partial_contact", "K_Hβ is {K}: above 2, part of the face carries no load.", K=r.K_Hbeta)
    warn_of_replaced_factor(r.duty, "iso6336.K_A", r.K_A, r.findings)
    nu = r.lubricant.viscosity
    message = "Z_L holds from 10 to 500 mm²/s and does not rise beyond; the viscosity is {nu} mm²/s."
    warn((nu < 10) | (nu > 500), "viscosity_range", message, nu=nu)
    if "K_v" in r.entered:
        return
    if method.dynamic_method == "C":
        X = dynamics.speed_parameter(r.v, r.pair.z.pinion, r.pair.u)
        message = "Method C for K_v fails above a speed parameter of 3 m/s; at {X} m/s method B is used."
        warn(X > dynamics.METHOD_C_LIMIT, "dynamic_method", message, X=X)
        warn(r.accuracy_class < 3, "dynamic_method", "Method C for K_v has no class finer than 3, which is used.")
    elif method.tip_relief is not None and "B_k" not in r.entered:
        message = "iso6336.tip_relief has no effect on K_v in accuracy class 6 or coarser."
        warn(r.accuracy_class >= 6, "unused_input", message)


def _warn_of_each_gear(r: Rating) -> None:
    warn = r.findings.warn
    for i, (name, gear, material) in enumerate(zip(GEARS, r.gears, r.materials, strict=True)):
        message = "The {gear}'s notch parameter q_s is {q_s}; the formula for Y_S holds from 1 to 8."
        warn((r.q_s[i] < 1) | (r.q_s[i] >= 8), "notch_range", message, gear=name, q_s=r.q_s[i])
        message = "The {gear}'s root roughness is {Rz} µm; the formula for Y_RrelT is extended beyond its 40 µm."
        warn(gear.root_roughness > 40, "roughness_range", message, gear=name, Rz=gear.root_roughness)
        warn(
            material.group == "soft" and material.yield_strength is None,
            "assumed_yield_strength",
            "{gear}.material.yield_strength is not given: Y_δrelT is the less favourable of the two ends of its range.",
            gear=name,
        )
        warn(
            gear.cutter_teeth is not None and r.pair.sign[i] > 0 and not r.method.is_2019,
            "unused_input",
            "ISO 6336:2006 rates the {gear}'s root as cut by a rack, whatever {gear}.cutter_teeth says.",
            gear=name,
        )
        message = "The {gear}'s protuberance counts in its root stress, but not in its outline or form diameter."
        warn(gear.protuberance > 0, "protuberance", message, gear=name)
        warn(
            (r.sigma_H[i] > r.sigma_HG_stat[i]) | (r.sigma_F[i] > r.sigma_FG_stat[i]),
            "static_overload",
            "The {gear} is stressed beyond its static strength: it may be damaged in the first turns.",
            gear=name,
        )
