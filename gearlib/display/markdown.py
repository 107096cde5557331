"""Markdown that reads the same in JupyterLab, on GitHub and in a report."""

import html
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from gearlib.display.kernel import output_mode
from gearlib.summary import FAIL_COLOUR, PASS_COLOUR
from gearlib.text import in_formula, printable, unit_text


@dataclass(frozen=True, repr=False)
class Text:
    """Markdown that a notebook displays: anywhere but in a report, folded away under its `fold`, if it has one."""

    markdown: str
    fold: str = ""

    def _repr_markdown_(self) -> str:
        if self.fold and self.markdown and output_mode() != "report":
            return f"<details><summary>{html.escape(self.fold, quote=False)}</summary>\n\n{self.markdown}\n\n</details>"
        return self.markdown or " "

    def __repr__(self) -> str:
        return "<text>"

    def __str__(self) -> str:
        return self.markdown


def paragraphs(*blocks: str | Text) -> Text:
    return Text("\n\n".join(str(block) for block in blocks if str(block)))


def literal(text: object) -> str:
    """Text that no reader of Markdown, HTML or TeX will take for markup."""

    def entity(match: re.Match[str]) -> str:
        code = f"&#{ord(match[0])};"
        # MathJax reads the finished page, so only an element between them keeps two dollar signs apart.
        return f"<span>{code}</span>" if match[0] in "$\\" else code

    words = "\xa0".join(" ".join(printable(part).split()) for part in str(text).split("\xa0"))
    return re.sub(r"[\\`*{}\[\]<>#!|$&~^@]|(?<![^\W_])_|_(?![^\W_])|:(?=/)|^[-+]", entity, words)


def math(latex: str) -> str:
    return f"${in_formula(latex)}$" if latex else ""


def verdict(passed: bool, text: str) -> str:
    kind, colour = ("passes", PASS_COLOUR) if passed else ("fails", FAIL_COLOUR)
    return f'<span class="{kind}" style="color:{colour}">**{text}**</span>'


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], layout: str) -> str:
    """`layout` gives each column's alignment and share of the width, as "l30 r10"."""
    rules = [
        (":" if column[0] == "l" else "-") + "-" * int(column[1:]) + (":" if column[0] == "r" else "-")
        for column in layout.split()
    ]
    return "\n".join("| " + " | ".join(map(unit_text, cells)) + " |" for cells in (headers, rules, *rows))


def bullets(items: Iterable[str]) -> str:
    return "\n".join(f"- {item}" for item in items)


def code_block(code: str, language: str = "") -> str:
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", code)), default=0))
    return f"{fence}{language}\n{code.rstrip()}\n{fence}"
