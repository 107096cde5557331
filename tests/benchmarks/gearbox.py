import tempfile
from pathlib import Path

import numpy as np

from gearlib import calculate, load_case
from gearlib.cases.reading import with_stages
from tests.benchmarks.measure import Figure, peak_memory, seconds


def figures():
    reducer, pair = load_case("two_stage_reducer"), load_case("helical_reducer")
    one = f"one pair: {1000 * seconds(lambda: calculate(pair).passed):.0f} ms"
    stages = [*reducer.to_dict()["stage"], *load_case("winch_planetary").to_dict()["stage"]]
    three = with_stages(reducer, stages).with_values({"load.power": 2})
    yield Figure(
        "gearbox of two helical stages and a planetary one",
        1000 * seconds(lambda: calculate(three).passed),
        "ms",
        50,
        one,
    )
    yield Figure("a proposed two-stage reducer, as a command", peak_memory("calc", "train_search")[0], "s", 15, one)
    with tempfile.TemporaryDirectory() as folder:
        rng, path = np.random.default_rng(0), Path(folder) / "record.csv"
        record = np.c_[np.arange(1_000_000) / 100, rng.normal(200, 60, 1_000_000), rng.normal(1450, 20, 1_000_000)]
        np.savetxt(path, record, "%.2f", ",", header="time_s,torque_Nm,speed_rpm", comments="")
        took, memory = peak_memory("calc", "helical_reducer", "--set", f"spectrum.bins={path}")
        plain = f"NumPy reading it: {seconds(lambda: np.loadtxt(path, delimiter=',', skiprows=1), 2):.2f} s"
    yield Figure("a series of a million samples, rated as a command", took, "s", 3, plain)
    yield Figure("that series, memory", memory, "MB", 500, plain)
