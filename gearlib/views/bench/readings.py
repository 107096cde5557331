"""The part of the form that turns a file of measurements into the distribution of an input."""

from collections.abc import Callable

import ipywidgets as w

from gearlib.cases import schema, spellings
from gearlib.cases.labels import key_label
from gearlib.cases.measurements import measurements
from gearlib.display import widgets
from gearlib.errors import InputError
from gearlib.tables.reading import Options, Upload
from gearlib.text import say
from gearlib.views.bench.fields import TABLE_FILES, TableOptions, grid


class Readings:
    def __init__(self, kind: str, give: Callable[[str, object], None]) -> None:
        keys = [
            key
            for key, one in schema.keys(kind).items()
            if one.unit in ("µm", "mm") and one.form != "list" and not spellings.is_earlier(schema.stage_of(key)[1])
        ]
        keys.sort(key=lambda key: schema.declaration(kind, key).unit != "µm")
        self._give, self._file, self._options, self._told = give, Upload("", b""), TableOptions(), w.HTML()
        self._series = w.Dropdown(description=say("Series"))
        self._key = w.Dropdown(
            description=say("Input that it measures"), options=[(key_label(kind, key), key) for key in keys]
        )
        self._use = widgets.button(say("Use these readings"), self._used, disabled=True)
        lead = w.HTML(
            widgets.as_html(say("The statistical studies sample the readings. The others use their mean."), bold=False)
        )
        choices = grid(
            w.VBox([one]).add_class("gearlib-field").add_class("gearlib-wide") for one in (self._series, self._key)
        )
        upload = widgets.uploader(say("Upload measurements"), TABLE_FILES, self.read)
        self.widget = w.VBox(
            [lead, self._options.widget, widgets.row(upload), self._told, choices, widgets.row(self._use)]
        )

    def read(self, file: Upload) -> None:
        try:
            found, notes = measurements(file, Options(**self._options.chosen()))
        except InputError as error:
            self._told.value, self._use.disabled = widgets.as_html(str(error), False), True
            return
        self._file, self._use.disabled = file, False
        self._series.options = [
            (f"{name} ({series.values.size} × {series.unit or '1'})", name) for name, series in found.items()
        ]
        self._series.index, self._told.value = 0, widgets.as_html(file.name, None, notes)

    def _used(self) -> None:
        options = {name: value for name, value in self._options.chosen().items() if value}
        self._give(
            self._key.value, {"distribution": "measured", "file": self._file, "series": self._series.value, **options}
        )
