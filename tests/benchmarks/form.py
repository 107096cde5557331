"""The form, sweeps and drawings."""

import itertools
import os
import tempfile

import numpy as np

from gearlib import load_case, study_iso6336, sweep
from gearlib.views import workbench
from tests.benchmarks.measure import Figure, gearlib, seconds
from tests.benchmarks.panels import two_plain_axes

CHANGES = {
    "a load": ("load.power", "30", "31"),
    "teeth, redrawn": ("pinion.teeth", "23", "24"),
    "a failing load, with advice": ("load.power", "70", "71"),
    "failing teeth, with both": ("pinion.teeth", "21", "22"),
}


def figures():
    os.environ["GEARLIB_OUTPUT"] = "live"
    form, baseline = workbench(), f"two empty axes: {1e3 * seconds(two_plain_axes):.0f} ms"
    form._build()
    for name, (key, *texts) in CHANGES.items():
        box, turns = form._cards[key.partition(".")[0]].fields[key].input, itertools.cycle(texts[::-1])
        yield Figure(
            f"form, {name}",
            1e3 * seconds(lambda box=box, turns=turns: setattr(box, "value", next(turns)), 8),
            "ms",
            150,
            baseline,
        )
    del os.environ["GEARLIB_OUTPUT"]

    case = load_case("helical_reducer").without("mesh.centre_distance")
    values = {
        "load.torque": np.linspace(50, 900, 100),
        "mesh.module": np.linspace(2, 6, 50),
        "pinion.teeth": range(17, 37),
    }
    one = seconds(lambda: study_iso6336(case, capacity=False))
    yield Figure(
        "sweep of 100,000 designs", seconds(lambda: sweep(case, values), 3), "s", 1, f"one rating: {1e3 * one:.2f} ms"
    )

    with tempfile.TemporaryDirectory() as folder:
        small, large = (
            seconds(
                lambda z=z: gearlib("export", "lecture_pair", "--set", f"wheel.teeth={z}", "--dxf", f"{folder}/a.dxf"),
                2,
            )
            for z in (50, 500)
        )
    yield Figure("DXF of 500 teeth", large, "s", 3, f"50 teeth: {small:.2f} s")
