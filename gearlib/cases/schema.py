"""Which tables and keys a case of each kind may hold. A table's code is imported only when a case uses it."""

import functools
from collections.abc import Mapping
from pkgutil import resolve_name

from gearlib.errors import InputError
from gearlib.inputs import Input, Table, did_you_mean
from gearlib.quantities import Sheet
from gearlib.text import nearest, say

FORMAT = 1

TABLES: Mapping[str, Mapping[str, str]] = {
    "cylindrical": {
        "mesh": "geometry.gears:Mesh",
        "pinion": "rating.iso6336:RatedGear",
        "wheel": "rating.iso6336:RatedGear",
        "load": "rating.duty:Duty",
        "lubricant": "rating.duty:Lubricant",
        "inspection": "geometry.inspection:Gauges",
        "sizing": "rating.sizing:Allowable",
        "agma": "rating.agma:Method",
        "iso6336": "rating.iso6336:Method",
        "spectrum": "rating.iso6336.spectrum:Spectrum",
        "search": "search.sheets:Search",
        "misalignment": "scatter.chain:Tolerancing",
        "reliability": "scatter.sheets:Requirement",
    },
    "rack": {
        "mesh": "geometry.gears:HelicalPitch",
        "pinion": "geometry.gears:Gear",
        "rack": "geometry.rack:Rack",
        "load": "geometry.gears:PinionLoad",
        "inspection": "geometry.inspection:Gauges",
    },
    "bevel": {
        "mesh": "geometry.bevel:BevelMesh",
        "pinion": "geometry.bevel:BevelGear",
        "wheel": "geometry.bevel:BevelGear",
        "load": "geometry.gears:Load",
    },
    "worm": {
        "mesh": "geometry.worm_inputs:WormMesh",
        "worm": "rating.iso14521:RatedWorm",
        "wheel": "rating.iso14521:RatedWheel",
        "load": "rating.iso14521:WormDuty",
        "lubricant": "rating.iso14521:WormOil",
        "worm_rating": "rating.iso14521:Method",
        "worm_contact": "worm.sheets:ContactModel",
        "worm_wear": "worm.sheets:WearModel",
    },
}
# Tables in which a result may be entered, by its symbol, in place of its formula.
ENTRIES = {
    "worm_rating": "rating.iso14521:WormRating",
    "agma": "rating.agma:AgmaRating",
    "iso6336": "rating.iso6336:Rating",
}
_DESCRIPTIVE = {"material", "accuracy_class", "flank_roughness", "root_roughness", "bore"}
_DESCRIPTIVE |= {"contacts_per_turn", "reversed_bending", "life", "application_factor"}
TOP = {
    "format": Input("number", "Version of the file format", low=FORMAT, high=FORMAT, whole=True),
    "title": Input("text", "Title", default=""),
    "kind": Input("choice", "Kind of gear set", options=tuple(TABLES)),
}


def table_class(kind: str, table: str) -> type[Table]:
    found: type[Table] = resolve_name(f"gearlib.{TABLES[kind][table]}")
    return found


@functools.cache
def entries(table: str) -> Mapping[str, Input]:
    if table not in ENTRIES:
        return {}
    sheet: type[Sheet] = resolve_name(f"gearlib.{ENTRIES[table]}")
    return {f"{table}.{key}": entry for key, entry in sheet.enterable().items()}


def is_entry(key: str) -> bool:
    return key in entries(key.partition(".")[0])


@functools.cache
def table_keys(kind: str, table: str) -> Mapping[str, Input]:
    return {**dict(table_class(kind, table).dotted(table)), **entries(table), **for_the_record(kind, table)}


@functools.cache
def for_the_record(kind: str, table: str) -> Mapping[str, Input]:
    """Keys of a cylindrical case that describe any gear set: accepted where no study reads them, with a warning."""
    if kind == "cylindrical" or table not in ("pinion", "wheel", "load"):
        return {}
    own = table_class(kind, table).declarations()
    borrowed = table_class("cylindrical", table).dotted(table)
    return {key: declared for key, declared in borrowed if key.split(".")[1] in _DESCRIPTIVE - own.keys()}


def keys(kind: str) -> Mapping[str, Input]:
    """Every dotted key of a kind, in the order of the manual."""
    return TOP | {key: declared for table in TABLES[kind] for key, declared in table_keys(kind, table).items()}


@functools.cache
def rivals(kind: str, key: str) -> tuple[str, ...]:
    """The keys that this one cannot be given with."""
    parent = key.rpartition(".")[0]
    table = table_class(kind, parent) if parent in TABLES[kind] else declaration(kind, parent).table if parent else None
    groups = [tuple(f"{parent}.{name}" for name in group) for group in table.ONE_OF + table.RIVALS] if table else []
    return tuple(other for group in groups if key in group for other in group if other != key)


def declaration(kind: str, key: str) -> Input:
    top = key.partition(".")[0]
    declared = (table_keys(kind, top) if top in TABLES[kind] else TOP).get(key)
    if declared is None:
        raise _unknown(kind, key)
    return declared


def _unknown(kind: str, key: str) -> InputError:
    if key in TABLES[kind]:
        return InputError(key, "this is a table: write [{table}] on a line, and its keys below", table=key)
    for other in TABLES:
        if key in keys(other) or key in TABLES[other]:
            return InputError(key, 'does not apply to kind = "{kind}"; "{other}" has it', kind=kind, other=other)
    known, (table, _, name) = list(keys(kind)), key.rpartition(".")
    same_name = [other for other in known if other.rpartition(".")[2] == name]
    beside = [other.rpartition(".")[2] for other in known if other.rpartition(".")[0] == table]
    if same_name:
        known = [nearest(key, same_name, cutoff=0) or ""]
    elif match := nearest(name, beside if table else [*beside, *TABLES[kind]]):
        known = [f"{table}.{match}".lstrip(".")]
    shown = key if key.isprintable() and len(key) <= 80 else ascii(key[:80])
    return InputError(shown, say("unknown key") + did_you_mean(known[0] if len(known) == 1 else key, known))
