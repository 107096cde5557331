"""Keep the gettext catalogues in step with the sources: add what is new, and drop what is gone."""

import ast
import re
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path

import nbformat
from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

from gearlib import cli, usage
from gearlib.cases import schema
from gearlib.cases.labels import TABLE_TITLES
from gearlib.cases.reading import load_case, shipped_cases
from gearlib.probability.fitting import FAMILIES
from gearlib.quantities import Sheet
from gearlib.reports.editions import reworded
from gearlib.studies.catalogue import STUDIES
from gearlib.studies.results import FAILURE_MODES, study_named
from gearlib.train.planetary import Planetary

ROOT = Path(__file__).resolve().parent.parent
CATALOGUE = ROOT / "gearlib" / "locale" / "fr" / "gearlib.po"
# Calls whose strings are for programs or programmers, and keywords that are not prose.
_CALLS = re.compile(
    r"(re|click)\.\w+|\w*(?<!Input)Error|TypeVar|getattr|.*\.(split|startswith|replace)|.*(?<!a)getLogger"
)
# What users may type, and other tables that are never shown.
_WORD_LISTS = {
    "__all__",
    "_DEFINITIONS",
    "_SPELLINGS",
    "_IDS",
    "_NAMES",
    "SUMS",
    "_ALSO_CALLED",
    "_PLAIN_NAMES",
    "_COMMON_UNITS",
    "EMAILS",
    "LOGINS",
    "STUDENT_NUMBERS",
    "_OF_BRIGHTSPACE",
    "_FORMAT_1_IDS",
    "_ROLES",
    "_MONTHS",
    "_TEMPLATE",
    "_MODULES",
    "_LABELS",
    "_ESSENTIAL",
    "_CONTENTS",
    "_FIRST_NAMES",
    "_LAST_NAMES",
    "_WHOLE_NAMES",
    "_STATISTICS",
    "_LIMITS",
}
_GEARS = ("pinion", "wheel", "worm", "rack", "sun", "planet", "ring")
_KEYWORDS = {"loc", "layout", "cmap", "metadata", "symbol", "help", "metavar"}
_NO_PROSE = {
    "numerics.py",
    "documents.py",
    "dxf.py",
    "kernel.py",
    "editions.py",
    "text.py",
    "pictures.py",
    "entries.py",
    "table.py",
    "ods.py",
    "worked.py",
}
_PROSE = re.compile(r"^(?=.* ).*[A-Z][a-z]{2,}|(?:^|[ ,])[a-z]{2,}[:,;.]? \S|\S [a-z]{3,}\b")
_CODE = re.compile(
    r"(import|from \S+ import) .*|.*(\| None|= None|\)\?|Dictionary).*| ?--.*|note\..*|\S+\.\S+, \S+|Python "
    r"3|units = .*|V\(.*"
    r"|(\S+\.[{\w]\S* ?)+|(AISI|Nitralloy) .*"  # lists of keys, and names of steels
)


def _lone_words(labels: Iterable[ast.expr]) -> Iterator[str]:
    """Labels of one word, which do not look like prose."""
    for label in labels:
        if isinstance(label, ast.Constant) and isinstance(label.value, str):
            yield from re.findall("^[A-Z][a-z]{3,}$", label.value)


def _strings(node: ast.AST, prose_only: bool, guess: bool = True) -> Iterator[str]:
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield from re.findall(r"\\text\{(.*?)\}", node.value)
    match node:
        case ast.Call(func=ast.Name(id="say"), args=[first, *_]) if isinstance(first, ast.Constant | ast.IfExp):
            said = [first.body, first.orelse] if isinstance(first, ast.IfExp) else [first]
            yield from (one.value for one in said if isinstance(one, ast.Constant))
        case ast.Call(func=ast.Name(id="InputError"), args=[_, ast.Constant(value=reason), *_]):
            yield reason
        case ast.Assign(targets=[ast.Name(id="reason")], value=ast.Constant(value=str(reason))):
            yield reason
        case ast.Dict(values=labels) if guess:
            yield from _lone_words(labels)
        case ast.keyword(arg="label", value=label) if guess:
            yield from _lone_words([label])
        case ast.Constant(value=str(text)) if not prose_only or (
            guess and _PROSE.search(text) and "\n" not in text and not _CODE.fullmatch(text)
        ):
            yield from [text] if not prose_only or "\\" not in text or "$" in text else []
        case ast.Assert() if prose_only:
            return
        case ast.Expr(value=ast.Constant()) if prose_only:
            return
        case ast.Call(func=func) if prose_only and _CALLS.fullmatch(ast.unparse(func)):
            return
        case ast.keyword(arg=name) if prose_only and name in _KEYWORDS:
            return
        case ast.Assign(targets=[ast.Name(id=name)]) if prose_only and name in _WORD_LISTS:
            return
    for child in ast.iter_child_nodes(node):
        if not (isinstance(node, ast.JoinedStr) and isinstance(child, ast.Constant) and prose_only):
            yield from _strings(child, prose_only, guess)


