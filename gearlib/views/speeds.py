"""The form that goes from two speeds to a set of gears."""

from typing import Any

from gearlib.cases.case import Case
from gearlib.display.controls import Control, around, evenly
from gearlib.display.panel import Frame, Panel
from gearlib.geometry import standard_modules
from gearlib.studies.geometry import study_geometry
from gearlib.studies.speeds import KINDS, case_for_speeds
from gearlib.text import say
from gearlib.views.overview import overview

_TEETH = {"cylindrical": range(8, 61), "bevel": range(9, 61), "worm": range(1, 9)}


def _frame(_: Case, kind: str, input_speed: float, output_speed: float, module: float, **form: Any) -> Frame:
    form |= {name: form[name] or None for name in ("teeth", "centre_distance") if name in form}
    case = case_for_speeds(input_speed, output_speed, module, kind, **form)
    gears = study_geometry(case)
    speed = gears.n[0 if output_speed > input_speed else 1]
    facts = {"z_1": int(gears.z[0]), "z_2": int(gears.z[1]), "error": round(100 * (speed / output_speed - 1), 2)}
    text = say("{z_1} and {z_2} teeth. The output turns at {n} rpm, which is off by {error} %.", n=speed, **facts)
    return Frame(overview(gears), text, None, gears.warnings, case)


def panel(input_speed: float, output_speed: float, module: float, kind: str = "cylindrical", **form: Any) -> Panel:
    """A form for the arguments of `gearlib.case_for_speeds`, over the gears that it finds. They can be saved as a case.

    Examples
    --------
    >>> print(gearlib.views.speeds.panel(1500, 500, module=2, teeth=20).frame.case["wheel.teeth"])
    60.0
    """
    case_for_speeds(input_speed, output_speed, module, kind, **form)  # which names any argument that is wrong

    def free(name: str, stops: Any, label: str, start: float = 0.0) -> Control:
        return Control(name, list(stops), form.get(name) or start, label, between_stops=True)

    controls = [
        Control(
            "input_speed", [1, *around(input_speed, 10), 1e5], input_speed, "Input speed (rpm)", between_stops=True
        ),
        Control(
            "output_speed",
            [0.1, *around(output_speed, 10), 1e5],
            output_speed,
            "Output speed (rpm)",
            between_stops=True,
        ),
        Control("module", standard_modules("both"), module, "Module (mm)", between_stops=True),
        Control("teeth", [0, *_TEETH[kind]], form.get("teeth") or 0, "Teeth or starts; 0 is free"),
        Control("choice", range(1, 6), form.get("choice", 1), "Which of the nearest sets"),
    ]
    if kind == KINDS[1]:
        controls.append(free("shaft_angle", evenly(20, 150, 5), "Shaft angle (°)", 90.0))
    else:
        controls.append(free("centre_distance", [0, *around(100, 20)], "Centre distance (mm); 0 is free"))
    if kind == KINDS[0]:
        controls.append(free("helix_angle", evenly(0, 35, 1), "Helix angle (°)"))
    return Panel(Case(kind), controls, lambda case, **values: _frame(case, kind, **(form | values)))
