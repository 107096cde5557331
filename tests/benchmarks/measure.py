"""Timing, and the line that reports it."""

import contextlib
import os
import subprocess
import sys
import time
from typing import NamedTuple

import psutil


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


def peak_memory(*arguments, **environment):
    """Seconds and megabytes of a gearlib command. Pages that its processes share count once."""
    command = [sys.executable, "-m", "gearlib", *map(str, arguments)]
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=os.environ | environment)
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            usage = [member.memory_full_info() for member in (process, *process.children(recursive=True))]
            peak = max(peak, sum(getattr(info, "pss", info.rss) for info in usage))
        time.sleep(0.1)
    assert process.returncode == 0
    return time.perf_counter() - start, peak / 1e6