def _declared() -> Iterator[str]:
    yield from (*FAILURE_MODES, *TABLE_TITLES.values(), "upper", "lower", "wear", "pitting", "new")
    yield from (*usage.texts(cli.commands), *FAMILIES, *schema.STAGES)
    yield from (load_case(path).title for path in shipped_cases().values())
    yield from (f"{article} {gear}" for article in ("the", "of the") for gear in _GEARS)
    for kind in (*schema.TABLES, schema.EVERY_STAGE):
        for declared in schema.keys(kind).values():
            yield from (declared.label, declared.otherwise)
            yield from (option for option in declared.options if re.fullmatch("[a-z][a-z -]{2,}", option))
    for sheet in (Planetary, *(sheet for study in map(study_named, STUDIES) for sheet in study.sheets.values())):
        yield from (base.__doc__.splitlines()[0] for base in sheet.__mro__[1:] if Sheet in base.__bases__)
        for output in sheet.outputs().values():
            yield from (output.label, *(name for name in output.names if name.islower()))


def _of_assignment(entry: object, key: str = "") -> Iterator[str]:
    if isinstance(entry, dict | list):
        for name, part in entry.items() if isinstance(entry, dict) else ((key, part) for part in entry):
            yield from _of_assignment(part, name)
    elif key in ("title", "statement", "text", "method", "hint", "feedback"):
        yield from (" ".join(paragraph.split()) for paragraph in str(entry).strip().split("\n\n"))


def messages(prose_only: bool = True) -> dict[str, str]:
    """Each text with its file. Without `prose_only`, every string: lone words that `say` is handed are among them."""
    found = {}
    for path in sorted((ROOT / "gearlib").rglob("*.py")):
        strings = _strings(ast.parse(path.read_text("utf-8")), prose_only, guess=path.name not in _NO_PROSE)
        found |= {text: path for text in strings if text not in found}
    found |= {text: ROOT / "gearlib" for text in _declared() if text not in found}
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        for cell in nbformat.read(path, as_version=4).cells:
            reworded(cell, lambda text, path=path, found=found: found.setdefault(text, path) and text)
            if cell.cell_type == "code" and "lesson" not in cell.metadata.get("tags", ()):
                found |= {text: path for text in _strings(ast.parse(cell.source), prose_only) if text not in found}
            found |= {text: path for text in re.findall(r"\\text\{(.*?)\}", cell.source) if text not in found}
    for path in sorted((ROOT / "data" / "assignments").glob("*.toml")):
        found |= {text: path for text in _of_assignment(tomllib.loads(path.read_text("utf-8"))) if text not in found}
    for text, path in list(found.items()) if not prose_only else ():
        found |= {text.capitalize(): path}
    return {text: path.relative_to(ROOT).as_posix() for text, path in found.items() if text.strip()}


def translations() -> dict[str, str]:
    """A fuzzy entry counts as none."""
    with CATALOGUE.open("rb") as file:
        return {entry.id: "" if entry.fuzzy else entry.string for entry in read_po(file) if entry.id}


def write(known: dict[str, str]) -> None:
    catalogue, anywhere = Catalog("fr", project="gearlib", fuzzy=False), messages(prose_only=False)
    for text, place in (
        messages() | {text: anywhere[text] for text in known if known[text] and text in anywhere}
    ).items():
        catalogue.add(text, known.get(text, ""), locations=[(place, None)]).flags.clear()
    with CATALOGUE.open("wb") as file:
        file.write(b'msgid ""\nmsgstr ""\n"Language: fr\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n\n')
        write_po(file, catalogue, width=None, omit_header=True, include_lineno=False)


if __name__ == "__main__":
    write(translations())
    print(f"{CATALOGUE}: {sum(not text for text in translations().values())} texts to translate")
