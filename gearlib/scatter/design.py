"""Probabilistic design: the distributions stay as they are, and the torque or the size is chosen."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from gearlib.errors import InputError
from gearlib.numerics import GEARS, Array, Mapper, bisect
from gearlib.probability import Estimate
from gearlib.probability.simulation import weighted_quantiles
from gearlib.scatter import layout, sampling
from gearlib.scatter.chain import Freedoms
from gearlib.scatter.failure import Sample, all_design_points, narrower
from gearlib.scatter.model import Model

RELIABILITIES = (0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.99, 0.999, 0.9999, 0.99999)
_OF_A_SHAFT = ("clearance", "outer_eccentricity", "inner_eccentricity", "face_runout", "helix_error")
_ERRORS = (
    "housing.bore_deviation",
    "housing.bore_inclination",
    *(f"{g}.shaft.{n}" for g in GEARS for n in _OF_A_SHAFT),
)


def torque_curve(model: Model, sample: Sample, reliabilities: Sequence[float]) -> list[dict[str, Any]]:
    """At each reliability, the torque for each mode and for the pair, and the nominal safety that goes with it."""
    factors, wanted = sample.capacities(model), 1 - np.array(reliabilities)
    rows = (*factors, factors[:2].min(axis=0), factors[2:].min(axis=0), factors.min(axis=0))
    T_1 = model.design.rated().T_1
    torques = np.array([T_1 * weighted_quantiles(row, sample.weights, wanted) for row in rows])
    torques[~((torques > 0) & (torques < np.inf))] = np.nan
    at_H, at_F = (model.design.with_values({"load.torque": row}).rated() for row in torques[4:6])
    S_H, S_F = np.minimum(*at_H.S_H), np.minimum(*at_F.S_F)
    return [
        {"R": R, "T_H": list(T[:2]), "T_F": list(T[2:4]), "T": T[6], "S_H": S_H[i], "S_F": S_F[i]}
        for i, (R, T) in enumerate(zip(reliabilities, torques.T, strict=True))
    ]


def checked(model: Model, target: float, seed: int, mapper: Mapper) -> Estimate:
    """The pair's probability of failure from fresh samples: plain Monte Carlo where that can see the target."""
    counted = sampling.run(model, 200_000, seed, moments=False, mapper=mapper).estimate(4)
    if target <= 0.999:
        return counted
    centres = [point.u for mode in all_design_points(model) for point in mode]
    return narrower(counted, Sample.about(model, centres, 60_000, seed).estimates(model)[-1])


def _tightened(model: Model, sample: Sample) -> Iterator[tuple[str, str, Model, Sample]]:
    """Errors are halved, which is two ISO 1328 classes; anything else keeps its mean and loses half its scatter."""
    for i, variable in enumerate(model.variables):
        if not variable.is_phase:
            is_error = variable.unit in ("µm", "tolerances") and ".flank." not in variable.keys[0]
            centre = 0.0 if is_error else variable.distribution.mean
            values = [*sample.values[:i], (sample.values[i] + centre) / 2, *sample.values[i + 1 :]]
            yield variable.name, "error halved" if is_error else "scatter halved", model, Sample(values, sample.weights)
    random = {key for variable in model.variables if not variable.of_assembly for key in variable.keys}
    for key in _ERRORS:
        if key not in random and np.any(value := model.design.value_at(key)):
            halved = tuple(part / 2 for part in value) if isinstance(value, tuple) else value / 2
            yield model.spelt(key), "error halved", model.with_values({key: halved}), sample


def tightening(model: Model, sample: Sample, target: float, T_max: float) -> list[dict[str, Any]]:
    """Best first. The gain is the rise of the torque that has the required reliability; the best five get it."""
    at_limit = 1.0 if np.isnan(T_max) else T_max / model.nominal(model.means).T_1
    trials = [
        (trial_sample.P_f(replace(trial, torque_factor=at_limit)), name, action, trial, trial_sample)
        for name, action, trial, trial_sample in _tightened(model, sample)
    ]

    def torque(trial: Model, trial_sample: Sample) -> float:
        return trial_sample.largest_factor(trial, 1 - target, 0.74 * at_limit, 5.5 * at_limit)

    rows, before = [], torque(model, sample)
    for rank, (_, name, action, trial, trial_sample) in enumerate(sorted(trials, key=lambda trial: trial[0])):
        gain = 100 * (torque(trial, trial_sample) / before - 1) if rank < 5 and not np.isnan(T_max) else np.nan
        estimate = trial_sample.estimates(trial)[-1]
        rows.append({"name": name, "action": action, "P_f": estimate.P_f, "torque_gain": gain})
    return rows


