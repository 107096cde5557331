"""The service that a gear set must give."""

from gearlib.geometry.gears import Load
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


def load_cycles(n: Num, hours: Num, contacts_per_turn: Num) -> Num:
    return 60 * n * hours * contacts_per_turn
