"""One student's data, and the values that follow from them."""

import hashlib
import re
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gearlib.cases.case import Case
from gearlib.cases.reading import laid_out, load_case
from gearlib.cases.values import flattened
from gearlib.course.assignment import Assignment, Constraint, Datum
from gearlib.course.formulas import evaluate
from gearlib.errors import InputError
from gearlib.inputs import did_you_mean
from gearlib.quantities import Sheet
from gearlib.rating.iso6336.sheet import Capacity
from gearlib.studies.catalogue import STUDIES
from gearlib.studies.iso6336 import study_iso6336
from gearlib.studies.results import study_named
from gearlib.text import say, short_number
from gearlib.units import conversion

_MOST_DRAWS, _MOST_TRIALS = 300, 200_000


class FaultyAssignment(InputError):
    """A fault of the assignment itself, which no other draw can mend."""


class Values(dict[str, Any]):
    """Named numbers. A dotted name, as iso6336.S_H.pinion, is a result for the assignment's case."""

    def __init__(self, assignment: Assignment, numbers: Mapping[str, Any]) -> None:
        super().__init__(numbers)
        self.assignment, self.sheets = assignment, dict[str, Sheet]()

    @cached_property
    def case(self) -> Case:
        def filled(entry: Any) -> Any:
            if isinstance(entry, dict):
                return {key: filled(value) for key, value in entry.items()}
            if isinstance(entry, list):
                return list(map(filled, entry))
            return self.of(entry[1:]) if isinstance(entry, str) and entry.startswith("=") else entry

        if self.assignment.case is None:
            raise FaultyAssignment("case", "missing")
        return load_case({"kind": "cylindrical", **filled(self.assignment.case)})

    def of(self, formula: str) -> Any:
        return evaluate(formula, self.__getitem__)

    def __missing__(self, name: str) -> Any:
        study, key, member = [*name.split(".", 2), "", ""][:3]
        if study not in STUDIES or not key:
            raise FaultyAssignment(
                name, say("no datum, earlier answer or result has this name") + did_you_mean(name, self)
            )
        if study == "iso6336" and (study not in self.sheets or key not in self.sheets[study]):
            self.sheets[study] = study_iso6336(self.case, capacity=key in vars(Capacity))
        elif study not in self.sheets:
            self.sheets[study] = study_named(study).compute(self.case)
        sheet = self.sheets[study]
        if key not in sheet:
            raise FaultyAssignment(name, say("this case gives no such result") + did_you_mean(key, sheet.outputs()))
        value, members = getattr(sheet, key), sheet.MEMBERS
        if isinstance(value, tuple) != (member in members):
            raise FaultyAssignment(
                name, "a result of each gear, and no other, ends in one of: {members}", members=", ".join(members)
            )
        return value[members.index(member)] if member else value

    def limit(self, constraint: Constraint) -> Any:
        return self.of(constraint.least or constraint.most or "")

    def limit_text(self, constraint: Constraint) -> str:
        return f"{'≥' if constraint.least else '≤'} {short_number(float(self.limit(constraint)))} {constraint.unit}"

    def meets(self, constraint: Constraint) -> Any:
        excess = self.of(constraint.formula) - self.limit(constraint)
        return excess >= -1e-9 if constraint.least else excess <= 1e-9


class Variant(NamedTuple):
    data: dict[str, float]
    solution: dict[str, float]


def _drawn(datum: Datum, seed: str) -> float:
    """From a hash, not a generator, so that no version of any library changes it."""
    dice = int.from_bytes(hashlib.sha256(f"{seed}\0{datum.name}".encode()).digest())
    if datum.among:
        return float(datum.among[dice % len(datum.among)])
    low, high = datum.span
    return float(round(low + datum.step * (dice % (int((high - low) / datum.step + 1e-9) + 1)), 9))


def _design(assignment: Assignment, data: Mapping[str, float]) -> dict[str, float]:
    """The first combination of trial values that meets every constraint."""
    lists = {c.name: c.among or c.trials for c in assignment.choice if c.formula is None}
    if np.prod([float(len(values)) for values in lists.values()]) > _MOST_TRIALS:
        raise FaultyAssignment("choice", "too many rows: the limit is {most}", most=_MOST_TRIALS)
    grids = (grid.ravel() for grid in np.meshgrid(*lists.values(), indexing="ij"))
    trial = Values(assignment, {**data, **dict(zip(lists, grids, strict=True))})
    trial |= {c.name: trial.of(c.formula) for c in assignment.choice if c.formula}
    met = np.all(np.broadcast_arrays(*map(trial.meets, assignment.constraint)), axis=0)
    if not met.any():
        raise InputError("choice", "none of the trial values meets all the constraints")
    return {c.name: float(np.broadcast_to(trial[c.name], met.shape).flat[met.argmax()]) for c in assignment.choice}


