import tempfile

from gearlib import load_case
from gearlib.studies.worm_contact import loaded_mesh_of, one_thread
from gearlib.views import worm_contact
from gearlib.worm import bending
from tests.benchmarks.measure import Figure, peak_memory, python, seconds
from tests.benchmarks.panels import slowest_redraw
from tests.helpers import ROOT


def figures():
    case = load_case("worm_test_a")
    with one_thread():
        mesh, *_ = loaded_mesh_of(case)
        flank, steel = mesh.flank, bending.Elastic(203e3, 0.29)
        cold = seconds(lambda: [next(mesh.cycle(flank.psi, 20, shift)) for shift in range(20)])
        cycle = seconds(lambda: list(mesh.cycle(flank.psi, 20)))
        elements = seconds(lambda: bending.finite_elements(flank.drive, steel, steel), 1)
    baseline = f"each without the one before: {cold:.2f} s"
    yield Figure("worm, 20 loaded positions", cycle, "s", 0.3, baseline)
    yield Figure("worm, finite elements", elements, "s", 20, f"20 positions: {cycle:.2f} s")
    with tempfile.TemporaryDirectory() as empty:
        _, memory = peak_memory("calc", "worm_test_b", "--json", GEARLIB_CACHE=empty)
    yield Figure(
        "worm, test B's life, memory", memory, "MB", 2000, f"its matrix: {mesh.compliance.local.nbytes / 1e6:.0f} MB"
    )
    redraw = 1e3 * slowest_redraw(worm_contact.mounting_panel(case))
    yield Figure("panel redraw, worm mounting", redraw, "ms", 150, f"20 positions: {1e3 * cycle:.0f} ms")
    for name in ("11_worm_contact", "12_worm_wear"):
        with tempfile.TemporaryDirectory() as empty:
            command = ("-m", "papermill", ROOT / "notebooks" / f"{name}.ipynb", f"{empty}/out.ipynb")
            taken = seconds(lambda command=command, empty=empty: python(*command, GEARLIB_CACHE=empty), 1)
        yield Figure(f"notebook {name[:2]}, empty cache", taken, "s", 90, f"finite elements: {elements:.1f} s")
