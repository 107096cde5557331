"""Everything that a rating takes, as one value that a search or a simulation can vary."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Self

from gearlib.geometry.gears import Mesh
from gearlib.machine.duty import Duty
from gearlib.machine.oil import Lubricant
from gearlib.machine.shafts import Housing
from gearlib.machine.spectrum import Spectrum
from gearlib.numerics import Num
from gearlib.rating.iso6336.chain import rate_assembly
from gearlib.rating.iso6336.method import Method, RatedGear
from gearlib.rating.iso6336.sheet import Rating

MOST_LEVELS = 32  # of a spectrum that is rated for every candidate or sample


class Design(NamedTuple):
    """Its fields are named as the tables of a case, so that a dotted key leads to a value."""

    mesh: Mesh
    pinion: RatedGear
    wheel: RatedGear
    load: Duty
    lubricant: Lubricant
    iso6336: Method
    housing: Housing
    spectrum: Spectrum | None

    def value_at(self, key: str) -> Any:
        table, _, rest = key.partition(".")
        return getattr(self, table) and getattr(self, table).value_at(rest)

    def with_values(self, values: Mapping[str, Any]) -> Self:
        tables = self._asdict()
        for key, value in values.items():
            table, _, rest = key.partition(".")
            tables[table] = tables[table].with_value(rest, value)
        return type(self)(**tables)

    def rated(self, assembly: Mapping[str, Num] | None = None, sampled: bool = False) -> Rating:
        """Under the nominal load and the peak."""
        return rate_assembly(*self[:7], assembly, sampled)
