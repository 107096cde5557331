"""The wear and pitting of a worm wheel through its life: the plan of a run, its calibration and its results."""

from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gearlib.errors import Findings, InputError
from gearlib.machine.oil import KINDS
from gearlib.rating.iso14521 import WormRating
from gearlib.rating.iso14521.chain import contact_limit, thickness_to_lose
from gearlib.rating.iso14521.factors import RANK_FROM, cycles_to_first_pits
from gearlib.rating.iso14521.scope import check_materials, working_oil
from gearlib.text import say
from gearlib.worm import film
from gearlib.worm.contact import LoadedMesh, warn_of_few_positions
from gearlib.worm.sheets import Bench, WearModel, WormWear
from gearlib.worm.wear import (
    DEEPEST_STEP,
    ENDURANCE_RANGE,
    Law,
    Stage,
    State,
    WearRun,
    endurance_cycles,
    endurance_pressure,
)

THESIS_COEFFICIENT = 2.5e-8
_FIT_RANGES = {"coefficient": (1e-13, 1e-3), "roughness": (0.02, 10.0)}


@dataclass
class Plan:
    """A run that is ready to start, and what it is to go through."""

    run: WearRun
    stages: list[Stage]
    model: WearModel
    turns_per_hour: float
    findings: Findings
    required_life: float | None
    rated_wear: float | None
    first_pits: Callable[[float], float]  # turns until then, from a mean pressure
    calibrated: str = "nothing"

    @property
    def cycles(self) -> float:
        return sum(stage.cycles for stage in self.stages)

    def shares(self) -> Iterator[float]:
        """Fit the law if that is asked for, then wear the flank. Yields the share of the life that is done."""
        if self.model.fit != "nothing":
            law = yield from _fitted(self)
            message = (
                "No {name} gives the measured backlash, so nothing is fitted: the results are for the given value."
            )
            self.findings.warn(law is None, "infeasible", message, name=say(self.model.fit))
            if law:
                self.run.law, self.calibrated = law, self.model.fit
        for state in self.run.steps(self.stages):
            yield state.cycles / self.cycles


def plan_of(mesh: LoadedMesh, rating: WormRating, model: WearModel, rated_wear: float | None = None) -> Plan:
    """`rating` has its losses. `rated_wear` is the backlash per turn by ISO/TR 14521, to set beside the result."""
    check_materials(rating)
    oil = working_oil(rating)
    found = Findings(rating.findings)
    model = model.checked("worm_wear", found)
    piezoviscosity = 1e-9 * (KINDS[oil.kind].piezoviscosity if oil.piezoviscosity is None else oil.piezoviscosity)
    fluid = film.Oil(float(oil.eta), piezoviscosity, float(oil.beta_star), oil.conductivity, oil.kelvin)
    E_contact, worms = float(rating.E_red) / 2, rating.worms
    coefficient = _from_bench(model.bench, model, E_contact) if model.bench else model.coefficient or THESIS_COEFFICIENT
    law = Law(coefficient, model.hardness, model.roughness, fluid, E_contact, rating.n_1)
    run = WearRun(mesh, law, int(model.positions), model.step and model.step / 1000, deepest=thickness_to_lose(worms))
    run.step_cycles = model.step_cycles
    turns_per_hour = 60 * rating.n_1 / worms.u
    stages = _stages(model, found) if model.phases else [Stage(model.cycles or turns_per_hour * rating.life)]
    limit = contact_limit(rating)

    def first_pits(pressure: float) -> float:
        return float(cycles_to_first_pits(pressure, limit, rating.v_gm)) if rating.v_gm > RANK_FROM else np.nan

    why = "A step of {step} µm is above the 10 µm beyond which the simulation is unstable."
    found.fail((model.step or 0) > 1000 * DEEPEST_STEP, "Steps of wear small enough", why, step=model.step)
    return Plan(run, stages, model, turns_per_hour, found, rating.life, rated_wear, first_pits)


def _from_bench(bench: Bench, model: WearModel, E_contact: float) -> float:
    load = bench.load
    if load is None:
        if bench.apparent_area is None or bench.film is None or bench.slope is None:
            raise InputError("worm_wear.bench.load", "missing: give it, or all of apparent_area, film and slope")
        load = film.asperity_load(bench.apparent_area, bench.film, model.roughness, bench.slope, E_contact)
        if load < 1e-6:
            raise InputError(
                "worm_wear.bench.film", "at this film the roughness carries no load, so the test gives no coefficient"
            )
    return float(film.wear_coefficient(bench.worn_volume, model.hardness, load, 1000 * bench.sliding_distance))


