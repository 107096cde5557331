"""The notebook that a student gets, and the same with its worked solution."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from typing import Any

from gearlib.course.assignment import FORMAT, Assignment, Quantity, Question
from gearlib.course.formulas import with_numbers
from gearlib.course.roster import Student
from gearlib.course.variants import Values, Variant
from gearlib.display.markdown import code_block, literal, table
from gearlib.text import language, say, short_number, translated

_HOW = (
    "Work in new cells, and replace the dots of each answer by a number, a variable, or a text with its unit such as "
    '`"12,5 mm"`. Run every cell, the last one too, and save the notebook before you hand it in.'
)


def prose(text: str) -> str:
    return "\n\n".join(
        translated(" ".join(paragraph.split())) if language() != "en" else paragraph
        for paragraph in text.strip().split("\n\n")
    )


def shown_data(assignment: Assignment, data: Mapping[str, float]) -> dict[str, float]:
    return {datum.name: data[datum.name] for datum in assignment.data if not datum.hidden}


def mark_of(name: str, assignment: Assignment, data: Mapping[str, float]) -> str:
    """Tells this handout from one with other data. It is made only of what the student sees."""
    return hashlib.sha256(json.dumps([name, shown_data(assignment, data)]).encode()).hexdigest()[:16]


def _points(points: float) -> str:
    return say("{points} pt", points=float(points))


def _tolerance(question: Question) -> str:
    if question.absolute:
        return f"± {short_number(question.absolute)} {question.unit}".strip()
    return f"± {short_number(question.tolerance)} %"


def _constraints(assignment: Assignment, values: Values, solved: bool) -> str:
    rows = [
        (
            prose(c.text) + (f" ({say('essential')})" if c.essential else ""),
            values.limit_text(c),
            _points(c.points),
            *([short_number(float(values.of(c.formula)))] if solved else []),
        )
        for c in assignment.constraint
    ]
    headers = (say("Constraint"), say("Required"), say("Points"), *([say("Value")] if solved else []))
    note = say("Your own design is rated. If it breaks an essential constraint, it earns no points.")
    return f"## {say('Your design')}\n\n{note}\n\n" + table(headers, rows, "l40" + " r12" * (len(headers) - 1))


def _cells(assignment: Assignment, student: Student, variant: Variant, solved: bool) -> Iterator[tuple[str, str]]:
    data = shown_data(assignment, variant.data)
    values = Values(assignment, variant.data | variant.solution)

    def answer(part: Quantity) -> tuple[str, str]:
        value = f"{variant.solution[part.name]:.7g}" if solved else "..."
        return "code", f'sheet.answer("{part.name}", {value})' + (
            f"  # {' '.join(part.unit.split())}" if part.unit else ""
        )

    title = prose(assignment.title) + (f" ({say('worked solution')})" if solved else "")
    yield (
        "markdown",
        f"# {title}\n\n**{literal(student.name) or '–'}** ({literal(student.id)})\n\n{prose(assignment.statement)}",
    )
    rows = [
        (prose(d.text), f"`{d.name}`", short_number(data[d.name], 8), d.unit) for d in assignment.data if not d.hidden
    ]
    given = table((say("Your data"), say("Variable"), say("Value"), say("Unit")), rows, "l40 l10 r12 l8")
    yield "markdown", f"{given}\n\n{say(_HOW)}"
    lines = ["import gearlib", "from gearlib.course import AnswerSheet", "", f"gearlib.set_language({language()!r})"]
    lines += [f"sheet = AnswerSheet({ {part.name: part.unit for part in assignment.asked}!r})"]
    yield "code", "\n".join(lines + [f"{name} = {value:.12g}" for name, value in data.items()])
    for number, question in enumerate(assignment.question, 1):
        text = f"**{number}.** {prose(question.text)} ({_points(question.points)}, {_tolerance(question)})"
        if solved:
            steps = (
                question.formula,
                with_numbers(question.formula, values.__getitem__),
                f"{values[question.name]:.6g} {question.unit}",
            )
            text += f"\n\n{prose(question.method)}\n\n" + code_block(f"{question.name} = " + "\n    = ".join(steps))
        yield "markdown", text
        yield answer(question)
    if assignment.choice:
        yield "markdown", _constraints(assignment, values, solved)
    for choice in assignment.choice:
        allowed = f" ({' ; '.join(map(short_number, choice.among))})" if choice.among else ""
        yield "markdown", prose(choice.text) + allowed
        yield answer(choice)
    yield "markdown", "## " + say("Before you hand in")
    yield "code", "sheet.check()"


def notebook(name: str, assignment: Assignment, student: Student, variant: Variant, solved: bool = False) -> bytes:
    """Written as plain JSON, since its bytes must not depend on the version of nbformat."""
    unrun: dict[str, Any] = {"execution_count": None, "outputs": []}
    cells = [
        {"cell_type": kind, "id": f"cell-{n}", "metadata": {}, "source": source} | (unrun if kind == "code" else {})
        for n, (kind, source) in enumerate(_cells(assignment, student, variant, solved))
    ]
    metadata: dict[str, dict[str, Any]] = {
        "gearlib": {
            "format": FORMAT,
            "assignment": name,
            "id": student.id,
            "mark": mark_of(name, assignment, variant.data),
        },
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    }
    metadata["gearlib"] |= {"solution": True} if solved else {}
    document = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return (json.dumps(document, indent=1, ensure_ascii=False) + "\n").encode()
