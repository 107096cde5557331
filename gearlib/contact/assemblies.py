"""Many assemblies through one contact. Their errors add up to one misalignment, so a table of solutions serves."""

from typing import NamedTuple

import numpy as np

from gearlib.contact.field import Field, Flanks, Indicators, lead_removed
from gearlib.contact.shafts import Supports
from gearlib.numerics import Array, Num


class Assemblies(NamedTuple):
    """How each differs from the assembly whose errors are all at their means, in µm across the face."""

    unloaded: Array
    per_torque: Array  # for 1 N·m, where a shaft or a bearing scatters
    torque: Array  # its own, in N·m
    mean_errors: float  # of the bores and the helices

    def misalignment(self, T_1: Num, scatter: float = 1.0) -> Array:
        return np.asarray(self.mean_errors + scatter * (self.unloaded + self.per_torque * T_1))


def _solved(field: Field, supports: Supports, flanks: Flanks, torques: Array, f: Array, searching: bool) -> Array:
    """By [indicator, torque, misalignment]. `f` has a row for each torque.

    A search bends the shafts under an even load, for speed, and counts the pressure beside a loaded tip too.
    """
    removed = None if searching else lead_removed(flanks, field.pair.b, field.pair.m_n, supports.y)
    gaps = [[supports.gap_of(field, removed, T_1, one) for one in row] for T_1, row in zip(torques, f, strict=True)]
    return np.array(field.loaded(torques[:, None], flanks, np.array(gaps)).indicators(everywhere=searching))


class Range:
    """The assemblies at a few torques, with the misalignments at which to solve for them."""

    def __init__(self, supports: Supports, f: Array, torques: Array, nodes: int) -> None:
        self.supports, self.f, self.torques = supports, f, torques
        count = nodes if np.ptp(f, axis=1).max() > 1e-6 else 1
        self.nodes = np.linspace(f.min(axis=1), f.max(axis=1), count, axis=1)

    def worst(self, field: Field, flanks: Flanks, searching: bool = False) -> Indicators:
        """Each assembly's highest values over the torques."""
        tables = _solved(field, self.supports, flanks, self.torques, self.nodes, searching)
        each = [[np.interp(*row) for row in zip(self.f, self.nodes, table, strict=True)] for table in tables]
        return Indicators(*np.max(each, axis=1))


def at_own_torques(
    field: Field, supports: Supports, flanks: Flanks, assemblies: Assemblies, nodes: int = 41
) -> Indicators:
    """Each assembly under the torque that was drawn for it."""
    T_1 = np.maximum(assemblies.torque, 0.01 * assemblies.torque.mean())
    f, torques = assemblies.misalignment(T_1), np.linspace(T_1.min(), T_1.max(), 7 if np.ptp(T_1) > 1e-9 else 1)
    places, results = np.linspace(f.min(), f.max() + 1e-9, nodes), np.zeros((3, f.size))
    for torque, near in zip(torques, np.eye(torques.size), strict=True):
        (tables,) = _solved(field, supports, flanks, np.array([torque]), places[None], False).swapaxes(0, 1)
        results += np.interp(T_1, torques, near) * np.array([np.interp(f, places, table) for table in tables])
    return Indicators(*results)