def solved(assignment: Assignment, data: Mapping[str, float]) -> Values:
    """The data with the right answer to each question."""
    values = Values(assignment, data)
    for question in assignment.question:
        values[question.name] = right = float(values.of(question.formula))
        if not np.isfinite(right):
            raise InputError(question.name, "the formula gives no number")
    return values


def check_units(assignment: Assignment) -> None:
    """A unit is never converted, so it must be the library's wherever a value passes as it is."""
    empty, document = laid_out({"kind": "cylindrical", **(assignment.case or {})})
    kind = empty.kind
    units = {part.name: part.unit for part in (*assignment.data, *assignment.choice)}
    pairs = [
        (value[1:].strip(), units[value[1:].strip()], empty.declaration(key).unit)
        for key, value in flattened(empty.layout, document)
        if isinstance(value, str) and value.startswith("=") and value[1:].strip() in units
    ]
    for part in (*assignment.data, *assignment.question, *assignment.constraint):
        for formula in (part.formula, getattr(part, "check", None)):
            study, key = [*(formula or "").split("."), ""][:2]
            if study in STUDIES and re.fullmatch(r"[\w.]+", formula or "") and kind in study_named(study).sheets:
                output = study_named(study).sheets[kind].outputs().get(key)
                pairs += [(formula or "", part.unit, output.unit)] if output else []
        pairs += [(part.unit, part.unit, "°")] if part.unit == "rad" else []
    for name, unit, wanted in pairs:
        if unit and conversion(unit, wanted) != 1:
            raise InputError(name, "units are not converted here: write {wanted}, not {unit}", wanted=wanted, unit=unit)


def _completed(assignment: Assignment, seed: str, handed_out: Mapping[str, float]) -> Values:
    """The data that are not among those handed out, and the answers."""
    drawn = {datum.name: _drawn(datum, seed) for datum in assignment.data if not datum.formula}
    values = Values(assignment, {**drawn, **handed_out})
    for datum in assignment.data:
        if datum.formula and datum.name not in handed_out:
            values[datum.name] = float(f"{values.of(datum.formula):.12g}")
    if not np.isfinite(list(values.values())).all():
        raise InputError("data", "the formula gives no number")
    return solved(assignment, {datum.name: values[datum.name] for datum in assignment.data})


def _checked(values: Values) -> Variant:
    assignment = values.assignment
    for question in assignment.question:
        right, other = values[question.name], float(values.of(question.check or question.formula))
        if not abs(other - right) <= question.allowed_error(right) / 2:
            raise FaultyAssignment(
                question.name, "the formula gives {right}, but its check {other}", right=right, other=other
            )
        for slip in question.slips:
            values.of(slip.formula)  # so that a fault in it shows now, and not when grading
    data = {datum.name: values[datum.name] for datum in assignment.data}
    design = _design(assignment, data) if assignment.choice else {}
    return Variant(data, {question.name: values[question.name] for question in assignment.question} | design)


def _attempt(assignment: Assignment, seed: str) -> Variant:
    values = _completed(assignment, seed, {})
    for requirement in assignment.require:
        if not values.of(requirement.formula):
            raise InputError("require", "{formula} does not hold", formula=requirement.formula)
    return _checked(values)


def solved_again(assignment: Assignment, name: str, seed: int, student: str, earlier: Variant) -> Variant:
    """Under a mended assignment. What the student was shown stays, and so does what was drawn."""
    kept = (d.name for d in assignment.data if d.name in earlier.data and not (d.hidden and d.formula))
    return _checked(_completed(assignment, f"{name}\0{seed}\0{student}", {key: earlier.data[key] for key in kept}))


def variant(assignment: Assignment, name: str, seed: int, student: str) -> Variant:
    """The first draw that is possible, meets the requirements and can be solved."""
    for attempt in range(_MOST_DRAWS):
        try:
            return _attempt(assignment, f"{name}\0{seed}\0{student}\0{attempt}")
        except FaultyAssignment as error:
            raise InputError(name, str(error)) from None
        except InputError as error:
            last = str(error)
    raise InputError(
        name, "none of {count} draws can be set. The last one failed on: {why}", count=_MOST_DRAWS, why=last
    )
