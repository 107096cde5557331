"""Small HTML pages, made without pandoc so that hundreds take no time. Every text is escaped."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple
from urllib.parse import quote

from gearlib.summary import FAIL_COLOUR, PASS_COLOUR
from gearlib.text import language

_STYLE = """body{font:16px/1.45 system-ui,sans-serif;max-width:62em;margin:2em auto;padding:0 1em;color:#222}
table{border-collapse:collapse;width:100%}th,td{text-align:left;padding:.35em .7em;border-bottom:1px solid #ddd}
pre{background:#f6f6f6;padding:.6em;white-space:pre-wrap}"""


class Link(NamedTuple):
    text: str
    file: str


class Verdict(NamedTuple):
    text: str
    passed: bool


class Unbroken(NamedTuple):
    text: str


class Markup(NamedTuple):
    """HTML that a converter has made, and escaped."""

    html: str


Inline = str | Link | Verdict | Unbroken | Markup


def _inline(cell: Inline) -> str:
    if isinstance(cell, Markup):
        return cell.html
    if isinstance(cell, Unbroken):
        return f'<span style="white-space:{"nowrap" if len(cell.text) < 30 else "normal"}">{_inline(cell.text)}</span>'
    if isinstance(cell, Link):
        return f'<a href="{quote(cell.file)}">{_inline(cell.text)}</a>'
    if isinstance(cell, Verdict):
        colour = PASS_COLOUR if cell.passed else FAIL_COLOUR
        return f'<b style="white-space:nowrap;color:{colour}">{_inline(cell.text)}</b>'
    return f"<bdi>{escape(cell)}</bdi>"


def paragraph(text: Inline) -> str:
    return f"<p>{_inline(text)}</p>"


def heading(text: str) -> str:
    return f"<h2>{_inline(text)}</h2>"


def preformatted(text: str) -> str:
    return f"<pre>{escape(text)}</pre>"


def table(headers: Sequence[str], rows: Iterable[Sequence[Inline]]) -> str:
    head = "".join(f"<th>{_inline(header)}</th>" for header in headers)
    body = "\n".join("<tr>" + "".join(f"<td>{_inline(cell)}</td>" for cell in row) + "</tr>" for row in rows)
    return f"<table><tr>{head}</tr>\n{body}</table>"


def page(title: str, *blocks: str) -> bytes:
    head = f'<meta charset="utf-8"><title>{escape(title)}</title><style>{_STYLE}</style>'
    body = "\n".join((f"<h1>{_inline(title)}</h1>", *blocks))
    return f'<!DOCTYPE html>\n<html lang="{language()}"><head>{head}</head><body>{body}</body></html>\n'.encode(
        errors="replace"
    )
