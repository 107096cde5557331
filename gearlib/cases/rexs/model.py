"""A REXS file as components, relations and load cases, whether it is XML, JSON or zipped."""

import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from gearlib.errors import InputError
from gearlib.files import check_length, decode
from gearlib.text import printable, quoted
from gearlib.units import converted

MOST_MEGABYTES, _DEEPEST, _MOST_ELEMENTS = 20, 16, 300_000
SUFFIXES = (".rexs", ".rexsj", ".rexsz", ".zip")
_TOO_LARGE = "the model is nested too deeply, or has too many parts"
_SPELLINGS = {"1/min": "rpm", "mum": "µm", "C": "°C", "Nm": "N·m", "none": "", "deg": "°"}


@dataclass(eq=False)
class Component:
    id: str
    type: str
    name: str
    attributes: dict[str, tuple[Any, str]] = field(default_factory=dict)  # each value, with its unit
    read: set[str] = field(default_factory=set)  # the attributes that the import has looked at

    def __str__(self) -> str:
        return f"{printable(self.type)[:60]} {quoted(self.name or self.id)}"

    def text(self, *names: str) -> str:
        """The first of these attributes that it has; they are the names of one thing in several versions."""
        self.read.update(names)
        return str(next((self.attributes[name][0] for name in names if name in self.attributes), "")).strip()

    def number(self, unit: str, *names: str) -> float | None:
        if not (text := self.text(*names)):
            return None
        name = next(name for name in names if name in self.attributes)
        typed = self.attributes[name][1].replace(" ", "")
        try:
            value = float(text)
        except ValueError:
            value = float("nan")
        if typed == "kg/dm^3":
            value, typed = 1000 * value, "kg/m³"
        typed = _SPELLINGS.get(typed, typed)
        found = value if typed in ("", unit) else converted(value, typed, unit)
        if found is None or not abs(found) < 1e15:
            reason = "{name} is {value} {typed}, which is no number in {unit}"
            raise InputError(
                str(self), reason, name=name, value=quoted(text), typed=printable(typed)[:20], unit=unit or "1"
            )
        return float(f"{found:.12g}") + 0.0

    def vector(self, name: str) -> list[float]:
        try:
            return [float(part) for part in self.attributes[name][0]][:3]
        except (KeyError, TypeError, ValueError):
            return []


@dataclass
class Model:
    version: str
    components: dict[str, Component]
    relations: list[tuple[str, dict[str, Component]]]  # each type, with the components by their roles
    load_cases: list[dict[str, Component]]

    def of_type(self, *types: str) -> list[Component]:
        return [component for component in self.components.values() if component.type in types]

    def in_every_case(self, *parts: Component) -> list[Component]:
        """The parts, and what each load case changes of them."""
        return [*parts, *(case[part.id] for case in self.load_cases for part in parts if part.id in case)]

    def related(self, kind: str, role: str, component: Component | None, other: str) -> list[Component]:
        """Those in the `other` role, in the relations of a kind in which the component has its `role`."""
        return [
            refs[other] for own, refs in self.relations if own == kind and refs.get(role) is component and other in refs
        ]


def _unzipped(data: bytes, name: str) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            models = [
                one
                for one in archive.infolist()
                if one.filename.lower().endswith(SUFFIXES[:2]) and "__MACOSX" not in one.filename
            ]
            if len(models) != 1:
                raise InputError(
                    name,
                    "the archive holds {count} files that end in .rexs or .rexsj, and must hold one",
                    count=len(models),
                )
            if models[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(
                    name, "the archive is packed by an unusual method. Unpack it, and give the model itself"
                )
            with archive.open(models[0]) as file:
                return file.read(MOST_MEGABYTES * 1_000_000 + 1)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, UnicodeError) as error:
        raise InputError(name, "the archive is damaged or locked: {why}", why=printable(str(error))[:100]) from None


