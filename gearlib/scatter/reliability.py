"""The probability of failure, and the torque or size that gives a required reliability."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from gearlib.numerics import GEARS, Mapper, PerGear
from gearlib.probability import DesignPoint, Estimate, sorm
from gearlib.probability.distributions import index_of
from gearlib.scatter import design, misalignment, sampling
from gearlib.scatter.chain import Freedoms
from gearlib.scatter.failure import Sample, all_design_points, margin_of, narrower
from gearlib.scatter.model import MODES, Model
from gearlib.scatter.sheets import Reliability, Requirement
from gearlib.text import joined, say

_MODE_NAMES = ("pitting of the pinion", "pitting of the wheel", "root of the pinion", "root of the wheel")
_WEIGHTED_SAMPLES = 96_000


def reliability_of(
    model: Model, wanted: Requirement, limits: Freedoms, mapper: Mapper = map, design_for_target: bool = True
) -> Reliability:
    """Without `design_for_target`, only the probabilities at the design's own load."""
    r, seed = Reliability(), int(wanted.seed)
    tally = sampling.run(model, wanted.samples, seed, moments=False, mapper=mapper)
    misalignment.fill_sampling(r, model, tally, wanted.target, seed)
    r.target, points = wanted.target, all_design_points(model)
    centres = [point.u for mode in points for point in mode]
    _fill_probabilities(r, model, tally, points, Sample.about(model, centres, _WEIGHTED_SAMPLES, seed).estimates(model))
    _fill_strengths(r, model)
    if design_for_target:
        sample = Sample.through_the_tail(model, points, _WEIGHTED_SAMPLES, seed + 1)
        _fill_torque(r, model, sample, seed + 2, mapper)
        few = Sample.through_the_tail(model, points, 24_000, seed + 1)
        r.tightening = design.tightening(model, few, r.target, r.T_max)
        if not {"Z_NT", "Y_NT"} <= r.nominal.entered.keys():
            lives = r.nominal.duty.life * np.logspace(-3, 2, 11)
            r.life_curve = [
                {"life": life, "P_f": few.estimates(model.with_values({"load.life": life}))[-1].P_f}
                for life in lives[(lives >= 1e-6) & (lives <= 1e7)]
            ]
        if wanted.modules is not None or wanted.face_widths is not None:
            pair = r.nominal.pair
            modules, widths = map(float, wanted.modules or [pair.m_n]), wanted.face_widths or (pair.b, pair.b)
            _fill_size(r, design.sizes(model, few, r.target, list(modules), widths, limits), seed + 3, mapper)
    return r.finished()


def _index(P_f: float) -> float:
    return np.nan if np.isnan(P_f) or P_f >= 1 else index_of(P_f)


def _fill_probabilities(
    r: Reliability,
    model: Model,
    tally: sampling.Tally,
    points: Sequence[Sequence[DesignPoint]],
    weighted: Sequence[Estimate],
) -> None:
    results: list[dict[str, object]] = []
    for mode, (letter, gear) in enumerate(MODES):
        counted, nearest = tally.estimate(mode), points[mode][0] if points[mode] else None
        best, margin = narrower(counted, weighted[mode]), (f"margin_{letter}", gear)
        result: dict[str, object] = {
            "beta_{}_cornell": tally.mean(margin) / tally.sd(margin) if tally.sd(margin) else np.nan,
            "beta_{}_form": nearest.beta if nearest else np.nan,
            "P_f{}_form": nearest.P_f if nearest else np.nan,
            "P_f{}_sorm": sorm(partial(margin_of, model, mode), model.distributions, nearest, 0.1)[0]
            if nearest
            else np.nan,
            "P_f{}": best.P_f,
            "beta_{}": _index(best.P_f),
            "design_point_{}": _design_point(model, nearest) if nearest else [],
        }
        for name, estimate in (("mc", counted), ("is", weighted[mode])):
            result |= {
                f"P_f{{}}_{name}": estimate.P_f,
                f"P_f{{}}_{name}_low": estimate.low,
                f"P_f{{}}_{name}_high": estimate.high,
            }
        results.append(result)
    for letter, (pinion, wheel) in (("H", results[:2]), ("F", results[2:])):
        for key in pinion:
            setattr(r, key.format(letter), PerGear(pinion[key], wheel[key]))
    pair = narrower(tally.estimate(4), weighted[4])
    r.P_f, r.P_f_low, r.P_f_high, r.beta = pair.P_f, pair.low, pair.high, _index(pair.P_f)

    def named(chosen: Sequence[object]) -> str:
        return joined(say(name) for name, is_chosen in zip(_MODE_NAMES, chosen, strict=True) if is_chosen)

    lost, unseen = named([not found for found in points]), named([not tally.failures[mode] for mode in range(4)])
    double = named([len(found) > 1 and found[1].P_f > 0.1 * found[0].P_f and found[0].P_f > 1e-9 for found in points])
    message = (
        "FORM found no design point for: {modes}. There may be none, if the errors are bounded; no index is given."
    )
    r.findings.warn(bool(lost), "no_convergence", message, modes=lost)
    message = "Monte Carlo saw no failure in {count} samples for: {modes}. It gives only an upper bound there."
    r.findings.warn(bool(unseen), "no_failure", message, count=tally.samples, modes=unseen)
    message = (
        "The load can gather at either end of the face, and FORM and SORM count only the likelier end, for: {modes}."
    )
    r.findings.warn(bool(double), "several_design_points", message, modes=double)


