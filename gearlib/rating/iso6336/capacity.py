"""The rating turned round: the torque and the life at which each safety is just met."""

from operator import mul, truediv

import numpy as np

from gearlib.numerics import Mask, Num, Pair, PerGear, bisect, bisect_few, choose, each, smaller
from gearlib.rating.iso6336 import pitting_chain, root_chain
from gearlib.rating.iso6336.chain import at_torque
from gearlib.rating.iso6336.life import LAST_KNOT, LifeCurve
from gearlib.rating.iso6336.sheet import Rating

_REACH = np.log(1e12)  # how far from the nominal torque the search goes, either way


@np.errstate(all="ignore")
def with_capacity(rating: Rating) -> Rating:
    """The rating with its permissible torques, governing mode and lives.

    The K factors are computed anew at each trial torque. A life is left out if its life factor is entered.

    Torques are in N·m, and lives in hours.

    Examples
    --------
    >>> from gearlib.rating.iso6336 import with_capacity
    >>> rating = gearlib.study_iso6336(gearlib.load_case("iso_tr_example1"), capacity=False)
    >>> print(f"{with_capacity(rating).T_permissible:.0f}")
    9551
    """
    r = rating.unfinished()
    torques = _permissible_torques(r, rating.shape)
    r.T_permissible_H, r.T_permissible_F = PerGear(*torques[:2]), PerGear(*torques[2:])
    r.T_permissible = torques.min(axis=0)
    r.governing_mode, gear = np.divmod(torques.argmin(axis=0), 2)
    r.governing_gear = gear * Rating.governing_gear.names.index(r.MEMBERS[1])

    def lives(curves: PerGear[LifeCurve], stress: Pair, least: Num, reference: Pair, static: Pair, end: Num) -> Pair:
        cycles = each(cycles_to_failure, curves, each(mul, stress, least), reference, static, end, r.N_L)
        return each(lambda N, N_L: r.duty.life * N / N_L, cycles, r.N_L)

    if "Z_NT" not in r.entered:
        r.life_H = lives(
            pitting_chain.curves(r), r.sigma_H, r.S_Hmin, r.sigma_HG_ref, r.sigma_HG_stat, r.method.Z_NT_end
        )
    if "Y_NT" not in r.entered:
        r.life_F = lives(root_chain.curves(r), r.sigma_F, r.S_Fmin, r.sigma_FG_ref, r.sigma_FG_stat, r.method.Y_NT_end)
    if "life_H" in r and "life_F" in r:
        r.life = smaller(smaller(*r.life_H), smaller(*r.life_F))
    return r.finished()


def _permissible_torques(r: Rating, shape: tuple[int, ...]) -> Num:
    """Along a new first axis: pitting of the pinion and of the wheel, then their roots."""

    def is_safe(log_ratio: Num) -> Mask:
        trial = at_torque(r, r.T_1 * np.exp(log_ratio))
        margins = (*each(truediv, trial.S_H, r.S_Hmin), *each(truediv, trial.S_F, r.S_Fmin))
        return np.stack([margin[mode] >= 1 for mode, margin in enumerate(margins)])

    # One end of the bracket is the nominal torque, so the answer agrees with the verdict even where K_v jumps.
    safe_now = is_safe(np.zeros((4, *shape)))
    log_ratio = (bisect if shape else bisect_few)(
        is_safe, choose(safe_now, 0.0, -_REACH), choose(safe_now, _REACH, 0.0), steps=36
    )
    return choose(log_ratio == -_REACH, 0.0, r.T_1 * np.exp(log_ratio))


def cycles_to_failure(curve: LifeCurve, stress: Num, reference: Num, static: Num, end: Num, N_L: Num) -> Num:
    """The cycles at which the strength falls to `stress`: 0 above the static strength, infinite below the last knot."""

    def endures(log_N: Num) -> Mask:
        N = np.exp(log_N)
        return curve.strength(N, reference, static, curve.life_factor(N, end)) >= stress

    last, now = np.log(LAST_KNOT), np.log(N_L)
    if np.all(for_ever := endures(last)):
        return choose(for_ever & (stress <= static), np.inf, 0.0)
    endures_now = endures(now)
    cycles = np.exp(bisect(endures, choose(endures_now, now, 0.0), choose(endures_now, last, now), steps=40))
    return choose(stress > static, 0.0, choose(for_ever, np.inf, cycles))
