import csv
import json
import shutil

import nbformat
import openpyxl
import pytest

from gearlib import InputError, course
from gearlib.course.assignment import assignment_source, parse_assignment, shipped_assignments
from gearlib.course.formulas import evaluate
from gearlib.course.marking import marks
from gearlib.course.variants import variant
from tests.helpers import ROOT, execute

NAMES = list(shipped_assignments())


def loaded(name):
    return parse_assignment(assignment_source(name)[1], name)


def roster(tmp_path, *rows):
    (path := tmp_path / "class.csv").write_text("\n".join(("id,name", *rows)), "utf-8")
    return path


def answered(path, **typed):
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        for name, text in typed.items():
            if cell.source.startswith(f'sheet.answer("{name}"'):
                cell.source = f'sheet.answer("{name}", {text})'
    nbformat.write(notebook, path)
    return notebook


def run(path, **typed):
    notebook = answered(path, **typed)
    execute(notebook, allow_errors=True)
    nbformat.write(notebook, path)
    return notebook


@pytest.mark.parametrize("name", NAMES)
def test_from_the_handout_to_the_gradebook(name, command, tmp_path):
    folder, assignment = tmp_path / "set", loaded(name)
    assert command("assign", name, "--roster", roster(tmp_path, "a1,A", "b2,B"), "--seed", 7, "-o", folder).status == 0
    for id_ in ("a1", "b2"):
        shutil.copy(folder / "teacher" / f"solution-{name}-{id_}.ipynb", folder / f"{name}-{id_}.ipynb")
    assert "All answers can be read" in run(folder / f"{name}-a1.ipynb").cells[-1].outputs[0].data["text/markdown"]
    answered(folder / f"{name}-b2.ipynb", **{assignment.asked[-1].name: "123456"})
    assert command("grade", folder, "-o", tmp_path / "grades.csv").status == 0
    with (tmp_path / "grades.csv").open(encoding="utf-8") as file:
        right, wrong = csv.DictReader(file)
    assert (right["status"], float(right["points"])) == ("graded", assignment.points)
    assert float(wrong["points"]) == (0 if assignment.choice else assignment.points - assignment.question[-1].points)
    assert (tmp_path / "feedback" / f"{name}-b2.html").exists()


@pytest.mark.parametrize("name", NAMES)
def test_every_variant_of_500_seeds_is_solvable(name):
    """Drawing a variant also holds each hand formula against the library's result, where the file names one."""
    assignment, seen = loaded(name), set()
    for seed in range(500):
        data, solution = variant(assignment, name, seed, "x")
        marked = marks(assignment, data, {key: f"{value:.6g}" for key, value in solution.items()})
        assert sum(mark.points for mark in marked) == assignment.points, seed
        seen.add(tuple(data.values()))
    assert len(seen) > 300


def marked(name, wrong):
    assignment = loaded(name)
    data, solution = variant(assignment, name, 1, "x")
    answers = {key: str(value) for key, value in (solution | wrong(data | solution)).items()}
    return {
        mark.name: (mark.points / mark.out_of, mark.feedback)
        for mark in marks(assignment, data, answers)
        if mark.out_of
    }


@pytest.mark.parametrize(
    ("key", "formula", "credit", "feedback"),
    [
        ("d_1", "m_n * z_1", 0.25, "normal and the transverse"),
        ("d_1", "d_1 / 2", 0.25, "radius"),
        ("d_1", "d_1 / 1000", 0.25, "units"),
        ("m_t", "m_n / cos(beta * 180 / pi)", 0.25, "radians"),
        ("alpha_t", "alpha_t * pi / 180", 0.25, "radians"),
        ("x_sum", "-x_sum", 0.25, "sign"),
        ("d_1", "1.002 * d_1", 0.5, "Near"),
        ("d_1", "1.0005 * d_1", 1, "Right"),
        ("d_1", "1.3 * d_1", 0, "Wrong"),
    ],
)
def test_a_slip_is_recognised_and_costs_only_its_own_marks(key, formula, credit, feedback):
    found = marked("centre_distance", lambda values: {key: evaluate(formula, values.get)})
    earned, remark = found.pop(key)
    assert earned == credit
    assert feedback in remark
    assert {share for share, _ in found.values()} == {1}


def test_an_error_is_carried_forward():
    found = marked("pitting_check", lambda v: {"sigma_H": 1.5 * v["sigma_H"], "S_H": v["S_H"] / 1.5})
    assert (found["sigma_H"][0], found["S_H"][0]) == (0, 1)
    assert "earlier answer" in found["S_H"][1]
    assert {share for share, _ in marked("pitting_check", lambda v: dict.fromkeys(v, 0)).values()} == {0}


