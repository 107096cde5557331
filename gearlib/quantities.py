"""How a result is declared. Tables, reports and JSON all read this."""

import copy
import functools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from gearlib.checks import Check, all_met, verdict_of
from gearlib.customary import shown_unit, shown_value
from gearlib.errors import Finding, Findings, InputError
from gearlib.inputs import Input, did_you_mean
from gearlib.numerics import PerGear, anywhere, is_array, plain
from gearlib.summary import Summarised, Summary
from gearlib.text import number_text, say, short_number, typeset, unit_text, with_section

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")
_DECIMALS = {"mm": 3, "in": 4, "°": 3}  # sizes are exact, and go on drawings
_DIGITS = {"P_f": 2, "life": 2, "U_H": 2, "U_F": 2, "N_LI": 2}  # a per cent of stress changes these by a tenth or more
_CEILINGS = ("T_permissible", "T_max", "T_best")
_BESIDE_HEADLINES = ("S_H", "S_F", "S_W", "K_v", "K_Hbeta", "K_Halpha")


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

    @property
    def shown_unit(self) -> str:
        return shown_unit(self.unit, self.label)

    def text(self, value: Any) -> str:
        """A value of this result, in the unit that is shown, with no more digits than it deserves."""
        if isinstance(value, tuple):
            texts = list(map(self.text, value))
            return texts[0] if len(set(texts)) == 1 and isinstance(value[0], str) else " / ".join(texts)
        if is_array(value):
            known = np.unique(value[value == value])
            return " … ".join(dict.fromkeys(map(self.text, known[[0, -1]].tolist()))) if known.size else "–"
        if value is None or value != value:
            return "–"
        if isinstance(value, bool | np.bool_):
            return say("yes") if value else say("no")
        if isinstance(value, str):
            return say(value) if self.names else value
        if value == np.inf:
            return say("unlimited")
        return typeset(self._number(shown_value(value, self.unit, self.label)))

    def unit_of(self, value: Any) -> str:
        """The unit to print beside this value: none beside "unlimited"."""
        return "" if self.unit and np.all(np.asarray(value) == np.inf) else self.shown_unit

    def _number(self, value: float) -> str:
        if self.whole:
            return str(int(value))
        digits = self.digits or next((n for start, n in _DIGITS.items() if self.key.startswith(start)), 4)
        if self.key in ("x", "x_E", "k"):
            return short_number(round(value, 4))
        if self.unit == "µm":
            return short_number(float(f"{value:.3g}"), 3)
        if self.key.startswith(_CEILINGS) and value > 0:  # a limit that is rounded up would fail
            step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
            value = step * math.floor(value / step + 1e-9)
        if self.shown_unit in _DECIMALS:
            return number_text(value, digits, _DECIMALS[self.shown_unit])
        return number_text(float(f"{value:.{digits}g}"), digits)

    def _shown(self, value: Any, blank: Any) -> Any:
        if self.names:
            words = np.array(self.names)[np.asarray(value, dtype=int)]
            return np.where(blank == 0, words, "") if blank is not None else words if words.ndim else str(words)
        if np.asarray(value).dtype == bool:
            return value & (blank == 0)
        return value + blank if isinstance(value, int | float | np.ndarray | np.number) else value


def listing(label: str, in_terminal: bool = True) -> Output[Any]:
    return Output("", "", label, listing=True, in_terminal=in_terminal)


