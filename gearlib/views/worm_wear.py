"""The life of a worm wheel: its history, its maps, and the thesis's figures beside ours."""

from collections.abc import Generator
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gearlib.cases.case import Case
from gearlib.cases.reading import load_case
from gearlib.display import pictures as p
from gearlib.display.controls import Control
from gearlib.display.kernel import output_mode
from gearlib.display.long_run import LongRun
from gearlib.display.markdown import Text, paragraphs
from gearlib.display.panel import Frame, Panel
from gearlib.studies import worm_wear
from gearlib.studies.worm_contact import one_thread
from gearlib.text import say
from gearlib.views import flank_maps, note, tables
from gearlib.views.session import results_of
from gearlib.worm.life import Plan, summarised
from gearlib.worm.sheets import WormWear

COARSE = {"worm_contact.cell_width": 3, "worm_contact.cell_height": 0.3}


@p.picture
def history(case: Case, wear: WormWear) -> tuple[Figure, str]:
    figure, all_axes = p.canvas(2, 4.4, 2, sharex=True)
    series = {key: np.array([row[key] for row in wear.history]) for key in wear.history[0]}
    plots = {
        "Wear (µm)": {"depth_max": "deepest", "backlash": "backlash"},
        "Pressure (MPa)": {"p_max": "peak", "p_mean": "mean"},
        "Share of the flank that carries load (%)": {"contact_area": ""},
        "Transmission error (µm)": {"approach": "mean", "transmission_error": "peak to peak"},
    }
    for axes, (title, lines) in zip(all_axes, plots.items(), strict=True):
        for key, name in lines.items():
            axes.plot(series["cycles"] / 1e6, series[key], label=say(name), linewidth=1.2)
        if axes is all_axes[0] and "worm_wear.measured" in case:
            cycles, backlash = np.array([(row.cycles, row.backlash) for row in case["worm_wear.measured"]]).T
            axes.plot(cycles / 1e6, backlash, "o", color=p.INK, markersize=3, label=say("measured"))
        axes.set(title=say(title), ylim=(0, None))
        if len(lines) > 1:
            axes.legend()
    for axes in all_axes[2:]:
        axes.set_xlabel(say("Millions of turns of the wheel"))
    return figure, say("The wheel through its life.")


@p.picture
def maps(wear: WormWear, step: int = -1) -> tuple[Figure, str]:
    figure, (depth, pressure) = p.canvas(2, 2.5, margins=p.Margins(0.1, 0.2, 0.1, 0.5, 0.3))
    flank, state = wear.mesh.flank, wear.states[step]
    worn, top = 1000 * state.depth, 1.15 * max(each.pressures.p95 for each in wear.states)
    image = flank_maps.paint(
        depth, flank, worn, "Depth of wear (µm)", cmap="YlOrBr", vmin=0, vmax=1.3 * max(worn.max(), 1)
    )
    flank_maps.scale(depth, image)
    flank_maps.paint(
        depth, flank, np.where(state.pitted, 1, np.nan), "Depth of wear (µm)", cmap="gray_r", vmin=0, vmax=1
    )
    image = flank_maps.pressures(pressure, flank, state.highest, top, "Highest pressure (MPa)")
    flank_maps.scale(pressure, image, extend="max")
    return figure, say("The flank after {cycles} turns. Pits are black.", cycles=state.cycles)


