"""What is typed in the form, and the case and the results that follow from it. It knows no widget."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from gearlib.cases import schema, spellings
from gearlib.cases.case import Case
from gearlib.cases.labels import key_label, with_labels
from gearlib.cases.reading import from_document, laid_out
from gearlib.cases.rexs import read_rexs
from gearlib.cases.rexs.model import SUFFIXES as REXS
from gearlib.cases.values import flattened, parse_setting, tables_in
from gearlib.cases.writing import toml_value
from gearlib.errors import InputError
from gearlib.files import check_length
from gearlib.studies.catalogue import calculate, chosen_studies, is_slow
from gearlib.studies.results import Results
from gearlib.tables.reading import Upload
from gearlib.text import in_own_decimals, joined, say, short_number
from gearlib.typed import toml_document, typed_text


def _bare_stages(document: Mapping[str, Any]) -> dict[str, Any]:
    return {"stage": [{}]} if str(document.get("kind")).strip().lower() == "gearbox" else {}


class Draft:
    """`case` holds every value that could be read. While there is a `problem`, there are no `results`."""

    def __init__(self, case: Case, folder: Path | None) -> None:
        self.case = replace(case, folder=folder)
        self.unread: dict[str, tuple[Any, str]] = {}  # by key: what was typed, and why it cannot be read
        self.errors: dict[str, str] = {}
        self.results: Results | None = None
        self.waiting: list[str] = []  # the slow studies, until they are asked for
        self.problem = ""
        self.notes: list[str] = []  # of the model that it was imported from

    @classmethod
    def opened(cls, file: Upload, folder: Path | None) -> "Draft":
        """A bad value marks its field, and the others are kept."""
        if file.name.lower().endswith(REXS):
            imported = read_rexs(file)
            draft = cls(imported.case, folder)
            draft.notes = imported.notes
            return draft
        check_length(file.content, file.name, 1)
        document = toml_document(typed_text(file.content, file.name), file.name)
        with suppress(InputError):
            return cls(from_document(document, Path(file.name).stem, None), folder)
        from_document(
            {key: document[key] for key in ("format", "kind") if key in document} | _bare_stages(document), "", None
        )
        empty, values = laid_out(document)
        draft = cls(replace(empty, name=Path(file.name).stem), None)
        for key, value in flattened(empty.layout, values):
            draft.give(key, value)
        draft.case = replace(draft.case, folder=folder, tables=draft.case.tables | tables_in(empty.layout, values))
        return draft

    def text(self, key: str) -> str:
        """What a field shows."""
        value = self.unread[key][0] if key in self.unread else self.case.given.get(key, "")
        if isinstance(value, int | float) and not isinstance(value, bool):
            return short_number(value, 12)
        return (
            value if isinstance(value, str) else toml_value(value) if isinstance(value, list | Mapping | bool) else ""
        )

    def type(self, key: str, text: str) -> None:
        """An empty field leaves its key out."""
        is_numeric = self.case.declaration(key).is_numeric
        self.give(key, parse_setting(self.case.layout, f"{key}={in_own_decimals(text) if is_numeric else text}")[1])

    def give(self, key: str, value: Any) -> None:
        for gone in (key, *schema.rivals(self.case.layout, key)) if value is not None else (key,):
            self.unread.pop(gone, None)
        try:
            self.case = self.case.without(key) if value is None else self.case.with_values({key: value})
        except InputError as error:
            self.unread[key] = value, error.reason if error.key == key else str(error)

    def ask_for(self, study: str, wanted: bool, kept: Mapping[str, Any]) -> None:
        """`kept` are the values that the study had when it was last turned off."""
        self.unread = {key: why for key, why in self.unread.items() if not key.startswith(f"{study}.")}
        self.case = self.case.with_values({study: {}, **kept}) if wanted else self.case.without(study)

    def compute(self, slow_too: bool = False) -> None:
        self.results, self.waiting, self.problem = None, [], ""
        self.errors = {key: why for key, (_, why) in self.unread.items()}
        if self.errors:
            key = next(iter(self.errors))
            self.problem = self._told([key], self.errors[key])
            return
        try:
            names = [study.name for study in chosen_studies(self.case)]
            self.waiting = [] if slow_too else [name for name in names if is_slow(self.case, name)]
            if quick := [name for name in names if name not in self.waiting]:
                self.results = calculate(self.case, quick if self.waiting else None)
        except InputError as error:
            known = schema.keys(self.case.layout)
            groups = [[key for key in group.split(" or ") if key in known] for group in error.key.split(", ")]
            keys = [f"{key}.name" if f"{key}.name" in known else key for key, *_ in filter(None, groups)]
            self.errors = {self._field_of(key): with_labels(self.case.layout, error.reason) for key in keys}
            self.problem = self._told(keys, error.reason) if keys else str(error)

    def _field_of(self, key: str) -> str:
        spelt = self.case.spelling(key)
        return spelt if spelt in self.case.values else spellings.renamed(key)

    def _told(self, keys: list[str], reason: str) -> str:
        labels = joined(key_label(self.case.layout, key) for key in keys)
        return say("{labels} – {reason}", labels=labels, reason=with_labels(self.case.layout, reason))
