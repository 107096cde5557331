"""Sliders, a figure and a verdict together: live under a person's hand, a still picture anywhere else."""

import html
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from IPython.display import display

from gearlib.cases import schema
from gearlib.cases.case import Case
from gearlib.display import markdown
from gearlib.display.kernel import output_mode
from gearlib.display.pictures import SCREEN_DPI, WIDTH, Picture
from gearlib.errors import Finding, InputError
from gearlib.files import file_errors
from gearlib.outputs import check_output
from gearlib.text import say, short_number, translated, unit_text

_R20 = (1, 1.1, 1.25, 1.4, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3.2, 3.6, 4, 4.5, 5, 5.6, 6.3, 7.1, 8, 9)


class Frame(NamedTuple):
    """What a panel shows for one set of inputs. `passed` is None where nothing is being checked."""

    picture: Picture
    verdict: str
    passed: bool | None = None
    warnings: Sequence[Finding] = ()
    case: Case | None = None  # what to save, if not the panel's inputs


@dataclass(frozen=True)
class Control:
    """A slider for a dotted case key; with a plain name, for a keyword of the panel's function.

    Its stops always include the starting value, so a slider never rounds or clamps an input.
    """

    key: str
    stops: Sequence[Any]
    start: Any = None  # by default the case's value
    label: str = ""
    also: tuple[str, ...] = ()  # keys that take the same value
    drops: tuple[str, ...] = ()  # keys to leave out once the slider has moved, so that they are computed anew
    pins: Mapping[str, Any] = field(default_factory=dict)  # values that the dropped keys used to settle


def input_word(stop: str | bool) -> str:
    return translated(stop) if isinstance(stop, str) else say("yes" if stop else "no")


def evenly(low: float, high: float, step: float) -> list[float]:
    return [round(float(value), 9) for value in np.arange(low, high + step / 2, step)]


def around(value: float, factor: float) -> list[float]:
    """Round numbers in geometric steps, from value / factor to value × factor."""
    decades = range(int(np.floor(np.log10(value / factor))), int(np.ceil(np.log10(value * factor))) + 1)
    stops = (float(f"{step}e{decade}") for decade in decades for step in (_R20 if factor <= 20 else (1, 2, 5)))
    return [stop for stop in stops if value / factor <= stop <= value * factor]


