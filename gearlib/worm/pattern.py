"""The contact pattern, pressures and transmission error of a new worm set."""

import numpy as np

from gearlib.errors import Findings
from gearlib.rating.iso14521 import WormRating
from gearlib.rating.iso14521.chain import fill_strength
from gearlib.rating.iso14521.scope import check_materials
from gearlib.worm.contact import LoadedMesh, pressure_figures, warn_of_few_positions
from gearlib.worm.flank import Flank
from gearlib.worm.sheets import ContactModel, WormContact


def contact_pattern(mesh: LoadedMesh, rating: WormRating, model: ContactModel) -> WormContact:
    """With a required life, the mean pressure is checked against the rating's strength."""
    if rating.life is not None:
        check_materials(rating)
        fill_strength(rating)
    r, flank, count = WormContact(Findings(rating.findings)), mesh.flank, int(model.positions)
    r.mesh, r.cycle = mesh, list(mesh.cycle(flank.psi, count))
    r.errors = np.array([position.error for position in r.cycle])
    r.least_gaps = np.min([position.least_gaps for position in r.cycle], axis=0) * flank.motion.normal[0]
    r_2, sliding = flank.drive.r_2, flank.motion.v_g[flank.reached] * rating.n_1 * np.pi / 30000
    r.cells, (r.cell_width, r.cell_height) = flank.z.size, flank.cell
    r.F_a, r.T_2 = mesh.axial_force, mesh.axial_force * r_2 / 1000
    r.unloaded_area = flank.share(r.least_gaps < model.marker / 1000)
    r.kinematic_error, r.v_g_min, r.v_g_max = round(1000 * np.ptp(r.errors), 2), sliding.min(), sliding.max()

    forces = np.array([position.forces for position in r.cycle])
    r.highest = forces.max(axis=(0, 1)) / flank.area
    figures = pressure_figures(flank, np.concatenate(forces))
    r.contact_area, r.p_mean, r.p_95, r.p_max, r.p_edge = figures[:5]
    warn_of_few_positions(r.findings, figures, "worm_contact")
    shares = forces @ flank.motion.normal[0] / mesh.axial_force
    r.teeth_min, r.teeth_max, r.largest_share = (
        (shares > 0).sum(axis=1).min(),
        (shares > 0).sum(axis=1).max(),
        100 * shares.max(),
    )
    r.approach = 1000 * np.mean([position.approach for position in r.cycle])
    r.transmission_error = 1000 * np.ptp([position.error + position.approach for position in r.cycle])
    r.stiffness = r.T_2 * r_2 / r.approach
    r.positions = [
        {"position": position.phi / flank.drive.pitch_angle, "error": 1000 * (position.error + position.approach)}
        | {"stiffness": r.T_2 * r_2 / (1000 * position.approach)}
        | {"normal_stiffness": position.forces.sum() ** 2 / (1000 * position.approach * mesh.axial_force)}
        for position in r.cycle
    ]
    r.normal_stiffness = np.mean([row["normal_stiffness"] for row in r.positions])
    r.sigma_Hm = equal_pressure(flank, mesh.axial_force, rating.E_red / 2)
    r.p_m_star = (np.pi / 4 * r.sigma_Hm) ** 2 * flank.drive.blank.a**3 / (1000 * r.T_2 * rating.E_red)
    columns = np.add.reduceat(forces > 0, flank.column_starts, axis=2, dtype=int)
    r.cells_across = columns[columns > 0].mean()
    if rating.life is not None:
        r.S_H, r.S_Hmin = rating.sigma_HG / r.p_mean, rating.method.S_Hmin
    _warn(r)
    return r.finished()


def equal_pressure(flank: Flank, axial_force: float, E_contact: float, parts: int = 6) -> float:
    """Method B of ISO/TR 14521: the Hertz pressure, alike on all the ideal lines of contact, that carries the load.

    At the pressure p a line carries π p² R / E per length. A cell's length of line is its area over the distance that
    the line sweeps while the wheel turns by one of the `parts` of a pitch.
    """
    drive, motion = flank.drive, flank.motion
    swept = abs(motion.u_2) * drive.r_2 / drive.worm.P * drive.pitch_angle / parts
    part = (flank.phi / drive.pitch_angle % 1 * parts).astype(int) % parts
    carried = np.pi * motion.radius * motion.normal[0] * flank.area / swept / E_contact
    per_pressure = np.bincount(part[flank.reached], carried[flank.reached], parts)
    return float(np.mean(np.sqrt(axial_force / per_pressure[per_pressure > 0])))


def _warn(r: WormContact) -> None:
    warn = r.findings.warn
    message = "Only {cells} cells span the contact's width, so the pressures are rough. Lower worm_contact.cell_height."
    warn(r.cells_across < 2.5, "coarse_mesh", message, cells=round(r.cells_across, 1))
    flank = r.mesh.flank
    first = r.least_gaps < 0.1 * r.approach / 1000
    at_sides = np.isin(flank.column, flank.column[flank.reached][[0, -1]])
    message = (
        "The contact starts at one side of the face. The pressure on that edge is not computed, and is above "
        "the peak given."
    )
    warn(first[at_sides].any() and first.sum() < 0.5 * flank.reached.sum(), "edge_contact", message)
    message = (
        "The edges carry so much that a twentieth of the loaded flank is above {p_95} MPa, more than the peak of "
        "{p_max} MPa away from them. That peak is not the highest pressure."
    )
    warn(r.p_95 > r.p_max, "edge_contact", message, p_95=round(r.p_95), p_max=np.round(r.p_max))
    warn(np.isnan(r.p_max), "edge_contact", "The load lies mostly on the edges of the flank, so no peak is given.")