def _stages(model: WearModel, found: Findings) -> list[Stage]:
    stages = []
    for phase in model.phases:
        if phase.kind == "wear" and phase.limit is not None:
            raise InputError("worm_wear.phases", "a limit goes only with a phase of pitting")
        from_curve = phase.kind == "pitting" and phase.limit is None
        message = "The bronze's endurance curve is known from 0.6 to 11 million cycles, and is extended to {cycles}."
        found.warn(
            from_curve and not ENDURANCE_RANGE[0] <= phase.cycles <= ENDURANCE_RANGE[1],
            "life_range",
            message,
            cycles=phase.cycles,
        )
        stages.append(Stage(phase.cycles, endurance_pressure(phase.cycles) if from_curve else phase.limit))
    return stages


def _backlash_at(history: Sequence[State], cycles: Any) -> Any:
    """In µm; at the mean rate beyond the end of the history."""
    done, backlash = np.array([[state.cycles, 1000 * state.backlash] for state in history]).T
    return np.interp(cycles, done, backlash) * np.maximum(cycles / max(done[-1], 1), 1)


def _fitted(ready: Plan) -> Generator[float, None, Law | None]:
    """The law whose backlash, weighted by the cycles, is that of the readings; None if no value gives it.

    The root is sought here, not by SciPy, so that a user can stop it at any step of wear.
    """
    name = ready.model.fit
    cycles, measured = np.array([(reading.cycles, reading.backlash) for reading in ready.model.measured]).T
    if cycles @ measured <= 0 or cycles.max() > ready.cycles * (1 + 1e-9):
        raise InputError("worm_wear.measured", "the backlash must grow, and within the cycles that are simulated")
    low, high = np.log(_FIT_RANGES[name])
    here = float(np.clip(np.log(getattr(ready.run.law, name)), low, high))
    sides: dict[bool, tuple[float, float]] = {}  # the latest trial that wore too much, and too little
    for _ in range(25):
        changed: dict[str, Any] = {name: float(np.exp(here))}
        trial = replace(ready.run, law=ready.run.law._replace(**changed), history=[])
        for state in trial.steps(ready.stages):
            yield 0.0
            if state.cycles >= cycles.max() or 1000 * state.backlash > 1.3 * measured.max():
                break
        excess = float(np.log(max(cycles @ _backlash_at(trial.history, cycles) / (cycles @ measured), 1e-3)))
        if abs(excess) < 0.005:
            return trial.law
        sides[excess > 0] = here, excess
        if len(sides) == 2:
            (under, too_little), (over, too_much) = sides[False], sides[True]
            here = under + (over - under) * float(np.clip(too_little / (too_little - too_much), 0.1, 0.9))
            continue
        stride = -1.1 * excess if name == "coefficient" else -np.copysign(0.4, excess)
        if here == (here := float(np.clip(here + stride, low, high))):
            break
    return None


