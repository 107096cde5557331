"""Monte Carlo and importance sampling.

Samples come in fixed blocks, each with a random stream of its own, and sums are added in block order. So a seed gives
the same digits however the blocks are shared out.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from gearlib.errors import InputError
from gearlib.numerics import Array, Mapper, keep_freed_memory
from gearlib.probability.distributions import Distribution
from gearlib.probability.first_order import LimitState, in_normal_space

T = TypeVar("T")
BLOCK = 32768
_Z_95 = 1.959964


class Estimate(NamedTuple):
    """A probability with its 95 % interval. Without a failure, `P_f` is NaN and only the bound `high` is known.

    `invalid` samples could not be computed. They are left out of `P_f`, and count as failures in `high`.

    Examples
    --------
    >>> from gearlib.probability import Normal, monte_carlo
    >>> estimate = monte_carlo(lambda x: x, [Normal(2, 1)], samples=100_000)
    >>> print(estimate.low < 0.02275 < estimate.high)
    True
    """

    P_f: float
    low: float
    high: float
    failures: int
    samples: int
    invalid: int = 0

    @classmethod
    def of_count(cls, failures: int, samples: int, invalid: int = 0) -> "Estimate":
        """Wilson's interval."""

        def bound(count: int, side: int) -> float:
            spread = _Z_95 * math.sqrt(count * (1 - count / samples) + _Z_95**2 / 4)
            return min(max((count + _Z_95**2 / 2 + side * spread) / (samples + _Z_95**2), 0), 1)

        P_f = failures / (samples - invalid) if failures else math.nan
        return cls(
            P_f, bound(failures, -1) if failures else 0, bound(failures + invalid, 1), failures, samples, invalid
        )

    @classmethod
    def of_weights(cls, g: Array, weights: Array) -> "Estimate":
        """From values of a limit state and their importance weights."""
        failed, invalid, count = g < 0, np.isnan(g), g.size
        if not failed.any():
            return cls(math.nan, 0, math.nan, 0, count, int(invalid.sum()))
        P_f, unknown = float(weights @ failed) / count, float(weights @ invalid) / count
        side = failed
        if P_f > 0.5:  # the rarer side is the one that is estimated well
            side = ~failed & ~invalid
            P_f = 1 - unknown - float(weights @ side) / count
        error = _Z_95 * float((weights * side).std()) / math.sqrt(count)
        high = min(P_f + error + unknown, 1)
        return cls(P_f / (1 - unknown), max(P_f - error, 0), high, int(failed.sum()), count, int(invalid.sum()))


def stream(seed: int, *key: int) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=key)))


def _run_blocks(
    work: Callable[..., T], variables: Sequence[Distribution], samples: int, seed: int, blocks: range
) -> list[T]:
    keep_freed_memory()
    results = []
    for block in blocks:
        rng, count = stream(seed, 0, block), min(BLOCK, samples - block * BLOCK)
        with np.errstate(all="ignore"):
            results.append(work(*(variable.draw(rng, count) for variable in variables)))
    return results


def simulate(
    work: Callable[..., T],
    variables: Sequence[Distribution],
    samples: int,
    seed: int,
    chunk: int = 2**20,
    mapper: Mapper = map,
) -> Iterator[T]:
    """`work(*values)` for each block of samples, in order. A worker gets about `chunk` samples at a time."""
    if samples < 1:
        raise InputError("samples", "{value} is not possible; allowed: 1 or more", value=samples)
    blocks, at_once = range(math.ceil(samples / BLOCK)), max(chunk // BLOCK, 1)
    tasks = [blocks[start : start + at_once] for start in blocks[::at_once]]
    for results in mapper(partial(_run_blocks, work, variables, samples, seed), tasks):
        yield from results


def _count(g: LimitState, *values: Array) -> tuple[int, int]:
    margins = g(*values)
    return int(np.count_nonzero(margins < 0)), int(np.count_nonzero(np.isnan(margins)))


def monte_carlo(
    g: LimitState,
    variables: Sequence[Distribution],
    samples: int,
    seed: int = 1,
    *,
    chunk: int = 2**20,
    mapper: Mapper = map,
) -> Estimate:
    """The share of random samples that fail, with its 95 % interval. To know P_f within 10 % takes about 400 / P_f
    samples.

    Parameters
    ----------
    g : the margin, a function of one array per variable that is negative on failure
    variables : their distributions, which are independent
    samples, seed : the same seed gives the same digits, however the work is shared out

    Examples
    --------
    >>> from gearlib.probability import Normal, monte_carlo
    >>> estimate = monte_carlo(lambda strength, stress: strength - stress, [Normal(300, 30), Normal(200, 40)],
    ...     1_000_000)
    >>> print(f"{estimate.P_f:.3f}")
    0.023
    """
    failures, invalid = map(
        sum, zip(*simulate(partial(_count, g), variables, samples, seed, chunk, mapper), strict=True)
    )
    return Estimate.of_count(failures, samples, invalid)


def weighted_sample(centres: Sequence[Array], samples: int, seed: int) -> tuple[Array, Array]:
    """Standard normal points, one per column, drawn in turn about each centre; and their weights."""
    means = np.array(centres, dtype=float)
    which = np.arange(samples) % len(means)
    u = stream(seed, 1).standard_normal((means.shape[1], samples)) + means[which].T
    log_ratios = means @ u - (means**2).sum(axis=1)[:, None] / 2
    largest = log_ratios.max(axis=0)
    shares = np.bincount(which, minlength=len(means)) / samples
    return u, np.exp(-largest) / (shares @ np.exp(log_ratios - largest))


@np.errstate(all="ignore")
def importance_sampling(
    g: LimitState, variables: Sequence[Distribution], centres: Sequence[Array], samples: int = 100_000, seed: int = 1
) -> Estimate:
    """Sample about the `u` of each design point. A region of failure without a centre may be missed.

    It sees a rare failure with far fewer samples than `monte_carlo`. Here the exact answer is Φ(−5) = 2.9e-7.

    Examples
    --------
    >>> from gearlib.probability import Normal, form, importance_sampling
    >>> point = form(lambda x: x, [Normal(5, 1)])
    >>> print(f"{importance_sampling(lambda x: x, [Normal(5, 1)], [point.u]).P_f:.0e}")
    3e-07
    """
    u, weights = weighted_sample(centres, samples, seed)
    return Estimate.of_weights(in_normal_space(g, variables)(u), weights)


def weighted_quantiles(values: Array, weights: Array, probabilities: Array) -> Array:
    """Lower quantiles from a weighted sample; NaN where fewer than 30 points lie below."""
    known = ~np.isnan(values)
    order = np.argsort(values[known])
    below = np.cumsum(weights[known][order]) / (values.size - weights[~known].sum())
    places = below.searchsorted(probabilities)
    found = values[known][order].take(places, mode="clip") if known.any() else np.nan
    return np.where((places >= 30) & (places < below.size), found, np.nan)
