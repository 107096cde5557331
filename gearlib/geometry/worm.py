"""A cylindrical worm and its wheel (*roue et vis sans fin*), on shafts at 90°.

Heights and the wheel's shift are in the module that is given: the axial one, or else the normal one.
"""

from typing import Any, ClassVar

import numpy as np

from gearlib.errors import Findings, InputError
from gearlib.geometry.gears import HANDS, Blank, Load, Pitch
from gearlib.geometry.involute import addendum_path
from gearlib.geometry.loads import fill_speeds, tangential_force
from gearlib.geometry.pair_sheet import Speeds
from gearlib.inputs import Groups, Table, choice, number, same_as
from gearlib.numerics import Angle, Num, Pair, PerGear, bisect, larger
from gearlib.quantities import Output, Sheet


class WormMesh(Pitch):
    ONE_OF = (("axial_module", "module", "diametral_pitch"),)
    RIVALS: ClassVar[Groups] = (("pressure_angle", "axial_pressure_angle"),)

    axial_module: Num | None = number("Axial module", "mm", 0.05, 150, default=None, symbol="m_x")
    pressure_angle: Num | None = number(
        "Normal pressure angle", "°", 10, 35, default=None, symbol=r"\alpha_n", otherwise="20"
    )
    axial_pressure_angle: Num | None = number("Axial pressure angle", "°", 10, 40, default=None, symbol=r"\alpha_x")
    centre_distance: Num | None = number(
        "Centre distance", "mm", 0.1, 1e4, default=None, symbol="a", otherwise="from the diameters and the shift"
    )
    shaft_angle: Num = number("Shaft angle", "°", 90, 90, default=90.0, symbol=r"\Sigma", quiet=True)
    hand: str = choice("Hand of worm and wheel", *HANDS, default="right")
    friction: Num = number("Coefficient of friction, for the forces", "", 0, 0.5, default=0.05, symbol=r"\mu")


class Worm(Table):
    """Without a diameter or a lead angle, the diameter is the one that closes the centre distance."""

    RIVALS = (("reference_diameter", "lead_angle"),)

    starts: Num = number("Number of starts", "", 1, 12, whole=True, symbol="z_1")
    reference_diameter: Num | None = number("Reference diameter", "mm", 0.1, 5000, default=None, symbol="d_1")
    lead_angle: Num | None = number("Lead angle", "°", 0.5, 50, default=None, symbol=r"\gamma")
    length: Num | None = number(
        "Threaded length", "mm", 0.1, 1e4, default=None, symbol="b_1", otherwise="five axial pitches"
    )
    addendum: Num = number("Addendum, in modules", "", 0.3, 2, default=1.0)
    dedendum: Num = number("Dedendum, in modules", "", 0.5, 2.5, default=1.25)
    profile: str = choice("Profile of the thread", "A", "I", "N", "K", "C", default="A")
    grinding_wheel_diameter: Num | None = number(
        "Diameter of the grinding wheel, for K and C", "mm", 1, 5000, default=None
    )
    arc_radius: Num | None = number("Radius of its arc, for C", "mm", 0.1, 5000, default=None)


class WormWheel(Blank):
    profile_shift: Num | None = number(
        "Profile shift coefficient",
        "",
        -2,
        2,
        default=None,
        symbol="x",
        otherwise="0, or solved for the centre distance",
    )
    addendum: Num = same_as(Worm, "addendum")
    dedendum: Num = same_as(Worm, "dedendum")
    outside_diameter: Num | None = number(
        "Outside diameter", "mm", 0.1, 2e4, default=None, symbol="d_{e2}", otherwise="one module over the throat"
    )


class WormLoad(Load):
    """The load at the worm, or the torque that the wheel must give."""

    RIVALS: ClassVar[Groups] = (("torque", "power", "wheel_torque"),)

    wheel_torque: Num | None = number("Torque at the wheel", "N·m", 1e-6, 1e9, default=None, symbol="T_2")


