"""A checked case: the values that were given, and the defaults of all the others."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from gearlib.cases import schema, spellings
from gearlib.cases.labels import key_label
from gearlib.cases.values import flattened, parsed, resolved, tables_in
from gearlib.errors import InputError
from gearlib.inputs import Input, Table
from gearlib.numerics import is_array
from gearlib.outputs import write_results
from gearlib.summary import Summarised, Summary
from gearlib.text import nearest, say, unit_text

if TYPE_CHECKING:
    from gearlib.probability import Distribution

T = TypeVar("T", bound=Table)


@dataclass(frozen=True, eq=False, repr=False)
class Case(Summarised):
    """One gear set and its duty. Read a value by its dotted key: `case["load.torque"]`.

    A case never changes: `with_values` and `without` give copies.

    Examples
    --------
    >>> case = gearlib.load_case("iso_tr_example1")
    >>> print(case["load.torque"], case.with_values({"load.torque": "8 kN·m"})["load.torque"])
    9000.0 8000.0
    """

    kind: str
    name: str = "case"
    given: Mapping[str, Any] = field(default_factory=dict)  # as typed
    values: Mapping[str, Any] = field(default_factory=dict)  # converted
    tables: frozenset[str] = frozenset()  # an empty table still asks for its study
    distributions: Mapping[tuple[str, int | None], "Distribution"] = field(default_factory=dict)  # by key, and half
    ties: Mapping[str, str] = field(default_factory=dict)  # keys written as { same_as = "another.key" }
    folder: Path | None = Path()  # where the files that it names are; None if it may name none
    files: tuple[Path, ...] = ()  # that it was read from, and that no command may write over
    table_notes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by key: what was left out of its table
    stages: tuple[str, ...] = ()  # the kind of each stage of a gearbox

    @property
    def layout(self) -> str:
        """What decides which keys the case may have: its kind, and those of its stages."""
        return " ".join((self.kind, *self.stages)) if self.stages else self.kind

    @property
    def title(self) -> str:
        return str(self["title"]).strip() or self.name

    def __getitem__(self, key: str) -> Any:
        """The value in the library's units; the default, or None, if it is not given."""
        spelt = self.spelling(key)
        return self.values[spelt] if spelt in self.values else schema.declaration(self.layout, key).default

    def __contains__(self, key: str) -> bool:
        return self.spelling(key) in self.values

    def spelling(self, key: str) -> str:
        """The key as this case has it, which may be an earlier name of it."""
        return key if key in self.values else self.spellings.get(key) or self._either.get(spellings.renamed(key), key)

    @cached_property
    def spellings(self) -> Mapping[str, str]:
        """For each key that is given only under an earlier name, that name."""
        return spellings.by_present_key(self.values)

    @cached_property
    def _either(self) -> Mapping[str, str]:
        return {spellings.renamed(key): key for key in self.values}

    def check_spellings(self) -> None:
        """Refuse two descriptions of one thing that disagree. Such a case opens, so that it can be mended."""
        _ = self._machine

    @cached_property
    def _machine(self) -> Mapping[str, Any]:
        """The values, with those of earlier spellings under their present keys too."""
        return spellings.one_machine(self.values)

    def __repr__(self) -> str:
        return f"<Case {self.title!r}>"

    def _summary(self) -> Summary:
        rows = []
        for key in (key for key in schema.keys(self.layout) if key in self.values and key != "title"):
            declared, random = self.declaration(key), self.distributions.get((key, None))
            text = declared.text(self.values[key])[:60] if random is None else str(random)
            unit = "" if isinstance(self.values[key], str) else declared.shown_unit if random is None else declared.unit
            rows.append((f'["{key}"]', text, unit_text(unit), key_label(self.layout, key)))
        first = "gearbox" if self.stages else "geometry"
        studies = ", ".join(name for name in schema.STUDIES if name in self.tables or name == first)
        return Summary(
            f"{self.title} ({self.kind})",
            rows,
            notes=[say("gearlib.calculate(case) runs: {studies}.", studies=studies)],
        )

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            values = vars(self).get("values", {}) if name[0] != "_" else {}
            keys = [key for key in values if name in key.split(".")]
            meant = f'case["{keys[0]}"]' if keys else values and nearest(name, [n for n in dir(self) if n[0] != "_"])
            raise AttributeError(
                f"Case has no {name!r}" + (say(". Did you mean {match}?", match=meant) if meant else "")
            )

    def declaration(self, key: str) -> Input:
        return schema.declaration(self.layout, key)

    def arrays(self) -> list[tuple[str, Any]]:
        """The keys whose values are arrays, with those."""
        return [(key, value) for key, value in self.values.items() if is_array(value)]

    def with_values(self, changes: Mapping[str, Any]) -> "Case":
        """A copy with dotted keys set; None leaves a key as it is. A number may be a NumPy array.

        A new key replaces those that it rules out, as a torque does a power. A dictionary under a dotted key,
        such as `pinion.flank`, replaces that whole table; `pinion.flank.tip_relief` sets one value in it.
        """
        changes = {key: value for key, value in changes.items() if value is not None}
        if not changes:
            return self
        new = dict(spellings.rekeyed(*item) for item in flattened(self.layout, changes))
        for key in ("kind", "format"):
            if new.pop(key, None) not in (None, {"kind": self.kind, "format": schema.FORMAT}[key]):
                raise InputError(key, "cannot be changed; start a new case instead")
        for key in new:
            if clash := [rival for rival in schema.rivals(self.layout, key) if rival in new]:
                raise InputError(key, "give only one of {keys}", keys=", ".join([key, *clash]))
        outdated = [rival for key in new for rival in schema.rivals(self.layout, key)]
        kept = self._without(*outdated, *new, *(key for key in changes if key not in schema.TABLES[self.layout]))
        given, values = dict(kept.given), dict(kept.values)
        distributions, ties = dict(kept.distributions), dict(kept.ties)
        files, notes = self.files, dict(kept.table_notes)
        for key, value in new.items():
            declared = schema.declaration(self.layout, key)
            if isinstance(value, Mapping) and value.keys() == {"same_as"}:
                given[key], ties[key] = dict(value), _in_stage_of(key, str(value["same_as"]))
                continue
            written, nominal, found, copied = resolved(key, declared, value, self.folder)
            files += tuple(table.path for table in copied if table.path)
            notes |= {key: told} if (told := tuple(note for table in copied for note in table.notes)) else {}
            given[key], values[key] = _native(written), parsed(key, declared, nominal)
            distributions |= found
        for key, source in ties.items():
            declared, other = schema.declaration(self.layout, key), schema.declaration(self.layout, source)
            if (
                source in ties
                or source not in values
                or not other.is_numeric
                or (other.unit, other.form) != (declared.unit, declared.form)
            ):
                raise InputError(
                    key,
                    "same_as needs a number of the same unit that the case gives, which {source} is not",
                    source=source,
                )
            values[key] = values[source]
        tables = self.tables | tables_in(self.layout, new) | tables_in(self.layout, changes)
        parts = (given, values, tables, distributions, ties, self.folder, files, notes, self.stages)
        return type(self)(self.kind, self.name, *parts)

    def without(self, *keys: str) -> "Case":
        """A copy without these keys, or these whole tables. A key that was the same as one of them keeps its value."""
        kept = self._without(*keys)
        if not (loose := {key: source for key, source in kept.ties.items() if source not in kept.values}):
            return kept
        return kept.with_values({key: self.given[source] for key, source in loose.items()})

    def _without(self, *keys: str) -> "Case":
        for key in keys:
            if key not in schema.TABLES[self.layout]:
                schema.declaration(self.layout, key)
        gone = {*keys, *map(spellings.renamed, keys)}
        inside = tuple(f"{key}." for key in gone)
        kept = [
            key
            for key in self.values
            if not any(name in gone or name.startswith(inside) for name in (key, spellings.renamed(key)))
        ]
        given, values = {key: self.given[key] for key in kept}, {key: self.values[key] for key in kept}
        distributions = {place: d for place, d in self.distributions.items() if place[0] in values}
        ties = {key: source for key, source in self.ties.items() if key in values}
        tables = frozenset(table for table in self.tables - gone if not table.startswith(inside))
        notes = {key: told for key, told in self.table_notes.items() if key in values}
        parts = (given, values, tables, distributions, ties, self.folder, self.files, notes, self.stages)
        return type(self)(self.kind, self.name, *parts)

    def missing(self, tables: Iterable[tuple[str, type[Table]]]) -> list[str]:
        """The keys that these tables need and the case lacks."""
        lacking: list[str] = []
        for prefix, table in tables:
            for group in table.ONE_OF + table.ANY_OF:
                if not any(f"{prefix}.{name}" in self for name in group):
                    lacking.append(" or ".join(f"{prefix}.{name}" for name in group))
            for name, declared in table.declarations().items():
                key = f"{prefix}.{name}"
                if declared.table and self.holds(key):
                    lacking += self.missing([(key, declared.table)])
                elif declared.required and key not in self:
                    lacking.append(key)
        return list(dict.fromkeys(lacking))

    def table(self, prefix: str, table: type[T]) -> T:
        """The inputs of one table, as the library's functions take them."""
        arguments: dict[str, Any] = {}
        values = self._machine
        for name, declared in table.declarations().items():
            key = f"{prefix}.{name}"
            if declared.table and self.holds(key):
                arguments[name] = self.table(key, declared.table)
            elif key in values:
                arguments[name] = values[key]
        if prefix in schema.ENTRIES:
            entries = (key for key in self.values if key.startswith(f"{prefix}.") and schema.is_entry(key))
            arguments["entered"] = {key.partition(".")[2]: self.values[key] for key in entries}
        return table(**arguments)

    def holds(self, prefix: str) -> bool:
        """Whether any key of this table is given."""
        return prefix in self._parents

    @cached_property
    def _parents(self) -> set[str]:
        keys = (key.split(".") for key in (*self.values, *self.spellings))
        return {".".join(parts[:depth]) for parts in keys for depth in range(len(parts))}

    def to_dict(self) -> dict[str, Any]:
        """The case as its file would hold it."""
        document: dict[str, Any] = {"format": schema.FORMAT}
        document |= ({"title": self.given["title"]} if "title" in self else {}) | {"kind": self.kind}
        if self.table_notes:
            document["table_notes"] = [
                {"key": key, "note": n} for key, notes in self.table_notes.items() for n in notes
            ]
        document |= {f"stage{n}": {"kind": kind} for n, kind in enumerate(self.stages, 1)}

        def table_at(dotted: str) -> dict[str, Any]:
            return reduce(lambda table, step: table.setdefault(step, {}), dotted.split("."), document)

        for table in filter(self.tables.__contains__, schema.TABLES[self.layout]):
            table_at(table)
            for key in filter(self.given.__contains__, schema.table_keys(self.layout, table)):
                parent, _, name = key.rpartition(".")
                table_at(parent)[name] = self.given[key]
        stages = [document.pop(f"stage{n}") for n in range(1, len(self.stages) + 1)]
        return document | ({"stage": stages} if stages else {})

    def to_toml(self) -> str:
        from gearlib.cases.writing import toml_text

        return toml_text(self.to_dict())

    def save(self, path: str | Path) -> None:
        """A file that gearlib did not write, or that was edited since, is first copied aside."""
        write_results({Path(path): self.to_toml().encode()})


def _in_stage_of(key: str, other: str) -> str:
    """Inside a stage, another key of that stage needs no prefix."""
    number = schema.stage_of(key)[0]
    is_whole = schema.stage_of(other)[0] or other.startswith(("load.", "lubricant.", "spectrum."))
    return f"stage{number}.{other}" if number and not is_whole else other


def _native(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return [_native(part) for part in value]
    if isinstance(value, Mapping):
        return {key: _native(part) for key, part in value.items()}
    return value.item() if isinstance(value, np.generic) else value
