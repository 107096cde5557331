"""The notebook that a student gets, and the same with its worked solution."""

import base64
import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from gearlib.course.assignment import FORMAT, Assignment, Choice, Quantity, Question
from gearlib.course.formulas import written
from gearlib.course.illustrations import with_pictures
from gearlib.course.roster import Student
from gearlib.course.variants import Values, Variant
from gearlib.display.markdown import code_block, literal, table
from gearlib.text import language, say, short_number, translated, unit_text

_HOW = (
    "Work in new cells, and replace the dots of each answer by a number, a variable, or a text with its unit such as "
    '`"12,5 mm"`. Before you hand it in, restart the kernel, run all cells, and save.'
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


def with_unit(value: float, unit: str, digits: int = 5) -> str:
    return f"{short_number(value, digits)}{' ' * (unit != '°')}{unit_text(unit)}".strip()


def working(question: Question, values: Values) -> str:
    """The formula, the same with its numbers, and the result. Data have the handout's digits, and answers five."""

    def number(name: str) -> float:
        is_a_datum = any(datum.name == name for datum in values.assignment.data)
        return float(values[name] if is_a_datum else short_number(float(values[name])).replace(",", "."))

    steps = (
        written(question.formula),
        written(question.formula, number),
        with_unit(values[question.name], question.unit),
    )
    return f"{question.name} = " + f"\n{' ' * len(question.name)} = ".join(steps)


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


def _opening(assignment: Assignment, student: Student, variant: Variant, solved: bool) -> tuple[str, str]:
    """The title with the statement, and the table of data."""
    title = " ".join(prose(assignment.title).split()) + (f" ({say('worked solution')})" if solved else "")
    rows = [
        (prose(d.text), f"`{d.name}`", short_number(variant.data[d.name], 8), d.unit)
        for d in assignment.data
        if not d.hidden
    ]
    return (
        f"# {title}\n\n**{literal(student.name) or '–'}** ({literal(student.id)})\n\n{prose(assignment.statement)}",
        table((say("Your data"), say("Variable"), say("Value"), say("Unit")), rows, "l40 l10 r12 l8"),
    )


def _question(number: int, question: Question) -> str:
    first, *rest = prose(question.text).split("\n\n")
    return "\n\n".join([f"**{number}.** {first} ({_points(question.points)}, {_tolerance(question)})", *rest])


def _choice(choice: Choice) -> str:
    return prose(choice.text) + (f" ({' ; '.join(map(short_number, choice.among))})" if choice.among else "")


def _cells(assignment: Assignment, student: Student, variant: Variant, solved: bool) -> Iterator[tuple[str, str]]:
    values = Values(assignment, variant.data | variant.solution)

    def answer(part: Quantity) -> tuple[str, str]:
        value = f"{variant.solution[part.name]:.7g}" if solved else "..."
        return "code", f'sheet.answer("{part.name}", {value})' + f"  # {' '.join(part.unit.split())}" * bool(part.unit)

    statement, given = _opening(assignment, student, variant, solved)
    yield "markdown", statement
    yield "markdown", f"{given}\n\n{say(_HOW)}"
    lines = ["import gearlib", "from gearlib.course import AnswerSheet", "", f"gearlib.set_language({language()!r})"]
    lines += [f"sheet = AnswerSheet({ {part.name: part.unit for part in assignment.asked}!r})"]
    lines += [f"{name} = {value:.12g}" for name, value in shown_data(assignment, variant.data).items()]
    yield "code", "\n".join(lines)
    for number, question in enumerate(assignment.question, 1):
        text = _question(number, question)
        if question.hint:
            text += f"\n\n<details><summary>{say('Hint')}</summary>\n\n{prose(question.hint)}\n\n</details>"
        if solved:
            text += f"\n\n{prose(question.method)}\n\n{code_block(working(question, values))}"
        yield "markdown", text
        yield answer(question)
    if assignment.choice:
        yield "markdown", _constraints(assignment, values, solved)
    for choice in assignment.choice:
        yield "markdown", _choice(choice)
        yield answer(choice)
    yield "markdown", "## " + say("Before you hand in")
    yield "code", "sheet.check()"


def notebook(
    name: str,
    assignment: Assignment,
    student: Student,
    variant: Variant,
    solved: bool = False,
    pictures: Mapping[str, str] | None = None,
) -> bytes:
    """Written as plain JSON, since its bytes must not depend on the version of nbformat."""
    unrun: dict[str, Any] = {"execution_count": None, "outputs": []}
    cells = [
        {"cell_type": kind, "id": f"cell-{n}", "metadata": {}, "source": source}
        | (unrun if kind == "code" else {"source": with_pictures(source, pictures or {})})
        for n, (kind, source) in enumerate(_cells(assignment, student, variant, solved))
    ]
    stamp = {"format": FORMAT, "assignment": name, "id": student.id, "mark": mark_of(name, assignment, variant.data)}
    metadata = {
        "gearlib": stamp | ({"solution": True} if solved else {}),
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    }
    document = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return (json.dumps(document, indent=1, ensure_ascii=False) + "\n").encode()


def _on_paper(assignment: Assignment, student: Student, variant: Variant) -> Iterator[str]:
    def blank(part: Quantity) -> str:
        return f"`{part.name}` = {literal('_' * 24)} {literal(unit_text(part.unit))}"

    yield from _opening(assignment, student, variant, False)
    for number, question in enumerate(assignment.question, 1):
        yield from (_question(number, question), blank(question))
    if assignment.choice:
        yield _constraints(assignment, Values(assignment, variant.data | variant.solution), False)
    for choice in assignment.choice:
        yield from (_choice(choice), blank(choice))
    if hints := [f"**{n}.** {prose(q.hint)}" for n, q in enumerate(assignment.question, 1) if q.hint]:
        yield from ("## " + say("Hints"), *hints)


def printable(
    assignment: Assignment, students: Iterable[tuple[Student, Variant]], pictures: Mapping[str, str]
) -> bytes:
    """One PDF, in which each student's handout starts a page."""
    from gearlib.reports.documents import handouts_pdf

    names = {
        name: f"picture-{n}.{'png' if 'png' in address[:16] else 'jpg'}"
        for n, (name, address) in enumerate(pictures.items())
    }
    files = {names[name]: base64.b64decode(address.partition(",")[2]) for name, address in pictures.items()}
    sheets = ("\n\n".join(_on_paper(assignment, *one)) for one in students)
    return handouts_pdf([with_pictures(sheet, names, others_stay=False) for sheet in sheets], files)
