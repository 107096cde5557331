import json
import re
import subprocess
import sys

import numpy as np
import pytest

import gearlib
from gearlib.cases.reading import shipped_cases
from gearlib.units import parse_quantity

TEXT = shipped_cases()["iso_tr_example1"].read_text("utf-8").replace("Helical reducer", "Réducteur à hélice – 15,8°")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_case_reads_the_same_however_it_is_saved(tmp_path, encoding, line_end):
    (tmp_path / "plain.toml").write_bytes(TEXT.encode())
    (tmp_path / "saved.toml").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert gearlib.load_case(tmp_path / "saved.toml").to_dict() == gearlib.load_case(tmp_path / "plain.toml").to_dict()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("helix_angle", "helix_angel", ["mesh.helix_angel", "mesh.helix_angle"]),
        ("[lubricant]", "[lubricnt]", ["lubricnt", "lubricant?"]),
        ("viscosity", "life", ["lubricant.life", "load.life"]),
        ("contact_limit", "contact_limt", ["pinion.material.contact_limt", "contact_limit"]),
        ("torque = 9000", "torque = nan", ["load.torque", "nan"]),
        ("torque = 9000", "torque = inf", ["load.torque", "inf"]),
        ("torque = 9000", "torque = -5", ["load.torque", "-5", "N·m"]),
        ("torque = 9000", "torque = true", ["load.torque"]),
        ("torque = 9000", "torque = [1, 2]", ["load.torque"]),
        ("torque = 9000", "torque = 2020-01-01", ["load.torque"]),
        ("torque = 9000", "torque = 1" + "0" * 400, ["load.torque"]),
        ("torque = 9000", 'torque = "9 kW"', ["load.torque", "9 kW", "N·m"]),
        ("torque = 9000", 'torque = "9,000 N.m"', ["load.torque", "9.000 or 9000"]),
        ("torque = 9000", 'torque = "9 m**9**9**9"', ["load.torque"]),
        ("torque = 9000", "torque = 9000\npower = 300", ["load.torque", "load.power"]),
        ("torque = 9000", "torque = 9000\ntorque = 1", ["load.torque", "twice"]),
        ("teeth = 17", "teeth = 20.5", ["pinion.teeth", "20.5", "whole"]),
        ("module = 8", "module = 2,5", ["mesh.module", "comma"]),
        ("module = 8", "module = 8 mm", ["mesh.module", "quotes"]),
        ("centre_distance = 500", "centre_distance = 400", ["mesh.centre_distance", "400"]),
        ("contact_limit = 1500", "hardness = 700", ["pinion.material.hardness", "HV"]),
        ('family = "Eh"', 'family = "Ehh"', ["pinion.material.family", "Eh?"]),
        ('edition = "2006"', 'edition = "1996"', ["iso6336.edition", "2019"]),
        ("tip_relief = 70", "K_v = 0.9", ["iso6336.K_v"]),
        ("tip_relief = 70", "S_H = 2", ["iso6336.S_H"]),
        ("format = 1", "format = 2", ["format", "newer"]),
        ("format = 1", "", ["format", "missing"]),
        ("[load]", "[[load]]", ["load", "table"]),
        ("tip_relief = 70", "#" * 1_000_001, ["1 MB"]),
        ("tip_relief = 70", "a = " + "[" * 5000, ["nested"]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_exits_2_with_one_line_that_names_the_cause(tmp_path, command, old, new, words):
    path = tmp_path / "case.toml"
    path.write_text(TEXT.replace(old, new, 1), "utf-8")
    run = command("calc", path)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert [word for word in words if word not in run.err] == []


def test_every_missing_key_is_named_at_once(command):
    run = command("calc", "undercut_pinion", "--only", "iso6336", "--set", "wheel.teeth=")
    keys = [
        "wheel.teeth",
        "pinion.material",
        "wheel.accuracy_class",
        "load.torque or load.power",
        "lubricant.viscosity",
    ]
    assert run.status == 2
    assert [key for key in keys if key not in run.err] == []


@pytest.mark.parametrize(
    ("typed", "unit", "value"),
    [
        ("4 hp", "kW", 2.98279948632908),
        ("10 ch", "kW", 7.3549875),
        ("1.5 in", "mm", 38.1),
        ("2,5 mm", "mm", 2.5),
        ("0,847", "mm", 0.847),
        ("−40 µm", "mm", -0.04),
        ("30°", "°", 30),
        ("15°48'", "°", 15.8),
        ("0.5 rad", "°", 28.64788975654116),
        ("9\u202f000 Nm", "N·m", 9000),
        ("9 kN.m", "N·m", 9000),
        ("12 daN m", "N·m", 120),
        ("100 lbf·ft", "N·m", 135.58179483314),
        ("25 Hz", "rpm", 1500),
        ("1500 1/min", "rpm", 1500),
        ("1 450 tr/min", "rpm", 1450),
        ("1500 min⁻¹", "rpm", 1500),
        ("100 rad/s", "rpm", 954.92965855),
        ("220 cSt", "mm²/s", 220),
        ("1500 N/mm2", "MPa", 1500),
        ("30 ksi", "MPa", 206.8427188),
        ("2 years", "h", 17520),
        ("20 N/(mm·µm)", "N/(mm·µm)", 20),
        ("7.85 g/cm³", "kg/m³", 7850),
    ],
)
def test_units_by_their_definitions(typed, unit, value):
    assert parse_quantity("key", typed, unit) == pytest.approx(value, rel=1e-9)


def test_set_converts_replaces_rivals_and_removes(command):
    def calc(*settings):
        return json.loads(command("calc", "iso_tr_example1", "--json", *(f"--set={s}" for s in settings)).out)[
            "iso6336"
        ]

    assert calc("load.torque=8 kN·m")["T_1"] == 8000
    assert calc("load.power=120")["T_1"] == pytest.approx(120e3 / (12 * np.pi))
    assert calc("iso6336.edition=2019")["edition"] == "2019"
    assert calc("iso6336.Y_F=[1.5, 1.4]")["Y_F"] == [1.5, 1.4]
    assert calc("pinion.material=16MC5")["sigma_Flim"] == [425, 500]
    assert calc("iso6336.tip_relief=")["C_a"] < 3
    assert command("calc", "iso_tr_example1", "--set", "load.torqe=1").status == 2
    assert command("calc", "iso_tr_example1", "--set", "load.torque").status == 2


@pytest.mark.parametrize("name", shipped_cases())
def test_a_saved_case_is_the_same_case(tmp_path, name):
    case = gearlib.load_case(name, {"title": 'A "title" \\ with\n\x1b é'})
    case.save(tmp_path / "copy.toml")
    assert gearlib.load_case(tmp_path / "copy.toml").to_dict() == case.to_dict()


def test_strict_tells_a_failed_check_by_its_status(command):
    overloaded = ("calc", "iso_tr_example1", "--set", "load.torque=12000")
    assert [command(*overloaded).status, command(*overloaded, "--strict").status] == [0, 1]
    assert "FAILS" in command(*overloaded).out
    assert command("calc", "iso_tr_example1", "--strict").status == 0


def test_a_new_case_runs_as_it_is_and_with_every_default_written_out(tmp_path, command):
    text = command("new").out
    (tmp_path / "new.toml").write_bytes(text.encode("ascii"))
    as_it_is = command("calc", tmp_path / "new.toml", "--json")
    assert json.loads(as_it_is.out)["iso6336"]["passed"]
    in_use = [table for table in text.split("\n\n") if not table.startswith("# [")]
    with_defaults = [re.sub(r"(?m)^# (\w+ = [^ ])", r"\1", table) for table in in_use]
    (tmp_path / "new.toml").write_text("\n".join(with_defaults), "utf-8")
    assert json.loads(command("calc", tmp_path / "new.toml", "--json").out) == json.loads(as_it_is.out)


def test_a_case_takes_arrays(example):
    ratings = gearlib.study_iso6336(example.with_values({"load.torque": np.array([9000, -1])}))
    assert ratings.S_H.pinion[0] == pytest.approx(gearlib.study_iso6336(example).S_H.pinion)
    assert np.isnan(ratings.T_permissible[1]) and ratings.reasons[1].startswith("load.torque")
    assert ratings.passed.tolist() == [True, False]


def test_calc_loads_none_of_the_notebook_stack_and_survives_a_legacy_console(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp850")
    command = [sys.executable, "-X", "importtime", "-m", "gearlib", "calc", "iso_tr_example1"]
    run = subprocess.run(command, capture_output=True, check=True)
    imported = {line.rpartition(b"|")[2].strip().decode() for line in run.stderr.splitlines()}
    assert not imported & {"matplotlib", "pandas", "IPython", "ipywidgets", "papermill", "scipy", "pint"}
    assert b"passes" in run.stdout


@pytest.mark.parametrize("sd", ["9 °F", "5 K", "5 °C", "5", 5])
def test_the_deviation_of_a_temperature_is_a_difference(sd):
    case = gearlib.load_case(
        "helical_reducer", {"lubricant.temperature": {"distribution": "normal", "mean": 70, "sd": sd}}
    )
    assert case.distributions["lubricant.temperature", None].sd == pytest.approx(5)


def test_a_tied_key_keeps_its_value_when_the_other_goes():
    tie = {"pinion.flank.tip_relief": 20, "wheel.flank.tip_relief": {"same_as": "pinion.flank.tip_relief"}}
    case = gearlib.load_case("helical_reducer", tie)
    assert gearlib.load_case(case.without("pinion.flank.tip_relief").to_dict())["wheel.flank.tip_relief"] == 20
    assert case.with_values({"pinion.flank.tip_relief": 30})["wheel.flank.tip_relief"] == 30


def test_saving_over_a_typed_case_keeps_it_aside(tmp_path):
    typed = "# Mine\n" + gearlib.load_case("helical_reducer").to_toml()
    (path := tmp_path / "c.toml").write_text(typed, "utf-8")
    gearlib.load_case(path).save(path)
    assert (tmp_path / "c-earlier-1.toml").read_text("utf-8") == typed


def test_a_sweep_reads_a_value_as_a_case_does():
    assert gearlib.sweep("helical_reducer", {"lubricant.viscosity": ["ISO VG 220"]})["lubricant.viscosity"][0] == 220
