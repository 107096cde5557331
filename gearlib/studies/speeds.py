"""From two speeds to a whole case, as the forms of Melih and Ounadjela's tool go."""

from typing import Any, Literal

from gearlib import geometry
from gearlib.cases.case import Case
from gearlib.cases.reading import load_case
from gearlib.errors import Findings, InputError
from gearlib.geometry.layouts import Solution
from gearlib.inputs import Input

KINDS = ("cylindrical", "bevel", "worm")
_WIDTH, _QUOTIENT = 10, 10  # assumed, in modules: a face width, and a worm's diameter


def sets_for_speeds(
    input_speed: float,
    output_speed: float,
    module: float,
    kind: str = "cylindrical",
    *,
    teeth: int | None = None,
    centre_distance: float | None = None,
    helix_angle: float = 0.0,
    close_by: Literal["shift", "helix_angle"] | None = None,
    shaft_angle: float = 90.0,
) -> list[Solution]:
    """The nearest sets, each with the case keys of its teeth. The arguments are those of `case_for_speeds`."""
    Input("choice", "", options=KINDS).checked("kind", kind, Findings())
    for name, speed in (("input_speed", input_speed), ("output_speed", output_speed)):
        Input("number", name, "rpm", 1e-4, 5e5).checked(name, speed, Findings())
    Input("number", "module", "mm", 0.05, 150).checked("module", module, Findings())
    ratio = max(input_speed / output_speed, output_speed / input_speed)
    Input("number", "", low=1, high=1000).checked("input_speed / output_speed", ratio, Findings())
    unwanted: dict[str, Any] = {
        "helix_angle": helix_angle and kind != "cylindrical",
        "shaft_angle": shaft_angle != 90 and kind != "bevel",
    }
    unwanted |= {"centre_distance": centre_distance and kind == "bevel"}
    for name in filter(unwanted.get, unwanted):
        raise InputError(name, 'does not apply to kind = "{kind}"', kind=kind)
    if kind == "worm":
        return _worm_sets(ratio, module, teeth, centre_distance)
    if centre_distance is None:
        angle = {"mesh.shaft_angle": shaft_angle} if kind == "bevel" else {"mesh.helix_angle": helix_angle}
        found = geometry.teeth_for_speeds(ratio, 1, pinion_teeth=teeth)
        return [one._replace(keys={**one.keys, "mesh.module": module, **angle}) for one in found]
    if teeth is not None:
        raise InputError("teeth", "give only one of {keys}", keys=", ".join(["teeth", "centre_distance"]))
    close_by = close_by or ("helix_angle" if helix_angle else "shift")
    return geometry.pairs_for_centre_distance(
        centre_distance, ratio, module, close_by=close_by, helix_angle=helix_angle
    )


def _worm_sets(ratio: float, module: float, starts: int | None, centre_distance: float | None) -> list[Solution]:
    if starts is None:  # the fewest that make the teeth and starts add up to more than 40
        starts = min(int(40 / (1 + ratio)) + 1, 8)
    if centre_distance is not None:
        return geometry.worm_sets_for_centre_distance(centre_distance, ratio, module, starts=starts)
    sizes = {"mesh.axial_module": module, "worm.starts": starts, "worm.diameter_quotient": _QUOTIENT}
    found = geometry.teeth_for_speeds(ratio, 1, pinion_teeth=starts)
    return [one._replace(keys=sizes | {"wheel.teeth": one.teeth[1]}) for one in found]


def case_for_speeds(
    input_speed: float, output_speed: float, module: float, kind: str = "cylindrical", *, choice: int = 1, **form: Any
) -> Case:
    """A case of whole teeth that turn an input at one speed into an output near another.

    Its face widths are assumed, and so is a worm's diameter if no centre distance settles it.

    Parameters
    ----------
    input_speed, output_speed : in rpm. If the output is the faster, the wheel drives
    module : in mm: the normal one, or a worm's axial one
    kind : "cylindrical", "bevel" or "worm"
    choice : 1 for the nearest set, 2 for the next, and so on
    teeth : of the pinion, or the starts of the worm; by default whatever meets the ratio best
    centre_distance : in mm, to be met exactly: by the shifts, the helix angle or the worm's diameter
    helix_angle, shaft_angle : in degrees, of a cylindrical and of a bevel pair
    close_by : "shift" or "helix_angle"; by default the helix angle, if there is one

    Examples
    --------
    >>> case = gearlib.case_for_speeds(1450, 410, module=2.5, centre_distance=125)
    >>> pair = gearlib.study_geometry(case)
    >>> print(pair.a, f"{pair.n.wheel:.0f}")
    125.0 409
    """
    found = sets_for_speeds(input_speed, output_speed, module, kind, **form)
    Input("number", "", low=1, high=len(found), whole=True).checked("choice", choice, Findings())
    keys = dict(found[int(choice) - 1].keys)
    if "mesh.centre_distance" in keys:  # it follows from the others, which are rounded
        keys.pop("wheel.profile_shift")
    keys |= (
        {"load.speed": input_speed}
        if input_speed >= output_speed
        else {"load.wheel_speed": input_speed, "load.driver": "wheel"}
    )
    gears = ("wheel",) if kind == "worm" else ("pinion", "wheel")
    case = load_case({"kind": kind}, keys)
    if kind == "worm":
        width = 0.8 * (case["worm.reference_diameter"] or _QUOTIENT * module)
    else:
        cone_distance = module * (keys["pinion.teeth"] ** 2 + keys["wheel.teeth"] ** 2) ** 0.5 / 2
        width = min(_WIDTH * module, 0.3 * cone_distance) if kind == "bevel" else _WIDTH * module
    return case.with_values({f"{gear}.face_width": float(f"{width:.3g}") for gear in gears})
