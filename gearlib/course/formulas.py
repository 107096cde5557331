"""The arithmetic of an assignment file.

Only numbers, names, operators and the functions below exist. A general evaluator would let a file that teachers pass
round call the methods of an array, some of which write files.
"""

import ast
import copy
import functools
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from gearlib.errors import InputError
from gearlib.geometry import standard_modules
from gearlib.geometry.involute import arc_inv, inv
from gearlib.probability.distributions import Phi
from gearlib.text import language, quoted

Lookup = Callable[[str], Any]
LONGEST, _DEEPEST = 1000, 100
# Python itself would read m² as the name m2.
_TYPESET = str.maketrans(
    {
        "^": "**",
        "²": "**2",
        "³": "**3",
        "×": "*",
        "·": "*",
        "÷": "/",
        "−": "-",
        "–": "-",
        "≤": "<=",
        "≥": ">=",
        "π": "pi",
    }
)

IN_RADIANS: dict[str, Any] = {"sin": np.sin, "cos": np.cos, "tan": np.tan}
FUNCTIONS: dict[str, Any] = {
    **{name: lambda x, f=f: f(np.radians(x)) for name, f in IN_RADIANS.items()},
    "asin": lambda x: np.degrees(np.arcsin(x)),
    "acos": lambda x: np.degrees(np.arccos(x)),
    "atan": lambda x: np.degrees(np.arctan(x)),
    "inv": lambda x: inv(np.radians(x)),
    "ainv": lambda x: np.degrees(arc_inv(x).rad),
    "sqrt": lambda x: np.sqrt(x),
    "exp": lambda x: np.exp(x),
    "ln": lambda x: np.log(x),
    "log10": lambda x: np.log10(x),
    "abs": lambda x: np.abs(x),
    "floor": lambda x: np.floor(x),
    "round": lambda x, digits=0: np.round(x, int(digits)),
    "min": lambda *x: functools.reduce(np.minimum, x),
    "max": lambda *x: functools.reduce(np.maximum, x),
    "Phi": Phi,
    "next_module": lambda m: np.r_[standard_modules("first"), np.nan][np.searchsorted(standard_modules("first"), m)],
}
_OPERATORS: dict[type, Any] = {
    **{ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply, ast.Div: np.divide, ast.Pow: np.power},
    **{ast.USub: np.negative, ast.Lt: np.less, ast.LtE: np.less_equal, ast.Gt: np.greater, ast.GtE: np.greater_equal},
}


@functools.cache
def parsed(formula: str) -> ast.expr:
    try:
        tree = ast.parse(" ".join(formula[:LONGEST].translate(_TYPESET).split()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError("", "{formula} is not a formula", formula=quoted(formula)) from None
    level, depth = [tree], 0
    while level := [child for node in level for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)]:
        if (depth := depth + 1) > _DEEPEST:
            reason = "the formula {formula} has over {most} steps in a row. Give its parts names, as hidden data"
            raise InputError("", reason, formula=quoted(formula), most=_DEEPEST)
    return tree


def check_syntax(formula: str, file: str) -> None:
    try:
        parsed(formula)
    except InputError as error:
        raise InputError(file, error.reason) from None


@np.errstate(all="ignore")
def evaluate(formula: str, lookup: Lookup, functions: Mapping[str, Any] = FUNCTIONS) -> Any:
    """Angles are in degrees. `lookup` gives the value of a name, which may be dotted."""

    def value(node: ast.expr) -> Any:
        match node:
            case ast.Constant(value=int() | float() as number):
                return np.float64(number)
            case ast.Name(id="pi"):
                return np.pi
            case ast.Name() | ast.Attribute():
                return lookup(ast.unparse(node))
            case ast.UnaryOp(op=op) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](value(node.operand))
            case ast.BinOp(op=op) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](value(node.left), value(node.right))
            case ast.Compare(ops=[comparison]) if type(comparison) in _OPERATORS:
                return _OPERATORS[type(comparison)](value(node.left), value(node.comparators[0]))
            case ast.Call(func=ast.Name(id=name), keywords=[]) if name in functions:
                return functions[name](*map(value, node.args))
        raise TypeError

    try:
        return value(parsed(formula))
    except (TypeError, ValueError, OverflowError, RecursionError) as error:
        if isinstance(error, InputError):
            raise
        reason = "{formula} is not a formula of numbers, names, + - * / ^, one comparison and {functions}"
        raise InputError("", reason, formula=quoted(formula), functions=", ".join(FUNCTIONS)) from None


def written(formula: str, lookup: Lookup | None = None) -> str:
    """The formula for a reader, with their decimal mark; given a `lookup`, with each name's value in its place."""

    class Numbers(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.expr:
            return node if node.id in (*FUNCTIONS, "pi") else self.visit_Attribute(node)

        def visit_Constant(self, node: ast.Constant) -> ast.expr:
            return ast.Name(f"{node.value!r}".removesuffix(".0"))

        def visit_Attribute(self, node: ast.expr) -> ast.expr:
            if lookup is None:
                return node
            text = f"{lookup(ast.unparse(node)):.8g}"
            return ast.Name(f"({text})" if text.startswith("-") else text)

    text = ast.unparse(Numbers().visit(copy.deepcopy(parsed(formula)))).replace(" ** ", "^").replace("*", "×")
    return text if language() == "en" else re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(",", " ;"))