class Thread(Sheet):
    """Thread"""

    z = Output[Pair]("z", "", "Starts and teeth", echo="worm.starts", whole=True)
    u = Output[Num]("u", "", "Gear ratio", "z_2 / z_1")
    hand = Output[Any]("", "", "Hand of worm and wheel", echo="mesh.hand", names=HANDS)
    m_x = Output[Num](
        "m_x", "mm", "Axial module: the wheel's transverse one", r"m_n / \cos\gamma", echo="mesh.axial_module"
    )
    m_n = Output[Num]("m_n", "mm", "Normal module", r"m_x \cos\gamma", echo="mesh.module")
    q = Output[Num]("q", "", "Diameter quotient", "d_1 / m_x")
    gamma = Output[Num](r"\gamma", "°", "Lead angle", r"\arctan(z_1 / q)", echo="worm.lead_angle")
    beta = Output[Pair](r"\beta", "°", "Helix angle", r"90 - \gamma,\ \gamma")
    alpha_n = Output[Num](r"\alpha_n", "°", "Normal pressure angle", r"\arctan(\tan\alpha_x \cos\gamma)")
    alpha_x = Output[Num](r"\alpha_x", "°", "Axial pressure angle", r"\arctan(\tan\alpha_n / \cos\gamma)")
    p_x = Output[Num]("p_x", "mm", "Axial pitch: the wheel's transverse one", r"\pi m_x")
    p_n = Output[Num]("p_n", "mm", "Normal pitch", r"\pi m_n")
    p_z = Output[Num]("p_z", "mm", "Lead", "z_1 p_x")


class WormSizes(Sheet):
    """Sizes"""

    a = Output[Num]("a", "mm", "Centre distance", "(d_1 + d_2)/2 + x m", echo="mesh.centre_distance")
    x = Output[Num]("x", "", "Profile shift of the wheel", "(a - (d_1 + d_2)/2) / m", echo="wheel.profile_shift")
    d = Output[Pair]("d", "mm", "Reference diameter", r"q m_x,\ z_2 m_x")
    h_a = Output[Pair]("h_a", "mm", "Addendum")
    h_f = Output[Pair]("h_f", "mm", "Dedendum")
    h = Output[Pair]("h", "mm", "Tooth depth", "h_a + h_f")
    d_a = Output[Pair]("d_a", "mm", "Tip diameter; the wheel's at the throat", "d + 2 h_a")
    d_f = Output[Pair]("d_f", "mm", "Root diameter", "d - 2 h_f")
    d_e2 = Output[Num]("d_{e2}", "mm", "Outside diameter of the wheel", echo="wheel.outside_diameter")
    r_g = Output[Num]("r_g", "mm", "Radius of the throat", "a - d_{a2}/2")
    b = Output[Pair]("b", "mm", "Length of the worm, width of the wheel")
    d_1_min = Output[Num](r"d_{1,\min}", "mm", "Least usual worm diameter", r"25.4\, (a/25.4)^{0.875} / 3")
    d_1_max = Output[Num](r"d_{1,\max}", "mm", "Largest usual worm diameter", r"25.4\, (a/25.4)^{0.875} / 1.7")
    eps_alpha = Output[Num](r"\varepsilon_\alpha", "", "Contact ratio in the median plane")


class Friction(Sheet):
    """Friction in the mesh"""

    mu = Output[Num](r"\mu", "", "Coefficient of friction", echo="mesh.friction")
    rho = Output[Num](r"\rho", "°", "Friction angle", r"\arctan(\mu / \cos\alpha_n)")
    eta = Output[Num](r"\eta", "", "Efficiency, worm driving", r"\tan\gamma / \tan(\gamma + \rho)")
    eta_back = Output[Num](r"\eta'", "", "Efficiency, wheel driving", r"\max(0, \tan(\gamma - \rho) / \tan\gamma)")
    self_locking = Output[Any]("", "", "Self-locking at this friction")


class WormForces(Sheet):
    """Sliding and forces, with the worm driving"""

    v_g = Output[Num]("v_g", "m/s", "Sliding speed", r"v / \cos\gamma")
    F_t = Output[Pair]("F_t", "N", "Tangential force", "2000 T / d")
    F_a = Output[Pair]("F_a", "N", "Axial force", r"F_{t,\mathrm{mate}}")
    F_n = Output[Num]("F_n", "N", "Normal force", r"F_{t1} / (\cos\alpha_n \sin\gamma + \mu \cos\gamma)")
    F_r = Output[Num]("F_r", "N", "Radial force", r"F_n \sin\alpha_n")


class WormSet(Thread, WormSizes, Friction, Speeds, WormForces):
    """The geometry of a worm set. In a pair of values the worm takes the pinion's place."""

    MEMBERS = ("worm", "wheel")
    HEADLINES = ("z", "m_x", "a", "gamma", "self_locking")

    mesh: WormMesh
    worm: Worm
    wheel: WormWheel


def friction_angle(mu: Num, alpha_n: Angle) -> Num:
    return np.arctan(mu / alpha_n.cos)


def efficiencies(gamma: Num, rho: Num) -> tuple[Num, Num]:
    """With the worm driving, and with the wheel driving; angles in radians."""
    return larger(np.tan(gamma) / np.tan(gamma + rho), 0), larger(np.tan(gamma - rho) / np.tan(gamma), 0)


