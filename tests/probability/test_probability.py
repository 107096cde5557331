"""Oracles: SciPy's distributions, OpenTURNS, and closed forms."""

import numpy as np
import openturns as ot
import pytest
from scipy import stats

import gearlib
from gearlib import probability as pr
from gearlib.probability.distributions import Cosine, Scaled
from gearlib.probability.simulation import stream

U = np.linspace(-5, 5, 21)
PAIRS = [
    (pr.Uniform(2, 7), stats.uniform(2, 5)),
    (pr.Weibull(1.7, 40), stats.weibull_min(1.7, scale=40)),
    (pr.LogNormal(np.exp(0.125), np.sqrt(np.expm1(0.25) * np.exp(0.25))), stats.lognorm(0.5)),
    (pr.Gumbel(np.euler_gamma, np.pi / 6**0.5), stats.gumbel_r()),
    (Cosine(), stats.arcsine(-1, 2)),
    (Scaled(pr.Uniform(2, 7), -2), stats.uniform(-14, 10)),
]


@pytest.mark.parametrize(("ours", "theirs"), PAIRS, ids=lambda d: type(d).__name__)
def test_distributions_agree_with_scipy(ours, theirs):
    assert ours.from_normal(U) == pytest.approx(theirs.ppf(stats.norm.cdf(U)), rel=1e-7, abs=1e-9)
    assert (ours.mean, ours.sd) == pytest.approx((theirs.mean(), theirs.std()))
    assert stats.kstest(ours.draw(stream(1), 20_000), theirs.cdf).pvalue > 0.001


def test_constructors_by_moments_and_by_quantile():
    weibull = pr.Weibull.with_moments(100, 15)
    assert (weibull.mean, weibull.sd) == pytest.approx((100, 15))
    for family in (pr.Normal, pr.LogNormal):
        limit = family.with_quantile(1500, 0.01, 0.08)
        assert (limit.from_normal(stats.norm.ppf(0.01)), limit.sd / limit.mean) == pytest.approx((1500, 0.08))


def test_readings_keep_their_mean_and_their_range():
    drawn = pr.Measured([1, 2, 4, 9]).draw(stream(1), 400_000)
    assert (drawn.mean(), drawn.min(), drawn.max()) == pytest.approx((4, 1, 9), abs=0.02)


def test_form_agrees_with_openturns():
    marginals = [ot.WeibullMin(40, 3), ot.Uniform(0.8, 1.2), ot.Normal(12, 2)]
    output = ot.CompositeRandomVector(
        ot.SymbolicFunction(["a", "b", "c"], ["a - b * c"]), ot.RandomVector(ot.JointDistribution(marginals))
    )
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint([35, 1, 12])
    theirs = ot.FORM(solver, ot.ThresholdEvent(output, ot.Less(), 0))
    theirs.run()
    ours = pr.form(lambda a, b, c: a - b * c, [pr.Weibull(3, 40), pr.Uniform(0.8, 1.2), pr.Normal(12, 2)])
    assert ours.beta == pytest.approx(theirs.getResult().getHasoferReliabilityIndex(), abs=1e-4)
    assert ours.x == pytest.approx(list(theirs.getResult().getPhysicalSpaceDesignPoint()), rel=2e-3)


def test_a_search_without_a_failure_to_find_gives_no_number():
    point = pr.form(lambda a: 3 - a, [pr.Uniform(0, 1)])
    assert not point.converged and np.isnan(point.beta) and np.isnan(point.P_f)


def test_a_simulation_without_a_failure_gives_only_a_bound():
    estimate = pr.monte_carlo(lambda a: 3 - a, [pr.Uniform(0, 1)], 10_000)
    assert np.isnan(estimate.P_f) and (estimate.low, estimate.high) == pytest.approx((0, 3.84e-4), rel=1e-3)


def test_samples_that_cannot_be_computed_are_counted():
    estimate = pr.monte_carlo(lambda a: np.sqrt(a) - 0.5, [pr.Uniform(-1, 9)], 100_000)
    assert (estimate.invalid / 1e5, estimate.P_f, estimate.high) == pytest.approx((0.1, 0.25 / 9, 0.127), abs=0.004)


def test_the_interval_holds_the_truth_nineteen_times_in_twenty():
    for method in (pr.monte_carlo, lambda g, v, n, seed: pr.importance_sampling(g, v, [np.array([2.0])], n, seed)):
        estimates = [method(lambda a: 2 - a, [pr.Normal(0, 1)], 3000, seed) for seed in range(300)]
        assert 0.92 < np.mean([e.low < stats.norm.sf(2) < e.high for e in estimates]) < 0.98


def test_the_chunk_size_changes_no_digit():
    assert (
        len({pr.monte_carlo(np.subtract, [pr.Normal(4, 1)] * 2, 200_001, chunk=chunk) for chunk in (1, 70_000, 10**7)})
        == 1
    )


@pytest.mark.parametrize("family", ["normal", "lognormal", "weibull", "uniform"])
def test_a_fit_keeps_its_own_family_and_rejects_two_humps(family):
    true = {
        "normal": pr.Normal(50, 9),
        "lognormal": pr.LogNormal(50, 20),
        "weibull": pr.Weibull(2, 50),
        "uniform": pr.Uniform(20, 80),
    }[family]
    readings = true.draw(stream(2), 300)
    tested = pr.fit(readings, family)
    assert tested.p_value > 0.05
    assert (tested.distribution.mean, tested.distribution.sd) == pytest.approx((true.mean, true.sd), rel=0.12)
    assert pr.fit(np.r_[readings, readings + 300], family).p_value < 0.01


def test_a_folded_normal_is_fitted_as_scipy_fits_it():
    from scipy import stats

    readings = abs(np.random.default_rng(1).normal(8, 6, 300))
    shape, _, scale = stats.foldnorm.fit(readings, floc=0)
    found = gearlib.probability.fit(readings, "folded")
    assert (found.distribution.signed.mean, found.distribution.signed.sd) == pytest.approx(
        (shape * scale, scale), rel=0.002
    )
    assert found.p_value > 0.05 > gearlib.probability.fit(np.exp(readings / 4), "folded").p_value
