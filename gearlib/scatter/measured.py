"""What a series of readings says about a production."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gearlib.errors import InputError
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.geometry.tolerances import Tolerances, flank_tolerances
from gearlib.numerics import GEARS, Array

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Series", "Spread", "backlash_from_spans", "class_shares", "spread"]


class Series(NamedTuple):
    """Readings of one quantity, with the part on which each was taken.

    Examples
    --------
    >>> series = gearlib.read_measurements("a05_pitch_pinion")["value"]
    >>> list(series.to_frame().columns)
    ['series', 'part', 'value', 'unit']
    """

    name: str
    values: Array
    parts: tuple[str, ...]
    unit: str = ""

    def to_frame(self) -> "pd.DataFrame":
        """A row per reading, with its `series`, `part`, `value` and `unit`."""
        import pandas as pd

        return pd.DataFrame({"series": self.name, "part": self.parts, "value": self.values, "unit": self.unit})

    def by_part(self) -> list[Array]:
        names, which, counts = np.unique(self.parts, return_inverse=True, return_counts=True)
        return np.split(self.values[np.argsort(which, kind="stable")], np.cumsum(counts)[: len(names) - 1])


class Spread(NamedTuple):
    """Deviations divide by the number of readings, so that sd² = within² + between².

    Examples
    --------
    >>> from gearlib.scatter.measured import spread
    >>> spread(gearlib.read_measurements("a05_pitch_pinion")["value"]).parts
    21
    """

    readings: int
    parts: int
    mean: float
    sd: float
    within: float
    between: float
    smallest: float
    largest: float


def spread(series: Series) -> Spread:
    """The mean of a series and its standard deviation, split into that within parts and that between them.

    Examples
    --------
    >>> from gearlib.scatter.measured import spread
    >>> found = spread(gearlib.read_measurements("a01_helix_slope_pinion")["left"])
    >>> print(f"{found.mean:.1f} ± {found.sd:.1f} µm")
    11.5 ± 12.8 µm
    """
    x, parts = series.values, series.by_part()
    within = sum(part.size * part.var() for part in parts) / x.size
    between = np.sqrt(max(x.var() - within, 0))
    return Spread(x.size, len(parts), x.mean(), x.std(), np.sqrt(within), between, x.min(), x.max())


def class_shares(
    series: Series, tolerance: str, pair: CylindricalPair, gear: str, edition: str = "1995"
) -> dict[int, float]:
    """The share of parts whose worst reading, in µm, first fits each ISO 1328 class; 13 stands for none.

    `tolerance` names one of the pair's, such as "f_pt", and `gear` is "pinion" or "wheel".

    Examples
    --------
    >>> from gearlib.scatter.measured import class_shares
    >>> pair = gearlib.study_geometry(gearlib.load_case("fine_pitch_reducer"))
    >>> shares = class_shares(gearlib.read_measurements("a05_pitch_pinion")["value"], "f_pt", pair, "pinion")
    >>> print(f"{sum(shares.values()):.0f}")
    1
    """
    if tolerance not in Tolerances._fields:
        raise InputError("tolerance", "allowed: {allowed}", allowed=", ".join(Tolerances._fields))
    i = GEARS.index(gear)
    of_classes = flank_tolerances(np.arange(13), pair.m_n, pair.d[i], pair.gears[i].face_width / pair.helices, edition)
    classes = getattr(of_classes, tolerance).searchsorted([abs(part).max() for part in series.by_part()])
    return {int(grade): float(np.mean(classes == grade)) for grade in np.unique(classes)}


def backlash_from_spans(pinions: Series, wheels: Series, play: float = 0.0) -> Array:
    """The normal backlash in µm of every pairing of parts, from their mean deviations of span.

    `play` is that of teeth of nominal thickness. Pitch errors and run-out are not in a span, and reduce it.

    Examples
    --------
    >>> from gearlib.scatter.measured import backlash_from_spans
    >>> spans = [gearlib.read_measurements(name)["value"] for name in ("a11_span_pinion", "a12_span_wheel")]
    >>> backlash_from_spans(*spans).size
    441
    """
    first, second = (np.array([part.mean() for part in series.by_part()]) for series in (pinions, wheels))
    return np.asarray(play - np.add.outer(first, second).ravel())
