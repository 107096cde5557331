"""The damage of a load spectrum, as tables and a figure."""

from typing import NamedTuple

import numpy as np
from IPython.display import display
from matplotlib.figure import Figure

from gearlib.cases.case import Case
from gearlib.cases.reading import load_case
from gearlib.display import pictures as p
from gearlib.display.markdown import Text
from gearlib.numerics import GEARS
from gearlib.rating.iso6336.spectrum import SpectrumRating
from gearlib.text import say
from gearlib.views import tables
from gearlib.views.iso6336 import check_mode
from gearlib.views.session import results_of

_MOST_LISTED = 60


class _Mode(NamedTuple):
    letter: str
    sections: tuple[str, ...]
    stress: str


_MODES = {
    "pitting": _Mode("H", ("Miner", "PittingDamage"), "Contact stress (MPa)"),
    "root": _Mode("F", ("RootDamage",), "Root stress (MPa)"),
}


@p.picture
def figure(sheet: SpectrumRating, mode: str) -> tuple[Figure, str]:
    """The levels of a spectrum under the life curve. `mode` is "pitting" or "root".

    Examples
    --------
    >>> found = gearlib.study_spectrum(gearlib.load_case("reducer_spectrum"))
    >>> gearlib.views.spectrum.figure(found, "pitting").save("figure.png")
    """
    check_mode(mode)
    figure, all_axes = p.canvas(2, 3, sharey=True)
    for axes, gear, name, colour in zip(
        all_axes, sheet.fatigue[_MODES[mode].letter], GEARS, p.GEAR_COLOURS, strict=True
    ):
        order = np.argsort(-gear.stress)
        cycles, worst, N = np.cumsum(gear.cycles[order]), order[0], np.geomspace(1e3, 1e10, 200)
        reference, static = (np.broadcast_to(limit, order.shape)[worst] for limit in (gear.reference, gear.static))
        strength = gear.curve.strength(N, reference, static, gear.curve.life_factor(N, gear.end))
        axes.plot(N, strength, color=p.INK)
        axes.stairs(gear.stress[order], np.r_[min(1e3, cycles[0] / 10), cycles], fill=True, color=colour, alpha=0.45)
        axes.set(xscale="log", xlabel=say("Cycles"), title=say(name.capitalize()))
        p.log_ticks(axes.xaxis)
    all_axes[0].set_ylabel(say(_MODES[mode].stress))
    return figure, say("The spectrum, highest stress first, under the life curve of its highest level.")


def damage(case: Case, mode: str) -> None:
    """Show the damage of each level of load, as tables and a figure. `mode` is "pitting" or "root".

    Examples
    --------
    >>> gearlib.views.spectrum.damage(gearlib.load_case("reducer_spectrum"), "pitting")  # doctest: +ELLIPSIS
    | Torq...
    """
    check_mode(mode)
    if "spectrum" not in case.tables:
        case = load_case("reducer_spectrum")
        display(Text("*" + say("This case has no spectrum. What follows is for the shipped reducer_spectrum.") + "*"))
    sheet, shown = results_of(case, "spectrum")["spectrum"], _MODES[mode]
    keys = [f"U_{shown.letter}_{gear}" for gear in GEARS]
    columns = {"torque": "Torque (N·m)", "speed": "Speed (rpm)", "hours": "Time (h)"}
    columns |= dict(zip(keys, ("Damage, pinion", "Damage, wheel"), strict=True))
    rows, note = sheet.bins, ""
    if len(rows) > _MOST_LISTED:
        rows = sorted(rows, key=lambda row: (-sum(row[key] for key in keys), -abs(row["torque"])))[:_MOST_LISTED]
        note = say("These are the {count} most damaging of {total} bins.", count=len(rows), total=len(sheet.bins))
    display(
        tables.listing(rows, columns, 16), Text(note), figure(sheet, mode), tables.steps(case, sheet, *shown.sections)
    )