@p.picture
def film(wear: WormWear, step: int = 0) -> tuple[Figure, str]:
    """The oil film over the wheel's flank at a `step` of wear, by default the new flank, and the wear that it allows.

    Examples
    --------
    >>> coarse = {"rigid": True, "cell_width": 3, "cell_height": 0.6, "positions": 4}
    >>> short = {"roughness": 0.5, "positions": 4, "cycles": 20_000}
    >>> wear = gearlib.study_worm_wear(gearlib.load_case("worm_reducer", {"worm_contact": coarse, "worm_wear": short}))
    >>> gearlib.views.worm_wear.film(wear).save("film.png")
    """
    figure, (thickness, ratio) = p.canvas(2, 2.5, margins=p.Margins(0.1, 0.2, 0.1, 0.5, 0.3))
    flank, state = wear.mesh.flank, wear.states[step]
    top = np.nanpercentile(state.film, 98)  # a cell that barely touches has a very thick one
    image = flank_maps.paint(thickness, flank, state.film, "Oil film (µm)", cmap="Blues", vmin=0, vmax=top)
    flank_maps.scale(thickness, image, extend="max")
    image = flank_maps.paint(
        ratio, flank, state.film / wear.R_q, "Film over roughness, λ", cmap="RdYlBu", vmin=0, vmax=5
    )
    flank_maps.scale(ratio, image, extend="max")
    caption = "The film under load after {cycles} turns. Wear is at its fastest below λ = 0.5, and stops above 4."
    return figure, say(caption, cycles=state.cycles)


@p.picture
def through_a_pitch(wear: WormWear) -> tuple[Figure, str]:
    """The load on a tooth, the transmission error and the backlash as the wheel turns, new and worn.

    Examples
    --------
    >>> coarse = {"rigid": True, "cell_width": 3, "cell_height": 0.6, "positions": 4}
    >>> short = {"roughness": 0.5, "positions": 4, "cycles": 20_000}
    >>> wear = gearlib.study_worm_wear(gearlib.load_case("worm_reducer", {"worm_contact": coarse, "worm_wear": short}))
    >>> gearlib.views.worm_wear.through_a_pitch(wear).save("pitch.png")
    """
    figure, (shares, error, play) = p.canvas(3, 2.6)
    for state, name in ((wear.states[0], say("new")), (wear.states[-1], say("worn"))):
        turn = (np.arange(state.errors.size) + state.shift) / state.errors.size
        shares.plot((wear.mesh.teeth[:, None] + turn).ravel(), 100 * state.shares.T.ravel(), label=name)
        error.plot(turn, 1000 * state.errors)
    play.plot(turn, 1000 * state.play, color=p.SERIES[1])
    titles = ("Load on a tooth (%)", "Transmission error (µm)", "Added backlash (µm)")
    for axes, title in zip((shares, error, play), titles, strict=True):
        axes.set(xlabel=say("Pitches of the wheel"), title=say(title))
    shares.legend()
    return figure, say("What the wear has changed, as the wheel turns.")


def phases(wear: WormWear) -> Text:
    """The flank at the end of each phase, and the length that its pressures predict for the next."""
    if len(wear.phases) < 3:
        return Text("")
    rows = [
        {key: round(row[key], 0) for key in ("backlash", "p_max", "p_mean", "S0", "S1", "S2")}
        | {"kind": say(row["kind"]), "length": row["length"] / 1e6, "estimate": float(f"{row['estimate'] / 1e6:.2g}")}
        for row in wear.phases
    ]
    columns = {"kind": "Phase", "length": "Millions of turns", "estimate": "Estimated", "backlash": "Backlash (µm)"}
    columns |= {"p_max": "Peak (MPa)", "p_mean": "Mean (MPa)", "S0": "S0 (%)", "S1": "S1 (%)", "S2": "S2 (%)"}
    return paragraphs(
        tables.listing(rows, columns, first=14),
        say(
            "The flank at the end of each phase. S0 is the share of it that carries load, S1 the share above the mean "
            "pressure, and S2 is S1 over S0. The estimated lengths are Jbily's rules of thumb, and can be out tenfold."
        ),
    )


def life_panel(case: Case, wear: WormWear) -> Panel:
    def frame(_: Case, step: float) -> Frame:
        row = wear.history[int(step)]
        facts = {key: round(row[key]) for key in ("depth_max", "contact_area")}
        text = "After {cycles} turns: {depth_max} µm of wear, and {contact_area} % of the flank carries load."
        return Frame(maps(wear, int(step)), say(text, cycles=float(f"{row['cycles']:.3g}"), **facts))

    return Panel(case, [Control("step", range(len(wear.states)), len(wear.states) - 1, "Step of wear")], frame)


