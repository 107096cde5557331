"""Reliability indices: Cornell's, FORM and SORM. An index is negative when the median design already fails."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from gearlib.numerics import Array, Num
from gearlib.probability.distributions import Distribution, Normal, Phi

LimitState = Callable[..., Num]
_STEP = 1e-5
_STRIDES = np.array([1, 0.5, 0.25, 0.1, 0.03, 0.01, 0.002])
_FARTHEST = 37.0  # beyond this index the probability underflows


class DesignPoint(NamedTuple):
    """The likeliest point of failure. If the search did not converge, `beta` and what follows from it are NaN.

    Examples
    --------
    >>> from gearlib.probability import Normal, form
    >>> point = form(lambda strength, stress: strength - stress, [Normal(300, 30), Normal(200, 40)])
    >>> print(point.x.round(1))
    [264. 264.]
    """

    beta: float
    u: Array
    x: Array
    alpha: Array  # unit vector towards failure
    converged: bool

    @property
    def P_f(self) -> float:
        return float(Phi(-self.beta))

    @property
    def importance(self) -> Array:
        """Each variable's share of the variance of the linearised limit state."""
        return self.alpha**2


def cornell_index(strength_mean: Num, strength_sd: Num, stress_mean: Num, stress_sd: Num) -> Num:
    """For independent strength and stress.

    β = (μ_R − μ_S) / √(σ_R² + σ_S²): how many standard deviations lie between the mean margin and failure.

    Examples
    --------
    >>> from gearlib.probability import cornell_index
    >>> print(cornell_index(300, 30, 200, 40))
    2.0
    """
    return (strength_mean - stress_mean) / np.hypot(strength_sd, stress_sd)


def in_normal_space(g: LimitState, variables: Sequence[Distribution]) -> Callable[[Array], Array]:
    """g of standard normal points, one per column."""
    if all(type(variable) is Normal for variable in variables):
        means, sds = (np.array([[getattr(v, moment)] for v in variables]) for moment in ("mean", "sd"))
        return lambda u: g(*(means + sds * u))
    return lambda u: g(*(variable.from_normal(row) for variable, row in zip(variables, u, strict=True)))


@np.errstate(all="ignore")
def form(
    g: LimitState, variables: Sequence[Distribution], start: Array | None = None, tolerance: float = 1e-5
) -> DesignPoint:
    """The Hasofer-Lind-Rackwitz-Fiessler search from `start`, in standard normal space, with a line search.

    FORM finds the likeliest point of failure, at the distance β from the origin, and takes P_f = Φ(−β).

    Parameters
    ----------
    g : the margin, a function of one array per variable that is negative on failure
    variables : their distributions, which are independent

    Examples
    --------
    >>> from gearlib.probability import Normal, form
    >>> point = form(lambda strength, stress: strength - stress, [Normal(300, 30), Normal(200, 40)])
    >>> print(f"{point.beta:.3f}, {point.P_f:.4f}")
    2.000, 0.0228
    """
    at, size = in_normal_space(g, variables), len(variables)
    stencil = _STEP * np.eye(size, size + 1, 1)
    u = np.zeros(size) if start is None else np.asarray(start, dtype=float)
    values = at(u[:, None] + stencil)
    for _ in range(60):
        value, gradient = float(values[0]), (values[1:] - values[0]) / _STEP
        slope, distance = math.sqrt(gradient @ gradient), math.sqrt(u @ u)
        if not 0 < slope < math.inf or distance > _FARTHEST:
            break
        alpha = gradient / -slope
        along = float(alpha @ u)
        if abs(value) / slope < tolerance and distance - abs(along) < tolerance:
            beta = math.copysign(distance, along) + value / slope
            x = [variable.from_normal(coordinate) for variable, coordinate in zip(variables, beta * alpha, strict=True)]
            return DesignPoint(beta, beta * alpha, np.array(x), alpha, True)
        step = (along + value / slope) * alpha - u
        step *= min(1, 4 / math.sqrt(step @ step))
        weight = (2 * max(distance, abs(along + value / slope)) + 1) / slope
        merit, trial = distance**2 / 2 + weight * abs(value), u + step
        values = at(trial[:, None] + stencil)
        if not trial @ trial / 2 + weight * abs(values[0]) < merit:
            trials = u[:, None] + step[:, None] * _STRIDES
            merits = np.nan_to_num((trials**2).sum(axis=0) / 2 + weight * abs(at(trials)), nan=np.inf)
            if merits.min() >= merit:
                break
            trial = trials[:, merits.argmin()]
            values = at(trial[:, None] + stencil)
        u = trial
    nothing = np.full(size, np.nan)
    return DesignPoint(math.nan, u, nothing, nothing, False)


def design_points(
    g: LimitState, variables: Sequence[Distribution], starts: Iterable[Array | None], tolerance: float = 1e-5
) -> list[DesignPoint]:
    """The distinct points that searches from these starts converge to, nearest first.

    `g` is negative on failure, and each start is a point in standard normal space.

    Examples
    --------
    >>> from gearlib.probability import Normal, design_points
    >>> points = design_points(lambda x: 9 - x**2, [Normal(0.5, 1)], starts=[[1.0], [-2.0]])
    >>> [f"{point.beta:.1f}" for point in points]
    ['2.5', '3.5']
    """
    found: list[DesignPoint] = []
    for point in (form(g, variables, start, tolerance) for start in starts):
        if point.converged and all(np.linalg.norm(point.u - other.u) > 0.3 for other in found):
            found.append(point)
    return sorted(found, key=lambda point: abs(point.beta))


@np.errstate(all="ignore")
def sorm(
    g: LimitState, variables: Sequence[Distribution], point: DesignPoint, step: float = 0.01
) -> tuple[float, float]:
    """The probability of failure with the surface's curvature, by Breitung and by Hohenbichler.

    NaN where the surface curves round the origin too tightly for the formula.

    `point` is what `form` gave. On a plane surface both equal FORM's probability.

    Examples
    --------
    >>> from gearlib.probability import Normal, form, sorm
    >>> point = form(lambda x, y: x - y, variables := [Normal(300, 30), Normal(200, 40)])
    >>> [f"{P_f:.4f}" for P_f in sorm(lambda x, y: x - y, variables, point)]
    ['0.0228', '0.0228']
    """
    if not point.converged:
        return math.nan, math.nan
    at, size = in_normal_space(g, variables), len(variables)
    tangents = np.linalg.svd(point.alpha[None, :])[2][1:]
    sums, differences = tangents[:, None] + tangents, tangents[:, None] - tangents
    offsets = np.concatenate(
        [d.reshape(-1, size) for d in (sums, -sums, differences, -differences, point.alpha, -point.alpha)]
    )
    values = at((point.u + step * offsets).T)
    first, second, third, fourth = values[:-2].reshape(4, size - 1, size - 1)
    slope = (values[-1] - values[-2]) / (2 * step)
    hessian = (first + second - third - fourth) / (4 * step**2 * slope)
    if not np.isfinite(hessian).all():
        return math.nan, math.nan
    # The formulas are for the side away from the origin, which is the safe side when the index is negative.
    side, beta = math.copysign(1, point.beta), abs(point.beta)
    curvatures, tail = side * np.linalg.eigvalsh(hessian), Phi(-beta)

    def corrected(factor: float) -> float:
        far_side = tail / np.sqrt(1 + factor * curvatures).prod()
        return float(far_side if side > 0 else 1 - far_side) if 0 <= far_side <= 1 else math.nan

    return corrected(beta), corrected(math.exp(-(beta**2) / 2) / math.sqrt(2 * math.pi) / tail)
