from playwright.sync_api import expect

import gearlib
from tests.browser.conftest import use_the_workbench

expect.set_options(timeout=60_000)


def test_a_slider_changes_the_figure_and_the_verdict(page, lab, run_all):
    run_all("05_iso6336_pitting")
    verdict, figure = page.locator(".gearlib-verdict"), page.locator("img.widget-image")
    expect(verdict).to_contain_text("Passes. Safety against pitting: pinion 1.029")
    before, torque = figure.screenshot(), page.locator(".gearlib-control", has_text="Torque")

    torque.locator(".noUi-handle").press("ArrowRight")
    expect(verdict).to_contain_text("Fails.")
    assert figure.screenshot() != before

    page.get_by_role("button", name="Save as case file").click()
    expect(page.get_by_text("my_case.toml")).to_be_visible()
    assert gearlib.load_case(lab[1] / "my_case.toml")["load.torque"] == 10000

    page.get_by_role("button", name="Reset").click()
    expect(verdict).to_contain_text("pinion 1.029")

    torque.locator("input").fill("50 kN·m")
    expect(verdict).to_contain_text("Fails.")


def test_a_figure_follows_its_slider_and_plays(page, run_all):
    run_all("01_involute_geometry")
    rotation = page.locator(".gearlib-control", has_text="Rotation")
    box, handle = rotation.locator("input"), rotation.locator(".noUi-handle")
    expect(box).to_have_value("0.25")
    handle.hover()
    page.mouse.down()
    page.mouse.move(handle.bounding_box()["x"] + 80, handle.bounding_box()["y"], steps=20)
    expect(box).not_to_have_value("0.25")  # the button is still down
    page.mouse.up()
    rotation.locator("button").first.click()
    for _ in range(3):
        expect(box).not_to_have_value(box.input_value())


def test_the_workbench_opens_first_and_gives_a_note(page, lab, run_all, tmp_path):
    run_all(None)
    use_the_workbench(page, tmp_path)
