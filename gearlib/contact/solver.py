"""The loads on rows of coupled slices that are pressed together.

A slice gives way by h w through its own flattening, and by s v through its tooth, where v is s w smoothed along the
face: (I + λ D) v = s w. So each row is one tridiagonal system, and all rows are solved at once.
"""

from typing import NamedTuple

import numpy as np

from gearlib.errors import InputError
from gearlib.numerics import Array, Mask, Num

_MOST_PASSES = 40


class Loads(NamedTuple):
    w: Array  # N/mm, by [..., tooth pair, slice]
    approach: Array  # µm, by [...]
    stiffness: Array  # the sum of the loads for one more µm


def _sum(values: Array) -> Array:
    return np.asarray(values.sum(axis=(-2, -1), keepdims=True))


def _touching_as_springs(k: Array, gap: Array, total: Array) -> Mask:
    touching = np.full(gap.shape, True)
    for _ in range(_MOST_PASSES):
        springs = k * touching
        touching, before = gap < (total + _sum(springs * gap)) / _sum(springs), touching
        if np.array_equal(touching, before):
            break
    return touching


def share_load(structural: Array, flattening: Array, gap: Array, total: Num, coupling: float) -> Loads:
    """The last two axes are those of the tooth pairs and the slices. Over them the loads add up to `total`.

    `coupling` is λ, the square of the length over which a slice drags its neighbours, in slices.
    """
    from scipy.linalg import solveh_banded

    structural, flattening, gap = np.broadcast_arrays(structural, flattening, gap)
    total, s, slices = np.asarray(total), np.sqrt(structural), gap.shape[-1]
    neighbours = coupling * np.r_[1, np.full(slices - 2, 2.0), 1]
    bands = np.empty((2, *gap.shape))
    touching = _touching_as_springs(1 / (structural + flattening), gap, total)
    for _ in range(_MOST_PASSES):
        k = touching / flattening
        bands[0], bands[1] = 1 + neighbours + s * s * k, np.r_[np.full(slices - 1, -coupling), 0]
        sides = np.array([s * k, s * k * gap]).reshape(2, -1).T
        solved = solveh_banded(bands.reshape(2, -1), sides, overwrite_ab=True, lower=True, check_finite=False)
        # What is left for the flanks to take up, of one µm of approach and of the gaps.
        of_approach, of_gap = 1 - s * solved[:, 0].reshape(gap.shape), gap - s * solved[:, 1].reshape(gap.shape)
        stiffness = _sum(k * of_approach)
        approach = (total + _sum(k * of_gap)) / stiffness
        overlap = approach * of_approach - of_gap
        now = overlap > np.where(touching, -1e-9, 1e-9)
        if np.array_equal(now, touching):
            return Loads(np.maximum(k * overlap, 0), approach[..., 0, 0], stiffness[..., 0, 0])
        touching = now
    raise InputError("contact", "the contact did not settle. Change the number of slices")
