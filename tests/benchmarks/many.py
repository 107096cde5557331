"""Searches and batches, as whole processes."""

import json
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.measure import Figure, gearlib, peak_memory, seconds


def batch(folder, rows, *options, repeats=3):
    rng = np.random.default_rng(1)
    lines = (f"case {i},{rng.uniform(2000, 12000):.1f},{rng.uniform(100, 900):.0f}\n" for i in range(rows))
    (folder / "in.csv").write_text("name,load.torque,load.speed\n" + "".join(lines), "utf-8")
    return seconds(lambda: gearlib("batch", folder / "in.csv", "--base", "iso_tr_example1", *options), repeats)


def figures():
    search = ("calc", "reducer_search", "--json")
    rated, taken = json.loads(gearlib(*search))["search"]["rated"], seconds(lambda: gearlib(*search), 3)
    start = f"one case: {seconds(lambda: gearlib('calc', 'iso_tr_example1')):.2f} s"
    yield Figure(f"search, {rated:,} designs", rated / taken, "/s", 700_000, start, at_least=True)
    longer, memory = peak_memory(*search, "--set", f"search.pinion_shifts={np.linspace(0, 0.5, 60).tolist()}")
    yield Figure("search, ten times as many: memory", memory, "MB", 500, f"took {longer / taken:.1f} times as long")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for suffix in ("csv", "xlsx"):
            small, large = (
                batch(folder, n, "-o", folder / f"out.{suffix}", repeats=k) for n, k in ((10**4, 3), (10**5, 1))
            )
            yield Figure(
                f"batch, 10,000 rows to {suffix}", small, "s", 5, f"100,000 rows: {large / small:.1f} times as long"
            )
