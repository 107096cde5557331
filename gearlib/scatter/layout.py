"""The face width, spans and offsets that give the least K_Hβ, or the largest torque.

Either is taken at the mean of the absolute misalignment. Errors and phases cannot be chosen, so they are no
design variables; and the signed mean alone could be cancelled to nothing while the scatter stayed.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from gearlib.errors import InputError
from gearlib.machine import beams
from gearlib.machine.shafts import Shaft
from gearlib.numerics import GEARS, Array, Num, larger, smaller
from gearlib.probability.simulation import stream
from gearlib.rating.reserves import least_margin
from gearlib.scatter.chain import Freedoms
from gearlib.scatter.model import FROM_ISO, Evaluation, Model
from gearlib.text import say

_KEYS = {f"{gear}_{size}": f"{gear}.shaft.{size}" for gear in GEARS for size in ("span", "offset")}
_ASSEMBLIES = 96
_ONE_PER_CENT = np.array(-2.326347874)
_RANGE = 5.0  # of the logarithm of the torques that are tried, about the case's


class Optimum(NamedTuple):
    """`broken` names the constraints that even the best layout breaks."""

    keys: dict[str, float]
    K_Hbeta: float
    broken: list[str]
    converged: bool


def with_widths(model: Model, b: Num) -> dict[str, Num]:
    """Both face widths for a common width b, keeping the difference between them."""
    widths = [model.design.value_at(f"{gear}.face_width") for gear in GEARS]
    return {f"{gear}.face_width": b + width - min(widths) for gear, width in zip(GEARS, widths, strict=True)}


def at_mean_misalignment(model: Model) -> Evaluation:
    """The design at the mean of |f_βx| over a fixed set of assemblies, and at ISO's strengths, not their means.

    The model's own arrays must be columns.
    """
    u = stream(0, 2).standard_normal((len(model.variables), _ASSEMBLIES // 2))
    total = sum(model.terms(model.from_normal(np.hstack([u, -u]))).values())
    F_betax = abs(np.atleast_1d(total)).mean(axis=-1, keepdims=True)
    limits = {v.keys[0]: v.distribution.from_normal(_ONE_PER_CENT) for v in model.variables if v.origin == FROM_ISO}
    return model.with_values({"iso6336.F_betax": F_betax, **limits}).evaluate(model.means)


def largest_torque(model: Model, count: int = 1, steps: int = 16) -> Array:
    """In N·m, where a safety falls to its least value, for each of `count` layouts. NaN if none was found."""

    def margin(level: Array) -> Array:
        found = at_mean_misalignment(replace(model, torque_factor=np.exp(level)))
        least = least_margin(found.S_H, found.S_F, (found.rating.S_Hmin, found.rating.S_Fmin))
        return np.broadcast_to(np.nan_to_num(least - 1, nan=-1), level.shape)  # older NumPy makes one a scalar

    low, high = np.full((count, 1), -_RANGE), np.full((count, 1), _RANGE)
    above, below = np.full((count, 1), np.nan), np.full((count, 1), np.nan)
    for _ in range(steps):
        now = margin(middle := (low + high) / 2)
        low, above = np.where(now >= 0, (middle, now), (low, above))
        high, below = np.where(now >= 0, (high, below), (middle, now))
    return np.asarray(model.design.rated().T_1 * np.exp(low + (high - low) * above / (above - below)))


def _shafts(model: Model) -> dict[str, Shaft]:
    design = model.fixed_design
    return {gear: shaft for gear in GEARS if (shaft := design.value_at(f"{gear}.shaft"))}


def room_constraints(model: Model, limits: Freedoms) -> dict[str, Num]:
    """Each is negative where it is broken, and of the order of 1."""
    design, margins = model.fixed_design, {}
    for gear, shaft in _shafts(model).items():
        (to_A, to_B), width = shaft.distances, design.value_at(f"{gear}.face_width")
        nearest = smaller(to_A, to_B) if shaft.layout == "overhung" else shaft.span / 2 - abs(shaft.offset)
        margins[say("room for the {gear}", gear=gear)] = (nearest - limits.bearing_gap) / width - 0.5
        if limits.reach is not None:
            margins[say("reach of the {gear}", gear=gear)] = 1 - larger(to_A, to_B) / limits.reach
    return margins


def _constraints(model: Model, limits: Freedoms, found: Evaluation, strength: bool) -> dict[str, Num]:
    margins, rating = room_constraints(model, limits), found.rating
    if strength and limits.objective != "largest torque":
        margins[say("pitting")] = smaller(*found.S_H) / rating.S_Hmin - 1
        margins[say("root")] = smaller(*found.S_F) / rating.S_Fmin - 1
    if strength and np.all(rating.pair.beta > 0):
        margins[say("one axial pitch of width")] = rating.pair.eps_beta - 1
    for gear, shaft in _shafts(model).items() if limits.largest_twist is not None else ():
        ratio = rating.pair.u if gear == "wheel" else 1
        if shaft.diameter is None:
            raise InputError(model.spelt(f"{gear}.shaft.diameter"), "missing, but a largest_twist is given")
        length = shaft.distances["AB".index(shaft.torque_end)]
        twist = np.degrees(beams.twist(1000 * rating.T_1 * rating.K_A * ratio, length, shaft.diameter))
        margins[say("twist of the {gear}'s shaft", gear=gear)] = 1 - twist / limits.largest_twist
    return margins


def ranges_of(limits: Freedoms, names: Any) -> dict[str, tuple[float, float]]:
    return {name: getattr(limits, name) for name in names if getattr(limits, name) is not None}


def best_layout(model: Model, limits: Freedoms, *, width_and_strength: bool = True, tolerance: float = 1e-4) -> Optimum:
    """Without `width_and_strength` only the shafts change, and the stresses are not constraints."""
    from scipy.optimize import differential_evolution

    ranges = ranges_of(limits, ["face_width"] * width_and_strength + list(_KEYS))
    if not width_and_strength:  # K_Hβ is that of the nominal load
        model = replace(model, design=model.design._replace(spectrum=None))
    if not ranges:
        raise InputError("misalignment.optimise", "missing: give a range for the face width, a span or an offset")
    for name in ranges.keys() & _KEYS.keys():
        if (gear := name.partition("_")[0]) not in _shafts(model):
            raise InputError(f"{gear}.shaft.span", "missing, but misalignment.optimise.{name} is given", name=name)

    nominal_torque = model.design.rated().T_1

    def keys_of(x: Any) -> dict[str, Num]:
        chosen: Mapping[str, Num] = dict(zip(ranges, x, strict=True))
        widths = with_widths(model, chosen["face_width"]) if "face_width" in chosen else {}
        return widths | {_KEYS[name]: value for name, value in chosen.items() if name in _KEYS}

    def judged(x: Array) -> tuple[Array, dict[str, Num]]:
        trial = model.with_values(keys_of(x[:, :, None]))
        found = at_mean_misalignment(trial)
        K_Hbeta = np.broadcast_to(found.rating.K_Hbeta, (x.shape[1], 1))
        return K_Hbeta, _constraints(trial, limits, found, width_and_strength)

    def cost(x: Array) -> Array:
        x = x.reshape(len(ranges), -1)
        worse, margins = judged(x)
        if width_and_strength and limits.objective == "largest torque":
            torque = largest_torque(model.with_values(keys_of(x[:, :, None])), x.shape[1], steps=6)
            worse = np.log1p(nominal_torque / torque)
        breach = sum(np.nan_to_num(np.maximum(-margin, 0), nan=5) for margin in margins.values())
        costs: Array = np.where((breach > 0) | np.isnan(worse), 100 * (1 + breach), worse).ravel()
        return costs

    found = differential_evolution(
        cost,
        list(ranges.values()),
        maxiter=300,
        tol=tolerance,
        rng=1,
        polish=False,
        vectorized=True,
        updating="deferred",
    )
    K_Hbeta, margins = judged(found.x[:, None])
    broken = [name for name, margin in margins.items() if not np.all(margin >= 0)]
    return Optimum(
        {key: float(value) for key, value in keys_of(found.x).items()}, K_Hbeta.item(), broken, bool(found.success)
    )
