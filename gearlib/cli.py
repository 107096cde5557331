"""The commands. Each imports what it needs when it runs, so that `calc` starts quickly."""

import io
import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from gearlib.cases.case import Case
from gearlib.cases.reading import load_case
from gearlib.cases.values import parse_setting
from gearlib.errors import InputError
from gearlib.studies.catalogue import calculate
from gearlib.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

CaseName = Annotated[str, typer.Argument(metavar="CASE", help="A case file, or the name of a shipped case.")]
Only = Annotated[list[str] | None, typer.Option("--only", metavar="STUDY", help="Run this study, and the geometry.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a key, as load.torque=8000; with no value, remove it."),
]


def _open(name: str, settings: list[str] | None) -> Case:
    case = load_case(name)
    for setting in settings or ():
        key, value = parse_setting(case.kind, setting)
        case = case.without(key) if value is None else case.with_values({key: value})
    return case


def _print_version(asked: bool) -> None:
    if asked:
        print(f"gearlib {__version__}")
        raise typer.Exit


@app.callback()
def gearlib(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Gear calculations from one case file. Exit status: 0 computed, 1 a check failed under --strict, 2 bad input."""


@app.command()
def calc(
    case: CaseName,
    only: Only = None,
    settings: Settings = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print every result as one JSON object.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with status 1 if a design check fails.")] = False,
) -> None:
    """Compute a case and print its results."""
    results = calculate(_open(case, settings), only)
    if as_json:
        print(json.dumps(results.to_dict(), indent=2, allow_nan=False))
    else:
        from gearlib.views.terminal import print_results

        print_results(results)
    if strict and not results.passed:
        raise typer.Exit(1)


@app.command()
def report(
    case: CaseName,
    only: Only = None,
    settings: Settings = None,
    formats: Annotated[str, typer.Option("--format", help="Any of html, pdf and ipynb, with commas.")] = "html",
    folder: Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="Where to write.")] = Path("reports"),
) -> None:
    """Write the calculation note of a case."""
    from gearlib.reports import write_report

    for path in write_report(_open(case, settings), folder, formats.split(","), only):
        print(path)


@app.command()
def new(kind: Annotated[str, typer.Argument(metavar="[KIND]", help="The kind of gear set.")] = "cylindrical") -> None:
    """Print a commented case file that runs as it is."""
    from gearlib.cases.starters import starter_text

    print(starter_text(kind), end="")


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def lab(
    context: typer.Context,
    folder: Annotated[str | None, typer.Argument(metavar="[DIR]", help="Where to copy the notebooks.")] = None,
) -> None:
    """Open the notebooks in JupyterLab. Further options go to JupyterLab."""
    from gearlib.lab import open_lab

    options = context.args
    if folder is not None and folder.startswith("-"):
        options = [folder, *options]
        folder = None
    raise typer.Exit(open_lab(None if folder is None else Path(folder), options))


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy Windows code page has no Greek letters
    try:
        app(prog_name="gearlib")
    except InputError as error:
        print(f"gearlib: {error}", file=sys.stderr)
        sys.exit(2)
