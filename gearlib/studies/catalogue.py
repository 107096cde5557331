"""All the studies, and running those that a case asks for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from gearlib.cases.case import Case
from gearlib.errors import Finding, InputError
from gearlib.inputs import did_you_mean
from gearlib.quantities import Check, Sheet
from gearlib.studies.study import Study, require
from gearlib.text import quoted, say

STUDIES = (  # modules of this package, in the order of a report
    "geometry",
    "inspection",
    "sizing",
    "agma",
    "iso6336",
    "spectrum",
    "search",
    "misalignment",
    "reliability",
    "worm_rating",
    "worm_contact",
    "worm_wear",
)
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
class Results(Mapping[str, Any]):
    """The sheet of each study, by the study's name."""

    case: Case
    sheets: Mapping[str, Sheet]

    def __getitem__(self, study: str) -> Any:
        return self.sheets[study]

    def __iter__(self) -> Iterator[str]:
        return iter(self.sheets)

    def __len__(self) -> int:
        return len(self.sheets)

    def __repr__(self) -> str:
        return f"<Results of {self.case.title!r}: {', '.join(self)}>"

    @property
    def warnings(self) -> list[Finding]:
        """Each warning once, though several studies may raise it."""
        return list({(w.code, w.message): w for sheet in self.sheets.values() for w in sheet.warnings}.values())

    @property
    def checks(self) -> list[Check]:
        return [check for sheet in self.sheets.values() for check in sheet.checks()]

    @property
    def passed(self) -> bool:
        """Whether no design check fails, for a single design."""
        return all(check.passed for check in self.checks)

    @property
    def unchecked(self) -> list[str]:
        checked = {check.mode for check in self.checks}
        return [
            mode
            for mode in FAILURE_MODES
            if mode not in checked and not any(mode in study_named(name).covers for name in self)
        ]

    def to_dict(self) -> dict[str, Any]:
        """What `gearlib calc --json` prints."""
        warnings = [{"code": warning.code, "message": warning.message} for warning in self.warnings]
        return {name: sheet.to_dict() for name, sheet in self.sheets.items()} | {"warnings": warnings}


def study_names(only: str | Sequence[str] | None) -> list[str]:
    names = [name.strip() for entry in ([only] if isinstance(only, str) else only or ()) for name in entry.split(",")]
    for name in names:
        if name not in STUDIES:
            reason = say("{value} is not a study; allowed: {allowed}", value=quoted(name), allowed=", ".join(STUDIES))
            raise InputError("--only", reason + did_you_mean(name, STUDIES))
    return names


def chosen_studies(case: Case, only: str | Sequence[str] | None = None) -> list[Study]:
    """Geometry, and the studies named, or else those whose table is in the case. A duty without gears is only
    searched.
    """
    named = study_names(only)
    names = {"geometry", *(named or case.tables)}
    if "search" in names and named in ([], ["search"]) and "pinion.teeth" not in case:
        names = {"search"}
    studies = [study_named(name) for name in STUDIES if name in names]
    require(case, *studies)
    return studies


def calculate(case: Case, only: str | Sequence[str] | None = None) -> Results:
    """Run the studies of a case, as `gearlib calc` does."""
    return Results(case, {study.name: study.compute(case) for study in chosen_studies(case, only)})
