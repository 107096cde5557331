"""The service that a gear set must give."""

from gearlib.errors import Findings
from gearlib.geometry.gears import Load
from gearlib.geometry.pair_sheet import CylindricalPair
from gearlib.inputs import Table, number, required
from gearlib.numerics import Num


class Duty(Load):
    """The load, and for how long."""

    ONE_OF = Load.RIVALS
    RIVALS = ()

    speed: Num = required(Load, "speed")
    life: Num = number("Required life", "h", 1e-6, 1e7, symbol="L_h")
    application_factor: Num = number("Application factor", "", 1, 10, default=1.0, symbol="K_A")


class Lubricant(Table):
    viscosity: Num = number("Viscosity at 40 °C", "mm²/s", 1, 10000, symbol=r"\nu_{40}")


def warn_of_replaced_factor(duty: Duty, key: str, value: Num, findings: Findings) -> None:
    message = "{key} is used in place of load.application_factor, not together with it."
    findings.warn((duty.application_factor != 1) & (duty.application_factor != value), "unused_input", message, key=key)


def load_cycles(n: Num, hours: Num, contacts_per_turn: Num) -> Num:
    return 60 * n * hours * contacts_per_turn


def refuse_unratable(pair: CylindricalPair, standard: str) -> None:
    reason = "{z_1} is more than the wheel's {z_2}. The pinion is the smaller gear, whichever drives"
    pair.findings.refuse(pair.u < 1, "pinion.teeth", reason, z_1=pair.z.pinion, z_2=pair.z.wheel)
    pair.findings.refuse(
        pair.eps_alpha_usable < 1,
        "pinion.profile_shift" if pair.mesh.centre_distance is None else "mesh.centre_distance",
        "the transverse contact ratio is {eps}, and {standard} covers none below 1. Check the shifts, tip diameters "
        "and centre distance; the geometry study alone still runs",
        eps=pair.eps_alpha_usable,
        standard=standard,
    )
