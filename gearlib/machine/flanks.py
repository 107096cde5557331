"""Flank modifications, and what those across the face do to the spread of the load."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Self

import numpy as np

from gearlib.inputs import Table, choice, number
from gearlib.numerics import Mask, Num, anywhere, clamp, larger, smaller


def _depth(label: str, symbol: str) -> Any:
    return number(label, "µm", 0, 1000, default=None, symbol=symbol, quiet=True)


class FlankModification(Table):
    """What is ground off the flanks that a positive torque loads.

    Examples
    --------
    >>> from gearlib.rating.iso6336 import FlankModification
    >>> FlankModification(tip_relief=20, lead_crowning=8).lead_crowning
    8
    """

    tip_relief: Num | None = _depth("Tip relief", "C_a")
    root_relief: Num | None = _depth("Root relief", "C_f")
    relief_length: Num | None = number(
        "Length of each relief, along the path of contact", "mm", 0.01, 500, default=None
    )
    relief_shape: str = choice("Shape of those reliefs", "linear", "parabolic", default="linear", quiet=True)
    profile_crowning: Num | None = _depth("Profile crowning", r"C_\alpha")
    lead_crowning: Num | None = _depth("Lead crowning", r"C_\beta")
    helix_slope: Num | None = number(
        "Helix slope: how much more is taken off at the B end than at the A end",
        "µm",
        -5000,
        5000,
        default=None,
        symbol=r"C_{H\beta}",
    )
    end_relief: Num | None = _depth("End relief, at both ends of the face", r"C_{\beta I}")
    end_relief_length: Num | None = number(
        "Length of that end relief",
        "mm",
        0.01,
        2500,
        default=None,
        otherwise="a tenth of the face, and one module at most",
        quiet=True,
    )


def total(flanks: Iterable[FlankModification | None], *names: str) -> Num | None:
    """The sum of these modifications over both gears; None if neither has any of them."""
    amounts = [amount for flank in flanks for name in names if (amount := getattr(flank, name, None)) is not None]
    return sum(amounts) if amounts else None


def mean_relief(flanks: Iterable[FlankModification | None]) -> Num | None:
    """The gap at the ends of the path of contact, as the mean of both ends. Profile crowning opens both."""
    relief = total(flanks, "tip_relief", "root_relief", "profile_crowning", "profile_crowning")
    return None if relief is None else relief / 2


def end_gaps(pinion: FlankModification | None, wheel: FlankModification | None) -> tuple[Num | None, Num | None]:
    """What the reliefs open at A, where the wheel's tip meets the pinion's root, and at E; None without any."""

    def gap(tip: FlankModification | None, root: FlankModification | None) -> Num | None:
        parts = total([tip], "tip_relief", "profile_crowning"), total([root], "root_relief", "profile_crowning")
        return None if parts[0] is None and parts[1] is None else sum(part for part in parts if part is not None)

    return gap(wheel, pinion), gap(pinion, wheel)


class Lead(NamedTuple):
    """The gap that both gears' modifications open towards each end of the face, in µm."""

    crowning: Num
    end_relief: Num
    end_share: Num  # of the face, at each end

    @classmethod
    def of(cls, flanks: Iterable[FlankModification | None], b: Num, m_n: Num) -> Self | None:
        crowning, end_relief = total(flanks, "lead_crowning"), total(flanks, "end_relief")
        if crowning is None and end_relief is None:
            return None
        lengths = [length for flank in flanks if (length := getattr(flank, "end_relief_length", None)) is not None]
        length = larger(lengths[0], lengths[-1]) if lengths else smaller(0.1 * b, m_n)
        amounts = (0.0 if amount is None else amount for amount in (crowning, end_relief))
        return cls(next(amounts), next(amounts), smaller(length / b, 0.5))

    @property
    def shaped(self) -> Mask:
        return self.crowning + self.end_relief > 0

    def face_load_factor(self, misalignment: Num, deflection: Num) -> Num:
        """The highest load over the mean one, on a row of springs that the mean load compresses by `deflection`.

        Without modifications this is the model behind ISO's K_Hβ. Across the face, -1/2 ≤ y ≤ 1/2, the gap is made of
        parabolas a y² + b y + c, on each of which the load has a closed form.
        """
        a, inner, steep = 4 * self.crowning + 1e-6, 0.5 - self.end_share, self.end_relief / self.end_share
        pieces = [(-0.5, 0.5, misalignment, 0.0)]
        if anywhere(self.end_relief > 0):
            pieces = [
                (-0.5, -inner, misalignment - steep, -steep * inner),
                (-inner, inner, misalignment, 0.0),
                (inner, 0.5, misalignment + steep, -steep * inner),
            ]
        approach = deflection + a / 12 + self.end_relief * self.end_share  # exact if the whole face touches
        for _ in range(8):  # Newton's method, which falls steadily on this convex function
            load, touching = 0.0, 0.0
            for start, stop, b, c in pieces:
                reach = np.sqrt(larger(b * b + 4 * a * (approach - c), 0))
                left, right = (clamp((side * reach - b) / (2 * a), start, stop) for side in (-1, 1))
                mean_gap = a * (left * left + left * right + right * right) / 3 + b * (left + right) / 2 + c
                load, touching = load + (right - left) * (approach - mean_gap), touching + right - left
            approach = approach - (load - deflection) / touching
        least = np.inf
        for start, stop, b, c in pieces:
            y = clamp(-b / (2 * a), start, stop)
            least = smaller(least, (a * y + b) * y + c)
        return (approach - least) / deflection
