"""Timing, and the line that reports it."""

import os
import subprocess
import sys
import time
from typing import NamedTuple


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    target: float
    baseline: str
    at_least: bool = False

    def __str__(self):
        met = self.value >= self.target if self.at_least else self.value <= self.target
        target = f"{'>=' if self.at_least else '<='} {self.target:,.10g}"
        value = f"{self.value:,.0f}" if self.value >= 1000 else f"{self.value:.3g}"
        return f"| {self.name} | {value} {self.unit} | {target} | {'met' if met else 'MISSED'} | {self.baseline} |"


def seconds(work, repeats=5):
    """The shortest of several runs: on a shared machine the others measure the neighbours."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def python(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, env=os.environ | environment).stdout


def gearlib(*arguments, **environment):
    return python("-m", "gearlib", *arguments, **environment)
