"""The probability of failure of a model by FORM and by importance sampling, and the weighted sample behind a design."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gearlib.errors import InputError
from gearlib.numerics import Array, Mask, blocks
from gearlib.probability import DesignPoint, Estimate, Folded, design_points
from gearlib.probability.simulation import weighted_sample
from gearlib.scatter.model import MODES, Model

_TOLERANCE = 1e-3  # the rating has kinks, at which a finer search would never settle


def margin_of(model: Model, mode: int, *values: Array) -> Array:
    margins: Array = model.margins(*values)[mode]
    return margins


def _starts(model: Model) -> list[Array]:
    """The load gathers at either end of the face, so an absolute value has a design point on each side."""
    size = len(model.variables)
    direction = np.array([isinstance(d, Folded) for d in model.distributions], dtype=float)
    if model.chain_is_used:
        total = sum(model.terms(model.from_normal(0.1 * np.eye(size, size + 1, 1))).values())
        direction += np.nan_to_num(np.broadcast_to(total, size + 1)[1:] - np.ravel(total)[0])
    length = np.linalg.norm(direction)
    return [side * 3 * direction / length for side in (1, -1)] if length else [np.zeros(size)]


def all_design_points(model: Model) -> list[list[DesignPoint]]:
    """For each of the four modes, nearest first; none if no search converged."""
    starts = _starts(model)
    return [
        design_points(partial(margin_of, model, mode), model.distributions, starts, _TOLERANCE)
        for mode in range(len(MODES))
    ]


@dataclass(frozen=True)
class Sample:
    """One weighted sample, on which designs can be compared without sampling noise between them."""

    values: list[Array]
    weights: Array

    @classmethod
    def about(cls, model: Model, centres: Sequence[Array], count: int, seed: int) -> "Sample":
        """Part of it lies about the origin, which bounds every weight."""
        origin = [np.zeros(len(model.variables))] * max(len(centres) // 3, 1)
        u, weights = weighted_sample([*origin, *centres], count, seed)
        return cls(model.from_normal(u), weights)

    @classmethod
    def through_the_tail(cls, model: Model, points: Sequence[Sequence[DesignPoint]], count: int, seed: int) -> "Sample":
        """Along the directions of failure, so that it serves for any load or size."""
        directions = [point.alpha for mode in points for point in mode]
        return cls.about(model, [index * alpha for alpha in directions for index in (1.5, 3, 4.5)], count, seed)

    def only(self, kept: Mask) -> "Sample":
        return Sample([row[kept] for row in self.values], self.weights[kept])

    def margins(self, model: Model) -> Array:
        levels = len(model.design.spectrum.bins) if model.design.spectrum else 1
        parts = blocks(self.weights.size, min(120_000 // levels, 32_768))
        try:
            return np.hstack([model.margins(*(row[part] for row in self.values)) for part in parts])
        except InputError:  # the design itself is impossible, whatever the sample
            return np.full((len(MODES), self.weights.size), np.nan)

    def estimates(self, model: Model) -> list[Estimate]:
        """For the four modes, then for the pair."""
        margins = self.margins(replace(model, signs_only=True))
        return [Estimate.of_weights(g, self.weights) for g in (*margins, margins.min(axis=0))]

    def P_f(self, model: Model) -> float:
        """Of the pair, for comparing designs: 0 without a failure, and 1 if most samples cannot be computed."""
        estimate = self.estimates(model)[-1]
        return 1.0 if 2 * estimate.invalid > estimate.samples else float(np.nan_to_num(estimate.P_f))

    def largest_factor(self, model: Model, P_f: float, low: float, high: float) -> float:
        """The factor on the torque, between these two, at which the pair has that probability of failure.

        A sample that fails at one torque fails at any higher one, so each halving rates only those still in doubt.
        """
        doubtful, failed = self, 0.0
        for _ in range(10):
            middle = np.sqrt(low * high)
            if doubtful.weights.size:
                fails = (doubtful.margins(replace(model, torque_factor=middle, signs_only=True)) < 0).any(axis=0)
            else:
                fails = np.zeros(0, bool)
            weight = failed + doubtful.weights[fails].sum()
            if weight <= P_f * self.weights.size:
                low, doubtful, failed = middle, doubtful.only(~fails), weight
            else:
                high, doubtful = middle, doubtful.only(fails)
        return low

    def capacities(self, model: Model) -> Array:
        """For each mode and sample, the factor on the torque at which it first fails.

        Margins are nearly straight on logarithmic axes, so they are computed on a ladder and interpolated.
        """

        def at(level: float) -> Array:
            return self.margins(replace(model, torque_factor=np.exp(level)))

        level, step, below = 0.0, np.log(1.3), at(0.0)
        while level > -12 and (self.weights * (below < 0)).sum() > 1e-10 * self.weights.size:
            below = at(level := level - 3 * step)
        found = np.where(below < 0, -np.inf, np.where(np.isnan(below), np.nan, np.inf))
        # Quantiles up to the median are all that is read, so the climb stops when most have failed.
        while level < 12 and (self.weights * (found == np.inf)).sum(axis=1).max() > 0.4 * self.weights.size:
            above = at(level + step)
            crossed = (found == np.inf) & (above < 0)
            found[crossed] = level + step * below[crossed] / (below[crossed] - above[crossed])
            level, below = level + step, above
        factors: Array = np.exp(found)
        return factors


def narrower(counted: Estimate, weighted: Estimate) -> Estimate:
    """Monte Carlo cannot miss a region of failure, so it also wins whenever it contradicts importance sampling."""
    if weighted.failures < 30 or counted.low > 2 * weighted.high:
        return counted
    return min(counted, weighted, key=lambda estimate: estimate.high - estimate.low)