class Panel:
    """`case` holds the inputs of the figure on show."""

    def __init__(
        self,
        case: Case,
        controls: Sequence[Control],
        draw: Callable[..., Frame],
        adapt: Callable[[dict[str, Any]], dict[str, Any]] = dict,
    ) -> None:
        """`adapt` turns the values of the moved sliders into case keys, where they are not so already."""
        self._adapt = adapt
        self._original, self._controls, self._draw = case, controls, draw
        self._starts = {c.key: case[c.key] if c.start is None else c.start for c in controls}
        self._values = dict(self._starts)
        self._widgets: dict[str, Any] = {}
        self.problem = ""
        self.case, self.frame = case, draw(case, **self._view())

    def move(self, values: Mapping[str, Any]) -> None:
        """Set sliders and redraw. An impossible input keeps the last figure, and says why in `problem`."""
        self._values.update(values)
        try:
            case = self._changed_case()
            self.case, self.frame, self.problem = case, self._draw(case, **self._view()), ""
        except InputError as error:
            self.problem = str(error)
        except Exception as error:  # a widget callback would swallow it, and leave a stale figure looking current
            self.problem = f"{type(error).__name__}: {error}"
            raise
        finally:
            self._show()

    def save(self, name: str) -> Path:
        """Write `case` to a new file; never over an existing one."""
        if self.problem:
            raise InputError("", "Nothing was saved: the present inputs are not possible.")
        if not name.strip():
            raise InputError("", "Nothing was saved: type a file name.")
        path = check_output(name.strip().removesuffix(".toml") + ".toml")
        with file_errors(path, "written"), path.open("x", encoding="utf-8") as file:
            file.write((self.frame.case or self.case).to_toml())
        return path

    def _view(self) -> dict[str, Any]:
        return {key: value for key, value in self._values.items() if "." not in key}

    def _changed_case(self) -> Case:
        moved = [c for c in self._controls if "." in c.key and self._values[c.key] != self._starts[c.key]]
        case = self._original.without(*(key for control in moved for key in control.drops))
        pins = {key: value for control in moved for key, value in control.pins.items() if key not in case}
        case = case.with_values(pins)
        values = {key: self._values[c.key] for c in moved for key in (c.key, *c.also)}
        return case.with_values({key: self._scaled(key, value) for key, value in self._adapt(values).items()})

    def _scaled(self, key: str, value: Any) -> Any:
        """A slider on a distribution moves its mean and keeps its shape."""
        if (key, None) not in self._original.distributions or not self._original[key]:
            return value
        given = self._original.given[key]
        return given | {"factor": given.get("factor", 1) * value / self._original[key]}

    def _ipython_display_(self) -> None:
        if output_mode() == "live":
            display(self._build())
            return
        frame = self.frame
        text = markdown.literal(frame.verdict)
        text = text if frame.passed is None else markdown.verdict(frame.passed, text)
        hint = "*" + say("Run the notebook in JupyterLab to get the sliders.") + "*"
        display(frame.picture, markdown.paragraphs(text, hint))

    def _build(self) -> Any:
        import ipywidgets as w

        sliders = [self._slider(control) for control in self._controls]
        label_width = max(150, 10 + 7 * max(len(slider.description) for slider in sliders))
        for slider in sliders:
            slider.style.description_width, slider.layout.width = f"{label_width}px", f"{label_width + 225}px"
        width = f"{WIDTH * SCREEN_DPI:.0f}px"
        image = w.Image(format="png", layout={"max_width": f"min(100%, {width})", "object_fit": "contain"})
        verdict, saved = w.HTML(), w.HTML()
        name = w.Text("my_case.toml", layout={"width": "180px"})
        save = w.Button(description=say("Save as case file"), layout={"width": "auto"})
        reset = w.Button(description=say("Reset"), layout={"width": "auto"})
        save.on_click(lambda _: setattr(saved, "value", html.escape(self._try_saving(name.value))))
        reset.on_click(lambda _: self._reset(sliders))
        self._widgets = {"image": image, "verdict": verdict, "saved": saved}
        self._show()
        verdict.add_class("gearlib-verdict")
        controls = w.Box(sliders, layout={"flex_flow": "row wrap"})
        saves = self.frame.case or any("." in control.key for control in self._controls)
        buttons = [reset, name, save, saved] if saves else [reset]
        return w.VBox([controls, verdict, image, w.HBox(buttons)], layout={"max_width": "960px"})

    def _slider(self, control: Control) -> Any:
        import ipywidgets as w

        start, stops, title = self._starts[control.key], list(control.stops), say(control.label)
        if "." in control.key:
            declared = schema.declaration(self._original.kind, control.key)
            title = (title or say(declared.label)) + (f" ({unit_text(declared.unit)})" if declared.unit else "")
            stops = stops if isinstance(start, str | bool) else [stop for stop in stops if not declared.rejects(stop)]
        if isinstance(start, str | bool):
            words = [(input_word(stop), stop) for stop in dict.fromkeys([*stops, start])]
            slider = w.Dropdown(options=words, value=self._values[control.key])
        else:
            numbers = [(short_number(stop), stop) for stop in sorted({*map(float, stops), float(start)})]
            slider = w.SelectionSlider(options=numbers, value=float(self._values[control.key]), continuous_update=False)
        slider.description, slider.tooltip = title, control.key
        slider.observe(lambda change: self._slid(control.key, change["new"]), "value")
        return slider

    def _slid(self, key: str, value: Any) -> None:
        if value != self._values[key]:
            self.move({key: value})

    def _reset(self, sliders: Sequence[Any]) -> None:
        self.move(self._starts)
        for control, slider in zip(self._controls, sliders, strict=True):
            slider.value = self._starts[control.key]

    def _try_saving(self, name: str) -> str:
        try:
            return say("Saved {path}", path=self.save(name))
        except InputError as error:
            return str(error)

    def _show(self) -> None:
        if not self._widgets:
            return
        frame = self.frame
        if self.problem:
            colour, text, notes = (
                markdown.FAIL_COLOUR,
                self.problem,
                [say("The figure is the last one that was possible.")],
            )
        else:
            colour = {True: markdown.PASS_COLOUR, False: markdown.FAIL_COLOUR, None: "inherit"}[frame.passed]
            text, notes = frame.verdict, [f"⚠ {warning.message}" for warning in frame.warnings]
        lines = [f'<b style="color:{colour}">{html.escape(text)}</b>', *map(html.escape, notes)]
        self._widgets["verdict"].value = f'<div style="line-height:1.4;margin:6px 0">{"<br>".join(lines)}</div>'
        self._widgets["image"].value = frame.picture.png
        self._widgets[
            "image"
        ].layout.border_left = f"4px solid {markdown.FAIL_COLOUR if self.problem else 'transparent'}"
        self._widgets["saved"].value = ""
