import pytest

import gearlib
from gearlib.views import iso6336
from tests.benchmarks.panels import PANELS


@pytest.fixture
def panel(example):
    return iso6336.panel(example, "pitting")


def test_a_move_changes_figure_and_verdict(panel):
    before = panel.frame
    panel.move({"load.torque": 14000})
    assert (before.passed, panel.frame.passed) == (True, False)
    assert panel.frame.picture.png != before.picture.png


def test_an_impossible_input_keeps_the_last_figure_and_cannot_be_saved(panel, tmp_path):
    before = panel.frame
    panel.move({"pinion.profile_shift": 1.2})
    assert panel.frame is before
    assert "Pinion: profile shift" in panel.problem
    with pytest.raises(gearlib.InputError):
        panel.save(str(tmp_path / "case"))
    panel.move({"pinion.profile_shift": 0.3})
    assert not panel.problem


def test_the_saved_case_gives_the_verdict_on_show_and_overwrites_nothing(panel, tmp_path):
    panel.move({"pinion.face_width": 125, "pinion.profile_shift": 0.3})
    path = panel.save(str(tmp_path / "réducteur"))
    assert f"{gearlib.study_iso6336(gearlib.load_case(path)).S_H.pinion:.3f}" in panel.frame.verdict
    with pytest.raises(gearlib.InputError, match="exists"):
        panel.save(str(path))


def test_sliders_hold_the_exact_values_of_the_case(example):
    panel = iso6336.panel(example.with_values({"load.torque": 8123.45, "lubricant.viscosity": 2000}), "pitting")
    panel._build()
    assert {"8123.45", "2000"} <= {dial.box.value for dial in panel.dials.values()}


def test_what_is_typed_is_what_is_computed(panel):
    panel._build()
    torque = panel.dials["load.torque"]
    torque.box.value = "50.5 kN·m"
    assert (panel.case["load.torque"], torque.chooser.value, panel.frame.passed) == (50500, 50500, False)
    torque.box.value = "a lot"
    panel.dials["load.life"].box.value = "100"
    assert "not a number" in panel._widgets["verdict"].value
    torque.chooser.index = 0
    assert (float(torque.box.value), panel.problem) == (panel.case["load.torque"], "")
    panel._reset()
    assert (torque.box.value, panel.case["load.life"]) == ("9000", 50000)


def test_on_a_server_a_panel_gives_a_download_and_writes_nothing(panel, tmp_path, monkeypatch):
    monkeypatch.setenv("GEARLIB_SERVED", "1")
    assert 'download="x.toml"' in panel._try_saving(str(tmp_path / "x"))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", PANELS)
def test_every_control_goes_to_both_ends_without_a_crash(name):
    panel = PANELS[name]()
    panel._build()
    for slider in (dial.chooser for dial in panel.dials.values()):
        start = slider.index
        for end in {0, len(slider.options) - 1} - {start}:
            before = panel.frame
            slider.index = end
            assert panel.problem or panel.frame is not before
        slider.index = start
    assert not panel.problem
