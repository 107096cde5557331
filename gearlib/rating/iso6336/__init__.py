"""Load capacity of cylindrical gears by ISO 6336, method B. The names listed here are public."""

from gearlib.machine.duty import Duty
from gearlib.machine.flanks import FlankModification
from gearlib.machine.materials import Material
from gearlib.machine.oil import Lubricant
from gearlib.machine.shafts import Housing, Shaft
from gearlib.machine.spectrum import Bin, Spectrum
from gearlib.rating.iso6336.capacity import with_capacity
from gearlib.rating.iso6336.chain import rate
from gearlib.rating.iso6336.method import Method, RatedGear
from gearlib.rating.iso6336.sheet import Rating
from gearlib.rating.iso6336.spectrum import rate_spectrum

__all__ = [
    "Bin",
    "Duty",
    "FlankModification",
    "Housing",
    "Lubricant",
    "Material",
    "Method",
    "RatedGear",
    "Rating",
    "Shaft",
    "Spectrum",
    "rate",
    "rate_spectrum",
    "with_capacity",
]