def usual_worm_diameters(a: Num) -> tuple[Num, Num]:
    """AGMA's range, whose formula holds in inches only."""
    scale = 25.4 * (a / 25.4) ** 0.875
    return scale / 3, scale / 1.7


@np.errstate(all="ignore")
def worm_set(mesh: WormMesh, worm: Worm, wheel: WormWheel, load: WormLoad | None = None) -> WormSet:
    """The geometry and efficiency of a worm set; with a load, its speeds and forces."""
    found = Findings()
    r = WormSet(found)
    r.mesh, r.worm, r.wheel = mesh.checked("mesh", found), worm.checked("worm", found), wheel.checked("wheel", found)
    m = r.mesh.m_n if r.mesh.axial_module is None else r.mesh.axial_module
    gamma = _lead_angle(r, m)
    alpha_n, alpha_x = _fill_thread(r, m, gamma)
    _fill_sizes(r, m, alpha_x)
    rho = friction_angle(r.mesh.friction, alpha_n)
    r.mu, r.rho, r.self_locking = r.mesh.friction, np.degrees(rho), gamma.rad <= rho
    r.eta, r.eta_back = efficiencies(gamma.rad, rho)
    message = (
        "The set is self-locking only while the friction stays above {mu}. Vibration lowers it: do not use "
        "it as a brake."
    )
    found.warn(r.self_locking, "self_locking", message, mu=gamma.tan * alpha_n.cos)
    _fill_forces(r, (load or WormLoad()).checked("load", found), gamma, alpha_n)
    return r.finished()


def _lead_angle(r: WormSet, m: Num) -> Angle:
    worm, a, axial = r.worm, r.mesh.centre_distance, r.mesh.axial_module is not None
    if worm.lead_angle is not None:
        return Angle.of_degrees(worm.lead_angle)
    d_1, key, turn = worm.reference_diameter, "worm.reference_diameter", worm.starts * m
    if d_1 is None:
        if a is None:
            raise InputError(key, "missing: give it, or worm.lead_angle, or mesh.centre_distance")
        both = 2 * (a - m * (0.0 if r.wheel.profile_shift is None else r.wheel.profile_shift))
        key, d_1 = "mesh.centre_distance", both - r.wheel.teeth * m
        if not axial:  # the wheel grows as the worm shrinks; of the two solutions take the thicker worm

            def fits(d: Num) -> Num:
                return d + r.wheel.teeth * m / np.sqrt(1 - (turn / d) ** 2) <= both

            thinnest = turn * np.sqrt(1 + np.cbrt(r.wheel.teeth / worm.starts) ** 2)
            d_1 = np.where(fits(thinnest), bisect(fits, thinnest, both, 60), 0)[()]
    reason = "a worm of {d} mm is too thin for {z} starts of module {m}: the lead angle would be over 50°"
    gamma = Angle.of_tan(turn / d_1 if axial else turn / np.sqrt(d_1**2 - turn**2))
    r.findings.refuse(~((d_1 > 0) & (gamma.deg <= 50)), key, reason, d=d_1, z=worm.starts, m=m)
    return gamma


def _fill_thread(r: WormSet, m: Num, gamma: Angle) -> tuple[Angle, Angle]:
    mesh = r.mesh
    if mesh.axial_pressure_angle is None:
        alpha_n = Angle.of_degrees(20.0 if mesh.pressure_angle is None else mesh.pressure_angle)
    else:
        alpha_n = Angle.of_tan(Angle.of_degrees(mesh.axial_pressure_angle).tan * gamma.cos)
    alpha_x = Angle.of_tan(alpha_n.tan / gamma.cos)
    r.z, r.u, r.hand = PerGear(r.worm.starts, r.wheel.teeth), r.wheel.teeth / r.worm.starts, HANDS.index(mesh.hand)
    r.m_x = m / gamma.cos if mesh.axial_module is None else m
    r.m_n, r.q, r.gamma, r.beta = (
        r.m_x * gamma.cos,
        r.worm.starts / gamma.tan,
        gamma.deg,
        PerGear(90 - gamma.deg, gamma.deg),
    )
    r.alpha_n, r.alpha_x = alpha_n.deg, alpha_x.deg
    r.p_x, r.p_n, r.p_z = np.pi * r.m_x, np.pi * r.m_n, np.pi * r.m_x * r.worm.starts
    return alpha_n, alpha_x


