"""The settings and limits for inspecting the gears of one design."""

from typing import Any, NamedTuple

import numpy as np

from gearlib.errors import Findings, InputError
from gearlib.geometry import gauging
from gearlib.geometry.cutting import Flank
from gearlib.geometry.involute import generating_shift
from gearlib.geometry.pair_sheet import ISO, CylindricalPair, Slopes
from gearlib.geometry.single import OneGear
from gearlib.inputs import Table, number
from gearlib.numerics import Num, Pair, PerGear
from gearlib.quantities import Output, Sheet

# Ball sizes to choose from; assumed, as a shop's own set may differ.
_BALLS = (
    np.outer((0.1, 1, 10, 100), np.r_[np.arange(1, 2, 0.05), np.arange(2, 5, 0.25), np.arange(5, 10, 0.5)])
    .round(4)
    .ravel()
)


class Gauges(Table):
    """The span and the balls with which a gear is measured.

    Examples
    --------
    >>> from gearlib.geometry import Gauges, Gear, Mesh, inspect, one_gear
    >>> gear = one_gear(Mesh(module=3), Gear(teeth=24, face_width=30))
    >>> print(inspect(gear, Gauges(span_teeth=4)).k)
    4.0
    """

    span_teeth: Num | None = number(
        "Teeth in the span (ring gear: spaces)",
        "",
        1,
        2500,
        whole=True,
        default=None,
        form="per_gear",
        symbol="k",
        otherwise="chosen",
    )
    ball_diameter: Num | None = number(
        "Diameter of the balls or pins",
        "mm",
        0.05,
        500,
        default=None,
        form="per_gear",
        symbol="D_M",
        otherwise="chosen",
    )


class Caliper(Sheet):
    """Gear tooth caliper"""

    d_chordal = Output[Pair]("d_y", "mm", "Diameter at which it measures")
    h_chordal = Output[Pair](r"\bar{h}", "mm", "Height setting", r"(d_a - d_y)/2 + d_n (1 - \cos(s_n/d_n))/2", ISO)
    s_chordal = Output[Pair](r"\bar{s}", "mm", "Chordal thickness, mid-tolerance", r"d_n \sin(s_n/d_n)", ISO)
    s_chordal_max = Output[Pair](r"\bar{s}_{\max}", "mm", "Upper limit", source=ISO)
    s_chordal_min = Output[Pair](r"\bar{s}_{\min}", "mm", "Lower limit", source=ISO)
    s_chordal_nominal = Output[Pair](r"\bar{s}_0", "mm", "Without allowance", source=ISO)


class Span(Sheet):
    """Span"""

    k = Output[Pair](
        "k", "", "Teeth in the span (ring gear: spaces)", source=ISO, echo="inspection.span_teeth", whole=True
    )
    W_k = Output[Pair](
        "W_k",
        "mm",
        "Span, mid-tolerance",
        r"m_n \cos\alpha_n (\pi (k - \frac{1}{2}) + z \operatorname{inv}\alpha_t) + 2 x_E m_n \sin\alpha_n",
        ISO,
    )
    W_k_max = Output[Pair](r"W_{k,\max}", "mm", "Upper limit", source=ISO)
    W_k_min = Output[Pair](r"W_{k,\min}", "mm", "Lower limit", source=ISO)
    W_k_nominal = Output[Pair]("W_{k0}", "mm", "Without allowance", source=ISO)
    d_span = Output[Pair]("d_W", "mm", "Diameter at which the anvils touch", r"\sqrt{d_b^2 + (W_k \cos\beta_b)^2}", ISO)
    b_span = Output[Pair]("b_W", "mm", "Face width needed", r"W_k \sin\beta_b + (1.2 + 0.018 W_k) \cos\beta_b")
    span_fits = Output[Any]("", "", "The span can be measured")


class OverBalls(Sheet):
    """Size over balls (ring gear: between balls)"""

    D_M = Output[Pair]("D_M", "mm", "Ball diameter", source=ISO, echo="inspection.ball_diameter")
    d_K = Output[Pair]("d_K", "mm", "Circle of the balls' centres", r"d_b / \cos\alpha_K", ISO)
    M_dK = Output[Pair](
        "M_{dK}",
        "mm",
        "Size over or between balls, mid-tolerance",
        r"d_K c + D_M,\ c = 1 \text{ or } \cos\frac{\pi}{2z}",
        ISO,
    )
    M_dK_max = Output[Pair](r"M_{dK,\max}", "mm", "Upper limit", source=ISO)
    M_dK_min = Output[Pair](r"M_{dK,\min}", "mm", "Lower limit", source=ISO)
    M_dK_nominal = Output[Pair]("M_{dK0}", "mm", "Without allowance", source=ISO)
    d_ball = Output[Pair]("d_M", "mm", "Diameter at which the balls touch", source=ISO)


