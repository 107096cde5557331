"""Every combination that a search rates, numbered so that none has to be stored."""

import math
from typing import NamedTuple, Self

import numpy as np

from gearlib.errors import InputError
from gearlib.numerics import Array, Num
from gearlib.search.sheets import Search

MOST_CANDIDATES = 10**9
_WIDTH_RATIOS = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2)


class Space(NamedTuple):
    """A design's number is that of its tooth form times the count of widths, plus that of its width."""

    teeth: Array  # [pinion or wheel, pair]
    axes: dict[str, Array]  # by case key
    widths: Array
    relative: bool  # whether the widths are in pinion diameters

    @classmethod
    def of(cls, search: Search, fixed_centres: bool) -> Self:
        spread = search.ratio_tolerance / 100 + 1e-12
        pairs = [
            (z_1, z_2)
            for z_1 in range(int(search.pinion_teeth[0]), int(search.pinion_teeth[1]) + 1)
            for z_2 in range(math.ceil(z_1 * search.ratio * (1 - spread)), int(z_1 * search.ratio * (1 + spread)) + 1)
            if z_2 >= z_1 and (math.gcd(z_1, z_2) == 1 or not search.coprime_teeth)
        ]
        if not pairs:
            raise InputError(
                "search.ratio_tolerance", "no teeth give the ratio this closely. Widen it, or search.pinion_teeth"
            )
        axes = {"mesh.module": search.modules, "mesh.helix_angle": search.helix_angles}
        axes |= {"pinion.profile_shift": search.pinion_shifts}
        axes |= {} if fixed_centres else {"wheel.profile_shift": search.wheel_shifts}
        space = cls(
            np.array(pairs, dtype=float).T,
            {key: np.unique(np.array(values, dtype=float)) for key, values in axes.items()},
            np.unique(search.face_widths or search.width_ratios or _WIDTH_RATIOS),
            search.face_widths is None,
        )
        if space.size > MOST_CANDIDATES:
            reason = "{count} candidates are too many: the limit is {most}. Shorten some of the lists"
            raise InputError("search", reason, count=float(space.size), most=float(MOST_CANDIDATES))
        return space

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.teeth.shape[1], *(axis.size for axis in self.axes.values()))

    @property
    def forms(self) -> int:
        return math.prod(self.shape)

    @property
    def size(self) -> int:
        return self.forms * self.widths.size

    def keys(self, form: Num, width: Num) -> dict[str, Array]:
        """The case keys of these tooth forms and widths, whose numbers broadcast."""
        pair, *places = np.unravel_index(form, self.shape)
        keys = {"pinion.teeth": self.teeth[0, pair], "wheel.teeth": self.teeth[1, pair]}
        keys |= {key: axis[place] for (key, axis), place in zip(self.axes.items(), places, strict=True)}
        b = self.widths[width]
        if self.relative:
            d_1 = keys["mesh.module"] * keys["pinion.teeth"] / np.cos(np.radians(keys["mesh.helix_angle"]))
            b = np.ceil(2 * b * d_1 - 1e-9) / 2
        return keys | {"pinion.face_width": b, "wheel.face_width": b}