class Sheet(Summarised):
    """The results of one calculation, each an attribute named by its symbol.

    Subclasses declare `Output`s. Each base class is one section of the report, titled by its docstring's first line.
    """

    MEMBERS: tuple[str, ...] = ("pinion", "wheel")  # the tables that a pair of values belongs to
    HEADLINES: ClassVar[tuple[str, ...]] = ()  # the results for a report's first page

    def __init_subclass__(cls) -> None:
        lines = (f"{key} : {o.label}" + f", in {o.unit}" * bool(o.unit) for key, o in cls.outputs().items())
        cls.__doc__ = with_section(cls.__doc__ or "", "Attributes", lines)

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

    @property
    def passed(self) -> Any:
        """Whether no check fails; for an array, of each design that could be computed."""
        met = all_met(self.checks()) & ~self.findings.refused
        return met if is_array(met) else bool(met)

    def to_dict(self) -> dict[str, Any]:
        """Plain values for JSON. A per-gear value is [pinion, wheel]; an unlimited or refused one is None."""
        return {key: plain(getattr(self, key), output.whole) for key, output in self.outputs().items() if key in self}

    def main_keys(self) -> list[str]:
        """The results that a summary, a sweep and a batch give unless others are asked for."""
        return [key for key in dict.fromkeys((*self.HEADLINES, *_BESIDE_HEADLINES)) if key in self]

    def columns(self) -> Iterator[tuple[str, Output[Any], Any]]:
        """Each result but the tables, a value of each gear as two: S_H.pinion and S_H.wheel."""
        for key, output in self.outputs().items():
            if key in self and not output.listing:
                value = getattr(self, key)
                named = (
                    zip((f"{key}.{member}" for member in self.MEMBERS), value, strict=False)
                    if isinstance(value, tuple)
                    else [(key, value)]
                )
                yield from ((name, output, part) for name, part in named)

    def tables(self) -> dict[str, Callable[[], Any]]:
        """By name, what gives the rows or the columns of each result that is a table."""
        listed = (key for key, output in self.outputs().items() if output.listing and key in self)
        return {key: functools.partial(_records, getattr(self, key), self.MEMBERS) for key in listed}

    def to_frame(self, table: str | None = None) -> "pd.DataFrame":
        """The results as a pandas DataFrame, in the library's units.

        Parameters
        ----------
        table : the name of a result that is itself a table, such as "front", "history" or "samples"

        Returns
        -------
        For one design a row per result, with its `value`, `unit` and `label`. For an array a row per design.

        Examples
        --------
        >>> frame = gearlib.study_iso6336(gearlib.load_case("iso_tr_example1")).to_frame()
        >>> print(round(frame.loc["S_H.pinion", "value"], 3))
        1.029
        """
        import pandas as pd

        if table is not None:
            if table not in (tables := self.tables()):
                reason = say("no such table; these results have: {names}", names=", ".join(tables) or "–")
                raise InputError(table, reason + did_you_mean(table, tables))
            return pd.DataFrame(tables[table]())
        if not (shape := self.shape):
            return row_per_result(self.columns())
        columns = {name: value for name, _, value in self.columns()} | {"message": self.reasons}
        return pd.DataFrame({name: np.broadcast_to(values, shape).ravel() for name, values in columns.items()})

    def summary_rows(self, prefix: str = "") -> list[tuple[str, str, str, str]]:
        outputs = (self.outputs()[key] for key in self.main_keys())
        return [(prefix + o.key, o.text(getattr(self, o.key)), unit_text(o.shown_unit), say(o.label)) for o in outputs]

    def _summary(self) -> Summary:
        hint = say("{count} results in all: see .to_frame().", count=len(self._values))
        hint += "".join(f' .to_frame("{name}")' for name in self.tables())
        checks, notes = self.checks(), [*remarks(self.checks(), self.warnings, self.MEMBERS), hint]
        return Summary(type(self).__name__, self.summary_rows(), *(verdict_of(checks) if checks else ("", None)), notes)

    if not TYPE_CHECKING:  # or a type checker would take any name for an attribute

        def __getattr__(self, name: str) -> Any:
            if name in self.outputs():
                raise AttributeError(f"{name} was not computed: this case lacks its inputs or has no use for it")
            hint = (
                ""
                if name.startswith("_")
                else did_you_mean(name, [*self._values, *(n for n in dir(Sheet) if n[0] != "_")], 0.5)
            )
            raise AttributeError(f"{type(self).__name__} has no result {name!r}{hint}")

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self._values)} results, {len(self.warnings)} warnings>"


def remarks(checks: Sequence[Check], warnings: Sequence[Finding], members: Sequence[str]) -> list[str]:
    """Under a summary's values: how to read a pair, why a check fails, and the warnings."""
    pairs = [say("Pairs of values are {members}.", members=" / ".join(map(say, members)))] if members[1:] else []
    return [*pairs, *(f"✗ {check.why}" for check in checks if check.why), *(f"⚠ {w.message}" for w in warnings)]


def row_per_result(columns: Iterator[tuple[str, Output[Any], Any]]) -> "pd.DataFrame":
    import pandas as pd

    rows = {name: (np.asarray(value).item(), output.unit, say(output.label)) for name, output, value in columns}
    return pd.DataFrame.from_dict(rows, orient="index", columns=["value", "unit", "label"]).rename_axis("result")


def _records(listed: Any, members: Sequence[str]) -> list[dict[str, Any]]:
    """Rows of plain values, from rows, a dictionary, or rows for each gear."""
    if isinstance(listed, tuple):
        return [
            {"gear": gear, **row}
            for gear, rows in zip(members, listed, strict=False)
            for row in _records(rows or [], members)
        ]
    if isinstance(listed, dict):
        listed = [
            {"key": key, **(value if isinstance(value, dict) else {"value": value})} for key, value in listed.items()
        ]

    def spread(key: str, value: Any) -> dict[str, Any]:
        paired = isinstance(value, tuple | list) and len(value) == 2
        return (
            {f"{key}.{member}": part for member, part in zip(members, value, strict=False)} if paired else {key: value}
        )

    return [{name: part for key, value in row.items() for name, part in spread(key, value).items()} for row in listed]
