"""Voila with the workbench as its front page. `gearlib app` runs this module."""

from typing import Any

from tornado.web import RedirectHandler
from voila.app import Voila

FRONT_PAGE = "workbench"


class App(Voila):  # type: ignore[misc]
    def init_handlers(self) -> list[Any]:
        front = {"url": f"{self.base_url}voila/render/{FRONT_PAGE}.ipynb", "permanent": False}
        return [(self.server_url, RedirectHandler, front), *super().init_handlers()]


if __name__ == "__main__":
    App.launch_instance()
