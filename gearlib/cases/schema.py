"""Which tables and keys a case of each kind may hold. A table's code is imported only when a case uses it."""

import functools
from collections.abc import Mapping
from pkgutil import resolve_name
from typing import NamedTuple

from gearlib.cases.spellings import is_earlier
from gearlib.errors import InputError
from gearlib.hints import meant_key
from gearlib.inputs import Input, Table
from gearlib.quantities import Sheet
from gearlib.text import say

FORMAT = 1


class Registered(NamedTuple):
    """A study, whose module in `gearlib.studies` has its name, as has its table in a case."""

    kinds: tuple[str, ...]
    table: str = ""  # the class of that table
    entries: str = ""  # the sheet whose results may be entered in it, by their symbols, in place of their formulas


_PAIR, _WORM, _OILED = ("cylindrical",), ("worm",), "rating.lubrication."
MACHINES: Mapping[str, Mapping[str, str]] = {
    "cylindrical": {
        "mesh": "geometry.gears:Mesh",
        "pinion": "rating.iso6336:RatedGear",
        "wheel": "rating.iso6336:RatedGear",
        "housing": "machine.shafts:Housing",
        "load": "machine.duty:Duty",
        "lubricant": "machine.oil:Oil",
    },
    "rack": {
        "mesh": "geometry.gears:HelicalPitch",
        "pinion": "rating.iso6336:RatedGear",
        "rack": "rating.iso6336.rack:RatedRack",
        "load": "rating.iso6336.rack:RackDuty",
        "lubricant": "machine.oil:Oil",
    },
    "bevel": {
        "mesh": "geometry.bevel:BevelMesh",
        "pinion": "rating.iso10300.inputs:RatedBevelGear",
        "wheel": "rating.iso10300.inputs:RatedBevelGear",
        "load": "machine.duty:Duty",
        "lubricant": "machine.oil:Oil",
    },
    "worm": {
        "mesh": "geometry.worm_inputs:WormMesh",
        "worm": "rating.iso14521:RatedWorm",
        "wheel": "rating.iso14521:RatedWheel",
        "load": "rating.iso14521:WormDuty",
        "lubricant": "rating.iso14521:WormOil",
    },
}
STUDIES = {  # in the order of a report
    "geometry": Registered(tuple(MACHINES)),
    "inspection": Registered(("cylindrical", "rack"), "geometry.inspection:Gauges"),
    "sizing": Registered(_PAIR, "rating.sizing:Allowable"),
    "agma": Registered(_PAIR, "rating.agma:Method", "rating.agma:AgmaRating"),
    "iso6336": Registered(("cylindrical", "rack"), "rating.iso6336:Method", "rating.iso6336:Rating"),
    "iso10300": Registered(("bevel",), "rating.iso10300.inputs:Method", "rating.iso10300.sheet:BevelRating"),
    "spectrum": Registered(("cylindrical", "rack", "bevel"), "machine.spectrum:Spectrum"),
    "scuffing": Registered(_PAIR, f"{_OILED}scuffing:ScuffingMethod", f"{_OILED}scuffing:Scuffing"),
    "micropitting": Registered(_PAIR, f"{_OILED}micropitting:MicropittingMethod", f"{_OILED}micropitting:Micropitting"),
    "losses": Registered(_PAIR, f"{_OILED}losses:LossMethod", f"{_OILED}losses:Losses"),
    "contact": Registered(_PAIR, "contact.sheets:ContactMethod"),
    "search": Registered(_PAIR, "search.sheets:Search"),
    "misalignment": Registered(_PAIR, "scatter.chain:Tolerancing"),
    "reliability": Registered(_PAIR, "scatter.sheets:Requirement"),
    "microgeometry": Registered(_PAIR, "contact.robust:Aim"),
    "worm_rating": Registered(_WORM, "rating.iso14521:Method", "rating.iso14521:WormRating"),
    "worm_contact": Registered(_WORM, "worm.sheets:ContactModel"),
    "worm_wear": Registered(_WORM, "worm.sheets:WearModel"),
}
TABLES = {
    kind: {
        **tables,
        "document": "cases.document:Document",
        **{name: study.table for name, study in STUDIES.items() if study.table and kind in study.kinds},
    }
    for kind, tables in MACHINES.items()
}
ENTRIES = {name: study.entries for name, study in STUDIES.items() if study.entries}
_DESCRIPTIVE = {"material", "accuracy_class", "flank_roughness", "flank_Ra", "root_roughness", "bore", "shaft"}
_DESCRIPTIVE |= {"contacts_per_turn", "reversed_bending", "life", "cycles", "application_factor", "peak_torque"}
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
    """Keys that describe any gear set: accepted where no study reads them, and listed as unused."""
    if kind != "worm" or table not in ("wheel", "load"):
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
    shown = key if key.isprintable() and len(key) <= 80 else ascii(key[:80])
    match = meant_key(key, [*(known for known in keys(kind) if not is_earlier(known)), *TABLES[kind]])
    return InputError(shown, say("unknown key") + (say(". Did you mean {match}?", match=match) if match else ""))