def _fill_sizes(r: WormSet, m: Num, alpha_x: Angle) -> None:
    worm, wheel, a, found = r.worm, r.wheel, r.mesh.centre_distance, r.findings
    d_1, d_2 = r.d = PerGear(
        r.q * r.m_x if worm.reference_diameter is None else worm.reference_diameter, wheel.teeth * r.m_x
    )
    a_d, given_x = (d_1 + d_2) / 2, 0.0 if wheel.profile_shift is None else wheel.profile_shift
    r.a, r.x = (a_d + given_x * m, given_x) if a is None else (a, (a - a_d) / m)
    mismatch = abs(r.x) > 2 if wheel.profile_shift is None else abs(r.x - given_x) * m > 0.005 + 5e-4 * m
    reason = "{a} mm needs a wheel.profile_shift of {x}; without a shift the centre distance is {a_d} mm"
    found.refuse(mismatch, "mesh.centre_distance", reason, a=r.a, x=r.x, a_d=a_d)
    r.h_a = PerGear(m * worm.addendum, m * (wheel.addendum + r.x))
    r.h_f = PerGear(m * worm.dedendum, m * (wheel.dedendum - r.x))
    r.h = PerGear(r.h_a[0] + r.h_f[0], r.h_a[1] + r.h_f[1])
    r.d_a, r.d_f = PerGear(d_1 + 2 * r.h_a[0], d_2 + 2 * r.h_a[1]), PerGear(d_1 - 2 * r.h_f[0], d_2 - 2 * r.h_f[1])
    r.d_e2 = r.d_a.wheel + m if wheel.outside_diameter is None else wheel.outside_diameter
    r.r_g, r.b = r.a - r.d_a.wheel / 2, PerGear(5 * r.p_x if worm.length is None else worm.length, wheel.face_width)
    r.d_1_min, r.d_1_max = usual_worm_diameters(r.a)
    worm_reach = r.h_a[0] - r.x * m
    r.eps_alpha = (addendum_path(r.h_a.wheel, 2 / d_2, alpha_x) + worm_reach / alpha_x.sin) / (r.p_x * alpha_x.cos)

    found.refuse(r.d_f[0] <= 0, "worm.reference_diameter", "{d} mm leaves no core under the thread", d=d_1)
    found.refuse(
        ~np.isfinite(r.eps_alpha) | (r.d_f.wheel <= 0), "wheel.profile_shift", "{x} leaves the wheel no flank", x=r.x
    )
    found.refuse(worm.addendum > wheel.dedendum, "worm.addendum", "the worm's tips run into the wheel's roots")
    found.refuse(wheel.addendum > worm.dedendum, "wheel.addendum", "the wheel's tips run into the worm's roots")
    found.refuse(r.p_x / 2 <= 2 * r.h_a[0] * alpha_x.tan, "worm.addendum", "the worm's thread comes to a point")
    reason = "{d} mm is not between the throat's {d_a} mm and twice the centre distance"
    found.refuse(
        (r.d_e2 < r.d_a.wheel) | (r.d_e2 >= 2 * r.a), "wheel.outside_diameter", reason, d=r.d_e2, d_a=r.d_a.wheel
    )
    x_min = (r.h_a[0] - d_2 / 2 * alpha_x.sin**2) / m
    message = "The {gear} is undercut: its profile shift is {x}, and {x_min} or more would avoid it."
    found.warn(r.x < x_min, "undercut", message, gear="wheel", x=r.x, x_min=np.ceil(1e3 * x_min) / 1e3)
    message = "The worm's diameter, {d} mm, is outside the usual {low} to {high} mm for this centre distance."
    found.warn((d_1 < r.d_1_min) | (d_1 > r.d_1_max), "worm_diameter", message, d=d_1, low=r.d_1_min, high=r.d_1_max)
    message = "Starts and teeth add up to {total}; the usual rule asks for more than 40."
    found.warn(worm.starts + wheel.teeth <= 40, "few_teeth", message, total=worm.starts + wheel.teeth)


def _fill_forces(r: WormSet, load: WormLoad, gamma: Angle, alpha_n: Angle) -> None:
    at_worm = load if load.wheel_torque is None else Load(torque=load.wheel_torque / (r.u * r.eta), speed=load.speed)
    T_1 = fill_speeds(r, at_worm, r.d[0], r.u, r.eta)
    if load.speed is not None:
        r.v_g = r.v / gamma.cos
    if T_1 is not None:
        r.F_t = PerGear(tangential_force(T_1, r.d[0]), tangential_force(r.T.wheel, r.d.wheel))
        r.F_a = PerGear(r.F_t[1], r.F_t[0])
        r.F_n = r.F_t[0] / (alpha_n.cos * gamma.sin + r.mu * gamma.cos)
        r.F_r = r.F_n * alpha_n.sin
