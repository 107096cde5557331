import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import pypdf
import pytest
from playwright.sync_api import expect, sync_playwright

import gearlib

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "chrome"))), None)
    if chromium is None:
        (pytest.fail if os.environ.get("GEARLIB_REQUIRE_BROWSER") else pytest.skip)("no Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def page(browser):
    expect.set_options(timeout=60_000)
    page = browser.new_page(viewport={"width": 1300, "height": 1000})
    page.set_default_timeout(120_000)
    page.route(lambda url: url.startswith("http") and "//127.0.0.1:" not in url, lambda route: route.abort())
    yield page
    page.close()


@contextmanager
def serving(home, *arguments):
    """Run a gearlib command that serves on loopback, with Jupyter's settings kept under `home`."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
    environment = os.environ | {name: str(home / name) for name in folders}
    command = [sys.executable, "-m", "gearlib", *map(str, arguments), f"--port={port}", "--no-browser"]
    with (home / "server.log").open("wb") as log:
        server = subprocess.Popen(command, env=environment, stdout=log, stderr=log, stdin=subprocess.DEVNULL)
    try:
        for _ in range(600):
            assert server.poll() is None, (home / "server.log").read_text("utf-8")
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait(60)


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """The address and the folder of a JupyterLab started by `gearlib lab`."""
    home = tmp_path_factory.mktemp("lab")
    settings = home / "JUPYTER_CONFIG_DIR" / "lab" / "user-settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True)
    # Without this JupyterLab keeps only the cells in view in the page.
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}', "utf-8")
    options = ["--ip=127.0.0.1", "--allow-root", "--IdentityProvider.token=test", "--LabApp.expose_app_in_browser=True"]
    options += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    options += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with serving(home, "lab", home / "mes cahiers", *options) as address:
        yield address, home / "mes cahiers"


@pytest.fixture
def run_all(page, lab):
    def run(name):
        page.goto(f"{lab[0]}/lab/tree/{name}.ipynb?token=test&reset" if name else f"{lab[0]}/?token=test")
        page.wait_for_function(f"window.jupyterapp?.shell.currentWidget?.context?.path.startsWith('{name or '00_'}')")
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
        )
        page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")

    yield run
    page.evaluate("window.jupyterapp.serviceManager.sessions.shutdownAll()")


def field(page, key):
    return page.locator(f".gearlib-{key.replace('.', '-')}").locator("input, select")


def downloaded(page, button, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def use_the_workbench(page, folder):
    """An engineer's own gears, from typing them in to the note."""
    typed = {
        "mesh.module": "4",
        "pinion.teeth": "19",
        "wheel.teeth": "73",
        "mesh.helix_angle": "14°",
        "load.power": "55 kW",
        "load.speed": "1480",
    }
    materials = {f"{gear}.material.name": "18CrNiMo7-6" for gear in ("pinion", "wheel")}
    for key, text in typed.items():
        field(page, key).fill(text)
    for key, name in materials.items():
        field(page, key).select_option(label=name)
    start = gearlib.load_case("helical_reducer").without(
        "mesh.centre_distance", "pinion.thickness_allowance", "wheel.thickness_allowance"
    )
    expected = gearlib.calculate(start.with_values(typed | materials))
    S_H, verdict = f"{expected['iso6336'].S_H.pinion:.3f}", page.locator(".gearlib-verdict")
    expect(verdict).to_contain_text(f"The design passes. Nearest to its limit: pitting of the pinion, {S_H}")

    saved = gearlib.load_case(downloaded(page, "Download the case", folder))
    assert gearlib.calculate(saved).to_dict() == expected.to_dict()
    assert S_H in pypdf.PdfReader(downloaded(page, "Note as PDF", folder)).pages[0].extract_text()

    field(page, "load.torque").fill("5000")
    expect(verdict).to_contain_text("The design fails")
    expect(field(page, "load.power")).to_have_value("")
    field(page, "load.torque").fill("700")
    expect(verdict).to_contain_text("It would pass with a face width of at least")
