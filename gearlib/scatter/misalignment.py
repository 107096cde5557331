"""The statistics of the misalignment, the K factors, the stresses and the strengths."""

from functools import partial
from typing import Any

import numpy as np

from gearlib.errors import Findings, InputError
from gearlib.machine.alignment import TERMS
from gearlib.numerics import Mapper, Num, PerGear
from gearlib.rating.iso6336.spectrum import under_spectrum
from gearlib.scatter import layout, sampling, taylor
from gearlib.scatter.chain import Freedoms, Simulation
from gearlib.scatter.model import Model
from gearlib.scatter.sheets import STATISTICS, Misalignment, Sampling
from gearlib.text import joined

_MOST_IN_A_TABLE = 200_000


def misalignment_statistics(model: Model, choices: Simulation, target: Num, mapper: Mapper = map) -> Misalignment:
    """`target` is the share of assemblies in which no stress may exceed its strength."""
    r, tally = Misalignment(), sampling.run(model, choices.samples, choices.seed, mapper=mapper)
    fill_sampling(r, model, tally, target, choices.seed)
    for key in STATISTICS:
        for name, moment in (("mean", tally.mean), ("sd", tally.sd)):
            setattr(
                r, f"{key}_{name}", moment(key) if key in tally.sums else PerGear(moment((key, 0)), moment((key, 1)))
            )
    r.overstressed = 100 * (tally.failures[4] + tally.samples - tally.valid) / tally.samples
    r.most_overstressed = round(100 * (1 - target), 10)
    methods = (taylor.independent, taylor.interacting, taylor.folded)
    r.taylor = {method.__name__: taylor.as_results(method(model)) for method in methods}
    r.uncoupled = taylor.as_results(taylor.uncoupled_simulation(model, min(int(choices.samples), 20_000)))
    r.draws = sampling.preview(model, 20_000)
    if model.has_chain:
        _fill_chain(r, model, tally)
    if choices.optimise is not None:
        _fill_layout(r, model, choices.optimise)
    return r.finished()


def fill_sampling(sheet: Sampling, model: Model, tally: sampling.Tally, target: Num, seed: int) -> None:
    """The counts, and the warnings of the model at its means and of its samples."""
    # With a chain, K_Hβ at the mean errors is not that of a typical assembly, so the warnings are the standard's.
    design, nominal = model.design, model.design.rated()
    of_load = nominal if design.spectrum is None else under_spectrum(nominal, design.spectrum)
    found = sheet.findings = Findings(model.findings, of_load.findings)
    sheet.samples, sheet.invalid_samples, sheet.variables = tally.samples, tally.samples - tally.valid, model.listing()
    sheet.by_chain, sheet.nominal = model.chain_is_used, nominal
    sheet.sampled = partial(sampling.as_columns, model, min(tally.samples, _MOST_IN_A_TABLE), int(seed))
    tally.fail(found, target)
    tally.warn(found, {warning.code for warning in found.warnings})
    message = "The pinion is over 1.2 diameters wide. The chain takes the slope at its middle, and misses its bowing."
    found.warn(model.chain_is_used and nominal.pair.b > 1.2 * nominal.pair.d.pinion, "shaft_range", message)


def _worst_case(model: Model) -> dict[str, float]:
    """The terms at the corner of the tolerances that misaligns most. Phases go first, as their sizes need them."""
    order = sorted(range(len(model.variables)), key=lambda i: not model.variables[i].is_phase)
    values: list[Any] = list(model.means)
    sides = np.array([[1], [-1]])  # the widest gap either way is sought at once: a row a side, a column a limit
    for i in order * 2:
        limits = np.array(model.distributions[i].limits)
        values[i] = np.tile(limits, 2)
        totals = sides * np.broadcast_to(sum(model.terms(values).values()), 4).reshape(2, 2)
        best = [limits[np.nanargmax(total)] if np.ptp(np.nan_to_num(total)) else model.means[i] for total in totals]
        values[i] = best[0] if best[0] == best[1] else np.repeat(best, 2)
    terms = {name: np.broadcast_to(term, 4) for name, term in model.terms(values).items()}
    side = np.argmax(abs(np.sum(list(terms.values()), axis=0)))
    return {name: float(term[side]) for name, term in terms.items()}


def _fill_chain(r: Misalignment, model: Model, tally: sampling.Tally) -> None:
    entered = ("f_ma", "f_sh", "F_betax")
    standard, worst = model.design.with_values({f"iso6336.{key}": None for key in entered}).rated(), _worst_case(model)
    r.f_ma_mean, r.f_ma_sd, r.f_ma_iso = tally.mean("f_ma"), tally.sd("f_ma"), standard.f_ma
    r.f_betax_mean, r.f_betax_sd, r.F_betax_mean = tally.mean("f_betax"), tally.sd("f_betax"), tally.mean("F_betax")
    r.F_betax_iso, r.f_worst_case = standard.F_betax, abs(sum(worst.values()))
    pull = sum(abs(tally.mean(name)) for name in TERMS) or 1
    r.terms = [
        {
            "name": name,
            "mean": tally.mean(name),
            "sd": tally.sd(name),
            "share_of_mean": 100 * tally.mean(name) / pull,
            "share_of_variance": 100 * tally.share_of_variance(name),
            "worst_case": worst[name],
        }
        for name in TERMS
    ]


def _fill_layout(r: Misalignment, model: Model, limits: Freedoms) -> None:
    if not model.chain_is_used:
        raise InputError("misalignment.optimise", "needs the chain: describe the shafts, and enter no misalignment")
    optimum = layout.best_layout(model, limits)
    r.layout_feasible, r.K_Hbeta_before = not optimum.broken, layout.at_mean_misalignment(model).rating.K_Hbeta.item()
    message = "No layout within the ranges meets every constraint. The nearest still breaks: {broken}."
    r.findings.warn(bool(optimum.broken), "infeasible", message, broken=joined(optimum.broken))
    message = "The search for the best layout did not converge, so no optimum is given."
    r.findings.warn(not optimum.broken and not optimum.converged, "no_convergence", message)
    r.T_before = layout.largest_torque(model).item()
    if optimum.converged and not optimum.broken:
        r.T_best = layout.largest_torque(model.with_values(optimum.keys)).item()
        r.K_Hbeta_best, r.layout = optimum.K_Hbeta, {model.spelt(key): x for key, x in optimum.keys.items()}
