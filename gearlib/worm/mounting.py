"""A worm set as it is cut, mounted and loaded: the mesh on which the contact and the wear are solved."""

import functools
from collections.abc import Callable

import numpy as np

from gearlib.errors import InputError
from gearlib.geometry.backlash import JAM_LIMIT
from gearlib.rating import hertz
from gearlib.rating.iso14521 import WormRating
from gearlib.rating.iso14521.chain import shaft_compliance
from gearlib.worm.bending import Bending, Elastic
from gearlib.worm.contact import Compliance, LoadedMesh, assembled
from gearlib.worm.flank import Drive, Flank, meshed_flank
from gearlib.worm.sheets import ContactModel

_AUTOMATIC_CELLS = 3500
FiniteElements = Callable[[Drive, Elastic, Elastic], Bending]  # the bending of teeth and thread, perhaps from a cache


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


@functools.lru_cache(maxsize=1)
def _elastic_flank(
    drive: Drive,
    cell: tuple[float, float],
    materials: tuple[Elastic, ...],
    shafts: tuple[float, ...] | None,
    finite_elements: FiniteElements,
) -> tuple[Flank, Compliance]:
    """What the hob, mounting errors and loads leave unchanged."""
    flank = meshed_flank(drive, cell)
    flexing = None if shafts is None else finite_elements(drive, *materials)
    E_contact = hertz.contact_modulus(*materials[0], *materials[1])
    return flank, assembled(flank, E_contact, flexing, *(shafts or (0, 0)))


def loaded_mesh(rating: WormRating, model: ContactModel, finite_elements: FiniteElements) -> LoadedMesh:
    """`rating` has its losses, and so its torques. `model` has been checked."""
    drive, steel = Drive.of(rating.worms), rating.worm.material
    materials = tuple(
        Elastic(float(E), float(nu))
        for E, nu in ((steel.elastic_modulus, steel.poisson_ratio), rating.wheel.material.elastic)
    )
    force = 1000 * _carried_torque(model, rating) / drive.r_2
    message = (
        "The worm's torque is applied without friction, as in Jbily's thesis. The real load on the teeth is lower."
    )
    rating.findings.warn(model.load != "wheel torque", "frictionless_load", message)
    why = "worm_contact.worm_torque puts {T} N·m on the wheel, less than the {needed} N·m of [load]."
    carried, needed = force * drive.r_2 / 1000, rating.K_A * rating.T_2
    rating.findings.fail(carried < 0.999 * needed, "The whole load on the teeth", why, T=carried, needed=needed)
    shafts = tuple(float(shaft_compliance(rating, name, 2 * drive.worm.r_f)) for name in rating.MEMBERS)
    hob = (float(model.hob_oversize), float(model.hob_offset), float(np.radians(model.hob_tilt)))
    cell = _cell(model, drive, force, hertz.elasticity_factor(rating.E_red / 2))
    flank, compliance = _elastic_flank(drive, cell, materials, None if model.rigid else shafts, finite_elements)
    flank = flank.cut_by(drive.setting(*hob)) if any(hob) else flank
    if drive.worm.r_a - model.centre_distance_error > drive.hob.r_a:
        raise InputError(
            "worm_contact.centre_distance_error",
            "{error} mm runs the worm into the wheel's roots",
            error=model.centre_distance_error,
        )
    jam = -2 * model.centre_distance_error * drive.worm.alpha_n.sin - rating.worms.j_bn_min
    why = "At this centre distance the thickest teeth jam by {jam} mm. Thin them with a negative thickness_allowance."
    rating.findings.fail(jam > JAM_LIMIT, "Backlash in service", why, jam=jam)
    mounted = {
        "a": drive.blank.a + model.centre_distance_error,
        "offset": model.wheel_offset,
        "tilt": np.radians(model.shaft_angle_error),
    }
    return LoadedMesh(flank, drive.setting()._replace(**mounted), compliance, force)
