"""The first and last pages of a calculation note."""

from collections.abc import Sequence

from gearlib.cases.case import Case
from gearlib.display.markdown import Text, bullets, code_block, literal, math, paragraphs, table, verdict
from gearlib.display.values import check_text, result_text
from gearlib.quantities import Sheet
from gearlib.studies.catalogue import Results, study_named
from gearlib.text import language, lower_first, say, short_number, translated
from gearlib.version import __version__
from gearlib.views import tables
from gearlib.views.session import results_of


def summary(case: Case, studies: str | Sequence[str] | None = None) -> Text:
    """The verdict, its checks, the given values that they left unused, the headline results and the warnings."""
    results = results_of(case, studies)
    parts = (_verdict, _checks, _unused, _headlines)
    return paragraphs(*(part(results) for part in parts), warnings(results, quiet=True))


def opening(case: Case, studies: Sequence[str]) -> Text:
    results = results_of(case, studies)
    titles = "; ".join(say(study_named(name).title) for name in results)
    return paragraphs(
        f"# {literal(translated(case.title))}",
        say("Calculation note. {studies}.", studies=titles),
        summary(case, studies),
        "## " + say("Inputs and assumptions"),
        say(
            "Each value in this note is given in the case, *assumed* by default, **entered** in place of its formula, "
            "or computed by the source named. Check that the assumed ones apply. An entered value replaces its formula "
            "wherever it is used; the steps that only lead up to it are then for information."
        ),
        tables.inputs(case, results),
    )


def closing(case: Case, studies: Sequence[str]) -> Text:
    results = results_of(case, studies)
    only = "".join(f" --only {name}" for name in studies if name != "geometry") or " --only geometry"
    blank = "&nbsp;"
    signatures = [(say("Prepared by"), blank, blank, blank), (say("Checked by"), blank, blank, blank)]
    return paragraphs(
        "## " + say("Warnings"),
        warnings(results),
        "## " + say("What this note does not check"),
        say("Not checked: {modes}.", modes="; ".join(map(say, results.unchecked))),
        say(
            "The formulas come from published descriptions of the standards and are tested against published "
            "results. No official copy of a standard was consulted."
        ),
        "## " + say("Repeating this calculation"),
        say("Computed by gearlib {version}. Save the text below as `case.toml`, and run:", version=__version__),
        code_block(f"gearlib report case.toml{only}" + (f" --lang {language()}" if language() != "en" else "")),
        code_block(case.to_toml(), "toml"),
        "## " + say("Signatures"),
        table(("", say("Name"), say("Date"), say("Signature")), signatures, "l16 l32 l18 l34"),
    )


def warnings(results: Results | Sheet, quiet: bool = False) -> str:
    """Without those of unused values, which have a table of their own."""
    shown = [warning for warning in results.warnings if warning.code != "unused_input"]
    if not shown:
        return "" if quiet else say("None.")
    return bullets(f"**{say('Warning')}** `{w.code}`: {literal(w.message)}" for w in shown)


def _unused(results: Results) -> str:
    rows = [
        (
            ", ".join(map(literal, entry.keys)),
            "; ".join(say(study_named(name).title) for name in entry.studies) or say("any study"),
            literal(entry.why),
        )
        for entry in results.unused
    ]
    return table((say("Given, but not used"), say("By"), say("Why")), rows, "l40 l22 l48") if rows else ""


def _verdict(results: Results) -> str:
    failed = dict.fromkeys(lower_first(say(check.label)) for check in results.checks if not check.passed)
    if failed:
        return "> " + verdict(False, say("The design fails: {checks}.", checks="; ".join(failed)))
    if not results.checks:
        return "> **" + say("Computed. This note makes no check of strength.") + "**"
    if results.warnings:
        return "> " + verdict(True, say("The design passes the checks below, subject to the warnings."))
    return "> " + verdict(True, say("The design passes the checks below."))


def _checks(results: Results) -> str:
    rows = [
        (
            say(check.label),
            math(check.symbol),
            "–" if check.why else f"{check_text(check)} {check.unit}",
            "–" if check.why else f"{'≤' if check.at_most else '≥'} {short_number(check.limit)} {check.unit}",
            verdict(check.passed, say("passes") if check.passed else say("fails")),
        )
        for check in results.checks
    ]
    headers = (say("Check"), say("Symbol"), say("Value"), say("Required"), say("Result"))
    reasons = bullets(f"**{say(check.label)}.** {literal(check.why)}" for check in results.checks if check.why)
    return str(paragraphs(table(headers, rows, "l44 l10 r18 r18 r16"), reasons)) if rows else ""


def _headlines(results: Results) -> str:
    rows = []
    for sheet in results.sheets.values():
        for output in (type(sheet).outputs()[key] for key in sheet.HEADLINES if key in sheet):
            value = literal(result_text(getattr(sheet, output.key), output))
            rows.append((say(output.label), math(output.symbol), value, output.unit))
    headers = (say("Main results"), say("Symbol"), tables.value_header(next(iter(results.values()))), say("Unit"))
    return table(headers, rows, "l44 l10 r48 l9") if rows else ""
