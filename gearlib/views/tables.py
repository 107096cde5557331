"""Tables of inputs and results, made from their declarations."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.cases.labels import TABLE_TITLES, key_label
from gearlib.cases.spellings import is_earlier
from gearlib.customary import shown_unit, shown_value
from gearlib.display.markdown import Text, bullets, literal, math, paragraphs, table
from gearlib.display.values import formula_of, listed_text, origins, sections
from gearlib.geometry import Solution
from gearlib.inputs import Input
from gearlib.quantities import Output, Sheet
from gearlib.studies.results import study_named
from gearlib.text import joined, number_text, say, short_number, typeset
from gearlib.views import worked


def steps(case: Case, sheet: Sheet, *names: str) -> Text:
    """The named sections of a sheet, or all: each result with its formula, value and source. In a notebook they
    are folded away, and in a report they are open.

    Examples
    --------
    >>> case = gearlib.load_case("iso_tr_example1")
    >>> found = gearlib.study_iso6336(case)
    >>> shown = gearlib.views.tables.steps(case, found, "ContactStress")
    """
    known = {section.__name__ for section in type(sheet).__mro__}
    if unknown := set(names) - known:
        raise KeyError(f"{type(sheet).__name__} has no section {', '.join(unknown)}")
    blocks, titles = [], []
    for name, title, outputs in sections(sheet):
        if name in names or not names:
            rows = [_step(case, sheet, output) for output in outputs]
            paired = any(isinstance(getattr(sheet, output.key), tuple) for output in outputs)
            value = value_header(sheet) if paired else say("Value")
            layout = "l33 l41 r22 l12 l18" if any(len(row[1]) > 30 for row in rows) else "l50 l24 r22 l12 l18"
            blocks.append(table((title, say("Formula"), value, say("Unit"), say("Source")), rows, layout))
            blocks.append(bullets(line for output in outputs for line in worked.lines(sheet, output)))
            titles.append(title)
    return Text(str(paragraphs(*blocks)), fold=say("Every step: {sections}", sections=joined(titles)))


def value_header(sheet: Sheet) -> str:
    return say("Value ({members})", members=" / ".join(map(say, sheet.MEMBERS))) if sheet.MEMBERS[1:] else say("Value")


def _step(case: Case, sheet: Sheet, output: Output[Any]) -> tuple[str, ...]:
    words = origins(case, sheet, output)
    cited = output.source(sheet) if callable(output.source) else output.source
    formula = formula_of(sheet, output) if "computed" in words else ""
    source = " / ".join(say(cited) if word == "computed" and cited else _origin(word) for word in words)
    value = literal(output.text(getattr(sheet, output.key)))
    return (
        say(output.label),
        math(output.symbol + (f" = {formula}" if formula else "")),
        value,
        output.unit_of(getattr(sheet, output.key)),
        source.replace("eq.", say("eq.")),
    )


def inputs(case: Case, studies: Iterable[str]) -> Text:
    """Every input that these studies read: those given, and in italics those assumed."""
    used: dict[str, None] = {}
    for study in studies:
        for name, read in study_named(study).tables(case).items():
            present = ((key, entry) for key, entry in read.dotted(name) if not is_earlier(key))
            used |= {key: None for key, entry in present if key in case or not entry.quiet}
            used |= {key: None for key in case.values if key.startswith(f"{name}.") and schema.is_entry(key)}
    declared = {key: entry for key, entry in schema.keys(case.layout).items() if key in used and entry.form != "table"}

    members = [
        name for name in ("pinion", "worm", "wheel", "rack") if any(key.startswith(f"{name}.") for key in declared)
    ]
    groups: dict[str, dict[str, Input]] = {}
    for key, entry in declared.items():
        name, _, rest = key.partition(".")
        inner, dot, leaf = rest.partition(".")
        if dot and name not in members:
            name, rest = f"{name}.{inner}", leaf
        groups.setdefault("" if name in members else name, {})[rest] = entry

    blocks = []
    for name, entries in sorted(groups.items(), key=lambda group: bool(group[0])):
        columns, rows = [name] if name else members, []
        for rest, entry in entries.items():
            cells = [
                _input_cell(case, key) if key in declared else ("–", "") for key in (f"{c}.{rest}" for c in columns)
            ]
            if origin := " / ".join(dict.fromkeys(word for _, word in cells if word)):
                unit = (
                    entry.shown_unit
                    if entry.form != "hardness" and any(re.search(r"\d", text) for text, _ in cells)
                    else ""
                )
                rows.append((say(entry.label), math(entry.symbol), *(text for text, _ in cells), unit, origin))
        title = say(
            TABLE_TITLES.get(name)
            or "Gears" * (not name)
            or (schema.declaration(case.layout, name).label if "." in name else study_named(name).title)
        )
        values = [say("Value")] if name else [say(member.capitalize()) for member in members]
        layout = "l40 l8 " + f"r{40 // len(values)} " * len(values) + "l8 l15"
        blocks += [table((title, say("Symbol"), *values, say("Unit"), say("Source")), rows, layout)] if rows else []
    return paragraphs(*blocks)


def _input_cell(case: Case, key: str) -> tuple[str, str]:
    """The value and where it comes from; no origin if there is nothing to say."""
    declared = schema.declaration(case.layout, key)
    if key in case:
        key = case.spelling(key)
        if declared.row:
            return say("{count} rows", count=len(case[key])), _origin("given")
        text, typed = declared.text(case[key]), case.given[key]
        random = {
            index: str(d) + f" {declared.unit}" * (declared.unit != declared.shown_unit)
            for (place, index), d in case.distributions.items()
            if place == key
        }
        if random:
            halves = [random.get(i) or declared.text(case[key][i]) for i in (0, 1)] if None not in random else []
            text = " / ".join(halves) or random[None]
        elif key in case.ties:
            text = f"= {key_label(case.layout, case.ties[key])}"
        elif (
            isinstance(typed, str)
            and declared.form in ("number", "limits", "per_gear")
            and typed.replace(" ", "") not in (text, text + declared.shown_unit)
        ):
            text = f"({typed}) {text}"
        text = typeset(text) if declared.is_numeric else text
        return literal(text), _origin("entered" if schema.is_entry(key) else "given")
    parent = key.rpartition(".")[0]
    if "." in parent and schema.declaration(case.layout, parent).default is None and not case.holds(parent):
        return "–", ""
    assumed = say(declared.otherwise) if declared.default is None else typeset(declared.text(declared.default))
    if declared.quiet or not assumed or any(rival in case for rival in schema.rivals(case.layout, key)):
        return "–", ""
    return f"*{literal(assumed)}*", _origin("assumed")


def _origin(word: str) -> str:
    emphasis = {"entered": "**", "assumed": "*"}.get(word, "")
    return emphasis + say(word) + emphasis


def listing(rows: Sequence[Mapping[str, Any]], columns: Mapping[str, str], first: int = 30) -> Text:
    """Rows of a result that is a table; `columns` gives the heading of each key."""
    units = {key: unit[1] if (unit := re.search(r"\(([^()]+)\)$", heading)) else "" for key, heading in columns.items()}

    def cell(row: Mapping[str, Any], key: str) -> str:
        value = shown_value(row[key], units[key], columns[key].partition(" (")[0])
        return math(value) if key == "symbol" else literal(listed_text(value))

    cells = ([cell(row, key) for key in columns] for row in rows)
    headings = [
        say(heading).replace(f"({units[key]})", f"({shown_unit(units[key], heading.partition(' (')[0])})")
        for key, heading in columns.items()
    ]
    sides = ["l" if rows and isinstance(rows[0][key], str) else "r" for key in columns]
    layout = " ".join(f"{side}{first if i == 0 else 16}" for i, side in enumerate(sides))
    return Text(table(headings, cells, layout) if rows else "")


def case_keys(case: Case, keys: Mapping[str, float], title: str) -> Text:
    """Keys that a study has chosen, beside the case's own values."""
    rows = [
        {"key": key_label(case.layout, key), "unit": one.shown_unit}
        | {name: shown_value(number, one.unit, one.label) for name, number in (("now", case[key]), ("new", value))}
        for key, value in keys.items()
        for one in [case.declaration(key)]
    ]
    return listing(rows, {"key": "Input", "now": "In the case", "new": title, "unit": "Unit"}, first=44)


