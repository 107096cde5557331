import tempfile

import numpy as np

from gearlib.geometry import Mesh
from gearlib.numerics import blocks
from gearlib.rating.iso6336 import Duty, Lubricant, RatedGear, rate
from tests.benchmarks.measure import Figure, gearlib, python, seconds


def designs(count):
    rng = np.random.default_rng(1)
    spans = ((1, 10), (0, 30), (0.1, 0.5), (-0.3, 0.1), (20, 100), (100, 5000), (100, 3000))
    return [rng.integers(17, 40, count), rng.integers(40, 120, count), *(rng.uniform(*span, count) for span in spans)]


def full_rating(z_1, z_2, m_n, beta, x_1, x_2, b, torque, speed):
    shared = {"face_width": b, "accuracy_class": 6, "flank_roughness": 4, "root_roughness": 15, "material": "16MnCr5"}
    gears = RatedGear(teeth=z_1, profile_shift=x_1, **shared), RatedGear(teeth=z_2, profile_shift=x_2, **shared)
    rating = rate(
        Mesh(module=m_n, helix_angle=beta),
        *gears,
        Duty(torque=torque, speed=speed, life=20000),
        Lubricant(viscosity=220),
    )
    return rating.S_H, rating.S_F


def figures():
    columns = designs(1_000_000)
    rows = list(zip(*(column[:50].tolist() for column in columns), strict=True))
    one = seconds(lambda: [full_rating(*row) for row in rows], 50) / len(rows)
    in_blocks = seconds(lambda: [full_rating(*(c[part] for c in columns)) for part in blocks(10**6)])
    loop = f"scalar loop: {1 / one:,.0f} /s"
    yield Figure("ratings, 10^6 designs, nine inputs varied", 1e6 / in_blocks, "/s", 700_000, loop, at_least=True)
    yield Figure("one rating", 1e3 * one, "ms", 1, f"share of an array: {in_blocks / 1e3:.4f} ms")

    numpy_alone = f"importing NumPy: {seconds(lambda: python('-c', 'import numpy')):.2f} s"
    yield Figure("gearlib calc", seconds(lambda: gearlib("calc", "iso_tr_example1")), "s", 0.7, numpy_alone)
    with_unit = seconds(lambda: gearlib("calc", "iso_tr_example1", "--set", "load.torque=8 kN.m"))
    yield Figure("gearlib calc, with a typed unit", with_unit, "s", 0.7, numpy_alone)
    with_pint = seconds(lambda: gearlib("calc", "iso_tr_example1", "--set", "load.torque=6000 lbf.ft"))
    yield Figure("gearlib calc, with a unit that needs Pint", with_pint, "s", 0.7, numpy_alone)
    with tempfile.TemporaryDirectory() as folder:
        report = seconds(lambda: gearlib("report", "iso_tr_example1", "--format", "html,pdf", "-o", folder), 3)
    empty = "import papermill as p, nbformat as n; p.execute_notebook(n.v4.new_notebook(), None, None, None, False, "
    empty += "kernel_name='python3', language='python')"
    yield Figure(
        "report, HTML and PDF",
        report,
        "s",
        15,
        f"papermill, empty notebook: {seconds(lambda: python('-c', empty), 3):.1f} s",
    )
