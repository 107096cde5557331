"""How a result is declared. Tables, reports and JSON all read this."""

import copy
import functools
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from gearlib.errors import Finding, Findings, InputError
from gearlib.inputs import Input, did_you_mean
from gearlib.numerics import PerGear, anywhere, is_array
from gearlib.text import say

T = TypeVar("T")


@dataclass(eq=False)
class Output(Generic[T]):
    """One result: a LaTeX symbol, a unit, a label, and the formula and source that a report prints.

    With `enter`, a range, the user may give the value in place of its formula. `echo` is the case key of an input
    that is repeated among the results; `{gear}` in it stands for each gear. `names` turns whole numbers into words.
    """

    symbol: str
    unit: str
    label: str
    formula: str | Callable[[Any], str] = ""
    source: str | Callable[[Any], str] = ""
    enter: tuple[float, float] | None = None
    per_gear: bool = False
    echo: str = ""
    names: tuple[str, ...] = ()
    whole: bool = False
    digits: int = 0  # significant ones to print, where the usual would claim too much
    listing: bool = False  # rows of a table, or a dictionary, which has a view of its own
    in_terminal: bool = True  # a listing that nests is left to the JSON
    key: str = field(default="", init=False)

    def __set_name__(self, owner: type, key: str) -> None:
        self.key = key

    def __set__(self, sheet: "Sheet", computed: T) -> None:
        # The one place where an entered value replaces a formula, so everything downstream uses it.
        sheet._values[self.key] = sheet.entered.get(self.key, computed)

    @overload
    def __get__(self, sheet: None, owner: type) -> Self: ...
    @overload
    def __get__(self, sheet: "Sheet", owner: type) -> T: ...
    def __get__(self, sheet: "Sheet | None", owner: type) -> Any:
        if sheet is None:
            return self
        try:
            value = sheet._values[self.key]
        except KeyError:
            raise AttributeError(
                f"{self.key} was not computed: this case lacks its inputs or has no use for it"
            ) from None
        if sheet._blank is None and not self.names:
            return value
        if type(value) is PerGear:
            return PerGear(self._shown(value[0], sheet._blank), self._shown(value[1], sheet._blank))
        return self._shown(value, sheet._blank)

    def _shown(self, value: Any, blank: Any) -> Any:
        if self.names:
            words = np.array(self.names)[np.asarray(value, dtype=int)]
            return np.where(blank == 0, words, "") if blank is not None else words if words.ndim else str(words)
        if np.asarray(value).dtype == bool:
            return value & (blank == 0)
        return value + blank if isinstance(value, int | float | np.ndarray | np.number) else value


def listing(label: str, in_terminal: bool = True) -> Output[Any]:
    return Output("", "", label, listing=True, in_terminal=in_terminal)


class Check(NamedTuple):
    """A design check of one design: `value` must reach `limit`, or with `at_most` stay under it.

    A check with a `why` has no number: a condition of the method is not met, and `why` says which.
    """

    label: str
    symbol: str
    value: float
    limit: float
    at_most: bool = False
    unit: str = ""
    mode: str = ""  # a failure mode that only some cases of the study cover
    why: str = ""

    @classmethod
    def of(cls, failure: Finding) -> "Check":
        met: Any = np.logical_not(failure.where)
        return cls(failure.code, "", met, True, why=failure.message)

    @property
    def met(self) -> Any:
        """Element by element, for an array of designs."""
        return self.value <= self.limit if self.at_most else self.value >= self.limit

    @property
    def passed(self) -> bool:
        return bool(self.met)

    def to_dict(self) -> dict[str, Any]:
        """Plain values for JSON."""
        numbers = {"value": self.value, "at_most" if self.at_most else "at_least": self.limit}
        found = {"name": say(self.label), "passed": self.met} | ({"why": self.why} if self.why else numbers)
        return {key: _plain(value, False) for key, value in found.items()}


class Sheet:
    """The results of one calculation, each an attribute named by its symbol.

    Subclasses declare `Output`s. Each base class is one section of the report, titled by its docstring's first line.
    """

    MEMBERS: tuple[str, ...] = ("pinion", "wheel")  # the tables that a pair of values belongs to
    HEADLINES: ClassVar[tuple[str, ...]] = ()  # the results for a report's first page

    def __init__(self, findings: Findings | None = None, entered: Mapping[str, Any] | None = None) -> None:
        self.findings = findings or Findings()
        self.entered = entered or {}
        self._values: dict[str, Any] = {}
        self._blank: Any = None

    @classmethod
    @functools.cache
    def outputs(cls) -> Mapping[str, Output[Any]]:
        sections = (*cls.__mro__[1:], cls)
        return {key: output for base in sections for key, output in vars(base).items() if isinstance(output, Output)}

    @classmethod
    @functools.cache
    def enterable(cls) -> Mapping[str, Input]:
        """The results that may be given in place of their formulas, declared as inputs."""
        return {
            key: Input("per_gear" if o.per_gear else "number", o.label, o.unit, *o.enter, symbol=o.symbol)
            for key, o in cls.outputs().items()
            if o.enter
        }

    @classmethod
    def checked_entries(cls, table: str, entries: Mapping[str, Any], findings: Findings) -> dict[str, Any]:
        enterable = cls.enterable()
        for key in entries.keys() - enterable.keys():
            raise InputError(f"{table}.{key}", say("no such value can be entered") + did_you_mean(key, enterable))
        return {key: enterable[key].checked(f"{table}.{key}", value, findings) for key, value in entries.items()}

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def finished(self) -> Self:
        """From here on, refused elements read as NaN."""
        self._blank = np.where(self.findings.refused, np.nan, 0.0) if self.findings.refusals else None
        return self

    def unfinished(self) -> Self:
        """A copy for a later calculation to build on, without the cost of blanking refused elements."""
        twin = copy.copy(self)
        twin._values, twin._blank = dict(self._values), None
        return twin

    @property
    def shape(self) -> tuple[int, ...]:
        """() for one design, else the shape to which the inputs broadcast."""
        parts = [part for v in self._values.values() for part in (v if type(v) is PerGear else (v,)) if is_array(part)]
        return np.broadcast_shapes(np.shape(self._blank), *{part.shape for part in parts})

    @property
    def warnings(self) -> list[Finding]:
        if self._blank is None:
            return list(self.findings.warnings)
        narrowed = (replace(warning, where=warning.where & (self._blank == 0)) for warning in self.findings.warnings)
        return [warning for warning in narrowed if anywhere(warning.where)]

    @property
    def reasons(self) -> NDArray[np.object_]:
        """Why each element of an array is NaN; an empty text where it was computed."""
        return self.findings.reasons(self.shape)

    def safeties(self) -> list[Check]:
        """The checks that compare a result with its limit."""
        return []

    def checks(self) -> list[Check]:
        """Every design check: the safeties, then any condition of the method that is not met."""
        return self.safeties() + [Check.of(failure) for failure in self.findings.failures]

    def to_dict(self) -> dict[str, Any]:
        """Plain values for JSON. A per-gear value is [pinion, wheel]; an unlimited or refused one is None."""
        return {key: _plain(getattr(self, key), output.whole) for key, output in self.outputs().items() if key in self}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self._values)} results, {len(self.warnings)} warnings>"


def _plain(value: Any, whole: bool) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, tuple | list):
        return [_plain(part, whole) for part in value]
    if isinstance(value, dict):
        return {key: _plain(part, whole) for key, part in value.items()}
    if isinstance(value, float):
        return None if not math.isfinite(value) else int(value) if whole else value
    return value
