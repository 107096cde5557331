"""The whole rating, from the gears and their duty to the four safeties."""

from typing import cast

import numpy as np

from gearlib.geometry.cylindrical import meshing_geometry, warn_outside_tolerances
from gearlib.geometry.gears import Mesh
from gearlib.geometry.loads import pitch_line_speed
from gearlib.numerics import GEARS, Num, PerGear, each, smaller
from gearlib.rating.duty import Duty, Lubricant, load_cycles, refuse_unratable
from gearlib.rating.iso6336 import load_chain, pitting_chain, root_chain
from gearlib.rating.iso6336.method import Method, RatedGear
from gearlib.rating.iso6336.scope import warn_outside_scope
from gearlib.rating.iso6336.sheet import Rating
from gearlib.rating.materials import fatigue_limits, properties


@np.errstate(all="ignore")
def rate(
    mesh: Mesh, pinion: RatedGear, wheel: RatedGear, load: Duty, lubricant: Lubricant, method: Method | None = None
) -> Rating:
    """Rate a cylindrical pair against pitting and root breakage.

    Any number may be an array. An impossible design raises `InputError`; in an array it gives NaN and a reason.
    """
    pair = meshing_geometry(mesh, pinion, wheel)
    found = pair.findings
    method = (method or Method()).checked("iso6336", found)
    r = Rating(found, Rating.checked_entries("iso6336", method.entered, found))
    r.pair, r.method = pair, method
    r.duty, r.lubricant = load.checked("load", found), lubricant.checked("lubricant", found)
    r.gears = cast("PerGear[RatedGear]", pair.gears)
    refuse_unratable(pair, "ISO 6336")
    warn_outside_tolerances(pair, method.tolerance_edition, found)

    _fill_materials(r)
    r.edition, r.K_A, r.K_gamma = method.edition, r.duty.application_factor, method.K_gamma
    r.v = pitch_line_speed(r.duty.speed, pair.d.pinion)
    speeds = PerGear(r.duty.speed, r.duty.speed / pair.u)
    r.N_L = each(lambda n, gear: load_cycles(n, r.duty.life, gear.contacts_per_turn), speeds, r.gears)
    r.eps_alpha, r.eps_beta = pair.eps_alpha_usable, pair.eps_beta
    r.eps_gamma = r.eps_alpha + r.eps_beta

    load_chain.fill_unloaded(r)
    for chain in (pitting_chain, root_chain):
        chain.fill_factors(r)
        chain.fill_strength(r)
    _fill_at_torque(r, r.duty.T_1)
    total = sum(r.S_H) + sum(r.S_F)
    found.refuse(~np.isfinite(total), "iso6336", "the formulas of ISO 6336 give no result for this pair")
    warn_outside_scope(r)
    return r.finished()


@np.errstate(all="ignore")
def at_torque(rating: Rating, T_1: Num) -> Rating:
    """The same pair under another torque, with its K factors computed anew. Its warnings are not renewed."""
    r = rating.unfinished()
    _fill_at_torque(r, T_1)
    return r.finished()


def _fill_at_torque(r: Rating, T_1: Num) -> None:
    load_chain.fill_loaded(r, T_1)
    pitting_chain.fill_stress(r)
    root_chain.fill_stress(r)
    r.passed = (smaller(*r.S_H) >= r.S_Hmin) & (smaller(*r.S_F) >= r.S_Fmin)


def _fill_materials(r: Rating) -> None:
    pinion, wheel = r.materials = each(properties, r.gears, GEARS)
    r.material = PerGear(pinion.description, wheel.description)
    r.E, r.density = PerGear(pinion.E, wheel.E), PerGear(pinion.density, wheel.density)
    r.sigma_Hlim, r.sigma_Flim = map(PerGear._make, zip(*each(fatigue_limits, r.materials, r.findings), strict=True))
    if pinion.HV is not None or wheel.HV is not None:
        r.hardness = PerGear(pinion.HV, wheel.HV)
    if pinion.yield_strength is not None or wheel.yield_strength is not None:
        r.R_e = PerGear(pinion.yield_strength, wheel.yield_strength)