def life(case: Case) -> LongRun:
    """The simulation of a case, and all that it gives.

    Examples
    --------
    >>> shown = gearlib.views.worm_wear.life(gearlib.load_case("worm_test_c"))
    """
    plans: list[Plan] = []

    def work() -> Generator[float, None, None]:
        plans.clear()
        if output_mode() != "report":  # a report has run it already, for its verdict
            with one_thread():
                plans.append(worm_wear.plan(case))
                yield from plans[0].shares()

    def results() -> list[Any]:
        if not plans:
            wear = results_of(case, "worm_wear")["worm_wear"]
            return [
                tables.steps(case, wear),
                phases(wear),
                history(case, wear),
                maps(wear),
                film(wear),
                through_a_pitch(wear),
            ]
        if len(plans[0].run.history) < 2:
            return [Text(say("No step of wear was done."))]
        wear = summarised(plans[0])
        return [
            Text(note.warnings(wear, quiet=True)),
            tables.steps(case, wear),
            phases(wear),
            history(case, wear),
            life_panel(case, wear),
            film(wear),
            through_a_pitch(wear),
        ]

    return LongRun(work, results)


def against_thesis() -> LongRun:
    """Jbily's runs on a coarse mesh, beside the results of her own model. None of these is a measurement.

    Examples
    --------
    >>> shown = gearlib.views.worm_wear.against_thesis()
    """
    test_b = load_case("worm_test_b").with_values(COARSE)
    chapter = test_b.with_values({"worm_contact.worm_torque": 60, "load.speed": 1500})
    cases = {
        "short": chapter.with_values({"worm_wear.cycles": 180_000}),
        "million": chapter.with_values({"worm_wear.cycles": 1e6}),
        "B": test_b,
        "A": load_case("worm_test_a").with_values(COARSE),
    }
    done: dict[str, WormWear] = {}

    def work() -> Generator[float, None, None]:
        done.clear()
        with one_thread():
            for number, (name, case) in enumerate(cases.items()):
                plan = worm_wear.plan(case)
                yield from ((number + share) / len(cases) for share in plan.shares())
                done[name] = summarised(plan)

    def results() -> list[Any]:
        rows = [
            {"what": say(what), "printed": printed, "ours": round(float(ours(done[name]))), "verdict": say(verdict)}
            for name, what, printed, ours, verdict in _PRINTED
            if name in done
        ]
        columns = {"what": "Quantity", "printed": "Jbily's model", "ours": "gearlib", "verdict": "Standing"}
        return [tables.listing(rows, columns, first=56)]

    return LongRun(work, results)


def _growth(wear: WormWear, key: str) -> float:
    return float(100 * (wear.history[-1][key] / wear.history[0][key] - 1))


_PRINTED: tuple[tuple[str, str, int, Any, str], ...] = (
    ("short", "60 N·m, 180,000 turns: deepest wear (µm)", 25, lambda w: w.depth_max, "disagrees"),
    ("million", "60 N·m, a million turns: deepest wear (µm)", 100, lambda w: w.depth_max, "near"),
    ("B", "Test B: deepest wear (µm)", 900, lambda w: w.depth_max, "calibrated"),
    ("B", "Test B: backlash per million turns (µm), unit inferred", 43, lambda w: 1e6 * w.backlash / w.cycles, "near"),
    ("B", "Test B: growth of the mean transmission error (%)", 90, lambda w: _growth(w, "approach"), "sign only"),
    ("B", "Test B: growth of its amplitude (%)", 64, lambda w: _growth(w, "transmission_error"), "sign only"),
    ("A", "Test A, phase IV: loaded share of the flank (%)", 56, lambda w: w.phases[4]["S0"], "trend only"),
    ("A", "Test A, phase IV: mean pressure (MPa)", 531, lambda w: w.phases[4]["p_mean"], "trend only"),
)
