import json
import zipfile

import pytest

from gearlib import InputError, course
from gearlib.course import downloads
from gearlib.course.roster import read_roster
from tests.course import platforms as p


class Class:
    """Set worm_drive, which is out of 10, from a list."""

    def __init__(self, folder, listed, encoding="utf-8"):
        self.folder, self.week = folder, folder / "week"
        (folder / "list.csv").write_text(listed, encoding)
        self.assigned = course.assign("worm_drive", folder / "list.csv", 5, self.week)
        key = json.loads((self.week / "teacher" / "key.json").read_text("utf-8"))
        self.solutions = [student["solution"] for student in key["students"]]
        self.handouts = [path.read_bytes() for path in self.assigned.handouts.values()]

    def work(self, n, only=None, **options):
        answers = {name: value for name, value in self.solutions[n].items() if only is None or name in only}
        return p.filled(self.handouts[n], answers, **options)

    def grade(self, files, **options):
        (self.folder / "download.zip").write_bytes(p.zipped(files))
        self.graded = course.grade(self.folder / "download.zip", self.week, **options)
        return [(one.status, one.points) for one in self.graded.grades.values()]

    def made(self, name):
        return self.week / "teacher" / name


@pytest.fixture
def moodle(tmp_path):
    return Class(tmp_path, p.MOODLE["en"])


ZOE, ALI, LI = (f"{name}_assignsubmission_file/" for name in ("Zoé de la Tour_71", "Ali ONeilBen_72", "Li Wei_73"))
FULL = ("graded", 10)
NONE = ("missing", None)


@pytest.mark.parametrize("code", ["en", "fr"])
def test_the_whole_way_through_moodle(code, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "list.csv").write_text(p.MOODLE[code], "utf-8")
    assert command("assign", "worm_drive", "--roster", "list.csv", "--seed", 5, "-o", "w", "--lang", code).status == 0
    received = p.moodle_takes_files(tmp_path / "w" / "teacher" / "handouts-moodle.zip")
    assert "Zoé de la Tour".encode() in received[71] and b"Li Wei" in received[73]
    key = json.loads((tmp_path / "w" / "teacher" / "key.json").read_text("utf-8"))
    zoe, ali, _ = (student["solution"] for student in key["students"])
    download = {
        ZOE + "Copy of it.ipynb": p.filled(received[71], zoe, as_colab=True),
        ALI + "work.zip": p.zipped({"a/b.ipynb": p.filled(received[72], {"d_1": ali["d_1"], "a": 2 * ali["a"]})}),
    }
    (tmp_path / "all.zip").write_bytes(p.zipped(download))
    run = command("grade", "all.zip", "--key", "w")
    assert run.status == 0 and "Li Wei" in run.err and ("students graded" in run.out) == (code == "en")
    assert p.moodle_takes_marks(tmp_path / "w" / "teacher" / "grades-moodle.csv", code) == {71: 20, 72: 2}
    feedback = p.moodle_takes_files(tmp_path / "w" / "teacher" / "feedback-moodle.zip")
    assert [name.encode() in feedback[n] for n, name in ((71, "Zoé"), (72, "Ali"), (73, "Li Wei"))] == [True] * 3