def test_units_and_decimal_commas_are_read():
    def typed(v):
        return {"d_1": f"{v['d_1'] / 10} cm", "a": f"{v['a']:.3f}".replace(".", ","), "eta": f"{100 * v['eta']} %"}

    assert {share for share, _ in marked("worm_drive", typed).values()} == {1}


def test_a_design_is_rated_as_the_student_made_it():
    def shares(wrong):
        return [share for share, _ in marked("reducer_design", wrong).values()]

    assert shares(lambda v: {"beta": 20.5, "b": 1.05 * v["b"]})[-1] == 0
    assert shares(lambda v: {"beta": 20.5, "b": 1.05 * v["b"]})[:3] == [1, 1, 1]
    assert not any(shares(lambda v: {"m_n": 6, "z_1": 100, "z_2": round(100 * v["u"]), "b": 200}))
    assert not any(shares(lambda v: {"b": 5}))
    assert not any(shares(lambda v: {"m_n": 2.7}))
    assert not any(shares(lambda v: {"z_1": v["z_1"] + 0.1}))


@pytest.mark.parametrize(("temperature", "doubts"), [(20, 0), (150, 1)])
def test_the_teacher_hears_of_a_design_that_meets_its_constraints_outside_the_method(tmp_path, temperature, doubts):
    source = assignment_source("reducer_design")[1] + f"housing = {{ gear_temperature = {temperature} }}\n"
    (tmp_path / "hot.toml").write_text(source, "utf-8")
    course.assign(tmp_path / "hot.toml", roster(tmp_path, "a1,A"), 1, tmp_path / "set")
    _, solution = variant(parse_assignment(source, "hot"), "hot", 1, "a1")
    answered(tmp_path / "set" / "hot-a1.ipynb", **solution)
    grade = course.grade(tmp_path / "set").grades["a1"]
    assert grade.points == loaded("reducer_design").points
    assert sum("fails a check of the method" in note for note in grade.decisions) == doubts


def test_grading_again_keeps_the_earlier_gradebook(tmp_path):
    course.assign("worm_drive", roster(tmp_path, "a1,A"), 1, tmp_path / "set")
    course.grade(tmp_path / "set", output=tmp_path / "g.csv").gradebook.write_text("corrected", "utf-8")
    course.grade(tmp_path / "set", output=tmp_path / "g.csv")
    assert (tmp_path / "g-earlier-1.csv").read_text("utf-8") == "corrected"


def test_a_handout_depends_on_nobody_else_and_shows_no_answer(tmp_path):
    alone = course.assign("span_identification", roster(tmp_path, "a1,Zoé"), 987654, tmp_path / "one")
    among = course.assign("span_identification", roster(tmp_path, "z,Y", "a1,Zoé"), 987654, tmp_path / "two")
    text = alone.handouts["a1"].read_text("utf-8")
    assert alone.handouts["a1"].read_bytes() == among.handouts["a1"].read_bytes() != among.handouts["z"].read_bytes()
    solution = json.loads((tmp_path / "one" / "teacher" / "key.json").read_text("utf-8"))["students"][0]["solution"]
    for secret in ("987654", "module =", "shift =", "inv(", f"{solution['d_b']:.2f}"[:-1], f"{solution['W_0']:.2f}"):
        assert secret not in text
    nbformat.validate(nbformat.reads(text, as_version=4))


def test_running_again_keeps_a_students_work(tmp_path):
    path = course.assign("worm_drive", roster(tmp_path, "a1,A"), 1, tmp_path / "set").handouts["a1"]
    path.write_text("my work", "utf-8")
    again = course.assign("worm_drive", roster(tmp_path, "a1,A", "b2,B"), 1, tmp_path / "set")
    assert (path.read_text("utf-8"), len(again.notes), again.handouts["b2"].exists()) == ("my work", 1, True)
    with pytest.raises(InputError, match="another assignment, seed or language"):
        course.assign("worm_drive", roster(tmp_path, "a1,A"), 2, tmp_path / "set")


