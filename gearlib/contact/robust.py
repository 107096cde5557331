"""Flank modifications for the gearboxes that a drawing will really produce."""

from collections.abc import Callable
from typing import Any

import numpy as np

from gearlib.contact.assemblies import Assemblies, Range, at_own_torques
from gearlib.contact.choosing import Modification, best_modification
from gearlib.contact.field import TIP_LOADED, Field, Flanks, Indicators
from gearlib.contact.model import Mounted
from gearlib.errors import Findings
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.inputs import Table, flag, number
from gearlib.numerics import Array, Num, Pair, PerGear
from gearlib.quantities import Output, Sheet, listing

_SEARCHED = 2000  # assemblies on which the modifications are chosen
_COARSE = (20, 21)  # positions and slices for that
VARIANTS = {
    "drawn": "As drawn",
    "nominal": "Best for the nominal gearbox",
    "robust": "Best for the share",
    "tighter": "The same, with less scatter",
}


class Aim(Table):
    torques: Any = number(
        "Range of torques, of the nominal one",
        "%",
        1,
        1000,
        default=None,
        form="range",
        otherwise="50 to 100, or those of the spectrum",
    )
    share: Num = number("Share of the assemblies to design for", "%", 50, 99.5, default=95.0)
    TE_weight: Num = number("Weight of the transmission error beside the pressure", "", 0, 100, default=0.5)
    tighter: Num = number("Scatter to compare with, of the present one", "%", 0, 100, default=50.0)
    as_drawn: bool = flag("Only assess the flanks as they are drawn")
    samples: Num = number("Samples", "", 1000, 2e6, whole=True, default=100_000.0)
    seed: Num = number("Seed", "", 0, 2**32, whole=True, default=1.0)


class AsDrawn(Sheet):
    """The flanks as they are drawn, over all assemblies"""

    f_sd = Output[Num]("s_f", "µm", "Standard deviation of the misalignment")
    p_mean = Output[Num](r"\bar{p}", "MPa", "Highest pressure: mean", digits=3)
    p_sd = Output[Num]("s_p", "MPa", "Highest pressure: standard deviation", digits=2)
    TE_mean = Output[Num](r"\overline{\Delta\delta}", "µm", "Transmission error from peak to peak: mean")
    TE_sd = Output[Num](r"s_\delta", "µm", "Transmission error from peak to peak: standard deviation")


class Chosen(Sheet):
    """The modifications for the drawing"""

    T_low = Output[Num](r"T_{1,\min}", "N·m", "Lowest torque designed for")
    T_high = Output[Num](r"T_{1,\max}", "N·m", "Highest torque designed for")
    tip_relief = Output[Num]("C_a", "µm", "Proposed linear relief of both tips")
    relief_length = Output[Num]("L_{Ca}", "mm", "Its length along the path of contact")
    d_relief = Output[Pair]("d_{Ca}", "mm", "Diameter at which it begins")
    lead_crowning = Output[Num](r"C_\beta", "µm", "Proposed lead crowning of the pinion")
    helix_slope = Output[Num](
        r"C_{H\beta}", "µm", "Proposed helix slope of the pinion: how much more is taken off at B"
    )
    p_share = Output[Num]("p", "MPa", "With those, the pressure that the share stays under, on fresh samples", digits=3)
    TE_share = Output[Num](r"\Delta\delta", "µm", "Transmission error that it stays under")
    case_keys = listing("The modifications as case keys")
    trade = listing("What each choice gives", in_terminal=False)


class Microgeometry(AsDrawn, Chosen):
    """The scatter of the pressure and the transmission error, and the modifications that best bear it."""

    HEADLINES = ("p_mean", "tip_relief", "lead_crowning", "helix_slope", "p_share", "TE_share")

    mounted: Mounted
    pair: CylindricalPair
    aim: Aim
    flanks: dict[str, Flanks]  # by the keys of `VARIANTS`
    drawn: dict[str, Array]  # each assembly as drawn, under its own torque
    over_torques: dict[str, Indicators]  # of each variant: each assembly's worst

    def tables(self) -> dict[str, Callable[[], Any]]:
        return super().tables() | {"samples": lambda: self.drawn}


def _range(
    mounted: Mounted, assemblies: Assemblies, torques: Array, scatter: float, nodes: int, tails: float = 0
) -> Range:
    """The `tails` that lie far beyond the share need no solutions of their own."""
    f = np.array([assemblies.misalignment(T_1, scatter) for T_1 in torques]) + mounted.method.misalignment
    return Range(
        mounted.supports, np.clip(f, *np.quantile(f, [tails, 1 - tails], axis=1, keepdims=True)), torques, nodes
    )