class OverPins(Sheet):
    """Size over pins (ring gear: between pins)"""

    M_dR = Output[Pair]("M_{dR}", "mm", "Size, mid-tolerance; an odd helical gear takes three pins", source=ISO)
    M_dR_max = Output[Pair](r"M_{dR,\max}", "mm", "Upper limit", source=ISO)
    M_dR_min = Output[Pair](r"M_{dR,\min}", "mm", "Lower limit", source=ISO)
    M_dR_nominal = Output[Pair]("M_{dR0}", "mm", "Without allowance", source=ISO)


class FormCutter(Sheet):
    """Form milling, for unshifted external teeth"""

    z_cutter = Output[Pair]("z'", "", "Teeth for choosing the cutter", r"z / \cos^3\beta")
    cutter_number = Output[Pair]("", "", "Cutter of the metric set of eight, where 1 is for 12 teeth", whole=True)


class Inspection(Caliper, Span, OverBalls, OverPins, FormCutter):
    """How to check the thickness of the teeth. For one gear, or a rack's pinion, the values are single.

    Examples
    --------
    >>> sizes = gearlib.study_inspection(gearlib.load_case("inspection_helical"))
    >>> print(f"{sizes.M_dK.pinion:.2f}")
    397.28
    """

    HEADLINES = ("k", "W_k", "D_M", "M_dK")

    geometry: CylindricalPair | OneGear
    gears: list["Gauged"]


class Gauged(NamedTuple):
    """One gear, with signed diameters. `flanks` are at the middle, upper and lower allowance, and at none."""

    name: str
    flanks: list[Flank]
    d_a: float
    d_f: float
    d_Fa: float
    d_Ff: float
    width: float

    def on_involute(self, d: Num) -> Num:
        return (d > self.d_Ff) & (d < self.d_Fa)

    @property
    def mid_flank(self) -> float:
        flank = self.flanks[0]
        middle = flank.d + 2 * flank.x_E * flank.m_n
        return float(middle if self.on_involute(middle) else (self.d_Fa + self.d_Ff) / 2)


def _gauged(geometry: CylindricalPair | OneGear) -> list[Gauged]:
    paired = isinstance(geometry, CylindricalPair)
    gears = []
    for i, name in enumerate(geometry.MEMBERS):
        if isinstance(geometry, CylindricalPair):
            gear, flank = geometry.gears[i], geometry.flanks[i]
        else:
            gear, flank = geometry.pinion, geometry.flank
        x, *diameters = (
            getattr(geometry, key)[i] if paired else getattr(geometry, key)
            for key in ("x", "d_a", "d_fE", "d_Fa", "d_Ff")
        )
        shifts = (
            generating_shift(x, A, flank.m_n, flank.alpha_n) for A in (sum(gear.allowances) / 2, *gear.allowances, 0)
        )
        d_a, d_f, d_Fa, d_Ff = (np.sign(flank.z) * d for d in diameters)
        gears.append(
            Gauged(
                name,
                [flank._replace(x_E=x_E) for x_E in shifts],
                d_a,
                d_f,
                d_Fa,
                d_Ff,
                gear.face_width / geometry.helices,
            )
        )
    return gears


@np.errstate(all="ignore")
def inspect(geometry: CylindricalPair | OneGear, gauges: Gauges | None = None) -> Inspection:
    """Caliper, span and ball sizes of one design, with their limits from the thickness allowances.

    The span over k teeth of an unshifted spur gear is W = m cos α (π (k − 0.5) + z inv α), in mm.

    Examples
    --------
    >>> from gearlib.geometry import Gear, Mesh, inspect, one_gear
    >>> print(f"{inspect(one_gear(Mesh(module=3), Gear(teeth=24, face_width=30))).W_k:.3f}")
    23.149
    """
    if geometry.shape:
        raise InputError("inspection", "takes one design at a time, not arrays")
    found = Findings()
    gauges = (gauges or Gauges()).checked("inspection", found)
    sheet = Inspection(found)
    sheet.geometry, sheet.gears, s = geometry, _gauged(geometry), geometry.slopes
    sheet.MEMBERS = geometry.MEMBERS
    results = [
        _caliper(gear, s)
        | _span(gear, s, gauges.span_teeth and gauges.span_teeth[i], found)
        | _balls(gear, s, gauges.ball_diameter and gauges.ball_diameter[i], found)
        | _form_cutter(gear, s)
        for i, gear in enumerate(sheet.gears)
    ]
    for key in results[0]:
        setattr(sheet, key, PerGear(*(result[key] for result in results)) if results[1:] else results[0][key])
    return sheet.finished()


def _with_limits(key: str, sizes: list[Num]) -> dict[str, Num]:
    middle, upper, lower, nominal = map(abs, sizes)
    return {key: middle, f"{key}_max": max(upper, lower), f"{key}_min": min(upper, lower), f"{key}_nominal": nominal}


