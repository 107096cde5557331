"""Gear geometry. The names listed here are public; angles in their inputs and results are in degrees."""

from gearlib.geometry.cylindrical import cylindrical_pair
from gearlib.geometry.gears import BasicRack, Gear, Load, Mesh
from gearlib.geometry.outline import gear_outlines
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.geometry.tolerances import tolerances

__all__ = ["BasicRack", "CylindricalPair", "Gear", "Load", "Mesh", "cylindrical_pair", "gear_outlines", "tolerances"]