def _design_point(model: Model, point: DesignPoint) -> list[dict[str, object]]:
    order = np.argsort(-point.importance.round(9), kind="stable")
    return [
        {"name": model.variables[i].name, "value": point.x[i], "importance": 100 * point.importance[i]} for i in order
    ]


def _fill_strengths(r: Reliability, model: Model) -> None:
    by_name = {variable.name: variable for variable in model.variables}
    for limit, symbol in (("contact", "sigma_Hlim"), ("bending", "sigma_Flim")):
        keys = [f"{gear}.material.{limit}_limit" for gear in GEARS]
        if all(key in by_name and by_name[key].origin != "given" for key in keys):
            setattr(r, f"{symbol}_mean", PerGear(*(by_name[key].distribution.mean for key in keys)))
        fixed = [key for key in keys if key not in by_name and key not in model.ties]
        message = (
            "{keys}: no scatter is given. The result is the chance of exceeding ISO's 1 % limit, not that of failing."
        )
        r.findings.warn(bool(fixed), "fixed_strength", message, keys=", ".join(fixed))


def _warn_unless_confirmed(r: Reliability, check: Estimate) -> None:
    message = (
        "The independent simulation of the optimum gives a probability of failure of {P_f}, against {wanted} allowed."
    )
    r.findings.warn(check.low > 1.1 * (1 - r.target), "optimum_check", message, P_f=check.P_f, wanted=1 - r.target)


def _fill_torque(r: Reliability, model: Model, sample: Sample, seed: int, mapper: Mapper) -> None:
    r.torque_curve = design.torque_curve(model, sample, sorted({*design.RELIABILITIES, float(r.target)}))
    row = next(row for row in r.torque_curve if row["R"] == r.target)
    r.T_max, r.S_H_needed, r.S_F_needed = row["T"], row["S_H"], row["S_F"]
    r.findings.warn(np.isnan(r.T_max), "infeasible", "No torque was found that has the required reliability.")
    if not np.isnan(r.T_max):
        check = design.checked(
            replace(model, torque_factor=r.T_max / model.nominal(model.means).T_1), r.target, seed, mapper
        )
        r.P_f_check, r.P_f_check_low, r.P_f_check_high = check[:3]
        _warn_unless_confirmed(r, check)


def _fill_size(r: Reliability, tried: list[design.Size], seed: int, mapper: Mapper) -> None:
    feasible = [size for size in tried if size.keys]
    r.sizes = [
        {
            "module": size.module,
            "face_width": min(size.keys.get(f"{g}.face_width", np.nan) for g in GEARS),
            "volume": size.volume,
        }
        for size in tried
    ]
    r.size_feasible = bool(feasible)
    r.findings.warn(
        not feasible, "infeasible", "None of the modules and face widths tried has the required reliability."
    )
    if feasible:
        best = min(feasible, key=lambda size: size.volume)
        check = design.checked(best.model, r.target, seed, mapper)
        r.smallest, r.smallest_volume = best.keys, best.volume
        r.P_f_smallest, r.P_f_smallest_low, r.P_f_smallest_high = check[:3]
        _warn_unless_confirmed(r, check)
