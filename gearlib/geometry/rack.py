"""A pinion on a straight or helical rack (*crémaillère*)."""

import numpy as np

from gearlib.errors import Findings, InputError
from gearlib.geometry.backlash import play
from gearlib.geometry.cylindrical import warn_of_contact_ratio
from gearlib.geometry.gears import Gear, HelicalPitch, Load, PinionLoad, Thinned
from gearlib.geometry.involute import roll_length
from gearlib.geometry.loads import fill_forces, fill_speeds
from gearlib.geometry.pair_sheet import ISO, Forces, Speeds
from gearlib.geometry.single import OneGear, fill_gear
from gearlib.inputs import number
from gearlib.numerics import Num, larger, smaller
from gearlib.quantities import Output, Sheet


class Rack(Thinned):
    """A rack with the profile of its pinion's basic rack, and at least the pinion's width.

    Examples
    --------
    >>> from gearlib.geometry import Gear, HelicalPitch, Rack, rack_set
    >>> gears = rack_set(HelicalPitch(circular_pitch=10), Gear(teeth=20, face_width=20), Rack(length=505,
    ...     pitch_line_height=20))
    >>> int(gears.rack_teeth)
    50
    """

    FIRST = ("length", "pitch_line_height")

    length: Num = number("Length", "mm", 0.1, 1e5, symbol="L")
    pitch_line_height: Num = number("Height of the pitch line above the back", "mm", 0.05, 5000, symbol="H")


class RackSizes(Sheet):
    """Rack"""

    rack_teeth = Output[Num]("z_c", "", "Whole teeth on the rack", r"\lfloor L / p_t \rfloor", whole=True)
    rack_addendum = Output[Num]("h_{a2}", "mm", "Addendum of the rack", "m_n h_{aP}^*", "ISO 53")
    rack_dedendum = Output[Num]("h_{f2}", "mm", "Dedendum of the rack", "m_n h_{fP}^*", "ISO 53")
    rack_depth = Output[Num]("h_2", "mm", "Tooth depth of the rack", "h_{a2} + h_{f2}")
    rack_height = Output[Num]("", "mm", "Height of the rack over its tips")
    rack_backing = Output[Num]("", "mm", "Thickness under the teeth")
    a = Output[Num]("a", "mm", "From the pinion's axis to the pitch line", "d/2 + x m_n")
    mounting_distance = Output[Num]("A", "mm", "From the pinion's axis to the rack's back", "a + H")
    travel_per_turn = Output[Num]("l", "mm", "Travel per turn of the pinion", r"\pi d")


class RackContact(Sheet):
    """Contact"""

    j_bn_min = Output[Num](r"j_{bn,\min}", "mm", "Normal backlash, thickest teeth", source=ISO)
    j_bn_max = Output[Num](r"j_{bn,\max}", "mm", "Normal backlash, thinnest teeth", source=ISO)
    eps_alpha = Output[Num](
        r"\varepsilon_\alpha",
        "",
        "Transverse contact ratio",
        r"\left(\frac{1}{2}\sqrt{d_{Fa}^2 - d_b^2} - r \sin\alpha_t "
        r"+ \frac{h_{a2} - x m_n}{\sin\alpha_t}\right) / p_{bt}",
        ISO,
    )
    eps_alpha_usable = Output[Num](r"\varepsilon_{\alpha,u}", "", "Transverse contact ratio on the involutes as cut")
    eps_beta = Output[Num](r"\varepsilon_\beta", "", "Overlap ratio", r"b \sin\beta / p_n", ISO)
    eps_gamma = Output[Num](
        r"\varepsilon_\gamma", "", "Total contact ratio", r"\varepsilon_\alpha + \varepsilon_\beta", ISO
    )


class RackSet(OneGear, RackSizes, RackContact, Speeds, Forces):
    """The geometry of a pinion and its rack. Values that a pair has twice are the pinion's alone.

    Examples
    --------
    >>> print(f"{gearlib.study_geometry(gearlib.load_case('helical_rack')).mounting_distance:.3f}")
    52.965
    """

    HEADLINES = ("z", "m_n", "d", "mounting_distance", "travel_per_turn", "eps_gamma")

    rack: Rack