def summarised(ready: Plan) -> WormWear:
    """The results of a run as far as it has gone."""
    run, model, r = ready.run, ready.model, WormWear(Findings(ready.findings))
    r.mesh, r.states, calibrated = run.mesh, list(run.history), ready.calibrated
    r.completed = r.states[-1].cycles >= ready.cycles * (1 - 1e-9)
    r.worn_out, r.required_life = run.stopped == "depth", ready.required_life
    last, flank = r.states[-1], run.mesh.flank
    r.K, r.R_q, r.eta = run.law.coefficient, run.law.roughness, run.law.oil.viscosity
    r.calibrated = WormWear.calibrated.names.index(calibrated)
    if model.measured:
        cycles, measured = np.array([(reading.cycles, reading.backlash) for reading in model.measured]).T
        r.fit_residual = np.sqrt(np.mean((_backlash_at(r.states, cycles) - measured) ** 2))
    r.cycles, r.hours, r.steps = last.cycles, last.cycles / ready.turns_per_hour, len(r.states) - 1
    r.depth_max, r.worn_volume, r.pitted_area = (
        1000 * last.depth.max(),
        last.depth @ flank.area,
        flank.share(last.pitted),
    )
    r.contact_area, r.p_mean, r.p_max = last.pressures.area, last.pressures.mean, last.pressures.peak
    r.history = [
        {"cycles": state.cycles, "depth_max": 1000 * state.depth.max(), "backlash": 1000 * state.backlash}
        | {"contact_area": state.pressures.area, "p_mean": state.pressures.mean, "p_max": state.pressures.peak}
        | {"approach": 1000 * state.errors.mean(), "transmission_error": 1000 * np.ptp(state.errors)}
        for state in r.states
    ]
    _fill_backlash(r, ready)
    _fill_phases(r, ready)
    warn_of_few_positions(r.findings, last.pressures, "worm_wear")
    if (life := ready.required_life) is not None and r.completed and not r.worn_out:
        why = (
            "Only {hours} h of the {life} h are simulated, and the wear may quicken after them. Simulate more cycles, "
            "or leave them out."
        )
        is_short = r.hours < 0.99 * life and r.hours_to_limit >= life
        r.findings.fail(is_short, "Wear simulated through the life", why, hours=r.hours, life=life)
    warn = r.findings.warn
    if ready.rated_wear is not None and r.cycles:
        r.backlash_by_rating = ready.rated_wear * r.cycles
        message = (
            "The backlash grows by {ours} µm by Archard's law, and by {rated} µm by ISO/TR 14521. They are different "
            "models, each as good as its own calibration, and the verdict needs both where both are asked for."
        )
        apart = not 0.5 < r.backlash / r.backlash_by_rating < 2
        warn(
            apart,
            "wear_models_differ",
            message,
            ours=float(f"{r.backlash:.3g}"),
            rated=float(f"{r.backlash_by_rating:.3g}"),
        )
    message = "After {cycles} turns the wear, {depth} mm, has left the tips pointed. The simulation stops there."
    warn(run.stopped == "depth", "worn_out", message, cycles=r.cycles, depth=r.depth_max / 1000)
    warn(
        run.stopped == "steps",
        "no_convergence",
        "The simulation ran out of steps after {cycles} turns.",
        cycles=r.cycles,
    )
    message = "The {name} is fitted to the measured backlash: the agreement is a calibration, not a validation."
    warn(calibrated != "nothing", "calibration", message, name=say(calibrated))
    message = (
        "The wear rests on R_q and K, and a tenth more roughness can double it. With the values of the shipped tests "
        "it is 1.2 to 2.4 times what was measured, in a unit that had to be inferred. Fit it to your own measurements."
    )
    warn(calibrated == "nothing", "calibration", message)
    shrunk = not r.pitted_area and r.contact_area < 0.8 * max(state.pressures.area for state in r.states)
    warn(
        shrunk,
        "coarse_mesh",
        "The contact has shrunk during the wear, a sign of steps too large. Lower worm_wear.step.",
    )
    return r.finished()


def _fill_backlash(r: WormWear, ready: Plan) -> None:
    hours, backlash = np.array([[state.cycles / ready.turns_per_hour, 1000 * state.backlash] for state in r.states]).T
    r.backlash, r.backlash_limit = (
        backlash[-1],
        1000 * (ready.model.backlash_limit or 0.3 * r.mesh.flank.drive.worm.m_x),
    )
    late = min(2 * len(hours) // 3, len(hours) - 2)
    r.backlash_rate = max((backlash[-1] - backlash[late]) / (hours[-1] - hours[late]), 0) if hours[-1] else 0.0
    r.extrapolated = bool(backlash.max() < r.backlash_limit)
    if r.extrapolated:
        r.hours_to_limit = (
            hours[-1] + (r.backlash_limit - backlash[-1]) / r.backlash_rate if r.backlash_rate else np.inf
        )
    else:
        r.hours_to_limit = np.interp(r.backlash_limit, np.maximum.accumulate(backlash), hours)


def _fill_phases(r: WormWear, ready: Plan) -> None:
    """The new flank, then each phase that was finished, with the length that Jbily would estimate at its start."""

    def row(kind: str, state: State, length: float, estimate: float) -> dict[str, Any]:
        found = state.pressures
        return (
            {"kind": kind, "cycles": state.cycles, "length": length, "estimate": estimate}
            | {"backlash": 1000 * state.backlash, "p_max": found.peak, "p_mean": found.mean}
            | {"S0": found.area, "S1": found.above_mean, "S2": 100 * found.above_mean / found.area}
        )

    before, wearing, grown, after_pits = r.states[0], 0.0, 0.0, False
    r.phases = [row("new", before, np.nan, np.nan)]
    for stage in ready.stages:
        end = before.cycles + stage.cycles
        state = next((state for state in r.states if state.cycles >= end * (1 - 1e-12)), None)
        if state is None:
            break
        if stage.limit is not None:
            estimate = endurance_cycles(before.pressures.mean)
        elif before.cycles:
            estimate = endurance_cycles(before.pressures.peak) if after_pits else np.nan
        else:
            estimate = ready.first_pits(before.pressures.mean)
        if stage.limit is None:
            wearing, grown = wearing + stage.cycles, grown + state.backlash - before.backlash
        r.phases.append(row("wear" if stage.limit is None else "pitting", state, stage.cycles, estimate))
        before, after_pits = state, stage.limit is not None
    if wearing:
        r.wear_slope = 1e9 * grown / wearing
