"""Which tables and keys a case of each kind may hold. A table's code is imported only when a case uses it.

The keys of a gearbox depend on its stages, so its *layout* names them, as in "gearbox bevel planetary". The layout of
any other case is its kind. A stage's tables are called `stage1`, `stage1.mesh` and so on.
"""

import functools
import re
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
    "gearbox": Registered(("gearbox",)),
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
_OF_A_GEARBOX = {
    "load": "train.inputs:TrainLoad",
    "lubricant": "machine.oil:Oil",
    "document": "cases.document:Document",
    "gearbox": "train.inputs:Train",
    **{name: STUDIES[name].table for name in ("iso6336", "spectrum")},
    "search": "train.inputs:TrainSearch",
    "reliability": "scatter.sheets:Target",
}
STAGES = {"cylindrical": "PairStage", "planetary": "PlanetaryStage", "bevel": "PairStage", "worm": "WormStage"}
MOST_STAGES = 8
MESHES = ("sun_mesh", "ring_mesh")
_OF_PLANETS = {
    "mesh": MACHINES["cylindrical"]["mesh"],
    **dict.fromkeys(("sun", "planet", "ring"), MACHINES["cylindrical"]["pinion"]),
    **{name: STUDIES[name].table for name in ("inspection", "iso6336", "scuffing", "micropitting", "losses")},
    **dict.fromkeys(MESHES, STUDIES["iso6336"].table),
}
# What the arrangement settles, or has no use for.
_NOT_FOR_PLANETS = re.compile(
    r"mesh\.internal|planet\.reversed_bending|\w+\.(contacts_per_turn|shaft\b.*|shaft_\w+|K_prime|bearing_span"
    r"|pinion_offset|integral_pinion)|losses\.(?!friction|mu|H_V|X_L).*"
)
_NOT_FOR_A_GEARBOX = re.compile(r"iso6336\.(shaft_\w+|K_prime|bearing_span|pinion_offset|integral_pinion|tip_relief)")
_STAGE = re.compile(r"stage(\d+)(?:\.|$)")


class _Tables(dict[str, Mapping[str, str]]):
    """By layout. Those of gearboxes are made when they are first asked for."""

    def __missing__(self, layout: str) -> Mapping[str, str]:
        return _of_a_gearbox(tuple(layout.split()[1:]))


@functools.cache
def _of_a_gearbox(kinds: tuple[str, ...]) -> Mapping[str, str]:
    tables = _OF_A_GEARBOX | {f"bearings{n}": "train.inputs:Bearings" for n in range(1, len(kinds) + 2)}
    for n, kind in enumerate(kinds, 1):
        own = _OF_PLANETS if kind == "planetary" else TABLES[kind]
        tables[f"stage{n}"] = f"train.inputs:{STAGES[kind]}"
        tables |= {f"stage{n}.{name}": own[name] for name in own if name not in ("lubricant", "document", "spectrum")}
        tables[f"stage{n}.load"] = "train.inputs:StageLoad"
    return tables


TABLES = _Tables(
    {
        kind: {
            **tables,
            "document": "cases.document:Document",
            **{name: study.table for name, study in STUDIES.items() if study.table and kind in study.kinds},
        }
        for kind, tables in MACHINES.items()
    },
    gearbox=_OF_A_GEARBOX,
)
EVERY_STAGE = " ".join(["gearbox", *STAGES])  # a layout that has each key of a gearbox
ENTRIES = {name: study.entries for name, study in STUDIES.items() if study.entries}
_DESCRIPTIVE = {"accuracy_class", "flank_roughness", "flank_Ra", "root_roughness", "contacts_per_turn"}
TOP = {
    "format": Input("number", "Version of the file format", low=FORMAT, high=FORMAT, whole=True),
    "title": Input("text", "Title", default=""),
    "kind": Input("choice", "Kind of gear set", options=tuple(TABLES)),
}
STAGE_KIND = Input("choice", "Kind of stage", options=tuple(STAGES))


def stage_of(key: str) -> tuple[int, str]:
    """The number of the stage that a key belongs to, or 0; and the rest of the key."""
    match = _STAGE.match(key) if key.startswith("stage") else None
    return (int(match[1][:9]), key[match.end() :]) if match else (0, key)


def table_of(layout: str, key: str) -> str:
    first, _, rest = key.partition(".")
    inner = f"{first}.{rest.partition('.')[0]}"
    return inner if inner in TABLES[layout] else first


def table_class(layout: str, table: str) -> type[Table]:
    found: type[Table] = resolve_name(f"gearlib.{TABLES[layout][table]}")
    return found


