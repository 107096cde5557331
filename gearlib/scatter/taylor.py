"""Means and standard deviations to first order, from finite differences of the rating itself.

With them, the simulation that shares their neglect of the links between the K factors.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gearlib.numerics import Array
from gearlib.probability import Folded
from gearlib.probability.distributions import folded_moments
from gearlib.probability.simulation import stream
from gearlib.scatter.model import Model
from gearlib.scatter.sampling import Key, quantities
from gearlib.scatter.sheets import STATISTICS

Moments = dict[Key, tuple[float, float]]
_STEP = 1e-4  # standard deviations
_FACTORS = ("K_v", "K_Hbeta", "K_Fbeta", "K_Halpha", "K_Falpha")


def _stencil(moments: Sequence[tuple[float, float]]) -> list[Array]:
    """The means, then each variable one small step up."""
    steps = _STEP * np.eye(len(moments), len(moments) + 1, 1)
    return [mean + sd * step for (mean, sd), step in zip(moments, steps, strict=True)]


def _moments(model: Model, values: Sequence[Array]) -> Moments:
    found = {key: np.broadcast_to(value, values[0].shape) for key, value in quantities(model.evaluate(values)).items()}
    return {key: (float(y[0]), float(np.linalg.norm(y[1:] - y[0]) / _STEP)) for key, y in found.items()}


def _unfolded(model: Model) -> list[tuple[float, float]]:
    return [(abs(d.signed.mean), d.signed.sd) if isinstance(d, Folded) else (d.mean, d.sd) for d in model.distributions]


def interacting(model: Model) -> Moments:
    """Each error moves all the factors that it reaches, at once."""
    return _moments(model, _stencil(_unfolded(model)))


def independent(model: Model) -> Moments:
    """Each K factor scatters with the ones before it held, and the stress takes them as independent."""
    values, whole = _stencil(_unfolded(model)), interacting(model)
    held = {f"iso6336.{key}": whole[key][0] for key in _FACTORS}
    face = _moments(model.with_values({"iso6336.K_v": held["iso6336.K_v"]}), values)
    transverse = _moments(model.with_values({key: held[key] for key in ("iso6336.K_v", "iso6336.K_Hbeta")}), values)
    factors = [whole["K_v"], face["K_Hbeta"], face["K_Fbeta"], transverse["K_Halpha"], transverse["K_Falpha"]]
    both = _stencil([*_unfolded(model), *factors])
    rest = _moments(model.with_values(dict(zip(held, both[-len(held) :], strict=True))), both[: -len(held)])
    return rest | dict(zip(_FACTORS, factors, strict=True))


def uncoupled_simulation(model: Model, count: int) -> Moments:
    """As `independent`, but by sampling: each K factor is simulated with the ones before it held."""
    rng, nominal = stream(0, 3), interacting(model)
    values = [distribution.draw(rng, count) for distribution in model.distributions]

    def holding(*keys: str) -> Any:
        return model.with_values({f"iso6336.{key}": nominal[key][0] for key in keys}).nominal(values)

    face, transverse = holding("K_v"), holding("K_v", "K_Hbeta")
    ratings = (holding(), face, face, transverse, transverse)
    factors = {f"iso6336.{key}": getattr(rating, key) for key, rating in zip(_FACTORS, ratings, strict=True)}
    found = quantities(model.with_values(factors).evaluate(values))
    kept = {key: np.ma.masked_invalid(np.broadcast_to(value, count)) for key, value in found.items()}
    return {key: (float(x.mean()), float(x.std())) if x.count() else (np.nan, np.nan) for key, x in kept.items()}


def folded(model: Model) -> Moments:
    """Interacting, about the mean of the absolute misalignment, which is taken as a folded normal."""
    values = _stencil([(d.mean, d.sd) for d in model.distributions])
    if model.chain_is_used:
        total = np.broadcast_to(sum(model.terms(values).values()), values[0].shape)
        if sd := np.linalg.norm(total[1:] - total[0]) / _STEP:
            mean, folded_sd = folded_moments(total[0], sd)
            model = model.with_values(
                {"iso6336.F_betax": mean + np.copysign(folded_sd / sd, total[0]) * (total - total[0])}
            )
    return _moments(model, values)


def as_results(moments: Moments) -> dict[str, Any]:
    """Keyed like the results of the simulation."""
    return {
        f"{key}_{name}": moments[key][i] if key in moments else [moments[key, gear][i] for gear in (0, 1)]
        for key in STATISTICS
        for i, name in enumerate(("mean", "sd"))
    }
