"""Materials, under the names by which the ratings offer them."""

from gearlib.machine.gears import LoadedGear
from gearlib.machine.material_tables import CATALOGUE, FAMILIES
from gearlib.machine.materials import Material

__all__ = ["CATALOGUE", "FAMILIES", "LoadedGear", "Material"]
