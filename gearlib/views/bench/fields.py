"""The fields of a form, from the declarations of its keys."""

import html
from collections.abc import Callable, Iterable
from typing import Any

import ipywidgets as w

from gearlib.cases import schema, spellings
from gearlib.cases.labels import short_label
from gearlib.cases.values import LOGO
from gearlib.display import widgets
from gearlib.display.controls import input_word
from gearlib.inputs import Input
from gearlib.machine.material_tables import CATALOGUE, FAMILIES
from gearlib.tables.reading import Upload
from gearlib.text import say, unit_text
from gearlib.views.bench.draft import Draft

TABLE_FILES = ".csv,.tsv,.txt,.xlsx,.xls,.ods"
# What comes first, besides what a study cannot do without.
_ESSENTIAL = {
    "mesh": "module axial_module helix_angle shaft_angle centre_distance",
    "pinion": "teeth face_width material.name accuracy_class",
    "wheel": "teeth face_width material.name accuracy_class",
    "worm": "starts reference_diameter",
    "rack": "length pitch_line_height material.name accuracy_class loading",
    "load": "power torque speed wheel_torque life application_factor",
    "lubricant": "viscosity kind temperature",
    "document": "project number revision author checker",
    "iso6336": "edition S_Hmin S_Fmin",
    "iso10300": "contact_pattern S_Hmin S_Fmin",
    "gearbox": "rotation",
    "bearings": "rating kind_A kind_B locating X Y",
    "reliability": "target contact_cov bending_cov",
    "contact": "misalignment",
    "microgeometry": "torques share",
    "scuffing": "S_intmin S_Bmin",
    "micropitting": "S_lambdamin",
    "losses": "friction area other_losses",
}
_ONLY_FOR_WORMS = ("load.wheel_torque", "lubricant.kind", "lubricant.temperature")

Changed = Callable[[str, Any], None]  # with a text that was typed, or a value


def is_essential(layout: str, whole_key: str) -> bool:
    kind, (number, key) = schema.kind_of_table(layout, whole_key), schema.stage_of(whole_key)
    table, _, rest = key.partition(".")
    if number and table == "load":
        return False
    if number and not rest:
        return key in ("planets", "input", "held")
    table = "pinion" if table in ("sun", "planet", "ring") else "bearings" if table.startswith("bearings") else table
    if key in _ONLY_FOR_WORMS or key == "mesh.module":
        return (kind == "worm") == (key != "mesh.module")
    if key == "mesh.shaft_angle" and kind == "worm":
        return False
    needed = table in schema.STUDIES and "." not in rest and schema.declaration(layout, whole_key).required
    return needed or (
        rest in _ESSENTIAL.get(table, "").split()
        and whole_key not in schema.for_the_record(layout, schema.table_of(layout, whole_key))
    )


def _default(declared: Input) -> str:
    if declared.required:
        return say("needed")
    return say(declared.otherwise) if declared.default in (None, "") else declared.text(declared.default)


def _choices(key: str, declared: Input) -> list[tuple[str, str]]:
    """Words to show, with the text that each stands for."""
    if declared.form == "flag":
        return [(say("yes"), "true"), (say("no"), "false")]
    if declared.form == "choice":
        return [(input_word(option), option) for option in declared.options]
    if key.endswith("material.name"):
        return [(grade.name, grade.name) for grade in CATALOGUE]
    if key.endswith("material.family"):
        return [(f"{code}, {say(family.description)}", code) for code, family in FAMILIES.items()]
    return []


class Field:
    """One key: its label and unit, its value or its default, and its error."""

    def __init__(self, key: str, declared: Input, changed: Changed) -> None:
        self.key, self._quiet, self._choices = key, False, _choices(key, declared)
        unit = f" ({unit_text(declared.unit)})" if declared.unit and declared.form != "hardness" else ""
        self._title = (say("Material") if key.endswith("material.name") else short_label(declared.label)) + unit
        self._default, self._error = _default(declared), w.HTML(layout={"display": "none"})
        if declared.row or key == LOGO:
            self.input, parts = None, self._for_a_file(declared, changed)
        else:
            self.input = (
                w.Dropdown(description=self._title)
                if self._choices
                else w.Text(description=self._title, placeholder=self._default)
            )
            hint = f"{say(declared.label)}. {key}: {declared.allowed}" + f" ({self._default})" * bool(self._default)
            setattr(self.input, "tooltip" if self.input.has_trait("tooltip") else "description_tooltip", hint)
            self.input.observe(lambda change: None if self._quiet else changed(key, change["new"]), "value")
            parts = [self.input]
        self.widget = (
            w.VBox([*parts, self._error]).add_class("gearlib-field").add_class("gearlib-" + key.replace(".", "-"))
        )
        if self.input is None or len(self._title) > 48 or key == "title":
            self.widget.add_class("gearlib-whole" if self.input is None else "gearlib-wide")

    def _for_a_file(self, declared: Input, changed: Changed) -> list[Any]:
        self._state, options = w.HTML(), TableOptions()

        def uploaded(file: Upload) -> None:
            changed(self.key, {"file": file, **options.chosen()} if declared.row else file)

        upload = widgets.uploader(
            say("Upload a table") if declared.row else say("Upload a logo"),
            TABLE_FILES if declared.row else ".png,.jpg,.jpeg",
            uploaded,
        )
        remove = widgets.button(say("Remove"), lambda: changed(self.key, None))
        return [self._state, widgets.row(upload, remove), *([options.widget] if declared.row else [])]

    def show(self, draft: Draft, keep_text: bool = False) -> None:
        self._quiet = True
        try:
            if self.input is None:
                self._state.value = self._of_a_file(draft)
            elif self._choices:
                text = draft.text(self.key)
                own = [(text, text)] * (text not in ("", *(value for _, value in self._choices)))
                if list(self.input.options) != (
                    options := [(f"({self._default})" if self._default else "–", ""), *self._choices, *own]
                ):
                    self.input.options = options
                self.input.value = text
            elif not keep_text:
                self.input.value = draft.text(self.key)
        finally:
            self._quiet = False

    def _of_a_file(self, draft: Draft) -> str:
        case, declared = draft.case, draft.case.declaration(self.key)
        if self.key not in case.values:
            return widgets.as_html(self._title, None, [declared.allowed] * bool(declared.row), bold=False)
        if self.key == LOGO:
            return f'<img alt="" style="max-height:40px" src="{html.escape(case[LOGO])}">'
        rows = [", ".join(f"{name} {value}" for name, value in row.items()) for row in case.given[self.key][:4]]
        return widgets.as_html(
            f"{self._title}: {declared.text(case[self.key])}",
            None,
            [*rows, *["…"] * (len(case[self.key]) > 4)],
            bold=False,
        )

    def mark(self, error: str) -> None:
        self._error.value, self._error.layout.display = (
            widgets.as_html(error, False, bold=False),
            None if error else "none",
        )
        (self.widget.add_class if error else self.widget.remove_class)("gearlib-wrong")


