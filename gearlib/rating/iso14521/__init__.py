"""Load capacity of worm gears after ISO/TR 14521, as Jbily reports it. The names listed here are public."""

from gearlib.rating.iso14521.chain import rate
from gearlib.rating.iso14521.inputs import Method, RatedWheel, RatedWorm, WheelMaterial, WormDuty, WormOil
from gearlib.rating.iso14521.sheet import WormRating

__all__ = ["Method", "RatedWheel", "RatedWorm", "WheelMaterial", "WormDuty", "WormOil", "WormRating", "rate"]
