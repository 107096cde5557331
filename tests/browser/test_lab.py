from playwright.sync_api import expect

import gearlib

expect.set_options(timeout=60_000)


def test_a_slider_changes_the_figure_and_the_verdict(page, lab, run_all):
    run_all("05_iso6336_pitting")
    verdict, figure = page.locator(".gearlib-verdict"), page.locator("img.widget-image")
    expect(verdict).to_contain_text("Passes. Safety against pitting: pinion 1.029")
    before = figure.screenshot()

    page.locator(".widget-slider", has_text="Torque").locator(".noUi-handle").press("ArrowRight")
    expect(verdict).to_contain_text("Fails.")
    assert figure.screenshot() != before

    page.get_by_role("button", name="Save as case file").click()
    expect(page.get_by_text("Saved my_case.toml")).to_be_visible()
    assert gearlib.load_case(lab[1] / "my_case.toml")["load.torque"] == 10000

    page.get_by_role("button", name="Reset").click()
    expect(verdict).to_contain_text("pinion 1.029")