def test_odd_names_and_ids_stay_text(tmp_path):
    rows = ("../../x,=1+1", "..\\x,<script>alert(1)</script>", "CON,ليلى", "007,$Zoé$ *É*")
    handouts = course.assign("worm_drive", roster(tmp_path, *rows), 1, tmp_path / "set").handouts
    assert {path.parent for path in handouts.values()} == {tmp_path / "set"}
    assert len(set(handouts.values())) == 4
    assert "<script>" not in handouts["..\\x"].read_text("utf-8")
    answered(handouts["007"], d_1='"<img src=x>"', a="__import__('os').abort()")
    graded = course.grade(tmp_path / "set")
    sheet = openpyxl.load_workbook(graded.gradebook).active
    assert [(cell.value, cell.data_type) for cell in (sheet["B2"], sheet["B4"], sheet["A5"])] == [
        ("=1+1", "s"),
        ("ليلى", "s"),
        ("007", "s"),
    ]
    pages = "".join(path.read_text("utf-8") for path in (graded.gradebook.parent / "feedback").iterdir())
    assert "<script" not in pages
    assert "&lt;img src=x&gt;" in pages


def test_duplicate_ids_are_refused_with_both_lines(tmp_path):
    with pytest.raises(InputError, match=r"line 4.*line 2 has the same id"):
        course.assign("worm_drive", roster(tmp_path, "a1,A", "b,B", "A1,C"), 1, tmp_path / "set")
    assert not (tmp_path / "set").exists()


def test_every_kind_of_return_is_listed_and_stops_nothing(tmp_path):
    ids = ("ran", "renamed", "typed", "damaged", "missing", "copied", "bare")
    paths = course.assign("worm_drive", roster(tmp_path, *(f"{id_},N" for id_ in ids)), 1, tmp_path / "set").handouts
    notebook = run(paths["ran"], d_1="q * m_x", a='"3 kg"', gamma="5,5")
    assert "not in a unit" in notebook.cells[-1].outputs[0].data["text/markdown"]
    for id_ in ("renamed", "bare"):
        run(paths[id_], d_1="q * m_x")
    paths["renamed"].rename(tmp_path / "set" / "Untitled (2).ipynb")
    bare = json.loads(paths["bare"].read_text("utf-8"))
    paths["bare"].write_text(json.dumps(bare | {"metadata": {}}), "utf-16")
    answered(paths["typed"], d_1="q * m_x", gamma="5,07")
    paths["damaged"].write_bytes(paths["damaged"].read_bytes()[:500])
    paths["missing"].unlink()
    shutil.copy(paths["ran"], paths["copied"])
    grades = course.grade(tmp_path / "set").grades
    statuses = ["graded", "renamed", "unexecuted", "damaged", "missing", "missing", "graded"]
    assert [grades[id_].status for id_ in ids] == statuses
    assert [grades[id_].marks[0].points for id_ in ("ran", "renamed", "bare", "typed")] == [1, 1, 1, 0]
    assert (grades["ran"].marks[2].given, grades["typed"].marks[2].given) == ("5,5", "5,07")
    assert "holds the handout of ran" in grades["copied"].notes[0]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"q * m_x"', '"q * m_y"', "m_y: no datum"),
        ('"q * m_x"', '"q.tofile(1)"', "is not a formula"),
        ('"q * m_x"', '"2 * q * m_x"', "but its check"),
        ('"geometry.a"', '"geometry.d"', "ends in one of"),
        ('"N·m", span', '"kN·m", span', "write N·m, not kN·m"),
        ('unit = "m/s"', 'unit = "m/min"', "write m/s"),
        ('kind = "worm"', 'kind = "wurm"', "Did you mean worm"),
        ("points = 3", "pionts = 3", "Did you mean points"),
        ("format = 1", "format = 2", "format"),
        ("data = [", 'require = ["q > 99"]\ndata = [', "q > 99 does not hold"),
    ],
)
def test_a_teachers_mistake_is_named(old, new, cause, tmp_path):
    (tmp_path / "mine.toml").write_text(assignment_source("worm_drive")[1].replace(old, new, 1), "utf-8")
    with pytest.raises(InputError, match=cause):
        course.assign(tmp_path / "mine.toml", roster(tmp_path, "a,A"), 1, tmp_path / "set")


def test_a_stored_key_and_return_of_format_1_are_still_graded(tmp_path):
    """These files stand for those that teachers have kept: never write them anew."""
    shutil.copytree(ROOT / "tests" / "files" / "course_format_1", tmp_path / "kept")
    (grade,) = course.grade(tmp_path / "kept").grades.values()
    assert (grade.status, [mark.points for mark in grade.marks]) == ("graded", [1, 1, 0, 0, 0, 0, 0])


def test_a_limit_that_depends_on_a_missing_answer_stops_nothing():
    source = assignment_source("shift_design")[1].replace("most = 16", 'most = "z_2"')
    assignment = parse_assignment(source, "own")
    assert sum(mark.points for mark in marks(assignment, variant(assignment, "own", 1, "x").data, {})) == 0
