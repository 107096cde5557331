"""Case files as text: a case as it stands, or as a commented template."""

import unicodedata
from collections.abc import Mapping
from typing import Any

import tomlkit

from gearlib.cases import schema
from gearlib.cases.spellings import is_earlier
from gearlib.errors import InputError
from gearlib.inputs import Input
from gearlib.numerics import is_array
from gearlib.text import joined, say

# Windows consoles and their redirections mangle anything but ASCII.
_ASCII = str.maketrans({"°": "deg", "·": ".", "µ": "u", "√": "sqrt ", "σ": "sigma", "±": "+/-"})


def toml_value(value: Any) -> str:
    if is_array(value):
        raise InputError("", "a case that holds arrays cannot be written to a file")
    if isinstance(value, Mapping):
        if value.keys() == {"name"}:
            return toml_value(value["name"])
        pairs = (f"{tomlkit.key(key).as_string()} = {toml_value(part)}" for key, part in value.items())
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list | tuple) and len(value) > 2 and isinstance(value[0], Mapping):
        return "[\n" + "".join(f"    {toml_value(row)},\n" for row in value) + "]"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(toml_value, value)) + "]"
    if isinstance(value, str):
        # tomlkit writes an escape character as \e, which is TOML 1.1 and beyond Python's reader.
        return '"' + "\\u001b".join(tomlkit.item(part).as_string()[1:-1] for part in value.split("\x1b")) + '"'
    return str(tomlkit.item(value).as_string())


def toml_text(document: Mapping[str, Any]) -> str:
    lines = []
    for name, value in document.items():
        if name == "stage":
            for stage in value:
                tables = {f"stage.{key}": part for key, part in stage.items() if isinstance(part, Mapping)}
                own = {key: part for key, part in stage.items() if not isinstance(part, Mapping)}
                lines += ["", "[[stage]]", toml_text(own | tables).rstrip()]
        elif isinstance(value, Mapping):
            long = {
                key: part
                for key, part in value.items()
                if isinstance(part, Mapping) and len(part) > 5 and "distribution" not in part
            }
            lines += [
                "",
                f"[{name}]",
                *(f"{key} = {toml_value(part)}" for key, part in value.items() if key not in long),
            ]
            lines += [toml_text({f"{name}.{key}": part}).rstrip() for key, part in long.items()]
        else:
            lines.append(f"{name} = {toml_value(value)}")
    return "\n".join(lines) + "\n"


def template(document: Mapping[str, Any]) -> str:
    """The document with a comment on each key, and every key that it leaves out as a comment."""
    stages = document.get("stage", ())
    layout, given = " ".join([document["kind"], *(stage["kind"] for stage in stages)]), dict(document)
    for n, stage in enumerate(stages, 1):
        given |= {f"stage{n}": stage} | {f"stage{n}.{name}": table for name, table in stage.items()}
    lines = [
        "# " + say("A gearlib case. Run it with `gearlib calc FILE` or `gearlib report FILE`."),
        "# " + say('A number may carry a unit, in quotes: "4 hp", "1.5 in". Remove the # before a key to use it.'),
        *(f"{key} = {toml_value(document[key])}" for key in schema.TOP if key in document),
    ]
    for name in schema.TABLES[layout]:
        lines += ["", f"[{schema.heading(name)}]" if name in given else f"# [{schema.heading(name)}]"]
        if name not in given and schema.stage_of(name)[0]:  # its keys are those of a case of the stage's kind
            continue
        table, known = given.get(name, {}), schema.table_keys(layout, name)
        lines += [f"kind = {toml_value(table['kind'])}"] if schema.heading(name) == "[stage]" else []
        for key, declared in schema.table_class(layout, name).declarations().items():
            if key in table:
                setting = f"{key} = {toml_value(table[key])}"
            elif f"{name}.{key}" in known and not is_earlier(schema.stage_of(f"{name}.{key}")[1]):
                setting = f"# {key} = {'' if declared.default is None else toml_value(declared.default)}"
            else:
                continue
            lines.append(f"{setting:<34} # {_explained(declared)}")
        if schema.entries(name):
            lines += [
                f"{key} = {toml_value(value)}" for key, value in table.items() if schema.is_entry(f"{name}.{key}")
            ]
            lines.append(
                "# " + say("Any factor may be entered by its symbol in place of its formula, as in K_v = 1.1.")
            )
    text = "\n".join(lines).replace("10¹⁰", "1e10").translate(_ASCII) + "\n"
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()


def _explained(declared: Input) -> str:
    if declared.table:
        return say(
            "{label}: a name, or a table of {keys}"
            if "name" in declared.table.declarations()
            else "{label}: a table of {keys}",
            label=say(declared.label),
            keys=", ".join(declared.table.declarations()),
        )
    parts = [say(declared.label) + (f" [{declared.unit}]" if declared.unit else "")]
    if declared.options or declared.row:
        parts.append(declared.allowed)
    if declared.otherwise:
        parts.append(say("if left out, {otherwise}", otherwise=say(declared.otherwise)))
    return joined(parts)
