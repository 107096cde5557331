"""Every notebook in JupyterLab, each control at both ends. It takes long, so it runs only when named to pytest."""

import pytest
from playwright.sync_api import expect

from gearlib.lab import copy_notebooks
from gearlib.reports.editions import notebook_names
from gearlib.text import LANGUAGES, language_of

IDLE = "window.jupyterapp.shell.currentWidget.sessionContext.session.kernel.status === 'idle'"
CUT = "nodes => nodes.filter(node => node.scrollWidth > node.clientWidth + 1).map(node => node.textContent)"


def settle(page):
    page.wait_for_timeout(150)
    page.wait_for_function(IDLE)


@pytest.mark.parametrize("name", notebook_names())
@pytest.mark.parametrize("code", LANGUAGES)
def test_every_control(code, name, page, lab, run_all):
    with language_of(code):
        copy_notebooks(lab[1] / code)
    run_all(f"{code}/{name}")
    expect(page.locator(".jp-InputPrompt", has_text="*").first).to_be_attached()
    expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0, timeout=120_000)
    if name == "12_worm_wear":
        start, stop = page.locator("button.jupyter-button").all()[:2]
        start.click()
        page.wait_for_timeout(10_000)
        stop.click()
    if "panel(" in (lab[1] / code / f"{name}.ipynb").read_text("utf-8"):
        expect(page.locator(".gearlib-verdict").first).to_be_visible(timeout=60_000)
    for handle in page.locator(".noUi-handle").all():
        for key in ("End", "Home"):
            handle.press(key)
            settle(page)
            assert "Error" not in " ".join(page.locator(".gearlib-verdict").all_inner_texts())
    for menu in page.locator(".widget-dropdown select").all():
        for index in (menu.locator("option").count() - 1, 0):
            menu.select_option(index=index)
            settle(page)
    assert "Error" not in " ".join(page.locator(".gearlib-verdict").all_inner_texts())
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").all_inner_texts() == []
    assert page.locator(".widget-label, .widget-readout, button.jupyter-button").evaluate_all(CUT) == []
