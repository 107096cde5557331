"""What a case or a result shows of itself: as a cell's last line, and when it is printed."""

from collections.abc import Sequence
from html import escape
from typing import Any, NamedTuple

from gearlib.text import printable

PASS_COLOUR, FAIL_COLOUR = "#1b7a43", "#b3261e"
COLOURS = {True: PASS_COLOUR, False: FAIL_COLOUR, None: "inherit"}


class Summary(NamedTuple):
    """Each row has a name for Python, a value, its unit and its meaning."""

    title: str
    rows: Sequence[tuple[str, str, str, str]]
    verdict: str = ""
    passed: bool | None = None
    notes: Sequence[str] = ()

    def text(self) -> str:
        widths = [max((len(row[i]) for row in self.rows), default=0) for i in range(3)]
        rows = (
            f"  {name:<{widths[0]}}  {value:>{widths[1]}} {unit:<{widths[2]}}  {label}"
            for name, value, unit, label in self.rows
        )
        return "\n".join(printable(line) for line in (self.title, self.verdict, *rows, *self.notes) if line)

    def html(self) -> str:
        def cell(text: str, side: str = "left", tag: str = "span") -> str:
            return f'<td style="text-align:{side}"><{tag}>{escape(text)}</{tag}></td>'

        rows = "".join(
            f"<tr>{cell(name, tag='code')}{cell(value, 'right')}{cell(unit)}{cell(label)}</tr>"
            for name, value, unit, label in self.rows
        )
        verdict = f'<br><b style="color:{COLOURS[self.passed]}">{escape(self.verdict)}</b>' * bool(self.verdict)
        notes = "<br>".join(map(escape, self.notes))
        body = f"<p><b>{escape(self.title)}</b>{verdict}</p><table>{rows}</table><p><small>{notes}</small></p>"
        return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


class Summarised:
    """Its `repr` stays one line, for lists and tracebacks."""

    def _summary(self) -> Summary:
        raise NotImplementedError

    def __str__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(str(self))
