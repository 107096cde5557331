"""The service that a gear set must give."""

from typing import ClassVar, Self

from gearlib.errors import Findings
from gearlib.geometry.gears import SPEEDS, TORQUES, Load
from gearlib.inputs import Groups, Table, number, same_as
from gearlib.numerics import Num, larger

LIVES, PEAKS = ("life", "cycles"), ("peak_torque", "peak_wheel_torque")


class Service(Table):
    """What a duty has besides its nominal load."""

    life: Num = number("Required life", "h", 1e-6, 1e7, default=None, symbol="L_h")
    cycles: Num | None = number("Required life, in turns of the pinion", "", 1, 1e14, default=None)
    application_factor: Num = number("Application factor", "", 1, 10, default=1.0, symbol="K_A")
    peak_torque: Num | None = number(
        "Highest torque at the pinion, even once", "N·m", 1e-6, 1e9, default=None, symbol=r"T_{1,\text{peak}}"
    )
    peak_wheel_torque: Num | None = number(
        "Highest torque at the wheel, even once", "N·m", 1e-6, 1e9, default=None, symbol=r"T_{2,\text{peak}}"
    )


class Duty(Service, Load):
    """The load, and for how long.

    Examples
    --------
    >>> from gearlib.rating.iso6336 import Duty
    >>> print(f"{Duty(power=30, speed=1450, life=20000).T_1:.1f} N·m")
    197.6 N·m
    """

    ONE_OF: ClassVar[Groups] = (TORQUES, SPEEDS, LIVES)
    RIVALS: ClassVar[Groups] = (PEAKS,)

    speed: Num = same_as(Load, "speed")

    def at_pinion(self, u: Num) -> Self:
        """The same duty with every torque and speed at the pinion, and its life in hours."""
        duty = super().at_pinion(u)
        if duty.cycles is not None:
            duty = duty.replaced(life=duty.cycles / (60 * duty.speed), cycles=None)
        if duty.peak_wheel_torque is not None:
            duty = duty.replaced(peak_torque=duty.peak_wheel_torque / u, peak_wheel_torque=None)
        return duty


def static_torque(peak: Num, nominal: Num, found: Findings) -> Num:
    """The torque of a static check, from two at the same shaft."""
    message = (
        "The peak torque, {peak} N·m, is below the nominal one at the same gear, {nominal} N·m, which takes its place."
    )
    found.warn(peak < nominal * (1 - 1e-9), "peak_torque", message, peak=peak, nominal=nominal)
    return larger(peak, nominal)


def load_cycles(n: Num, hours: Num, contacts_per_turn: Num) -> Num:
    return 60 * n * hours * contacts_per_turn
