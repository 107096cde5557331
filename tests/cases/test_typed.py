"""Cases and assignments as editors and word processors leave them."""

import pytest

import gearlib
from gearlib import InputError, course, load_case
from gearlib.course.formulas import evaluate
from gearlib.typed import toml_document

CASE = 'format = 1\nkind = "cylindrical"\ntitle = "a – b"\n[pinion]\nprofile_shift = -0.02\n'
ASSIGNMENT = """format = 1
title = "T"
statement = "S"
data = [{ name = "m", among = [2] }]
question = [{ name = "d", formula = "20 * m" }]
"""


@pytest.mark.parametrize(
    ("plain", "typed"),
    [("-0", "–0"), ("-0", "−0"), ('b"', 'b"\u00a0'), (" = ", "\u202f=\u00a0"), ("[pinion]", "\u200b[pinion]")],
)
def test_lookalikes_count_as_plain_signs_except_in_quotes(plain, typed):
    assert toml_document(CASE.replace(plain, typed), "file") == toml_document(CASE, "file")
    assert toml_document(CASE, "file")["title"] == "a – b"


def assigned(tmp_path, source):
    (tmp_path / "a.toml").write_text(source, "utf-8")
    (tmp_path / "class.csv").write_text("id,name\n1,A\n", "utf-8")
    return course.assign(tmp_path / "a.toml", tmp_path / "class.csv", 1, tmp_path / "out")


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("title = “T”", "straight quotes"),
        (r'title = "C:\Users\me"', "single quotes"),
        ("durée = 3", "without accents"),
        ("x = .5", "as in 0.5"),
        ("a" + ".a" * 20_000 + " = 1", "over 16 parts"),
        ("x = " + "9" * 5000, "too many digits"),
        ("{\\rtf1\\ansi", "rich text"),
    ],
    ids=lambda value: value[:12],
)
def test_cases_and_assignments_get_the_same_advice(line, advice, tmp_path):
    with pytest.raises(InputError, match=advice):
        assigned(tmp_path, line)
    with pytest.raises(InputError, match=advice):
        load_case(tmp_path / "a.toml")


def test_a_windows_path_that_is_valid_toml_is_not_taken_for_another_name():
    with pytest.raises(InputError, match="single quotes"):
        load_case("helical_reducer", {"spectrum.bins": toml_document(r'x = "C:\temp\new.csv"', "file")["x"]})


@pytest.mark.parametrize(
    ("plain", "typed", "cause"),
    [
        ('"S"', r'"Find $\beta$"', "single quotes"),
        ('"S"', r'"Find $\nu$"', "single quotes"),
        ("20 * m", "20 * m" + " " * 1000 + "+ 1", "over 1000 characters"),
        ("20 * m", "m" + "+0" * 250, "over 100 steps"),
        ("20 * m", "round(m, 0/0)", "not a formula"),
    ],
    ids=range(5),
)
def test_an_assignment_that_would_be_garbled_is_refused(plain, typed, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        assigned(tmp_path, ASSIGNMENT.replace(plain, typed))
    assert not (tmp_path / "out").exists()


def test_a_comma_between_digits_is_pointed_out_and_proper_backslashes_are_not(tmp_path):
    source = (
        ASSIGNMENT.replace("20 * m", "max(0,5 * m, 1)").replace('"S"', r"'$\beta$'").replace('"T"', r'"a\nb $\\nu$"')
    )
    assert ["0,5" in note for note in assigned(tmp_path, source).notes] == [True]


def test_a_typeset_formula_means_what_it_shows():
    assert evaluate("3 × m² − 1", {"m": 2, "m2": 100}.__getitem__) == 11


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("load.puissance", "load.power"),
        ("mesh.entraxe", "mesh.centre_distance"),
        ("pignon.dents", "pinion.teeth"),
        ("load.efficiency", None),
    ],
)
def test_a_hint_names_only_a_key_of_the_same_meaning(typed, meant):
    with pytest.raises(InputError) as refusal:
        load_case("helical_reducer", {typed: 1})
    assert refusal.value.reason == "unknown key" + (f". Did you mean {meant}?" if meant else "")


def test_kips_and_ounces_are_forces():
    """1 kip is 1000 lbf, and 1 lbf is 16 ozf."""
    typed = ("1 kip-in", "16000 oz-in", "1000 lbf.in")
    torques = [gearlib.load_case("helical_reducer", {"load.torque": text})["load.torque"] for text in typed]
    assert torques == pytest.approx([112.98483] * 3)
