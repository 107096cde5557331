"""An assignment as its file describes it."""

import keyword
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

from gearlib.course.formulas import FUNCTIONS, LONGEST, check_syntax
from gearlib.errors import Findings, InputError
from gearlib.files import bundled, file_errors, read_bytes
from gearlib.inputs import Table, did_you_mean, flag, number, rows, text
from gearlib.numerics import Num
from gearlib.text import quoted, say
from gearlib.typed import refuse_lost_backslashes, toml_document, typed_text
from gearlib.units import conversion, parse_quantity

T = TypeVar("T", bound=Table)
FORMAT = 1
_TAKEN = {*FUNCTIONS, "pi", "sheet"} - {"log10"}  # which a file of format 1 may use as a name


def _any(label: str, **details: Any) -> Any:
    return number(label, "", -1e15, 1e15, default=None, **details)


def _share(label: str, default: float) -> Any:
    return number(label, "", 0, 1, default=default)


class Quantity(Table):
    name: str = text("name")
    unit: str = text("unit", default="")
    text: str = text("text", default="")


class Datum(Quantity):
    ONE_OF = (("among", "span", "formula"),)

    among: Any = _any("among", form="list")
    span: Any = _any("span", form="range")
    step: Num = number("step", "", 1e-9, 1e9, default=1.0)
    formula: str | None = text("formula", default=None)
    hidden: bool = flag("hidden")


class Slip(Table):
    formula: str = text("formula")
    feedback: str = text("feedback")


class Question(Quantity):
    formula: str = text("formula")
    check: str | None = text("check", default=None)
    formula_unit: str = text("formula_unit", default="")
    method: str = text("method", default="")
    hint: str = text("hint", default="")
    points: Num = number("points", "", 0, 1000, default=1.0)
    tolerance: Num = number("tolerance", "%", 0, 100, default=0.5)
    absolute: Num = number("absolute", "", 0, 1e9, default=0.0)
    slips: Any = rows("slips", Slip)

    def allowed_error(self, right: float) -> float:
        return float(max(abs(right) * self.tolerance / 100, self.absolute))


class Choice(Quantity):
    """A value of an open design. `among` binds the student; `trials` or `formula` only find the worked solution."""

    ONE_OF = (("among", "trials", "formula"),)

    among: Any = _any("among", form="list")
    trials: Any = _any("trials", form="list")
    formula: str | None = text("formula", default=None)


class Constraint(Table):
    ONE_OF = (("least", "most"),)

    formula: str = text("formula")
    least: str | None = text("least", default=None)
    most: str | None = text("most", default=None)
    unit: str = text("unit", default="")
    points: Num = number("points", "", 0, 1000, default=1.0)
    essential: bool = flag("essential")
    text: str = text("text")


class Requirement(Table):
    formula: str = text("formula")


class Assignment(Table):
    format: Num = number("format", "", FORMAT, FORMAT, whole=True)
    title: str = text("title")
    statement: str = text("statement")
    carried_credit: Num = _share("carried_credit", 1.0)
    slip_credit: Num = _share("slip_credit", 0.25)
    near_credit: Num = _share("near_credit", 0.5)
    data: Any = rows("data", Datum, required=True)
    require: Any = rows("require", Requirement)
    question: Any = rows("question", Question)
    choice: Any = rows("choice", Choice)
    constraint: Any = rows("constraint", Constraint)
    case: Any = None

    @property
    def asked(self) -> tuple[Quantity, ...]:
        return (*self.question, *self.choice)

    @property
    def points(self) -> float:
        return float(sum(part.points for part in (*self.question, *self.constraint)))


def _built(table: type[T], given: Any, prefix: str) -> T:
    declared = table.declarations()
    if not isinstance(given, Mapping):
        raise InputError(prefix.rstrip("."), "this must be a table of keys")
    table.check_keys(given, prefix)
    values: dict[str, Any] = {key: () for key, entry in declared.items() if entry.row}
    for key, value in given.items():
        if row := declared[key].row:
            listed = value if isinstance(value, list) else [value]
            listed = [{"formula": one} if row is Requirement and isinstance(one, str) else one for one in listed]
            value = tuple(_built(row, one, f"{prefix}{key}[{n}].") for n, one in enumerate(listed, 1))
        elif declared[key].is_numeric:
            parts = [
                parse_quantity(prefix + key, one, declared[key].unit) if isinstance(one, str) else one
                for one in (value if isinstance(value, list) else [value])
            ]
            value = parts if isinstance(value, list) else parts[0]
        values[key] = repr(value) if key in ("formula", "least", "most") and type(value) in (int, float) else value
    return table(**values)


