"""Gear geometry. The names listed here are public; angles in their inputs and results are in degrees."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gearlib.geometry.bevel import BevelGear, BevelMesh, BevelPair, bevel_pair
    from gearlib.geometry.cylindrical import cylindrical_pair
    from gearlib.geometry.gears import BasicRack, Gear, HelicalPitch, Load, Mesh
    from gearlib.geometry.inspection import Gauges, Inspection, inspect
    from gearlib.geometry.layouts import (
        Solution,
        next_standard_module,
        pairs_for_centre_distance,
        standard_modules,
        teeth_for_diameter,
        teeth_for_speeds,
        worm_sets_for_centre_distance,
    )
    from gearlib.geometry.outline import gear_outlines, rack_outline
    from gearlib.geometry.pair_sheet import CylindricalPair
    from gearlib.geometry.rack import Rack, RackSet, rack_set
    from gearlib.geometry.single import OneGear, one_gear
    from gearlib.geometry.tolerances import flank_tolerances
    from gearlib.geometry.worm import worm_set
    from gearlib.geometry.worm_inputs import Worm, WormLoad, WormMesh, WormWheel
    from gearlib.geometry.worm_sheet import WormSet

__all__ = [
    "BasicRack",
    "BevelGear",
    "BevelMesh",
    "BevelPair",
    "CylindricalPair",
    "Gauges",
    "Gear",
    "HelicalPitch",
    "Inspection",
    "Load",
    "Mesh",
    "OneGear",
    "Rack",
    "RackSet",
    "Solution",
    "Worm",
    "WormLoad",
    "WormMesh",
    "WormSet",
    "WormWheel",
    "bevel_pair",
    "cylindrical_pair",
    "flank_tolerances",
    "gear_outlines",
    "inspect",
    "next_standard_module",
    "one_gear",
    "pairs_for_centre_distance",
    "rack_outline",
    "rack_set",
    "standard_modules",
    "teeth_for_diameter",
    "teeth_for_speeds",
    "worm_set",
    "worm_sets_for_centre_distance",
]
_MODULES = (
    "gears pair_sheet cylindrical tolerances single rack bevel worm_inputs worm_sheet worm inspection layouts outline"
)


def __getattr__(name: str) -> Any:
    """Each module is imported when a name is first sought in it, so that a command loads only what it needs."""
    for module in _MODULES.split() if name in __all__ else ():
        if name in (found := vars(import_module(f"gearlib.geometry.{module}"))):
            return globals().setdefault(name, found[name])
    raise AttributeError(f"module 'gearlib.geometry' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