class TableOptions:
    """What a user may have to say of a table before uploading it."""

    def __init__(self) -> None:
        marks = [(say("as the file shows"), None), (say("decimal comma"), "comma"), (say("decimal point"), "point")]
        self._decimal = w.Dropdown(description=say("Decimal mark"), options=marks)
        self._sheet = w.Text(description=say("Sheet of a workbook"), placeholder=say("the first that fits"))
        self.widget = grid(w.VBox([one]).add_class("gearlib-field") for one in (self._decimal, self._sheet))

    def chosen(self) -> dict[str, Any]:
        return {"decimal": self._decimal.value, "sheet": self._sheet.value.strip() or None}


def grid(children: Iterable[Any]) -> Any:
    return w.Box(list(children)).add_class("gearlib-fields")


def folded(title: str, fill: Callable[[], Any]) -> Any:
    """Its content is made when it is first opened: a kind has hundreds of keys."""
    fold = w.Accordion([inside := w.VBox()], selected_index=None)
    fold.set_title(0, title)
    fold.observe(lambda _: None if inside.children else setattr(inside, "children", [fill()]), "selected_index")
    return fold


class Card:
    """One table of a case. Its essential keys and those with an error are in view, and the others fold away."""

    def __init__(self, table: str, title: str, draft: Draft, changed: Changed) -> None:
        kind, self._draft, self._changed, self.fields = draft.case.layout, draft, changed, dict[str, Field]()
        declared = {"title": schema.TOP["title"]} if table == "document" else {}
        declared |= {key: one for key, one in schema.table_keys(kind, table).items() if one.form != "table"}
        typed = {*draft.case.values, *draft.unread}
        self.keys = [
            key
            for key in declared
            if key in typed
            or not (spellings.is_earlier(schema.stage_of(key)[1]) or key in schema.for_the_record(kind, table))
        ]
        first = [key for key in self.keys if key == "title" or is_essential(kind, key)]
        groups: dict[str, list[str]] = {}
        for key in (key for key in self.keys if key not in first):
            inner = key.rpartition(".")[0]
            name = (
                say("Factors to enter in place of their formulas")
                if schema.is_entry(key)
                else ""
                if inner == table
                else short_label(schema.declaration(kind, inner).label)
            )
            groups.setdefault(name, []).append(key)
        self._rest, self._groups = [key for keys in groups.values() for key in keys], groups
        self._fold = folded("", self._more) if groups else None
        heading = w.HTML(f'<b style="font-size:1.1em">{html.escape(title)}</b>')
        self.widget = w.VBox([heading, grid(map(self._field, first)), *([self._fold] if self._fold else [])]).add_class(
            "gearlib-card"
        )

    def _field(self, key: str) -> Any:
        field = self.fields[key] = Field(key, self._draft.case.declaration(key), self._changed)
        field.show(self._draft)
        field.mark(self._draft.errors.get(key, ""))
        return field.widget

    def _more(self) -> Any:
        parts = []
        for name, keys in sorted(self._groups.items(), key=lambda group: bool(group[0])):
            parts += [w.HTML(f"<b>{html.escape(name)}</b>")] * bool(name) + [grid(map(self._field, keys))]
        return w.VBox(parts)

    def show(self, typing: str = "") -> None:
        """The text of the field in which the user is `typing` is left alone."""
        errors = self._draft.errors
        if self._fold:
            given = sum(key in self._draft.case.values for key in self._rest)
            if self._fold.get_title(0) != (title := say("More ({count} given)", count=given) if given else say("More")):
                self._fold.set_title(0, title)
            if errors.keys() & self._rest:
                self._fold.selected_index = 0
        for key, field in self.fields.items():
            field.show(self._draft, keep_text=key == typing)
            field.mark(errors.get(key, ""))
