"""Write the pages of the manual that are made from the code's own declarations."""

from collections.abc import Iterator
from pathlib import Path

import gearlib
from gearlib.cases import schema, spellings
from gearlib.cases.reading import shipped_cases
from gearlib.cases.writing import toml_value
from gearlib.course.assignment import assignment_source, parse_assignment, shipped_assignments
from gearlib.display.markdown import table
from gearlib.inputs import Input
from gearlib.machine.materials import CATALOGUE, FAMILIES
from gearlib.quantities import Sheet
from gearlib.studies.catalogue import STUDIES
from gearlib.studies.results import study_named
from gearlib.train.planetary import Planetary

DOCS = Path(__file__).resolve().parent.parent / "docs"
NOTICE = "<!-- Made by `python run.py docs`; do not edit. -->"


def _key_row(key: str, declared: Input) -> tuple[str, ...]:
    allowed = (
        "a name, or " * ("name" in declared.table.declarations()) + "a table of the keys below"
        if declared.table
        else declared.allowed
    )
    allowed += (
        f"; one value or [{', '.join(declared.halves)}]" if declared.halves else "; a list" * (declared.form == "list")
    )
    default = declared.otherwise if declared.default is None else f"`{toml_value(declared.default)}`"
    return f"`{key}`", declared.label, allowed, "needed" if declared.required else default


def keys_page() -> Iterator[str]:
    yield "# Case keys"
    yield "Every key of a [case file](cases.md). A needed key is asked for only by the studies that use it."
    yield table(
        ("Key", "Meaning", "Allowed", "If left out"), (_key_row(*item) for item in schema.TOP.items()), "l1 " * 4
    )
    uses: dict[type, list[tuple[str, str]]] = {}
    for kind, tables in schema.TABLES.items():
        for name in tables:
            uses.setdefault(schema.table_class(kind, name), []).append((kind, name))
    for read, places in uses.items():
        kinds, names = (list(dict.fromkeys(part)) for part in zip(*places, strict=True))
        yield f"## {', '.join(f'[{name}]' for name in names)}: {', '.join(kinds)}"
        for word, groups in (("Exactly", read.ONE_OF), ("At most", read.RIVALS)):
            yield from (f"{word} one of {', '.join(f'`{key}`' for key in group)}." for group in groups)
        rows = [
            _key_row(key.partition(".")[2], declared)
            for key, declared in read.dotted(names[0])
            if not spellings.is_earlier(key)
        ]
        yield table(("Key", "Meaning", "Allowed", "If left out"), rows, "l1 " * 4)
        if entries := schema.entries(names[0]):
            listed = ", ".join(f"`{key.partition('.')[2]}`" for key in entries)
            yield f"These [results](results.md) may be entered in place of their formulas: {listed}."
    yield "## A gearbox's stages and bearings"
    yield (
        "A `[[stage]]` has these keys, and the tables of a case of its `kind` but for the oil and the spectrum. A "
        "planetary one has `mesh`; `sun`, `planet` and `ring`, as gears without a shaft; `iso6336`, with "
        "`sun_mesh` and "
        "`ring_mesh` for one mesh alone; and `inspection`, `scuffing`, `micropitting` and `losses`."
    )
    own = {"[[stage]]: cylindrical, bevel": "stage1", "[[stage]]: planetary": "stage2", "[[stage]]: worm": "stage4"}
    for title, name in (
        own | {"[stage.load]": "stage1.load", "[bearings1], [bearings2] and so on": "bearings1"}
    ).items():
        keys = schema.table_keys(schema.EVERY_STAGE, name).items()
        rows = [_key_row(key.rpartition(".")[2], declared) for key, declared in keys]
        yield f"### {title}"
        yield table(("Key", "Meaning", "Allowed", "If left out"), rows, "l1 " * 4)
    yield "## Earlier spellings"
    yield "These fill the keys beside them. A table stands for all its keys. Two spellings that disagree are refused."
    earlier = (
        (f"`{old}`", ", ".join(f"`{new}`" for new in spellings.present(old)))
        for old in (*spellings.SAME, *spellings.LOOSER)
    )
    yield table(("Earlier key", "Fills"), earlier, "l1 l1")


def results_page() -> Iterator[str]:
    yield "# Result keys"
    yield (
        "The keys of `gearlib calc --json`, which are also attributes in Python. A value of each gear is "
        "`[pinion, wheel]`. A key is absent if the case lacks its inputs; `null` is an unlimited value or "
        "one that does not apply. One gear without a mate has the keys of a pair that need no mate, each "
        "with one value."
    )
    for name in STUDIES:
        sheets: dict[type[Sheet], list[str]] = {}
        for kind, sheet in study_named(name).sheets.items():
            sheets.setdefault(sheet, []).append(kind)
        titled = {f"{name}: {', '.join(kinds)}": sheet for sheet, kinds in sheets.items()}
        of_a_stage = {"planetary, in a gearbox's stages; three values are [sun, planet, ring]": Planetary}
        for title, sheet in (titled | (of_a_stage if name == "gearbox" else {})).items():
            yield f"## {title}"
            rows = [
                (f"`{key}`", o.label + (f": {', '.join(o.names)}" if o.names else ""), o.unit)
                for key, o in sheet.outputs().items()
            ]
            yield table(("Key", "Meaning", "Unit"), rows, "l1 l1 l1")


def shipped_page() -> Iterator[str]:
    yield "# Shipped cases, assignments and materials"
    yield "## Cases"
    rows = []
    for name, path in shipped_cases().items():
        case = gearlib.load_case(path)
        rows.append((f"`{name}`", case.title, case.kind, path.read_text("utf-8").splitlines()[0].lstrip("# ")))
    yield table(("Name", "Title", "Kind", "Source"), rows, "l1 " * 4)
    yield "## Assignments"
    assignments = {name: parse_assignment(assignment_source(name)[1], name) for name in shipped_assignments()}
    rows = [
        (f"`{n}`", a.title, "open design" if a.choice else "questions", f"{a.points:g}") for n, a in assignments.items()
    ]
    yield table(("Name", "Title", "Kind", "Points"), rows, "l1 l1 l1 r1")
    yield "## Material families"
    yield table(
        ("`family`", "Meaning", "E (MPa)"),
        ((f"`{code}`", f.description, f"{f.elastic_modulus:.0f}") for code, f in FAMILIES.items()),
        "l1 l1 r1",
    )
    yield "`NV` alone means `NV(nitr.)`. Letter case, spaces and punctuation do not matter in a family or a grade."
    yield "## Grades"
    yield (
        "Hardness and yield strength are assumed typical values, not taken from a standard. Replace them by those of "
        'your drawing: `material = { name = "42CrMo4", hardness = "300 HB" }`.'
    )
    grades = [(g.name, ", ".join(g.other_names), g.family, g.hardness, str(g.yield_strength or "")) for g in CATALOGUE]
    yield table(("Grade", "Also known as", "Family", "Hardness", "Yield (MPa)"), grades, "l1 l1 l1 r1 r1")


def pages() -> dict[Path, str]:
    made = {"keys.md": keys_page, "results.md": results_page, "shipped.md": shipped_page}
    return {DOCS / name: "\n\n".join([NOTICE, *page()]) + "\n" for name, page in made.items()}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_bytes(text.encode())