def _from_xml(text: str, name: str) -> Any:
    """Laid out as the JSON is."""
    stack: list[dict[str, Any]] = [{"children": []}]
    count = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        if len(stack) > _DEEPEST or (count := count + 1) > _MOST_ELEMENTS:
            raise InputError(name, _TOO_LARGE)
        stack[-1]["children"].append(node := {**attributes, "tag": tag.rpartition(":")[2], "children": [], "text": []})
        stack.append(node)

    def refuse(*_: object) -> None:
        raise InputError(name, "a REXS model has no DOCTYPE, and gearlib expands no entities")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.buffer_text = start, lambda _: stack.pop(), True
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = lambda part: stack[-1]["text"].append(part), refuse
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise InputError(name, "not valid XML: {why}", why=str(error)) from None

    def below(node: dict[str, Any], *path: str) -> Iterator[dict[str, Any]]:
        for child in (child for child in node["children"] if child["tag"] == path[0]):
            yield from below(child, *path[1:]) if path[1:] else [child]

    def value(node: dict[str, Any]) -> Any:
        return "".join(node["text"]).strip() or ["".join(cell["text"]) for cell in below(node, "array", "c")]

    def component(node: dict[str, Any]) -> dict[str, Any]:
        return node | {
            "attributes": [
                {"id": one["id"], "unit": one.get("unit", ""), "value": value(one)} for one in below(node, "attribute")
            ]
        }

    (root,) = below(stack[0], "model")
    cases = [
        {"components": list(map(component, below(one, "component")))}
        for one in below(root, "load_spectrum", "load_case")
    ]
    return root | {
        "components": list(map(component, below(root, "components", "component"))),
        "relations": [one | {"refs": list(below(one, "ref"))} for one in below(root, "relations", "relation")],
        "load_spectrum": {"load_cases": cases},
    }


def _from_json(text: str, name: str) -> Any:
    if text.count("{") + text.count("[") > _MOST_ELEMENTS:
        raise InputError(name, _TOO_LARGE)
    depth = 0
    for bracket in re.findall(r'"(?:[^"\\]++|\\.)*+"?|([\[\]{}])', text):
        if (depth := depth + {"[": 1, "{": 1, "]": -1, "}": -1}.get(bracket, 0)) > _DEEPEST:
            raise InputError(name, _TOO_LARGE)
    try:
        return json.loads(text)["model"]
    except json.JSONDecodeError as error:
        raise InputError(name, "not valid JSON: {why}", why=str(error)) from None


def _components(listed: Any) -> dict[str, Component]:
    found = {}
    for one in listed:
        own = found[str(one["id"])] = Component(str(one["id"]), str(one.get("type", "")), str(one.get("name") or ""))
        for attribute in one.get("attributes", ()):
            values = [
                value for key, value in attribute.items() if key not in ("id", "unit") and value not in (None, [])
            ]
            own.attributes |= {str(attribute["id"]): (value, str(attribute.get("unit") or "")) for value in values[:1]}
    return found


def model_of(data: bytes, name: str) -> Model:
    check_length(data, name, MOST_MEGABYTES)
    check_length(data := _unzipped(data, name) if data.startswith(b"PK") else data, name, MOST_MEGABYTES)
    text = decode(data, name)
    try:
        model = {"<": _from_xml, "{": _from_json}[text.lstrip()[:1]](text, name)
        components = _components(model["components"])
        relations = [
            (str(one["type"]), {str(ref["role"]): components[str(ref["id"])] for ref in one["refs"]})
            for one in model["relations"]
        ]
        cases = [_components(one["components"]) for one in (model.get("load_spectrum") or {}).get("load_cases", ())]
        version = printable(str(model.get("version", "?")))[:40]
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, AttributeError):
        raise InputError(
            name, "not a REXS model: it needs components, and relations between components that exist"
        ) from None
    if len(components) > 5000 or len(relations) > 10_000 or len(cases) > 1000:
        raise InputError(name, _TOO_LARGE)
    return Model(version, components, relations, cases)
