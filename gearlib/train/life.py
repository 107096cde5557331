"""The chance that gears outlast their required life, from the scatter of lives by Bertsche's Weibull curves."""

import math

_SHAPES = {"H": (1.3, 0.6), "F": (1.7, 0.875)}  # of flanks and roots: the exponent, and the safe share of the 10 % life


def weibull(mode: str, rated_life: float) -> tuple[float, float]:
    """The life that every gear reaches, and that which 63.2 % do not. The rated life is that which 1 % do not reach."""
    b, f = _SHAPES[mode]
    L_10 = rated_life / (f + (1 - f) * (math.log(0.99) / math.log(0.9)) ** (1 / b))
    return f * L_10, f * L_10 + (1 - f) * L_10 / (-math.log(0.9)) ** (1 / b)


def survival(mode: str, rated_life: float, required: float) -> float:
    if rated_life <= 0:
        return 0.0
    t_0, T = weibull(mode, rated_life)
    return 1.0 if required <= t_0 else math.exp(-(((required - t_0) / (T - t_0)) ** _SHAPES[mode][0]))