def test_the_whole_way_through_canvas(tmp_path):
    students = Class(tmp_path, p.CANVAS)
    assert list(students.assigned.handouts) == ["501", "502", "503"]
    assert set(p.entries(students.made("handouts.zip")).values()) == set(students.handouts)
    download = {
        "delatourzo_501_9001_worm_drive-501.ipynb": students.work(0, ["d_1"]),
        "delatourzo_501_9007_worm_drive-501-1.ipynb": students.work(0),
        "oneilali_LATE_502_9002_Untitled_503_1.ipynb": students.work(1, ["d_1", "a"], as_colab=True),
    }
    assert students.grade(download, item="week 3") == [FULL, ("graded", 2), NONE]
    assert p.canvas_takes_marks(students.made("grades-canvas.csv")) == ("Week 3 (78)", 20, {501: 20, 502: 4})
    feedback = p.canvas_takes_files(students.made("feedback-canvas.zip"))
    assert list(feedback) == [(501, 9007), (502, 9002)] and b"Ali" in feedback[502, 9002]
    assert any("Late" in note and "Ali" in note for note in students.graded.notes)
    assert "4.25" not in json.dumps(json.loads(students.made("key.json").read_text("utf-8"))["listing"])


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("Sep 30, 2024 1159 PM", "Oct 1, 2024 1205 AM"),
        ("Sep 24, 2024 926 AM", "Sep 24, 2024 101 PM"),
        ("30 juin 2024 21 h 26", "2 juillet 2024 9 h 05"),
    ],
)
def test_brightspace_counts_the_last_attempt_though_it_is_the_poorer(earlier, later, tmp_path):
    students = Class(tmp_path, p.BRIGHTSPACE)
    first, last = (f"397-25 - Zoé de la Tour - {date}/" for date in (earlier, later))
    download = {last + "a.ipynb": students.work(0, ["d_1"]), first + "a.ipynb": students.work(0), "index.html": "<p>"}
    assert students.grade(download, item="Week 3") == [("graded", 1), NONE]
    assert p.rows(students.made("grades-brightspace.csv")) == [
        ["OrgDefinedId", "Username", "Week 3 Points Grade", "End-of-Line Indicator"],
        ["#0021001", "#ztour", "2", "#"],
        ["#0021002", "#aoneil", "", "#"],
    ]
    assert list(p.entries(students.made("feedback-brightspace.zip"))) == [last + "worm_drive-feedback.html"]


def test_blackboard_goes_by_the_user_name_and_the_date(tmp_path):
    students = Class(tmp_path, p.BLACKBOARD, "utf-16")
    download = {
        "Week_3_z_tour_attempt_2024-10-02-08-00-00_a.ipynb": students.work(0, ["d_1"]),
        "Week_3_z_tour_attempt_2024-10-02-08-00-00.txt": "Name: Zoé",
        "Week_3_z_tour_attempt_2024-09-30-23-00-00_b.ipynb": students.work(0),
        "Week_3_tour_attempt_2024-09-30-23-00-00_b.ipynb": students.work(1),
        "Week_3_tour_attempt_2024-10-01-23-00-00_b.pdf": b"%PDF-1.4",
    }
    assert students.grade(download, item="Week 3") == [("graded", 1), FULL]
    assert "Ali" in students.graded.notes[0] and "PDF" in students.graded.notes[0]
    headers, zoe, _ = p.rows(students.made("grades-blackboard.csv"))
    assert dict(zip(headers, zoe, strict=True)).items() >= {
        ("Username", "z_tour"),
        ("Week 3 [Total Pts: 20 Score] |66", "2"),
    }


@pytest.mark.parametrize(
    ("text", "platform", "id_", "name"),
    [
        (p.MOODLE["fr"], "Moodle", "zoe@example.org", "Zoé de la Tour"),
        (
            "Identifier,Status,Grade,Last modified (grade)\nParticipant 7,,,-\n",
            "Moodle",
            "Participant 7",
            "Participant 7",
        ),
        (
            "Prénom,Nom de famille,Numéro d’identification,Adresse de courriel\nZoé,Roy,007,z@example.org\n",
            "Moodle",
            "007",
            "Zoé Roy",
        ),
        (
            "Étudiant;ID;ID utilisateur SIS;ID de connexion SIS;Section\nPoints possibles;;;;\nRoy, Zoé;5;007;z;A\n",
            "Canvas",
            "5",
            "Roy, Zoé",
        ),
        (
            "Code défini par l’organisation,Nom,Prénom,Indicateur de fin de ligne\n#007,Roy,Zoé,#\n",
            "Brightspace",
            "007",
            "Zoé Roy",
        ),
        ("Nom,Prénom,Nom d'utilisateur,Code étudiant,Dernier accès\nRoy,Zoé,z,007,\n", "Blackboard", "007", "Zoé Roy"),
        ("COD_ETU;LIB_NOM_PAT_IND;LIB_NOM_USU_IND;LIB_PR1_IND\n007;ROY;;ZOÉ\n8;A;B;C\n", "", "007", "ZOÉ ROY"),
        (
            "Liste L3\n\nN°;N° étudiant;Nom;Nom d'usage;Prénom\n1;007;Roy;;Zoé\n2;8;A;B;C\nEffectif;;;;\n",
            "",
            "007",
            "Zoé Roy",
        ),
    ],
)
def test_a_list_is_read_as_it_is_exported(text, platform, id_, name, tmp_path):
    (tmp_path / "list.csv").write_text(text, "utf-8")
    roster = read_roster(tmp_path / "list.csv")
    assert (roster.listing.platform, *roster.students[0]) == (platform, id_, name)
    assert any("ids are taken from" in note for note in roster.notes)


