"""Load capacity by ANSI/AGMA 2001 in its textbook form, with I and J by AGMA 908. The names listed here are public."""

from gearlib.machine.gears import LoadedGear
from gearlib.rating.agma.chain import rate
from gearlib.rating.agma.sheet import AgmaRating, Method

__all__ = ["AgmaRating", "LoadedGear", "Method", "rate"]
