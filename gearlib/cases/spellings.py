"""Earlier spellings of the machine's keys, from when each study described the machine in its own table."""

import functools
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from gearlib.errors import InputError
from gearlib.inputs import refuse_unless_same
from gearlib.numerics import GEARS

# A table stands for all its keys.
SAME = {
    "misalignment.pinion_shaft": "pinion.shaft",
    "misalignment.wheel_shaft": "wheel.shaft",
    "misalignment.bore_deviation": "housing.bore_deviation",
    "misalignment.bore_inclination": "housing.bore_inclination",
    "misalignment.housing_deflection": "housing.deflection",
    "misalignment.thrust_towards": "housing.thrust_towards",
    "iso6336.bearing_span": "pinion.shaft.span",
    "iso6336.shaft_diameter": "pinion.shaft.diameter",
    "worm_contact.worm_span": "worm.shaft.span",
    "worm_contact.worm_shaft_diameter": "worm.shaft.diameter",
    "worm_contact.wheel_span": "wheel.shaft.span",
    "worm_contact.wheel_shaft_diameter": "wheel.shaft.diameter",
}
# These say less than the keys that they fill: no side, or not which gear. So neither spelling replaces the other.
LOOSER = {
    "iso6336.pinion_offset": ("pinion.shaft.offset",),
    "iso6336.tip_relief": ("pinion.flank.tip_relief", "wheel.flank.tip_relief"),
    "misalignment.helix_correction": ("pinion.flank.helix_slope",),
}
_SLOPES, _CROWNINGS = ([f"{gear}.flank.{name}" for gear in GEARS] for name in ("helix_slope", "lead_crowning"))
_IN_CYCLES = re.compile(r"(.*\S)\s*(cycles?|revs?|revolutions|turns|tours)\s*", re.IGNORECASE)


@functools.cache
def renamed(key: str) -> str:
    """The present name of a key that has exactly one."""
    table, dot, name = key.rpartition(".")
    return SAME.get(key) or SAME.get(table, table) + dot + name


def present(key: str) -> tuple[str, ...]:
    """The keys that this one fills."""
    return LOOSER.get(key) or (renamed(key),)


def is_earlier(key: str) -> bool:
    return present(key) != (key,)


def by_present_key(values: Mapping[str, Any]) -> dict[str, str]:
    """For each key that is given only under an earlier name, that name."""
    found: dict[str, str] = {}
    for key in sorted(filter(is_earlier, values), key=lambda key: key in LOOSER):
        if not (key == "misalignment.helix_correction" and values.keys() & _SLOPES):
            found |= {new: key for new in present(key) if new not in values and new not in found}
    return found


def rekeyed(key: str, value: Any) -> tuple[str, Any]:
    """A life that is written in cycles has a key of its own."""
    in_cycles = key == "load.life" and isinstance(value, str) and _IN_CYCLES.fullmatch(value[:200])
    return ("load.cycles", in_cycles[1]) if in_cycles else (key, value)


def one_machine(values: Mapping[str, Any]) -> dict[str, Any]:
    """The values with every present key filled. Two spellings that disagree are refused."""
    spelt = by_present_key(values)
    machine = {**values, **{new: values[old] for new, old in spelt.items()}}

    def agree(key: str, value: Any, new: str, signed: bool = True) -> None:
        refuse_unless_same(key, value, spelt.get(new, new), machine[new], signed)

    for key in filter(is_earlier, values):
        if key == "misalignment.helix_correction" and (slopes := [new for new in _SLOPES if new in values]):
            refuse_unless_same(key, values[key], ", ".join(slopes), sum(values[new] for new in slopes))
            continue
        for new in present(key):
            agree(key, values[key], new, signed=key != "iso6336.pinion_offset")
    for name, value in _of_iso_layout(values, machine).items():
        machine.setdefault(f"pinion.shaft.{name}", value)
        agree("iso6336.shaft_layout", value, f"pinion.shaft.{name}")
    if "iso6336.integral_pinion" in values and "pinion.shaft.integral" in machine:
        agree("iso6336.integral_pinion", values["iso6336.integral_pinion"], "pinion.shaft.integral")
    _check_modifications(values, machine, spelt)
    return machine


def _of_iso_layout(values: Mapping[str, Any], machine: Mapping[str, Any]) -> dict[str, str]:
    """ISO's keys describe a shaft only all together, or beside another description of it."""
    sizes = {"bearing_span": "span", "pinion_offset": "offset", "shaft_diameter": "diameter"}
    lettered = "iso6336.shaft_layout" in values or "iso6336.K_prime" in values
    if not (lettered or any(f"iso6336.{key}" in values for key in sizes)):
        return {}
    described = any(key.startswith(("pinion.shaft.", "misalignment.pinion_shaft.")) for key in values)
    lacking = [] if lettered or described else ["shaft_layout"]
    lacking += [
        key for key, name in sizes.items() if f"pinion.shaft.{name}" not in machine and (lettered or not described)
    ]
    if lacking:
        keys = ", ".join(["shaft_layout", *sizes])
        raise InputError(
            ", ".join(f"iso6336.{key}" for key in lacking), "missing: a shaft is described by all of {keys}", keys=keys
        )
    from gearlib.machine.shafts import arrangement

    return arrangement(values.get("iso6336.shaft_layout"), machine.get("pinion.shaft.offset", 0))


def _check_modifications(values: Mapping[str, Any], machine: Mapping[str, Any], spelt: Mapping[str, str]) -> None:
    """A method's word for a modification must not deny its size."""
    ends, name = [f"{gear}.flank.end_relief" for gear in GEARS], values.get("iso6336.helix_modification")
    claims: list[tuple[str, Any, list[str]]] = [("agma.crowned", values.get("agma.crowned"), _CROWNINGS)]
    for word, keys in (("crowning", _CROWNINGS), ("correction", _SLOPES), ("end_relief", ends)):
        claims.append(("iso6336.helix_modification", False if name == "none" else (word in (name or "")) or None, keys))
    for key, claimed, keys in claims:
        if claimed is not None and (sized := [size for size in keys if size in machine]):
            is_there = any(np.any(machine[size]) for size in sized)
            refuse_unless_same(key, claimed, ", ".join(spelt.get(size, size) for size in sized), is_there)