def _fill_choice(s: Microgeometry, searched: Assemblies, fresh: Assemblies, torques: Array) -> None:
    mounted, share, tighter = s.mounted, s.aim.share / 100, s.aim.tighter / 100
    coarse = Field(mounted.pair, mounted.field.compliance, *_COARSE, mounted.thrust_towards)
    best: dict[str, Modification] = {}
    for name, scatter in (("nominal", 0.0), ("robust", 1.0), ("tighter", tighter)):
        cases = _range(mounted, searched, torques, scatter, 9, (1 - share) / 8)
        best[name] = best_modification(coarse, cases, share, s.aim.TE_weight)
    s.flanks |= {name: one.flanks for name, one in best.items()}
    rows = []
    for name, flanks in s.flanks.items():
        cases = _range(mounted, fresh, torques, tighter if name == "tighter" else 1.0, 33, (1 - share) / 50)
        worst = s.over_torques[name] = cases.worst(mounted.field, flanks)
        p, TE_pp, tip = np.quantile(worst, share, axis=1).tolist()
        nominal = _range(mounted, searched, torques, 0.0, 1).worst(mounted.field, flanks)
        sizes = best[name]._asdict() if name in best else dict.fromkeys(Modification._fields, np.nan)
        rows.append(
            {
                "choice": name,
                **sizes,
                "p_nominal": float(nominal.p_max[0]),
                "p": p,
                "TE_pp": TE_pp,
                "tip_load": 100 * tip,
            }
        )
    chosen, path, s.trade = best["robust"], mounted.field.path, rows
    s.tip_relief, s.relief_length, s.lead_crowning, s.helix_slope = chosen
    rolls = PerGear(path.r_E - chosen.relief_length, path.T - path.r_A - chosen.relief_length)
    s.d_relief = PerGear._make(
        float(np.hypot(2 * roll, d_b)) for roll, d_b in zip(rolls, mounted.pair.d_b, strict=True)
    )
    s.p_share, s.TE_share, s.case_keys = rows[2]["p"], rows[2]["TE_pp"], chosen.case_keys
    message = (
        "Even so, a tip's edge carries {share} % of the highest load. Tighten the tolerances, or design for a "
        "smaller share."
    )
    s.findings.warn(rows[2]["tip_load"] > 110 * TIP_LOADED, "loaded_tip", message, share=round(rows[2]["tip_load"]))


def microgeometry(
    mounted: Mounted, draw: Callable[[int, int], Assemblies], aim: Aim, torques: tuple[float, float], found: Findings
) -> Microgeometry:
    """`draw` gives so many assemblies, from the stream of random numbers with that number."""
    s = Microgeometry(Findings(mounted.pair.findings, found))
    s.mounted, s.aim, s.flanks, s.over_torques = mounted, aim, {"drawn": mounted.flanks}, {}
    s.pair, fresh = mounted.pair, draw(int(aim.samples), 1)
    shifted = fresh._replace(mean_errors=fresh.mean_errors + mounted.method.misalignment)
    own, f = (
        at_own_torques(mounted.field, mounted.supports, mounted.flanks, shifted),
        shifted.misalignment(fresh.torque),
    )
    s.drawn = {
        "torque": fresh.torque,
        "errors": f,
        "p_max": own.p_max,
        "TE_pp": own.TE_pp,
        "tip_load": 100 * own.tip_load,
    }
    s.f_sd, s.p_mean, s.p_sd = float(f.std()), float(own.p_max.mean()), float(own.p_max.std())
    s.TE_mean, s.TE_sd = float(own.TE_pp.mean()), float(own.TE_pp.std())
    loaded = 100 * float(np.mean(own.tip_load > TIP_LOADED))
    message = (
        "As drawn, a tip's edge is loaded in {share} % of the assemblies. Their pressure is that of the middle 80 %"
        " of the path."
    )
    s.findings.warn(loaded >= 1, "loaded_tip", message, share=round(loaded))
    if not aim.as_drawn:
        s.T_low, s.T_high = torques
        _fill_choice(s, draw(_SEARCHED, 0), fresh, np.linspace(*torques, 3 if torques[1] > torques[0] else 1))
    return s.finished()