def test_a_classmates_handout_is_flagged_and_displaces_nothing(moodle):
    download = {ZOE + "x.ipynb": moodle.work(0), ALI + "x.ipynb": moodle.work(0, ["d_1"]), LI + "x.pdf": b"%PDF-1.7"}
    assert moodle.grade(download) == [FULL, ("flagged", None), ("damaged", None)]
    first, second = moodle.graded.notes[:2]
    assert first.startswith("To decide: Ali") and "handout of Zoé" in first and "1 of 10" in first and "PDF" in second
    assert "Zoé" not in p.moodle_takes_files(moodle.made("feedback-moodle.zip"))[72].decode()


def test_nobody_is_marked_on_a_file_that_a_classmate_handed_in(moodle):
    forged = p.zipped({ZOE + "x.ipynb": moodle.work(0, as_colab=True)})
    assert moodle.grade({ALI + "x.zip": forged, ALI + "own.ipynb": moodle.work(1)}) == [NONE, FULL, NONE]


def test_namesakes_are_told_apart_by_their_handouts_or_flagged(tmp_path):
    students = Class(tmp_path, "id,name\na1,Li Wei\na2,WEI Li\n")
    one, other = "Li Wei_1_assignsubmission_file_/x.ipynb", "Li Wei_2_assignsubmission_file_/x.ipynb"
    assert students.grade({one: students.work(1), other: students.work(0, ["d_1"])}) == [("graded", 1), FULL]
    assert students.grade({one: students.work(0), other: students.work(0, ["d_1"])}) == [("flagged", None), NONE]


def test_a_class_set_from_another_list_is_matched_with_the_platforms(tmp_path):
    students = Class(tmp_path, "id,name\n0021002,Ali ONEIL\nx9,Zoe DE LA TOUR\n501,Nobody Else\n")
    (tmp_path / "canvas.csv").write_text(p.CANVAS, "utf-8")
    download = {"x_502_1_a.ipynb": students.work(0), "x_501_2_a.ipynb": students.work(1, ["d_1"])}
    assert students.grade(download, roster=tmp_path / "canvas.csv") == [FULL, ("graded", 1), NONE]
    assert p.canvas_takes_marks(students.made("grades-canvas.csv"))[1:] == (10, {502: 10, 501: 1})


def test_an_unpacked_download_grades_as_its_archive(moodle, tmp_path):
    expected = moodle.grade({ZOE + "x.zip": p.zipped({"x.ipynb": moodle.work(0)}), ALI + "x.ipynb": moodle.work(0)})
    with zipfile.ZipFile(tmp_path / "download.zip") as archive:
        archive.extractall(tmp_path / "unpacked")
    frame = course.grade(tmp_path / "unpacked", moodle.week).to_frame()
    assert frame.status.tolist() == [status for status, _ in expected] == ["graded", "flagged", "missing"]


def test_an_archive_writes_nothing_outside_and_spoils_only_its_senders_work(moodle, tmp_path):
    deep = moodle.work(1)
    for level in range(6):
        deep = p.zipped({"in.zip" if level else "x.ipynb": deep})
    download = {
        ZOE + "../../../out.ipynb": moodle.work(0),
        "/abs/out.ipynb": b"{",
        ALI + "deep.zip": deep,
        LI + "big.zip": p.zipped({f"{n}.ipynb": b" " * 29_000_000 for n in range(5)}),
    }
    assert moodle.grade(download) == [FULL, ("damaged", None), ("damaged", None)]
    assert "only 4 deep" in moodle.graded.notes[0] and "100 MB" in moodle.graded.notes[1]
    assert not list(tmp_path.parent.rglob("out.ipynb"))


