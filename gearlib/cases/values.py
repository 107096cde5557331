"""From what a file or a command line holds to checked values in the library's units."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gearlib.cases import schema
from gearlib.errors import Findings, InputError
from gearlib.inputs import Input
from gearlib.numerics import is_array
from gearlib.text import quoted
from gearlib.typed import toml_document
from gearlib.units import parse_quantity

if TYPE_CHECKING:
    from gearlib.cases.sources import Copied

_FLAGS = dict.fromkeys(("true", "yes", "vrai", "oui"), True) | dict.fromkeys(("false", "no", "faux", "non"), False)
_ALSO_CALLED = {"pag": "polyglycol", "pg": "polyglycol", "minérale": "mineral", "splash": "bath", "spray": "injection"}
_LONGEST_TEXT = 300
LOGO = "document.logo"


class Nominal(float):
    """The mean of a distribution, which the studies without scatter use in its place."""


class Resolved(NamedTuple):
    written: Any  # how to write it again
    nominal: Any
    distributions: Mapping[tuple[str, int | None], Any] = {}
    tables: Sequence["Copied"] = ()


def resolved(key: str, declared: Input, given: Any, folder: Path | None) -> Resolved:
    """A value that may name a file or hold distributions."""
    if declared.row:
        from gearlib.cases.rows import written_out

        rows, copied = written_out(key, declared, given, folder)
        return Resolved(rows, rows, {}, [copied] if copied else [])
    if key == LOGO:
        from gearlib.cases.document import embedded_logo
        from gearlib.cases.sources import Copied

        logo, source = embedded_logo(given, folder)
        return Resolved(logo, logo, {}, [Copied.of(source, ())])
    parts = given if declared.halves and isinstance(given, list | tuple) else [given]
    if not declared.is_numeric or not any(isinstance(part, Mapping) for part in parts):
        return Resolved(given, given)
    from gearlib.cases.random_values import random_value

    written, nominal, distributions, tables = list(parts), list(parts), {}, []
    for i, part in enumerate(parts):
        if isinstance(part, Mapping):
            distribution, written[i], copied = random_value(key, declared, part, folder)
            nominal[i], distributions[key, i if parts is given else None] = Nominal(distribution.mean), distribution
            tables += [copied] if copied else []
    if parts is given:
        return Resolved(written, nominal, distributions, tables)
    return Resolved(written[0], nominal[0], distributions, tables)


def flattened(layout: str, document: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The dotted keys of a nested document. A subtable written as one word becomes its `name`."""
    for name, value in document.items():
        key = f"{prefix}{name}"
        if key in schema.TABLES[layout] and isinstance(value, Mapping):
            yield from flattened(layout, value, f"{key}.")
        elif schema.declaration(layout, key).form != "table":
            yield key, value
        elif isinstance(value, Mapping):
            yield from flattened(layout, value, f"{key}.")
        elif f"{key}.name" in schema.table_keys(layout, schema.table_of(layout, key)):
            yield f"{key}.name", value
        else:
            raise InputError(
                key, "this is a table: write [{table}] on a line, and its keys below", table=schema.heading(key)
            )


def tables_in(layout: str, document: Mapping[str, Any], prefix: str = "") -> set[str]:
    """Those that a nested document or its dotted keys name, even if they are empty."""
    found = set()
    for name, value in document.items():
        if (table := schema.table_of(layout, key := f"{prefix}{name}")) in schema.TABLES[layout]:
            found |= {table} | (
                tables_in(layout, value, f"{key}.") if key == table and isinstance(value, Mapping) else set()
            )
    return found


def parsed(key: str, declared: Input, given: Any) -> Any:
    """One value, converted and checked. Arrays pass as they are: the formulas refuse their elements one by one."""
    if declared.row:
        fields = declared.row.declarations()
        rows = (
            {name: parsed(f"{key}[{n}].{name}", fields[name], value) for name, value in row.items()}
            for n, row in enumerate(given, 1)
        )
        return declared.checked(key, [declared.row(**row) for row in rows], Findings())
    if is_array(given) or (isinstance(given, tuple | list) and any(map(is_array, given))):
        if not declared.is_numeric:
            raise InputError(key, "only numbers can be arrays")
        return given
    if declared.form in ("choice", "flag", "text"):
        return declared.checked(key, _word(key, declared, given), Findings())
    if declared.form == "hardness":
        if not isinstance(given, Nominal):
            from gearlib.machine.materials import vickers

            vickers(key, str(given))
        return given
    if isinstance(given, tuple | list) and declared.form != "number":
        return declared.checked(key, [number_of(key, declared, part) for part in given], Findings())
    return declared.checked(key, number_of(key, declared, given), Findings())


def number_of(key: str, declared: Input, given: Any) -> Any:
    if isinstance(given, str):
        lettered = declared.prefix and re.fullmatch(rf"\s*{declared.prefix}\s*(\d+)\s*", given, re.IGNORECASE)
        return parse_quantity(key, lettered.groups()[-1] if lettered else given, declared.unit)
    if isinstance(given, bool) or not isinstance(given, int | float | np.number):
        raise InputError(
            key, "{value} is not a number; allowed: {allowed}", value=quoted(given), allowed=declared.allowed
        )
    return given


def _word(key: str, declared: Input, given: Any) -> Any:
    if declared.form == "flag":
        return _FLAGS.get(given.strip().lower(), given) if isinstance(given, str) else given
    if declared.form == "choice":
        word = str(given).strip().lower()
        word = _ALSO_CALLED.get(word, word)
        return next((option for option in declared.options if option.lower() == word), given)
    if key.startswith("document.") and type(given) is int:  # a revision or a number
        return str(given)
    if isinstance(given, str) and len(given) > _LONGEST_TEXT and key != LOGO:
        raise InputError(key, "the text has {n} characters; allowed: {most}", n=len(given), most=_LONGEST_TEXT)
    return given


def parse_setting(layout: str, setting: str) -> tuple[str, Any]:
    """KEY=VALUE from a command line. The value is TOML, or else bare text; None if it is empty."""
    key, equals, text = (part.strip() for part in setting.partition("="))
    if not equals:
        raise InputError("--set", "{value} is not KEY=VALUE, as in load.torque=8000", value=quoted(setting))
    if not text:
        return key, None
    as_text = key not in schema.TABLES[layout] and schema.declaration(layout, key).form == "text"
    try:
        # In TOML a hash would hide the rest, and a new line would start another key.
        value = text if "#" in text or "\n" in text else toml_document(f"value = {text}", key)["value"]
    except InputError:
        return key, text
    return key, text if as_text and not isinstance(value, str) else value