def _caliper(gear: Gauged, s: Slopes) -> dict[str, Num]:
    d = gear.flanks[0].d
    d_y = d if gear.on_involute(d) and gear.on_involute(d + 0.4 * s.m_n) else gear.mid_flank
    chords = [gauging.chordal(flank, s, d_y, gear.d_a) for flank in gear.flanks]
    return _with_limits("s_chordal", [chord for chord, _ in chords]) | {
        "d_chordal": abs(d_y),
        "h_chordal": chords[0][1],
    }


def _span(gear: Gauged, s: Slopes, k: float | None, found: Findings) -> dict[str, Num]:
    flank = gear.flanks[0]
    counts = np.arange(1, abs(flank.z) // 2 + 1)
    spans = gauging.span(flank, s, counts)
    touching = gauging.span_contact_diameter(flank, s, spans)
    possible = gear.on_involute(touching)
    if k is None:
        narrow = gauging.span_width(s, spans) <= gear.width
        k = counts[np.lexsort((abs(touching - gear.mid_flank), ~(possible & narrow), ~possible))[0]]
    elif k not in counts[possible]:
        reason = "over {k} teeth the anvils miss the {gear}'s involute; allowed: {allowed}"
        allowed = ", ".join(str(int(count)) for count in counts[possible]) or "–"
        raise InputError("inspection.span_teeth", reason, k=int(k), gear=gear.name, allowed=allowed)
    sizes = _with_limits("W_k", [gauging.span(flank, s, k) for flank in gear.flanks])
    width, helical_ring = gauging.span_width(s, sizes["W_k"]), flank.z < 0 and s.beta.rad > 0
    message = "The {gear}'s span needs a face of {needed} mm, but it has {b} mm. Measure over balls."
    found.warn(width > gear.width, "span", message, gear=gear.name, needed=width, b=gear.width)
    found.warn(helical_ring, "span", "Flat anvils cannot reach into a helical ring gear. Measure between balls.")
    found.warn(not possible.any(), "span", "No span touches the {gear}'s involute. Measure over balls.", gear=gear.name)
    fits = bool(width <= gear.width and possible.any() and not helical_ring)
    return sizes | {"k": k, "d_span": abs(touching[int(k) - 1]), "b_span": width, "span_fits": fits}


def _balls(gear: Gauged, s: Slopes, D_M: float | None, found: Findings) -> dict[str, Num]:
    def seated(D: Num) -> Num:
        """On both involutes and clear of the root, at either limit."""
        limits = [gauging.balls(flank, s, D) for flank in gear.flanks[1:3]]
        return np.logical_and(*(gear.on_involute(at.d_contact) & (at.d_K - D > gear.d_f) for at in limits))

    trial = gauging.balls(gear.flanks[2], s, _BALLS)
    possible = seated(_BALLS)
    if D_M is None and possible.any():
        proud = trial.d_K + _BALLS > gear.d_a
        D_M = _BALLS[np.lexsort((abs(trial.d_contact - gear.mid_flank), ~proud, ~possible))[0]]
    elif D_M is None or not seated(D_M):
        allowed = [float(size) for size in _BALLS[possible]]
        if not allowed:
            raise InputError(
                "inspection.ball_diameter",
                "no ball sits on the {gear}'s involutes. Check its tips and their chamfer",
                gear=gear.name,
            )
        reason = "the ball does not sit on the {gear}'s involutes; allowed: about {low} to {high} mm"
        raise InputError("inspection.ball_diameter", reason, gear=gear.name, low=allowed[0], high=allowed[-1])
    placed = [gauging.balls(flank, s, D_M) for flank in gear.flanks]
    message = "The balls of {D} mm lie below the {gear}'s tips, so flat anvils cannot touch them."
    found.warn(placed[2].d_K + D_M <= gear.d_a, "ball_height", message, gear=gear.name, D=D_M)
    sizes = _with_limits("M_dK", [at.size for at in placed])
    # In helical spaces, pins settle at opposite ends of a diameter, however many the teeth. No pin fits a helical ring.
    helical = s.beta.rad > 0
    pins = _with_limits("M_dR", [at.d_K + D_M if helical else at.size for at in placed])
    sizes |= dict.fromkeys(pins) if helical and gear.d_a < 0 else pins
    return sizes | {"D_M": D_M, "d_K": abs(placed[0].d_K), "d_ball": abs(placed[0].d_contact)}


def _form_cutter(gear: Gauged, s: Slopes) -> dict[str, Num]:
    flank = gear.flanks[3]
    teeth = gauging.form_cutter_teeth(abs(flank.z), s.beta.cos)
    number = int(gauging.form_cutter_number(teeth))
    return {"z_cutter": teeth, "cutter_number": number if number and flank.z > 0 and abs(flank.x_E) < 1e-4 else None}
