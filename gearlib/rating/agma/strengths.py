"""AGMA's allowable stresses and life factors for a pair's materials."""

from collections.abc import Mapping

import numpy as np

from gearlib.errors import InputError
from gearlib.machine.gears import LoadedGear
from gearlib.machine.materials import Properties, tabulated_limits
from gearlib.numerics import GEARS, INDICES, Num, Pair, PerGear, choose, each, smaller
from gearlib.rating.agma import factors
from gearlib.rating.agma.sheet import AgmaRating, Method
from gearlib.rating.iso6336.miner import REVERSED
from gearlib.rating.iso6336.pitting import hardening_by_hardness_ratio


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


def _check_material(r: AgmaRating, name: str, material: Properties) -> None:
    """A stress number presumes a steel as good as its kind and grade, which the case may say that it is not."""
    if {"S_c", "S_t"} <= r.entered.keys():
        return
    fail, grade, given, check = r.findings.fail, r.method.grade, material.given, "Steel within AGMA's stress numbers"
    if material.group == "hard" and material.HV is not None:
        least = material.family.limits["ML"][0].low
        least = (
            choose(grade > 1, factors.CARBURIZED_HV[1], factors.CARBURIZED_HV[0])
            if material.treatment == "Eh"
            else least
        )
        why = (
            "The {gear}'s surface has {HV} HV, and the stress numbers of its steel and grade need {least} HV. Give the "
            "family of its real treatment, such as V for through-hardened steel, or enter agma.S_c and agma.S_t."
        )
        fail(material.HV < least, check, why, gear=name, HV=np.round(material.HV), least=least)
    why = "The {gear}'s steel is of the lowest quality, ML, and agma.grade is {grade}. Take grade 1."
    fail(given.quality == "ML" and grade > 1, check, why, gear=name, grade=grade)
    usual = tabulated_limits(material, "ML")
    for key, symbol, lowest in zip(("contact_limit", "bending_limit"), ("S_c", "S_t"), usual, strict=True):
        if (limit := getattr(given, key)) is not None and symbol not in r.entered:
            why = (
                "{gear}.material.{key} is {limit} MPa, below the {lowest} MPa of the poorest such steel, and AGMA "
                "cannot use it. Enter agma.{symbol} for this steel."
            )
            fail(limit < lowest, check, why, gear=name, key=key, limit=limit, lowest=lowest, symbol=symbol)


def life_factors(r: AgmaRating, N_H: Num | Pair, N_F: Num | Pair) -> tuple[Pair, Pair]:
    """Z_N and Y_N at these cycles."""
    steels, critical = each(_steel, r.materials, r.method), r.method.critical_service
    hardness = each(lambda material: 160.0 if material.HB is None else material.HB, r.materials)
    Z_N = each(factors.contact_life_factor, N_H, steels, critical)
    return Z_N, each(factors.bending_life_factor, N_F, steels, hardness, critical)


def strengths(r: AgmaRating, Z_N: Pair, Y_N: Pair) -> tuple[Pair, Pair]:
    """Of the flanks and of the roots, at these life factors."""
    derating = r.Y_theta * r.Y_Z
    flanks = each(lambda S_c, Z_N, Z_W: S_c * Z_N * Z_W / derating, r.S_c, Z_N, r.Z_W)
    return flanks, each(lambda S_t, Y_M, Y_N: S_t * Y_M * Y_N / derating, r.S_t, r.Y_M, Y_N)


def fill_strengths(r: AgmaRating) -> None:
    r.S_t = each(_stress_number, r, "S_t", factors.BENDING, INDICES, r.materials)
    r.S_c = each(_stress_number, r, "S_c", factors.CONTACT, INDICES, r.materials)
    each(_check_material, r, GEARS, r.materials)
    r.Y_theta, r.Y_Z = 1.0, factors.reliability_factor(r.method.reliability)
    r.Y_M = each(lambda gear: REVERSED if gear.reversed_bending else 1.0, r.gears)
    r.Z_N, r.Y_N = life_factors(r, r.N_L, r.N_L)
    r.Z_W = PerGear(1.0, _wheel_hardening(r, r.gears.pinion, r.materials))


def _wheel_hardening(r: AgmaRating, gear: LoadedGear, materials: PerGear[Properties]) -> Num:
    pinion, wheel = materials
    if wheel.treatment != "V" or wheel.HB is None:
        return 1.0
    if pinion.treatment == "V" and pinion.HB is not None:
        return hardening_by_hardness_ratio(pinion.HB / wheel.HB, smaller(r.pair.u, 20))
    if pinion.group == "hard" and gear.flank_roughness is not None:
        return factors.hardening_by_hard_pinion(wheel.HB, gear.flank_roughness)
    return 1.0
