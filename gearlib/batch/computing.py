"""The results of a batch's rows. Rows that differ only in numbers are computed together, as arrays."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.errors import InputError
from gearlib.studies.catalogue import calculate, chosen_studies
from gearlib.studies.columns import design_columns

_TOGETHER, _ALONE = 2500, 1  # rows in one task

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
        return isinstance(value, float) and schema.declaration(self.base.layout, key).form in (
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
            return self._rows(changes, 1)[0] or Computed({})
        except InputError as error:
            return Computed({}, error.key, error.reason)

    def _together(self, rows: list[Changes]) -> list[Computed | None]:
        try:
            return self._rows(self._stacked(rows), len(rows))
        except InputError:
            return [None] * len(rows)

    def _rows(self, changes: Changes, count: int) -> list[Computed | None]:
        """None for a refused row, which alone then gives its exact message."""
        columns = design_columns(calculate(self.base.with_values(changes), self.only), (count,), self.patterns)
        messages, rows = columns.pop("message"), zip(*(values.tolist() for values in columns.values()), strict=True)
        return [
            None if message else Computed(dict(zip(columns, row, strict=True)))
            for message, row in zip(messages, rows, strict=True)
        ]
