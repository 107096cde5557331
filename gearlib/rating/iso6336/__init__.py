"""Load capacity of cylindrical gears by ISO 6336, method B. The names listed here are public."""

from gearlib.rating.duty import Duty, Lubricant
from gearlib.rating.iso6336.capacity import with_capacity
from gearlib.rating.iso6336.chain import rate
from gearlib.rating.iso6336.method import Method, RatedGear
from gearlib.rating.iso6336.sheet import Rating
from gearlib.rating.iso6336.spectrum import Bin, Spectrum, rate_spectrum
from gearlib.rating.materials import Material

__all__ = [
    "Bin",
    "Duty",
    "Lubricant",
    "Material",
    "Method",
    "RatedGear",
    "Rating",
    "Spectrum",
    "rate",
    "rate_spectrum",
    "with_capacity",
]