@functools.cache
def entries(table: str) -> Mapping[str, Input]:
    name = stage_of(table)[1]
    if (name := "iso6336" if name in MESHES else name) not in ENTRIES:
        return {}
    sheet: type[Sheet] = resolve_name(f"gearlib.{ENTRIES[name]}")
    return {f"{table}.{key}": entry for key, entry in sheet.enterable().items()}


def is_entry(key: str) -> bool:
    return key in entries(key.rpartition(".")[0])


def kind_of_table(layout: str, table: str) -> str:
    """That of its stage, in a gearbox."""
    return layout.split()[stage_of(table)[0]]


@functools.cache
def table_keys(layout: str, table: str) -> Mapping[str, Input]:
    own = {**dict(table_class(layout, table).dotted(table)), **entries(table), **for_the_record(layout, table)}
    lacking = {"planetary": _NOT_FOR_PLANETS, "gearbox": _NOT_FOR_A_GEARBOX}.get(kind_of_table(layout, table))
    return {key: declared for key, declared in own.items() if not (lacking and lacking.fullmatch(stage_of(key)[1]))}


@functools.cache
def for_the_record(layout: str, table: str) -> Mapping[str, Input]:
    """Keys that describe any gear set: accepted where no study reads them, and listed as unused."""
    if kind_of_table(layout, table) != "worm" or stage_of(table)[1] != "wheel":
        return {}
    others = _DESCRIPTIVE - table_class(layout, table).declarations().keys()
    return {
        f"{table}.{name}": declared
        for name, declared in table_class("cylindrical", "wheel").declarations().items()
        if name in others
    }


def keys(layout: str) -> Mapping[str, Input]:
    """Every dotted key of a layout, in the order of the manual."""
    return TOP | {key: declared for table in TABLES[layout] for key, declared in table_keys(layout, table).items()}


@functools.cache
def rivals(layout: str, key: str) -> tuple[str, ...]:
    """The keys that this one cannot be given with."""
    if not (parent := key.rpartition(".")[0]):
        return ()
    table = table_class(layout, parent) if parent in TABLES[layout] else declaration(layout, parent).table
    groups = [tuple(f"{parent}.{name}" for name in group) for group in table.ONE_OF + table.RIVALS] if table else []
    known = table_keys(layout, table_of(layout, key))
    return tuple(other for group in groups if key in group for other in group if other != key and other in known)


def declaration(layout: str, key: str) -> Input:
    top = table_of(layout, key)
    declared = (table_keys(layout, top) if top in TABLES[layout] else TOP).get(key)
    if declared is None:
        raise _unknown(layout, key)
    return declared


def _unknown(layout: str, key: str) -> InputError:
    shown = key if key.isprintable() and len(key) <= 80 else ascii(key[:80])
    if key in TABLES[layout]:
        return InputError(key, "this is a table: write [{table}] on a line, and its keys below", table=heading(key))
    kind, *stages = layout.split()
    if stages and (reason := _misplaced(stages, key)):
        return InputError(shown, reason)
    for other in MACHINES if not stages else ():
        if key in keys(other) or key in TABLES[other]:
            return InputError(key, 'does not apply to kind = "{kind}"; "{other}" has it', kind=kind, other=other)
    if key == "stage":
        return InputError(key, 'does not apply to kind = "{kind}"; "{other}" has it', kind=kind, other="gearbox")
    match = meant_key(key, [*(known for known in keys(layout) if not is_earlier(known)), *TABLES[layout]])
    return InputError(shown, say("unknown key") + (say(". Did you mean {match}?", match=match) if match else ""))


def _misplaced(stages: list[str], key: str) -> str:
    number, rest = stage_of(key)
    if not 0 < number <= len(stages):
        if key.startswith("stage") or any(
            key.partition(".")[0] in MACHINES[kind].keys() - _OF_A_GEARBOX for kind in MACHINES
        ):
            return say(
                "this gearbox has the stages stage1 to stage{count}, with keys such as stage1.mesh.module",
                count=len(stages),
            )
        return ""
    if rest == "kind":
        return say("cannot be changed; start a new case instead")
    if rest.partition(".")[0] in ("load", "lubricant", "spectrum", "document"):
        return say("a gearbox has one [{table}], at its top", table=rest.partition(".")[0])
    is_elsewhere = any(rest in keys(kind) or rest in TABLES[kind] for kind in MACHINES)
    if is_elsewhere or (stages[number - 1] == "planetary" and _NOT_FOR_PLANETS.fullmatch(rest)):
        return say('does not apply to a stage of kind = "{kind}"', kind=stages[number - 1])
    return ""


def heading(table: str) -> str:
    """As a file has it between brackets."""
    number, rest = stage_of(table)
    return table if not number else f"stage.{rest}" if rest else "[stage]"
