"""All the studies, and running those that a case asks for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.checks import Check, all_met, verdict_of
from gearlib.errors import Finding, Findings, InputError
from gearlib.inputs import did_you_mean
from gearlib.numerics import is_array
from gearlib.quantities import Output, Sheet, remarks, row_per_result
from gearlib.studies.bearing import Unused, unused_inputs
from gearlib.studies.columns import design_columns
from gearlib.studies.study import Study, require
from gearlib.summary import Summarised, Summary
from gearlib.text import nearest, quoted, say

if TYPE_CHECKING:
    import pandas as pd

STUDIES = tuple(schema.STUDIES)
FAILURE_MODES = (
    "pitting",
    "tooth breakage",
    "scuffing",
    "micropitting",
    "wear",
    "flank fracture and case crushing",
    "yielding under peak loads",
    "overheating (oil temperature)",
    "shafts, bearings and hubs",
)


def study_named(name: str) -> Study:
    study: Study = import_module(f"gearlib.studies.{name}").STUDY
    return study


@dataclass(frozen=True, eq=False, repr=False)
class Results(Summarised, Mapping[str, Any]):
    """The sheet of each study, by the study's name.

    `passed` is the verdict, `checks` what it rests on, `warnings` what it is subject to, and `unused` the given
    values that a study left out.

    Examples
    --------
    >>> results = gearlib.calculate(gearlib.load_case("iso_tr_example1"))
    >>> list(results), results.passed
    (['geometry', 'iso6336'], True)
    """

    case: Case
    sheets: Mapping[str, Sheet]

    def __getitem__(self, study: str) -> Any:
        if study not in self.sheets:
            raise KeyError(f"{study!r} is not among {', '.join(self)}" + did_you_mean(str(study), self.sheets))
        return self.sheets[study]

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            sheets = vars(self).get("sheets", {})
            places = (
                {key: f'["{study}"].{key}' for study, sheet in sheets.items() for key in sheet.to_dict()}
                if name[0] != "_"
                else {}
            )
            places |= {study: f'["{study}"]' for study in sheets} | {
                key: f".{key}" for key in vars(Results) if key[0] != "_"
            }
            meant = places.get(name) or places.get(nearest(name, places))
            raise AttributeError(
                f"Results has no {name!r}" + (say(". Did you mean {match}?", match=f"results{meant}") if meant else "")
            )

    def __iter__(self) -> Iterator[str]:
        return iter(self.sheets)

    def __len__(self) -> int:
        return len(self.sheets)

    def __repr__(self) -> str:
        return f"<Results of {self.case.title!r}: {', '.join(self)}>"

    @cached_property
    def unused(self) -> list[Unused]:
        """The given values that a study could have used and did not, with the reasons."""
        return unused_inputs(self.case, self.sheets)

    @property
    def warnings(self) -> list[Finding]:
        """Each warning once, though several studies may raise it; then those of the tables and the unused values."""
        own = {(w.code, w.message): w for sheet in self.sheets.values() for w in sheet.warnings}
        notes = dict.fromkeys(note for told in self.case.table_notes.values() for note in told)
        of_tables = [Findings().warn(True, "table_note", "{note}", note=note)[0] for note in notes]
        return [*own.values(), *of_tables, *(entry.warning for entry in self.unused)]

    @property
    def own_checks(self) -> list[Check]:
        """Those of the sheets, each once."""
        return list({(c.label, c.why): c for sheet in self.sheets.values() for c in sheet.checks()}.values())

    @property
    def checks(self) -> list[Check]:
        """If there are any, a value that could lower a safety and that none uses fails one more."""
        own = self.own_checks
        return own + [entry.check for entry in self.unused if entry.unsafe] if own else []

    def named_sheets(self) -> Iterator[tuple[str, Sheet]]:
        """Every sheet, by the name that begins its columns in a table."""
        yield from self.sheets.items()

    @property
    def passed(self) -> Any:
        """Whether no design check fails; for an array, of each design that could be computed."""
        met = all_met(self.checks) & ~Findings(*(sheet.findings for sheet in self.values())).refused
        return met if is_array(met) else bool(met)

    @property
    def unchecked(self) -> list[str]:
        checked = {check.mode for check in self.own_checks}
        return [
            mode
            for mode in FAILURE_MODES
            if mode not in checked and not any(mode in study_named(name).covers for name in self)
        ]

    def headlines(self) -> Iterator[tuple[str, Output[Any], Any]]:
        """The main results, each with its label. Beside a spectrum, those of a plain rating say so."""
        for name, sheet in self.sheets.items():
            for key in filter(sheet.__contains__, sheet.HEADLINES):
                output, label = sheet.outputs()[key], say(sheet.outputs()[key].label)
                if "spectrum" in self.case.tables and name in ("iso6336", "iso10300", "agma") and key != "edition":
                    label = say("{label}, at the nominal load", label=label)
                yield label, output, getattr(sheet, key)

    def _summary(self) -> Summary:
        rows = [row for name, sheet in self.sheets.items() for row in sheet.summary_rows(f'["{name}"].')]
        notes = remarks(self.checks, self.warnings, next(iter(self.values())).MEMBERS)
        return Summary(self.case.title, rows, *verdict_of(self.checks), notes)

    @property
    def shape(self) -> tuple[int, ...]:
        """() for one design, else the shape to which the inputs broadcast."""
        arrays = (value.shape for _, value in self.case.arrays())
        return np.broadcast_shapes(*arrays, *(sheet.shape for sheet in self.values()))

    def to_frame(self) -> "pd.DataFrame":
        """All the results as a pandas DataFrame, named as a batch's columns and in the library's units.

        For one design it has a row per result. For an array it has a row per design, with the inputs that vary.

        Examples
        --------
        >>> frame = gearlib.calculate(gearlib.load_case("iso_tr_example1")).to_frame()
        >>> frame.loc["geometry.a", ["value", "unit"]].tolist()
        [500.0, 'mm']
        """
        import pandas as pd

        if not self.shape:
            return row_per_result(
                (f"{study}.{name}", output, value)
                for study, sheet in self.named_sheets()
                for name, output, value in sheet.columns()
            )
        inputs = {key: np.broadcast_to(value, self.shape).ravel() for key, value in self.case.arrays()}
        return pd.DataFrame(inputs | design_columns(self, self.shape, ["*"]))

    def to_dict(self) -> dict[str, Any]:
        """What `gearlib calc --json` prints."""
        warnings = [{"code": warning.code, "message": warning.message} for warning in self.warnings]
        document = {name: sheet.to_dict() for name, sheet in self.sheets.items()} | {"warnings": warnings}
        if not self.checks:
            return document
        checks = [check.to_dict() for check in self.checks]
        unused = [{"keys": list(entry.keys), "studies": list(entry.studies), "why": entry.why} for entry in self.unused]
        passed = all(np.all(check.met) for check in self.checks)
        return document | {"verdict": {"passed": passed, "checks": checks, "unused": unused}}


def study_names(only: str | Sequence[str] | None) -> list[str]:
    names = [name.strip() for entry in ([only] if isinstance(only, str) else only or ()) for name in entry.split(",")]
    for name in names:
        if name not in STUDIES:
            reason = say("{value} is not a study; allowed: {allowed}", value=quoted(name), allowed=", ".join(STUDIES))
            raise InputError("--only", reason + did_you_mean(name, STUDIES))
    return names


def _lacks_inputs(case: Case, name: str) -> bool:
    study = study_named(name)
    return bool(case.missing(study.tables(case).items()) + study.also_needs(case))


def _of_a_gearbox(case: Case, named: Sequence[str]) -> list[Study]:
    names = ["gearbox", *(name for name in ("search", "reliability") if name in (named or case.tables))]
    studies = [study_named(name) for name in (["search"] if "search" in names and is_open(case) else names)]
    require(case, *studies)
    return studies


def is_slow(case: Case, study: str) -> bool:
    """A gearbox is as slow as the studies of its stages."""
    of_stages = [name for number, name in map(schema.stage_of, case.tables) if number and name in STUDIES]
    return any(study_named(name).is_slow for name in (study, *(of_stages if study == "gearbox" else ())))


def is_open(case: Case) -> bool:
    """Whether it is a duty whose gears are still to be found."""
    return ("stage1.pinion.teeth" if case.stages else "pinion.teeth") not in case


def narrowed(case: Case, only: str | Sequence[str] | None) -> Case:
    """A gearbox whose stages have only the studies named. Naming the gearbox itself keeps them all."""
    named = set(study_names(only))
    if not case.stages or not named or named & {"gearbox", "search", "reliability"}:
        return case
    named |= {"iso6336", "iso10300"} if "spectrum" in named else {"spectrum"} if named != {"geometry"} else set()
    named |= set(schema.MESHES) if "iso6336" in named else set()
    studies = {table: schema.stage_of(table)[1] for table in schema.TABLES[case.layout]}
    gone = (
        table
        for table, name in studies.items()
        if name in (*STUDIES, *schema.MESHES) and name not in {*named, "gearbox"}
    )
    asked = (table for table, name in studies.items() if name in named.intersection(STUDIES) and name != table)
    return case.without(*gone).with_values({table: {} for table in asked})


def chosen_studies(case: Case, only: str | Sequence[str] | None = None) -> list[Study]:
    """Geometry, and the studies named, or else those whose table is in the case. A duty without gears is only
    searched, and a load without a module only sized.
    """
    named = study_names(only)
    if case.stages:
        return _of_a_gearbox(case, named)
    names = {"geometry", *(named or case.tables)}
    if "search" in names and named in ([], ["search"]) and "pinion.teeth" not in case:
        names = {"search"}
    elif names & set(STUDIES) == {"geometry", "sizing"} and study_named("sizing").instead(case):
        names = {"sizing"}
    elif not named and {"agma", "spectrum"} <= names and "iso6336" not in names and _lacks_inputs(case, "spectrum"):
        names.remove("spectrum")  # AGMA rates it
    names |= {other for name in names & set(STUDIES) for other in study_named(name).brings(case)}
    studies = [study_named(name) for name in STUDIES if name in names]
    require(case, *studies)
    return studies


def calculate(case: Case, only: str | Sequence[str] | None = None) -> Results:
    """Run the studies of a case, as `gearlib calc` does.

    Parameters
    ----------
    case : from `load_case`
    only : a study or a list of studies to run, with the geometry; by default those whose table is in the case

    Examples
    --------
    >>> results = gearlib.calculate(gearlib.load_case("iso_tr_example1"))
    >>> print(f"{results['iso6336'].S_H.pinion:.3f}")
    1.029
    """
    return calculated(case, only, {})


def without_capacity(case: Case, only: str | Sequence[str] | None = None) -> Results:
    """`calculate` without the search for the permissible torques and lives, which takes far longer than a rating."""
    case, known = narrowed(case, only), dict[object, Sheet]()
    return calculated(case, only, known_without_capacity(case, only, known))


def known_without_capacity(
    case: Case, only: str | Sequence[str] | None, known: dict[object, Sheet]
) -> dict[object, Sheet]:
    for name in {"iso6336", "iso10300", "gearbox"}.intersection(study.name for study in chosen_studies(case, only)):
        module = import_module(f"gearlib.studies.{name}")
        if case.stages:
            known[_key(case, name)] = module.gearbox_of(case, capacity=False)
        else:
            known["geometry", None] = known.get(("geometry", None)) or study_named("geometry").compute(case)
            known[name, None] = module.rating_of(case)
    return known


def _key(case: Case, study: str) -> object:
    """A worm set's forces follow the friction of whichever studies are asked for, and a gearbox runs its stages'."""
    return study, case.tables - {"gearbox"} if (case.kind, study) in (("worm", "geometry"), ("gearbox",) * 2) else None


def calculated(case: Case, only: str | Sequence[str] | None, known: dict[object, Sheet]) -> Results:
    """`calculate`, taking from `known` the sheets of this case that it holds, and adding the others to it."""
    case = narrowed(case, only)
    studies, sheets = chosen_studies(case, only), {}
    names = frozenset(study.name for study in studies) - {"geometry"}
    asked = case if names <= case.tables else replace(case, tables=case.tables | names)
    for study in studies:
        if (key := _key(asked, study.name)) not in known:
            known[key] = study.compute(asked)
        sheets[study.name] = known[key]
    if case.stages:
        return cast(Results, import_module("gearlib.studies.gearbox.results").GearboxResults(case, sheets))
    if list(sheets) == ["search"] and not study_names(only):
        sheets["search"] = _with_other_studies(case, sheets["search"])
    return Results(case, sheets)


def _with_other_studies(case: Case, found: Any) -> Sheet:
    """A search judges by ISO 6336. Whatever else a duty without gears asks for is then checked on the best design."""
    others = [name for name in STUDIES if name in case.tables and name not in ("search", "iso6336", "spectrum")]
    if not (others and found.front):
        return cast(Sheet, found)
    from gearlib.studies.search import chosen_design

    of_best, whole = calculate(chosen_design(case, found), others), found.unfinished()
    whole.of_best = [check for sheet in of_best.values() for check in sheet.safeties()]
    whole.findings = Findings(found.findings, *(sheet.findings for sheet in of_best.values()))
    return cast(Sheet, whole.finished())
