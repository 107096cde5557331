import psutil
from playwright.sync_api import expect

from tests.browser.conftest import serving


def test_the_french_app_is_live_without_code_and_only_on_loopback(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with serving(tmp_path, "app", "helical_reducer", "--lang", "fr") as address:
        port = int(address.rpartition(":")[2])
        sockets = [s for child in psutil.Process().children(recursive=True) for s in child.net_connections()]
        assert {s.laddr.ip for s in sockets if s.laddr.port == port} == {"127.0.0.1"}
        page.goto(f"{address}/voila/render/05_iso6336_pitting.ipynb")
        verdict = page.locator(".gearlib-verdict")
        expect(verdict).to_contain_text("Conforme. Sécurité à la piqûre", timeout=120_000)
        assert "open_case" not in page.locator("body").inner_text()
        page.locator(".widget-slider", has_text="Couple").locator(".noUi-handle").press("End")
        expect(verdict).to_contain_text("Non conforme", timeout=60_000)
        page.get_by_role("button", name="Enregistrer le cas").click()
        expect(page.get_by_text("my_case.toml est enregistré")).to_be_visible(timeout=60_000)
        page.screenshot(path=tmp_path / "app.png")
    assert "teeth = 23" in (tmp_path / "my_case.toml").read_text("utf-8")
