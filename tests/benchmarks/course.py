import shutil
import tempfile
from pathlib import Path

from tests.benchmarks.measure import Figure, gearlib, seconds


def timed(folder, name, students):
    folder.mkdir()
    (folder / "class.csv").write_text("id,name\n" + "".join(f"s{i},Student {i}\n" for i in range(students)), "utf-8")
    assigning = seconds(lambda: gearlib("assign", name, "--roster", folder / "class.csv", "--seed", 1, "-o", folder), 1)
    for solution in (folder / "teacher").glob("solution-*"):
        shutil.copy(solution, folder / solution.name.removeprefix("solution-"))
    return assigning, seconds(lambda: gearlib("grade", folder), 1)


def figures():
    for name in ("pitting_check", "reducer_design"):
        with tempfile.TemporaryDirectory() as folder:
            one, many = (timed(Path(folder) / str(count), name, count) for count in (1, 300))
        yield Figure(f"assign 300 students, {name}", many[0], "s", 60, f"one student: {one[0]:.1f} s")
        yield Figure(f"grade 300 students, {name}", many[1], "s", 30, f"one student: {one[1]:.1f} s")
