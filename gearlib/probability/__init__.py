"""Distributions, simulation, FORM and SORM. Nothing here knows of gears.

A limit state takes one array per variable, and is negative where there is failure. Variables are independent.
"""

from gearlib.probability.distributions import (
    Distribution,
    Folded,
    Gumbel,
    LogNormal,
    Measured,
    Normal,
    Uniform,
    Weibull,
)
from gearlib.probability.first_order import DesignPoint, cornell_index, design_points, form, sorm
from gearlib.probability.fitting import Fit, fit
from gearlib.probability.simulation import Estimate, importance_sampling, monte_carlo

__all__ = [
    "DesignPoint",
    "Distribution",
    "Estimate",
    "Fit",
    "Folded",
    "Gumbel",
    "LogNormal",
    "Measured",
    "Normal",
    "Uniform",
    "Weibull",
    "cornell_index",
    "design_points",
    "fit",
    "form",
    "importance_sampling",
    "monte_carlo",
    "sorm",
]
