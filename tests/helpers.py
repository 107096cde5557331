from pathlib import Path

import gearlib

ROOT = Path(__file__).resolve().parent.parent


def codes(result):
    return {warning.code for warning in result.warnings}


def changed(name, changes=None, without=()):
    """A shipped case with changes. `gears.` stands for both the pinion and the wheel."""
    spread = {
        key.replace("gears.", f"{gear}."): value
        for key, value in (changes or {}).items()
        for gear in ("pinion", "wheel")
    }
    return gearlib.load_case(name).without(*without).with_values(spread)


def rated(name, changes=None, without=(), capacity=False):
    return gearlib.study_iso6336(changed(name, changes, without), capacity=capacity)
