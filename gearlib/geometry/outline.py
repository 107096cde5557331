"""Tooth outlines as the tool generates them, for one design. Points are complex numbers x + iy, in mm."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from gearlib.geometry.cutting import Flank, PinionTool, Tool, form_diameter, hollows, undercut_end
from gearlib.geometry.involute import diameter_at, half_angle_at, inv, roll_length
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.geometry.rack import RackSet
from gearlib.geometry.single import OneGear
from gearlib.geometry.teeth import rack_tool
from gearlib.numerics import Num, PerGear, each

Points: TypeAlias = NDArray[np.complex128]


def half_tooth(flank: Flank, tool: Tool, d_a: float, points: int = 40, chamfer: float = 0.0) -> Points:
    """From the middle of the tip to the middle of the space, for a tooth whose centre line is the x axis."""
    t_end = undercut_end(tool, flank.d_b, flank.psi_b) if hollows(tool, flank.z) else 1.0
    r_fillet, psi_fillet = tool.fillet(np.linspace(t_end, 0, points))
    ends = (roll_length(d, flank.d_b) for d in (d_a - 2 * chamfer, form_diameter(tool, flank)))
    rolls = np.linspace(next(ends), next(ends), points)
    d_flank = diameter_at(rolls[:-1], flank.d_b)
    psi_flank = half_angle_at(d_flank, flank.d_b, flank.psi_b)
    psi_tip = np.linspace(0, psi_flank[0], 5)[:-1]
    if chamfer:  # at 45° to the radius
        corner = psi_flank[0] - 2 * chamfer / d_a
        psi_tip = np.linspace(0, corner, 4) if corner * flank.z > 0 else np.zeros(1)
    psi_root = np.linspace(psi_fillet[-1], np.pi / flank.z, 5)[1:]
    if abs(psi_root[-1] - psi_fillet[-1]) < 1e-7:  # a full round leaves no flat
        psi_root = psi_root[:0]
    radii = np.concatenate(
        [np.full(psi_tip.size, d_a / 2), d_flank / 2, r_fillet, np.full(psi_root.size, r_fillet[-1])]
    )
    angles = np.concatenate([psi_tip, psi_flank, psi_fillet, psi_root]) * np.sign(flank.z)
    outline: Points = abs(radii) * np.exp(1j * angles)
    return outline


def repeated(half: Points, z: int, teeth: range | None = None) -> Points:
    """The outline of the numbered teeth, anticlockwise; by default all, with the closing point left out."""
    tooth = np.concatenate([half[:0:-1].conj(), half[:-1]])
    turns = np.exp(2j * np.pi * np.array(teeth or range(z)) / z)
    outline: Points = (turns[:, None] * tooth).ravel()
    return outline


def half_teeth(pair: CylindricalPair, points: int = 40) -> PerGear[Points]:
    chamfers = each(lambda gear: gear.tip_chamfer, pair.gears)
    return each(half_tooth, pair.flanks, pair.tools, pair.signed(pair.d_a), points, chamfers)


def virtual_half_tooth(pair: CylindricalPair, i: int, points: int = 80) -> Points:
    """Half a tooth of the virtual spur gear of the pinion (0) or the wheel (1): the normal section's tooth form."""
    real, tool, rack, gear = pair.flanks[i], pair.tools[i], pair.racks[i], pair.gears[i]
    z_n = pair.signed(pair.z_n)[i]
    d_n = z_n * pair.m_n
    flank = Flank(z_n, real.x_E, pair.m_n, real.alpha_n, real.alpha_n, 1.0, d_n, d_n * real.alpha_n.cos)
    if isinstance(tool, PinionTool):
        z_0n = z_n * tool.r_w0 / tool.r_w
        tool = PinionTool.cutting(flank, rack.h_fP, rack.rho_fP, z_0n, gear.cutter_shift, gear.cutter_addendum)
    else:
        tool = rack_tool(gear, rack, flank)
    return half_tooth(flank, tool, d_n + 2 * pair.h_a[i], points, gear.tip_chamfer)


def gear_outlines(pair: CylindricalPair, points: int = 40) -> PerGear[Points]:
    """The transverse outline of each gear about the origin, at the lower thickness allowance.

    Points are complex numbers x + iy, in mm; `points` is how many make a flank.

    Examples
    --------
    >>> from gearlib.geometry import gear_outlines
    >>> pinion, wheel = gear_outlines(gearlib.study_geometry(gearlib.load_case("shifted_spur")))
    >>> print(f"tip diameter {2 * abs(pinion).max():.2f}")
    tip diameter 44.84
    """
    return each(repeated, half_teeth(pair, points), each(int, pair.z))


