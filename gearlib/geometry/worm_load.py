"""The friction, torques and forces of a worm set."""

import numpy as np

from gearlib.geometry.gears import Load
from gearlib.geometry.loads import fill_speeds, tangential_force
from gearlib.geometry.worm_inputs import WormLoad
from gearlib.geometry.worm_sheet import WormSet
from gearlib.numerics import Num, PerGear, larger


def efficiencies(gamma: Num, rho: Num) -> tuple[Num, Num]:
    """With the worm driving, and with the wheel driving; angles in radians."""
    return larger(np.tan(gamma) / np.tan(gamma + rho), 0), larger(np.tan(gamma - rho) / np.tan(gamma), 0)


def fill_friction(r: WormSet, mu: Num, rated: bool = False) -> None:
    """A `rated` friction is ISO/TR 14521's, whose arc tangent is the friction angle itself."""
    gamma, on_flank = np.radians(r.gamma), 1.0 if rated else np.cos(np.radians(r.alpha_n))
    rho = np.arctan(mu / on_flank)
    r.rated_friction, r.mu, r.rho, r.self_locking = rated, mu, np.degrees(rho), gamma <= rho
    r.eta, r.eta_back = efficiencies(gamma, rho)
    message = (
        "The set is self-locking only while the friction stays above {mu}. Vibration lowers it: do not use "
        "it as a brake."
    )
    r.findings.warn(r.self_locking, "self_locking", message, mu=np.tan(gamma) * on_flank)


def refuse_locked(r: WormSet, load: WormLoad) -> None:
    reason = "the wheel cannot drive this worm: the friction angle, {rho}°, is above the lead angle, {gamma}°"
    r.findings.refuse(load.driver == "wheel" and r.self_locking, "load.driver", reason, rho=r.rho, gamma=r.gamma)


def fill_load(r: WormSet, load: WormLoad) -> None:
    """With the losses of the mesh alone."""
    refuse_locked(r, load)
    n_1, T_1, T_2 = load.at_shafts(r.u)
    gain = r.u / r.eta_back if load.driver == "wheel" else r.u * r.eta
    if T_1 is not None:
        T_2 = T_1 * gain
    elif T_2 is not None:
        T_1 = T_2 / gain
    fill_torques(r, load.driver == "wheel", n_1, T_1, T_2)


def fill_torques(r: WormSet, wheel_drives: bool, n_1: Num | None, T_1: Num | None, T_2: Num | None) -> None:
    """The speeds and forces under these torques at the shafts."""
    gamma, alpha_n, rho = np.radians(r.gamma), np.radians(r.alpha_n), np.radians(r.rho)
    fill_speeds(r, Load(torque=T_1, speed=n_1, driver="wheel" if wheel_drives else "pinion"), r.d[0], r.u)
    if n_1 is not None:
        r.v_g = r.v / np.cos(gamma)
    if T_2 is None:
        return
    r.T, F_t2 = PerGear(T_1, T_2), tangential_force(T_2, r.d.wheel)
    if wheel_drives and n_1 is not None:
        r.P = np.pi / 30000 * T_2 * r.n.wheel
    slope = gamma - rho if wheel_drives else gamma + rho
    r.F_t = PerGear(F_t2 * np.tan(slope), F_t2)
    r.F_a = PerGear(r.F_t[1], r.F_t[0])
    r.F_n = F_t2 * np.cos(rho) / (np.cos(alpha_n) * np.cos(slope))
    r.F_r = r.F_n * np.sin(alpha_n)
