"""What panels and forms share: their style, a verdict, and files to and from the user's browser."""

import base64
import html
import os
import uuid
from collections.abc import Callable, Iterable
from importlib.resources import files
from typing import Any

from gearlib.summary import COLOURS
from gearlib.tables.reading import MOST_MEGABYTES, Upload
from gearlib.text import say

SERVED = "GEARLIB_SERVED"  # set where the kernel's files are a server's, and not its user's


def is_served() -> bool:
    return bool(os.environ.get(SERVED))


def styled(*children: Any, **layout: str) -> Any:
    import ipywidgets as w

    style = files("gearlib.display").joinpath("widgets.css").read_text("utf-8")
    return w.VBox([*children, w.HTML(f"<style>{style}</style>", layout={"display": "none"})], layout=layout).add_class(
        "gearlib"
    )


def row(*children: Any) -> Any:
    import ipywidgets as w

    return w.Box(children).add_class("gearlib-row")


def button(label: str, action: Callable[[], object], **options: Any) -> Any:
    import ipywidgets as w

    made = w.Button(description=label, **options)
    made.on_click(lambda _: action())
    return made


def as_html(text: str, passed: bool | None = None, notes: Iterable[str] = (), bold: bool = True) -> str:
    first = (
        f'<span style="color:{COLOURS[passed]};font-weight:{"bold" if bold else "normal"}">{html.escape(text)}</span>'
    )
    lines = "<br>".join([first, *map(html.escape, notes)])
    return f'<div class="tex2jax_ignore mathjax_ignore" style="margin:4px 0">{lines}</div>' if text else ""


def download(name: str, content: bytes) -> str:
    """A link that holds the file and follows itself once. No file is written where the kernel runs."""
    address = "data:application/octet-stream;base64," + base64.b64encode(content).decode()
    link = f'<a download="{html.escape(name)}" href="{address}">{html.escape(say("Download {name}", name=name))}</a>'
    once = (
        f"if (!window.gearlib_{(mark := uuid.uuid4().hex)}) {{window.gearlib_{mark} = 1; this.previousSibling.click()}}"
    )
    return f'{link}<img alt="" src="data:," style="display:none" onerror="{once}">'


def uploader(label: str, accept: str, action: Callable[[Upload], object]) -> Any:
    import ipywidgets as w

    made = w.FileUpload(description=label, accept=accept)

    def uploaded(change: Any) -> None:
        chosen = change["new"]
        named = isinstance(chosen, dict)  # before ipywidgets 8
        for name, file in chosen.items() if named else ((file["name"], file) for file in chosen):
            if not named:
                made.value = ()  # or the same file could not be chosen again
            action(Upload(name, bytes(file["content"][: MOST_MEGABYTES * 1_000_000 + 1])))

    made.observe(uploaded, "value")
    return made
