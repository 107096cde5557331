"""Print each speed figure beside its target and a baseline from the same run."""

import importlib
import sys

NAMES = ("rating", "panels", "form", "reliability", "flank", "gearbox", "worm", "many", "course", "released")

if __name__ == "__main__":
    print("| Figure | Measured | Target | | Baseline |\n|---|--:|--:|---|---|")
    for name in sys.argv[1:] or NAMES:
        for figure in importlib.import_module(f"tests.benchmarks.{name}").figures():
            print(figure, flush=True)