def _convert(question: Question) -> None:
    """Bring its formulas from the unit that they give to the one that is asked for."""
    given, asked = question.formula_unit, question.unit
    factor = conversion(given, asked) if given else 1.0
    if factor is None:
        raise InputError(question.name, "{given} cannot be converted to {asked}", given=given, asked=asked or "1")
    for part, key in ((question, "formula"), (question, "check"), *((slip, "formula") for slip in question.slips)):
        if factor != 1 and (formula := getattr(part, key)):
            vars(part)[key] = f"{factor:.12g} * ({formula})"


def parse_assignment(source: str, file: str) -> Assignment:
    try:
        document = toml_document(source, "")
        case = document.pop("case", None)
        assignment = _built(Assignment, document, "").checked("assignment", Findings())
        names = [part.name for part in (*assignment.data, *assignment.asked)]
        for name in names:
            if not re.fullmatch("[A-Za-z]\\w*", name, re.ASCII) or keyword.iskeyword(name) or name in _TAKEN:
                raise InputError(quoted(name), "a name is a letter, then letters, digits or _, and no function's name")
            if names.count(name) > 1:
                raise InputError(name, "this name is there twice")
        if not assignment.points or bool(assignment.choice) != bool(assignment.constraint):
            raise InputError("", "give questions, or choices with constraints, and some points")
        for question in assignment.question:
            _convert(question)
        if not isinstance(case, dict | None):
            raise InputError("case", "this must be a table of keys")
    except (InputError, RecursionError) as error:
        raise InputError(file, str(error).removeprefix("assignment.")) from None
    vars(assignment)["case"] = case
    return assignment


def _formulas(part: Any) -> Iterator[str]:
    if isinstance(part, Table):
        for key, value in vars(part).items():
            yield from [value] if key in ("formula", "check", "least", "most") and value else _formulas(value)
    elif isinstance(part, Mapping | tuple):
        for value in part.values() if isinstance(part, Mapping) else part:
            yield from [value[1:]] if isinstance(value, str) and value.startswith("=") else _formulas(value)


def proofread(assignment: Assignment, source: str, file: str) -> list[str]:
    """Before it is handed out: refuse what would reach the students garbled, and tell what may. A key is not held to
    it.
    """
    refuse_lost_backslashes(source, file)
    note = (
        "In {formula}, the comma of {digits} separates two values. A decimal number takes a point; else put a "
        "space after the comma."
    )
    lists = (found[0] for found in re.finditer(r"\[[-\d.,\s]{1,500}\]", source) if ", " in found[0])
    notes = [say(note, formula=quoted(one), digits=comma[0]) for one in lists if (comma := re.search(r"\d+,\d+", one))]
    for formula in _formulas(assignment):
        if len(formula) > LONGEST:
            reason = "the formula {formula} has over {most} characters. Give its parts names, as hidden data"
            raise InputError(file, reason, formula=quoted(formula), most=LONGEST)
        check_syntax(formula, file)
        if comma := re.search(r"(?<![\w.])\d+,\d+", formula):
            notes.append(say(note, formula=quoted(formula), digits=comma[0]))
    return notes


def shipped_assignments() -> dict[str, Path]:
    return {path.stem: path for path in sorted((bundled("data") / "assignments").glob("*.toml"))}


def assignment_file(name: str | Path) -> Path:
    shipped = shipped_assignments()
    with file_errors(name, "read"):
        path = Path(name) if Path(name).is_file() else shipped.get(str(name))
    if path is None:
        reason = say("no such file or shipped assignment. Shipped: {names}", names=", ".join(shipped))
        raise InputError(str(name), reason + did_you_mean(str(name), shipped))
    return path


def assignment_source(name: str | Path) -> tuple[str, str]:
    """The name and the text of an assignment file, or of a shipped assignment."""
    path = assignment_file(name)
    return path.stem, typed_text(read_bytes(path, 1), str(path))
