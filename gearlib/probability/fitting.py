"""Distributions fitted to readings, with a test of each fit."""

import math
from typing import Any, NamedTuple

import numpy as np

from gearlib.errors import InputError
from gearlib.probability.distributions import Distribution, Folded, LogNormal, Measured, Normal, Phi, Uniform, Weibull
from gearlib.text import quoted

FAMILIES = ("normal", "lognormal", "weibull", "uniform", "folded")
_TRIALS = 399


class Fit(NamedTuple):
    """`p_value` is that of the Anderson-Darling test, by parametric bootstrap; below 0.05 the family is rejected.

    Examples
    --------
    >>> from gearlib.probability import fit
    >>> readings = gearlib.read_measurements("a05_pitch_pinion")["value"].values
    >>> fit(readings, "normal").family
    'normal'
    """

    family: str
    distribution: Distribution
    statistic: float
    p_value: float


def _folded_parameters(x: Any) -> tuple[Any, Any]:
    """The mean and deviation before folding, of greatest likelihood, along the last axis. There μ² + σ² is mean(x²)."""
    square = np.mean(x**2, axis=-1)
    low, high = np.zeros_like(square), np.mean(x, axis=-1)
    for _ in range(40):
        mean = (low + high) / 2
        pull = np.mean(x * np.tanh(x * (mean / (square - mean**2))[..., None]), axis=-1)
        low, high = np.where(pull > mean, (mean, high), (low, mean))
    return low, np.sqrt(square - low**2)


def _anderson_darling(F: Any) -> Any:
    """From the distribution function at the readings, sorted along the last axis."""
    count = F.shape[-1]
    return -count - ((2 * np.arange(count) + 1) / count * (np.log(F) + np.log1p(-F[..., ::-1]))).sum(-1)


def _distance_from_folded(sample: Any, axis: int = -1) -> Any:
    x = np.sort(sample, axis)
    mean, sd = (value[..., None] for value in _folded_parameters(x))
    return _anderson_darling(np.clip(Phi((x - mean) / sd) - Phi((-x - mean) / sd), 0.1 / x.shape[-1] ** 2, 1 - 1e-12))


def fitted(readings: Any, family: str) -> Distribution:
    """By maximum likelihood, but with the unbiased variance, and the unbiased ends of a uniform."""
    x = Measured(readings).readings
    if family not in FAMILIES:
        raise InputError(
            "fit", "{value} is not possible; allowed: {allowed}", value=quoted(family), allowed=", ".join(FAMILIES)
        )
    if family == "normal":
        return Normal(float(x.mean()), float(x.std(ddof=1)))
    if family == "uniform":
        spare = np.ptp(x) / (x.size - 1)
        return Uniform(float(x[0] - spare), float(x[-1] + spare))
    if family == "folded" and x[0] >= 0:
        return Folded(Normal(*map(float, _folded_parameters(x))))
    if x[0] <= 0:
        raise InputError("fit", "a {family} fit needs readings above 0, but one is {x}", family=family, x=float(x[0]))
    if family == "lognormal":
        variance = np.log(x).var(ddof=1)
        mean = math.exp(np.log(x).mean() + variance / 2)
        return LogNormal(mean, mean * math.sqrt(math.expm1(variance)))
    from scipy import stats

    location, spread = stats.gumbel_l.fit(np.log(x))
    return Weibull(1 / spread, math.exp(location))


def fit(readings: Any, family: str, seed: int = 1) -> Fit:
    """The test takes the readings as independent, which several teeth of one gear are not.

    Fit a `family` of distribution to readings by maximum likelihood, and test the fit. It is "normal", "lognormal",
    "weibull", "uniform", or "folded" for the absolute value of a normal variable.

    Examples
    --------
    >>> from gearlib.probability import fit
    >>> print(f"{fit([9, 10, 11, 12, 8, 10, 11, 9], 'normal').distribution.mean:.1f}")
    10.0
    """
    from scipy import stats

    distribution, x = fitted(readings, family), np.asarray(readings, dtype=float)
    rng = np.random.default_rng(seed)
    if family == "uniform":  # given its extremes, the other readings are uniform between them

        def distance(sample: Any, axis: int = -1) -> Any:
            low, high = sample.min(axis, keepdims=True), sample.max(axis, keepdims=True)
            count = sample.shape[-1]
            return _anderson_darling((1 + (count - 1) * (np.sort(sample, axis) - low) / (high - low)) / (count + 1))

        test = stats.monte_carlo_test(x, rng.uniform, distance, n_resamples=_TRIALS, alternative="greater")
    elif family == "folded":

        def draw(size: Any) -> Any:
            return distribution.from_normal(rng.standard_normal(size))

        test = stats.monte_carlo_test(x, draw, _distance_from_folded, n_resamples=_TRIALS, alternative="greater")
    else:
        model = stats.gumbel_l if family == "weibull" else stats.norm
        test = stats.goodness_of_fit(model, x if family == "normal" else np.log(x), n_mc_samples=_TRIALS, rng=rng)
    return Fit(family, distribution, float(test.statistic), float(test.pvalue))
