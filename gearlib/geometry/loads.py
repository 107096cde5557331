"""Speeds, torques and tooth forces that all kinds of gear set share."""

import numpy as np

from gearlib.errors import InputError
from gearlib.geometry.gears import Load, PinionLoad
from gearlib.geometry.pair_sheet import Forces, Slopes, Speeds
from gearlib.numerics import Angle, Num, PerGear


def tangential_force(T_1: Num, d_1: Num) -> Num:
    """In N, from N·m and mm."""
    return 2000 * T_1 / d_1


def pitch_line_speed(n_1: Num, d_1: Num) -> Num:
    """In m/s, from rpm and mm."""
    return np.pi / 60000 * d_1 * n_1


def fill_driver(sheet: Speeds, load: Load, u: Num) -> None:
    if load.driver == "wheel" or load.speed is not None or load.torque is not None:
        sheet.driver = Speeds.driver.names.index("wheel" if load.driver == "wheel" else sheet.MEMBERS[0])
        sheet.i = 1 / u if load.driver == "wheel" else u


def fill_speeds(sheet: Speeds, load: PinionLoad, d_1: Num, u: Num | None) -> Num | None:
    """Fill what the load gives, and return the input torque if it gives one. A rack has no ratio u."""
    if isinstance(load, Load) and u is not None:
        load = load.at_pinion(u)
        fill_driver(sheet, load, u)
    if load.power is not None and load.speed is None:
        raise InputError("load.speed", "missing: a power gives no torque without it")

    def both(value: Num, factor: Num) -> Num:
        return value if u is None else PerGear(value, value * factor)

    T_1, ratio = load.T_1, 1.0 if u is None else u
    if load.speed is not None:
        sheet.n, sheet.omega = both(load.speed, 1 / ratio), both(np.pi / 30 * load.speed, 1 / ratio)
        sheet.v = pitch_line_speed(load.speed, d_1)
    if T_1 is not None:
        sheet.T = both(T_1, ratio)
        if load.speed is not None:
            sheet.P = np.pi / 30000 * T_1 * load.speed
    return T_1


def fill_forces(sheet: Forces, T_1: Num, d_1: Num, slopes: Slopes, alpha_wt: Angle) -> None:
    sheet.F_t = tangential_force(T_1, d_1)
    along_line_of_action = sheet.F_t / slopes.alpha_t.cos
    sheet.F_tw, sheet.F_r = along_line_of_action * alpha_wt.cos, along_line_of_action * alpha_wt.sin
    sheet.F_a, sheet.F_n = sheet.F_t * slopes.beta.tan, along_line_of_action / slopes.beta_b.cos
