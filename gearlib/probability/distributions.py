"""Random variables, each a function of one standard normal variable."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

import numpy as np

from gearlib.errors import InputError
from gearlib.numerics import Array, Num, bisect
from gearlib.text import say


def _special() -> Any:
    from scipy import special  # a third of a second, which a case without distributions should not pay

    return special


def Phi(u: Num) -> Num:
    """The standard normal distribution function."""
    return _special().ndtr(u) if isinstance(u, np.ndarray) else 0.5 * math.erfc(-u / math.sqrt(2))


def index_of(P_f: float) -> float:
    """The reliability index of a probability of failure: negative above one half."""
    return math.inf if P_f <= 0 else -math.inf if P_f >= 1 else -NormalDist().inv_cdf(P_f)


def folded_moments(mean: Num, sd: Num) -> tuple[Num, Num]:
    """Mean and standard deviation of the absolute value of a normal variable."""
    t = mean / sd
    folded = sd * math.sqrt(2 / math.pi) * np.exp(-(t**2) / 2) + mean * (2 * Phi(t) - 1)
    return folded, np.sqrt(np.maximum(mean**2 + sd**2 - folded**2, 0))


def _require_positive(**parameters: float) -> None:
    for name, value in parameters.items():
        if not 0 < value < math.inf:
            raise InputError(name, "{value} is not possible; allowed: a number above 0", value=float(value))


class Distribution(ABC):
    """A random variable. It has a `mean` and an `sd`, can `draw` samples, and maps a standard normal variable to its
    own values by `from_normal`.

    Examples
    --------
    >>> from gearlib.probability import Normal
    >>> print(Normal(300, 30).from_normal(-2))
    240
    """

    mean: float
    sd: float

    @abstractmethod
    def from_normal(self, u: Array) -> Array:
        """The value with the same probability below it as the standard normal value u."""

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return self.from_normal(rng.standard_normal(count))

    @property
    def limits(self) -> tuple[float, float]:
        """The ends of a bounded variable; else the values at three standard normal deviations."""
        low, high = self.from_normal(np.array([-3.0, 3.0]))
        return float(low), float(high)

    def __str__(self) -> str:
        name = say(type(self).__name__.lower())
        return say("{name}, mean {mean}, sd {sd}", name=name, mean=float(self.mean), sd=float(self.sd))


@dataclass(frozen=True)
class Normal(Distribution):
    """The bell curve, by its `mean` and its standard deviation `sd`.

    Examples
    --------
    >>> from gearlib.probability import Normal
    >>> print(Normal(300, 30).from_normal(1))
    330
    """

    mean: float
    sd: float

    def __post_init__(self) -> None:
        _require_positive(sd=self.sd)

    def from_normal(self, u: Array) -> Array:
        return self.mean + self.sd * u

    @classmethod
    def with_quantile(cls, value: float, probability: float, cov: float) -> "Normal":
        """The variable that is below `value` with this probability, and whose sd is `cov` times its mean."""
        mean = value / (1 - index_of(probability) * cov)
        return cls(mean, cov * mean)


@dataclass(frozen=True)
class LogNormal(Distribution):
    """By its own mean and standard deviation, not those of its logarithm.

    It is never negative, and suits strengths and lives.

    Examples
    --------
    >>> from gearlib.probability import LogNormal
    >>> print(f"median {LogNormal(300, 30).from_normal(0):.1f}")
    median 298.5
    """

    mean: float
    sd: float

    def __post_init__(self) -> None:
        _require_positive(mean=self.mean, sd=self.sd)

    def from_normal(self, u: Array) -> Array:
        variance = math.log1p((self.sd / self.mean) ** 2)
        return self.mean * np.exp(math.sqrt(variance) * u - variance / 2)

    @classmethod
    def with_quantile(cls, value: float, probability: float, cov: float) -> "LogNormal":
        mean = value / float(cls(1, cov).from_normal(np.array(-index_of(probability))))
        return cls(mean, cov * mean)


@dataclass(frozen=True)
class Gumbel(Distribution):
    """Of largest values.

    It is given by its mean and standard deviation, and suits the highest load of a period.

    Examples
    --------
    >>> from gearlib.probability import Gumbel
    >>> print(f"median {Gumbel(100, 10).from_normal(0):.1f}")
    median 98.4
    """

    mean: float
    sd: float

    def __post_init__(self) -> None:
        _require_positive(sd=self.sd)

    def from_normal(self, u: Array) -> Array:
        reduced: Array = -np.log(-_special().log_ndtr(u))
        return self.mean + self.sd * math.sqrt(6) / math.pi * (reduced - np.euler_gamma)


class Uniform(Distribution):
    """Every value from `low` to `high` is as likely as any other.

    Examples
    --------
    >>> from gearlib.probability import Uniform
    >>> print(Uniform(0, 12).mean)
    6.0
    """

    def __init__(self, low: float, high: float) -> None:
        if not low < high:
            raise InputError("high", "{high} is not above low, {low}", low=float(low), high=float(high))
        self.low, self.high, self.mean, self.sd = low, high, (low + high) / 2, (high - low) / math.sqrt(12)

    def from_normal(self, u: Array) -> Array:
        values: Array = self.low + (self.high - self.low) * Phi(np.asarray(u))
        return values

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return rng.uniform(self.low, self.high, count)

    @property
    def limits(self) -> tuple[float, float]:
        return self.low, self.high

    def __str__(self) -> str:
        return say("uniform, {low} to {high}", low=float(self.low), high=float(self.high))


class Weibull(Distribution):
    """F(x) = 1 − exp(−(x / scale)^shape), for x from 0. It suits lives and the strength of a weakest link.

    Examples
    --------
    >>> from gearlib.probability import Weibull
    >>> print(f"{Weibull(shape=1, scale=5).mean:.1f}")
    5.0
    """

    def __init__(self, shape: float, scale: float) -> None:
        _require_positive(shape=shape, scale=scale)
        if shape < 0.1:
            raise InputError("shape", "{value} is not possible; allowed: 0.1 or more", value=float(shape))
        self.shape, self.scale, self.mean = shape, scale, scale * math.gamma(1 + 1 / shape)
        self.sd = self.mean * self._cov(shape)

    @staticmethod
    def _cov(shape: float) -> float:
        return math.sqrt(max(math.expm1(math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape)), 0))

    @classmethod
    def with_moments(cls, mean: float, sd: float) -> "Weibull":
        _require_positive(mean=mean, sd=sd)
        shape = math.exp(bisect(lambda log: cls._cov(math.exp(log)) > sd / mean, -2.3, 12.0))
        return cls(shape, mean / math.gamma(1 + 1 / shape))

    def from_normal(self, u: Array) -> Array:
        values: Array = self.scale * (-_special().log_ndtr(-u)) ** (1 / self.shape)
        return values


class Measured(Distribution):
    """The readings themselves, joined by straight lines. It never goes beyond the smallest and the largest.

    Examples
    --------
    >>> from gearlib.probability import Measured
    >>> print(Measured([1, 2, 6]).from_normal(0))
    2.0
    """

    def __init__(self, readings: Any) -> None:
        self.readings = np.sort(np.asarray(readings, dtype=float))
        if self.readings.size < 3 or not np.isfinite(self.readings).all() or not np.ptp(self.readings):
            raise InputError("readings", "at least three finite readings are needed, not all equal")
        self.mean, self.sd = float(self.readings.mean()), float(self.readings.std())

    def _at(self, probability: Array) -> Array:
        count = self.readings.size
        return np.asarray(np.interp(probability * count - 0.5, np.arange(count), self.readings))

    def from_normal(self, u: Array) -> Array:
        return self._at(Phi(np.asarray(u)))

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return self._at(rng.random(count))

    @property
    def limits(self) -> tuple[float, float]:
        return float(self.readings[0]), float(self.readings[-1])


class Cosine(Distribution):
    """The cosine of a phase that may be anything."""

    mean, sd = 0.0, math.sqrt(0.5)

    def from_normal(self, u: Array) -> Array:
        values: Array = -np.cos(np.pi * Phi(np.asarray(u)))
        return values

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return np.asarray(np.cos(np.pi * rng.random(count, dtype=np.float32)), float)  # single precision is vectorised

    @property
    def limits(self) -> tuple[float, float]:
        return -1.0, 1.0

    def __str__(self) -> str:
        return say("cosine of a random phase")


class Scaled(Distribution):
    """Another variable times a factor, which may be negative."""

    def __init__(self, unscaled: Distribution, factor: float) -> None:
        _require_positive(factor=abs(factor))
        self.unscaled, self.factor, self.mean, self.sd = (
            unscaled,
            factor,
            factor * unscaled.mean,
            abs(factor) * unscaled.sd,
        )

    def from_normal(self, u: Array) -> Array:
        return self.factor * self.unscaled.from_normal(math.copysign(1, self.factor) * u)

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return self.factor * self.unscaled.draw(rng, count)

    @property
    def limits(self) -> tuple[float, float]:
        low, high = sorted(self.factor * end for end in self.unscaled.limits)
        return low, high

    def __str__(self) -> str:
        return say("{factor} times: {unscaled}", factor=self.factor, unscaled=str(self.unscaled))


class Folded(Distribution):
    """The absolute value of a `signed` variable. It follows that variable's u, so it need not rise with u.

    Examples
    --------
    >>> from gearlib.probability import Folded, Normal
    >>> print(f"{Folded(Normal(0, 1)).mean:.4f}")
    0.7979
    """

    def __init__(self, signed: Distribution) -> None:
        self.signed = signed
        if isinstance(signed, Normal):
            self.mean, self.sd = map(float, folded_moments(signed.mean, signed.sd))
        else:
            u = np.linspace(-7, 7, 14001)
            self.mean = float(np.average(self.from_normal(u), weights=np.exp(-(u**2) / 2)))
            self.sd = math.sqrt(max(signed.mean**2 + signed.sd**2 - self.mean**2, 0))

    def from_normal(self, u: Array) -> Array:
        return abs(self.signed.from_normal(u))

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return abs(self.signed.draw(rng, count))

    @property
    def limits(self) -> tuple[float, float]:
        low, high = self.signed.limits
        return max(low, -high, 0.0), max(-low, high)

    def __str__(self) -> str:
        return say("absolute value of: {signed}", signed=str(self.signed))
