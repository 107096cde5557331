"""From a slider's new value to the PNG, in the kernel: every control of every panel."""

import io
import itertools
import os

from matplotlib.figure import Figure as Canvas

from gearlib import load_case, read_measurements, study_search
from gearlib.views import (
    agma,
    contact,
    gearbox,
    generation,
    inspection,
    iso6336,
    lubrication,
    measured,
    meshing,
    misalignment,
    planetary,
    reliability,
    search,
    sections,
    worm_contact,
)
from tests.benchmarks.measure import Figure, seconds

PANELS = {
    "pitting": lambda: iso6336.panel(load_case("iso_tr_example1"), "pitting"),
    "root": lambda: iso6336.panel(load_case("iso_tr_example1"), "root"),
    "cutting": generation.cutting_panel,
    "meshing": lambda: meshing.panel(load_case("helical_reducer")),
    "rack": lambda: sections.panel(load_case("helical_rack")),
    "bevel": lambda: sections.panel(load_case("straight_bevel")),
    "worm": lambda: sections.panel(load_case("worm_set")),
    "inspection": lambda: inspection.panel(load_case("lecture_pair")),
    "AGMA": lambda: agma.panel(load_case("lecture_pair")),
    "fits": lambda: measured.panel(read_measurements("a03_profile_pinion")),
    "misalignment": lambda: misalignment.panel(load_case("toleranced_reducer")),
    "search": lambda: search.panel(case := load_case("reducer_search"), study_search(case)),
    "mesh cycle": lambda: worm_contact.cycle_panel(load_case("worm_test_a")),
    "loaded contact": lambda: contact.panel(load_case("crowned_reducer")),
    "train": lambda: gearbox.panel(load_case("two_stage_reducer")),
    "planetary": lambda: planetary.panel(load_case("winch_planetary")),
    "scuffing": lambda: lubrication.panel(load_case("test_rig")),
    "reliability": lambda: reliability.panel(load_case("toleranced_reducer")),
}


def two_plain_axes():
    canvas = Canvas(figsize=(8, 3.3), layout="constrained")
    for axes in canvas.subplots(1, 2):
        axes.plot([0, 1])
    canvas.savefig(io.BytesIO(), format="png")


def slowest_redraw(panel):
    times = []
    panel._build()
    for slider in (dial.chooser for dial in panel.dials.values()):
        start, last = slider.index, len(slider.options) - 1
        indices = itertools.cycle([start + 1 if start < last else start - 1, start])
        times.append(seconds(lambda slider=slider, indices=indices: setattr(slider, "index", next(indices))))
    return max(times)


def figures():
    os.environ["GEARLIB_OUTPUT"] = "live"
    baseline = f"two empty axes: {1e3 * seconds(two_plain_axes):.0f} ms"
    for name, make in PANELS.items():
        yield Figure(
            f"panel redraw, {name}",
            1e3 * slowest_redraw(make()),
            "ms",
            150 if name == "loaded contact" else 100,
            baseline,
        )
    del os.environ["GEARLIB_OUTPUT"]