class Size(NamedTuple):
    """The least width that is reliable enough at one module; without `keys` if there is none."""

    module: float
    keys: dict[str, float]
    volume: float
    model: Model


def sizes(
    model: Model, sample: Sample, target: float, modules: Sequence[float], widths: tuple[float, float], limits: Freedoms
) -> list[Size]:
    """The teeth and shifts stay, so the centre distance follows the module."""
    if any(
        v.keys[0] in ("mesh.module", "mesh.centre_distance") or v.name.endswith(("face_width", "tip_diameter"))
        for v in model.variables
    ):
        raise InputError("reliability.modules", "the sizes to be chosen cannot also be distributions")
    random, pair = {key for variable in model.variables for key in variable.keys}, model.design.rated().pair
    kept = {f"{gear}.profile_shift": float(x) for gear, x in zip(GEARS, pair.x, strict=True)}
    kept = {key: x for key, x in kept.items() if key not in random}
    if model.design.mesh.axial_pitch is not None:
        kept["mesh.helix_angle"] = float(pair.beta)
    freed: dict[str, Any] = dict.fromkeys(("mesh.centre_distance", "mesh.axial_pitch"))
    for name, gear in zip(GEARS, pair.gears, strict=True):
        freed[f"{name}.tip_diameter"] = None
        if model.design.value_at(f"{name}.tooth_thickness") is not None:
            freed[f"{name}.thickness_allowance"] = gear.allowances
    resized = (replace(model, design=model.design.with_values(freed | kept | {"mesh.module": m})) for m in modules)
    return [_size(one, sample, target, kept, widths, limits) for one in resized]


def _size(
    model: Model, sample: Sample, target: float, shifts: dict[str, float], widths: tuple[float, float], limits: Freedoms
) -> Size:
    module = model.design.value_at("mesh.module")
    free_shafts = model.chain_is_used and layout.ranges_of(
        limits, ("pinion_span", "pinion_offset", "wheel_span", "wheel_offset")
    )
    # The sample's own noise is a few per cent of the probability; aim a little under, so that the check confirms it.
    wanted = 0.93 * (1 - target)

    def is_enough(shafts: dict[str, float], b: float) -> bool:
        trial = model.with_values(shafts | layout.with_widths(model, b))
        fits = not model.has_chain or all(margin >= 0 for margin in layout.room_constraints(trial, limits).values())
        return fits and sample.P_f(trial) <= wanted

    def shafts_for(b: float) -> dict[str, float]:
        if not free_shafts:
            return {}
        trial = model.with_values(layout.with_widths(model, b))
        return layout.best_layout(trial, limits, width_and_strength=False, tolerance=0.02).keys

    # A wider face is not always safer, so climb to the first width that is enough before bisecting.
    ladder: Array = np.geomspace(*widths, 6)
    for below, b in zip([None, *ladder], ladder, strict=False):
        try:
            shafts = shafts_for(b)
        except InputError:
            break
        if is_enough(shafts, b):
            least = b if below is None else bisect(partial(is_enough, shafts), b, below, steps=7)
            keys = shafts | layout.with_widths(model, min(np.ceil(10 * least) / 10, b))
            best = model.with_values(keys)
            pair = best.nominal(model.means).pair
            volume = np.pi / 4000 * pair.b * (pair.d.pinion**2 + pair.d.wheel**2)
            chosen = {"mesh.module": module, "mesh.centre_distance": pair.a, **shifts, **keys}
            return Size(module, {model.spelt(key): float(value) for key, value in chosen.items()}, float(volume), best)
    return Size(module, {}, np.nan, model)