@np.errstate(all="ignore")
def rack_set(mesh: HelicalPitch, pinion: Gear, rack: Rack, load: PinionLoad | None = None) -> RackSet:
    """The geometry of a pinion on a rack, mounted without backlash before the allowances.

    The rack travels π d for each turn of the pinion. Lengths are in mm.

    Examples
    --------
    >>> from gearlib.geometry import Gear, HelicalPitch, Rack, rack_set
    >>> gears = rack_set(HelicalPitch(module=2), Gear(teeth=20, face_width=20), Rack(length=500, pitch_line_height=20))
    >>> print(f"{gears.travel_per_turn:.2f}")
    125.66
    """
    found = Findings()
    r = RackSet(found)
    fill_gear(r, mesh, pinion)
    r.rack = rack.checked("rack", found).against(r.p_n / 2)
    _fill_rack(r)
    _fill_contact(r)
    if isinstance(load, Load) and (load.wheel_torque is not None or load.wheel_speed is not None):
        raise InputError("load", "a rack has no wheel: give the torque and the speed at the pinion")
    if (T_1 := fill_speeds(r, (load or PinionLoad()).checked("load", found), r.d, None)) is not None:
        fill_forces(r, T_1, r.d, r.slopes, r.slopes.alpha_t)
    return r.finished()


def _fill_rack(r: RackSet) -> None:
    rack, refuse = r.rack, r.findings.refuse
    r.rack_teeth = np.floor(rack.length / r.p_t * (1 + 1e-5))  # a catalogue rounds its helix angle
    r.rack_addendum, r.rack_dedendum = r.m_n * r.profile.h_aP, r.m_n * r.profile.h_fP
    r.rack_depth = r.rack_addendum + r.rack_dedendum
    r.rack_height, r.rack_backing = rack.pitch_line_height + r.rack_addendum, rack.pitch_line_height - r.rack_dedendum
    r.a = r.d / 2 + r.x * r.m_n
    r.mounting_distance, r.travel_per_turn = r.a + rack.pitch_line_height, np.pi * r.d
    refuse(r.rack_teeth < 1, "rack.length", "{L} mm is less than one pitch of {p} mm", L=rack.length, p=r.p_t)
    reason = "{H} mm leaves nothing under roots that are {h} mm deep"
    refuse(r.rack_backing <= 0, "rack.pitch_line_height", reason, H=rack.pitch_line_height, h=r.rack_dedendum)
    reason = "{d_a} mm runs the tips into the rack's roots"
    refuse(r.d_a / 2 > r.a + r.rack_dedendum, "pinion.tip_diameter", reason, d_a=r.d_a)
    tip = r.p_n / 2 + rack.allowances[1] - 2 * r.rack_addendum * r.slopes.alpha_n.tan
    refuse(tip <= 0, "rack.thickness_allowance", "the rack's teeth come to a point")


def _fill_contact(r: RackSet) -> None:
    s, found = r.slopes, r.findings
    r.j_bn_min, r.j_bn_max = (gap * s.alpha_n.cos for gap in play(r.pinion, r.rack, "pinion", found))
    rho_C, rho_E, form = r.d / 2 * s.alpha_t.sin, roll_length(r.d_Fa, r.d_b), roll_length(r.d_Ff, r.d_b)
    rho_A = rho_C - (r.rack_addendum - r.x * r.m_n) / s.alpha_t.sin
    rack_form = r.rack_dedendum - r.m_n * r.profile.rho_fP * (1 - s.alpha_n.sin)
    last = rho_C + (rack_form + r.x * r.m_n) / s.alpha_t.sin
    r.eps_alpha, r.eps_alpha_usable = (rho_E - rho_A) / r.p_bt, (smaller(rho_E, last) - larger(rho_A, form)) / r.p_bt
    r.eps_beta = r.b * s.beta.sin / r.p_n
    r.eps_gamma = r.eps_alpha + r.eps_beta
    message = "Tips reach past the end of a flank: of the contact ratio {eps}, {usable} is usable."
    found.warn(
        r.eps_alpha_usable < r.eps_alpha - 1e-3, "interference", message, eps=r.eps_alpha, usable=r.eps_alpha_usable
    )
    warn_of_contact_ratio(r.eps_alpha_usable, found)
