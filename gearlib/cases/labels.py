"""What a reader calls a dotted key."""

import re

from gearlib.cases import schema, spellings
from gearlib.errors import InputError
from gearlib.text import lower_first, say

TABLE_TITLES = {
    "document": "Document",
    "mesh": "Mesh",
    "pinion": "Pinion",
    "wheel": "Wheel",
    "worm": "Worm",
    "rack": "Rack",
    "housing": "Housing",
    "load": "Load",
    "lubricant": "Lubricant",
    "iso6336": "ISO 6336",
    "iso10300": "ISO 10300",
    "agma": "AGMA",
}
_PARTS = ("pinion", "wheel", "worm", "rack", "housing")
_HALVES = {"A": "bearing A", "B": "bearing B", "pinion": "pinion", "wheel": "wheel", "upper": "upper", "lower": "lower"}


def short_label(label: str) -> str:
    """Without the explanation that follows a colon or a semicolon."""
    return re.split(r"\s*[:;] ", say(label))[0]


def key_label(kind: str, key: str) -> str:
    """As "Pinion, shaft: bearing span". The name of a random variable may end in a half, as .A, and in .phase."""
    key, suffixes = spellings.renamed(key), list[str]()
    while key not in schema.keys(kind):
        key, _, last = key.rpartition(".")
        if not key:
            raise InputError(last, "unknown key")
        key = spellings.renamed(key)
        suffixes.insert(0, say(_HALVES.get(last, "angular position" if last == "phase" else last)))
    table, *inner, _ = key.split(".") if "." in key else ("", key)
    owners = [say(TABLE_TITLES[table])] if table in _PARTS else []
    owners += [lower_first(short_label(schema.declaration(kind, f"{table}.{name}").label)) for name in inner if owners]
    label = ", ".join(
        [short_label("Material" if key.endswith("material.name") else schema.declaration(kind, key).label), *suffixes]
    )
    owners = owners[:1] if key.endswith("material.name") else owners
    return say("{name}: {note}", name=", ".join(owners), note=lower_first(label)) if owners else label


def with_labels(kind: str, text: str) -> str:
    """A message with the label of each key in its place."""

    def labelled(key: re.Match[str]) -> str:
        try:
            return (
                say("“{label}”", label=key_label(kind, key[0]))
                if key[0].partition(".")[0] in schema.TABLES[kind]
                else key[0]
            )
        except InputError:
            return key[0]

    return re.sub(r"\b[a-z]\w+(\.[A-Za-z]\w*)+", labelled, text)
