"""The app's front page, loaded 200 times in a row. It takes long, so it runs only when named to pytest."""

from playwright.sync_api import expect

from tests.browser.conftest import serving


def test_the_form_appears_every_time(page, tmp_path):
    with serving(tmp_path, "app") as address:
        for _ in range(200):
            page.goto(address)
            expect(page.locator(".gearlib-verdict")).to_contain_text("The design passes")
