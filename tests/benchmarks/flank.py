import numpy as np

from gearlib import load_case, study_contact, study_iso6336, study_microgeometry, study_micropitting, study_scuffing
from gearlib.numerics import keep_freed_memory
from gearlib.views import contact
from tests.benchmarks.measure import Figure, peak_memory, seconds
from tests.benchmarks.panels import slowest_redraw, two_plain_axes


def figures():
    case = load_case("crowned_reducer")
    rating = f"one ISO rating: {1000 * seconds(lambda: study_iso6336(case, capacity=False)):.1f} ms"
    yield Figure(
        "loaded contact, helical, with its shafts",
        1000 * (one := seconds(lambda: study_contact(case))),
        "ms",
        30,
        rating,
    )
    redraw = 1000 * slowest_redraw(contact.panel(case))
    yield Figure(
        "panel redraw, loaded contact", redraw, "ms", 150, f"two empty axes: {1000 * seconds(two_plain_axes):.0f} ms"
    )
    drawn, singly = case.with_values({"microgeometry.as_drawn": True}), f"one by one: {1e5 * one:.0f} s"
    yield Figure(
        "100,000 assemblies through the contact", seconds(lambda: study_microgeometry(drawn), 3), "s", 2, singly
    )
    took, memory = peak_memory("calc", "crowned_reducer")
    yield Figure("robust microgeometry, as a command", took, "s", 20, rating)
    yield Figure("robust microgeometry, memory", memory, "MB", 500, rating)
    keep_freed_memory()
    rng, count = np.random.default_rng(0), 200_000
    ranges = {
        "mesh.module": (4, 6),
        "mesh.helix_angle": (0, 25),
        "load.power": (100, 400),
        "lubricant.temperature": (50, 90),
    }
    many = load_case("test_rig", {key: rng.uniform(*limits, count) for key, limits in ranges.items()})
    plain = f"ISO 6336 alone: {count / seconds(lambda: study_iso6336(many, capacity=False), 3):,.0f} /s"
    for name, study in (("scuffing", study_scuffing), ("micropitting", study_micropitting)):
        yield Figure(
            f"{name}, with the rating", count / seconds(lambda study=study: study(many), 3), "/s", 200_000, plain, True
        )
