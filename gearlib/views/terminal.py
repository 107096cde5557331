"""Results on a terminal."""

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gearlib.studies.catalogue import STUDIES, Results
from gearlib.text import say, short_number
from gearlib.views.values import check_text, origins, result_text, sections


def print_results(results: Results) -> None:
    """Every result by its JSON key; the warnings and the verdict come last, where a terminal leaves them in view."""
    console = Console(markup=False, highlight=False, emoji=False)
    console.print("".join(c if c.isprintable() else " " for c in results.case.title), style="bold")
    for name, sheet in results.sheets.items():
        table = Table(title=say(STUDIES[name].title), title_justify="left", box=box.SIMPLE_HEAD, pad_edge=False)
        table.add_column(say("Quantity"))
        table.add_column(say("Key"), overflow="fold")
        table.add_column(say("Value (pinion / wheel)"), justify="right", overflow="fold")
        table.add_column(say("Unit"), overflow="fold")
        for _, title, outputs in sections(sheet):
            table.add_row(title, style="bold cyan")
            for output in outputs:
                origin = [say(word) for word in origins(results.case, sheet, output) if word in ("entered", "assumed")]
                label = say(output.label) + "".join(f" ({word})" for word in origin)
                table.add_row(label, output.key, result_text(getattr(sheet, output.key), output), output.unit)
        console.print(table)
    for warning in results.warnings:
        console.print(say("Warning [{code}]: {message}", code=warning.code, message=warning.message), style="yellow")
    for check in results.checks:
        word = Text(say("passes"), "bold green") if check.passed else Text(say("FAILS"), "bold red")
        template = "{label}: {value}, at most {limit}:" if check.at_most else "{label}: {value}, at least {limit}:"
        limit = f"{short_number(check.limit)} {check.unit}".strip()
        console.print(say(template, label=say(check.label), value=check_text(check), limit=limit), word)
