"""The points for one student's answers, each with its reason."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from gearlib.course.answers import readings
from gearlib.course.assignment import Assignment, Question
from gearlib.course.formulas import FUNCTIONS, IN_RADIANS, evaluate
from gearlib.course.handouts import prose
from gearlib.course.variants import Values, solved
from gearlib.errors import InputError
from gearlib.text import quoted, say, short_number

_NEAR = 3  # tolerances


class Mark(NamedTuple):
    name: str
    text: str
    given: str
    expected: str
    points: float
    out_of: float
    feedback: str
    passed: bool


def _matches(question: Question, value: float, expected: float, slack: float = 1) -> bool:
    allowed = max(question.allowed_error(expected), 1e-9 * abs(expected))
    return math.isfinite(expected) and bool(abs(value - expected) <= slack * allowed)


def _slips(question: Question, known: Mapping[str, float], right: Values) -> Iterator[tuple[float, str]]:
    """What each classic slip would give from these earlier values."""

    def result(formula: str = question.formula, radians: bool = False, /, **changed: float) -> float:
        numbers = {**known, **changed}
        functions = FUNCTIONS | IN_RADIANS if radians else FUNCTIONS
        return float(evaluate(formula, lambda name: numbers[name] if name in numbers else right[name], functions))

    plain = result()
    yield from ((result(slip.formula), prose(slip.feedback)) for slip in question.slips)
    yield result(question.formula, True), say("An angle in degrees was taken for radians.")
    if question.unit == "°":
        yield math.radians(plain), say("This is in radians; degrees are asked for.")
    if "m_n" in known and ("m_t" in known or question.name == "m_t"):
        mixed = say("The normal and the transverse module are mixed up.")
        yield known["m_n"] if question.name == "m_t" else result(m_t=known["m_n"]), mixed
        yield result(m_n=known.get("m_t", known["m_n"])), mixed
    radius = say("A radius and a diameter are mixed up.")
    diameters = [name for name in known if name == "d" or name.startswith("d_")]
    for factor in (0.5, 2):
        yield result(**{name: factor * known[name] for name in diameters}), radius
    if question.name.partition("_")[0] in ("d", "r") and question.unit == "mm":
        yield plain * (0.5 if question.name[0] == "d" else 2), radius
    for factor in (1e3, 1e-3):
        yield plain * factor, say("This is out by a factor of 1000: look at the units.")
    if not question.unit:
        yield 100 * plain, say("This is in per cent; a fraction is asked for.")
    yield -plain, say("The sign is wrong.")


def _credit(question: Question, value: float, right: Values, own: Mapping[str, float]) -> tuple[float, str]:
    assignment, expected = right.assignment, right[question.name]
    if _matches(question, value, expected):
        return 1.0, say("Right.")
    carried = float(evaluate(question.formula, lambda name: own[name] if name in own else right[name]))
    if value and _matches(question, value, carried):
        return assignment.carried_credit, say("This follows rightly from an earlier answer that is off.")
    for known in (own, {name: right[name] for name in own}):
        for slipped, feedback in _slips(question, known, right):
            if value and _matches(question, value, slipped) and not _matches(question, slipped, expected):
                return assignment.slip_credit, feedback
    if _matches(question, value, expected, _NEAR):
        return assignment.near_credit, say("Near, but outside the tolerance. Keep more digits on the way.")
    return 0.0, say("Wrong.")


def _readings(name: str, unit: str, answers: Mapping[str, str]) -> list[float]:
    if not answers.get(name):
        raise InputError(name, "the cell was not run" if name in answers else "no answer")
    return readings(name, answers[name], unit)


def _question_marks(assignment: Assignment, data: Mapping[str, float], answers: Mapping[str, str]) -> Iterator[Mark]:
    right, own = solved(assignment, data), dict(data)
    for q in assignment.question:
        try:
            judged = [(*_credit(q, value, right, own), value) for value in _readings(q.name, q.unit, answers)]
            credit, feedback, own[q.name] = max(judged, key=lambda entry: entry[0])
        except InputError as error:
            credit, feedback, own[q.name] = 0.0, str(error), right[q.name]
        expected = f"{short_number(right[q.name])} {q.unit}"
        points, given = credit * q.points, answers.get(q.name, "")
        yield Mark(q.name, prose(q.text), given, expected, points, q.points, feedback, points == q.points > 0)


def _design_marks(assignment: Assignment, data: Mapping[str, float], answers: Mapping[str, str]) -> Iterator[Mark]:
    design, found, veto = Values(assignment, data), {}, ""
    try:
        for choice in assignment.choice:
            design[choice.name] = _readings(choice.name, choice.unit, answers)[0]
            if choice.among and not any(math.isclose(design[choice.name], allowed) for allowed in choice.among):
                raise InputError(
                    choice.name, "{value} is not among the values allowed", value=quoted(answers[choice.name])
                )
        found = {c: (float(design.of(c.formula)), bool(design.meets(c))) for c in assignment.constraint}
        if any(c.essential and not met for c, (_, met) in found.items()):
            veto = say("An essential constraint is broken.")
    except InputError as error:
        veto = say("The design cannot be rated. {why}", why=str(error))
    for number, c in enumerate(assignment.constraint, 1):
        value, met = found.get(c, (None, False))
        given = "" if value is None else f"{short_number(value)} {c.unit}"
        feedback = say("Not met.") if found and not met else veto or say("Met.")
        passed = met and not veto
        try:
            limit = design.limit_text(c)
        except InputError:  # it depends on a design that is missing or impossible
            limit = ""
        yield Mark(f"constraint {number}", prose(c.text), given, limit, c.points * passed, c.points, feedback, passed)


def marks(assignment: Assignment, data: Mapping[str, float], answers: Mapping[str, str]) -> list[Mark]:
    return [*_question_marks(assignment, data, answers), *_design_marks(assignment, data, answers)]
