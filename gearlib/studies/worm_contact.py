"""The contact pattern, pressures and transmission error of a worm set."""

import functools
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from gearlib.cases.case import Case
from gearlib.errors import Findings, InputError
from gearlib.inputs import Table
from gearlib.rating import hertz
from gearlib.rating.iso14521 import WormRating
from gearlib.rating.iso14521.chain import losses
from gearlib.rating.iso14521.inputs import LoadedWorm, OilSupply
from gearlib.studies import worm_rating
from gearlib.studies.cache import cached
from gearlib.studies.study import Study, arguments, require
from gearlib.worm import bending
from gearlib.worm.contact import Compliance, LoadedMesh, assembled, pressure_figures, warn_of_few_positions
from gearlib.worm.flank import Drive, Flank, meshed_flank
from gearlib.worm.sheets import ContactModel, WormContact

LOSSES: dict[str, type[Table]] = worm_rating.TABLES | {"load": LoadedWorm, "lubricant": OilSupply}
_AUTOMATIC_CELLS = 3500


def one_thread() -> Any:
    """The matrices are small, and threads that wait for a busy core make them many times slower."""
    import scipy.linalg  # noqa: F401  (its own BLAS must be loaded before it can be limited)

    return threadpool_limits(1)


def torques(case: Case) -> WormRating:
    return losses(*arguments(case, LOSSES))


def _carried_torque(model: ContactModel, drive: WormRating) -> float:
    if model.load == "wheel torque":
        if model.worm_torque is not None:
            raise InputError("worm_contact.worm_torque", 'this goes only with load = "frictionless worm torque"')
        return float(drive.K_A * drive.T_2)
    return float(drive.K_A * drive.worms.u * (model.worm_torque or drive.T_1))


def _cell(model: ContactModel, drive: Drive, force: float, Z_E: float) -> tuple[float, float]:
    """About four cells across the contact; narrower ones where a large lead tilts its lines."""
    worm, blank = drive.worm, drive.blank
    contact_width = 2 * hertz.half_width(force / (1.7 * blank.width), drive.r_2 * np.sin(worm.alpha_x), Z_E)
    width = worm.m_x * float(np.clip(0.06 / worm.gamma.tan, 0.15, 0.3))
    height = min(float(contact_width) / 4, 0.04 * worm.m_x)
    height = max(height, blank.width * 2.2 * worm.m_x / (width * _AUTOMATIC_CELLS))
    return float(model.cell_width or width), float(model.cell_height or height)


def _shaft(span: float, diameter: float, E: float) -> float:
    return span**3 / (48 * E * np.pi * diameter**4 / 64)


@functools.lru_cache(maxsize=4)
def finite_elements(drive: Drive, worm: bending.Elastic, wheel: bending.Elastic) -> bending.Bending:
    key = f"worm bending {bending.VERSION} {drive!r} {worm!r} {wheel!r}"
    return bending.Bending(*cached(key, lambda: bending.finite_elements(drive, worm, wheel)))


@functools.lru_cache(maxsize=1)
def _elastic_flank(
    drive: Drive,
    cell: tuple[float, float],
    hob: tuple[float, ...],
    materials: tuple[bending.Elastic, ...],
    shafts: tuple[float, float] | None,
) -> tuple[Flank, Compliance]:
    """What mounting errors and loads leave unchanged."""
    flank = meshed_flank(drive, cell, drive.setting(*hob) if any(hob) else None)
    flexing = None if shafts is None else finite_elements(drive, *materials)
    E_contact = hertz.contact_modulus(*materials[0], *materials[1])
    return flank, assembled(flank, E_contact, flexing, *(shafts or (0, 0)))


