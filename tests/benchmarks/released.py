"""The same work by the released commit and by this checkout, in turns, through the public names."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile

from tests.benchmarks.measure import Figure
from tests.helpers import ROOT

# As an installed package has it.
_WITH_BYTECODE = os.environ | {
    "PYTHONDONTWRITEBYTECODE": "",
    "PYTHONPYCACHEPREFIX": f"{tempfile.gettempdir()}/gearlib-bytecode",
}
RELEASE = "1ef3d34"
_TIMED = """
import time, numpy as np, gearlib
{setup}
def once():
    start = time.perf_counter()
    {work}
    return time.perf_counter() - start
print(min(once() for _ in range(4)))
"""
_ARRAYS = """
from gearlib.numerics import keep_freed_memory
keep_freed_memory()
rng = np.random.default_rng(1)
case = gearlib.load_case("helical_reducer").without("mesh.centre_distance").with_values({
    "mesh.module": rng.uniform(2, 6, 32768), "pinion.teeth": rng.integers(18, 30, 32768),
    "pinion.profile_shift": rng.uniform(0, 0.4, 32768), "load.torque": rng.uniform(100, 900, 32768)})
"""
_CHAIN = """
case = gearlib.load_case("{name}").with_values({{"misalignment.samples": 2e6}}).without("misalignment.optimise")
"""
WORK = {
    "ratings on arrays": (_ARRAYS, "[gearlib.study_iso6336(case, capacity=False) for _ in range(20)]", 20 * 32768),
    **{
        f"whole chain, {name}": (
            _CHAIN.format(name=name),
            "with gearlib.workers(1): gearlib.study_misalignment(case)",
            2e6,
        )
        for name in ("fine_pitch_reducer", "toleranced_reducer")
    },
}


def _seconds(code, folder):
    return float(
        subprocess.run(
            [sys.executable, "-c", code], cwd=folder, check=True, capture_output=True, env=_WITH_BYTECODE
        ).stdout
    )


def figures():
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True).stdout
    with tempfile.TemporaryDirectory() as released:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(released, filter="data")
        for name, (setup, work, count) in WORK.items():
            code = _TIMED.format(setup=setup, work=work)
            turns = [[_seconds(code, folder) for folder in (released, ROOT)] for _ in range(2)]
            before, now = (count / min(times) for times in zip(*turns, strict=True))
            baseline = f"{now:,.0f} /s against {before:,.0f} /s"
            yield Figure(f"{name}, against the release", 100 * now / before, "%", 90, baseline, at_least=True)
        calc = "import subprocess as s, sys"
        start = _TIMED.format(
            setup=calc, work="s.run([sys.executable, '-m', 'gearlib', 'calc', 'iso_tr_example1'], capture_output=True)"
        )
        before, now = (
            min(times)
            for times in zip(*([_seconds(start, folder) for folder in (released, ROOT)] for _ in range(3)), strict=True)
        )
        yield Figure(
            "gearlib calc, against the release",
            100 * before / now,
            "%",
            100,
            f"{now:.3f} s against {before:.3f} s",
            at_least=True,
        )
