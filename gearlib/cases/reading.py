"""Find a case, read its TOML, and explain what is wrong with it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.cases.values import parse_setting, parsed
from gearlib.errors import InputError
from gearlib.files import bundled, file_errors, read_bytes
from gearlib.inputs import did_you_mean
from gearlib.text import printable, quoted, say
from gearlib.typed import toml_document, typed_text

CaseSource = str | Path | Mapping[str, Any] | Case


def load_case(source: CaseSource, changes: Mapping[str, Any] | None = None) -> Case:
    """A case from a file, the name of a shipped case, or a dictionary laid out like a file.

    `changes` sets dotted keys, as in `{"load.torque": 8000}`; None leaves a key as it is. A change can mend a
    value that is bad in the file.

    Examples
    --------
    >>> case = gearlib.load_case("helical_reducer", {"load.power": "50 hp"})
    >>> print(f"{case['load.power']:.2f} kW")
    37.28 kW
    """
    return _loaded(source, [key for key, value in (changes or {}).items() if value is not None]).with_values(
        changes or {}
    )


def with_settings(source: CaseSource, settings: Sequence[str]) -> Case:
    """A case with the KEY=VALUE of a command line; a key without a value is removed."""
    case = _loaded(source, [setting.partition("=")[0].strip() for setting in settings], removed := set[str]())
    for setting in settings:
        key, value = parse_setting(case.layout, setting)
        if value is not None:
            case = case.with_values({key: value})
        elif key in schema.TABLES[case.layout] or key in case or key not in removed:
            case = case.without(key)
    return case


def _loaded(source: CaseSource, changed: Sequence[str], removed: set[str] | None = None) -> Case:
    """The keys that are about to change are not read, so that a change can mend a bad value."""
    if isinstance(source, Case):
        return source
    if isinstance(source, Mapping):
        document, path = {"format": schema.FORMAT, **source}, None
    else:
        path = _locate(str(source))
        document = read_toml(path)
    name, folder, files = (path.stem, path.parent, (path.absolute(),)) if path else ("case", Path(), ())
    folder = (
        Path() if folder == bundled("data") / "cases" else folder
    )  # a file that is set on a shipped case is the user's
    try:
        return from_document(document, name, folder, files)
    except InputError:
        if not changed:
            raise
    for key in changed:
        if key not in ("format", "kind") and (shorter := _without(document, key.split("."))) is not None:
            document = shorter
            if removed is not None:
                removed.add(key)
    return from_document(document, name, folder, files)


def _without(table: Mapping[str, Any], path: Sequence[str]) -> dict[str, Any] | None:
    """None if the key is not there."""
    first, *rest = path
    if (number := schema.stage_of(first)[0]) and isinstance(stages := table.get("stage"), list) and rest:
        inner = (
            _without(stages[number - 1], rest)
            if number <= len(stages) and isinstance(stages[number - 1], Mapping)
            else None
        )
        return None if inner is None else {**table, "stage": [*stages[: number - 1], inner, *stages[number:]]}
    if first not in table:
        return None
    others = {name: value for name, value in table.items() if name != first}
    if not isinstance(table[first], Mapping):
        return others if rest in ([], ["name"]) else None
    inner = _without(table[first], rest) if rest else {}
    return None if inner is None else others | {first: inner}


def shipped_cases() -> dict[str, Path]:
    return {path.stem: path for path in sorted((bundled("data") / "cases").glob("*.toml"))}


def _locate(name: str) -> Path:
    with file_errors(name, "read"):
        for path in (Path(name), Path(f"{name}.toml")):
            if path.exists() and not path.is_dir():
                return path
    shipped = shipped_cases()
    if path_of_shipped := shipped.get(name.removesuffix(".toml")):
        return path_of_shipped
    reason = say("no such case file. The shipped cases are {names}", names=", ".join(shipped))
    raise InputError(name, reason + did_you_mean(name, shipped))


def read_toml(path: Path) -> dict[str, Any]:
    return toml_document(typed_text(read_bytes(path, megabytes=1), str(path)), str(path))


def laid_out(document: Mapping[str, Any]) -> tuple[Case, dict[str, Any]]:
    """An empty case of the document's kind, and the values to give it: a list of stages as stage1, stage2 and so on."""
    if str(document["kind"]).strip().lower() == "planetary":
        raise InputError("kind", 'a planetary set is a [[stage]] of kind = "gearbox"')
    kind = parsed("kind", schema.TOP["kind"], document["kind"])
    values = {key: value for key, value in document.items() if key not in ("kind", "table_notes")}
    values["format"], kinds = schema.FORMAT, []
    if kind == "gearbox":
        stages = values.pop("stage", None)
        if not (
            isinstance(stages, list | tuple)
            and 0 < len(stages) <= schema.MOST_STAGES
            and all(isinstance(stage, Mapping) for stage in stages)
        ):
            reason = "a gearbox has 1 to {most} stages, each under a line [[stage]], with double brackets"
            raise InputError("stage", reason, most=schema.MOST_STAGES)
        for n, stage in enumerate(stages, 1):
            kinds.append(parsed(f"stage{n}.kind", schema.STAGE_KIND, stage.get("kind", "cylindrical")))
            values[f"stage{n}"] = {key: value for key, value in stage.items() if key != "kind"}
    return Case(kind, stages=tuple(kinds)), values


def with_stages(case: Case, stages: Sequence[Mapping[str, Any]]) -> Case:
    """A gearbox with other stages, each laid out as in a file. The bearings of shafts that are gone go with them."""
    gone = [f"bearings{n}" for n in range(len(stages) + 2, len(case.stages) + 2)]
    return from_document(case.without(*gone).to_dict() | {"stage": stages}, case.name, case.folder, case.files)


def from_document(document: Mapping[str, Any], name: str, folder: Path | None, files: tuple[Path, ...] = ()) -> Case:
    if lacking := [key for key in ("format", "kind") if key not in document]:
        reason = 'missing: a case starts with format = 1 and kind = "cylindrical" (or another of {kinds})'
        raise InputError(", ".join(lacking), reason, kinds=schema.TOP["kind"].allowed)
    version = document["format"]
    if str(version).strip() not in (str(schema.FORMAT), f"{schema.FORMAT}.0"):
        reason = "{value} is not a format that this gearlib reads; allowed: {known}. A newer file needs a newer gearlib"
        raise InputError("format", reason, value=quoted(version), known=schema.FORMAT)
    empty, values = laid_out(document)
    case = replace(empty, name=name, folder=folder, files=files).with_values(values)
    try:
        notes = [(str(entry["key"]), printable(str(entry["note"]))) for entry in document.get("table_notes", ())]
    except (TypeError, KeyError):
        raise InputError("table_notes", "this is not as gearlib wrote it. Delete it") from None
    stored = {key: tuple(note for of, note in notes if of == key) for key in case.values.keys() & dict(notes)}
    return replace(case, table_notes=stored | dict(case.table_notes))