def loaded_mesh(case: Case) -> tuple[LoadedMesh, WormRating]:
    model, rating = case.table("worm_contact", ContactModel).checked("worm_contact", Findings()), torques(case)
    worms: Any = rating.worms
    drive, steel = Drive.of(worms), worms.worm.material
    materials = tuple(
        bending.Elastic(float(E), float(nu))
        for E, nu in ((steel.elastic_modulus, steel.poisson_ratio), worms.wheel.material.elastic)
    )
    force = 1000 * _carried_torque(model, rating) / drive.r_2
    message = (
        "The worm's torque is applied without friction, as in Jbily's thesis. The real load on the teeth is lower."
    )
    rating.findings.warn(model.load != "wheel torque", "frictionless_load", message)
    if (model.wheel_span is None) != (model.wheel_shaft_diameter is None):
        raise InputError("worm_contact.wheel_span, worm_contact.wheel_shaft_diameter", "give both, or neither")
    of_worm = _shaft(
        model.worm_span or 1.6 * drive.blank.a, model.worm_shaft_diameter or 2 * drive.worm.r_f, materials[0].E
    )
    of_wheel = (
        _shaft(model.wheel_span, model.wheel_shaft_diameter, materials[0].E)
        if model.wheel_span and model.wheel_shaft_diameter
        else 0.0
    )
    hob = (float(model.hob_oversize), float(model.hob_offset), float(np.radians(model.hob_tilt)))
    cell = _cell(model, drive, force, hertz.elasticity_factor(rating.E_red / 2))
    flank, compliance = _elastic_flank(
        drive, cell, hob, materials, None if model.rigid else (float(of_worm), float(of_wheel))
    )
    if drive.worm.r_a - model.centre_distance_error > drive.hob.r_a:
        raise InputError(
            "worm_contact.centre_distance_error",
            "{error} mm runs the worm into the wheel's roots",
            error=model.centre_distance_error,
        )
    mounted = {
        "a": drive.blank.a + model.centre_distance_error,
        "offset": model.wheel_offset,
        "tilt": np.radians(model.shaft_angle_error),
    }
    return LoadedMesh(flank, drive.setting()._replace(**mounted), compliance, force), rating


def study_worm_contact(case: Case) -> WormContact:
    require(case, STUDY)
    with one_thread():
        mesh, rating = loaded_mesh(case)
        r, flank, count = WormContact(Findings(rating.findings)), mesh.flank, int(case["worm_contact.positions"])
        r.mesh, r.cycle = mesh, list(mesh.cycle(flank.psi, count))
        r.errors, r.least_gaps = mesh.unloaded(flank.psi, count)
    r_2, sliding = flank.drive.r_2, flank.motion.v_g[flank.reached] * case["load.speed"] * np.pi / 30000
    r.cells, (r.cell_width, r.cell_height) = flank.z.size, flank.cell
    r.F_a, r.T_2 = mesh.axial_force, mesh.axial_force * r_2 / 1000
    r.unloaded_area = flank.share(r.least_gaps < case["worm_contact.marker"] / 1000)
    r.kinematic_error, r.v_g_min, r.v_g_max = round(1000 * np.ptp(r.errors), 2), sliding.min(), sliding.max()

    forces = np.array([position.forces for position in r.cycle])
    r.highest = forces.max(axis=(0, 1)) / flank.area
    figures = pressure_figures(flank, np.concatenate(forces))
    r.contact_area, r.p_mean, r.p_95, r.p_max, r.p_edge, _ = figures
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
    columns = np.add.reduceat(forces > 0, flank.column_starts, axis=2, dtype=int)
    r.cells_across = columns[columns > 0].mean()
    _warn(r)
    return r.finished()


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
    warn(np.isnan(r.p_max), "edge_contact", "The load lies mostly on the edges of the flank, so no peak is given.")


def tools_needed(case: Case) -> list[str]:
    needed = {"K": ["worm.grinding_wheel_diameter"], "C": ["worm.grinding_wheel_diameter", "worm.arc_radius"]}
    return [key for key in needed.get(case["worm.profile"], ()) if key not in case]


TABLES = {name: table for name, table in LOSSES.items() if name != "worm_rating"} | {"worm_contact": ContactModel}
STUDY = Study(
    "worm_contact",
    "Loaded contact",
    {"worm": TABLES},
    {"worm": WormContact},
    study_worm_contact,
    lambda case: ("11_worm_contact",),
    also_needs=tools_needed,
    takes_arrays=False,
)