def line_of_action(pair: CylindricalPair, rho_1: Num) -> Num:
    """The point of contact at which the pinion's radius of curvature is rho_1, in the frame of `in_mesh`."""
    return np.exp(1j * (np.pi / 2 + pair.working_angle.rad)) * (pair.d_b.pinion / 2 - 1j * rho_1)


def wheel_centre(pair: CylindricalPair) -> complex:
    return complex(1j * pair.sign.wheel * pair.a)


def in_mesh(pair: CylindricalPair, outlines: PerGear[Points], rho_1: float) -> PerGear[Points]:
    """Place the outlines so that the first teeth touch at `line_of_action(pair, rho_1)`.

    The pinion is at the origin and drives clockwise; the pitch point is straight above it.
    """
    contact = line_of_action(pair, rho_1)
    placed = []
    for outline, flank, centre in zip(outlines, pair.flanks, (0j, wheel_centre(pair)), strict=True):
        arm = contact - centre
        psi = flank.psi_b - inv(np.arccos(min(abs(flank.d_b / (2 * arm)), 1)))
        placed.append(centre + outline * np.exp(1j * (np.angle(arm) + psi)))
    return PerGear(*placed)


def rack_half_tooth(rack: RackSet, points: int = 12) -> Points:
    """From the middle of the tip to the middle of the space, in the transverse plane. The datum line is the x axis."""
    alpha, (h_aP, h_fP, rho_fP), m_n = rack.slopes.alpha_n, rack.profile, rack.m_n
    half_thickness = (np.pi * m_n / 2 + rack.rack.allowances[1]) / 2
    tip = half_thickness - m_n * h_aP * alpha.tan + 1j * m_n * h_aP
    across = half_thickness + m_n * (h_fP * alpha.tan + rho_fP * (1 - alpha.sin) / alpha.cos)
    centre = across + 1j * m_n * (rho_fP - h_fP)
    fillet = centre - m_n * rho_fP * np.exp(1j * np.linspace(alpha.rad, np.pi / 2, points if rho_fP else 1))
    normal = np.concatenate(
        [[1j * tip.imag, tip], fillet[fillet.real < np.pi * m_n / 2], [m_n * (np.pi / 2 - 1j * h_fP)]]
    )
    half: Points = normal.real / rack.slopes.beta.cos + 1j * normal.imag
    return half


def rack_outline(rack: RackSet, teeth: int | None = None, points: int = 12) -> Points:
    """The closed outline of a rack, with a tooth on the y axis; by default of its whole length.

    Points are complex numbers x + iy, in mm.

    Examples
    --------
    >>> from gearlib.geometry import rack_outline
    >>> points = rack_outline(gearlib.study_geometry(gearlib.load_case("helical_rack")))
    >>> print(f"{points.real.max() - points.real.min():.0f}")
    500
    """
    half, count = rack_half_tooth(rack, points), teeth or int(rack.rack_teeth)
    tooth = np.concatenate([-half[:0:-1].conj(), half[1:-1]])
    edge = ((np.arange(count) - count // 2)[:, None] * rack.p_t + tooth).ravel()
    spare = 0 if teeth else (rack.rack.length - count * rack.p_t) / 2
    left, right = edge[0] - spare, edge[0] + count * rack.p_t + spare
    back = [complex(end.real, -rack.rack.pitch_line_height) for end in (right, left)]
    return np.concatenate([[left] * bool(spare > 1e-9), edge, [right, *back]])


def one_outline(one: OneGear, points: int = 40) -> Points:
    """The outline of a gear without a mate, or of a rack's pinion, about its centre."""
    d_a = np.sign(one.flank.z) * one.d_a
    return repeated(half_tooth(one.flank, one.tool, d_a, points, one.pinion.tip_chamfer), int(one.z))


def pinion_on_rack(rack: RackSet, points: int = 40) -> Points:
    """The pinion's outline about its centre, turned so that it touches the rack of `rack_outline` below it."""
    play = (rack.j_bn_max / 2) / (rack.d_b / 2 * rack.slopes.beta_b.cos)
    turn = np.exp(1j * (np.pi / rack.z - np.pi / 2 - play))
    outline: Points = turn * one_outline(rack, points)
    return outline
