"""What was given, in a few lines, for the first pages of a note."""

from collections.abc import Iterable

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.cases.labels import short_label, table_title
from gearlib.cases.spellings import is_earlier
from gearlib.display.markdown import literal, table
from gearlib.machine.spectrum import Bin
from gearlib.studies.results import study_named
from gearlib.text import joined, lower_first, say, unit_text

_MOST_LEVELS = 8


def essentials(case: Case, studies: Iterable[str]) -> str:
    """The machine, its duty and every option of the methods: any of them can turn a fail into a pass."""
    read = dict.fromkeys(name for study in studies for name in study_named(study).tables(case))
    read = dict.fromkeys(schema.TABLES[case.layout].keys() - {"document"}) if case.stages else read
    rows = [
        (title_of(name), literal(given))
        for name in dict.fromkeys((*schema.MACHINES.get(case.kind, schema.TABLES[case.layout]), *read))
        if name in read and (given := joined(_parts(case, name)))
    ]
    return table((say("Given"), ""), rows, "l20 l90" if case.stages else "l14 l96")


def title_of(table: str) -> str:
    """Of any table of a case."""
    number, name = schema.stage_of(table)
    if title := table_title(table):
        return title
    return ", ".join([*[say("Stage {n}", n=number)] * bool(number), say(study_named(name).title)])


def _parts(case: Case, prefix: str) -> Iterable[str]:
    for key, declared in schema.table_keys(case.layout, schema.table_of(case.layout, prefix)).items():
        if key.rpartition(".")[0] != prefix or schema.is_entry(key) or is_earlier(key):
            continue
        label = lower_first(short_label(declared.label))
        if not declared.table:
            if key in case:
                yield f"{label} {_levels(case) if key == 'spectrum.bins' else with_unit(case, key)}"
        elif f"{key}.name" in case and len(list(_parts(case, key))) == 1:
            yield f"{label} {with_unit(case, f'{key}.name')}"
        elif inner := ", ".join(_parts(case, key)):
            yield f"{label} ({inner})"


def with_unit(case: Case, key: str) -> str:
    declared, value = case.declaration(key), case[key]
    unit = unit_text(declared.shown_unit) * (declared.form != "hardness")
    text = f"{declared.text(value)}{' ' * (unit != '°')}{unit}".strip()
    return (
        say("{value} on average", value=text)
        if any(place == case.spelling(key) for place, _ in case.distributions)
        else text
    )


def _levels(case: Case) -> str:
    """The highest levels, which do the damage."""
    levels = sorted(case["spectrum.bins"], key=lambda one: -abs(one.torque or one.power or one.wheel_torque or 0))
    more = say("and {count} lower ones", count=len(levels) - _MOST_LEVELS) * (len(levels) > _MOST_LEVELS)
    return " ".join([*(f"({', '.join(_cells(level))})" for level in levels[:_MOST_LEVELS]), more]).strip()


def _cells(level: Bin) -> Iterable[str]:
    for name, declared in Bin.declarations().items():
        if (value := getattr(level, name)) is not None:
            named = name.startswith("wheel") or not declared.unit
            words = (lower_first(say(declared.label)) * named, declared.text(value), unit_text(declared.shown_unit))
            yield " ".join(filter(None, words))
