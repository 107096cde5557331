from functools import partial

import openturns as ot

from gearlib import load_case, probability, study_reliability, workers
from gearlib.scatter import design, sampling
from gearlib.scatter.failure import Sample, all_design_points
from gearlib.studies.misalignment import model_of
from tests.benchmarks.measure import Figure, peak_memory, seconds
from tests.validation import thesis


def their_problem():
    g = ot.SymbolicFunction(list("abcde"), ["1.6 * d * e - 711.119 * sqrt(abs(a * b * c))"])
    variables = ot.JointDistribution([ot.Normal(v.mean, v.sd) for v in thesis.CONTACT])
    return variables, ot.ThresholdEvent(ot.CompositeRandomVector(g, ot.RandomVector(variables)), ot.Less(), 0)


def their_form():
    variables, event = their_problem()
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(variables.getMean())
    ot.FORM(solver, event).run()


def their_simulation():
    run = ot.ProbabilitySimulationAlgorithm(their_problem()[1], ot.MonteCarloExperiment())
    run.setBlockSize(50_000)
    run.setMaximumOuterSampling(100)
    run.setMaximumCoefficientOfVariation(0)
    run.run()


def our_variables():
    return [probability.Normal(v.mean, v.sd) for v in thesis.CONTACT]


def curve(model):
    return design.torque_curve(
        model, Sample.through_the_tail(model, all_design_points(model), 96_000, 1), design.RELIABILITIES
    )


def figures():
    for name in ("fine_pitch_reducer", "toleranced_reducer"):
        model = model_of(load_case(name))
        loop = f"one at a time: {1 / seconds(lambda model=model: model.evaluate(model.means), 20):,.0f} /s"
        with workers(1):
            rate = 1e6 / seconds(lambda model=model: sampling.run(model, 1e6, 1), 3)
        yield Figure(f"whole chain on one core, {name}", rate, "/s", 1e6, loop, at_least=True)
        yield Figure(f"torque against reliability, {name}", seconds(lambda model=model: curve(model), 2), "s", 5, loop)
    bins = [{"torque": 420 - 18 * i, "speed": 900 + 50 * i, "share": 5} for i in range(20)]
    for name, case in (
        ("strengths alone", load_case("helical_reducer", {"reliability": {"contact_cov": 0.05, "bending_cov": 0.08}})),
        ("toleranced_reducer", load_case("toleranced_reducer")),
    ):
        plain, levels = (
            seconds(partial(study_reliability, one), 1) for one in (case, case.with_values({"spectrum.bins": bins}))
        )
        yield Figure(f"reliability under 20 levels of load, {name}", levels, "s", 20, f"under one load: {plain:.1f} s")
    theirs = 5e6 / seconds(their_simulation, 3)
    ours = 5e6 / seconds(lambda: probability.monte_carlo(thesis.contact, our_variables(), 5_000_000), 3)
    yield Figure(
        "Monte Carlo, the thesis's limit state", ours, "/s", round(theirs, -4), "the target is OpenTURNS", at_least=True
    )
    ours = 1e3 * seconds(lambda: probability.form(thesis.contact, our_variables()), 100)
    yield Figure("FORM, with set-up", ours, "ms", round(1e3 * seconds(their_form, 100), 2), "the target is OpenTURNS")
    arguments = ("calc", "fine_pitch_reducer", "--only", "misalignment", "--json", "--set")
    small, large = (peak_memory(*arguments, f"misalignment.samples={count}") for count in (1e5, 1e8))
    yield Figure(
        "memory for 10^8 samples, all processes",
        large[1],
        "MB",
        500,
        f"took {large[0]:.0f} s; 10^5 samples: {small[1]:.0f} MB",
    )
