"""Which tables and keys a case of each kind may hold."""

import functools
from collections.abc import Iterator, Mapping

from gearlib.errors import InputError
from gearlib.geometry.gears import Mesh
from gearlib.inputs import Input, Table, did_you_mean
from gearlib.quantities import Sheet
from gearlib.rating import iso6336
from gearlib.rating.duty import Duty, Lubricant
from gearlib.text import nearest, say

FORMAT = 1

TABLES: Mapping[str, Mapping[str, type[Table]]] = {
    "cylindrical": {
        "mesh": Mesh,
        "pinion": iso6336.RatedGear,
        "wheel": iso6336.RatedGear,
        "load": Duty,
        "lubricant": Lubricant,
        "iso6336": iso6336.Method,
    },
}
# Tables in which a result may be entered, by its symbol, in place of its formula.
ENTRIES: Mapping[str, type[Sheet]] = {"iso6336": iso6336.Rating}
TOP = {
    "format": Input("number", "Version of the file format", low=FORMAT, high=FORMAT, whole=True),
    "title": Input("text", "Title", default=""),
    "kind": Input("choice", "Kind of gear set", options=tuple(TABLES)),
}
# Two names for one input, in different tables.
_SYNONYMS = (("load.application_factor", "iso6336.K_A"),)


@functools.cache
def keys(kind: str) -> Mapping[str, Input]:
    """Every dotted key of a kind, in the order of the manual."""
    declared = dict(TOP)
    for name, table in TABLES[kind].items():
        declared.update(table.dotted(name))
        if name in ENTRIES:
            declared.update({f"{name}.{key}": entry for key, entry in ENTRIES[name].enterable().items()})
    return declared


def is_entry(key: str) -> bool:
    table, _, name = key.partition(".")
    return table in ENTRIES and name in ENTRIES[table].enterable()


def subtables(prefix: str, table: type[Table]) -> Iterator[tuple[str, type[Table]]]:
    yield prefix, table
    yield from ((key, declared.table) for key, declared in table.dotted(prefix) if declared.table)


@functools.cache
def rivals(kind: str) -> Mapping[str, tuple[str, ...]]:
    """For each key, those that it cannot be given with."""
    groups: list[tuple[str, ...]] = list(_SYNONYMS)
    for name, top in TABLES[kind].items():
        for prefix, table in subtables(name, top):
            groups += [tuple(f"{prefix}.{key}" for key in group) for group in table.ONE_OF + table.RIVALS]
    return {key: tuple(other for other in group if other != key) for group in groups for key in group}


def declaration(kind: str, key: str) -> Input:
    if key in keys(kind):
        return keys(kind)[key]
    table, _, name = key.rpartition(".")
    if key in TABLES[kind]:
        raise InputError(key, "this is a table: write [{table}] on a line, and its keys below", table=key)
    shown = key if key.isprintable() and len(key) <= 80 else ascii(key[:80])
    for other in TABLES:
        if key in keys(other) or key in TABLES[other]:
            raise InputError(key, 'does not apply to kind = "{kind}"; it belongs to "{other}"', kind=kind, other=other)
    elsewhere = [known for known in keys(kind) if known.rpartition(".")[2] == name]
    beside = [known.rpartition(".")[2] for known in keys(kind) if known.rpartition(".")[0] == table]
    if not elsewhere and (match := nearest(name, beside if table else [*beside, *TABLES[kind]])):
        elsewhere = [f"{table}.{match}".lstrip(".")]
    candidates = elsewhere or list(keys(kind))
    hint = (
        say(". Did you mean {match}?", match=nearest(key, elsewhere, 0)) if elsewhere else did_you_mean(key, candidates)
    )
    raise InputError(shown, say("unknown key") + hint)
