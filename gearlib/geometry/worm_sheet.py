"""The results of a worm set's geometry, in the order of the report."""

from typing import Any

from gearlib.geometry.gears import HANDS
from gearlib.geometry.pair_sheet import Speeds
from gearlib.geometry.worm_inputs import Worm, WormMesh, WormWheel
from gearlib.numerics import Num, Pair
from gearlib.quantities import Output, Sheet


class Thread(Sheet):
    """Thread"""

    z = Output[Pair]("z", "", "Starts and teeth", echo="worm.starts", whole=True)
    u = Output[Num]("u", "", "Gear ratio", "z_2 / z_1")
    hand = Output[Any]("", "", "Hand of worm and wheel", echo="mesh.hand", names=HANDS)
    m_x = Output[Num](
        "m_x", "mm", "Axial module: the wheel's transverse one", r"m_n / \cos\gamma", echo="mesh.axial_module"
    )
    m_n = Output[Num]("m_n", "mm", "Normal module", r"m_x \cos\gamma", echo="mesh.module")
    q = Output[Num]("q", "", "Diameter quotient", "d_1 / m_x", echo="worm.diameter_quotient")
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
    s_n = Output[Pair]("s_n", "mm", "Normal tooth thickness, mid-tolerance")
    j_bn_min = Output[Num](r"j_{bn,\min}", "mm", "Normal backlash, thickest teeth", r"-\cos\alpha_n \sum A_{sn}")
    j_bn_max = Output[Num](r"j_{bn,\max}", "mm", "Normal backlash, thinnest teeth", r"-\cos\alpha_n \sum A_{sn}")
    j_wt_min = Output[Num](r"j_{wt,\min}", "mm", "Backlash at the wheel, thickest teeth", r"-\sum A_{sn} / \cos\gamma")
    j_wt_max = Output[Num](r"j_{wt,\max}", "mm", "Backlash at the wheel, thinnest teeth", r"-\sum A_{sn} / \cos\gamma")
    eps_alpha = Output[Num](r"\varepsilon_\alpha", "", "Contact ratio in the median plane")


class Friction(Sheet):
    """Friction in the mesh"""

    mu = Output[Num](
        r"\mu", "", "Coefficient of friction", lambda r: r"\mu_{zm}" * r.rated_friction, echo="mesh.friction"
    )
    rho = Output[Num](
        r"\rho",
        "°",
        "Friction angle",
        lambda r: r"\arctan\mu_{zm}" if r.rated_friction else r"\arctan(\mu / \cos\alpha_n)",
    )
    eta = Output[Num](r"\eta", "", "Efficiency of the mesh, worm driving", r"\tan\gamma / \tan(\gamma + \rho)")
    eta_back = Output[Num](
        r"\eta'", "", "Efficiency of the mesh, wheel driving", r"\max(0, \tan(\gamma - \rho) / \tan\gamma)"
    )
    self_locking = Output[Any]("", "", "Self-locking at this friction")


class WormForces(Sheet):
    """Sliding and forces"""

    v_g = Output[Num]("v_g", "m/s", "Sliding speed", r"v / \cos\gamma")
    F_t = Output[Pair]("F_t", "N", "Tangential force", r"F_{t2} \tan(\gamma \pm \rho),\ 2000 T_2 / d_2")
    F_a = Output[Pair]("F_a", "N", "Axial force", r"F_{t,\text{mate}}")
    F_n = Output[Num]("F_n", "N", "Normal force", r"F_{t2} \cos\rho / (\cos\alpha_n \cos(\gamma \pm \rho))")
    F_r = Output[Num]("F_r", "N", "Radial force", r"F_n \sin\alpha_n")


class WormSet(Thread, WormSizes, Friction, Speeds, WormForces):
    """The geometry of a worm set. In a pair of values the worm takes the pinion's place.

    Examples
    --------
    >>> print(gearlib.study_geometry(gearlib.load_case("worm_reducer")).u)
    20.5
    """

    MEMBERS = ("worm", "wheel")
    HEADLINES = ("z", "m_x", "a", "gamma", "self_locking")

    mesh: WormMesh
    worm: Worm
    wheel: WormWheel
    rated_friction = False  # whether the friction is that of the rating, which takes in the pressure angle
