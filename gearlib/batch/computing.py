"""The results of a batch's rows. Rows that differ only in numbers are computed together, as arrays."""

from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

import numpy as np

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.errors import InputError
from gearlib.quantities import Sheet
from gearlib.studies.catalogue import Results, calculate, chosen_studies

_TOGETHER, _ALONE = 2500, 1  # rows in one task
_BESIDE_HEADLINES = {
    "S_H",
    "S_F",
    "S_W",
    "K_v",
    "K_Hbeta",
    "K_Halpha",
}

Changes = dict[str, Any]


class Computed(NamedTuple):
    """The results of one row by column; or the key and the reason for its refusal."""

    values: dict[str, Any]
    key: str = ""
    reason: str = ""


class Job(NamedTuple):
    base: Case
    only: Sequence[str]
    patterns: Sequence[str]  # of the result columns; the main results if there are none

    def tasks(self, rows: dict[int, Changes]) -> list[dict[int, Changes]]:
        groups: dict[str, list[int]] = {}
        for index, changes in rows.items():
            layout = [(key, None if self._varies(key, value) else value) for key, value in changes.items()]
            groups.setdefault(repr(layout), []).append(index)
        return [
            {index: rows[index] for index in group[start : start + size]}
            for group in groups.values()
            for size in [_TOGETHER if len(group) > 1 and self._takes_arrays(rows[group[0]]) else _ALONE]
            for start in range(0, len(group), size)
        ]

    def _varies(self, key: str, value: Any) -> bool:
        return isinstance(value, float) and schema.declaration(self.base.kind, key).form in (
            "number",
            "per_gear",
            "limits",
        )

    def _stacked(self, rows: list[Changes]) -> Changes:
        return {
            key: np.array([row[key] for row in rows]) if self._varies(key, value) else value
            for key, value in rows[0].items()
        }

    def _takes_arrays(self, changes: Changes) -> bool:
        try:
            studies = chosen_studies(self.base.with_values(self._stacked([changes])), self.only)
        except InputError:
            return False
        return all(study.takes_arrays for study in studies)

    def compute(self, rows: dict[int, Changes]) -> dict[int, Computed]:
        together = self._together(list(rows.values())) if len(rows) > 1 else [None]
        return {index: found or self._alone(rows[index]) for index, found in zip(rows, together, strict=True)}

    def _alone(self, changes: Changes) -> Computed:
        try:
            return Computed(self._rows(calculate(self.base.with_values(changes), self.only), 1)[0])
        except InputError as error:
            return Computed({}, error.key, error.reason)

    def _together(self, rows: list[Changes]) -> list[Computed | None]:
        """None for a refused row, which alone then gives its exact message."""
        arrays, refused = self._stacked(rows), np.zeros(len(rows), bool)
        for key, value in arrays.items():  # a study checks only the keys that it reads
            if isinstance(value, np.ndarray):
                refused |= schema.declaration(self.base.kind, key).rejects(value)
        try:
            results = calculate(self.base.with_values(arrays), self.only)
        except InputError:
            return [None] * len(rows)
        for sheet in results.sheets.values():
            refused |= sheet.findings.refused
        return [
            None if bad else Computed(row) for bad, row in zip(refused, self._rows(results, len(rows)), strict=True)
        ]

    def _rows(self, results: Results, count: int) -> list[dict[str, Any]]:
        met = np.ones(count, bool)
        for check in results.checks:
            met &= check.met
        codes: list[dict[str, None]] = [{} for _ in range(count)]
        for warning in (warning for sheet in results.sheets.values() for warning in sheet.findings.warnings):
            for index in np.flatnonzero(np.broadcast_to(warning.where, count) if count > 1 else True):
                codes[index][warning.code] = None
        for found in codes:
            found |= dict.fromkeys(
                ["unused_input"] * bool(results.unused) + ["table_note"] * bool(results.case.table_notes)
            )
        columns: dict[str, Any] = {"verdict": np.where(met, "passes", "fails") if results.checks else ""}
        columns["warnings"] = [" ".join(found) for found in codes]
        for name, sheet in results.sheets.items():
            columns |= self._columns(name, sheet)
        lists = [np.broadcast_to(values, count).tolist() for values in columns.values()]
        return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]

    def _columns(self, study: str, sheet: Sheet) -> Iterator[tuple[str, Any]]:
        for key, output in sheet.outputs().items():
            if key in sheet and not output.listing:
                name, value = f"{study}.{key}", getattr(sheet, key)
                paired = isinstance(value, tuple)
                parts = (
                    zip([f"{name}.{member}" for member in sheet.MEMBERS], value, strict=False)
                    if paired
                    else [(name, value)]
                )
                for column, part in parts:
                    asked = any(fnmatchcase(either, pattern) for pattern in self.patterns for either in (name, column))
                    if asked or (not self.patterns and (key in sheet.HEADLINES or key in _BESIDE_HEADLINES)):
                        yield column, part
