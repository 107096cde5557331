"""The six problems of otbenchmark 0.2.1, with its reference probabilities; indices are from OpenTURNS."""

import numpy as np
import pytest

from gearlib import probability
from gearlib.probability import Gumbel, LogNormal, Normal, Uniform

STANDARD = [Normal(0, 1)] * 2


def four_branches(a, b):
    bowl, ridge = 3 + 0.1 * (a - b) ** 2, 7 / 2**0.5
    return np.minimum(bowl - abs(a + b) / 2**0.5, ridge - abs(a - b))


# Limit state, variables, probability of failure, FORM index, Breitung's probability.
PROBLEMS = {
    "R-S": (np.subtract, [Normal(4, 1), Normal(2, 1)], 0.0786496, 1.41421, 0.07865),
    "axial beam": (
        lambda R, F: R - F / (100 * np.pi),
        [LogNormal(300, 30), Normal(75000, 5000)],
        0.0291982,
        1.88105,
        0.02933,
    ),
    "RP8": (
        lambda a, b, c, d, e, f: a + 2 * b + 2 * c + d - 5 * e - 5 * f,
        [*[LogNormal(120, 12)] * 4, LogNormal(50, 10), LogNormal(40, 8)],
        *(7.8979e-4, 3.21164, 7.837e-4),
    ),
    "RP14": (
        lambda a, b, c, d, e: a - 32 / (np.pi * b**3) * np.sqrt(c**2 * d**2 / 16 + e**2),
        [Uniform(70, 80), Normal(39, 0.1), Gumbel(1500, 350), Normal(400, 0.1), Normal(250000, 35000)],
        *(7.7285e-4, 3.19455, 6.988e-4),
    ),
    "RP22": (lambda a, b: 2.5 - (a + b) / 2**0.5 + 0.1 * (a - b) ** 2, STANDARD, 4.2073055e-3, 2.5, 4.391e-3),
    "four branches": (four_branches, STANDARD, 2.2227951e-3, 3.0, 9.10e-4),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_benchmark(name):
    g, variables, P_f, beta, breitung = PROBLEMS[name]
    starts = [np.array([a, b]) for a in (-2.0, 2.0) for b in (-2.0, 2.0)] if name == "four branches" else [None]
    points = probability.design_points(g, variables, starts)
    assert len(points) == len(starts)
    assert points[0].beta == pytest.approx(beta, abs=2e-5)
    assert probability.sorm(g, variables, points[0])[0] == pytest.approx(breitung, rel=1e-3)
    counted = probability.monte_carlo(g, variables, 2_000_000)
    weighted = probability.importance_sampling(g, variables, [point.u for point in points], 200_000)
    for estimate in (counted, weighted):
        assert estimate.P_f == pytest.approx(P_f, abs=estimate.high - estimate.low)  # four standard errors
    assert weighted.high - weighted.low < 0.04 * P_f
