"""Whether a question's formula gives the unit that the question asks for.

A formula works on bare numbers, with conversions such as the 2000 of 2000 * T / d mixed into its constants. Written in
SI units, a sound formula is left with a constant near 1, such as 2 or π. One that is left with 2000 has a wrong unit.
"""

import ast
import contextlib
import math
from typing import NamedTuple

from gearlib.course.assignment import Assignment, Datum
from gearlib.course.formulas import evaluate, parsed
from gearlib.errors import InputError
from gearlib.studies.catalogue import STUDIES
from gearlib.studies.results import study_named
from gearlib.text import quoted, say
from gearlib.units import in_base_units

_DOUBTFUL, _WRONG = 100, 300  # a constant this far from 1; the beam formulas have 48, 64 and 192
_DOUBTFUL_IN_TIME, _NOT_IN_SECONDS = 40, {"rpm", "tr/min", "min", "h"}  # where a factor of 60 is easily lost
_KEEP_THE_UNIT = ("abs", "floor", "round", "min", "max", "next_module")


class _Term(NamedTuple):
    constant: float = 1.0  # in SI units
    powers: tuple[tuple[str, float], ...] = ()
    units: frozenset[str] = frozenset()  # those that went into it; none for a plain number
    root: float = 1.0  # under which a wrong factor would stand

    def times(self, other: "_Term", power: float = 1.0) -> "_Term":
        powers = dict(self.powers)
        for name, own in other.powers:
            powers[name] = powers.get(name, 0.0) + power * own
        kept = tuple(sorted((name, round(own, 2)) for name, own in powers.items() if abs(own) > 0.011))
        root = min(self.root, other.root * min(abs(power), 1.0) if other.units else 1.0)
        return _Term(self.constant * other.constant**power, kept, self.units | other.units, root)


class _Unclear(Exception):
    """A unit that is not known, or a power that varies."""


class _Mixed(Exception):
    """A sum of terms in different units."""


def _of_unit(unit: str) -> _Term:
    if not unit:
        return _Term()
    if not (base := in_base_units(unit)):
        raise _Unclear
    return _Term().times(_Term(1 / base[0], tuple(base[1].items()), frozenset([unit])))


def _distance(constant: float) -> float:
    return max(constant, 1 / constant)


def _sum(terms: list[_Term]) -> _Term:
    """A plain number takes the unit of what it is added to."""
    first, *others = [term for term in terms if term.units] or [_Term()]
    if any(term.powers != first.powers or _distance(term.constant / first.constant) > _WRONG for term in others):
        raise _Mixed
    return first._replace(units=first.units.union(*(term.units for term in others)))


class _Analysis:
    def __init__(self, assignment: Assignment) -> None:
        self._parts = {part.name: part for part in (*assignment.data, *assignment.asked)}
        self._kind = (assignment.case or {}).get("kind", "cylindrical")

    def _named(self, name: str) -> _Term:
        if part := self._parts.get(name):
            if isinstance(part, Datum) and part.hidden and part.formula and not part.unit:  # a mere shorthand
                return self.of(parsed(part.formula))
            return _of_unit(part.unit)
        study, key = [*name.split("."), ""][:2]
        sheet = study_named(study).sheets.get(self._kind) if study in STUDIES else None
        if sheet is None or key not in sheet.outputs():
            raise _Unclear
        return _of_unit(sheet.outputs()[key].unit)

    def of(self, node: ast.expr) -> _Term:
        match node:
            case ast.Constant(value=int() | float() as number):
                return _Term(float(number) or 1.0)
            case ast.Name(id="pi"):
                return _Term(math.pi)
            case ast.Name() | ast.Attribute():
                return self._named(ast.unparse(node))
            case ast.UnaryOp():
                return self.of(node.operand)
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                return _sum([self.of(node.left), self.of(node.right)])
            case ast.BinOp(op=ast.Mult() | ast.Div() as op):
                return self.of(node.left).times(self.of(node.right), 1 if isinstance(op, ast.Mult) else -1)
            case ast.BinOp(op=ast.Pow()):
                return self._power(self.of(node.left), node.right)
            case ast.Call(func=ast.Name(id="sqrt"), args=[inner]):
                return _Term().times(self.of(inner), 0.5)
            case ast.Call(func=ast.Name(id=name), args=args) if name in _KEEP_THE_UNIT:
                return _sum([self.of(arg) for arg in (args[:1] if name == "round" else args)])
            case ast.Call(func=ast.Name(id="asin" | "acos" | "atan" | "ainv")):
                return _of_unit("°")
        return _Term()

    def _power(self, base: _Term, exponent: ast.expr) -> _Term:
        def no_name(_: str) -> float:
            raise _Unclear

        try:
            return _Term().times(base, float(evaluate(ast.unparse(exponent), no_name)))
        except _Unclear:
            if base.powers:
                raise
            return _Term()


def _doubt(analysis: _Analysis, formula: str, unit: str) -> tuple[str, bool]:
    """What is amiss, and whether that is certain."""
    try:
        found, asked = analysis.of(parsed(formula)), _of_unit(unit)
    except _Mixed:
        return say("it adds terms whose units differ"), False
    if not found.units:
        return "", False
    if found.powers != asked.powers:
        return say("it is of another dimension, unless one of its numbers has a unit"), False
    constant = (found.constant / asked.constant) ** (1 / found.root)
    if _distance(constant) < (_DOUBTFUL_IN_TIME if found.units & _NOT_IN_SECONDS else _DOUBTFUL):
        return "", False
    words = say("its result seems far too large") if constant > 1 else say("its result seems far too small")
    return words, _distance(constant) > _WRONG and len(found.units | asked.units) > 1 and found.root == 1


def unit_doubts(assignment: Assignment, may_refuse: bool = True) -> list[str]:
    """A note for each formula that seems not to give its unit; a refusal where that is certain."""
    analysis, notes = _Analysis(assignment), []
    parts = [(q.name, q.formula, q.unit) for q in assignment.question if not q.formula_unit]
    for name, formula, unit in parts:
        with contextlib.suppress(_Unclear, ArithmeticError, RecursionError):
            why, is_certain = _doubt(analysis, formula, unit)
            reason = (
                "from the units of its data, {formula} does not give {unit}: {why}. Mend the formula, or say which "
                "unit it gives with formula_unit, and it is converted"
            )
            error = InputError(name, reason, formula=quoted(formula), unit=unit or say("a plain number"), why=why)
            if is_certain and may_refuse:
                raise error
            notes += [str(error)] * bool(why)
    return notes