def solutions(found: Sequence[Solution]) -> Text:
    """Sets of teeth, with the case keys that differ between them.

    Examples
    --------
    >>> shown = gearlib.views.tables.solutions(gearlib.geometry.teeth_for_speeds(1450, 410))
    """
    keys = [
        key for key in found[0].keys if not key.endswith(("teeth", "starts")) and len({s.keys[key] for s in found}) > 1
    ]
    rows = [
        (
            "{} / {}".format(*solution.teeth),
            number_text(solution.ratio),
            number_text(round(solution.ratio_error, 2), 1, 2) + " %",
            *(short_number(solution.keys[key], 6) for key in keys),
            ", ".join(f"`{code}`" for code in solution.warnings),
        )
        for solution in found
    ]
    headers = (say("Teeth"), say("Ratio"), say("Ratio error"), *(f"`{key}`" for key in keys), say("Warnings"))
    return Text(table(headers, rows, "r12 " * (3 + len(keys)) + "l20"))


def side_by_side(sheets: Mapping[str, Sheet | str], *keys: str, title: str = "") -> Text:
    """The same results from several calculations. A text in place of a sheet says why there is none."""
    computed = {name: sheet for name, sheet in sheets.items() if isinstance(sheet, Sheet)}
    outputs = [type(next(iter(computed.values()))).outputs()[key] for key in keys]
    rows = [
        (say(o.label), math(o.symbol), *(literal(o.text(getattr(s, o.key))) for s in computed.values()), o.shown_unit)
        for o in outputs
    ]
    headers = (say(title or "Quantity"), say("Symbol"), *map(literal, computed), say("Unit"))
    refusals = [literal(f"{name}: {why}") for name, why in sheets.items() if isinstance(why, str)]
    return paragraphs(table(headers, rows, "l30 l9 " + "r20 " * len(computed) + "l7"), *refusals)


def against_published(sheet: Sheet, published: Mapping[str, Any], source: str) -> Text:
    """Our results beside published ones, with the larger relative difference of a pair.

    Examples
    --------
    >>> found = gearlib.study_iso6336(gearlib.load_case("iso_tr_example1"))
    >>> shown = gearlib.views.tables.against_published(found, {"K_v": 1.003}, "ISO/TR 6336-30")
    """
    rows = []
    for key, theirs in published.items():
        output, ours = type(sheet).outputs()[key], getattr(sheet, key)
        pairs = list(zip(ours, theirs, strict=True)) if isinstance(ours, tuple) else [(ours, theirs)]
        difference = max((100 * (mine / other - 1) for mine, other in pairs), key=abs)
        printed = " / ".join(number_text(other, len(str(other).replace(".", "").lstrip("-0"))) for _, other in pairs)
        gap = number_text(round(difference, 2), 1, 2) + " %"
        rows.append((say(output.label), math(output.symbol), printed, output.text(ours), output.shown_unit, gap))
    headers = (say("Quantity"), say("Symbol"), say("Published"), "gearlib", say("Unit"), say("Difference"))
    return paragraphs(
        table(headers, rows, "l30 l9 r22 r22 l8 r12"), say("Source: {source}.", source=literal(say(source)))
    )
