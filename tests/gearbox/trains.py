import gearlib
from gearlib.cases.starters import blank_stage

REDUCER, WINCH, WIND = map(gearlib.load_case, ("two_stage_reducer", "winch_planetary", "wind_planetary_stage"))


def train(*stages, **keys):
    """Of kinds, or of whole stages."""
    document = {"kind": "gearbox", "load": {"torque": 20, "speed": 1450, "life": 5000}, "lubricant": {"viscosity": 220}}
    document["stage"] = [blank_stage(stage) if isinstance(stage, str) else stage for stage in stages]
    return gearlib.load_case(document, {key.replace("__", "."): value for key, value in keys.items()})


def as_gearbox(pair):
    document = pair.to_dict()
    whole = {
        name: document.pop(name) for name in ("format", "title", "load", "lubricant", "spectrum") if name in document
    }
    return gearlib.load_case(whole | {"kind": "gearbox", "stage": [document]})


def failed(case):
    return [check.label for check in gearlib.calculate(case).checks if not check.passed]