def test_a_download_that_is_too_large_or_cut_short_is_refused(moodle, tmp_path, monkeypatch):
    monkeypatch.setattr(downloads, "_OF_A_DOWNLOAD", (20, 1))
    for files in ({f"{n}.txt": "" for n in range(21)}, {ZOE + "x.ipynb": b" " * 1_100_000}):
        with pytest.raises(InputError, match="holds too much"):
            moodle.grade(files)
    (tmp_path / "cut.zip").write_bytes(p.zipped({ZOE + "x.ipynb": moodle.work(0)})[:300])
    with pytest.raises(InputError, match="not a whole zip"):
        course.grade(tmp_path / "cut.zip", moodle.week)
    assert not moodle.made("grades.xlsx").exists()


def test_the_teacher_gets_the_results_by_question_and_the_commonest_slips(moodle, command, tmp_path):
    halved = [
        p.filled(moodle.handouts[n], moodle.solutions[n] | {"d_1": moodle.solutions[n]["d_1"] / 2}) for n in (0, 1)
    ]
    moodle.grade({ZOE + "x.ipynb": halved[0], ALI + "x.ipynb": halved[1], LI + "x.ipynb": moodle.work(2)})
    out = command("grade", tmp_path / "download.zip", "--key", moodle.week).out
    assert ["d_1", "0.5", "/", "1", "1", "0", "2", "0", "0"] in map(str.split, out.splitlines())
    assert "2 × d_1: A radius and a diameter" in out and "the mean is 9.5" in out


def test_a_stranger_with_a_students_name_earns_them_nothing(moodle):
    download = {ZOE + "x.ipynb": moodle.work(0), "Li Wei_99_assignsubmission_file/x.ipynb": moodle.work(2)}
    assert moodle.grade(download) == [FULL, NONE, NONE]
    assert "not on the list" in moodle.graded.notes[0] and "Li Wei" in moodle.graded.notes[0]


def test_a_lone_file_from_one_of_two_namesakes_is_for_the_teacher_to_decide(tmp_path):
    students = Class(tmp_path, "id,name\na1,Li Wei\na2,Li Wei\n")
    assert students.grade({"1-2 - Li Wei - Sep 24, 2024 926 AM/x.ipynb": students.work(1)}) == [NONE, FULL]
    assert "only a name" in students.graded.notes[0]


def test_a_late_pdf_after_a_notebook_on_canvas_is_told_of(tmp_path):
    students = Class(tmp_path, p.CANVAS)
    students.grade({"a_501_1_x.ipynb": students.work(0, ["d_1"]), "a_LATE_501_7_final.pdf": b"%PDF-1.7"})
    assert "To decide" in students.graded.notes[0] and "PDF" in students.graded.notes[0]


def test_a_better_copy_and_a_classmates_answers_are_told_of(moodle):
    wrong = {name: 1.2345 * value for name, value in moodle.solutions[0].items()}
    download = {ZOE + "a.ipynb": p.filled(moodle.handouts[0], wrong), ZOE + "b.ipynb": moodle.work(0)}
    moodle.grade(download | {ALI + "x.ipynb": p.filled(moodle.handouts[1], moodle.solutions[2])})
    assert "would earn 10" in moodle.graded.notes[0] and "data of Li Wei" in moodle.graded.notes[1]


def test_the_teachers_own_mark_is_kept_until_it_is_taken_back(moodle, command, tmp_path):
    download = {ALI + "x.pdf": b"%PDF-1.7"}
    moodle.grade(download)
    words = ("grade", tmp_path / "download.zip", "--key", moodle.week, "--mark")
    assert command(*words, "ali@example.org=7,5").status == 0
    assert moodle.grade(download)[1] == ("damaged", 7.5) and "To decide" not in moodle.graded.notes[0]
    assert p.moodle_takes_marks(moodle.made("grades-moodle.csv"), "en") == {72: 15}
    assert [command(*words, one).status for one in ("ali@example.org=11", "nobody=1", "ali@example.org=")] == [2, 2, 0]
    assert moodle.grade(download)[1] == ("damaged", None)
